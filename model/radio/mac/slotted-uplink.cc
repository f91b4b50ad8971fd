// SPDX-License-Identifier: GPL-2.0-only

#include "../../core/time-grid.h"
#include "../phy/uplink-planner.h"
#include "contest.h"
#include "flow-table.h"
#include "uplink.h"

#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <memory>
#include <utility>

namespace ns3::edge
{

/// Users send at the same time, in slots, and their cluster's working stations separate them.
class SlottedUplink : public Uplink
{
  public:
    static TypeId GetTypeId();

    void SetRadio(const Ptr<RadioChannel>& radio) override;
    bool Send(uint32_t user, Frame frame) override;
    void LoseStation(uint32_t station) override;

  protected:
    void DoDispose() override;
    void Drop(uint32_t user, DropReason reason, const FrameFilter& filter) override;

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
    void ScheduleSlot();
    void StartSlot();
    std::map<uint32_t, std::vector<Contender>> ListContenders();
    bool AwaitsNearest(uint32_t cluster, uint32_t user) const;
    Reception Listen(uint32_t cluster) const;
    std::vector<UplinkBid> CollectBids(const Reception& at, std::vector<Contender> contenders);
    Block Transmit(const UplinkGrant& grant);
    void Propagate(Reception& at) const;
    void EndSlot();
    static void SetSinr(Reception& at);

    Time m_slot;
    Time m_reachTimeout;
    double m_targetDb{0};
    double m_floorDb{0};
    uint32_t m_maxRetries{0};
    uint32_t m_queueBytes{0};
    std::unique_ptr<FlowTable> m_flows;
    std::vector<UplinkPlanner> m_planners; //!< By cluster.
    bool m_busy{false};                    //!< Whether a slot is under way or scheduled.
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
                          "A packet this old is dropped if its user cannot reach the stations.",
                          TimeValue(MilliSeconds(500)),
                          MakeTimeAccessor(&SlottedUplink::m_reachTimeout),
                          MakeTimeChecker(Seconds(0), Seconds(3600)));
    return tid;
}

void
SlottedUplink::SetRadio(const Ptr<RadioChannel>& radio)
{
    Uplink::SetRadio(radio);
    m_flows = std::make_unique<FlowTable>(*radio, Direction::UP);
    m_planners.resize(radio->GetClusters().GetN());
}

bool
SlottedUplink::Send(uint32_t user, Frame frame)
{
    const bool queued = m_flows->Push(user, std::move(frame), m_queueBytes);
    if (!m_busy)
    {
        ScheduleSlot();
    }
    return queued;
}

void
SlottedUplink::LoseStation(uint32_t station)
{
    const std::size_t antennas = GetRadio().GetModel().GetNAntennas();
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
SlottedUplink::DoDispose()
{
    m_flows.reset();
    Uplink::DoDispose();
}

void
SlottedUplink::Drop(uint32_t user, DropReason reason, const FrameFilter& filter)
{
    m_flows->Drop(user, reason, filter);
}

double
SlottedUplink::GetSymbols() const
{
    return GetRadio().GetBandwidthHz() * m_slot.GetSeconds();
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
    const RadioChannel& radio = GetRadio();
    const std::size_t antennas = radio.GetModel().GetNAntennas();
    channel.antennas = at.listeners.size() * antennas;
    channel.gains.resize(channel.gains.size() + channel.antennas);
    std::complex<double>* next = channel.gains.data() + channel.gains.size() - channel.antennas;
    for (const uint32_t n : at.listeners)
    {
        if (knowledge == Knowledge::ESTIMATE)
        {
            radio.GetEstimator().Estimate(radio.GetModel(), n, user, next);
        }
        else
        {
            radio.GetModel().GetGains(n, user, Simulator::Now(), next);
        }
        const double noise = std::sqrt(radio.GetStation(n).GetNoiseW(radio.GetBandwidthHz()));
        for (std::size_t l = 0; l < antennas; ++l, ++next)
        {
            *next /= noise;
            if (!std::isfinite(std::norm(*next)))
            {
                throw std::invalid_argument("the channel of user " + std::to_string(user) +
                                            " is not finite");
            }
        }
    }
}

void
SlottedUplink::ScheduleSlot()
{
    m_flows->Prune();
    m_busy = !m_flows->GetFlows().empty();
    if (m_busy)
    {
        Simulator::Schedule(GetDelayToGrid(m_slot), &SlottedUplink::StartSlot, this);
    }
}

void
SlottedUplink::StartSlot()
{
    m_flows->Prune();
    m_report = {};
    m_report.start = Simulator::Now();
    m_report.waitingUsers = static_cast<uint32_t>(m_flows->GetFlows().size());
    for (auto& [cluster, contenders] : ListContenders())
    {
        Reception at = Listen(cluster);
        for (const UplinkGrant& grant :
             m_planners[cluster].Plan(CollectBids(at, std::move(contenders)), GetFloor()))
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
    Simulator::Schedule(m_slot, &SlottedUplink::EndSlot, this);
}

/// \return the users with data, by cluster. Each keeps its nearest station awake.
std::map<uint32_t, std::vector<Contender>>
SlottedUplink::ListContenders()
{
    const RadioChannel& radio = GetRadio();
    std::map<uint32_t, std::vector<Contender>> contenders;
    for (auto& [user, flow] : m_flows->GetFlows())
    {
        if (radio.GetUser(user).GetState().IsUp())
        {
            const uint32_t cluster = radio.GetClusterOf(user);
            radio.Wake(radio.ListNearestUp(cluster, user), m_slot);
            contenders[cluster].push_back({user, flow.age++, {}});
        }
    }
    return contenders;
}

/// \return whether the user's nearest station has yet to wake up
bool
SlottedUplink::AwaitsNearest(uint32_t cluster, uint32_t user) const
{
    const std::vector<uint32_t> nearest = GetRadio().ListNearestUp(cluster, user);
    return !nearest.empty() && !GetRadio().GetStation(nearest.front()).IsWorking();
}

SlottedUplink::Reception
SlottedUplink::Listen(uint32_t cluster) const
{
    Reception at;
    at.cluster = cluster;
    for (const uint32_t n : GetRadio().GetClusters().GetStations(cluster))
    {
        if (GetRadio().GetStation(n).IsWorking())
        {
            at.listeners.push_back(n);
        }
    }
    return at;
}

/// \return the heaviest users within reach, as many as there are antennas to separate them
std::vector<UplinkBid>
SlottedUplink::CollectBids(const Reception& at, std::vector<Contender> contenders)
{
    const RadioChannel& radio = GetRadio();
    SortByWeight(radio, contenders);
    std::vector<UplinkBid> bids;
    for (const Contender& contender : contenders)
    {
        if (!bids.empty() && bids.size() == bids.front().gains.size())
        {
            break;
        }
        const uint32_t user = contender.user;
        const UserNetDevice& device = radio.GetUser(user);
        UplinkChannel alone;
        AddGains(at, user, Knowledge::ESTIMATE, alone);
        if (alone.GetSnrPerW(0) * device.GetTxPowerW() >= GetFloor())
        {
            const double target = m_flows->GetRepeatedTarget(user).value_or(FromDb(m_targetDb));
            const double goal = target * FromDb(device.GetMarginDb(Direction::UP)) *
                                (1 + device.GetAllowance(Direction::UP));
            bids.push_back({user, goal, device.GetTxPowerW(), std::move(alone.gains)});
        }
        else if (!AwaitsNearest(at.cluster, user) &&
                 !radio.Wake(radio.GetClusters().GetStations(at.cluster),
                             m_slot)) // They may hear it.
        {
            m_flows->Expire(user, m_reachTimeout);
        }
    }
    return bids;
}

// Power control gives the target where it can. A user that gets less has the rate of what it gets.
Block
SlottedUplink::Transmit(const UplinkGrant& grant)
{
    UserNetDevice& device = GetRadio().GetUser(grant.user);
    const double target = FromDb(m_targetDb);
    const double floor = std::min(GetFloor(), grant.sinr);
    const double marginDb = device.GetMarginDb(Direction::UP);
    const double allowance = device.GetAllowance(Direction::UP);
    const double expected = grant.sinr / (1 + allowance);
    Block block = m_flows->Load(grant.user,
                                std::clamp(expected / FromDb(marginDb), floor, target),
                                GetSymbols(),
                                [](const Frame&) { return true; });
    block.marginDb = std::clamp(ToDb(expected / block.targetSinr), 0.0, marginDb);
    block.allowance = allowance;
    block.radiatedW = grant.powerW;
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
            GetRadio().GetUser(block.user).Radiate(0);
            m_flows->Settle(block, GetSymbols(), m_maxRetries);
            m_report.blocks.push_back(block);
        }
    }
    if (!m_report.blocks.empty())
    {
        GetRadio().GetListener().OnUplinkSlot(m_report);
    }
    ScheduleSlot();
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
