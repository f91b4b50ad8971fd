// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RATE_LINKS_H
#define EDGE_RATE_LINKS_H

#include "edge-backhaul.h"

#include "ns3/event-id.h"

#include <deque>
#include <limits>
#include <map>

namespace ns3::edge
{

/// First-in first-out links with a rate and a delay, which cost no energy. As it stands, it joins a
/// node to itself, in no time.
class RateLinks : public Backhaul
{
  public:
    void Send(Transfer transfer) override;
    Time Predict(const BackhaulLink& link, uint32_t bytes) const override;
    Time Cancel(const BackhaulLink& link, uint64_t request) override;

  protected:
    double m_rateBps{std::numeric_limits<double>::infinity()};
    Time m_delay;

  private:
    struct Queued
    {
        Transfer transfer;
        Time end; //!< When its last bit leaves.
        EventId arrival;
    };

    Time GetDuration(uint32_t bytes) const;

    /// \return a link's transfers whose last bit has yet to leave
    std::deque<Queued>& GetUnsent(const BackhaulLink& link);

    void ScheduleArrival(Queued& queued) const;

    std::map<std::pair<uint32_t, Direction>, std::deque<Queued>> m_links;
};

/// The link between the controller and the cloud, which stands for station 0.
class CloudLink : public RateLinks
{
  public:
    static TypeId GetTypeId();
};

} // namespace ns3::edge

#endif // EDGE_RATE_LINKS_H
