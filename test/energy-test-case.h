// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ENERGY_TEST_CASE_H
#define EDGE_ENERGY_TEST_CASE_H

#include "network-test-case.h"

#include "ns3/boolean.h"

namespace ns3::edge
{

/// A network test that can turn nodes off, and audit the books.
class EnergyTestCase : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

  protected:
    /// What a station draws for one user at 0 dB, at 100 per watt and an efficiency of 25%.
    static constexpr double BEAM_W = 0.04;

    Ptr<NodeState> GetStation(uint32_t station) const
    {
        return m_network->GetStations().Get(station)->GetObject<NodeState>();
    }

    Ptr<NodeState> GetUser(uint32_t user) const
    {
        return m_network->GetUsers().Get(user)->GetObject<NodeState>();
    }

    static void TurnOff(const Ptr<NodeState>& node, double fromS, double untilS = 1e6)
    {
        Simulator::Schedule(Seconds(fromS) - Simulator::Now(), &NodeState::TurnOff, node);
        Simulator::Schedule(Seconds(untilS) - Simulator::Now(), &NodeState::TurnOn, node);
    }

    void ExpectDrop(std::size_t index,
                    DropReason reason,
                    double timeMs,
                    const std::string& what,
                    SourceLocation where = SourceLocation())
    {
        const RequestRecord& record = m_ended.at(index);
        Expect(record.dropReason == reason && !record.completed,
               what + ": " + edge::GetName(reason),
               where);
        ExpectNear(GetMs(record.dropped), timeMs, 1e-7, what + ": the time of the drop", where);
    }

    /// Each request is there once, and the requests and the overhead make up the sites' joules.
    void ExpectBalance(const std::string& what, SourceLocation where = SourceLocation())
    {
        std::vector<RequestRecord> records = m_network->GetPendingRequests();
        records.insert(records.end(), m_ended.begin(), m_ended.end());
        std::vector<int> seen(records.size(), 0);
        double energyJ = m_network->GetOverheadEnergyJ();
        for (const RequestRecord& record : records)
        {
            ++seen.at(record.id);
            energyJ += record.computeEnergyJ + record.transmitEnergyJ + record.backhaulEnergyJ;
        }
        Expect(seen == std::vector<int>(records.size(), 1),
               what + ": each request is there once",
               where);
        const Summary summary = Summarise();
        double elsewhereJ = summary.cloudEnergyJ;
        for (uint32_t k = 0; k < m_network->GetUsers().GetN(); ++k)
        {
            elsewhereJ += GetUser(k)->GetObject<EnergyModel>()->GetEnergyJ(EnergyPart::COMPUTE);
        }
        ExpectNear(energyJ,
                   elsewhereJ + summary.computeEnergyJ + summary.transmitEnergyJ +
                       summary.backhaulEnergyJ,
                   1e-9,
                   what + ": the joules add up",
                   where);
    }
};

} // namespace ns3::edge

#endif // EDGE_ENERGY_TEST_CASE_H
