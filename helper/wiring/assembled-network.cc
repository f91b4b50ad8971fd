// SPDX-License-Identifier: GPL-2.0-only

#include "assembled-network.h"

#include "../../model/app/inference-server.h"
#include "../../model/optimizer/range-check.h"
#include "../../model/radio/mac/downlink.h"
#include "../../model/radio/mac/uplink.h"
#include "channel-wiring.h"
#include "station-wiring.h"

#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"

#include <set>

namespace ns3::edge
{

namespace
{

void
CheckNodes(const std::string& kind, const NodeContainer& nodes, std::set<uint32_t>& seen)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const Ptr<Node> node = nodes.Get(i);
        const std::string name = kind + " " + std::to_string(i);
        if (!node->GetObject<MobilityModel>())
        {
            throw std::invalid_argument(name + " has no mobility model; install one first");
        }
        if (!seen.insert(node->GetId()).second || node->GetObject<EnergyModel>())
        {
            throw std::invalid_argument(name + " is a station or a user already");
        }
    }
}

/// Turns a Period attribute of zero into the epoch.
void
FollowEpoch(Object& model, const Time& epoch)
{
    TimeValue period;
    if (model.GetAttributeFailSafe("Period", period) && period.Get().IsZero())
    {
        model.SetAttribute("Period", TimeValue(epoch));
    }
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(InferenceNetwork);

TypeId
InferenceNetwork::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::InferenceNetwork")
            .SetParent<Object>()
            .SetGroupName("EdgeInference")
            .AddTraceSource("RequestEnd",
                            "A request was completed or dropped.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_requestEndTrace),
                            "ns3::edge::InferenceNetwork::RequestCallback")
            .AddTraceSource("Epoch",
                            "An epoch with work was decided, for one cluster.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_epochTrace),
                            "ns3::edge::InferenceNetwork::EpochCallback")
            .AddTraceSource("InfeasibleEpoch",
                            "An epoch left some of the waiting users unserved.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_infeasibleTrace),
                            "ns3::edge::InferenceNetwork::EpochCallback")
            .AddTraceSource("Slot",
                            "A downlink slot with data has ended.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_slotTrace),
                            "ns3::edge::InferenceNetwork::SlotCallback")
            .AddTraceSource("UplinkSlot",
                            "An uplink slot with data has ended.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_uplinkSlotTrace),
                            "ns3::edge::InferenceNetwork::SlotCallback")
            .AddTraceSource("PacketDrop",
                            "A device gave up a packet.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_dropTrace),
                            "ns3::edge::InferenceNetwork::DropCallback");
    return tid;
}

/// Owns the network's parts, and passes their news on to the request log and the traces.
class AssembledNetwork : public InferenceNetwork, public RadioListener
{
  public:
    AssembledNetwork(const NodeContainer& stations, const NodeContainer& users)
        : m_parts(std::make_unique<Parts>())
    {
        m_parts->stations = stations;
        m_parts->users = users;
    }

    void Assemble(const ModelChoices& choices, Ipv4Address subnet, Ipv4Mask mask)
    {
        const InferenceClient::DnnLoader loadDnn = MakeDnnLoader();
        CheckNodeParts(choices, m_parts->stations.GetN(), m_parts->users.GetN(), loadDnn);
        MakeChannel(choices);
        FormClusters(choices);
        m_parts->controller = CreateObject<Node>();
        m_parts->controller->AggregateObject(this);
        InstallRadio(choices);
        InstallScheduler(choices);
        InstallInternet(subnet, mask);
        InstallApplications(choices, loadDnn);
    }

    Ptr<Node> GetController() const override
    {
        return GetParts().controller;
    }

    const NodeContainer& GetStations() const override
    {
        return GetParts().stations;
    }

    const NodeContainer& GetUsers() const override
    {
        return GetParts().users;
    }

    NetDeviceContainer GetDevices() const override
    {
        const RadioChannel& radio = *GetParts().radio;
        NetDeviceContainer devices(&radio.GetController());
        for (uint32_t user = 0; user < radio.GetNUsers(); ++user)
        {
            devices.Add(&radio.GetUser(user));
        }
        return devices;
    }

    Ipv4Address GetControllerAddress() const override
    {
        return GetParts().interfaces.GetAddress(0);
    }

    Ipv4Address GetUserAddress(uint32_t user) const override
    {
        Range{0, GetUsers().GetN() - 1.0}.Check("the user's index", user);
        return GetParts().interfaces.GetAddress(user + 1);
    }

    ApplicationContainer GetClients() const override
    {
        return GetParts().clients;
    }

    Ptr<ChannelModel> GetChannelModel() const override
    {
        return GetParts().channel;
    }

    Ptr<TaskScheduler> GetScheduler() const override
    {
        return GetParts().scheduler;
    }

    Time GetEpoch() const override
    {
        return GetParts().loop->GetEpoch();
    }

    uint32_t GetNClusters() const override
    {
        return GetParts().clusters->GetN();
    }

    uint32_t GetStationCluster(uint32_t station) const override
    {
        CheckStation(station);
        return GetParts().clusters->OfStation(station);
    }

    uint32_t GetUserCluster(uint32_t user) const override
    {
        Range{0, GetUsers().GetN() - 1.0}.Check("the user's index", user);
        return GetParts().radio->GetClusterOf(user);
    }

    std::vector<RequestRecord> GetPendingRequests() const override
    {
        return GetParts().log->ListPending();
    }

    uint64_t GetNTasks(uint32_t station) const override
    {
        CheckStation(station);
        return GetParts().dispatcher->GetStations().at(station).accelerator->GetNStarted();
    }

    double GetOverheadEnergyJ() const override
    {
        double energyJ = GetParts().log->GetOverheadEnergyJ();
        for (const Station& station : GetParts().dispatcher->GetStations())
        {
            energyJ += station.accelerator->GetIdleEnergyJ();
        }
        return energyJ;
    }

    int64_t AssignStreams(int64_t stream) override
    {
        const Parts& parts = GetParts();
        int64_t next = stream;
        for (const auto* models : {&parts.world, &parts.machinery})
        {
            for (const Ptr<Component>& model : *models)
            {
                next += model->AssignStreams(next);
            }
        }
        next += InternetStackHelper().AssignStreams(parts.stacks, next);
        next += parts.scheduler->AssignStreams(next);
        return next - stream;
    }

    void OnDrop(const Frame& frame, DropReason reason) override
    {
        m_dropTrace(frame.packet, reason);
        if (frame.request)
        {
            m_parts->log->Drop(*frame.request, reason);
        }
    }

    void OnAirtime(std::optional<uint64_t> request, double powerW, const Time& duration) override
    {
        m_parts->log->ChargeTransmit(request, powerW, duration);
    }

    void OnSlot(const SlotReport& report) override
    {
        m_slotTrace(report);
    }

    void OnUplinkSlot(const SlotReport& report) override
    {
        m_uplinkSlotTrace(report);
    }

  protected:
    void DoDispose() override
    {
        m_parts.reset();
        InferenceNetwork::DoDispose();
    }

  private:
    struct Parts
    {
        Ptr<Node> controller;
        NodeContainer stations;
        NodeContainer users;
        NodeContainer stacks;              //!< The nodes that got their internet stack here.
        Ipv4InterfaceContainer interfaces; //!< The controller's, then the users'.
        ApplicationContainer clients;
        Ptr<ChannelModel> channel;
        Ptr<Clusters> clusters;
        Ptr<RadioChannel> radio;
        Ptr<TaskScheduler> scheduler;
        Ptr<TaskDispatcher> dispatcher;
        Ptr<EpochLoop> loop;
        Ptr<RequestLog> log;
        std::vector<Ptr<Component>> world;     //!< What happens whatever the network does.
        std::vector<Ptr<Component>> machinery; //!< The other models, but for the scheduler.
    };

    const Parts& GetParts() const
    {
        if (!m_parts)
        {
            throw std::logic_error("the network is gone; read it before Simulator::Destroy");
        }
        return *m_parts;
    }

    void CheckStation(uint32_t station) const
    {
        Range{0, GetStations().GetN() - 1.0}.Check("the station's index", station);
    }

    template <typename Base>
    Ptr<Base> MakeMachinery(const ModelChoices& choices)
    {
        const Ptr<Base> model = choices.MakeModel<Base>();
        m_parts->machinery.emplace_back(model);
        return model;
    }

    void MakeChannel(const ModelChoices& choices)
    {
        m_parts->channel =
            MakeChannelModel(choices, m_parts->stations.GetN(), m_parts->users.GetN());
        m_parts->world.emplace_back(m_parts->channel);
    }

    void FormClusters(const ModelChoices& choices)
    {
        std::vector<Vector> positions;
        for (auto node = m_parts->stations.Begin(); node != m_parts->stations.End(); ++node)
        {
            positions.push_back((*node)->GetObject<MobilityModel>()->GetPosition());
        }
        m_parts->clusters = choices.Make<Clusters>();
        m_parts->clusters->Form(positions, m_parts->channel->GetNAntennas());
    }

    void InstallRadio(const ModelChoices& choices)
    {
        const auto radio = choices.Make<RadioChannel>(m_parts->channel, m_parts->clusters, *this);
        const auto controller = choices.Make<ControllerNetDevice>();
        m_parts->controller->AddDevice(controller);
        radio->SetController(controller);
        for (auto node = m_parts->stations.Begin(); node != m_parts->stations.End(); ++node)
        {
            const ModelChoices own = choices.ForStation(radio->GetNStations());
            const auto device = own.Make<StationNetDevice>();
            (*node)->AddDevice(device);
            InstallStationPower(own, *device, m_parts->channel->GetNAntennas());
            radio->AddStation(device);
        }
        for (auto node = m_parts->users.Begin(); node != m_parts->users.End(); ++node)
        {
            const ModelChoices own = choices.ForUser(radio->GetNUsers());
            const auto device = own.Make<UserNetDevice>();
            (*node)->AddDevice(device);
            InstallUserPower(own, **node);
            radio->AddUser(device);
        }
        const auto estimator = MakeMachinery<ChannelEstimator>(choices);
        KeepHistoryFor(estimator, *m_parts->channel);
        const auto link = MakeMachinery<LinkModel>(choices);
        radio->SetModels(estimator, link);
        radio->SetLinks(MakeMachinery<Uplink>(choices), choices.Make<Downlink>(radio));
        m_parts->radio = radio;
    }

    Ptr<Backhaul> InstallBackhaul(const ModelChoices& choices)
    {
        Ptr<Backhaul> backhaul = MakeMachinery<Backhaul>(choices);
        backhaul->Connect(m_parts->controller,
                          m_parts->stations,
                          [this](uint64_t request, double powerW, const Time& duration) {
                              m_parts->log->ChargeBackhaul(request, powerW, duration);
                          });
        return backhaul;
    }

    void InstallScheduler(const ModelChoices& choices)
    {
        Parts& parts = *m_parts;
        std::vector<Station> stations;
        for (uint32_t n = 0; n < parts.stations.GetN(); ++n)
        {
            const ModelChoices own = choices.ForStation(n);
            stations.push_back(InstallAccelerator(own,
                                                  *parts.stations.Get(n),
                                                  MakeMachinery<AcceleratorModel>(own)));
        }
        parts.dispatcher = choices.Make<TaskDispatcher>(InstallBackhaul(choices), stations);
        parts.scheduler = choices.MakeModel<TaskScheduler>();
        const EpochLoop::ReportCallback report = [this](const EpochReport& epoch) {
            m_epochTrace(epoch);
            if (epoch.admittedUsers.size() < epoch.waitingUsers)
            {
                m_infeasibleTrace(epoch);
            }
        };
        parts.loop =
            choices.Make<EpochLoop>(parts.scheduler, parts.radio, parts.dispatcher, report);
        parts.radio->GetDownlink().SetCarrierPolicy([this](uint32_t cluster, uint32_t user) {
            return m_parts->loop->PickCarriers(cluster, user);
        });
        FollowEpoch(*parts.channel, parts.loop->GetEpoch());
    }

    void InstallInternet(Ipv4Address subnet, Ipv4Mask mask)
    {
        Parts& parts = *m_parts;
        parts.stacks.Add(parts.controller);
        for (uint32_t user = 0; user < parts.users.GetN(); ++user)
        {
            if (!parts.users.Get(user)->GetObject<Ipv4>())
            {
                parts.stacks.Add(parts.users.Get(user));
            }
        }
        InternetStackHelper().Install(parts.stacks);
        parts.interfaces = Ipv4AddressHelper(subnet, mask).Assign(GetDevices());
        for (uint32_t user = 0; user < parts.users.GetN(); ++user)
        {
            const auto [ip, interface] = parts.interfaces.Get(user + 1);
            if (const auto routing = Ipv4StaticRoutingHelper().GetStaticRouting(ip))
            {
                routing->SetDefaultRoute(GetControllerAddress(), interface);
            }
        }
    }

    void InstallApplications(const ModelChoices& choices, const InferenceClient::DnnLoader& loadDnn)
    {
        Parts& parts = *m_parts;
        parts.log = Create<RequestLog>(RequestLog::EndCallback(
            [this](const RequestRecord& record) { m_requestEndTrace(record); }));
        FollowNodes(*parts.log, parts.stations, parts.users);
        const auto server = choices.Make<InferenceServer>(parts.loop, parts.log);
        parts.controller->AddApplication(server);
        parts.dispatcher->SetListener(*server);
        const Address address = InetSocketAddress(GetControllerAddress(), server->GetPort());
        for (uint32_t user = 0; user < parts.users.GetN(); ++user)
        {
            const ModelChoices own = choices.ForUser(user);
            const auto arrivals = own.MakeModel<ArrivalProcess>();
            FollowEpoch(*arrivals, parts.loop->GetEpoch());
            parts.world.emplace_back(arrivals);
            const auto client =
                own.Make<InferenceClient>(user, address, arrivals, parts.log, loadDnn);
            parts.users.Get(user)->AddApplication(client);
            parts.clients.Add(client);
        }
    }

    std::unique_ptr<Parts> m_parts; //!< Null once the network is disposed of.
};

Ptr<InferenceNetwork>
AssembleNetwork(const ModelChoices& choices,
                const NodeContainer& stations,
                const NodeContainer& users,
                Ipv4Address subnet,
                Ipv4Mask mask)
{
    std::set<uint32_t> seen;
    CheckNodes("station", stations, seen);
    CheckNodes("user", users, seen);
    CheckNodeSettings(choices, stations.GetN(), users.GetN());
    // The subnet's first and last addresses are reserved, and one is the controller's.
    Range{0, mask.GetInverse() - 2.0}.Check("the number of users in the subnet", users.GetN());
    const auto network = CreateObject<AssembledNetwork>(stations, users);
    network->Assemble(choices, subnet, mask);
    return network;
}

} // namespace ns3::edge
