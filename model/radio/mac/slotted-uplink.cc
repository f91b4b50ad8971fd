// SPDX-License-Identifier: GPL-2.0-only

#include "../../access/beam-problem.h"
#include "../../core/model-fault.h"
#include "../phy/uplink-planner.h"
#include "edge-uplink.h"
#include "flow-table.h"
#include "mac-context.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <memory>
#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeSlottedUplink");

/// Users send at the same time, in slots, and their cluster's working stations separate them.
class SlottedUplink : public Uplink, public SlottedLink
{
  public:
    static TypeId GetTypeId();

    void Attach(const MacContext& context) override;
    bool Send(uint32_t user, Frame frame) override;
    void LoseStation(uint32_t station) override;
    void Discard(uint32_t user, DropReason reason, const FrameFilter& filter) override;

    Time GetSlot() const override;
    bool HasData() override;
    void StartSlot() override;
    void EndSlot() override;

  private:
    enum class Knowledge : uint8_t
    {
        ESTIMATE,
        TRUTH
    };

    /// One cluster's part in a slot.
    struct Reception
    {
        uint32_t cluster{0};
        std::vector<uint32_t> listeners; //!< Its stations that were working at the start.
        std::vector<Block> blocks;
        UplinkChannel truth;  //!< Of its own senders.
        UplinkChannel others; //!< Of the other clusters' senders.
        std::vector<double> othersW;
    };

    double GetSymbols() const;
    double GetFloor() const;
    void AddGains(const Reception& at,
                  uint32_t user,
                  Knowledge knowledge,
                  UplinkChannel& channel) const;
    std::map<uint32_t, std::vector<WaitingUser>> ListCandidates();
    bool AwaitsNearest(uint32_t cluster, uint32_t user) const;
    Reception Listen(uint32_t cluster) const;
    std::vector<UplinkDemand> ListDemands(const Reception& at, std::vector<WaitingUser> candidates);
    Block Transmit(const UplinkGrant& grant);
    void Propagate(Reception& at) const;
    static void SetSinr(Reception& at);

    Time m_slot;
    Time m_reachTimeout;
    double m_targetDb{0};
    double m_floorDb{0};
    uint32_t m_maxRetries{0};
    uint32_t m_queueBytes{0};
    std::unique_ptr<FlowTable> m_flows;
    std::vector<UplinkPlanner> m_planners; //!< By cluster.
    SlotReport m_report;                   //!< Of the slot under way, as are the receptions.
    std::vector<Reception> m_receptions;
};

NS_OBJECT_ENSURE_REGISTERED(SlottedUplink);

TypeId
SlottedUplink::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::SlottedUplink")
            .SetParent<Uplink>()
            .SetGroupName("EdgeInference")
            .AddConstructor<SlottedUplink>()
            .AddAttribute("Slot",
                          "The length of a slot.",
                          TimeValue(MicroSeconds(500)),
                          MakeTimeAccessor(&SlottedUplink::m_slot),
                          MakeTimeChecker(MicroSeconds(1), Seconds(10)))
            .AddAttribute("SinrTargetDb",
                          "The SINR for which power control aims.",
                          DoubleValue(4),
                          MakeDoubleAccessor(&SlottedUplink::m_targetDb),
                          MakeDoubleChecker<double>(-50, 100))
            .AddAttribute("MinSinrDb",
                          "A user that misses the target sends at a lower rate, down to this SINR.",
                          DoubleValue(-10),
                          MakeDoubleAccessor(&SlottedUplink::m_floorDb),
                          MakeDoubleChecker<double>(-50, 100))
            .AddAttribute("MaxRetries",
                          "How often a failed block is sent again before its packets are dropped.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&SlottedUplink::m_maxRetries),
                          MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("QueueBytes",
                          "A user's queue takes no new message once it holds this much.",
                          UintegerValue(1000000),
                          MakeUintegerAccessor(&SlottedUplink::m_queueBytes),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("ReachTimeout",
                          "A packet is dropped when its user has been out of reach for this long.",
                          TimeValue(MilliSeconds(500)),
                          MakeTimeAccessor(&SlottedUplink::m_reachTimeout),
                          MakeTimeChecker(Seconds(0), Seconds(3600)));
    return tid;
}

void
SlottedUplink::Attach(const MacContext& context)
{
    Uplink::Attach(context);
    context.clock.Attach(Direction::UP, *this);
    m_flows = std::make_unique<FlowTable>(context.channel, context.link, Direction::UP);
    m_planners.resize(context.clusters.GetN());
}

bool
SlottedUplink::Send(uint32_t user, Frame frame)
{
    const bool queued = m_flows->Push(user, std::move(frame), m_queueBytes);
    GetMac().clock.Wake(Direction::UP);
    return queued;
}

void
SlottedUplink::LoseStation(uint32_t station)
{
    const std::size_t antennas = GetMac().channel.GetModel().GetNAntennas();
    for (Reception& at : m_receptions)
    {
        const auto found = std::find(at.listeners.begin(), at.listeners.end(), station);
        if (found == at.listeners.end() || Simulator::Now() >= m_report.start + m_slot)
        {
            continue;
        }
        const std::size_t first = static_cast<std::size_t>(found - at.listeners.begin()) * antennas;
        for (UplinkChannel* channel : {&at.truth, &at.others})
        {
            for (std::size_t i = first; i < channel->gains.size(); i += channel->antennas)
            {
                std::fill_n(&channel->gains[i], antennas, 0.0);
            }
        }
    }
}

void
SlottedUplink::Discard(uint32_t user, DropReason reason, const FrameFilter& filter)
{
    m_flows->Drop(user, reason, filter);
}

double
SlottedUplink::GetSymbols() const
{
    return GetMac().channel.GetBandwidthHz() * m_slot.GetSeconds();
}

double
SlottedUplink::GetFloor() const
{
    return FromDb(std::min(m_floorDb, m_targetDb));
}

/// Adds a user's gain at each antenna that listens, over the noise's amplitude there.
void
SlottedUplink::AddGains(const Reception& at,
                        uint32_t user,
                        Knowledge knowledge,
                        UplinkChannel& channel) const
{
    const RadioChannel& radio = GetMac().channel;
    const std::size_t antennas = radio.GetModel().GetNAntennas();
    channel.antennas = at.listeners.size() * antennas;
    channel.gains.resize(channel.gains.size() + channel.antennas);
    std::complex<double>* next = channel.gains.data() + channel.gains.size() - channel.antennas;
    for (const uint32_t n : at.listeners)
    {
        if (knowledge == Knowledge::ESTIMATE)
        {
            radio.Estimate(n, user, next);
        }
        else
        {
            radio.GetGains(n, user, next);
        }
        const double noise = std::sqrt(radio.GetStation(n).GetNoiseW(radio.GetBandwidthHz()));
        for (std::size_t l = 0; l < antennas; ++l, ++next)
        {
            *next /= noise;
            if (!std::isfinite(std::norm(*next)))
            {
                RefuseAnswer(radio.GetModel(),
                             "the channel of user " + std::to_string(user) + " is not finite");
            }
        }
    }
}

Time
SlottedUplink::GetSlot() const
{
    return m_slot;
}

bool
SlottedUplink::HasData()
{
    m_flows->Prune();
    return !m_flows->GetFlows().empty();
}

void
SlottedUplink::StartSlot()
{
    m_flows->Prune();
    m_report = {};
    m_report.start = Simulator::Now();
    m_report.waitingUsers = static_cast<uint32_t>(m_flows->GetFlows().size());
    for (auto& [cluster, candidates] : ListCandidates())
    {
        Reception at = Listen(cluster);
        for (const UplinkGrant& grant :
             m_planners[cluster].Plan(ListDemands(at, std::move(candidates)), GetFloor()))
        {
            at.blocks.push_back(Transmit(grant));
        }
        if (!at.blocks.empty())
        {
            m_receptions.push_back(std::move(at));
        }
    }
    for (Reception& at : m_receptions)
    {
        Propagate(at);
    }
}

/// \return the users with data, by cluster. Each keeps its nearest station awake.
std::map<uint32_t, std::vector<WaitingUser>>
SlottedUplink::ListCandidates()
{
    const RadioChannel& radio = GetMac().channel;
    std::map<uint32_t, std::vector<WaitingUser>> candidates;
    for (auto& [user, flow] : m_flows->GetFlows())
    {
        if (radio.GetUser(user).GetState().IsUp())
        {
            const uint32_t cluster = GetMac().clusters.OfUser(user);
            radio.Wake(GetMac().clusters.ListNearestUp(cluster, user), m_slot);
            const double priority = flow.queue.IsEmpty() ? 1 : flow.queue.Get(0).priority;
            candidates[cluster].push_back(
                {user, radio.GetUser(user).GetPriority() * priority, flow.age++, {}});
        }
    }
    return candidates;
}

/// \return whether the user's nearest station has yet to wake up
bool
SlottedUplink::AwaitsNearest(uint32_t cluster, uint32_t user) const
{
    const std::vector<uint32_t> nearest = GetMac().clusters.ListNearestUp(cluster, user);
    return !nearest.empty() && !GetMac().channel.GetStation(nearest.front()).IsWorking();
}

SlottedUplink::Reception
SlottedUplink::Listen(uint32_t cluster) const
{
    Reception at;
    at.cluster = cluster;
    for (const uint32_t n : GetMac().clusters.GetStations(cluster))
    {
        if (GetMac().channel.GetStation(n).IsWorking())
        {
            at.listeners.push_back(n);
        }
    }
    return at;
}

/// \return the heaviest users within reach, as many as there are antennas to separate them
std::vector<UplinkDemand>
SlottedUplink::ListDemands(const Reception& at, std::vector<WaitingUser> candidates)
{
    const RadioChannel& radio = GetMac().channel;
    SortByWeight(candidates);
    std::vector<UplinkDemand> demands;
    for (const WaitingUser& candidate : candidates)
    {
        if (!demands.empty() && demands.size() == demands.front().gains.size())
        {
            break;
        }
        const uint32_t user = candidate.user;
        const UserNetDevice& device = radio.GetUser(user);
        UplinkChannel alone;
        AddGains(at, user, Knowledge::ESTIMATE, alone);
        if (alone.GetSnrPerW(0) * device.GetTxPowerW() >= GetFloor())
        {
            m_flows->GetFlows().at(user).outOfReach.reset();
            const double target = m_flows->GetRepeatedTarget(user).value_or(FromDb(m_targetDb));
            const double goal = target * FromDb(device.GetMarginDb(Direction::UP)) *
                                (1 + device.GetExpectedInterference(Direction::UP));
            demands.push_back({user, goal, device.GetTxPowerW(), std::move(alone.gains)});
        }
        else if (!AwaitsNearest(at.cluster, user) &&
                 !radio.Wake(GetMac().clusters.GetStations(at.cluster),
                             m_slot)) // They may hear it.
        {
            m_flows->Expire(user, m_slot, m_reachTimeout);
        }
    }
    return demands;
}

// Power control gives the target where it can. A user that gets less has the rate of what it gets.
Block
SlottedUplink::Transmit(const UplinkGrant& grant)
{
    UserNetDevice& device = GetMac().channel.GetUser(grant.user);
    const double target = FromDb(m_targetDb);
    const double floor = std::min(GetFloor(), grant.sinr);
    const double marginDb = device.GetMarginDb(Direction::UP);
    const double interference = device.GetExpectedInterference(Direction::UP);
    const double expected = grant.sinr / (1 + interference);
    Block block = m_flows->Load(grant.user,
                                std::clamp(expected / FromDb(marginDb), floor, target),
                                GetSymbols(),
                                [](const Frame&) { return true; });
    block.marginDb = std::clamp(ToDb(expected / block.targetSinr), 0.0, marginDb);
    block.expectedInterference = interference;
    block.radiatedW = grant.powerW;
    NS_LOG_DEBUG("user " << grant.user << " radiates " << grant.powerW << " W");
    device.Radiate(grant.powerW);
    return block;
}

/// Notes the true gains of every sender, of any cluster, at one cluster's antennas.
void
SlottedUplink::Propagate(Reception& at) const
{
    for (const Reception& from : m_receptions)
    {
        for (const Block& block : from.blocks)
        {
            AddGains(at, block.user, Knowledge::TRUTH, &from == &at ? at.truth : at.others);
            if (&from != &at)
            {
                at.othersW.push_back(block.radiatedW);
            }
        }
    }
}

void
SlottedUplink::EndSlot()
{
    for (Reception& at : std::exchange(m_receptions, {}))
    {
        SetSinr(at);
        for (Block& block : at.blocks)
        {
            GetMac().channel.GetUser(block.user).Radiate(0);
            m_flows->Settle(block, GetSymbols(), m_maxRetries);
            m_report.blocks.push_back(block);
        }
    }
    if (!m_report.blocks.empty())
    {
        GetMac().listener.OnSlot(Direction::UP, m_report);
    }
}

// A block's interference is the rise of the noise that would cost it as much as the others do.
void
SlottedUplink::SetSinr(Reception& at)
{
    std::vector<double> powersW;
    powersW.reserve(at.blocks.size());
    for (const Block& block : at.blocks)
    {
        powersW.push_back(block.radiatedW);
    }
    const std::vector<double> alone = at.truth.GetSinr(powersW);
    const std::vector<double> sinr =
        at.othersW.empty() ? alone : at.truth.Among(at.others, at.othersW).GetSinr(powersW);
    for (std::size_t k = 0; k < sinr.size(); ++k)
    {
        at.blocks[k].sinr = sinr[k];
        at.blocks[k].interference = sinr[k] > 0 ? std::max(alone[k] / sinr[k] - 1, 0.0) : 0;
    }
}

} // namespace ns3::edge
