// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_UPLINK_PLANNER_H
#define EDGE_UPLINK_PLANNER_H

#include "uplink-receiver.h"

namespace ns3::edge
{

/// A user that asks for an uplink slot.
struct UplinkDemand
{
    uint32_t user{0};
    double goal{0};      //!< The SINR that it aims for.
    double limitW{0};    //!< The most that it can radiate, as for the whole band.
    UplinkSender sender; //!< On the estimate.

    bool operator==(const UplinkDemand& other) const;
};

/// Leave to send in a slot.
struct UplinkGrant
{
    uint32_t user{0};
    double powerW{0};           //!< As for the whole band.
    double sinr{0};             //!< What the estimates promise.
    std::vector<uint32_t> prbs; //!< By sub-band.
};

/// Chooses a slot's senders and their powers, and keeps its choice while the demands stay the same.
class UplinkPlanner
{
  public:
    /**
     * \param demands the heaviest first, which gets a grant
     * \param floor the least SINR at which a user sends beside others
     * \param tolerance of the power control
     * \return the grants, in the order of the demands
     */
    const std::vector<UplinkGrant>& Plan(std::vector<UplinkDemand> demands,
                                         double floor,
                                         double tolerance);

  private:
    std::vector<UplinkDemand> m_demands;
    double m_floor{0};
    std::vector<UplinkGrant> m_grants;
};

} // namespace ns3::edge

#endif // EDGE_UPLINK_PLANNER_H
