// SPDX-License-Identifier: GPL-2.0-only

#include "network-test-case.h"

#include "ns3/config.h"

#include <map>

namespace ns3::edge
{

namespace
{

/// Listens to every trace source, at the path and with the signature that the manual gives.
class TraceChecks : public NetworkTestCase
{
  public:
    using NetworkTestCase::NetworkTestCase;

    void EverySourceFires()
    {
        // The second user is heard until it leaves, but its downlink target is out of reach.
        UseChannel(100);
        m_helper->Use("slotted");
        m_helper->ForUser(1).Set("ns3::edge::UserNetDevice", "SinrTargetDb", DoubleValue(60));
        m_helper->Use("snapdragon-8-elite-gen5");
        m_helper->ForUser(0).Set("ns3::edge::InferenceClient", "Dnn", StringValue("llama-3.2-1b"));
        m_helper->ForUser(0).Set("ns3::edge::InferenceClient", "PromptTokens", UintegerValue(1));
        Install(1, 2);
        ListenToAll();
        RunUntil(0.2001);
        m_network->GetUsers().Get(1)->GetObject<NodeState>()->TurnOff();
        RunUntil(0.25);

        const std::vector<std::string> sources = ListSources();
        ExpectCount(sources.size(), m_calls.size(), "sources, against those listened to");
        for (const std::string& source : sources)
        {
            Expect(m_calls[source] > 0, source + " fires");
        }
    }

  private:
    static std::vector<std::string> ListSources()
    {
        std::vector<std::string> sources;
        const std::string prefix = "ns3::edge::";
        for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
        {
            const TypeId type = TypeId::GetRegistered(i);
            const bool ours = type.GetName().rfind(prefix, 0) == 0;
            for (std::size_t j = 0; ours && j < type.GetTraceSourceN(); ++j)
            {
                sources.push_back(type.GetName().substr(prefix.size()) +
                                  "::" + type.GetTraceSource(j).name);
            }
        }
        return sources;
    }

    void ListenToAll()
    {
        Listen<const RequestRecord&>("InferenceNetwork", {"RequestEnd"});
        Listen<const RequestRecord&, const Time&>("InferenceNetwork", {"Token"});
        Listen<const EpochReport&>("InferenceNetwork", {"Epoch", "InfeasibleEpoch"});
        Listen<const SlotReport&>("InferenceNetwork", {"Slot", "UplinkSlot"});
        Listen<Ptr<const Packet>, DropReason>("InferenceNetwork", {"PacketDrop"});
        Listen<double, double>("EnergyModel", {"PowerW"});
        Listen<NodeMode, NodeMode>("NodeState", {"Mode"});
        const std::string device = "DeviceList/*/$ns3::edge::RadioNetDevice";
        Listen<Ptr<const Packet>>("RadioNetDevice",
                                  {"MacTx", "MacRx", "MacTxDrop", "Sniffer"},
                                  device);
        Listen<Ptr<const Packet>>("DeviceQueue",
                                  {"Enqueue", "Dequeue", "Drop"},
                                  device + "/TxQueue");
    }

    /// \param path from a node; by default, to the object of that type which is aggregated to it
    template <typename... Arguments>
    void Listen(const std::string& type,
                std::initializer_list<const char*> names,
                const std::string& path = "")
    {
        const std::string object = "/NodeList/*/" + (path.empty() ? "$ns3::edge::" + type : path);
        for (const char* name : names)
        {
            void (*const count)(uint64_t*, Arguments...) = [](uint64_t* calls, Arguments...) {
                ++*calls;
            };
            Config::ConnectWithoutContext(object + "/" + name,
                                          MakeBoundCallback(count, &m_calls[type + "::" + name]));
        }
    }

    std::map<std::string, uint64_t> m_calls;
};

MethodSuite<TraceChecks> g_suite("edge-inference-traces",
                                 {{"every trace source fires", &TraceChecks::EverySourceFires}});

} // namespace

} // namespace ns3::edge
