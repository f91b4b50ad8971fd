// SPDX-License-Identifier: GPL-2.0-only

#include "policy-test-case.h"

#include "ns3/config.h"
#include "ns3/edge-arrival-file.h"
#include "ns3/edge-inference-server.h"
#include "ns3/edge-service-helper.h"
#include "ns3/internet-stack-helper.h"

namespace ns3::edge
{

namespace
{

/// Asks again, for a smaller network, when a request is turned away.
class ModestClient : public InferenceClient
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::ModestClient").SetParent<InferenceClient>().AddConstructor<ModestClient>();
        return tid;
    }

  protected:
    void OnRequestEnd(const RequestRecord& record) override
    {
        if (record.dropReason == DropReason::REJECTED)
        {
            SendRequest({"alexnet"});
        }
    }
};

/// Runs AlexNet alone.
class StrictServer : public InferenceServer
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::StrictServer").SetParent<InferenceServer>().AddConstructor<StrictServer>();
        return tid;
    }

  protected:
    bool Admit(const Request& request) override
    {
        return request.dnn->name == "alexnet";
    }
};

NS_OBJECT_ENSURE_REGISTERED(ModestClient);
NS_OBJECT_ENSURE_REGISTERED(StrictServer);

class RequestChecks : public PolicyTestCase
{
  public:
    using PolicyTestCase::PolicyTestCase;

    void EachRequestHasItsOwnFigures()
    {
        std::vector<Request> seen;
        Prepare();
        Dictate([&seen](const PlacementState& state) {
            seen.push_back(state.requests.back());
            return PlacementDecision{{{seen.back().id, {Station(0)}}}};
        });
        Set("InferenceClient", "Priority", "3");
        Install(1, 2);
        RunUntil(0.1);
        // One too short to hold its description, one that just does, and one of many datagrams.
        for (const uint32_t bytes : {36, 37, 5000})
        {
            seen.clear();
            const Time now = Simulator::Now();
            const uint64_t id =
                Send(1, {"alexnet", bytes, 2 * bytes, Seconds(0.09), 0.5}).value_or(9);
            RunUntil(now.GetSeconds() + 0.1);
            const Request& request = seen.at(0);
            Expect(request.id == id && request.user == 1 && request.dnn->name == "alexnet" &&
                       request.requestBytes == bytes && request.resultBytes == 2 * bytes &&
                       request.priority == 0.5 && request.generated == now &&
                       request.deadline == now + Seconds(0.09),
                   "the server has what the client asked for");
            Expect(Ended(id).completed && Ended(id).dnn == "alexnet", "it is completed");
        }
        Send(0);
        RunUntil(0.6);
        Expect(seen.back().priority == 3 && seen.back().dnn->name == "googlenet" &&
                   seen.back().deadline == Time::Max(),
               "the attributes give the rest");
    }

    void BadOptionsMakeNoRequest()
    {
        Prepare();
        Install(1, 1);
        ExpectRefusal([this] { Send(0, {"no-such-net"}); }, "no-such-net");
        ExpectRefusal([this] { Send(0, {{}, 0}); }, "requestBytes is 0");
        ExpectRefusal([this] { Send(0, {{}, {}, 200000000}); }, "resultBytes is 200000000");
        ExpectRefusal([this] { Send(0, Within(-1)); }, "deadline in seconds is -0.001");
        ExpectRefusal([this] { Send(0, {{}, {}, {}, {}, std::nan("")}); }, "priority is nan");
        GetUser(0)->TurnOff();
        Expect(!Send(0), "an absent user makes none");
        ExpectCount(Summarise().requests.GetGenerated(), 0, "requests");
        const auto client = m_network->GetClient(0);
        Reset();
        ExpectRefusal([&client] { client->SendRequest(); }, "before Simulator::Destroy");
    }

    void AnEarlyRequestWaitsForTheStart()
    {
        Prepare();
        Install(1, 1);
        m_network->GetClients().Start(MilliSeconds(20));
        Send(0);
        Send(0, Within(10));
        RunUntil(1);
        ExpectNear(GetMs(Ended(0).uploaded), 20 + UPLOAD_MS, 1e-9, "the upload");
        ExpectDrop(0, DropReason::DEADLINE, 10, "one that expires before the start");
    }

    void AClosedLoopFollowsItsResults()
    {
        // A cycle is 52.5 ms of work, on the grid of the slots, and the pause.
        for (const uint32_t window : {1, 3})
        {
            Prepare();
            m_helper->Use("closed-loop",
                          "ThinkTime",
                          StringValue("47.5ms"),
                          "Window",
                          UintegerValue(window));
            Install(1, 1);
            RunUntil(0.999);
            ExpectCount(m_ended.size(), 10 * window, "ten cycles");
            ExpectNear(GetMs(Ended(window).generated),
                       GetMs(Ended(0).completed) + 47.5,
                       1e-9,
                       "pause");
        }
        ExpectNear(GetMs(Ended(0).completed), AfterSlots(UPLOAD_MS + TASK_MS, 2), 1e-9, "the work");
    }

    void AClosedLoopSurvivesDropsAndAbsence()
    {
        Prepare();
        m_helper->Use("closed-loop");
        Install(1, 1);
        TurnOff(GetUser(0), 0.02, 0.25);
        RunUntil(0.33);
        ExpectDrop(0, DropReason::USER_LEFT, 20, "the first");
        ExpectNear(GetMs(m_network->GetPendingRequests().at(0).generated), 320, 1e-9, "by epochs");

        // A request that is refused in the instant when it is made must not stop the clock.
        Prepare();
        m_helper->Use("closed-loop", "Window", UintegerValue(2));
        Set("RateUplink", "QueueBytes", "1");
        Set("RateUplink", "RateBps", "1000");
        Install(1, 1);
        RunUntil(0.95);
        ExpectCount(Summarise().drops[DropReason::UPLINK_QUEUE_FULL], 10, "one in each epoch");
    }

    void ATimeoutCallsTheWorkOff()
    {
        Prepare();
        Set("InferenceClient", "Timeout", "5ms");
        Install(1, 1);
        Send(0);
        Send(0, Within(3));
        RunUntil(1);
        ExpectDrop(0, DropReason::DEADLINE, 3, "the earlier limit");
        ExpectDrop(1, DropReason::TIMEOUT, 5, "the timeout");
        ExpectNear(Summarise().userEnergyJ, 0.2 * 5e-3, 1e-9, "the upload stops");
    }

    void ArrivalsCanBeReplacedDuringARun()
    {
        Prepare();
        LimitRequests(100);
        Install(1, 1);
        RunUntil(0.05);
        const auto small = std::make_shared<RequestOptions>(RequestOptions{"alexnet"});
        const std::vector<Arrival> arrivals{{MilliSeconds(200), 0, small}, {MilliSeconds(10), 0}};
        const auto& [time, user] = arrivals.front();
        Expect(time == MilliSeconds(200) && user == 0, "an arrival still unpacks into two");
        ReplayArrivals(*m_network, arrivals);
        RunUntil(1);
        ExpectCount(m_ended.size(), 3, "the periodic ones stop");
        ExpectNear(GetMs(Ended(1).generated), 60, 1e-9, "from now");
        Expect(Ended(1).dnn == "googlenet" && Ended(2).dnn == "alexnet", "each has its own");
    }

    void PriorityDecidesWhoIsAdmitted()
    {
        // One antenna cannot give two users 0 dB at once.
        for (const uint32_t favoured : {0, 1})
        {
            Prepare();
            m_helper->Use("log-sum");
            Install(1, 2);
            for (const uint32_t user : {0, 1})
            {
                Send(user, {{}, {}, {}, {}, user == favoured ? 2 : 1});
            }
            RunUntil(1);
            Expect(m_epochs.at(0).admittedUsers == std::vector{favoured}, "the heavier is first");
        }
    }

    void ARolesAttributeChoosesItsModel()
    {
        Prepare();
        m_helper->SetAttribute("Client", StringValue("ns3::ModestClient"));
        m_helper->SetAttribute("Server", StringValue("ns3::StrictServer"));
        Install(1, 1);
        Send(0);
        RunUntil(1);
        ExpectDrop(0, DropReason::REJECTED, UPLOAD_MS, "the server's rule");
        Expect(Ended(1).completed && Ended(1).dnn == "alexnet", "the client's answer");

        // A user on the server's own node, whose loop asks for a network that is turned away.
        Reset();
        ServiceHelper service;
        for (const auto& [role, model] :
             std::map<std::string, std::string>{{"Accelerator", "eyeriss"},
                                                {"Arrivals", "closed-loop"},
                                                {"Backhaul", "point-to-point"},
                                                {"Client", "ns3::ModestClient"},
                                                {"Queue", "earliest-deadline"},
                                                {"Server", "ns3::StrictServer"}})
        {
            service.SetAttribute(role, StringValue(model));
        }
        const NodeContainer host = Place({0});
        InternetStackHelper().Install(host);
        Follow(service.Install(host.Get(0), Ipv4Address::GetLoopback(), host, Place({0})));
        RunUntil(0.001);
        for (const double deadlineMs : {9000, 8000})
        {
            RequestOptions options = Within(deadlineMs);
            options.dnn = "alexnet";
            Send(0, options);
        }
        RunUntil(3);
        const Summary summary = Summarise();
        Expect(summary.computeIsEstimate && summary.backhaulEnergyJ > 0, "hardware and backhaul");
        Expect(Ended(0).dropReason == DropReason::REJECTED, "the server");
        Expect(Ended(2).completed < Ended(1).completed, "the queue");
        Expect(Ended(3).generated == Seconds(2) && Ended(3).dnn == "alexnet" &&
                   Ended(4).generated == Seconds(2),
               "the client and the loop go on at the timeout");
        ServiceHelper remote;
        remote.SetAttribute("Scheduler", StringValue("cloud"));
        const NodeContainer other = Place({0});
        InternetStackHelper().Install(other);
        Expect(
            PeekPointer(remote.Install(other.Get(0), Ipv4Address::GetLoopback(), {})->GetCloud()) !=
                nullptr,
            "the scheduler");
    }

    void ReleasedNamesAreAliases()
    {
        const auto read = [this](const std::string& name) {
            DoubleValue value;
            m_network->GetDevices().Get(1)->GetAttribute(name, value);
            return value.Get();
        };
        for (const std::string name : {"AllowanceMemory", "InterferenceMemory"})
        {
            Prepare();
            Config::SetDefault("ns3::edge::UserNetDevice::" + name, DoubleValue(0.25));
            Install(1, 1);
            Config::SetDefault("ns3::edge::UserNetDevice::" + name, DoubleValue(0.5));
            Expect(read("AllowanceMemory") == 0.25 && read("InterferenceMemory") == 0.25, name);
            m_network->GetDevices().Get(1)->SetAttribute(name, DoubleValue(0.5));
            Expect(read("AllowanceMemory") == 0.5 && read("InterferenceMemory") == 0.5, name);
        }
        Block block;
        block.expectedInterference = 2;
        Expect(block.allowance == 2, "a block's field");
    }
};

MethodSuite<RequestChecks> g_suite(
    "edge-inference-requests",
    {{"each request has its own figures", &RequestChecks::EachRequestHasItsOwnFigures},
     {"bad options make no request", &RequestChecks::BadOptionsMakeNoRequest},
     {"an early request waits for the start", &RequestChecks::AnEarlyRequestWaitsForTheStart},
     {"a closed loop follows its results", &RequestChecks::AClosedLoopFollowsItsResults},
     {"it survives drops and absence", &RequestChecks::AClosedLoopSurvivesDropsAndAbsence},
     {"a timeout calls the work off", &RequestChecks::ATimeoutCallsTheWorkOff},
     {"arrivals can be replaced during a run", &RequestChecks::ArrivalsCanBeReplacedDuringARun},
     {"priority decides who is admitted", &RequestChecks::PriorityDecidesWhoIsAdmitted},
     {"a role's attribute chooses its model", &RequestChecks::ARolesAttributeChoosesItsModel},
     {"released names are aliases", &RequestChecks::ReleasedNamesAreAliases}});

} // namespace

} // namespace ns3::edge
