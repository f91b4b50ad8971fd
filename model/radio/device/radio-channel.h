// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RADIO_CHANNEL_H
#define EDGE_RADIO_CHANNEL_H

#include "../phy/clusters.h"
#include "controller-net-device.h"
#include "net-devices.h"

#include "ns3/channel.h"
#include "ns3/edge-channel-model.h"
#include "ns3/edge-link-model.h"

namespace ns3::edge
{

class Downlink;
class Uplink;

/// What the radio tells the layers above it.
class RadioListener
{
  public:
    virtual ~RadioListener() = default;

    virtual void OnDrop(const Frame& frame, DropReason reason) = 0;

    /// From now and for a duration, the stations draw this much power more to send a result, or
    /// ordinary traffic. The power is negative when a station stops early.
    virtual void OnAirtime(std::optional<uint64_t> request,
                           double powerW,
                           const Time& duration) = 0;

    /// A slot has ended.
    virtual void OnSlot(const SlotReport& report) = 0;
    virtual void OnUplinkSlot(const SlotReport& report) = 0;
};

/// The air: the devices on it, the true channel between them, and the links that use it.
class RadioChannel : public Channel
{
  public:
    static TypeId GetTypeId();

    /// \param listener must outlive the simulation's events
    RadioChannel(const Ptr<ChannelModel>& model,
                 const Ptr<Clusters>& clusters,
                 RadioListener& listener);
    ~RadioChannel() override;

    /// The devices of stations and users must be on nodes that have a mobility model, a NodeState
    /// and an EnergyModel.
    void AddStation(const Ptr<StationNetDevice>& device);
    void AddUser(const Ptr<UserNetDevice>& device);
    void SetController(const Ptr<ControllerNetDevice>& device);
    void SetModels(const Ptr<ChannelEstimator>& estimator, const Ptr<LinkModel>& link);
    void SetLinks(const Ptr<Uplink>& uplink, const Ptr<Downlink>& downlink);

    uint32_t GetNStations() const;
    uint32_t GetNUsers() const;
    StationNetDevice& GetStation(uint32_t station) const;
    UserNetDevice& GetUser(uint32_t user) const;
    ControllerNetDevice& GetController() const;
    Uplink& GetUplink() const;
    Downlink& GetDownlink() const;
    ChannelModel& GetModel() const;
    Clusters& GetClusters() const;
    ChannelEstimator& GetEstimator() const;
    LinkModel& GetLinkModel() const;
    RadioListener& GetListener() const;
    double GetBandwidthHz() const;

    /// \return the cluster that serves a user now
    uint32_t GetClusterOf(uint32_t user) const;

    /// \return the distance from each of a cluster's stations to a user
    std::vector<double> GetDistancesM(uint32_t cluster, uint32_t user) const;

    /// \return the nearest of a cluster's stations that is up, or none
    std::vector<uint32_t> ListNearestUp(uint32_t cluster, uint32_t user) const;

    /// Wakes stations, and keeps them awake for a time. \return whether any is still waking
    bool Wake(const std::vector<uint32_t>& stations, const Time& stay) const;

    /// \return the link model's bits in a block, checked
    double GetBlockBits(double targetSinr, double symbols) const;

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

  protected:
    void DoDispose() override;

  private:
    using LossHandler = void (RadioChannel::*)(uint32_t index, DropReason reason);

    void WatchForLoss(NodeState& state, LossHandler handler, uint32_t index);
    void LoseStation(uint32_t station, DropReason reason);
    void LoseUser(uint32_t user, DropReason reason);

    double m_bandwidthHz{0};
    Ptr<ChannelModel> m_model;
    Ptr<Clusters> m_clusters;
    Ptr<ChannelEstimator> m_estimator;
    Ptr<LinkModel> m_link;
    RadioListener* m_listener;
    Ptr<Uplink> m_uplink;
    Ptr<Downlink> m_downlink;
    Ptr<ControllerNetDevice> m_controller;
    std::vector<Ptr<StationNetDevice>> m_stations;
    std::vector<Ptr<UserNetDevice>> m_users;
    std::vector<Ptr<NetDevice>> m_devices;
};

} // namespace ns3::edge

#endif // EDGE_RADIO_CHANNEL_H
