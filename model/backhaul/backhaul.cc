// SPDX-License-Identifier: GPL-2.0-only

#include "backhaul.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <deque>
#include <map>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(Backhaul);

TypeId
Backhaul::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::Backhaul").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

void
Backhaul::Connect(const Ptr<Node>& /* controller */,
                  const NodeContainer& /* stations */,
                  const ChargeCallback& /* charge */)
{
}

void
Backhaul::Send(uint32_t station,
               uint32_t bytes,
               std::function<void()> arrived,
               std::optional<uint64_t> request)
{
    Carry(station, {bytes, request, std::move(arrived)});
}

/// Gives every station a link with a rate and a delay, which costs no energy.
class RateBackhaul : public Backhaul
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::RateBackhaul")
                                      .SetParent<Backhaul>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<RateBackhaul>()
                                      .AddAttribute("RateBps",
                                                    "The bits per second to each station.",
                                                    DoubleValue(10e9),
                                                    MakeDoubleAccessor(&RateBackhaul::m_rateBps),
                                                    MakeDoubleChecker<double>(1e3, 1e15))
                                      .AddAttribute("Delay",
                                                    "From an input's last bit to its arrival.",
                                                    TimeValue(Seconds(0)),
                                                    MakeTimeAccessor(&RateBackhaul::m_delay),
                                                    MakeTimeChecker(Seconds(0), Seconds(3600)));
        return tid;
    }

    Time Cancel(uint32_t station, uint64_t request) override
    {
        std::deque<Transfer>& link = GetUnsent(station);
        auto next = std::find_if(link.begin(), link.end(), [request](const Transfer& transfer) {
            return transfer.input.request == request;
        });
        if (next == link.end())
        {
            return {};
        }
        Time saved = Min(next->end - Simulator::Now(), GetDuration(next->input.bytes));
        next->arrival.Cancel();
        for (next = link.erase(next); next != link.end(); ++next)
        {
            next->end -= saved;
            ScheduleArrival(*next);
        }
        return saved;
    }

    Time Predict(uint32_t station, uint32_t bytes) const override
    {
        const auto link = m_links.find(station);
        const bool unused = link == m_links.end() || link->second.empty();
        const Time wait = unused ? Time() : link->second.back().end - Simulator::Now();
        return Max(wait, Time()) + GetDuration(bytes) + m_delay;
    }

  protected:
    void Carry(uint32_t station, Input input) override
    {
        const Time end = Simulator::Now() + Predict(station, input.bytes) - m_delay;
        ScheduleArrival(GetUnsent(station).emplace_back(Transfer{std::move(input), end, {}}));
    }

  private:
    struct Transfer
    {
        Input input;
        Time end; //!< When its last bit leaves.
        EventId arrival;
    };

    static void Arrive(const std::function<void()>& arrived)
    {
        arrived();
    }

    Time GetDuration(uint32_t bytes) const
    {
        return Seconds(8.0 * bytes / m_rateBps);
    }

    /// \return the transfers to a station whose last bit has yet to leave
    std::deque<Transfer>& GetUnsent(uint32_t station)
    {
        std::deque<Transfer>& link = m_links[station];
        while (!link.empty() && link.front().end <= Simulator::Now())
        {
            link.pop_front();
        }
        return link;
    }

    void ScheduleArrival(Transfer& transfer) const
    {
        transfer.arrival.Cancel();
        transfer.arrival = Simulator::Schedule(transfer.end + m_delay - Simulator::Now(),
                                               &RateBackhaul::Arrive,
                                               transfer.input.arrived);
    }

    double m_rateBps{0};
    Time m_delay;
    std::map<uint32_t, std::deque<Transfer>> m_links; //!< By station.
};

NS_OBJECT_ENSURE_REGISTERED(RateBackhaul);

} // namespace ns3::edge
