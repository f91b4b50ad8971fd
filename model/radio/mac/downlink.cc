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

namespace
{

std::vector<QueuedMessage>
ListMessages(const FrameQueue& queue)
{
    std::vector<QueuedMessage> messages;
    for (std::size_t i = 0; i < queue.GetSize(); ++i)
    {
        const QueuedFrame& frame = queue.Get(i);
        if (i == 0 || !frame.message || frame.message != queue.Get(i - 1).message)
        {
            messages.push_back({0, frame.queued, frame.deadline});
        }
        messages.back().bits += frame.bitsLeft;
    }
    return messages;
}

} // namespace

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

Downlink::Downlink(const MacContext& context, const Ptr<SlotScheduler>& scheduler)
    : m_mac(context),
      m_scheduler(scheduler),
      m_coordinator(context.clusters),
      m_planners(context.clusters.GetN()),
      m_flows(context.channel, context.link, Direction::DOWN)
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
    m_planners.at(cluster).Offer(std::move(plan));
}

Time
Downlink::GetAirtime(uint32_t user, double bytes) const
{
    constexpr double longestS = 1e9; // Time overflows at about nine times this.
    const double bits = GetBlockBits(m_mac.channel.GetUser(user).GetSinrTargetDb());
    return Seconds(std::min(std::ceil(8 * bytes / bits) * m_slot.GetSeconds(), longestS));
}

double
Downlink::GetBlockBits(double sinrDb) const
{
    return m_flows.GetBlockBits(FromDb(sinrDb), GetSymbols());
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
    m_flows.Prune();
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
    m_coordinator.OfferSlot(std::move(clusters), [&](uint32_t cluster) {
        return Schedule(cluster, backlogged[cluster], plans);
    });
    m_mac.clusters.GetPool().ForEach(plans.size(), [&](std::size_t i) {
        plans[i].FindBeams(m_planners[plans[i].GetCluster()]);
    });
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
        m_flows.Settle(block, GetSymbols(), m_maxRetries);
    }
    m_mac.listener.OnSlot(Direction::DOWN, report);
}

double
Downlink::GetSymbols() const
{
    return m_mac.channel.GetBandwidthHz() * m_slot.GetSeconds();
}

/// A message goes out from the cluster that holds it, even if its user has moved on.
std::map<uint32_t, Downlink::Backlogged>
Downlink::ListBacklogged()
{
    const RadioChannel& channel = m_mac.channel;
    std::map<uint32_t, Backlogged> byCluster;
    for (auto& [user, flow] : m_flows.GetFlows())
    {
        if (flow.queue.IsEmpty() || !channel.GetUser(user).GetState().IsUp())
        {
            continue;
        }
        const double priority = channel.GetUser(user).GetPriority() * flow.queue.Get(0).priority;
        std::vector<uint32_t> stations = ListHolders(user, flow.queue);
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
    state.getBits = [this](double db) { return GetBlockBits(db); };
    state.listMessages = [this](uint32_t user) {
        return ListMessages(m_flows.GetFlows().at(user).queue);
    };
    const auto getLink = [this, &state](uint32_t user) {
        return m_mac.channel.GetLink(state.transmitters.stations, user);
    };
    const auto getLeastDb = [this](double ownDb) {
        const double leastDb = m_scheduler->GetMinSinrDb(ownDb);
        CheckAnswer(*m_scheduler, "the lowest SINR target", leastDb, {MIN_SINR_DB, MAX_SINR_DB});
        return leastDb;
    };
    outOfReach = KeepWithinReach(state.transmitters, users.candidates, getLink, getLeastDb);
    state.users.reserve(users.candidates.size());
    for (WaitingUser& user : users.candidates)
    {
        Flow& flow = m_flows.GetFlows().at(user.user);
        flow.outOfReach.reset();
        const FrameQueue& queue = flow.queue;
        const double bestDb = ToDb(GetBestSnr(state.transmitters, user.link, user.stations));
        const double maxDb =
            std::clamp(bestDb - HEADROOM_DB, getLeastDb(user.link.sinrTargetDb), MAX_SINR_DB);
        state.users.push_back({user.user,
                               queue.GetBits(),
                               queue.GetDeadline(),
                               user.priority,
                               user.age,
                               std::move(user.stations),
                               std::move(user.link),
                               maxDb});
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
    if (!state.users.empty() && plans.emplace_back(*m_scheduler, state).IsEmpty())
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

// A block that is sent again may have a message behind ordinary traffic; its holders then decide.
std::vector<uint32_t>
Downlink::ListHolders(uint32_t user, const FrameQueue& queue) const
{
    for (std::size_t i = 0; i < std::max<std::size_t>(queue.CountInBlock(), 1); ++i)
    {
        if (queue.Get(i).message)
        {
            return queue.Get(i).stations;
        }
    }
    return PickSenders(user);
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
    const BeamPlan& beams = plan.GetBeams();
    Transmission transmission(m_mac.channel,
                              m_mac.listener,
                              m_mac.clusters.GetStations(plan.GetCluster()),
                              beams,
                              m_report.start + m_slot);
    for (uint32_t k = 0; k < beams.problem.users; ++k)
    {
        const uint32_t user = beams.users[k];
        const FrameQueue& queue = m_flows.GetFlows().at(user).queue;
        // A block takes frames from the front for as long as the same stations hold them.
        const auto joins = [this, user, &queue](const Frame& frame) {
            const Frame& first = queue.Get(0);
            if (first.message.has_value() == frame.message.has_value())
            {
                return frame.stations == first.stations;
            }
            return (first.message ? first : frame).stations == PickSenders(user);
        };
        const SinrRequirement& least = plan.GetRequirement(user);
        Block block = m_flows.Load(user, FromDb(least.targetDb), GetSymbols(), std::cref(joins));
        block.marginDb = beams.problem.sinrTargetDb[k] - least.targetDb;
        block.expectedInterference = beams.problem.noiseW[k] / least.noiseW - 1;
        transmission.AddBlock(block, queue);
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
