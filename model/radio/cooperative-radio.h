// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COOPERATIVE_RADIO_H
#define EDGE_COOPERATIVE_RADIO_H

#include "../access/access-network.h"
#include "mac/downlink.h"
#include "mac/edge-uplink.h"

namespace ns3::edge
{

/// The radio as an access network: clusters of stations that send with joint beams.
class CooperativeRadio : public AccessNetwork, public RadioListener
{
  public:
    using SlotCallback = std::function<void(Direction, const SlotReport&)>;
    using DropCallback = std::function<void(const Ptr<const Packet>&, DropReason)>;

    /// \param channel has all its devices
    CooperativeRadio(const Ptr<RadioChannel>& channel,
                     const Ptr<Clusters>& clusters,
                     const Ptr<LinkModel>& link,
                     std::unique_ptr<LinkAdaptation> adaptation);

    /// \return what a direction of this radio is built on
    MacContext GetMacContext();

    void SetLinks(const Ptr<Uplink>& uplink, const Ptr<Downlink>& downlink);
    void SetCallbacks(SlotCallback slotEnded, DropCallback dropped);

    bool IsPlainIp() const override;
    uint32_t GetNClusters() const override;
    uint32_t GetUserCluster(uint32_t user) const override;
    uint32_t GetStationCluster(uint32_t station) const override;
    const std::vector<uint32_t>& GetStations(uint32_t cluster) const override;
    Transmitters GetTransmitters(uint32_t cluster) const override;
    double GetPriority(uint32_t user) const override;
    Time GetAirtime(uint32_t user, double bytes) const override;
    std::optional<std::pair<Time, double>> PredictUpload(uint32_t user,
                                                         uint32_t bytes) const override;
    Time GetSlot() const override;
    double GetBlockBits(double sinrDb) const override;
    std::vector<uint32_t> FindSenders(uint32_t cluster, uint32_t user) const override;
    UserLink GetLink(uint32_t cluster, uint32_t user) const override;
    std::vector<double> GetMeanGains(uint32_t cluster, uint32_t user) const override;
    std::vector<double> GetDistancesM(uint32_t cluster, uint32_t user) const override;
    void OfferBeams(uint32_t cluster, BeamPlan plan) override;
    void Discard(uint32_t user, uint64_t message, DropReason reason) override;
    void RunInParallel(std::size_t count,
                       const std::function<void(std::size_t)>& job) const override;

    void OnUpload(uint64_t message, double energyJ) override;
    void OnAirtime(std::optional<uint64_t> message, double powerW, const Time& duration) override;
    std::vector<uint32_t> PickSenders(uint32_t cluster, uint32_t user) const override;
    void OnSlot(Direction direction, const SlotReport& report) override;

  private:
    using LossHandler = void (CooperativeRadio::*)(uint32_t index, DropReason reason);

    void WatchForDrops(RadioNetDevice& device, Direction direction);
    void WatchForLoss(NodeState& state, LossHandler handler, uint32_t index);
    void LoseStation(uint32_t station, DropReason reason);
    void LoseUser(uint32_t user, DropReason reason);

    Ptr<RadioChannel> m_channel;
    Ptr<Clusters> m_clusters;
    Ptr<LinkModel> m_link;
    std::unique_ptr<LinkAdaptation> m_adaptation;
    FrameClock m_clock;
    Ptr<Uplink> m_uplink;
    Ptr<Downlink> m_downlink;
    SlotCallback m_slotEnded;
    DropCallback m_dropped;
};

} // namespace ns3::edge

#endif // EDGE_COOPERATIVE_RADIO_H
