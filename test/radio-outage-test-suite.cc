// SPDX-License-Identifier: GPL-2.0-only

#include "radio-test-case.h"

#include "ns3/boolean.h"
#include "ns3/object-factory.h"

namespace ns3::edge
{

namespace
{

class OutageChecks : public RadioTestCase
{
  public:
    using RadioTestCase::RadioTestCase;

    void ResultGoesOnFromTheHoldersLeft()
    {
        RunIntoTheFirstSlotOfAResult();
        GetStationState(1)->TurnOff();
        RunUntil(0.1433);
        GetStationState(1)->TurnOn();
        RunUntil(1);
        ExpectNear(m_slots.at(0).blocks.at(0).sinr, 0.25, 1e-5, "half the amplitude is lost");
        ExpectNear(m_slots.at(1).radiatedW.at(1), 0, 0, "it has forgotten the result");
        ExpectNear(GetMs(m_ended.at(0).completed), 144.5, 1e-9, "one slot late");
        // Together each draws 10 mW; alone, one draws 40 mW.
        const double failedJ = 0.01 * 0.25e-3;
        const double totalJ = failedJ + 0.01 * 0.5e-3 + 0.04 * 1e-3;
        ExpectNear(GetStationEnergy(1)->GetEnergyJ(EnergyPart::TRANSMIT),
                   failedJ,
                   1e-5,
                   "its part");
        ExpectNear(Summarise().transmitEnergyJ, totalJ, 1e-5, "the stations' joules");
        ExpectNear(m_ended.at(0).transmitEnergyJ, totalJ, 1e-5, "the request's joules");
    }

    void ResultIsDroppedWithItsLastHolder()
    {
        RunIntoTheFirstSlotOfAResult();
        GetStationState(0)->TurnOff();
        GetStationState(1)->TurnOff();
        RunUntil(1);
        Expect(m_drops == std::vector{DropReason::STATION_FAILED}, "the packet, once");
        ExpectCount(m_ended.size(), 1, "the request, once");
        Expect(m_ended.at(0).dropReason == DropReason::STATION_FAILED, "its reason");
        ExpectNear(m_ended.at(0).transmitEnergyJ, 0.02 * 0.25e-3, 1e-5, "its joules");
        Expect(std::abs(m_network->GetOverheadEnergyJ()) < 1e-15, "no others");
    }

    void OrdinaryTrafficFindsAnotherStation()
    {
        for (const Way way : {DOWN, UP})
        {
            Prepare(100);
            m_helper->Use("nearest");
            const NodeContainer stations = Place({0, 50});
            Build(stations, Place({10}));
            const Ptr<Socket> sink = Flood(way, 0, 4);
            RunUntil(0.00075);
            GetStationState(0)->TurnOff();
            RunUntil(1);
            const Block hit = ListBlocks(way).at(1);
            Expect(std::abs(hit.sinr - (way == UP ? 0.5 : 0)) < 1e-9,
                   "it loses the station's part");
            ExpectCount(ListBlocks(way).size(), 5, "one block is sent again");
            ExpectCount(sink->GetRxAvailable(), 4 * SLOT_PAYLOAD_BYTES, "all arrives");

            GetStationState(1)->TurnOff();
            Flood(way, 0, 1);
            RunUntil(2);
            Expect(m_drops == std::vector{DropReason::OUT_OF_REACH}, "with no station left");
        }
    }

    void TrafficWakesAStation()
    {
        for (const Way way : {DOWN, UP})
        {
            Prepare(100);
            m_helper->Use("nearest");
            m_helper->Set("ns3::edge::StationState",
                          "Sleep",
                          BooleanValue(true),
                          "WakeDelay",
                          StringValue("600ms"));
            const NodeContainer stations = Place({0, 50});
            Build(stations, Place({10}));
            for (const double startS : {1, 2})
            {
                RunUntil(startS);
                Expect(GetStationState(0)->GetMode() == NodeMode::ASLEEP, "it sleeps");
                const std::size_t slots = GetSlots(way).size();
                const Ptr<Socket> sink = Flood(way, 0, 100);
                RunUntil(startS + 0.7);
                ExpectNear(GetSlots(way).at(slots).start.GetSeconds(),
                           startS + 0.6,
                           1e-9,
                           "nothing is on the air until it works");
                ExpectCount(sink->GetRxAvailable(), 100 * SLOT_PAYLOAD_BYTES, "all arrives");
                ExpectCount(GetSlots(way).size() - slots, 100, "it stays awake");
                ExpectNear(ListBlocks(way).back().radiatedW, 0.01, 1e-5, "the other sleeps");
            }
        }
    }

    void UplinkWakesOthersOnlyIfNeeded()
    {
        for (const bool heard : {true, false})
        {
            Prepare([heard](uint32_t n, uint32_t, double) { return heard || n == 1 ? 100 : 0; });
            m_helper->Set("ns3::edge::StationState", "Sleep", BooleanValue(true));
            const NodeContainer stations = Place({0, 50});
            Build(stations, Place({10}));
            RunUntil(1);
            Flood(UP, 0, 1);
            RunUntil(1.005);
            Expect(GetStationState(1)->GetMode() == NodeMode::ASLEEP, "the nearest wakes first");
            RunUntil(1.007);
            Expect(GetStationState(1)->GetMode() == (heard ? NodeMode::ASLEEP : NodeMode::WAKING),
                   "the other only if the user is not heard");
            RunUntil(2);
            ExpectNear(GetMs(GetSlots(UP).at(0).start), heard ? 1006 : 1012, 1e-9, "6 ms for each");
        }
    }

    void DeadlineDiscardsQueuedPackets()
    {
        for (const Way way : {DOWN, UP})
        {
            // The deadline passes with the user out of reach, before its request or its result.
            const double lostS = way == UP ? 0 : 0.12;
            Prepare([lostS](uint32_t, uint32_t, double timeS) {
                return timeS >= lostS && timeS < 0.3 ? 0 : 100;
            });
            LimitRequests(1);
            m_helper->Set("ns3::edge::InferenceClient", "Deadline", StringValue("200ms"));
            Build(1, 1);
            RunUntil(0.15);
            const Ptr<Socket> sink = Flood(way, 0, 1);
            RunUntil(0.2001);
            Expect(m_drops == std::vector(way == UP ? 7 : 1, DropReason::DEADLINE), "its packets");
            RunUntil(1);
            ExpectCount(ListBlocks(way).size(), 1, "they are not sent afterwards");
            ExpectCount(sink->GetRxAvailable(), SLOT_PAYLOAD_BYTES, "other traffic is kept");
        }
    }

    void LeavingDropsEachPacketOnce()
    {
        for (const char* uplink : {"rate", "slotted"})
        {
            Prepare(100);
            m_helper->Use(uplink);
            m_helper->Set("ns3::edge::UserNetDevice", "TxPowerW", DoubleValue(0.01));
            Build(1, 1);
            const std::vector sinks{Flood(DOWN, 0, 10), Flood(UP, 0, 10)};
            const auto state = m_network->GetUsers().Get(0)->GetObject<NodeState>();
            RunUntil(0.00125);
            state->TurnOff();
            RunUntil(0.1);
            Expect(!GetUserDevice(0)->IsLinkUp(), "the link is down");
            Expect(m_drops == std::vector(16, DropReason::USER_LEFT), "one on the air, 7 queued");
            ExpectNear(Summarise().userEnergyJ, 0.01 * 1.25e-3, 1e-9, "it stops at once");
            for (const Ptr<Socket>& sink : sinks)
            {
                ExpectCount(sink->GetRxAvailable(), 2 * SLOT_PAYLOAD_BYTES, "two had arrived");
            }

            Flood(DOWN, 0, 1);
            Flood(UP, 0, 1);
            Expect(m_drops == std::vector(18, DropReason::USER_LEFT), "new packets are refused");
            state->TurnOn();
            const std::vector later{Flood(DOWN, 0, 1), Flood(UP, 0, 1)};
            RunUntil(0.2);
            ExpectCount(later[0]->GetRxAvailable() + later[1]->GetRxAvailable(),
                        2 * SLOT_PAYLOAD_BYTES,
                        "it can join again");
        }
    }

    void EmptyBatteryDropsEachPacketOnce()
    {
        Prepare(100);
        Build(1, 1);
        TypeId type;
        if (!TypeId::LookupByNameFailSafe("ns3::energy::BasicEnergySource", &type))
        {
            type = TypeId::LookupByName("ns3::BasicEnergySource");
        }
        // At 10 mW this lasts for two and a half slots.
        ObjectFactory factory(type.GetName());
        factory.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(12.5e-6));
        factory.Set("BasicEnergyLowBatteryThreshold", DoubleValue(0));
        const Ptr<EnergySupply> battery = factory.Create<EnergySupply>();
        const Ptr<Node> user = m_network->GetUsers().Get(0);
        battery->SetNode(user);
        user->GetObject<EnergyModel>()->Attach(battery);
        Flood(DOWN, 0, 10);
        Flood(UP, 0, 10);
        RunUntil(1);
        Expect(m_drops == std::vector(16, DropReason::BATTERY_EMPTY), "8 in each direction");
        ExpectNear(Summarise().userEnergyJ, 12.5e-6, 1e-3, "all of the battery");
    }

  private:
    void RunIntoTheFirstSlotOfAResult()
    {
        Prepare(100);
        LimitRequests(1);
        Build(2, 1);
        RunUntil(0.14325);
    }
};

MethodSuite<OutageChecks> g_suite(
    "edge-inference-radio-outage",
    {{"a result goes on from the holders that are left",
      &OutageChecks::ResultGoesOnFromTheHoldersLeft},
     {"a result is dropped with its last holder", &OutageChecks::ResultIsDroppedWithItsLastHolder},
     {"ordinary traffic finds another station", &OutageChecks::OrdinaryTrafficFindsAnotherStation},
     {"traffic wakes a sleeping station", &OutageChecks::TrafficWakesAStation},
     {"the uplink wakes other stations only if it must",
      &OutageChecks::UplinkWakesOthersOnlyIfNeeded},
     {"a deadline discards queued packets", &OutageChecks::DeadlineDiscardsQueuedPackets},
     {"an empty battery loses each packet once", &OutageChecks::EmptyBatteryDropsEachPacketOnce},
     {"a user that leaves loses each packet once", &OutageChecks::LeavingDropsEachPacketOnce}});

} // namespace

} // namespace ns3::edge
