// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ANTENNA_HEIGHTS_H
#define EDGE_ANTENNA_HEIGHTS_H

#include "ns3/mobility-model.h"
#include "ns3/propagation-loss-model.h"

#include <map>

namespace ns3::edge
{

/// \return a place that stands in for a node, before ns-3's models that need a node's identity
Ptr<MobilityModel> MakeStandIn();

/// Shows nodes that stand at height 0 to a loss model at the heights that it was made for.
class AntennaHeights
{
  public:
    AntennaHeights() = default;

    /// \param loss a chain; if none of its models needs heights, all nodes stay as they are
    explicit AntennaHeights(Ptr<PropagationLossModel> loss);

    Ptr<MobilityModel> OfStation(const Ptr<MobilityModel>& station);
    Ptr<MobilityModel> OfUser(const Ptr<MobilityModel>& user);

  private:
    Ptr<MobilityModel> Raise(const Ptr<MobilityModel>& node, double heightM, const char* kind);

    std::string m_model;
    double m_stationM{0};
    double m_userM{0};
    std::map<Ptr<MobilityModel>, Ptr<MobilityModel>> m_standIns;
};

} // namespace ns3::edge

#endif // EDGE_ANTENNA_HEIGHTS_H
