// SPDX-License-Identifier: GPL-2.0-only

#include "energy-bound.h"

#include "../access/link-budget.h"
#include "../access/message-tag.h"
#include "../channel/fading-channel-model.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/edge-dnn-profile.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

EnergyBound::EnergyBound(const NetworkParts& parts)
    : m_parts(parts)
{
    BooleanValue forwards;
    parts.service->GetParts().loop->GetAttribute("Forward", forwards);
    m_canForward = forwards.Get();
    const NodeContainer nodes(parts.stations, parts.users);
    m_isChannelKnown =
        parts.channel->GetInstanceTypeId().GetName() == "ns3::edge::DopplerChannelModel" &&
        DynamicCast<FadingChannelModel>(parts.channel)->IsFlat() &&
        parts.radio->GetMacContext().link.GetInstanceTypeId().GetName() ==
            "ns3::edge::ThresholdLinkModel" &&
        parts.radio->GetMacContext().air.GetPrbs() == 1 &&
        std::all_of(nodes.Begin(), nodes.End(), [](const Ptr<Node>& node) {
            return static_cast<bool>(node->GetObject<ConstantPositionMobilityModel>());
        });
}

double
EnergyBound::GetJ(const RequestRecord& record)
{
    const Tasks& tasks = GetTasks(record.dnn);
    const std::vector<double> yields = GetYields(record.user);
    if (yields.empty())
    {
        return tasks.energyJ.front();
    }
    // At Shannon's rate, the SNR times the time is least if the bits take all the time there is.
    const double hertz = m_parts.radio->GetBlockBits(0) / m_parts.radio->GetSlot().GetSeconds();
    const double nats = 8 * AddHeaders(record.resultBytes) * std::log(2.0) / hertz;
    double snrSeconds = nats;
    if (record.deadline)
    {
        const double windowS = (*record.deadline - record.generated - tasks.shortest).GetSeconds();
        snrSeconds = windowS > 0 ? windowS * std::expm1(nats / windowS) : nats;
    }
    double leastJ = HUGE_VAL;
    double computeJ = 0;
    double yield = 0;
    for (std::size_t n = 0; n < yields.size(); ++n)
    {
        computeJ += n == 0 || !m_canForward ? tasks.energyJ[n] : 0;
        yield += yields[n];
        leastJ = std::min(leastJ, computeJ + snrSeconds / yield);
    }
    return leastJ;
}

const EnergyBound::Tasks&
EnergyBound::GetTasks(const std::string& dnn)
{
    const auto [place, isNew] = m_tasks.try_emplace(dnn);
    Tasks& tasks = place->second;
    const DnnRegistry& dnns = m_parts.service->GetDnns();
    for (uint32_t n = 0; isNew && n < m_parts.stations.GetN(); ++n)
    {
        const auto queue = m_parts.stations.Get(n)->GetObject<AcceleratorQueue>();
        double& leastJ = tasks.energyJ.emplace_back(HUGE_VAL);
        for (uint32_t number = 0; dnns.Find(number); ++number)
        {
            if (const auto profile = dnns.Find(number); profile->name == dnn)
            {
                leastJ = std::min(leastJ, queue->GetLeastEnergyJ(*profile));
                tasks.shortest = Min(tasks.shortest, queue->GetAddedCost(*profile).duration);
            }
        }
    }
    if (isNew)
    {
        std::sort(tasks.energyJ.begin(), tasks.energyJ.end());
    }
    return tasks;
}

std::vector<double>
EnergyBound::GetYields(uint32_t user)
{
    if (!m_isChannelKnown)
    {
        return {};
    }
    const RadioChannel& radio = m_parts.radio->GetMacContext().channel;
    const double noiseW = radio.GetUser(user).GetNoiseW(radio.GetBandwidthHz());
    std::vector<std::complex<double>> gains(m_parts.channel->GetNAntennas());
    std::vector<double> yields(m_parts.stations.GetN());
    for (uint32_t n = 0; n < yields.size(); ++n)
    {
        m_parts.channel->GetGains(n, user, Simulator::Now(), gains.data());
        yields[n] = GetPowerGain(gains.data(), gains.size()) / noiseW *
                    radio.GetStation(n).GetPaEfficiency();
    }
    std::sort(yields.rbegin(), yields.rend());
    // A script may have moved a node by hand.
    m_isChannelKnown = m_yields.try_emplace(user, yields).first->second == yields;
    return m_isChannelKnown ? yields : std::vector<double>();
}

} // namespace ns3::edge
