// SPDX-License-Identifier: GPL-2.0-only

#include "link-adaptation.h"

#include "../../core/model-fault.h"

namespace ns3::edge
{

LinkAdaptation::LinkAdaptation(LinkModel& link, const AirInterface& air)
    : m_link(link),
      m_air(air)
{
}

Block
LinkAdaptation::MakeBlock(double targetSinr,
                          const SlotFormat& format,
                          uint32_t prbs,
                          double wantedBits) const
{
    Block block;
    block.symbols = format.symbols;
    block.dmrsRePerPrb = format.dmrsRePerPrb;
    block.prbs = prbs;
    ChooseRate(block, targetSinr, format);
    if (prbs == 1 || block.capacityBits <= wantedBits)
    {
        return block;
    }
    // A shorter block needs a higher SINR, so its rate may have to fall.
    auto count = static_cast<uint32_t>(prbs * wantedBits / block.capacityBits);
    for (count = std::min(std::max(count, CountLeastPrbs(format)), prbs);; ++count)
    {
        block.prbs = count;
        ChooseRate(block, targetSinr, format);
        if (block.capacityBits >= wantedBits || count == prbs)
        {
            return block;
        }
    }
}

void
LinkAdaptation::Resize(Block& block, const SlotFormat& format, uint32_t prbs) const
{
    if (prbs != block.prbs)
    {
        block.prbs = prbs;
        SetSize(block, format);
    }
}

double
LinkAdaptation::GetBits(double targetSinr, const SlotFormat& format) const
{
    const double bits = MakeBlock(targetSinr, format, m_air.GetPrbs()).capacityBits;
    return bits - std::min(m_air.GetTiming().headerBits, bits / 2);
}

uint32_t
LinkAdaptation::CountLeastPrbs(const SlotFormat& /* format */) const
{
    return 1;
}

std::optional<double>
LinkAdaptation::GetLowestSinr() const
{
    return std::nullopt;
}

double
LinkAdaptation::GetBeta(const Block& /* block */) const
{
    return 0;
}

void
LinkAdaptation::ChooseRate(Block& block, double targetSinr, const SlotFormat& format) const
{
    block.targetSinr = targetSinr;
    SetSize(block, format);
}

void
LinkAdaptation::SetSize(Block& block, const SlotFormat& format) const
{
    block.capacityBits = m_link.GetBlockBits(block.targetSinr, block.prbs * format.elementsPerPrb);
    CheckAnswer(m_link, "a link model's bits in a block", block.capacityBits, {1e-9, 1e18});
}

double
GetEffectiveSinr(double beta, const std::vector<double>& sinr, const std::vector<uint32_t>& prbs)
{
    double least = HUGE_VAL;
    uint32_t total = 0;
    uint32_t used = 0;
    for (std::size_t i = 0; i < prbs.size(); ++i)
    {
        least = prbs[i] > 0 ? std::min(least, sinr[i]) : least;
        total += prbs[i];
        used += prbs[i] > 0 ? 1 : 0;
    }
    if (used == 1)
    {
        return least;
    }
    double mean = 0;
    for (std::size_t i = 0; i < prbs.size(); ++i)
    {
        if (prbs[i] > 0)
        {
            mean += (beta > 0 ? std::exp((least - sinr[i]) / beta) : std::log1p(sinr[i])) *
                    prbs[i] / total;
        }
    }
    return beta > 0 ? std::max(least - beta * std::log(mean), least) : std::expm1(mean);
}

} // namespace ns3::edge
