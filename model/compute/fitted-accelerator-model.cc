// SPDX-License-Identifier: GPL-2.0-only

#include "fitted-accelerator-model.h"

#include "ns3/edge-warnings.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeFittedAcceleratorModel");

namespace
{

bool
HasSameSizes(const LanguageModel& a, const LanguageModel& b)
{
    return a.parameters == b.parameters && a.cacheBytesPerToken == b.cacheBytesPerToken;
}

/// Guards against a profile made in a script.
const LanguageModel&
GetSizes(const DnnProfile& dnn)
{
    if (!dnn.language || dnn.language->parameters == 0 || dnn.language->cacheBytesPerToken == 0)
    {
        throw std::invalid_argument(
            dnn.name +
            " must be a language model, with parameters and cache bytes, to generate tokens");
    }
    return *dnn.language;
}

/// \return how a network's counts lie far from those that were measured, or nothing
std::string
DescribeOutlier(const NetworkFit& fit, const NetworkTerms& counts)
{
    constexpr std::array NAMES{"inferences", "layers", "MACs", "weights", "activations"};
    constexpr std::size_t MACS = 2;
    for (std::size_t i = MACS; fit.most && i < counts.size(); ++i)
    {
        if ((*fit.most)[i] > 0 && counts[i] > 3 * (*fit.most)[i])
        {
            return std::string("over three times the ") + NAMES[i] + " of any";
        }
    }
    // The margin is wide, since the last layer of a split network is small too.
    return fit.least && counts[MACS] < (*fit.least)[MACS] / 100
               ? "under a hundredth of the MACs of any"
               : "";
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(FittedAcceleratorModel);

TypeId
FittedAcceleratorModel::GetTypeId()
{
    static const TypeId tid =
        Register("ns3::edge::FittedAcceleratorModel", 1, 1)
            .AddAttribute(
                "StepTokens",
                "The most tokens in an iteration of a language model; 0 for the profile's.",
                UintegerValue(0),
                MakeUintegerAccessor(&FittedAcceleratorModel::m_stepTokens),
                MakeUintegerChecker<uint32_t>(0, MAX_STEP_TOKENS))
            .AddAttribute("Sequences",
                          "The most sequences that run at once; 0 for the profile's.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&FittedAcceleratorModel::m_sequences),
                          MakeUintegerChecker<uint32_t>(0, MAX_BATCH))
            .AddAttribute(
                "CacheTokens",
                "The size of the key-value cache; 0 for what the weights leave of the memory.",
                UintegerValue(0),
                MakeUintegerAccessor(&FittedAcceleratorModel::m_cacheTokens),
                MakeUintegerChecker<uint64_t>(0, MAX_CACHE_TOKENS));
    return tid;
}

FittedAcceleratorModel::FittedAcceleratorModel(DeviceFit device)
    : m_device(std::move(device))
{
}

TaskCost
FittedAcceleratorModel::GetCost(const DnnProfile& dnn, uint32_t batch) const
{
    return GetCostAtClock(dnn, batch, 0);
}

bool
FittedAcceleratorModel::IsWholeSystemPower() const
{
    return true;
}

std::string
FittedAcceleratorModel::GetName() const
{
    return m_device.name;
}

std::optional<TokenLimits>
FittedAcceleratorModel::GetTokenLimits(const DnnProfile& dnn) const
{
    if (!m_device.language || !dnn.language)
    {
        return std::nullopt;
    }
    const ServingFit& engine = *m_device.language;
    const LanguageModel& sizes = GetSizes(dnn);
    const double freeBytes =
        engine.memoryBytes - static_cast<double>(sizes.parameters) * engine.weightBits / 8;
    const auto room = static_cast<uint64_t>(std::max(0.0, freeBytes)) / sizes.cacheBytesPerToken;
    TokenLimits limits = engine.limits;
    limits.cacheTokens = limits.cacheTokens > 0 ? std::min(limits.cacheTokens, room) : room;
    limits.stepTokens = m_stepTokens > 0 ? m_stepTokens : limits.stepTokens;
    limits.sequences = m_sequences > 0 ? m_sequences : limits.sequences;
    limits.cacheTokens = m_cacheTokens > 0 && room > 0 ? m_cacheTokens : limits.cacheTokens;
    return limits;
}

TaskCost
FittedAcceleratorModel::GetStepCost(const DnnProfile& dnn, const TokenStep& step) const
{
    const Served& served = Serve(dnn);
    const double seconds = served.fit.GetSeconds(step);
    return MakeCost(dnn, seconds, served.fit.GetPowerW(seconds), served.isScaled);
}

std::vector<double>
FittedAcceleratorModel::GetClocksHz() const
{
    std::vector<double> clocksHz;
    if (m_device.networks)
    {
        for (const ClockLevel& clock : m_device.networks->clocks)
        {
            clocksHz.push_back(clock.hz);
        }
    }
    return clocksHz;
}

TaskCost
FittedAcceleratorModel::GetCostAtClock(const DnnProfile& dnn, uint32_t batch, uint32_t level) const
{
    if (dnn.language)
    {
        return GetStepCost(dnn, {0, 0, batch, 0});
    }
    if (!m_device.networks)
    {
        throw std::invalid_argument(
            GetName() + " was measured with language models alone, and has no cost for " +
            dnn.name);
    }
    const NetworkFit& fit = *m_device.networks;
    if (dnn.layers.empty())
    {
        throw std::invalid_argument(GetName() + " needs the layers of " + dnn.name);
    }
    if (level > 0 && level >= fit.clocks.size())
    {
        throw std::invalid_argument(GetName() + " has no clock level " + std::to_string(level));
    }
    const ClockLevel clock = level > 0 ? fit.clocks[level] : ClockLevel();
    const NetworkTerms counts = CountTerms(dnn);
    WarnOfNetwork(fit, dnn, counts);
    const double seconds =
        std::inner_product(counts.begin(), counts.end(), fit.seconds.begin(), 0.0);
    const double joules = std::inner_product(counts.begin(), counts.end(), fit.joules.begin(), 0.0);
    NS_LOG_DEBUG(dnn.name << " on " << GetName() << ": " << seconds << " s, " << joules << " J");
    const double powerW = seconds > 0 ? joules / seconds : 0;
    return MakeCost(dnn, seconds * batch * clock.timeFactor, powerW * clock.powerFactor, true);
}

const FittedAcceleratorModel::Served&
FittedAcceleratorModel::Serve(const DnnProfile& dnn) const
{
    const LanguageModel& sizes = GetSizes(dnn);
    for (const Served& served : m_served)
    {
        if (HasSameSizes(served.fit.model, sizes))
        {
            return served;
        }
    }
    if (!m_device.language)
    {
        throw std::invalid_argument(GetName() + " runs no language models, such as " + dnn.name);
    }
    const auto getDistance = [&sizes](const LanguageFit& fit) {
        const double ratio =
            static_cast<double>(sizes.parameters) / static_cast<double>(fit.model.parameters);
        return std::pair(std::abs(std::log(ratio)), !HasSameSizes(fit.model, sizes));
    };
    const std::vector<LanguageFit>& fits = m_device.language->fits;
    const LanguageFit& nearest =
        *std::min_element(fits.begin(), fits.end(), [&](const auto& a, const auto& b) {
            return getDistance(a) < getDistance(b);
        });
    const bool isScaled = !HasSameSizes(nearest.model, sizes);
    if (!nearest.assumed.empty())
    {
        Warn(GetName() + ": " + nearest.assumed);
    }
    if (isScaled)
    {
        Warn(GetName() + " was not measured with " + dnn.name +
             ", whose times are scaled from those of " + nearest.name +
             " by parameters and cache bytes");
    }
    return m_served.emplace_back(Served{nearest.ScaleTo(sizes), isScaled});
}

void
FittedAcceleratorModel::WarnOfNetwork(const NetworkFit& fit,
                                      const DnnProfile& dnn,
                                      const NetworkTerms& counts) const
{
    if (!m_hasRunNetwork && !fit.assumed.empty())
    {
        Warn(GetName() + ": " + fit.assumed);
    }
    m_hasRunNetwork = true;
    if (m_outliers.count(dnn.name) != 0)
    {
        return;
    }
    if (const std::string how = DescribeOutlier(fit, counts); !how.empty())
    {
        m_outliers.insert(dnn.name);
        Warn(dnn.name + " has " + how + " network that " + GetName() +
             " was measured with, so its cost is extrapolated");
    }
}

} // namespace ns3::edge
