// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_NETWORK_H
#define EDGE_INFERENCE_NETWORK_H

#include "ns3/application-container.h"
#include "ns3/edge-channel-model.h"
#include "ns3/edge-inference-client.h"
#include "ns3/edge-link-model.h"
#include "ns3/edge-request-record.h"
#include "ns3/edge-task-scheduler.h"
#include "ns3/ipv4-address.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * What a helper's Install() built, with the trace sources of the whole network. It is
 * aggregated to the controller's node. Stations and users are numbered from 0, in the order in
 * which they were given. After Simulator::Destroy its methods throw std::logic_error.
 *
 * Over plain IP there is no radio: no devices, no channel, no slots and no PacketDrop.
 */
class InferenceNetwork : public Object
{
  public:
    /// The signature of the RequestEnd trace.
    using RequestCallback = void (*)(const RequestRecord& record);
    /// The signature of the Epoch and InfeasibleEpoch traces.
    using EpochCallback = void (*)(const EpochReport& report);
    /// The signature of Token. The wait is since the token before, or the request's generation.
    using TokenCallback = void (*)(const RequestRecord& record, const Time& wait);
    /// The signature of the Slot and UplinkSlot traces.
    using SlotCallback = void (*)(const SlotReport& report);
    /// The signature of the PacketDrop trace.
    using DropCallback = void (*)(Ptr<const Packet> packet, DropReason reason);

    /// \return the TypeId
    static TypeId GetTypeId();

    /// \return the node that holds the server and the stations' one IP address
    virtual Ptr<Node> GetController() const = 0;
    /// \return the stations' nodes
    virtual const NodeContainer& GetStations() const = 0;
    /// \return the users' nodes
    virtual const NodeContainer& GetUsers() const = 0;
    /// \return the controller's device, then each user's
    virtual NetDeviceContainer GetDevices() const = 0;
    /// \return the controller's IPv4 address
    virtual Ipv4Address GetControllerAddress() const = 0;
    /// \return a user's IPv4 address
    virtual Ipv4Address GetUserAddress(uint32_t user) const = 0;
    /// \return each user's client, which starts at time zero unless told otherwise
    virtual ApplicationContainer GetClients() const = 0;
    /// \return one user's client
    Ptr<InferenceClient> GetClient(uint32_t user) const;
    /// \return what has the cloud's EnergyModel and NodeState; null unless the policy uses it
    virtual Ptr<Object> GetCloud() const;
    /// \return the true channel
    virtual Ptr<ChannelModel> GetChannelModel() const = 0;
    /// \return the placement policy
    virtual Ptr<PlacementPolicy> GetPolicy() const;
    /// \return that policy if it is a TaskScheduler, or else null
    virtual Ptr<TaskScheduler> GetScheduler() const = 0;
    /// \return the time between the scheduler's decisions
    virtual Time GetEpoch() const = 0;

    /// \return the number of cooperation clusters
    virtual uint32_t GetNClusters() const = 0;
    /// \return the cluster to which a station belongs
    virtual uint32_t GetStationCluster(uint32_t station) const = 0;
    /// \return the cluster that would get a user's request now
    virtual uint32_t GetUserCluster(uint32_t user) const = 0;

    /// \return the requests that have not ended, with the energy spent on them up to now
    virtual std::vector<RequestRecord> GetPendingRequests() const = 0;
    /// \return how many tasks a station has begun
    virtual uint64_t GetNTasks(uint32_t station) const = 0;
    /// \return the joules of all sites' compute, and of the stations' transmit and backhaul, that
    /// belong to no request
    virtual double GetOverheadEnergyJ() const = 0;

    /**
     * Fixes the stream of every random variable in the network. Call it before Simulator::Run.
     * The channel and the arrivals have their own, which no other model can shift.
     * \param stream the first stream to use
     * \return the number of streams used
     */
    virtual int64_t AssignStreams(int64_t stream) = 0;

  protected:
    TracedCallback<const RequestRecord&> m_requestEndTrace;         //!< RequestEnd.
    TracedCallback<const RequestRecord&, const Time&> m_tokenTrace; //!< Token.
    TracedCallback<const EpochReport&> m_epochTrace;                //!< Epoch.
    TracedCallback<const EpochReport&> m_infeasibleTrace;           //!< InfeasibleEpoch.
    TracedCallback<const SlotReport&> m_slotTrace;                  //!< Slot.
    TracedCallback<const SlotReport&> m_uplinkSlotTrace;            //!< UplinkSlot.
    TracedCallback<Ptr<const Packet>, DropReason> m_dropTrace;      //!< PacketDrop.
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_NETWORK_H
