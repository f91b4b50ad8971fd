// SPDX-License-Identifier: GPL-2.0-only

#include "network-test-case.h"

#include "ns3/object-factory.h"

namespace ns3::edge
{

namespace
{

class EnergyChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    void EnergyIsLinearInTasks()
    {
        for (const uint32_t requests : {0, 10, 20})
        {
            InstallOneLink(requests);
            RunUntil(3);
            const Summary summary = Summarise();
            ExpectCount(m_network->GetNTasks(0), requests, "the tasks");
            ExpectNear(summary.staticEnergyJ, 3 * STATIC_W, 1e-12, "idle");
            ExpectNear(summary.computeEnergyJ, requests * 0.45 * TASK_S, 1e-7, "compute");
            ExpectNear(summary.transmitEnergyJ, requests * BEAM_W * 1e-3, 1e-5, "two slots each");
            ExpectNear(GetStationEnergy(0)->GetTotalEnergyConsumption(),
                       3 * STATIC_W + requests * (0.45 * TASK_S + BEAM_W * 1e-3),
                       1e-8,
                       "the total");
        }
    }

    void ReadingIsExactAtAnyTime()
    {
        // The task starts 8 us into the epoch, after the backhaul, and the slots at 143 ms.
        InstallOneLink(1);
        RunUntil(0.12);
        ExpectNear(Summarise().computeEnergyJ, 0.45 * 0.019992, 1e-12, "during the task");
        ExpectNear(GetStationEnergy(0)->GetPowerW(), STATIC_W + 0.45, 1e-12, "the power");
        ExpectNear(m_network->GetPendingRequests().at(0).computeEnergyJ,
                   0.45 * 0.019992,
                   1e-12,
                   "its record");
        RunUntil(0.1432);
        ExpectNear(Summarise().computeEnergyJ, 0.45 * TASK_S, 1e-7, "after the task");
        ExpectNear(Summarise().transmitEnergyJ, BEAM_W * 0.2e-3, 1e-5, "during a slot");
        const double undisturbedJ = Summarise().GetTotalEnergyJ();

        InstallOneLink(1);
        double lastJ = 0;
        for (int reading = 1; reading <= 1000; ++reading)
        {
            RunUntil(0.1432 * reading / 1000);
            lastJ = Summarise().GetTotalEnergyJ();
        }
        ExpectNear(lastJ, undisturbedJ, 0, "after a thousand readings");
    }

    void OldPowerIsChargedFirst()
    {
        InstallOneLink(0);
        std::vector<double> powersW;
        GetStationEnergy(0)->TraceConnectWithoutContext("PowerW",
                                                        MakeBoundCallback(&OnPower, &powersW));
        RunUntil(1.5);
        GetStationEnergy(0)->SetAttribute("StaticPowerW", DoubleValue(7));
        RunUntil(2);
        ExpectNear(Summarise().staticEnergyJ, 1.5 * STATIC_W + 0.5 * 7, 1e-12, "both intervals");
        Expect(powersW == std::vector<double>{7}, "the change is traced");
    }

    void RequestsAddUpToStations()
    {
        m_helper->Use("coordinated");
        m_helper->Use("paper", "Lanes", UintegerValue(2));
        m_helper->Set("ns3::edge::InferenceClient", "ResultBytes", UintegerValue(7000));
        Install(Place({0, 300, 600}), Place({40, 200, 350, 580, 9000}));
        for (const double timeS : {0.12, 0.1433, 0.5441, 1.0})
        {
            RunUntil(timeS);
            std::vector<RequestRecord> records = m_network->GetPendingRequests();
            records.insert(records.end(), m_ended.begin(), m_ended.end());
            double computeJ = 0;
            double transmitJ = m_network->GetOverheadEnergyJ();
            for (const RequestRecord& record : records)
            {
                computeJ += record.computeEnergyJ;
                transmitJ += record.transmitEnergyJ;
            }
            ExpectNear(computeJ, Summarise().computeEnergyJ, 1e-10, "compute");
            ExpectNear(transmitJ, Summarise().transmitEnergyJ, 1e-10, "transmit");
        }
        Expect(Summarise().transmitEnergyJ > 0, "something was sent");
    }

    void SourceLosesWhatTheLedgerCounts()
    {
        InstallOneLink(10);
        ObjectFactory factory;
        TypeId type;
        if (!TypeId::LookupByNameFailSafe("ns3::energy::BasicEnergySource", &type))
        {
            type = TypeId::LookupByName("ns3::BasicEnergySource");
        }
        factory.SetTypeId(type);
        factory.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(100));
        const Ptr<EnergySupply> source = factory.Create<EnergySupply>();
        source->SetNode(m_network->GetStations().Get(0));
        RunUntil(0.05);
        GetStationEnergy(0)->Attach(source);
        RunUntil(1.5);
        // ns-3's source rounds each update to a nanojoule.
        ExpectNear(100 - source->GetRemainingEnergy(),
                   1.45 * STATIC_W + 10 * (0.45 * TASK_S + BEAM_W * 1e-3),
                   1e-7,
                   "the loss since it was attached");
        source->Dispose();
    }

    void LanesQueueTasks()
    {
        for (const uint32_t lanes : {1, 2, 0})
        {
            Reset();
            UseChannel(100);
            LimitRequests(1);
            m_helper->Use("paper",
                          "Lanes",
                          UintegerValue(lanes),
                          "MacsPerSecond",
                          DoubleValue(143155635200));
            m_helper->Use("ns3::edge::RateBackhaul", "RateBps", DoubleValue(1e15));
            m_helper->Use("nearest");
            Install(1, 2);
            RunUntil(1);
            ExpectNear(GetMs(m_ended.at(0).computeEnd), 110, 1e-9, "the first task");
            ExpectNear(GetMs(m_ended.at(1).computeEnd), lanes == 1 ? 120 : 110, 1e-9, "the second");
            ExpectNear(Summarise().computeEnergyJ, 2 * 0.45 * 0.01, 1e-9, "the energy");
            for (const RequestRecord& record : m_ended)
            {
                Expect(GetMs(record.completed) >= GetMs(record.computeEnd) + 0.999, "not early");
            }
        }
    }

  private:
    static constexpr double STATIC_W = 2;
    static constexpr double BEAM_W = 0.04; // 10 mW radiated at an efficiency of 25%.

    void InstallOneLink(uint32_t requests)
    {
        Reset();
        UseChannel(100);
        LimitRequests(requests);
        m_helper->Set("ns3::edge::StationEnergyModel", "StaticPowerW", DoubleValue(STATIC_W));
        Install(1, 1);
    }

    static void OnPower(std::vector<double>* powersW, double /* oldW */, double newW)
    {
        powersW->push_back(newW);
    }
};

MethodSuite<EnergyChecks> g_suite(
    "edge-inference-energy",
    {{"0, 10 and 20 tasks cost 0, E and 2E", &EnergyChecks::EnergyIsLinearInTasks},
     {"a reading is exact at any time", &EnergyChecks::ReadingIsExactAtAnyTime},
     {"time before a change costs the old power", &EnergyChecks::OldPowerIsChargedFirst},
     {"requests and overhead add up to the stations", &EnergyChecks::RequestsAddUpToStations},
     {"a source loses what the ledger counts", &EnergyChecks::SourceLosesWhatTheLedgerCounts},
     {"tasks queue for lanes", &EnergyChecks::LanesQueueTasks}});

} // namespace

} // namespace ns3::edge
