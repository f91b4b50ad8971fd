// SPDX-License-Identifier: GPL-2.0-only

#include "downlink.h"

#include "../optimizer/range-check.h"
#include "../time-grid.h"

#include "ns3/edge-energy-model.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

/// Less than this much of a frame is rounding, not data.
constexpr double NEGLIGIBLE_BITS = 1e-6;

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

Downlink::Downlink(const Ptr<RadioChannel>& radio,
                   const Ptr<ChannelEstimator>& estimator,
                   const Ptr<LinkModel>& link)
    : m_radio(radio),
      m_estimator(estimator),
      m_link(link)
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
    FrameQueue& queue = m_flows[user].queue;
    if (!queue.Accepts(frame, m_queueBytes))
    {
        m_radio->GetController().Drop(frame, DropReason::DOWNLINK_QUEUE_FULL);
        return false;
    }
    if (!frame.request)
    {
        frame.stations = m_carriers(user);
    }
    queue.Push(std::move(frame));
    if (!m_busy)
    {
        m_busy = true;
        Simulator::Schedule(GetDelayToGrid(m_slot), &Downlink::StartSlot, this);
    }
    return true;
}

Contest
Downlink::Describe(std::vector<Contender> contenders) const
{
    return MakeContest(*m_radio, *m_estimator, std::move(contenders));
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
    const double slots = std::ceil(8 * bytes / GetBlockBits(user));
    return Seconds(std::min(slots * m_slot.GetSeconds(), longestS));
}

void
Downlink::DoDispose()
{
    m_flows.clear();
    m_carriers = nullptr;
    m_radio = nullptr;
    m_estimator = nullptr;
    m_link = nullptr;
    Object::DoDispose();
}

double
Downlink::GetSymbols() const
{
    return m_radio->GetBandwidthHz() * m_slot.GetSeconds();
}

double
Downlink::GetBlockBits(uint32_t user) const
{
    const double bits = m_link->GetBlockBits(m_radio->GetUser(user).GetTargetSinr(), GetSymbols());
    Range{1e-9, 1e18}.Check("a link model's bits in a block", bits);
    return bits;
}

void
Downlink::ScheduleSlot()
{
    for (auto flow = m_flows.begin(); flow != m_flows.end();)
    {
        flow = flow->second.queue.IsEmpty() ? m_flows.erase(flow) : std::next(flow);
    }
    m_busy = !m_flows.empty();
    if (m_busy)
    {
        Simulator::Schedule(GetDelayToGrid(m_slot), &Downlink::StartSlot, this);
    }
}

void
Downlink::StartSlot()
{
    SlotReport report;
    report.start = Simulator::Now();
    report.waitingUsers = static_cast<uint32_t>(m_flows.size());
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
    contenders.reserve(m_flows.size());
    for (auto& [user, flow] : m_flows)
    {
        contenders.push_back({user, flow.age++, flow.queue.GetFront().stations});
    }
    Contest contest = Describe(std::move(contenders));
    for (const uint32_t user : contest.outOfReach)
    {
        Flow& flow = m_flows.at(user);
        if (Simulator::Now() - flow.queue.GetFront().queued >= m_reachTimeout)
        {
            flow.failures = 0;
            DropFrontMessage(flow.queue, DropReason::OUT_OF_REACH);
        }
    }
    return contest;
}

void
Downlink::Transmit(const BeamPlan& plan, SlotReport report)
{
    const Problem& problem = plan.problem;
    const std::vector<double> sinr = m_radio->MeasureSinr(plan.users, plan.solution.beams);
    report.radiatedW.assign(problem.stations, 0);
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        double drawnW = 0;
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            double beamW = 0;
            for (uint32_t l = 0; l < problem.antennas; ++l)
            {
                beamW += std::norm(plan.solution.beams[problem.Antenna(n, k, l)]);
            }
            report.radiatedW[n] += beamW;
            drawnW += beamW / m_radio->GetStation(n).GetPaEfficiency();
        }
        const uint32_t user = plan.users[k];
        Flow& flow = m_flows.at(user);
        flow.age = 0;
        const double targetSinr = m_radio->GetUser(user).GetTargetSinr();
        report.blocks.push_back(
            {user, FillBlock(user, drawnW), targetSinr, sinr[k], flow.failures + 1, false});
    }
    SetRadiatedPower(report.radiatedW);
    Simulator::Schedule(m_slot, &Downlink::EndSlot, this, report);
}

// A block takes frames from the front for as long as the same stations hold them. They share the
// beam's power by their bits.
double
Downlink::FillBlock(uint32_t user, double powerW) const
{
    const std::deque<Frame>& frames = m_flows.at(user).queue.GetFrames();
    const double capacity = GetBlockBits(user);
    double bits = 0;
    std::vector<double> shares;
    for (const Frame& frame : frames)
    {
        if (frame.stations != frames.front().stations)
        {
            break;
        }
        shares.push_back(std::min(frame.bitsLeft, capacity - bits));
        bits += shares.back();
        if (capacity - bits < NEGLIGIBLE_BITS)
        {
            break;
        }
    }
    for (std::size_t i = 0; i < shares.size(); ++i)
    {
        const double share = bits > 0 ? shares[i] / bits : 1 / static_cast<double>(shares.size());
        m_radio->GetListener().OnAirtime(frames[i], powerW * share, m_slot);
    }
    return bits;
}

void
Downlink::SetRadiatedPower(const std::vector<double>& radiatedW) const
{
    for (uint32_t n = 0; n < radiatedW.size(); ++n)
    {
        const StationNetDevice& station = m_radio->GetStation(n);
        station.GetNode()->GetObject<EnergyModel>()->SetPowerW(EnergyPart::TRANSMIT,
                                                               radiatedW[n] /
                                                                   station.GetPaEfficiency());
    }
}

void
Downlink::EndSlot(SlotReport report)
{
    SetRadiatedPower(std::vector<double>(report.radiatedW.size(), 0));
    for (Block& block : report.blocks)
    {
        block.decoded = m_link->Decode(block, GetSymbols());
        if (block.decoded)
        {
            Acknowledge(block);
        }
        else
        {
            Retry(block);
        }
    }
    m_radio->GetListener().OnSlot(report);
    ScheduleSlot();
}

void
Downlink::Acknowledge(const Block& block)
{
    Flow& flow = m_flows.at(block.user);
    flow.failures = 0;
    const Address from = m_radio->GetController().GetAddress();
    double bits = block.bits;
    do
    {
        Frame& frame = flow.queue.GetFront();
        const double taken = std::min(bits, frame.bitsLeft);
        bits -= taken;
        frame.bitsLeft -= taken;
        if (frame.bitsLeft < NEGLIGIBLE_BITS)
        {
            m_radio->GetUser(block.user).Deliver(flow.queue.Pop(), from, Time());
        }
    } while (bits >= NEGLIGIBLE_BITS && !flow.queue.IsEmpty());
}

void
Downlink::Retry(const Block& block)
{
    Flow& flow = m_flows.at(block.user);
    if (++flow.failures <= m_maxRetries)
    {
        return;
    }
    flow.failures = 0;

    // Every message with a bit in the block is lost.
    std::size_t messages = 0;
    double bits = 0;
    std::optional<uint64_t> last;
    for (const Frame& frame : flow.queue.GetFrames())
    {
        messages += frame.request && frame.request == last ? 0 : 1;
        last = frame.request;
        bits += frame.bitsLeft;
        if (block.bits - bits < NEGLIGIBLE_BITS)
        {
            break;
        }
    }
    for (; messages > 0; --messages)
    {
        DropFrontMessage(flow.queue, DropReason::RETRY_LIMIT);
    }
}

void
Downlink::DropFrontMessage(FrameQueue& queue, DropReason reason) const
{
    const std::optional<uint64_t> request = queue.GetFront().request;
    do
    {
        m_radio->GetController().Drop(queue.Pop(), reason);
    } while (request && !queue.IsEmpty() && queue.GetFront().request == request);
}

} // namespace ns3::edge
