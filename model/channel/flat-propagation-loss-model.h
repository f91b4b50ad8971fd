// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FLAT_PROPAGATION_LOSS_MODEL_H
#define EDGE_FLAT_PROPAGATION_LOSS_MODEL_H

#include "ns3/propagation-loss-model.h"
#include "ns3/vector.h"

namespace ns3::edge
{

constexpr double PAPER_LOSS_AT_1_KM_DB = 128.1;
constexpr double PAPER_SLOPE_DB = 37.6;

/// The paper's path loss: a slope in the logarithm of the distance over the ground.
class FlatPropagationLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();

    double GetLossDb(const Vector& a, const Vector& b) const;

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    double m_lossAt1KmDb{0};
    double m_slopeDb{0};
    double m_minDistanceM{0};
};

} // namespace ns3::edge

#endif // EDGE_FLAT_PROPAGATION_LOSS_MODEL_H
