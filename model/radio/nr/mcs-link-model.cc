// SPDX-License-Identifier: GPL-2.0-only

#include "mcs-link-model.h"

#include "../../core/decibels.h"
#include "../../core/name-checker.h"
#include "mcs.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(McsLinkModel);

class McsLinkModel::Adaptation : public LinkAdaptation
{
  public:
    Adaptation(McsLinkModel& model, const AirInterface& air)
        : LinkAdaptation(model, air),
          m_model(model)
    {
    }

    uint32_t CountLeastPrbs(const SlotFormat& format) const override
    {
        uint32_t prbs = 1;
        while (prbs < m_air.GetPrbs() &&
               GetTransportBlockBits(GetMcs(m_model.m_table, 0), prbs * format.elementsPerPrb) <
                   2 * m_air.GetTiming().headerBits)
        {
            ++prbs;
        }
        return prbs;
    }

    std::optional<double> GetLowestSinr() const override
    {
        constexpr double usualElementsPerPrb = 144;
        return FromDb(m_model.ListRequiredDb(usualElementsPerPrb * m_air.GetPrbs())[0]);
    }

    double GetBeta(const Block& block) const override
    {
        return GetMcs(block.mcsTable, block.mcs).beta;
    }

  protected:
    void ChooseRate(Block& block, double targetSinr, const SlotFormat& format) const override
    {
        block.mcsTable = m_model.m_table;
        block.mcs = m_model.FindMcs(targetSinr, block.prbs * format.elementsPerPrb);
        SetSize(block, format);
    }

    void SetSize(Block& block, const SlotFormat& format) const override
    {
        const double elements = block.prbs * format.elementsPerPrb;
        block.capacityBits = GetTransportBlockBits(GetMcs(block.mcsTable, block.mcs), elements);
        block.targetSinr = FromDb(m_model.ListRequiredDb(elements)[block.mcs]);
    }

  private:
    const McsLinkModel& m_model;
};

TypeId
McsLinkModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::McsLinkModel")
            .SetParent<LinkModel>()
            .SetGroupName("EdgeInference")
            .AddConstructor<McsLinkModel>()
            .AddAttribute("Table",
                          "The MCS table: 1 goes up to 64-QAM, and 2 to 256-QAM.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&McsLinkModel::m_table),
                          MakeUintegerChecker<uint32_t>(1, 2))
            .AddAttribute("BlockErrorRate",
                          "The share of first attempts that are meant to fail.",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&McsLinkModel::m_errorRate),
                          MakeDoubleChecker<double>(1e-9, 0.5))
            .AddAttribute("OuterLoop",
                          "Whether each user's margin adapts to that share.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&McsLinkModel::m_hasOuterLoop),
                          MakeBooleanChecker())
            .AddAttribute("Harq",
                          "Whether a retry repeats the block's coded bits, or has new ones.",
                          StringValue("chase"),
                          MakeStringAccessor(&McsLinkModel::m_harq),
                          MakeNameChecker({"chase", "incremental"}));
    return tid;
}

std::unique_ptr<LinkAdaptation>
McsLinkModel::MakeAdaptation(const AirInterface& air)
{
    return std::make_unique<Adaptation>(*this, air);
}

double
McsLinkModel::GetOuterLoopRate() const
{
    return m_hasOuterLoop ? m_errorRate : 0;
}

const std::vector<double>&
McsLinkModel::ListRequiredDb(double resourceElements) const
{
    std::vector<double>& requiredDb = m_requiredDb[{m_table, m_errorRate, resourceElements}];
    for (uint32_t mcs = requiredDb.size(); mcs < CountMcs(m_table); ++mcs)
    {
        const Mcs& row = GetMcs(m_table, mcs);
        const CodeBlocks blocks = SplitBlock(row, GetTransportBlockBits(row, resourceElements));
        requiredDb.push_back(GetRequiredSinrDb(m_table, mcs, blocks, m_errorRate));
    }
    return requiredDb;
}

/// \return the best MCS that the target meets, or else the lowest
uint32_t
McsLinkModel::FindMcs(double targetSinr, double resourceElements) const
{
    const double targetDb = ToDb(targetSinr) + 1e-9;
    const std::vector<double>& requiredDb = ListRequiredDb(resourceElements);
    uint32_t best = requiredDb.size() - 1;
    while (best > 0 && requiredDb[best] > targetDb)
    {
        --best;
    }
    // The first row of a modulation may carry less than the row before it.
    const auto getEfficiency = [this](uint32_t mcs) {
        return GetMcs(m_table, mcs).GetEfficiency();
    };
    return best > 0 && getEfficiency(best) <= getEfficiency(best - 1) ? best - 1 : best;
}

double
McsLinkModel::GetBlockBits(double targetSinr, double symbols) const
{
    return GetTransportBlockBits(GetMcs(m_table, FindMcs(targetSinr, symbols)), symbols);
}

// New coded bits make the code of a lower row with the same modulation. What goes beyond the lowest
// such row is repetition, and adds to the SINR.
double
McsLinkModel::GetErrorRateAfter(const Block& block, uint32_t attempts, double summedSinr) const
{
    if (summedSinr <= 0)
    {
        return 1;
    }
    const Mcs& sent = GetMcs(block.mcsTable, block.mcs);
    const CodeBlocks blocks = SplitBlock(sent, block.capacityBits);
    double least = GetErrorRate(block.mcsTable, block.mcs, blocks, ToDb(summedSinr));
    for (uint32_t mcs = block.mcs; m_harq == "incremental" && mcs-- > 0;)
    {
        const Mcs& row = GetMcs(block.mcsTable, mcs);
        if (row.order == sent.order && row.rate1024 * attempts >= sent.rate1024)
        {
            const double sinr = summedSinr * row.rate1024 / sent.rate1024;
            least = std::min(least, GetErrorRate(block.mcsTable, mcs, blocks, ToDb(sinr)));
        }
    }
    return least;
}

// The earlier attempts are known to have failed, so this is a conditional probability.
bool
McsLinkModel::Decode(const Block& block, double /* symbols */)
{
    const double before = GetErrorRateAfter(block, block.attempt - 1, block.earlierSinr);
    const double after = GetErrorRateAfter(block, block.attempt, block.earlierSinr + block.sinr);
    return m_random->GetValue() * before >= after;
}

bool
McsLinkModel::IsCombining() const
{
    return true;
}

int64_t
McsLinkModel::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

} // namespace ns3::edge
