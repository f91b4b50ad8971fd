// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_STATION_STATE_H
#define EDGE_STATION_STATE_H

#include "edge-node-state.h"

#include "ns3/event-id.h"

namespace ns3::edge
{

/// A station's mode. If it may sleep, it does so once it has been idle for long enough.
class StationState : public NodeState
{
  public:
    static TypeId GetTypeId();

    StationState();

    DropReason GetLossReason() const override;
    Time Wake(const Time& stay) override;

    /// A busy station is woken, and is not idle until it is no longer busy.
    void SetBusy(bool busy);

    /// \return whether the station is asleep, or will be unless it is given work
    bool IsResting() const;

    /// \return what Wake() would return now
    Time GetDelayToWork() const;

    /// \return whether the station is in deep sleep, or is waking from it
    bool IsDeep() const;

    /// \return the length of a whole wake-up from the present depth
    const Time& GetWakeDelay() const;

    /// \return for how long an idle station stays awake
    const Time& GetIdleTime() const;

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    void OnMode(NodeMode mode);
    void FinishWaking();
    void WatchIdleness();
    void SleepIfIdle();
    void Deepen();

    bool m_sleep{false};
    Time m_idleTime;
    Time m_wakeDelay;
    Time m_deepIdleTime;
    Time m_deepWakeDelay;
    bool m_isDeep{false};
    EventId m_deepening;
    bool m_busy{false};
    Time m_idleFrom;
    Time m_awakeAt;
    bool m_watching{false};
    EventId m_waking;
};

} // namespace ns3::edge

#endif // EDGE_STATION_STATE_H
