// SPDX-License-Identifier: GPL-2.0-only

#include "policy-test-case.h"

namespace ns3::edge
{

namespace
{

using Stations = std::vector<uint32_t>;

class PlacementChecks : public PolicyTestCase
{
  public:
    using PolicyTestCase::PolicyTestCase;

    void ThreeRequestsUseBothStations()
    {
        for (const std::string dispatch : {"epoch", "arrival"})
        {
            Prepare();
            Set("EpochLoop", "Dispatch", dispatch);
            Set("ConstantAcceleratorModel", "Lanes", "1");
            Install(2, 1);
            for (int i = 0; i < 3; ++i)
            {
                Send(0);
            }
            RunUntil(1);
            Expect(Ended(0).stations == Stations{0} && Ended(1).stations == Stations{1} &&
                       Ended(2).stations == Stations{0},
                   "both compute");
            const double startMs = (dispatch == "epoch" ? 100 : UPLOAD_MS) + INPUT_MS;
            ExpectNear(GetMs(Ended(2).completed),
                       AfterSlots(startMs + 2 * TASK_MS, 2),
                       1e-9,
                       dispatch);
        }
    }

    void TiesGoToTheCheapestSender()
    {
        Prepare([](uint32_t n, uint32_t, double) { return n == 1 ? 100.0 : 10.0; });
        Install(3, 1);
        Send(0);
        RunUntil(1);
        Expect(Ended(0).stations == Stations{1} && Ended(0).senders == Stations{1},
               "the strongest");
        ExpectNear(Ended(0).transmitEnergyJ, BEAM_W * 1e-3, 1e-5, "two slots");
    }

    void AFarUserGetsCopiesOrForwarding()
    {
        // Either strong station gives 0.4 of the target, and both together 1.6.
        for (const bool forward : {false, true})
        {
            Prepare([](uint32_t n, uint32_t, double) { return n == 1 ? 0.001 : 0.4; });
            Set("EpochLoop", "Forward", forward ? "true" : "false");
            Install(3, 1);
            Send(0);
            RunUntil(1);
            Expect(Ended(0).completed && Ended(0).senders == Stations({0, 2}), "the two send");
            ExpectNear(Ended(0).computeEnergyJ, (forward ? 1 : 2) * TASK_J, 1e-6, "copies");
        }
    }

    void DeliveryCostsItsClosedForm()
    {
        // The strong station is at its limit, and the others make up the rest.
        Prepare([](uint32_t n, uint32_t, double) { return std::array{0.5, 0.02, 0.05}.at(n); });
        std::optional<DeliveryCost> all;
        std::optional<DeliveryCost> alone;
        Dictate([&](const PlacementState& state) {
            all = state.GetDeliveryCost(state.requests[0], {0, 1, 2});
            alone = state.GetDeliveryCost(state.requests[0], {0});
            return PlacementDecision{{{0, {Station(0), Station(1), Station(2)}}}};
        });
        Install(3, 1);
        Send(0);
        RunUntil(1);
        // It brings an amplitude of sqrt(0.5) for 1 W. The rest comes at a gain of 0.07.
        const double expectedJ = (1 + std::pow(1 - std::sqrt(0.5), 2) / 0.07) / 0.25 * 1e-3;
        Expect(!alone && all && all->airtime == MilliSeconds(1), "reach and airtime");
        ExpectNear(all.value_or(DeliveryCost()).energyJ, expectedJ, 1e-9, "the forecast");
        ExpectNear(Ended(0).transmitEnergyJ, expectedJ, 1e-4, "what was spent");
    }

    void ADeviceUploadsNothing()
    {
        Prepare();
        m_helper->Use("device");
        m_helper->Set("paper", "IdlePowerW", DoubleValue(7));
        m_helper->ForDevices().Set("paper",
                                   "IdlePowerW",
                                   DoubleValue(1),
                                   "Lanes",
                                   UintegerValue(1));
        m_helper->ForUser(1).Set("paper", "TaskPowerW", DoubleValue(0.9));
        Set("TaskDispatcher", "MaxBacklog", "2");
        Install(1, 2);
        for (const uint32_t user : {0, 0, 0, 1})
        {
            Send(user);
        }
        RunUntil(1);
        ExpectDrop(0, DropReason::DEVICE_QUEUE_FULL, 0, "the third");
        ExpectNear(GetMs(Ended(1).completed), 2 * TASK_MS, 1e-9, "one lane");
        Expect(Ended(1).site == SiteKind::DEVICE && Ended(1).stations.empty(), "the site");
        ExpectNear(Summarise().userEnergyJ, 2 + 4 * TASK_J, 1e-7, "two idle watts and the tasks");
        Expect(Summarise().GetTotalEnergyJ() == Summarise().userEnergyJ, "nothing else draws");
        ExpectBalance("devices");
    }

    void TheControllerCanHandARequestBack()
    {
        Prepare();
        PlaceAt({{SiteKind::DEVICE, 0}});
        Install(1, 1);
        Send(0);
        RunUntil(1);
        ExpectNear(GetMs(Ended(0).completed), UPLOAD_MS + TASK_MS, 1e-9, "the upload was in vain");
    }

    void TheCloudIsBehindItsDelay()
    {
        Prepare([](uint32_t n, uint32_t, double) { return n == 1 ? 100.0 : 10.0; });
        m_helper->Use("cloud");
        m_helper->ForCloud().Set("paper", "IdlePowerW", DoubleValue(2));
        m_helper->ForCloud().Set("ns3::edge::CloudLink", "Delay", StringValue("30ms"));
        Install(2, 1);
        Send(0);
        RunUntil(1);
        const double computedMs = UPLOAD_MS + INPUT_MS + 30 + TASK_MS;
        ExpectNear(GetMs(Ended(0).computeEnd), computedMs, 1e-9, "there");
        ExpectNear(GetMs(Ended(0).completed), AfterSlots(computedMs + 30, 2), 1e-9, "and back");
        Expect(Ended(0).site == SiteKind::CLOUD && Ended(0).senders == Stations{1}, "who sends");
        const Summary summary = Summarise();
        ExpectNear(summary.cloudEnergyJ, 2 + TASK_J, 1e-7, "the cloud's joules");
        ExpectNear(summary.GetTotalEnergyJ(),
                   2 + TASK_J + BEAM_W * 1e-3 + 0.2 * 8.224e-3,
                   1e-7,
                   "all");
        ExpectBalance("the cloud");
    }

    void LeastLoadedSpillsOver()
    {
        // A station finishes its nth task after n task times, and the cloud after one and 50 ms.
        Prepare();
        Set("EpochLoop", "Dispatch", "epoch");
        Set("LeastLoadedPolicy", "UseCloud", "true");
        Set("CloudLink", "Delay", "25ms");
        m_helper->ForStation(0).Set("paper", "Lanes", UintegerValue(1));
        Install(1, 1);
        for (int i = 0; i < 4; ++i)
        {
            Send(0);
        }
        RunUntil(1);
        Expect(Summarise().bySite ==
                   std::map<SiteKind, uint64_t>{{SiteKind::STATION, 2}, {SiteKind::CLOUD, 2}},
               "two at each");

        // Until it has timed an upload, the device wins only by what it saves on the way back.
        Prepare();
        Set("LeastLoadedPolicy", "UseDevice", "true");
        m_helper->ForDevices().Set("paper", "MacsPerSecond", DoubleValue(30e9));
        Install(1, 1);
        Send(0);
        RunUntil(0.1);
        Send(0);
        RunUntil(1);
        Expect(Ended(0).site == SiteKind::STATION && Ended(1).site == SiteKind::DEVICE,
               "5 ms slower");
    }

    void ADecisionTakesItsTime()
    {
        Prepare();
        Set("EpochLoop", "DecisionTime", "7ms");
        Dictate([](const PlacementState& state) {
            PlacementDecision decision;
            for (const Request& request : state.requests)
            {
                decision.placements.push_back({request.id, {Station(0)}});
            }
            decision.duration = MilliSeconds(13);
            return decision;
        });
        Install(1, 2);
        Send(0);
        Send(0);
        Send(1, Within(15));
        RunUntil(1);
        ExpectNear(GetMs(Ended(0).scheduled), UPLOAD_MS + 20, 1e-9, "both times");
        ExpectNear(GetMs(Ended(1).scheduled), UPLOAD_MS + 40, 1e-9, "the next decision waits");
        Expect(!Ended(2).scheduled, "one that ends meanwhile is not placed");

        // A deadline that the decision's own time would break is hopeless.
        Prepare();
        Set("EpochLoop", "DecisionTime", "7ms");
        Install(1, 1);
        Send(0, Within(58));
        RunUntil(1);
        ExpectDrop(0, DropReason::DEADLINE, UPLOAD_MS + 7, "at once");
    }

    void FailedSitesAreReplacedUpToALimit()
    {
        for (const std::string scheduler : {"least-loaded", "nearest"})
        {
            for (const uint32_t retries : {0, 1, 2})
            {
                Prepare();
                m_helper->Use(scheduler);
                Set("EpochLoop", "MaxRetries", std::to_string(retries));
                Install(3, 1);
                TurnOff(GetStation(0), 0.02);
                TurnOff(GetStation(1), 0.04);
                Send(0);
                RunUntil(1);
                ExpectCount(Ended(0).placements, retries + 1, "placements");
                if (retries < 2)
                {
                    ExpectDrop(0, DropReason::STATION_FAILED, 20 + 20 * retries, scheduler);
                }
                ExpectBalance(scheduler);
            }
            ExpectNear(GetMs(Ended(0).completed),
                       AfterSlots(40 + INPUT_MS + TASK_MS, 2),
                       1e-9,
                       "third");
            ExpectNear(Ended(0).computeEnergyJ,
                       0.45e-3 * (40 - UPLOAD_MS - 2 * INPUT_MS) + TASK_J,
                       1e-7,
                       "the lost work is charged");
        }
    }

    void AResultThatIsLostHalfSentStartsAgain()
    {
        // Ten datagrams take 24 slots. The first station fails after half of them.
        Prepare();
        Set("EpochLoop", "MaxRetries", "1");
        Install(2, 1);
        TurnOff(GetStation(0), 0.0581);
        Send(0, Within(0, 14600));
        RunUntil(1);
        ExpectNear(GetMs(Ended(0).completed),
                   AfterSlots(58.1 + INPUT_MS + TASK_MS, 24),
                   1e-9,
                   "whole");
    }

    void ForwardingCostsItsHops()
    {
        // At 10 Mb/s a result of 1,000 bytes and 30 of headers takes 0.824 ms, and an input 8.168.
        PrepareForwarding();
        PlaceAt({Station(0)}, {1, 2});
        Install(3, 1);
        Send(0);
        RunUntil(1);
        const double readyMs = UPLOAD_MS + 9.168 + TASK_MS + 2 * 1.824;
        ExpectNear(GetMs(Ended(0).completed), AfterSlots(readyMs, 2), 1e-9, "up, then down");
        ExpectNear(Ended(0).backhaulEnergyJ,
                   8e-8 * (10210 + 3 * 1030),
                   1e-9,
                   "once up, twice down");
        ExpectNear(Ended(0).computeEnergyJ, TASK_J, 1e-7, "one copy");
        Expect(Ended(0).senders == Stations({1, 2}), "the senders");
        Expect(GetStationEnergy(0)->GetEnergyJ(EnergyPart::TRANSMIT) == 0, "the site is silent");
        ExpectNear(Ended(0).transmitEnergyJ, BEAM_W / 2 * 1e-3, 1e-5, "the joint beam's gain");
        ExpectBalance("forwarding");
    }

    void ForwardingOutlivesFailures()
    {
        // The result is on its way up from 61.0 ms, and down from 62.8 ms.
        struct Case
        {
            std::vector<Site> sites;
            Stations failing;
            double atS;
            Stations senders; //!< None if it is lost.
        };

        for (const Case& each : {Case{{Station(0)}, {0}, 0.0615, {}},
                                 Case{{Station(0), Station(3)}, {0}, 0.0615, {1, 2}},
                                 Case{{Station(0)}, {0}, 0.0635, {1, 2}},
                                 Case{{Station(0)}, {1}, 0.0635, {2}},
                                 Case{{Station(0)}, {1, 2}, 0.0635, {0}},
                                 Case{{Station(0)}, {1, 2}, 0.03, {0}},
                                 Case{{Station(0)}, {0, 1, 2}, 0.0635, {}}})
        {
            PrepareForwarding();
            PlaceAt(each.sites, {1, 2});
            Install(4, 1);
            for (const uint32_t n : each.failing)
            {
                TurnOff(GetStation(n), each.atS);
            }
            Send(0);
            RunUntil(1);
            Expect(Ended(0).senders == each.senders, "who is left to send");
            Expect(Ended(0).completed.has_value() != each.senders.empty(), "the outcome");
            ExpectBalance("a failure");
        }
    }

    void ATaskSchedulerForwardsWithinItsBeam()
    {
        // Each one-lane station has time for one request, so copies could serve only one of three.
        Prepare();
        m_helper->Use("coordinated");
        Set("EpochLoop", "Dispatch", "epoch");
        Set("EpochLoop", "Forward", "true");
        Set("ConstantAcceleratorModel", "Lanes", "1");
        Install(3, 1);
        for (int i = 0; i < 3; ++i)
        {
            Send(0, Within(160));
        }
        RunUntil(1);
        for (uint32_t n = 0; n < 3; ++n)
        {
            Expect(Ended(n).completed && Ended(n).stations == Stations{n} &&
                       Ended(n).senders == Stations({0, 1, 2}),
                   "one computes, and all send");
        }
        ExpectNear(m_epochs.at(0).computePowerW, 3 * 0.45, 1e-12, "the plan counts three tasks");
    }

  private:
    void PrepareForwarding()
    {
        Prepare();
        Set("EpochLoop", "Forward", "true");
        m_helper->Use("point-to-point", "RateBps", DoubleValue(1e7), "Delay", StringValue("1ms"));
    }
};

MethodSuite<PlacementChecks> g_suite(
    "edge-inference-placement",
    {{"three requests use both stations", &PlacementChecks::ThreeRequestsUseBothStations},
     {"ties go to the cheapest sender", &PlacementChecks::TiesGoToTheCheapestSender},
     {"a far user gets copies or forwarding", &PlacementChecks::AFarUserGetsCopiesOrForwarding},
     {"delivery costs its closed form", &PlacementChecks::DeliveryCostsItsClosedForm},
     {"a device uploads nothing", &PlacementChecks::ADeviceUploadsNothing},
     {"a request can be handed back", &PlacementChecks::TheControllerCanHandARequestBack},
     {"the cloud is behind its delay", &PlacementChecks::TheCloudIsBehindItsDelay},
     {"least-loaded spills over", &PlacementChecks::LeastLoadedSpillsOver},
     {"a decision takes its time", &PlacementChecks::ADecisionTakesItsTime},
     {"failed sites are replaced", &PlacementChecks::FailedSitesAreReplacedUpToALimit},
     {"a half-sent result starts again", &PlacementChecks::AResultThatIsLostHalfSentStartsAgain},
     {"forwarding costs its hops", &PlacementChecks::ForwardingCostsItsHops},
     {"forwarding outlives failures", &PlacementChecks::ForwardingOutlivesFailures},
     {"a task scheduler forwards", &PlacementChecks::ATaskSchedulerForwardsWithinItsBeam}});

} // namespace

} // namespace ns3::edge
