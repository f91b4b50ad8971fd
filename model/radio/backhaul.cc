// SPDX-License-Identifier: GPL-2.0-only

#include "backhaul.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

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

    Time Predict(uint32_t station, uint32_t bytes) const override
    {
        const auto busy = m_busyUntil.find(station);
        const Time wait = busy == m_busyUntil.end() ? Time() : busy->second - Simulator::Now();
        return Max(wait, Time()) + Seconds(8.0 * bytes / m_rateBps) + m_delay;
    }

  protected:
    void Carry(uint32_t station, Input input) override
    {
        const Time delay = Predict(station, input.bytes);
        m_busyUntil[station] = Simulator::Now() + delay - m_delay;
        Simulator::Schedule(delay, &RateBackhaul::Arrive, input.arrived);
    }

  private:
    static void Arrive(const std::function<void()>& arrived)
    {
        arrived();
    }

    double m_rateBps{0};
    Time m_delay;
    std::map<uint32_t, Time> m_busyUntil;
};

NS_OBJECT_ENSURE_REGISTERED(RateBackhaul);

} // namespace ns3::edge
