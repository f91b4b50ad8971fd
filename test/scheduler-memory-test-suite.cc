// SPDX-License-Identifier: GPL-2.0-only

#include "energy-test-case.h"

// Only the GNU C library says how much of the heap is in use.
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)

#include <malloc.h>

namespace ns3::edge
{

namespace
{

class MemoryChecks : public EnergyTestCase
{
  public:
    using EnergyTestCase::EnergyTestCase;

    void HeapIsFlat()
    {
        // User 2 is out of reach. Its deadline, and the batteries, outlast the run.
        UseChannel([](uint32_t n, uint32_t k, double) { return n == k ? 100 : 0; });
        m_helper->Use("nearest");
        m_helper->Set("ns3::edge::InferenceClient",
                      "ResultBytes",
                      UintegerValue(100),
                      "RequestBytes",
                      UintegerValue(100),
                      "Deadline",
                      StringValue("1d"));
        m_helper->Set("ns3::edge::StationState", "Sleep", BooleanValue(true));
        m_helper->Set("ns3::edge::StationEnergyModel", "BatteryJ", DoubleValue(1e4));
        m_helper->Set("paper", "Lanes", UintegerValue(1));
        m_helper->Set("ns3::edge::EpochLoop", "MaxWaiting", UintegerValue(2));
        m_network = m_helper->Install(Place({0, 100}), Place({10, 90, 50}));
        const InferenceStatistics statistics(m_network);
        Disturb();

        RunUntil(100);
        const std::size_t before = GetHeapBytes();
        RunUntil(1000);
        const std::size_t after = GetHeapBytes();

        // The 27,000 requests in between would show a leak of a third of a byte each.
        Expect(after <= before + 8192,
               std::to_string(before) + " bytes grew to " + std::to_string(after));
        const Summary summary = statistics.GetSummary();
        ExpectCount(summary.epochs, 9999, "the epochs");
        ExpectCount(summary.drops.at(DropReason::STATION_FAILED), 1000, "one loss in each second");
    }

  private:
    static std::size_t GetHeapBytes()
    {
        const auto heap = mallinfo2();
        return heap.uordblks + heap.hblkhd;
    }

    /// In each second, a station fails and a user leaves, both during a task.
    void Disturb()
    {
        const double nowS = Simulator::Now().GetSeconds();
        TurnOff(GetStation(0), nowS + 0.12, nowS + 0.18);
        TurnOff(GetUser(1), nowS + 0.52, nowS + 0.58);
        Simulator::Schedule(Seconds(1), &MemoryChecks::Disturb, this);
    }
};

MethodSuite<MemoryChecks> g_suite("edge-inference-memory",
                                  {{"the heap is flat from 1,000 to 10,000 epochs",
                                    &MemoryChecks::HeapIsFlat}});

} // namespace

} // namespace ns3::edge

#endif
