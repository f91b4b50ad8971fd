// SPDX-License-Identifier: GPL-2.0-only

#include "downlink.h"

#include "../time-grid.h"

#include "ns3/uinteger.h"

#include <algorithm>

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
      m_flows(*radio, Direction::DOWN),
      m_air(*radio)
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
        m_radio->GetController().Drop(frame, lost->GetLossReason());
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
    m_air.Silence(station);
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

Contest
Downlink::Describe(std::vector<Contender> contenders) const
{
    return MakeContest(*m_radio, std::move(contenders));
}

void
Downlink::OfferBeams(BeamPlan plan)
{
    m_planner.Offer(std::move(plan));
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
    SlotReport report;
    report.start = Simulator::Now();
    report.waitingUsers = static_cast<uint32_t>(m_flows.GetFlows().size());
    const Contest contest = HoldContest();
    if (contest.users.empty())
    {
        Simulator::Schedule(m_slot, &Downlink::ScheduleSlot, this);
        return;
    }
    const BeamPlan* plan = m_planner.Recall(contest.users, contest.problem);
    report.reusedBeams = plan != nullptr;
    Transmit(plan != nullptr ? *plan : m_planner.Solve(contest.users, contest.problem), report);
}

Contest
Downlink::HoldContest()
{
    std::vector<Contender> contenders;
    contenders.reserve(m_flows.GetFlows().size());
    std::vector<uint32_t> patient; // Users for whom a station is waking.
    for (auto& [user, flow] : m_flows.GetFlows())
    {
        if (flow.queue.IsEmpty() || !m_radio->GetUser(user).GetState().IsUp())
        {
            continue;
        }
        std::vector<uint32_t> stations = ListHolders(user, flow.queue);
        if (m_radio->Wake(stations, m_slot))
        {
            patient.push_back(user);
        }
        EraseIf(stations, [this](uint32_t n) { return !m_radio->GetStation(n).IsWorking(); });
        contenders.push_back({user, flow.age++, std::move(stations)});
    }
    Contest contest = Describe(std::move(contenders));
    for (const uint32_t user : contest.outOfReach)
    {
        if (!std::binary_search(patient.begin(), patient.end(), user))
        {
            m_flows.Expire(user, m_reachTimeout);
        }
    }
    return contest;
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
    std::vector<uint32_t> stations = m_carriers(user);
    EraseIf(stations, [this](uint32_t n) { return !m_radio->GetStation(n).GetState().IsUp(); });
    return stations.empty() ? m_radio->ListNearestUp(user) : stations;
}

double
Downlink::PriceMargins(const BeamPlan& plan)
{
    std::vector<double> targetsDb;
    targetsDb.reserve(plan.users.size());
    for (const uint32_t user : plan.users)
    {
        targetsDb.push_back(m_radio->GetUser(user).GetSinrTargetDb());
    }
    if (targetsDb == plan.problem.sinrTargetDb)
    {
        return 0;
    }
    Problem problem = plan.problem;
    problem.sinrTargetDb = std::move(targetsDb);
    const BeamPlan* known = m_plannerWithoutMargins.Recall(plan.users, problem);
    const BeamPlan& bare =
        known != nullptr ? *known : m_plannerWithoutMargins.Solve(plan.users, problem);
    return std::max(0.0, plan.solution.transmitPowerW - bare.solution.transmitPowerW);
}

void
Downlink::Transmit(const BeamPlan& plan, SlotReport report)
{
    report.marginPowerW = PriceMargins(plan);
    m_air.Begin(plan, std::move(report), m_slot);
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
        m_air.AddBlock(block, queue);
    }
    m_air.Radiate();
    Simulator::Schedule(m_slot, &Downlink::EndSlot, this);
}

void
Downlink::EndSlot()
{
    SlotReport report = m_air.End();
    for (Block& block : report.blocks)
    {
        m_flows.Settle(block, GetSymbols(), m_maxRetries);
    }
    m_radio->GetListener().OnSlot(report);
    ScheduleSlot();
}

} // namespace ns3::edge
