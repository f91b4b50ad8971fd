// SPDX-License-Identifier: GPL-2.0-only

#include "arrival-process.h"

#include "ns3/uinteger.h"

#include <limits>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(ArrivalProcess);

TypeId
ArrivalProcess::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::ArrivalProcess").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

/// A request when the client starts, and one after each period.
class PeriodicArrivals : public ArrivalProcess
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::PeriodicArrivals")
                .SetParent<ArrivalProcess>()
                .SetGroupName("EdgeInference")
                .AddConstructor<PeriodicArrivals>()
                .AddAttribute("Period",
                              "The time between a user's requests; zero for one epoch.",
                              TimeValue(Seconds(0)),
                              MakeTimeAccessor(&PeriodicArrivals::m_period),
                              MakeTimeChecker(Seconds(0), Seconds(1e8)))
                .AddAttribute("MaxRequests",
                              "How many requests each user makes.",
                              UintegerValue(std::numeric_limits<uint32_t>::max()),
                              MakeUintegerAccessor(&PeriodicArrivals::m_maxRequests),
                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    std::optional<Time> GetNextGap() override
    {
        if (m_made >= m_maxRequests)
        {
            return std::nullopt;
        }
        return m_made++ == 0 ? Time() : m_period;
    }

  private:
    Time m_period;
    uint32_t m_maxRequests{0};
    uint32_t m_made{0};
};

NS_OBJECT_ENSURE_REGISTERED(PeriodicArrivals);

} // namespace ns3::edge
