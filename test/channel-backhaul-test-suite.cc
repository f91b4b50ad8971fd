// SPDX-License-Identifier: GPL-2.0-only

#include "network-test-case.h"

#include "ns3/edge-node-state.h"
#include "ns3/error-model.h"
#include "ns3/point-to-point-net-device.h"

namespace ns3::edge
{

namespace
{

/// A request's 10,000 bytes make seven packets, each with 30 bytes of headers.
constexpr double WIRE_BITS = 8 * (10000 + 7 * 30);
constexpr double RATE_BPS = 8e6;
constexpr double SLOW_BPS = 8e5;
constexpr double BIT_J = 1e-7;

class BackhaulChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    void LatencyAndEnergy()
    {
        InstallLinks(3, 2);
        RunUntil(1);
        ExpectCount(m_ended.size(), 2, "requests");
        for (std::size_t i = 0; i < m_ended.size(); ++i)
        {
            // The second input waits for the first on each link.
            const double expectedMs = 100 + 1e3 * (i + 1) * WIRE_BITS / RATE_BPS + 2;
            ExpectNear(GetMs(m_ended[i].computeStart), expectedMs, 1e-6, "the task's start");
            ExpectNear(m_ended[i].backhaulEnergyJ, 3 * WIRE_BITS * BIT_J, 1e-9, "three copies");
        }
        ExpectNear(GetLinkJ(1), 2 * WIRE_BITS * BIT_J, 1e-9, "one station's ledger");
        ExpectNear(Summarise().backhaulEnergyJ, 6 * WIRE_BITS * BIT_J, 1e-9, "the total");
    }

    void EnergyInMidPacket()
    {
        InstallLinks(1, 1);
        RunUntil(0.1037);
        const double expectedJ = 0.0037 * RATE_BPS * BIT_J;
        ExpectNear(GetLinkJ(0), expectedJ, 1e-6, "the ledger");
        ExpectNear(m_network->GetPendingRequests().at(0).backhaulEnergyJ,
                   expectedJ,
                   1e-6,
                   "the request's share");
    }

    void LostPacketsAreSentAgain()
    {
        InstallLinks(1, 1);
        const auto errors = CreateObject<ReceiveListErrorModel>();
        errors->SetList({1, 2});
        GetLinkEnd(0)->SetReceiveErrorModel(errors);
        RunUntil(1);
        ExpectCount(Summarise().requests.completed, 1, "the request is served");
        ExpectNear(GetLinkJ(0), (WIRE_BITS + 2 * 8 * 1502) * BIT_J, 1e-9, "two more packets");
    }

    void LargeInputsFit()
    {
        m_helper->Set("ns3::edge::InferenceClient", "RequestBytes", UintegerValue(1472 * 300));
        InstallLinks(1, 1);
        RunUntil(3);
        ExpectCount(Summarise().requests.completed, 1, "more packets than a device's queue holds");
        ExpectNear(GetLinkJ(0), 300 * 8 * 1502 * BIT_J, 1e-9, "each is sent once");
    }

    void StationFailsMeanwhile()
    {
        InstallLinks(1, 1);
        RunUntil(0.1037);
        m_network->GetStations().Get(0)->GetObject<NodeState>()->TurnOff();
        RunUntil(2);
        ExpectCount(m_ended.size(), 1, "the request ends once");
        Expect(m_ended.at(0).dropReason == DropReason::STATION_FAILED, "with the failure");
        ExpectNear(GetLinkJ(0), 0.0037 * RATE_BPS * BIT_J, 1e-6, "power until the failure");
        ExpectNear(m_ended.at(0).backhaulEnergyJ + m_network->GetOverheadEnergyJ(),
                   GetLinkJ(0),
                   1e-9,
                   "the books agree");
    }

    void FailureClearsTheLink()
    {
        for (const bool packets : {false, true})
        {
            // Each input takes about a second, and two are on their way when the station fails.
            InstallSlowLink(packets, 2);
            const auto state = m_network->GetStations().Get(0)->GetObject<NodeState>();
            RunUntil(0.1001);
            state->TurnOff();
            RunUntil(0.11);
            state->TurnOn();
            Leave(1);
            RunUntil(2);
            // User 0's second request is dispatched at 200 ms, on a free link.
            const RequestRecord& next = m_ended.back();
            Expect(next.completed.has_value(), "the next request is served");
            ExpectNear(GetMs(next.computeStart), 200 + GetSlowMs(packets), 1e-6, "its start");
            // The device's next packet starts at 115 ms, when the station is back.
            const double bits = 0.0001 * SLOW_BPS + 8 * (1502 + 102040);
            ExpectNear(GetLinkJ(0), packets ? bits * BIT_J : 0, 1e-6, "the ledger");
        }
    }

    void DroppedInputMakesRoom()
    {
        for (const bool packets : {false, true})
        {
            InstallSlowLink(packets, 1);
            RunUntil(0.101);
            Leave(0);
            RunUntil(2);
            // The device already has two packets of the first input.
            const double freeMs = packets ? 100 + 2e3 * 8 * 1502 / SLOW_BPS : 101;
            ExpectCount(m_ended.size(), 2, "requests");
            ExpectNear(GetMs(m_ended.at(1).computeStart),
                       freeMs + GetSlowMs(packets),
                       1e-6,
                       "the second input moves up");
            const double bits = 8 * (102040 + 2 * 1502);
            ExpectNear(GetLinkJ(0), packets ? bits * BIT_J : 0, 1e-6, "the ledger");
        }
    }

    void DroppedInputIsNotSentAgain()
    {
        InstallLinks(1, 1);
        const auto errors = CreateObject<ReceiveListErrorModel>();
        errors->SetList({0, 1});
        GetLinkEnd(0)->SetReceiveErrorModel(errors);
        RunUntil(0.101);
        Leave(0);
        RunUntil(1);
        ExpectNear(GetLinkJ(0), 2 * 8 * 1502 * BIT_J, 1e-9, "the two packets that the device had");
    }

  private:
    /// \return how long an input of 100,000 bytes, which make 68 packets, takes on a slow link
    static double GetSlowMs(bool packets)
    {
        return 1e3 * 8 * (packets ? 102040 : 100000) / SLOW_BPS;
    }

    /// One station runs the large requests of two users, from the epoch at 100 ms.
    void InstallSlowLink(bool packets, uint32_t requests)
    {
        Reset();
        UseChannel(1e4);
        LimitRequests(requests);
        m_helper->Use("nearest");
        m_helper->Set("ns3::edge::InferenceClient", "RequestBytes", UintegerValue(100000));
        m_helper->Set("ns3::edge::PointToPointBackhaul", "EnergyPerBitJ", DoubleValue(BIT_J));
        m_helper->Use(packets ? "point-to-point" : "ns3::edge::RateBackhaul",
                      "RateBps",
                      DoubleValue(SLOW_BPS),
                      "Delay",
                      StringValue("0s"));
        Install(1, 2);
    }

    void Leave(uint32_t user) const
    {
        m_network->GetUsers().Get(user)->GetObject<NodeState>()->TurnOff();
    }

    /// Every station runs each user's one request, from the epoch at 100 ms.
    void InstallLinks(uint32_t stations, uint32_t users)
    {
        UseChannel([](uint32_t n, uint32_t k, double) { return n == k ? 1e4 : 10; });
        LimitRequests(1);
        m_helper->Use("point-to-point",
                      "RateBps",
                      DoubleValue(RATE_BPS),
                      "Delay",
                      StringValue("2ms"),
                      "EnergyPerBitJ",
                      DoubleValue(BIT_J));
        Install(stations, users);
    }

    double GetLinkJ(uint32_t station) const
    {
        return GetStationEnergy(station)->GetEnergyJ(EnergyPart::BACKHAUL);
    }

    Ptr<PointToPointNetDevice> GetLinkEnd(uint32_t station) const
    {
        return DynamicCast<PointToPointNetDevice>(
            m_network->GetStations().Get(station)->GetDevice(1));
    }
};

MethodSuite<BackhaulChecks> g_suite(
    "edge-inference-channel-backhaul",
    {{"each copy takes its link's time and joules", &BackhaulChecks::LatencyAndEnergy},
     {"a link's energy is exact in mid-packet", &BackhaulChecks::EnergyInMidPacket},
     {"a lost packet is sent again", &BackhaulChecks::LostPacketsAreSentAgain},
     {"a failure clears its station's link", &BackhaulChecks::FailureClearsTheLink},
     {"a dropped input makes room for the next", &BackhaulChecks::DroppedInputMakesRoom},
     {"a dropped input's lost packets stay lost", &BackhaulChecks::DroppedInputIsNotSentAgain},
     {"an input may exceed the device's queue", &BackhaulChecks::LargeInputsFit},
     {"an input for a station that fails leaves a record",
      &BackhaulChecks::StationFailsMeanwhile}});

} // namespace

} // namespace ns3::edge
