// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_UPLINK_PLANNER_H
#define EDGE_UPLINK_PLANNER_H

#include "uplink-receiver.h"

#include <cstdint>

namespace ns3::edge
{

/// A user that asks for an uplink slot.
struct UplinkDemand
{
    uint32_t user{0};
    double goal{0};                          //!< The SINR that it aims for.
    double limitW{0};                        //!< The most that it can radiate.
    std::vector<std::complex<double>> gains; //!< Its row of the estimated UplinkChannel.

    bool operator==(const UplinkDemand& other) const;
};

/// Leave to send in a slot.
struct UplinkGrant
{
    uint32_t user{0};
    double powerW{0};
    double sinr{0}; //!< What the estimates promise.
};

/// Chooses a slot's senders and their powers, and keeps its choice while the demands stay the same.
class UplinkPlanner
{
  public:
    /**
     * \param demands the heaviest first, which gets a grant; each could reach the floor alone
     * \param floor the least SINR at which a user sends
     * \return the grants, in the order of the demands
     */
    const std::vector<UplinkGrant>& Plan(std::vector<UplinkDemand> demands, double floor);

  private:
    std::vector<UplinkDemand> m_demands;
    double m_floor{0};
    std::vector<UplinkGrant> m_grants;
};

} // namespace ns3::edge

#endif // EDGE_UPLINK_PLANNER_H
