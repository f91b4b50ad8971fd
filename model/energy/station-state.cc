// SPDX-License-Identifier: GPL-2.0-only

#include "station-state.h"

#include "node-access.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeStationState");

NS_OBJECT_ENSURE_REGISTERED(StationState);

TypeId
StationState::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::StationState")
            .SetParent<NodeState>()
            .SetGroupName("EdgeInference")
            .AddAttribute("Sleep",
                          "Whether the station sleeps when it is idle.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&StationState::m_sleep),
                          MakeBooleanChecker())
            .AddAttribute("IdleTime",
                          "For how long a station is idle before it sleeps.",
                          TimeValue(MilliSeconds(10)),
                          MakeTimeAccessor(&StationState::m_idleTime),
                          MakeTimeChecker(MicroSeconds(1), Seconds(1e6)))
            .AddAttribute("WakeDelay",
                          "From the call to wake up until the station works.",
                          TimeValue(MilliSeconds(6)),
                          MakeTimeAccessor(&StationState::m_wakeDelay),
                          MakeTimeChecker(Seconds(0), Seconds(3600)))
            .AddAttribute("DeepIdleTime",
                          "For how long a station sleeps before it sleeps deeply; zero for never.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&StationState::m_deepIdleTime),
                          MakeTimeChecker(Seconds(0), Seconds(1e6)))
            .AddAttribute("DeepWakeDelay",
                          "The delay of a wake-up from deep sleep.",
                          TimeValue(MilliSeconds(50)),
                          MakeTimeAccessor(&StationState::m_deepWakeDelay),
                          MakeTimeChecker(MicroSeconds(1), Seconds(3600)));
    return tid;
}

StationState::StationState()
{
    NodeAccess::AddListener(*this, [this](NodeMode mode) { OnMode(mode); });
}

DropReason
StationState::GetLossReason() const
{
    return GetMode() == NodeMode::DEPLETED ? DropReason::BATTERY_EMPTY : DropReason::STATION_FAILED;
}

Time
StationState::Wake(const Time& stay)
{
    if (!IsUp())
    {
        return {};
    }
    Time delay = GetDelayToWork();
    m_idleFrom = Max(m_idleFrom, Simulator::Now() + delay + stay);
    if (GetMode() == NodeMode::ASLEEP)
    {
        NS_LOG_INFO(this << " wakes, which takes " << delay.As(Time::MS));
        m_awakeAt = Simulator::Now() + delay;
        if (!delay.IsZero())
        {
            m_waking = Simulator::Schedule(delay, &StationState::FinishWaking, this);
        }
        SetMode(delay.IsZero() ? NodeMode::WORKING : NodeMode::WAKING);
    }
    return delay;
}

void
StationState::SetBusy(bool busy)
{
    if (busy != m_busy)
    {
        m_busy = busy;
        Wake(Time());
        WatchIdleness();
    }
}

bool
StationState::IsResting() const
{
    return IsUp() && !m_busy && (m_sleep || GetMode() == NodeMode::ASLEEP);
}

Time
StationState::GetDelayToWork() const
{
    if (GetMode() == NodeMode::WAKING)
    {
        return m_awakeAt - Simulator::Now();
    }
    return GetMode() == NodeMode::ASLEEP ? GetWakeDelay() : Time();
}

bool
StationState::IsDeep() const
{
    return m_isDeep;
}

const Time&
StationState::GetWakeDelay() const
{
    return m_isDeep ? m_deepWakeDelay : m_wakeDelay;
}

const Time&
StationState::GetIdleTime() const
{
    return m_idleTime;
}

void
StationState::DoInitialize()
{
    OnMode(GetMode());
    NodeState::DoInitialize();
}

void
StationState::DoDispose()
{
    m_waking = m_deepening = EventId();
    NodeState::DoDispose();
}

void
StationState::OnMode(NodeMode mode)
{
    m_deepening.Cancel();
    m_isDeep = m_isDeep && mode == NodeMode::WAKING;
    if (mode == NodeMode::ASLEEP && !m_deepIdleTime.IsZero())
    {
        m_deepening = Simulator::Schedule(m_deepIdleTime, &StationState::Deepen, this);
    }
    if (mode == NodeMode::WORKING)
    {
        m_idleFrom = Max(m_idleFrom, Simulator::Now());
        WatchIdleness();
    }
    else if (!IsUp())
    {
        m_waking.Cancel();
        m_idleFrom = Time();
    }
}

void
StationState::Deepen()
{
    m_isDeep = true;
    NodeAccess::Refresh(*GetObject<EnergyModel>());
}

void
StationState::FinishWaking()
{
    NS_ASSERT_MSG(GetMode() == NodeMode::WAKING, "going down cancels the wake-up");
    SetMode(NodeMode::WORKING);
}

// One event watches a whole busy spell, however often the station is used in it.
void
StationState::WatchIdleness()
{
    if (m_sleep && !m_watching && !m_busy && GetMode() == NodeMode::WORKING)
    {
        m_watching = true;
        Simulator::Schedule(m_idleFrom + m_idleTime - Simulator::Now(),
                            &StationState::SleepIfIdle,
                            this);
    }
}

void
StationState::SleepIfIdle()
{
    m_watching = false;
    if (Simulator::Now() < m_idleFrom + m_idleTime)
    {
        WatchIdleness();
    }
    else if (!m_busy && GetMode() == NodeMode::WORKING)
    {
        NS_LOG_INFO(this << " sleeps, idle since " << m_idleFrom.As(Time::S));
        SetMode(NodeMode::ASLEEP);
    }
}

} // namespace ns3::edge
