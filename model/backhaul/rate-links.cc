// SPDX-License-Identifier: GPL-2.0-only

#include "rate-links.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeRateLinks");

namespace
{

void
Arrive(const std::function<void()>& arrived)
{
    arrived();
}

} // namespace

void
RateLinks::Send(Transfer transfer)
{
    const Time end = Simulator::Now() + Predict(transfer.link, transfer.bytes) - m_delay;
    NS_LOG_DEBUG("request " << transfer.request << " has left at " << end.As(Time::S));
    std::deque<Queued>& unsent = GetUnsent(transfer.link);
    ScheduleArrival(unsent.emplace_back(Queued{std::move(transfer), end, {}}));
}

Time
RateLinks::Predict(const BackhaulLink& link, uint32_t bytes) const
{
    const auto found = m_links.find({link.station, link.direction});
    const bool unused = found == m_links.end() || found->second.empty();
    const Time wait = unused ? Time() : found->second.back().end - Simulator::Now();
    return Max(wait, Time()) + GetDuration(bytes) + m_delay;
}

Time
RateLinks::Cancel(const BackhaulLink& link, uint64_t request)
{
    std::deque<Queued>& unsent = GetUnsent(link);
    auto next = std::find_if(unsent.begin(), unsent.end(), [request](const Queued& queued) {
        return queued.transfer.request == request;
    });
    if (next == unsent.end())
    {
        return {};
    }
    Time saved = Min(next->end - Simulator::Now(), GetDuration(next->transfer.bytes));
    next->arrival.Cancel();
    for (next = unsent.erase(next); next != unsent.end(); ++next)
    {
        next->end -= saved;
        ScheduleArrival(*next);
    }
    return saved;
}

Time
RateLinks::GetDuration(uint32_t bytes) const
{
    return Seconds(8.0 * bytes / m_rateBps);
}

std::deque<RateLinks::Queued>&
RateLinks::GetUnsent(const BackhaulLink& link)
{
    std::deque<Queued>& unsent = m_links[{link.station, link.direction}];
    while (!unsent.empty() && unsent.front().end <= Simulator::Now())
    {
        unsent.pop_front();
    }
    return unsent;
}

void
RateLinks::ScheduleArrival(Queued& queued) const
{
    queued.arrival.Cancel();
    queued.arrival = Simulator::Schedule(queued.end + m_delay - Simulator::Now(),
                                         &Arrive,
                                         queued.transfer.arrived);
}

TypeId
CloudLink::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::CloudLink")
                                  .SetParent<Backhaul>()
                                  .SetGroupName("EdgeInference")
                                  .AddAttribute("RateBps",
                                                "The bits per second to the cloud, and from it.",
                                                DoubleValue(10e9),
                                                MakeDoubleAccessor(&CloudLink::m_rateBps),
                                                MakeDoubleChecker<double>(1e3, 1e15))
                                  .AddAttribute("Delay",
                                                "One way, between the controller and the cloud.",
                                                TimeValue(MilliSeconds(20)),
                                                MakeTimeAccessor(&CloudLink::m_delay),
                                                MakeTimeChecker(Seconds(0), Seconds(3600)));
    return tid;
}

/// Such a link to every station.
class RateBackhaul : public RateLinks
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::RateBackhaul")
                                      .SetParent<Backhaul>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<RateBackhaul>()
                                      .AddAttribute("RateBps",
                                                    "The bits per second of each link, each way.",
                                                    DoubleValue(10e9),
                                                    MakeDoubleAccessor(&RateBackhaul::m_rateBps),
                                                    MakeDoubleChecker<double>(1e3, 1e15))
                                      .AddAttribute("Delay",
                                                    "From a transfer's last bit to its arrival.",
                                                    TimeValue(Seconds(0)),
                                                    MakeTimeAccessor(&RateBackhaul::m_delay),
                                                    MakeTimeChecker(Seconds(0), Seconds(3600)));
        return tid;
    }
};

NS_OBJECT_ENSURE_REGISTERED(CloudLink);
NS_OBJECT_ENSURE_REGISTERED(RateBackhaul);

} // namespace ns3::edge
