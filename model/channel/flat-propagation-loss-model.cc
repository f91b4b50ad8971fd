// SPDX-License-Identifier: GPL-2.0-only

#include "flat-propagation-loss-model.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mobility-model.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeFlatPropagationLossModel");

NS_OBJECT_ENSURE_REGISTERED(FlatPropagationLossModel);

TypeId
FlatPropagationLossModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::FlatPropagationLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("EdgeInference")
            .AddConstructor<FlatPropagationLossModel>()
            .AddAttribute("LossAt1KmDb",
                          "The loss at one kilometre.",
                          DoubleValue(PAPER_LOSS_AT_1_KM_DB),
                          MakeDoubleAccessor(&FlatPropagationLossModel::m_lossAt1KmDb),
                          MakeDoubleChecker<double>(0, 300))
            .AddAttribute("SlopeDb",
                          "The added loss for ten times the distance.",
                          DoubleValue(PAPER_SLOPE_DB),
                          MakeDoubleAccessor(&FlatPropagationLossModel::m_slopeDb),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("MinDistanceM",
                          "Shorter distances count as this one.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&FlatPropagationLossModel::m_minDistanceM),
                          MakeDoubleChecker<double>(0.01, 1e6));
    return tid;
}

double
FlatPropagationLossModel::GetLossDb(const Vector& a, const Vector& b) const
{
    const double distanceM = std::max(std::hypot(a.x - b.x, a.y - b.y), m_minDistanceM);
    const double lossDb = m_lossAt1KmDb + m_slopeDb * std::log10(distanceM / 1000);
    NS_LOG_DEBUG(lossDb << " dB over " << distanceM << " m");
    return lossDb;
}

double
FlatPropagationLossModel::DoCalcRxPower(double txPowerDbm,
                                        Ptr<MobilityModel> a,
                                        Ptr<MobilityModel> b) const
{
    return txPowerDbm - GetLossDb(a->GetPosition(), b->GetPosition());
}

int64_t
FlatPropagationLossModel::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3::edge
