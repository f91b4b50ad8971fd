// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LIST_SCHEDULE_H
#define EDGE_LIST_SCHEDULE_H

#include "edge-placement-state.h"

namespace ns3::edge
{

/// List scheduling: requests are added one by one, each where it would finish first.
class ListSchedule
{
  public:
    struct Choice
    {
        Site site;
        Time finish;
    };

    /// \param state must outlive the schedule
    explicit ListSchedule(const PlacementState& state);

    /**
     * \param sites the preferred first
     * \param tolerance by which a site may finish later than another, and still be preferred
     * \return where the request finishes first, of the sites at which it is in time and makes no
     * other request late
     */
    std::optional<Choice> FindEarliest(const Request& request,
                                       const std::vector<Site>& sites,
                                       const Time& tolerance);

    /// \return whether a request would be late at every site that is up, with nothing else added
    bool IsHopeless(const Request& request) const;

    void Add(const Request& request, const Site& site);

  private:
    const PlacementState* m_state;
    std::map<Site, std::vector<Request>> m_added;
};

} // namespace ns3::edge

#endif // EDGE_LIST_SCHEDULE_H
