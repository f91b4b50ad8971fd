// SPDX-License-Identifier: GPL-2.0-only

#include "service-network.h"

#include "../core/own-streams.h"
#include "../energy/node-access.h"
#include "../optimizer/range-check.h"
#include "energy-bound.h"

#include "ns3/edge-inference-client.h"
#include "ns3/internet-stack-helper.h"

namespace ns3::edge
{

namespace
{

class ServiceNetwork : public InferenceNetwork
{
  public:
    explicit ServiceNetwork(NetworkParts parts)
        : m_parts(std::make_unique<NetworkParts>(std::move(parts)))
    {
        if (m_parts->policy->GetInstanceTypeId().GetName() == "ns3::edge::MinEnergyPolicy")
        {
            m_bound.emplace(*m_parts);
        }
        m_parts->service->SetTrace(
            [this](const RequestRecord& record) {
                const bool isWholeTask = record.site == SiteKind::STATION &&
                                         record.deviceLayers == 0 && record.promptTokens == 0 &&
                                         record.minAccuracy == 0;
                if (!m_bound || !record.completed || !isWholeTask)
                {
                    m_requestEndTrace(record);
                    return;
                }
                RequestRecord bounded = record;
                bounded.energyBoundJ = m_bound->GetJ(record);
                m_requestEndTrace(bounded);
            },
            [this](const RequestRecord& record, const Time& wait) { m_tokenTrace(record, wait); });
        GetStages().loop->SetReportCallback([this](const EpochReport& report) {
            m_epochTrace(report);
            if (report.admittedUsers.size() < report.waitingUsers)
            {
                m_infeasibleTrace(report);
            }
        });
        if (m_parts->radio)
        {
            m_parts->radio->SetCallbacks(
                [this](Direction direction, const SlotReport& report) {
                    (direction == Direction::DOWN ? m_slotTrace : m_uplinkSlotTrace)(report);
                },
                [this](const Ptr<const Packet>& packet, DropReason reason) {
                    m_dropTrace(packet, reason);
                });
        }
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
        return GetParts().devices;
    }

    Ipv4Address GetControllerAddress() const override
    {
        return GetParts().addresses.front();
    }

    Ipv4Address GetUserAddress(uint32_t user) const override
    {
        Range{0, GetUsers().GetN() - 1.0}.Check("the user's index", user);
        return GetParts().addresses.at(user + 1);
    }

    ApplicationContainer GetClients() const override
    {
        return GetParts().clients;
    }

    Ptr<ChannelModel> GetChannelModel() const override
    {
        return GetParts().channel;
    }

    Ptr<Object> GetCloud() const override
    {
        return GetParts().cloud;
    }

    Ptr<PlacementPolicy> GetPolicy() const override
    {
        return GetParts().policy;
    }

    Ptr<TaskScheduler> GetScheduler() const override
    {
        return DynamicCast<TaskScheduler>(GetParts().policy);
    }

    Time GetEpoch() const override
    {
        return GetStages().loop->GetEpoch();
    }

    uint32_t GetNClusters() const override
    {
        return GetStages().access->GetNClusters();
    }

    uint32_t GetStationCluster(uint32_t station) const override
    {
        CheckStation(station);
        return GetStages().access->GetStationCluster(station);
    }

    uint32_t GetUserCluster(uint32_t user) const override
    {
        Range{0, GetUsers().GetN() - 1.0}.Check("the user's index", user);
        return GetStages().access->GetUserCluster(user);
    }

    std::vector<RequestRecord> GetPendingRequests() const override
    {
        return GetParts().service->GetTracker().ListPending();
    }

    uint64_t GetNTasks(uint32_t station) const override
    {
        CheckStation(station);
        const auto queue = GetStations().Get(station)->GetObject<AcceleratorQueue>();
        return queue ? queue->GetNStarted() : 0;
    }

    double GetOverheadEnergyJ() const override
    {
        double energyJ =
            GetStages().energy->GetOverheadEnergyJ() + GetStages().dispatcher->GetIdleEnergyJ();
        const auto addExternal = [&energyJ](const Ptr<Object>& node, EnergyPart part) {
            energyJ += NodeAccess::GetExternalEnergyJ(*node->GetObject<EnergyModel>(), part);
        };
        for (auto node = GetStations().Begin(); node != GetStations().End(); ++node)
        {
            for (const auto part :
                 {EnergyPart::COMPUTE, EnergyPart::TRANSMIT, EnergyPart::BACKHAUL})
            {
                addExternal(*node, part);
            }
        }
        for (auto node = GetUsers().Begin(); node != GetUsers().End(); ++node)
        {
            addExternal(*node, EnergyPart::COMPUTE);
        }
        if (GetCloud())
        {
            addExternal(GetCloud(), EnergyPart::COMPUTE);
        }
        return energyJ;
    }

    int64_t AssignStreams(int64_t stream) override
    {
        const NetworkParts& parts = GetParts();
        int64_t next = stream;
        const auto assign = [&next](const std::vector<Ptr<Component>>& models) {
            for (const Ptr<Component>& model : models)
            {
                next += model->AssignStreams(next);
            }
        };
        // Any channel has one place in the row, so that the arrivals do not depend on which it is.
        const int64_t ofChannel = parts.channel ? parts.channel->AssignStreams(stream) : 0;
        if (ofChannel > 1)
        {
            parts.channel->AssignStreams(GetOwnStreams(stream));
        }
        ++next;
        assign(parts.arrivals);
        next = ofChannel == 0 && next == stream + 1 ? stream : next; // Neither needs it.
        assign(parts.machinery);
        next += InternetStackHelper().AssignStreams(parts.stacks, next);
        assign(parts.policies);
        for (uint32_t k = 0; k < parts.clients.GetN(); ++k)
        {
            GetClient(k)->SetTokenStreams(GetOwnStreams(stream + 1) + 2 * int64_t{k});
        }
        return next - stream;
    }

  protected:
    // The cloud is on no node that would do this for it.
    void DoInitialize() override
    {
        if (m_parts->cloud)
        {
            m_parts->cloud->Initialize();
        }
        InferenceNetwork::DoInitialize();
    }

    void DoDispose() override
    {
        if (m_parts->cloud)
        {
            m_parts->cloud->Dispose();
        }
        m_bound.reset();
        m_parts.reset();
        InferenceNetwork::DoDispose();
    }

  private:
    const NetworkParts& GetParts() const
    {
        if (!m_parts)
        {
            throw std::logic_error("the network is gone; read it before Simulator::Destroy");
        }
        return *m_parts;
    }

    const InferenceService::Parts& GetStages() const
    {
        return GetParts().service->GetParts();
    }

    void CheckStation(uint32_t station) const
    {
        Range{0, GetStations().GetN() - 1.0}.Check("the station's index", station);
    }

    std::unique_ptr<NetworkParts> m_parts; //!< Null once the network is disposed of.
    std::optional<EnergyBound> m_bound;
};

} // namespace

Ptr<InferenceNetwork>
MakeNetwork(NetworkParts parts)
{
    const auto network = CreateObject<ServiceNetwork>(std::move(parts));
    network->GetController()->AggregateObject(network);
    return network;
}

} // namespace ns3::edge
