// SPDX-License-Identifier: GPL-2.0-only

#include "node-energy-models.h"

#include "../core/name-checker.h"
#include "power-classes.h"
#include "station-state.h"

#include "ns3/double.h"

namespace ns3::edge
{

namespace
{

constexpr double MAX_BATTERY_J = 1e9; // ns-3's source overflows at about nine times this.

} // namespace

NS_OBJECT_ENSURE_REGISTERED(StationEnergyModel);
NS_OBJECT_ENSURE_REGISTERED(UserEnergyModel);

TypeId
StationEnergyModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::StationEnergyModel")
            .SetParent<EnergyModel>()
            .SetGroupName("EdgeInference")
            .AddConstructor<StationEnergyModel>()
            .AddAttribute("PowerClass",
                          "The kind of station, from which Install sets its powers.",
                          StringValue("paper"),
                          MakeStringAccessor(&StationEnergyModel::m_powerClass),
                          MakeNameChecker(ListPowerClasses()))
            .AddAttribute("StaticPowerW",
                          "The power that a station draws while it is awake.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&StationEnergyModel::SetStaticPowerW,
                                             &StationEnergyModel::GetStaticPowerW),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("SleepPowerW",
                          "The power that a station draws while it sleeps.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&StationEnergyModel::SetSleepPowerW,
                                             &StationEnergyModel::GetSleepPowerW),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("WakeEnergyJ",
                          "What a wake-up costs on top of the static power.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&StationEnergyModel::m_wakeEnergyJ),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("DeepSleepPowerW",
                          "The power that a station draws in deep sleep.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&StationEnergyModel::m_deepSleepPowerW),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("DeepWakeEnergyJ",
                          "What a wake-up from deep sleep costs.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&StationEnergyModel::m_deepWakeEnergyJ),
                          MakeDoubleChecker<double>(0, 1e9))
            .AddAttribute("BatteryJ",
                          "The energy in a full battery; 0 for mains power.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&StationEnergyModel::SetBatteryJ,
                                             &StationEnergyModel::GetBatteryJ),
                          MakeDoubleChecker<double>(0, MAX_BATTERY_J));
    return tid;
}

double
StationEnergyModel::GetStaticPowerW() const
{
    return m_staticPowerW;
}

double
StationEnergyModel::GetSleepPowerW() const
{
    return m_sleepPowerW;
}

double
StationEnergyModel::GetWakeEnergyJ() const
{
    const Ptr<StationState> state = GetObject<StationState>();
    const bool isDeep = state && state->IsDeep();
    const double sleepW = isDeep ? m_deepSleepPowerW : m_sleepPowerW;
    const double savedJ = m_wakesAtSleepPower && state
                              ? (m_staticPowerW - sleepW) * state->GetWakeDelay().GetSeconds()
                              : 0;
    return (isDeep ? m_deepWakeEnergyJ : m_wakeEnergyJ) - savedJ;
}

void
StationEnergyModel::WakeAtSleepPower()
{
    m_wakesAtSleepPower = true;
}

void
StationEnergyModel::OnMode()
{
    const Ptr<StationState> state = GetObject<StationState>();
    const NodeMode mode = state ? state->GetMode() : NodeMode::WORKING;
    double powerW = m_staticPowerW;
    if (mode == NodeMode::ASLEEP)
    {
        powerW = state->IsDeep() ? m_deepSleepPowerW : m_sleepPowerW;
    }
    else if (mode == NodeMode::WAKING)
    {
        powerW = std::max(powerW + GetWakeEnergyJ() / state->GetWakeDelay().GetSeconds(), 0.0);
    }
    SetPowerW(EnergyPart::STATIC, powerW);
    EnergyModel::OnMode();
}

void
StationEnergyModel::SetStaticPowerW(double powerW)
{
    m_staticPowerW = powerW;
    OnMode();
}

void
StationEnergyModel::SetSleepPowerW(double powerW)
{
    m_sleepPowerW = powerW;
    OnMode();
}

TypeId
UserEnergyModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::UserEnergyModel")
            .SetParent<EnergyModel>()
            .SetGroupName("EdgeInference")
            .AddConstructor<UserEnergyModel>()
            .AddAttribute("PowerClass",
                          "The kind of modem, from which Install sets its powers.",
                          StringValue("paper"),
                          MakeStringAccessor(&UserEnergyModel::m_powerClass),
                          MakeNameChecker({"paper", "tr38840"}))
            .AddAttribute("StaticPowerW",
                          "The power that a user draws at all times.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&UserEnergyModel::SetStaticPowerW,
                                             &UserEnergyModel::GetStaticPowerW),
                          MakeDoubleChecker<double>(0, 1e3))
            .AddAttribute(
                "BatteryJ",
                "The energy in a full battery; 0 for no limit.",
                DoubleValue(0),
                MakeDoubleAccessor(&UserEnergyModel::SetBatteryJ, &UserEnergyModel::GetBatteryJ),
                MakeDoubleChecker<double>(0, MAX_BATTERY_J));
    return tid;
}

void
UserEnergyModel::SetStaticPowerW(double powerW)
{
    m_staticPowerW = powerW;
    SetPowerW(EnergyPart::STATIC, powerW);
}

double
UserEnergyModel::GetStaticPowerW() const
{
    return m_staticPowerW;
}

} // namespace ns3::edge
