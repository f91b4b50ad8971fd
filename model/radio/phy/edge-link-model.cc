// SPDX-License-Identifier: GPL-2.0-only

#include "edge-link-model.h"

#include "ns3/boolean.h"
#include "ns3/edge-solution.h"

#include <cmath>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(LinkModel);

TypeId
LinkModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::LinkModel").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

bool
LinkModel::IsCombining() const
{
    return false;
}

/// Sends at the Shannon rate of the target. A block arrives if its SINR meets the target.
class ThresholdLinkModel : public LinkModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::ThresholdLinkModel")
                .SetParent<LinkModel>()
                .SetGroupName("EdgeInference")
                .AddConstructor<ThresholdLinkModel>()
                .AddAttribute("Combining",
                              "Whether the receiver adds up the attempts of a block.",
                              BooleanValue(false),
                              MakeBooleanAccessor(&ThresholdLinkModel::m_combining),
                              MakeBooleanChecker());
        return tid;
    }

    double GetBlockBits(double targetSinr, double symbols) const override
    {
        return symbols * std::log2(1 + targetSinr);
    }

    bool Decode(const Block& block, double /* symbols */) override
    {
        // Least-power beams sit on their target, so rounding must not decide.
        return block.earlierSinr + block.sinr >= block.targetSinr * (1 - CONSTRAINT_TOLERANCE);
    }

    bool IsCombining() const override
    {
        return m_combining;
    }

  private:
    bool m_combining{false};
};

NS_OBJECT_ENSURE_REGISTERED(ThresholdLinkModel);

} // namespace ns3::edge
