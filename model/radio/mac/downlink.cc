// SPDX-License-Identifier: GPL-2.0-only

#include "downlink.h"

#include "../../core/time-grid.h"
#include "../../energy/node-access.h"

#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{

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
                          "A packet this old is dropped if its stations cannot reach the user.",
                          TimeValue(MilliSeconds(500)),
                          MakeTimeAccessor(&Downlink::m_reachTimeout),
                          MakeTimeChecker(Seconds(0), Seconds(3600)));
    return tid;
}

Downlink::Downlink(const Ptr<RadioChannel>& radio)
    : m_radio(radio),
      m_senders(radio->GetClusters().GetN()),
      m_flows(*radio, Direction::DOWN)
{
}

void
Downlink::SetCarrierPolicy(CarrierPolicy policy)
{
    m_carriers = std::move(policy);
}

bool
Downlink::Send(uint32_t user, Frame frame)
{
    const NodeState* lost = &m_radio->GetUser(user).GetState();
    if (lost->IsUp() && !frame.stations.empty())
    {
        const NodeState* holder = &m_radio->GetStation(frame.stations.front()).GetState();
        EraseIf(frame.stations,
                [this](uint32_t n) { return !m_radio->GetStation(n).GetState().IsUp(); });
        lost = frame.stations.empty() ? holder : lost;
    }
    if (!lost->IsUp())
    {
        m_radio->GetController().Drop(frame, NodeAccess::GetLossReason(*lost));
        return false;
    }
    const bool queued = m_flows.Push(user, std::move(frame), m_queueBytes);
    if (!m_busy)
    {
        ScheduleSlot();
    }
    return queued;
}

void
Downlink::Discard(uint32_t user, uint64_t request, DropReason reason)
{
    m_flows.Drop(user, reason, [request](const Frame& frame) { return frame.request == request; });
}

void
Downlink::LoseUser(uint32_t user, DropReason reason)
{
    m_flows.Drop(user, reason, [](const Frame&) { return true; });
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
            return frame.request && frame.stations.empty();
        });
    }
}

void
Downlink::OfferBeams(uint32_t cluster, BeamPlan plan)
{
    m_senders.at(cluster).planner.Offer(std::move(plan));
}

Time
Downlink::GetAirtime(uint32_t user, double bytes) const
{
    constexpr double longestS = 1e9; // Time overflows at about nine times this.
    const double bits = m_radio->GetBlockBits(m_radio->GetUser(user).GetTargetSinr(), GetSymbols());
    return Seconds(std::min(std::ceil(8 * bytes / bits) * m_slot.GetSeconds(), longestS));
}

void
Downlink::DoDispose()
{
    m_flows.GetFlows().clear();
    m_carriers = nullptr;
    m_radio = nullptr;
    Object::DoDispose();
}

double
Downlink::GetSymbols() const
{
    return m_radio->GetBandwidthHz() * m_slot.GetSeconds();
}

void
Downlink::ScheduleSlot()
{
    m_flows.Prune();
    m_busy = !m_flows.GetFlows().empty();
    if (m_busy)
    {
        Simulator::Schedule(GetDelayToGrid(m_slot), &Downlink::StartSlot, this);
    }
}

void
Downlink::StartSlot()
{
    m_flows.Prune();
    m_report = {};
    m_report.start = Simulator::Now();
    m_report.waitingUsers = static_cast<uint32_t>(m_flows.GetFlows().size());
    std::vector<Turn> turns = GrantTurns(ListBids());
    if (turns.empty())
    {
        Simulator::Schedule(m_slot, &Downlink::ScheduleSlot, this);
        return;
    }
    m_radio->GetClusters().GetPool().ForEach(turns.size(), [&](std::size_t i) { Plan(turns[i]); });
    Transmit(turns);
    Simulator::Schedule(m_slot, &Downlink::EndSlot, this);
}

/// \return the clusters that have data. A result goes out from the cluster that holds it, even if
/// its user has moved on.
std::vector<Downlink::Turn>
Downlink::ListBids()
{
    std::map<uint32_t, Turn> byCluster;
    for (auto& [user, flow] : m_flows.GetFlows())
    {
        if (flow.queue.IsEmpty() || !m_radio->GetUser(user).GetState().IsUp())
        {
            continue;
        }
        std::vector<uint32_t> stations = ListHolders(user, flow.queue);
        Turn& bid = byCluster[stations.empty() ? 0 : m_radio->GetClusters().OfStation(stations[0])];
        if (m_radio->Wake(stations, m_slot))
        {
            bid.patient.push_back(user);
        }
        EraseIf(stations, [this](uint32_t n) { return !m_radio->GetStation(n).IsWorking(); });
        bid.contenders.push_back({user, flow.age, std::move(stations)});
    }
    std::vector<Turn> bids;
    bids.reserve(byCluster.size());
    for (auto& [cluster, bid] : byCluster)
    {
        bid.cluster = cluster;
        bids.push_back(std::move(bid));
    }
    return bids;
}

/// Whoever has gone longest without a turn comes first, and sends unless a neighbour does.
std::vector<Downlink::Turn>
Downlink::GrantTurns(std::vector<Turn> bids)
{
    std::stable_sort(bids.begin(), bids.end(), [this](const Turn& a, const Turn& b) {
        return m_senders[a.cluster].lastTurn < m_senders[b.cluster].lastTurn;
    });
    const auto sends = [this](uint32_t cluster) {
        return m_senders[cluster].lastTurn == m_report.start;
    };
    std::vector<Turn> turns;
    for (Turn& bid : bids)
    {
        const std::vector<uint32_t>& neighbours = m_radio->GetClusters().GetNeighbours(bid.cluster);
        if (std::any_of(neighbours.begin(), neighbours.end(), sends))
        {
            continue;
        }
        HoldContest(bid);
        if (!bid.contest.users.empty())
        {
            m_senders[bid.cluster].lastTurn = m_report.start;
            turns.push_back(std::move(bid));
        }
    }
    return turns;
}

void
Downlink::HoldContest(Turn& turn)
{
    for (const Contender& contender : turn.contenders)
    {
        ++m_flows.GetFlows().at(contender.user).age;
    }
    turn.contest = MakeContest(*m_radio, turn.cluster, std::move(turn.contenders));
    turn.needs = ListBareNeeds(*m_radio, turn.contest.users);
    for (const uint32_t user : turn.contest.outOfReach)
    {
        if (!std::binary_search(turn.patient.begin(), turn.patient.end(), user))
        {
            m_flows.Expire(user, m_reachTimeout);
        }
    }
}

/// Runs on any thread.
void
Downlink::Plan(Turn& turn)
{
    Sender& sender = m_senders[turn.cluster];
    const Contest& contest = turn.contest;
    const BeamPlan* known = sender.planner.Recall(contest.users, contest.problem);
    const BeamPlan& plan =
        known != nullptr ? *known : sender.planner.Solve(contest.users, contest.problem);
    turn.plan = &plan;
    turn.reusedBeams = known != nullptr;

    std::vector<double> targetsDb;
    targetsDb.reserve(plan.users.size());
    for (const uint32_t user : plan.users)
    {
        const auto found = std::lower_bound(contest.users.begin(), contest.users.end(), user);
        targetsDb.push_back(turn.needs[found - contest.users.begin()].targetDb);
    }
    turn.marginPowerW = sender.planner.PriceMargins(plan, std::move(targetsDb));
}

// A block that is sent again may have a result behind ordinary traffic; its holders then decide.
std::vector<uint32_t>
Downlink::ListHolders(uint32_t user, const FrameQueue& queue) const
{
    for (std::size_t i = 0; i < std::max<std::size_t>(queue.CountInBlock(), 1); ++i)
    {
        if (queue.Get(i).request)
        {
            return queue.Get(i).stations;
        }
    }
    return PickCarriers(user);
}

std::vector<uint32_t>
Downlink::PickCarriers(uint32_t user) const
{
    const uint32_t cluster = m_radio->GetClusterOf(user);
    std::vector<uint32_t> stations = m_carriers(cluster, user);
    EraseIf(stations, [this](uint32_t n) { return !m_radio->GetStation(n).GetState().IsUp(); });
    return stations.empty() ? m_radio->ListNearestUp(cluster, user) : stations;
}

Transmission
Downlink::Load(const Turn& turn)
{
    const BeamPlan& plan = *turn.plan;
    Transmission transmission(*m_radio, turn.cluster, plan, m_report.start + m_slot);
    for (uint32_t k = 0; k < plan.problem.users; ++k)
    {
        const uint32_t user = plan.users[k];
        const FrameQueue& queue = m_flows.GetFlows().at(user).queue;
        // A block takes frames from the front for as long as the same stations hold them.
        const auto joins = [this, user, &queue](const Frame& frame) {
            const Frame& first = queue.Get(0);
            if (first.request.has_value() == frame.request.has_value())
            {
                return frame.stations == first.stations;
            }
            return (first.request ? first : frame).stations == PickCarriers(user);
        };
        const UserNetDevice& device = m_radio->GetUser(user);
        Block block = m_flows.Load(user, device.GetTargetSinr(), GetSymbols(), std::cref(joins));
        block.marginDb = plan.problem.sinrTargetDb[k] - device.GetSinrTargetDb();
        block.allowance = plan.problem.noiseW[k] / device.GetNoiseW(m_radio->GetBandwidthHz()) - 1;
        transmission.AddBlock(block, queue);
    }
    return transmission;
}

void
Downlink::Transmit(const std::vector<Turn>& turns)
{
    m_report.reusedBeams = true;
    for (const Turn& turn : turns)
    {
        m_report.reusedBeams = m_report.reusedBeams && turn.reusedBeams;
        m_report.marginPowerW += turn.marginPowerW;
        m_air.push_back(Load(turn));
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

void
Downlink::EndSlot()
{
    SlotReport report = std::move(m_report);
    report.radiatedW.assign(m_radio->GetNStations(), 0);
    for (Transmission& transmission : std::exchange(m_air, {}))
    {
        transmission.End(report);
    }
    for (Block& block : report.blocks)
    {
        m_flows.Settle(block, GetSymbols(), m_maxRetries);
    }
    m_radio->GetListener().OnSlot(report);
    ScheduleSlot();
}

} // namespace ns3::edge
