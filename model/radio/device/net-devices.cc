// SPDX-License-Identifier: GPL-2.0-only

#include "net-devices.h"

#include "../../energy/node-access.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeNetDevices");

namespace
{

constexpr double INTERFERENCE_MEMORY = 0.5;
constexpr double INTERFERENCE_LIFETIME_S = 30;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(AntennaNetDevice);
NS_OBJECT_ENSURE_REGISTERED(UserNetDevice);
NS_OBJECT_ENSURE_REGISTERED(StationNetDevice);

TypeId
AntennaNetDevice::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::AntennaNetDevice")
            .SetParent<RadioNetDevice>()
            .SetGroupName("EdgeInference")
            .AddAttribute("ActivePowerW",
                          "What the device draws while it sends, beside its amplifier.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&AntennaNetDevice::m_activePowerW),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("ReceivePowerW",
                          "What the device draws in a slot in which it receives data.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&AntennaNetDevice::m_receivePowerW),
                          MakeDoubleChecker<double>(0, 1e6));
    return tid;
}

void
AntennaNetDevice::Attach(const Ptr<Channel>& channel, uint32_t index)
{
    m_state = GetNode()->GetObject<NodeState>();
    m_energy = GetNode()->GetObject<EnergyModel>();
    NodeAccess::AddListener(*m_state, [this](NodeMode) {
        if (std::exchange(m_wasUp, IsLinkUp()) != IsLinkUp())
        {
            NotifyLinkChange();
        }
    });
    RadioNetDevice::Attach(channel, index);
}

bool
AntennaNetDevice::IsLinkUp() const
{
    return RadioNetDevice::IsLinkUp() && m_state->IsUp();
}

NodeState&
AntennaNetDevice::GetState() const
{
    return *m_state;
}

bool
AntennaNetDevice::IsWorking() const
{
    return m_state->GetMode() == NodeMode::WORKING;
}

double
AntennaNetDevice::GetPaEfficiency() const
{
    return m_paEfficiency;
}

double
AntennaNetDevice::GetNoiseW(double bandwidthHz) const
{
    constexpr double thermalNoiseDbwPerHz = -204;
    return bandwidthHz * FromDb(thermalNoiseDbwPerHz + m_noiseFigureDb);
}

double
AntennaNetDevice::GetDrawnW(double radiatedW, double timeShare) const
{
    return radiatedW / m_paEfficiency + m_activePowerW * timeShare;
}

void
AntennaNetDevice::Radiate(double powerW, double timeShare)
{
    NodeAccess::SetPowerW(*m_energy,
                          EnergyPart::TRANSMIT,
                          IsWorking() && powerW > 0 ? GetDrawnW(powerW, timeShare) : 0);
}

void
AntennaNetDevice::Listen(bool listens)
{
    if (m_receivePowerW > 0 || m_listens)
    {
        m_listens = listens;
        NodeAccess::SetReceivePowerW(*m_energy, listens ? m_receivePowerW : 0);
    }
}

void
AntennaNetDevice::DoDispose()
{
    m_state = nullptr;
    m_energy = nullptr;
    RadioNetDevice::DoDispose();
}

TypeId
UserNetDevice::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::UserNetDevice")
            .SetParent<AntennaNetDevice>()
            .SetGroupName("EdgeInference")
            .AddConstructor<UserNetDevice>()
            .AddAttribute("SinrTargetDb",
                          "The SINR for which the user's downlink rate is chosen.",
                          DoubleValue(4),
                          MakeDoubleAccessor(&UserNetDevice::m_sinrTargetDb),
                          MakeDoubleChecker<double>(-50, 100))
            .AddAttribute("NoiseFigureDb",
                          "The receiver's noise above -174 dBm/Hz.",
                          DoubleValue(7),
                          MakeDoubleAccessor(&UserNetDevice::m_noiseFigureDb),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute("TxPowerW",
                          "The most power that the user radiates.",
                          DoubleValue(0.2),
                          MakeDoubleAccessor(&UserNetDevice::m_txPowerW),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute("PaEfficiency",
                          "Radiated power over the power that the amplifier draws.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&UserNetDevice::m_paEfficiency),
                          MakeDoubleChecker<double>(1e-6, 1))
            .AddAttribute("Priority",
                          "The user's weight when not everybody can be served.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&UserNetDevice::m_priority),
                          MakeDoubleChecker<double>(1e-3, 1e3))
            .AddAttribute(
                "MarginDb",
                "How far above the target the power is aimed; where an adaptive margin starts.",
                DoubleValue(0),
                MakeDoubleAccessor(&UserNetDevice::SetMarginsDb,
                                   &UserNetDevice::GetDownlinkMarginDb),
                MakeDoubleChecker<double>(0, 50))
            .AddAttribute("MarginErrorRate",
                          "The share of failed first attempts to which the margin adapts; zero to "
                          "keep it fixed.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&UserNetDevice::m_marginErrorRate),
                          MakeDoubleChecker<double>(0, 0.5))
            .AddAttribute("MarginStepDb",
                          "An adaptive margin's step up and its step down, added together.",
                          DoubleValue(0.5),
                          MakeDoubleAccessor(&UserNetDevice::m_marginStepDb),
                          MakeDoubleChecker<double>(1e-6, 50))
            .AddAttribute("MaxMarginDb",
                          "The most that an adaptive margin grows to.",
                          DoubleValue(20),
                          MakeDoubleAccessor(&UserNetDevice::m_maxMarginDb),
                          MakeDoubleChecker<double>(0, 50))
            .AddAttribute("InterferenceMemory",
                          "The share of the estimate of other clusters' interference that outlasts "
                          "a lower measurement; zero to plan for the last one alone.",
                          DoubleValue(INTERFERENCE_MEMORY),
                          MakeDoubleAccessor(&UserNetDevice::m_interferenceMemory),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("InterferenceLifetime",
                          "How long after the last measurement that estimate is forgotten.",
                          TimeValue(Seconds(INTERFERENCE_LIFETIME_S)),
                          MakeTimeAccessor(&UserNetDevice::m_interferenceLifetime),
                          MakeTimeChecker(Seconds(0), Seconds(1e8)))
            .AddAttribute("AllowanceMemory",
                          "Another name for InterferenceMemory.",
                          DoubleValue(INTERFERENCE_MEMORY),
                          MakeDoubleAccessor(&UserNetDevice::SetAllowanceMemory,
                                             &UserNetDevice::GetAllowanceMemory),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("AllowanceLifetime",
                          "Another name for InterferenceLifetime.",
                          TimeValue(Seconds(INTERFERENCE_LIFETIME_S)),
                          MakeTimeAccessor(&UserNetDevice::SetAllowanceLifetime,
                                           &UserNetDevice::GetAllowanceLifetime),
                          MakeTimeChecker(Seconds(0), Seconds(1e8)));
    return tid;
}

double
UserNetDevice::GetSinrTargetDb() const
{
    return m_sinrTargetDb;
}

double
UserNetDevice::GetTxPowerW() const
{
    return m_txPowerW;
}

double
UserNetDevice::GetPriority() const
{
    return m_priority;
}

double
UserNetDevice::GetMarginDb(Direction direction) const
{
    return m_marginsDb[static_cast<std::size_t>(direction)];
}

void
UserNetDevice::AddClusterMargin(double startDb, double errorRate)
{
    m_clusterMarginDb = startDb;
    m_clusterErrorRate = errorRate;
    SetMarginsDb(m_ownMarginDb);
}

void
UserNetDevice::AddOuterLoop(double errorRate)
{
    m_outerLoopRate = errorRate;
}

// The steps up and down cancel when, and only when, blocks fail at the wanted rate. An outer loop
// does not rise while no power is left to follow it.
void
UserNetDevice::AdaptMargin(Direction direction, bool decoded, bool lackedMargin)
{
    constexpr double leastOffsetDb = -10;
    const bool hasOuterLoop = m_outerLoopRate > 0;
    const bool isOwnFixed = m_marginErrorRate == 0;
    const double otherRate = hasOuterLoop ? m_outerLoopRate : m_clusterErrorRate;
    const double errorRate = isOwnFixed ? otherRate : m_marginErrorRate;
    if (errorRate > 0 && (decoded || !hasOuterLoop || !lackedMargin))
    {
        double& marginDb = m_marginsDb[static_cast<std::size_t>(direction)];
        const double stepDb = m_marginStepDb * ((decoded ? 0 : 1) - errorRate);
        const double ownLeastDb = isOwnFixed ? m_ownMarginDb : 0;
        marginDb = std::max(hasOuterLoop ? leastOffsetDb : ownLeastDb,
                            std::min(marginDb + stepDb, m_maxMarginDb));
        NS_LOG_DEBUG("user " << GetIndex() << " has a margin of " << marginDb << " dB");
    }
}

double
UserNetDevice::GetExpectedInterference(Direction direction) const
{
    const auto index = static_cast<std::size_t>(direction);
    const bool isStale =
        m_interference[index] > 0 && Simulator::Now() - m_measured[index] > m_interferenceLifetime;
    return isStale ? 0 : m_interference[index];
}

// It rises at once, so that a block's next attempt is ready for what broke this one.
void
UserNetDevice::Measure(Direction direction, double interference)
{
    const auto index = static_cast<std::size_t>(direction);
    m_interference[index] =
        interference +
        m_interferenceMemory * std::max(GetExpectedInterference(direction) - interference, 0.0);
    m_measured[index] = Simulator::Now();
}

void
UserNetDevice::NotifyConstructionCompleted()
{
    m_isConstructed = true;
    AntennaNetDevice::NotifyConstructionCompleted();
}

bool
UserNetDevice::Transmit(Frame frame, const Address& /* to */)
{
    if (!GetState().IsUp())
    {
        Drop(frame, NodeAccess::GetLossReason(GetState()));
        return false;
    }
    return GetLink()(GetIndex(), std::move(frame));
}

void
UserNetDevice::SetAllowanceMemory(double memory)
{
    if (m_isConstructed || memory != INTERFERENCE_MEMORY)
    {
        m_interferenceMemory = memory;
    }
}

void
UserNetDevice::SetAllowanceLifetime(Time lifetime)
{
    if (m_isConstructed || lifetime != Seconds(INTERFERENCE_LIFETIME_S))
    {
        m_interferenceLifetime = lifetime;
    }
}

double
UserNetDevice::GetAllowanceMemory() const
{
    return m_interferenceMemory;
}

Time
UserNetDevice::GetAllowanceLifetime() const
{
    return m_interferenceLifetime;
}

void
UserNetDevice::SetMarginsDb(double marginDb)
{
    m_ownMarginDb = marginDb;
    m_marginsDb.fill(marginDb + m_clusterMarginDb);
}

double
UserNetDevice::GetDownlinkMarginDb() const
{
    return GetMarginDb(Direction::DOWN);
}

TypeId
StationNetDevice::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::StationNetDevice")
            .SetParent<AntennaNetDevice>()
            .SetGroupName("EdgeInference")
            .AddConstructor<StationNetDevice>()
            .AddAttribute("MaxPowerW",
                          "The most power that the station radiates, over all antennas.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&StationNetDevice::m_maxPowerW),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("PaEfficiency",
                          "Radiated power over the power that the amplifier draws.",
                          DoubleValue(0.25),
                          MakeDoubleAccessor(&StationNetDevice::m_paEfficiency),
                          MakeDoubleChecker<double>(1e-6, 1))
            .AddAttribute("NoiseFigureDb",
                          "The uplink receiver's noise above -174 dBm/Hz.",
                          DoubleValue(7),
                          MakeDoubleAccessor(&StationNetDevice::m_noiseFigureDb),
                          MakeDoubleChecker<double>(0, 100));
    return tid;
}

double
StationNetDevice::GetMaxPowerW() const
{
    return m_maxPowerW;
}

bool
StationNetDevice::Transmit(Frame frame, const Address& /* to */)
{
    Drop(frame, DropReason::NO_ROUTE);
    return false;
}

} // namespace ns3::edge
