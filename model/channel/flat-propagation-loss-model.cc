// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

/// The paper's path loss: a slope in the logarithm of the distance over the ground.
class FlatPropagationLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::FlatPropagationLossModel")
                .SetParent<PropagationLossModel>()
                .SetGroupName("EdgeInference")
                .AddConstructor<FlatPropagationLossModel>()
                .AddAttribute("LossAt1KmDb",
                              "The loss at one kilometre.",
                              DoubleValue(128.1),
                              MakeDoubleAccessor(&FlatPropagationLossModel::m_lossAt1KmDb),
                              MakeDoubleChecker<double>(0, 300))
                .AddAttribute("SlopeDb",
                              "The added loss for ten times the distance.",
                              DoubleValue(37.6),
                              MakeDoubleAccessor(&FlatPropagationLossModel::m_slopeDb),
                              MakeDoubleChecker<double>(0, 100))
                .AddAttribute("MinDistanceM",
                              "Shorter distances count as this one.",
                              DoubleValue(1),
                              MakeDoubleAccessor(&FlatPropagationLossModel::m_minDistanceM),
                              MakeDoubleChecker<double>(0.01, 1e6));
        return tid;
    }

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override
    {
        const Vector offset = a->GetPosition() - b->GetPosition();
        const double distanceM = std::max(std::hypot(offset.x, offset.y), m_minDistanceM);
        return txPowerDbm - m_lossAt1KmDb - m_slopeDb * std::log10(distanceM / 1000);
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    double m_lossAt1KmDb{0};
    double m_slopeDb{0};
    double m_minDistanceM{0};
};

NS_OBJECT_ENSURE_REGISTERED(FlatPropagationLossModel);

} // namespace ns3::edge
