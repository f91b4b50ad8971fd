// SPDX-License-Identifier: GPL-2.0-only

#include "../time-grid.h"
#include "contest.h"
#include "flow-table.h"
#include "uplink-planner.h"
#include "uplink.h"

#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <memory>
#include <numeric>

namespace ns3::edge
{

/// Users send at the same time, in slots, and the antennas of the working stations separate them.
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

    double GetSymbols() const;
    double GetFloor() const;
    std::vector<std::complex<double>> GetGains(uint32_t user, Knowledge knowledge) const;
    void ScheduleSlot();
    void StartSlot();
    std::vector<Contender> ListContenders();
    bool AwaitsNearest(uint32_t user) const;
    std::vector<UplinkBid> CollectBids();
    void Transmit(const UplinkGrant& grant);
    void EndSlot();

    Time m_slot;
    Time m_reachTimeout;
    double m_targetDb{0};
    double m_floorDb{0};
    uint32_t m_maxRetries{0};
    uint32_t m_queueBytes{0};
    std::unique_ptr<FlowTable> m_flows;
    UplinkPlanner m_planner;
    bool m_busy{false}; //!< Whether a slot is under way or scheduled.

    SlotReport m_report;               //!< Of the slot under way, as are the next three.
    std::vector<uint32_t> m_listeners; //!< The stations that were working at its start.
    UplinkChannel m_truth;
    std::vector<double> m_powersW;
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
    const auto found = std::find(m_listeners.begin(), m_listeners.end(), station);
    if (found == m_listeners.end() || Simulator::Now() >= m_report.start + m_slot)
    {
        return;
    }
    const std::size_t antennas = GetRadio().GetModel().GetNAntennas();
    const std::size_t first = static_cast<std::size_t>(found - m_listeners.begin()) * antennas;
    for (std::size_t k = 0; k < m_powersW.size(); ++k)
    {
        std::fill_n(&m_truth.gains[k * m_truth.antennas + first], antennas, 0.0);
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

/// \return a user's gain at each antenna that listens, over the noise's amplitude there
std::vector<std::complex<double>>
SlottedUplink::GetGains(uint32_t user, Knowledge knowledge) const
{
    const RadioChannel& radio = GetRadio();
    const std::size_t antennas = radio.GetModel().GetNAntennas();
    std::vector<std::complex<double>> gains(m_listeners.size() * antennas);
    std::complex<double>* next = gains.data();
    for (const uint32_t n : m_listeners)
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
    return gains;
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
    m_truth.gains.clear();
    m_powersW.clear();
    for (const UplinkGrant& grant : m_planner.Plan(CollectBids(), GetFloor()))
    {
        Transmit(grant);
    }
    Simulator::Schedule(m_slot, &SlottedUplink::EndSlot, this);
}

/// Each user with data keeps its nearest station awake.
std::vector<Contender>
SlottedUplink::ListContenders()
{
    const RadioChannel& radio = GetRadio();
    std::vector<Contender> contenders;
    for (auto& [user, flow] : m_flows->GetFlows())
    {
        if (radio.GetUser(user).GetState().IsUp())
        {
            radio.Wake(radio.ListNearestUp(user), m_slot);
            contenders.push_back({user, flow.age++, {}});
        }
    }
    SortByWeight(radio, contenders);
    return contenders;
}

/// \return whether the user's nearest station has yet to wake up
bool
SlottedUplink::AwaitsNearest(uint32_t user) const
{
    const std::vector<uint32_t> nearest = GetRadio().ListNearestUp(user);
    return !nearest.empty() && !GetRadio().GetStation(nearest.front()).IsWorking();
}

/// \return the heaviest users within reach, as many as there are antennas to separate them
std::vector<UplinkBid>
SlottedUplink::CollectBids()
{
    const RadioChannel& radio = GetRadio();
    const std::vector<Contender> contenders = ListContenders();
    std::vector<uint32_t> stations(radio.GetNStations());
    std::iota(stations.begin(), stations.end(), 0);
    m_listeners.clear();
    std::copy_if(stations.begin(),
                 stations.end(),
                 std::back_inserter(m_listeners),
                 [&radio](uint32_t n) { return radio.GetStation(n).IsWorking(); });
    m_truth.antennas = m_listeners.size() * radio.GetModel().GetNAntennas();

    std::vector<UplinkBid> bids;
    for (const Contender& contender : contenders)
    {
        if (!bids.empty() && bids.size() == m_truth.antennas)
        {
            break;
        }
        const uint32_t user = contender.user;
        const UserNetDevice& device = radio.GetUser(user);
        UplinkChannel alone{m_truth.antennas, GetGains(user, Knowledge::ESTIMATE)};
        if (alone.GetSnrPerW(0) * device.GetTxPowerW() >= GetFloor())
        {
            const double target = m_flows->GetRepeatedTarget(user).value_or(FromDb(m_targetDb));
            const double goal = target * FromDb(device.GetMarginDb(Direction::UP));
            bids.push_back({user, goal, device.GetTxPowerW(), std::move(alone.gains)});
        }
        else if (!AwaitsNearest(user) && !radio.Wake(stations, m_slot)) // Others might hear it.
        {
            m_flows->Expire(user, m_reachTimeout);
        }
    }
    return bids;
}

// Power control gives the target where it can. A user that gets less has the rate of what it gets.
void
SlottedUplink::Transmit(const UplinkGrant& grant)
{
    UserNetDevice& device = GetRadio().GetUser(grant.user);
    const double target = FromDb(m_targetDb);
    const double floor = std::min(GetFloor(), grant.sinr);
    const double marginDb = device.GetMarginDb(Direction::UP);
    const double promised = grant.sinr / FromDb(marginDb);
    Block block = m_flows->Load(grant.user,
                                std::clamp(promised, floor, target),
                                GetSymbols(),
                                [](const Frame&) { return true; });
    block.marginDb = std::clamp(ToDb(grant.sinr / block.targetSinr), 0.0, marginDb);
    block.radiatedW = grant.powerW;
    m_report.blocks.push_back(block);

    const std::vector<std::complex<double>> gains = GetGains(grant.user, Knowledge::TRUTH);
    m_truth.gains.insert(m_truth.gains.end(), gains.begin(), gains.end());
    m_powersW.push_back(grant.powerW);
    device.Radiate(grant.powerW);
}

void
SlottedUplink::EndSlot()
{
    if (!m_report.blocks.empty())
    {
        const std::vector<double> sinr = m_truth.GetSinr(m_powersW);
        for (std::size_t k = 0; k < sinr.size(); ++k)
        {
            Block& block = m_report.blocks[k];
            GetRadio().GetUser(block.user).Radiate(0);
            block.sinr = sinr[k];
            m_flows->Settle(block, GetSymbols(), m_maxRetries);
        }
        GetRadio().GetListener().OnUplinkSlot(m_report);
    }
    ScheduleSlot();
}

} // namespace ns3::edge
