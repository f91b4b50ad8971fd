// SPDX-License-Identifier: GPL-2.0-only

#include "downlink.h"

#include "../../access/link-budget.h"
#include "../../core/model-fault.h"
#include "../../energy/node-access.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeDownlink");

namespace
{

template <typename Predicate>
void
EraseIf(std::vector<uint32_t>& stations, Predicate predicate)
{
    stations.erase(std::remove_if(stations.begin(), stations.end(), predicate), stations.end());
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(Downlink);

TypeId
Downlink::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::Downlink")
            .SetParent<Object>()
            .SetGroupName("EdgeInference")
            .AddAttribute("Slot",
                          "The length of a slot.",
                          TimeValue(MicroSeconds(500)),
                          MakeTimeAccessor(&Downlink::m_slot),
                          MakeTimeChecker(MicroSeconds(1), Seconds(10)))
            .AddAttribute("MaxRetries",
                          "How often a failed block is sent again before its packets are dropped.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&Downlink::m_maxRetries),
                          MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("QueueBytes",
                          "A user's queue takes no new message once it holds this much.",
                          UintegerValue(1000000),
                          MakeUintegerAccessor(&Downlink::m_queueBytes),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("ReachTimeout",
                          "A packet is dropped when its user has been out of reach for this long.",
                          TimeValue(MilliSeconds(500)),
                          MakeTimeAccessor(&Downlink::m_reachTimeout),
                          MakeTimeChecker(Seconds(0), Seconds(3600)));
    return tid;
}

Downlink::Downlink(const MacContext& context,
                   const Ptr<SlotScheduler>& scheduler,
                   const Ptr<Precoder>& precoder)
    : m_mac(context),
      m_scheduler(scheduler),
      m_coordinator(context.clusters),
      m_precoder(precoder),
      m_planners(context.clusters.GetN(),
                 {context.air.GetSubbands(Direction::DOWN).size(), BeamPlanner(*precoder)}),
      m_flows(context, Direction::DOWN)
{
    context.clock.Attach(Direction::DOWN, *this);
}

bool
Downlink::Send(uint32_t user, Frame frame)
{
    const NodeState* lost = &m_mac.channel.GetUser(user).GetState();
    if (lost->IsUp() && !frame.stations.empty())
    {
        const NodeState* holder = &m_mac.channel.GetStation(frame.stations.front()).GetState();
        frame.stations = m_mac.channel.KeepUp(std::move(frame.stations));
        lost = frame.stations.empty() ? holder : lost;
    }
    if (!lost->IsUp())
    {
        m_mac.channel.GetController().Drop(frame, NodeAccess::GetLossReason(*lost));
        return false;
    }
    const bool queued = m_flows.Push(user, std::move(frame), m_queueBytes);
    m_mac.clock.Wake(Direction::DOWN);
    return queued;
}

void
Downlink::Discard(uint32_t user, DropReason reason, const FrameFilter& filter)
{
    m_flows.Drop(user, reason, filter);
}

void
Downlink::LoseStation(uint32_t station, DropReason reason)
{
    for (Transmission& transmission : m_air)
    {
        transmission.Silence(station);
    }
    for (auto& [user, flow] : m_flows.GetFlows())
    {
        for (std::size_t i = 0; i < flow.queue.GetSize(); ++i)
        {
            EraseIf(flow.queue.Get(i).stations, [station](uint32_t n) { return n == station; });
        }
        m_flows.Drop(user, reason, [](const Frame& frame) {
            return frame.message && frame.stations.empty();
        });
    }
}

void
Downlink::OfferBeams(uint32_t cluster, BeamPlan plan)
{
    m_planners.at(cluster).front().Offer(std::move(plan));
}

Time
Downlink::GetAirtime(uint32_t user, double bytes) const
{
    constexpr double longestS = 1e9; // Time overflows at about nine times this.
    const double bits = GetBlockBits(m_mac.channel.GetUser(user).GetSinrTargetDb());
    const double slots = std::ceil(8 * bytes / bits);
    const double skipped =
        std::floor(std::max(slots - 1, 0.0) * (1 / m_mac.air.GetSlotShare(Direction::DOWN) - 1));
    return Seconds(std::min((slots + skipped) * m_slot.GetSeconds(), longestS));
}

double
Downlink::GetBlockBits(double sinrDb) const
{
    const std::vector<SlotFormat> formats =
        m_mac.air.ListFormats(Direction::DOWN,
                              m_mac.channel.GetBandwidthHz() * m_slot.GetSeconds());
    double bits = 0;
    for (const SlotFormat& format : formats)
    {
        bits += m_mac.adaptation.GetBits(FromDb(sinrDb), format);
    }
    return bits / static_cast<double>(formats.size());
}

Time
Downlink::GetSlot() const
{
    return m_slot;
}

bool
Downlink::HasData()
{
    m_flows.Prune();
    return !m_flows.GetFlows().empty();
}

void
Downlink::StartSlot()
{
    NS_ASSERT_MSG(m_air.empty(), "the last slot has not ended");
    m_flows.StartSlot(m_slot);
    m_report = {};
    m_report.start = Simulator::Now();
    m_report.waitingUsers = static_cast<uint32_t>(m_flows.GetFlows().size());
    std::map<uint32_t, Backlogged> backlogged = ListBacklogged();
    std::vector<uint32_t> clusters;
    clusters.reserve(backlogged.size());
    for (const auto& entry : backlogged)
    {
        clusters.push_back(entry.first);
    }
    std::vector<SlotPlan> plans;
    plans.reserve(clusters.size());
    m_coordinator.OfferSlot(std::move(clusters), [&](uint32_t cluster) {
        return Schedule(cluster, backlogged[cluster], plans);
    });
    const auto findBeams = [&plans](std::size_t i) { plans[i].FindBeams(); };
    if (m_precoder->IsThreadSafe())
    {
        m_mac.clusters.GetPool().ForEach(plans.size(), findBeams);
    }
    else
    {
        std::for_each(plans.begin(), plans.end(), std::mem_fn(&SlotPlan::FindBeams));
    }
    Transmit(plans);
}

void
Downlink::EndSlot()
{
    if (m_air.empty())
    {
        return;
    }
    SlotReport report = std::move(m_report);
    report.radiatedW.assign(m_mac.channel.GetNStations(), 0);
    for (Transmission& transmission : std::exchange(m_air, {}))
    {
        transmission.End(report);
    }
    for (Block& block : report.blocks)
    {
        m_flows.Settle(block, m_maxRetries);
    }
    m_mac.listener.OnSlot(Direction::DOWN, report);
}

/// A message goes out from the cluster that holds it, even if its user has moved on.
std::map<uint32_t, Downlink::Backlogged>
Downlink::ListBacklogged()
{
    const RadioChannel& channel = m_mac.channel;
    std::map<uint32_t, Backlogged> byCluster;
    for (auto& [user, flow] : m_flows.GetFlows())
    {
        const std::optional<Backlog> backlog = m_flows.GetBacklog(user);
        if (!backlog || !channel.GetUser(user).GetState().IsUp())
        {
            continue;
        }
        const double priority = channel.GetUser(user).GetPriority() * backlog->first->priority;
        // A block that is sent again may have a message behind ordinary traffic.
        std::vector<uint32_t> stations =
            backlog->message != nullptr ? backlog->message->stations : PickSenders(user);
        Backlogged& users = byCluster[stations.empty() ? 0 : m_mac.clusters.OfStation(stations[0])];
        if (channel.Wake(stations, m_slot))
        {
            users.awaitingWakeUp.push_back(user);
        }
        EraseIf(stations, [&channel](uint32_t n) { return !channel.GetStation(n).IsWorking(); });
        users.candidates.push_back({user, priority, flow.age, std::move(stations)});
    }
    return byCluster;
}

SlotState
Downlink::Observe(uint32_t cluster, Backlogged& users, std::vector<uint32_t>& outOfReach)
{
    SlotState state;
    state.start = m_report.start;
    state.duration = m_slot;
    state.cluster = cluster;
    state.transmitters = m_mac.channel.GetTransmitters(m_mac.clusters.GetStations(cluster));
    state.getBits = [this, format = m_flows.GetFormat()](double db) {
        return m_mac.adaptation.GetBits(FromDb(db), format);
    };
    state.listMessages = [this](uint32_t user) { return m_flows.ListMessages(user); };
    const std::vector<Subband>& subbands = m_mac.air.GetSubbands(Direction::DOWN);
    state.subbandPrbs.resize(subbands.size());
    std::transform(subbands.begin(),
                   subbands.end(),
                   state.subbandPrbs.begin(),
                   std::mem_fn(&Subband::prbs));
    state.roundTrip = m_mac.air.GetRoundTrip();

    const auto getLink = [this, &state](uint32_t user) {
        return m_mac.channel.GetLink(state.transmitters.stations, user);
    };
    // A table of rates has one for a user that misses its own target, and none far below its
    // lowest.
    const auto getReachDb = [this, lowest = m_mac.adaptation.GetLowestSinr()](double ownDb) {
        const double leastDb = GetLeastDb(ownDb);
        const double floorDb = lowest ? ToDb(*lowest * LEAST_OF_LOWEST_SINR) : leastDb;
        return leastDb == ownDb ? floorDb : std::max(leastDb, floorDb);
    };
    outOfReach = KeepWithinReach(state.transmitters, users.candidates, getLink, getReachDb);
    state.users.reserve(users.candidates.size());
    for (WaitingUser& user : users.candidates)
    {
        Flow& flow = m_flows.GetFlows().at(user.user);
        flow.outOfReach.reset();
        const std::optional<Backlog> backlog = m_flows.GetBacklog(user.user);
        if (!backlog)
        {
            continue;
        }
        const double best =
            CombineSubbands(m_mac,
                            m_flows.GetFormat(),
                            ListBestSnr(state.transmitters, user.link, user.stations),
                            state.subbandPrbs);
        const double maxDb =
            std::clamp(ToDb(best) - HEADROOM_DB, GetLeastDb(user.link.sinrTargetDb), MAX_SINR_DB);
        state.users.push_back({user.user,
                               backlog->bits,
                               flow.queue.GetDeadline(),
                               user.priority,
                               user.age,
                               std::move(user.stations),
                               std::move(user.link),
                               maxDb,
                               backlog->retry != nullptr});
    }
    return state;
}

/// \return whether the cluster sends, and has added its plan
bool
Downlink::Schedule(uint32_t cluster, Backlogged& users, std::vector<SlotPlan>& plans)
{
    for (const WaitingUser& candidate : users.candidates)
    {
        ++m_flows.GetFlows().at(candidate.user).age;
    }
    std::vector<uint32_t> outOfReach;
    const SlotState state = Observe(cluster, users, outOfReach);
    NS_LOG_DEBUG("cluster " << cluster << " can reach " << state.users.size() << " users, and not "
                            << outOfReach.size());
    const std::size_t before = plans.size();
    if (!state.users.empty() &&
        plans.emplace_back(*m_scheduler, state, m_mac, m_flows, m_planners[cluster]).IsEmpty())
    {
        plans.pop_back();
    }
    for (const uint32_t user : outOfReach)
    {
        if (!std::binary_search(users.awaitingWakeUp.begin(), users.awaitingWakeUp.end(), user))
        {
            m_flows.Expire(user, m_slot, m_reachTimeout);
        }
    }
    return plans.size() > before;
}

double
Downlink::GetLeastDb(double ownTargetDb) const
{
    const double leastDb = m_scheduler->GetMinSinrDb(ownTargetDb);
    CheckAnswer(*m_scheduler, "the lowest SINR target", leastDb, {MIN_SINR_DB, MAX_SINR_DB});
    return leastDb;
}

std::vector<uint32_t>
Downlink::PickSenders(uint32_t user) const
{
    const uint32_t cluster = m_mac.clusters.OfUser(user);
    const std::vector<uint32_t> up =
        m_mac.channel.KeepUp(m_mac.listener.PickSenders(cluster, user));
    return up.empty() ? m_mac.clusters.ListNearestUp(cluster, user) : up;
}

Transmission
Downlink::Load(const SlotPlan& plan)
{
    Transmission transmission(m_mac.channel,
                              m_mac.listener,
                              m_mac.clusters.GetStations(plan.GetCluster()),
                              plan.ListAllocations(),
                              plan.ListBeams(),
                              m_report.start + m_slot);
    for (uint32_t i = 0; i < transmission.GetAllocations().size(); ++i)
    {
        Block& block = transmission.GetAllocations()[i].block;

        // A block takes frames for as long as the same stations hold them.
        const auto joins = [this, &block](const Frame& first, const Frame& later) {
            if (first.message.has_value() == later.message.has_value())
            {
                return later.stations == first.stations;
            }
            return (first.message ? first : later).stations == PickSenders(block.user);
        };
        transmission.Charge(i, m_flows.Load(block, std::cref(joins)));
    }
    return transmission;
}

void
Downlink::Transmit(const std::vector<SlotPlan>& plans)
{
    m_report.reusedBeams = true;
    for (const SlotPlan& plan : plans)
    {
        m_report.reusedBeams = m_report.reusedBeams && plan.ReusesBeams();
        m_report.marginPowerW += plan.GetMarginPowerW();
        m_air.push_back(Load(plan));
    }
    for (Transmission& transmission : m_air)
    {
        for (const Transmission& other : m_air)
        {
            if (&other != &transmission)
            {
                transmission.Hear(other);
            }
        }
        transmission.Radiate();
    }
}

} // namespace ns3::edge
