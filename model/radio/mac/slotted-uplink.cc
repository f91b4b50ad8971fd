// SPDX-License-Identifier: GPL-2.0-only

#include "../../access/beam-problem.h"
#include "../../access/link-budget.h"
#include "../../core/model-fault.h"
#include "../phy/uplink-planner.h"
#include "edge-uplink.h"
#include "flow-table.h"
#include "mac-context.h"
#include "subband-load.h"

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
        std::vector<Allocation> allocations;
        std::vector<double> powersW;      //!< Theirs, as for the whole band.
        std::vector<UplinkSender> truth;  //!< Of its own senders.
        std::vector<UplinkSender> others; //!< Of the other clusters' senders.
        std::vector<double> othersW;
    };

    double GetFloor() const;

    /// \param prbs by sub-band; those with none get no gains
    UplinkSender Hear(const Reception& at,
                      uint32_t user,
                      Knowledge knowledge,
                      std::vector<uint32_t> prbs) const;
    std::map<uint32_t, std::vector<WaitingUser>> ListCandidates();
    bool AwaitsNearest(uint32_t cluster, uint32_t user) const;
    Reception Listen(uint32_t cluster) const;
    std::vector<UplinkDemand> ListDemands(const Reception& at, std::vector<WaitingUser> candidates);
    std::optional<UplinkDemand> MakeDemand(const Reception& at,
                                           uint32_t user,
                                           SubbandLoad& load) const;
    Allocation Transmit(const UplinkGrant& grant);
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
    m_flows = std::make_unique<FlowTable>(context, Direction::UP);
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
        const auto mute = [&](UplinkSender& sender) {
            for (std::vector<std::complex<double>>& gains : sender.gains)
            {
                std::fill_n(gains.data() + std::min(first, gains.size()),
                            std::min(antennas, gains.size()),
                            0.0);
            }
        };
        std::for_each(at.truth.begin(), at.truth.end(), mute);
        std::for_each(at.others.begin(), at.others.end(), mute);
    }
}

void
SlottedUplink::Discard(uint32_t user, DropReason reason, const FrameFilter& filter)
{
    m_flows->Drop(user, reason, filter);
}

double
SlottedUplink::GetFloor() const
{
    const double lowest = GetMac().adaptation.GetLowestSinr().value_or(0);
    return std::max(FromDb(std::min(m_floorDb, m_targetDb)), lowest * LEAST_OF_LOWEST_SINR);
}

UplinkSender
SlottedUplink::Hear(const Reception& at,
                    uint32_t user,
                    Knowledge knowledge,
                    std::vector<uint32_t> prbs) const
{
    const RadioChannel& radio = GetMac().channel;
    const std::size_t antennas = radio.GetModel().GetNAntennas();
    UplinkSender sender{{prbs.size(), std::vector<std::complex<double>>()}, std::move(prbs)};
    for (std::size_t i = 0; i < sender.prbs.size(); ++i)
    {
        const Subband& subband = GetMac().air.GetSubbands(Direction::UP)[i];
        std::vector<std::complex<double>>& gains = sender.gains[i];
        gains.resize(sender.prbs[i] > 0 ? at.listeners.size() * antennas : 0);
        for (std::size_t first = 0; first < gains.size(); first += antennas)
        {
            const uint32_t n = at.listeners[first / antennas];
            if (knowledge == Knowledge::ESTIMATE)
            {
                radio.Estimate(n, user, subband, &gains[first]);
            }
            else
            {
                radio.GetGains(n, user, subband, &gains[first]);
            }
            const double noise = std::sqrt(radio.GetStation(n).GetNoiseW(radio.GetBandwidthHz()));
            std::for_each_n(&gains[first], antennas, [noise](auto& gain) { gain /= noise; });
        }
        if (!std::isfinite(GetPowerGain(gains.data(), gains.size())))
        {
            RefuseAnswer(radio.GetModel(),
                         "the channel of user " + std::to_string(user) + " is not finite");
        }
    }
    return sender;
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
    m_flows->StartSlot(m_slot);
    m_report = {};
    m_report.start = Simulator::Now();
    m_report.waitingUsers = static_cast<uint32_t>(m_flows->GetFlows().size());
    for (auto& [cluster, candidates] : ListCandidates())
    {
        Reception at = Listen(cluster);
        // The steps of a table of rates are far wider than the last steps of the powers.
        const std::optional<double> lowest = GetMac().adaptation.GetLowestSinr();
        for (const UplinkGrant& grant :
             m_planners[cluster].Plan(ListDemands(at, std::move(candidates)),
                                      std::max(GetFloor(), lowest.value_or(0)),
                                      lowest ? 0.02 : 1e-6))
        {
            at.allocations.push_back(Transmit(grant));
            at.powersW.push_back(grant.powerW);
        }
        if (!at.allocations.empty())
        {
            m_receptions.push_back(std::move(at));
        }
    }
    for (Reception& at : m_receptions)
    {
        Propagate(at);
        for (const uint32_t n : at.listeners)
        {
            GetMac().channel.GetStation(n).Listen(true);
        }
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
            if (const std::optional<Backlog> backlog = m_flows->GetBacklog(user))
            {
                const double priority =
                    radio.GetUser(user).GetPriority() * backlog->first->priority;
                candidates[cluster].push_back({user, priority, flow.age++, {}});
            }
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
    SubbandLoad load(GetMac().air.GetSubbands(Direction::UP));
    for (const WaitingUser& candidate : candidates)
    {
        if (!demands.empty() &&
            demands.size() == at.listeners.size() * radio.GetModel().GetNAntennas())
        {
            break;
        }
        const uint32_t user = candidate.user;
        if (std::optional<UplinkDemand> demand = MakeDemand(at, user, load))
        {
            m_flows->GetFlows().at(user).outOfReach.reset();
            demands.push_back(std::move(*demand));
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

// A user that lacks the power for the whole band puts what it has into fewer resource blocks.
std::optional<UplinkDemand>
SlottedUplink::MakeDemand(const Reception& at, uint32_t user, SubbandLoad& load) const
{
    constexpr double thriftySinr = 2; // Below about this, a bit costs no less energy.
    const MacContext& mac = GetMac();
    const UserNetDevice& device = mac.channel.GetUser(user);
    const uint32_t all = mac.air.GetPrbs();
    const uint32_t least = mac.adaptation.CountLeastPrbs(m_flows->GetFormat());
    const std::vector<uint32_t> everywhere(mac.air.GetSubbands(Direction::UP).size(), 1);
    UplinkDemand demand{user, 0, 0, Hear(at, user, Knowledge::ESTIMATE, everywhere)};
    UplinkSender& sender = demand.sender;
    std::vector<double> snr;
    snr.reserve(sender.gains.size());
    for (const std::vector<std::complex<double>>& gains : sender.gains)
    {
        snr.push_back(GetPowerGain(gains.data(), gains.size()) * device.GetTxPowerW());
    }
    const double best = GetEffectiveSinr(0, snr, everywhere);
    if (!(best * all / least >= GetFloor()))
    {
        return std::nullopt;
    }
    const double margin = FromDb(device.GetMarginDb(Direction::UP));
    const double interference = 1 + device.GetExpectedInterference(Direction::UP);
    const double target = FromDb(m_targetDb);
    const auto countAffordable = [&](double sinr) {
        const double prbs = sinr * all / (std::min(target, thriftySinr) * margin * interference);
        return static_cast<uint32_t>(std::clamp<double>(prbs, least, all));
    };
    uint32_t prbs = countAffordable(best);
    if (prbs < all && snr.size() > 1) // It goes by the sub-bands that it would get.
    {
        prbs = countAffordable(GetEffectiveSinr(0, snr, SubbandLoad(load).Take(prbs, snr)));
    }
    const Block block = m_flows->Draft(user, target, prbs);
    sender.prbs = load.Take(block.prbs, snr);
    sender.beta = mac.adaptation.GetBeta(block);
    for (std::size_t i = 0; i < snr.size(); ++i)
    {
        sender.gains[i].resize(sender.prbs[i] > 0 ? sender.gains[i].size() : 0);
    }
    demand.goal = block.targetSinr * margin * interference;
    demand.limitW = device.GetTxPowerW() * all / block.prbs;
    return demand;
}

// Power control gives the target where it can. A user that gets less has the rate of what it gets.
Allocation
SlottedUplink::Transmit(const UplinkGrant& grant)
{
    const MacContext& mac = GetMac();
    UserNetDevice& device = mac.channel.GetUser(grant.user);
    const bool hasTable = mac.adaptation.GetLowestSinr().has_value();
    const double marginDb = device.GetMarginDb(Direction::UP);
    const double interference = device.GetExpectedInterference(Direction::UP);
    const double expected = grant.sinr / (1 + interference);
    const double slack = hasTable ? FromDb(0.2) : 1; // For the power control's tolerance.
    const double target =
        std::min(std::max(expected * slack / FromDb(marginDb), std::min(GetFloor(), grant.sinr)),
                 FromDb(m_targetDb));
    const uint32_t prbs = std::accumulate(grant.prbs.begin(), grant.prbs.end(), 0U);

    Allocation allocation{m_flows->Draft(grant.user, target, prbs), grant.prbs};
    Block& block = allocation.block;
    mac.adaptation.Resize(block, m_flows->GetFormat(), prbs);
    allocation.beta = mac.adaptation.GetBeta(block);
    allocation.timeShare = m_flows->GetFormat().GetTimeShare(block.symbols);
    block.marginDb = ToDb(expected / block.targetSinr);
    block.marginDb = hasTable ? block.marginDb : std::clamp(block.marginDb, 0.0, marginDb);
    block.expectedInterference = interference;
    block.radiatedW = grant.powerW * allocation.timeShare * prbs / mac.air.GetPrbs();
    m_flows->Load(block, [](const Frame&, const Frame&) { return true; });
    NS_LOG_DEBUG("user " << grant.user << " radiates " << block.radiatedW << " W");
    device.Radiate(block.radiatedW, allocation.timeShare);
    return allocation;
}

/// Notes the true gains of every sender, of any cluster, at one cluster's antennas.
void
SlottedUplink::Propagate(Reception& at) const
{
    for (const Reception& from : m_receptions)
    {
        for (const Allocation& allocation : from.allocations)
        {
            std::vector<UplinkSender>& senders = &from == &at ? at.truth : at.others;
            senders.push_back(Hear(at, allocation.block.user, Knowledge::TRUTH, allocation.prbs));
            senders.back().beta = allocation.beta;
        }
        if (&from != &at)
        {
            at.othersW.insert(at.othersW.end(), from.powersW.begin(), from.powersW.end());
        }
    }
}

void
SlottedUplink::EndSlot()
{
    for (Reception& at : std::exchange(m_receptions, {}))
    {
        SetSinr(at);
        for (const uint32_t n : at.listeners)
        {
            GetMac().channel.GetStation(n).Listen(false);
        }
        for (Allocation& allocation : at.allocations)
        {
            Block& block = allocation.block;
            UserNetDevice& device = GetMac().channel.GetUser(block.user);
            device.Radiate(0);
            const double slotJ =
                device.GetDrawnW(block.radiatedW, allocation.timeShare) * m_slot.GetSeconds();
            for (const Segment& segment : m_flows->GetSegments(block))
            {
                if (segment.message)
                {
                    GetMac().listener.OnUpload(*segment.message, slotJ * segment.bits / block.bits);
                }
            }
            m_flows->Settle(block, m_maxRetries);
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
    const std::vector<double> alone = GetUplinkSinr(at.truth, at.powersW);
    const std::vector<double> sinr =
        at.others.empty() ? alone : GetUplinkSinr(at.truth, at.powersW, at.others, at.othersW);
    for (std::size_t k = 0; k < sinr.size(); ++k)
    {
        Block& block = at.allocations[k].block;
        block.sinr = sinr[k];
        block.interference = sinr[k] > 0 ? std::max(alone[k] / sinr[k] - 1, 0.0) : 0;
    }
}

} // namespace ns3::edge
