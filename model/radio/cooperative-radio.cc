// SPDX-License-Identifier: GPL-2.0-only

#include "cooperative-radio.h"

#include "../access/link-budget.h"
#include "../access/message-tag.h"
#include "../core/model-fault.h"
#include "../energy/node-access.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeCooperativeRadio");

CooperativeRadio::CooperativeRadio(const Ptr<RadioChannel>& channel,
                                   const Ptr<Clusters>& clusters,
                                   const Ptr<LinkModel>& link,
                                   std::unique_ptr<LinkAdaptation> adaptation)
    : AccessNetwork(channel->GetNStations()),
      m_channel(channel),
      m_clusters(clusters),
      m_link(link),
      m_adaptation(std::move(adaptation)),
      m_clock(channel->GetAir())
{
    WatchForDrops(channel->GetController(), Direction::DOWN);
    channel->GetController().SetLink(
        [this](uint32_t user, Frame frame) { return m_downlink->Send(user, std::move(frame)); });
    for (uint32_t n = 0; n < channel->GetNStations(); ++n)
    {
        WatchForDrops(channel->GetStation(n), Direction::DOWN);
        WatchForLoss(channel->GetStation(n).GetState(), &CooperativeRadio::LoseStation, n);
    }
    for (uint32_t k = 0; k < channel->GetNUsers(); ++k)
    {
        UserNetDevice& device = channel->GetUser(k);
        WatchForDrops(device, Direction::UP);
        WatchForLoss(device.GetState(), &CooperativeRadio::LoseUser, k);
        device.SetLink(
            [this](uint32_t user, Frame frame) { return m_uplink->Send(user, std::move(frame)); });
    }
}

MacContext
CooperativeRadio::GetMacContext()
{
    return {*m_channel, *m_clusters, m_channel->GetAir(), *m_link, *m_adaptation, m_clock, *this};
}

void
CooperativeRadio::SetLinks(const Ptr<Uplink>& uplink, const Ptr<Downlink>& downlink)
{
    m_uplink = uplink;
    m_uplink->Attach(GetMacContext());
    m_downlink = downlink;
}

void
CooperativeRadio::SetCallbacks(SlotCallback slotEnded, DropCallback dropped)
{
    m_slotEnded = std::move(slotEnded);
    m_dropped = std::move(dropped);
}

bool
CooperativeRadio::IsPlainIp() const
{
    return false;
}

uint32_t
CooperativeRadio::GetNClusters() const
{
    return m_clusters->GetN();
}

uint32_t
CooperativeRadio::GetUserCluster(uint32_t user) const
{
    return m_clusters->OfUser(user);
}

uint32_t
CooperativeRadio::GetStationCluster(uint32_t station) const
{
    return m_clusters->OfStation(station);
}

const std::vector<uint32_t>&
CooperativeRadio::GetStations(uint32_t cluster) const
{
    return m_clusters->GetStations(cluster);
}

Transmitters
CooperativeRadio::GetTransmitters(uint32_t cluster) const
{
    return m_channel->GetTransmitters(m_clusters->GetStations(cluster));
}

double
CooperativeRadio::GetPriority(uint32_t user) const
{
    return m_channel->GetUser(user).GetPriority();
}

Time
CooperativeRadio::GetAirtime(uint32_t user, double bytes) const
{
    return m_downlink->GetAirtime(user, bytes);
}

std::optional<std::pair<Time, double>>
CooperativeRadio::PredictUpload(uint32_t user, uint32_t bytes) const
{
    return m_uplink->Predict(user, AddHeaders(bytes));
}

Time
CooperativeRadio::GetSlot() const
{
    return m_downlink->GetSlot();
}

double
CooperativeRadio::GetBlockBits(double sinrDb) const
{
    return m_downlink->GetBlockBits(sinrDb);
}

std::vector<uint32_t>
CooperativeRadio::FindSenders(uint32_t cluster, uint32_t user) const
{
    return KeepStrongest(GetTransmitters(cluster),
                         GetLink(cluster, user),
                         m_channel->KeepUp(m_clusters->GetStations(cluster)));
}

UserLink
CooperativeRadio::GetLink(uint32_t cluster, uint32_t user) const
{
    return m_channel->GetLink(m_clusters->GetStations(cluster), user);
}

std::vector<double>
CooperativeRadio::GetMeanGains(uint32_t cluster, uint32_t user) const
{
    ChannelModel& model = m_channel->GetModel();
    std::vector<double> gains;
    for (const uint32_t n : m_clusters->GetStations(cluster))
    {
        gains.push_back(model.GetMeanGain(n, user, Simulator::Now()));
        CheckAnswer(model, "a link's mean gain", gains.back(), {0, 1e300});
    }
    return gains;
}

std::vector<double>
CooperativeRadio::GetDistancesM(uint32_t cluster, uint32_t user) const
{
    return m_clusters->GetDistancesM(cluster, user);
}

void
CooperativeRadio::OfferBeams(uint32_t cluster, BeamPlan plan)
{
    m_downlink->OfferBeams(cluster, std::move(plan));
}

void
CooperativeRadio::Discard(uint32_t user, uint64_t message, DropReason reason)
{
    const auto isPart = [message](const Frame& frame) { return frame.message == message; };
    m_uplink->Discard(user, reason, isPart);
    m_downlink->Discard(user, reason, isPart);
}

void
CooperativeRadio::RunInParallel(std::size_t count,
                                const std::function<void(std::size_t)>& job) const
{
    m_clusters->GetPool().ForEach(count, job);
}

void
CooperativeRadio::OnUpload(uint64_t message, double energyJ)
{
    GetListener().OnUpload(message, energyJ);
}

void
CooperativeRadio::OnAirtime(std::optional<uint64_t> message, double powerW, const Time& duration)
{
    GetListener().OnAirtime(message, powerW, duration);
}

std::vector<uint32_t>
CooperativeRadio::PickSenders(uint32_t cluster, uint32_t user) const
{
    return GetListener().PickSenders(cluster, user);
}

void
CooperativeRadio::OnSlot(Direction direction, const SlotReport& report)
{
    m_slotEnded(direction, report);
}

void
CooperativeRadio::WatchForDrops(RadioNetDevice& device, Direction direction)
{
    device.SetDropCallback([this, direction](const Frame& frame, DropReason reason) {
        NS_LOG_DEBUG("packet " << frame.packet->GetUid() << " is dropped: " << GetName(reason));
        m_dropped(frame.packet, reason);
        if (frame.message)
        {
            GetListener().OnLoss(*frame.message, direction, reason);
        }
    });
}

// A battery can run out while a link is setting its power, so the links hear of it in an event of
// their own, at the same time.
void
CooperativeRadio::WatchForLoss(NodeState& state, LossHandler handler, uint32_t index)
{
    NodeAccess::AddListener(state, [this, &state, handler, index](NodeMode) {
        if (!state.IsUp())
        {
            Simulator::ScheduleNow(handler, this, index, NodeAccess::GetLossReason(state));
        }
    });
}

void
CooperativeRadio::LoseStation(uint32_t station, DropReason reason)
{
    NS_LOG_INFO("station " << station << " is off the air");
    m_uplink->LoseStation(station);
    m_downlink->LoseStation(station, reason);
}

void
CooperativeRadio::LoseUser(uint32_t user, DropReason reason)
{
    NS_LOG_INFO("user " << user << " is off the air");
    const auto all = [](const Frame&) { return true; };
    m_channel->GetUser(user).Radiate(0);
    m_uplink->Discard(user, reason, all);
    m_downlink->Discard(user, reason, all);
}

} // namespace ns3::edge
