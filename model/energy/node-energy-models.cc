// SPDX-License-Identifier: GPL-2.0-only

#include "node-energy-models.h"

#include "../core/name-checker.h"
#include "station-state.h"

#include "ns3/double.h"

namespace ns3::edge
{

namespace
{

// Auer et al., "How much energy is needed to run a wireless network?", 2011; second-hand.
constexpr std::array POWER_CLASSES{PowerClass{"macro", 20, 130, 4.7, 75},
                                   PowerClass{"rrh", 20, 84, 2.8, 56},
                                   PowerClass{"micro", 6.3, 56, 2.6, 39},
                                   PowerClass{"pico", 0.13, 6.8, 4.0, 4.3},
                                   PowerClass{"femto", 0.05, 4.8, 8.0, 2.9}};

constexpr double MAX_BATTERY_J = 1e9; // ns-3's source overflows at about nine times this.

std::vector<std::string>
ListPowerClasses()
{
    std::vector<std::string> names{"paper"};
    for (const PowerClass& each : POWER_CLASSES)
    {
        names.emplace_back(each.name);
    }
    return names;
}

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
            .AddAttribute("BatteryJ",
                          "The energy in a full battery; 0 for mains power.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&StationEnergyModel::SetBatteryJ,
                                             &StationEnergyModel::GetBatteryJ),
                          MakeDoubleChecker<double>(0, MAX_BATTERY_J));
    return tid;
}

const PowerClass*
StationEnergyModel::GetPowerClass() const
{
    for (const PowerClass& each : POWER_CLASSES)
    {
        if (m_powerClass == each.name)
        {
            return &each;
        }
    }
    return nullptr;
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
    return m_wakeEnergyJ;
}

void
StationEnergyModel::OnMode()
{
    const Ptr<StationState> state = GetObject<StationState>();
    const NodeMode mode = state ? state->GetMode() : NodeMode::WORKING;
    double powerW = mode == NodeMode::ASLEEP ? m_sleepPowerW : m_staticPowerW;
    if (mode == NodeMode::WAKING)
    {
        powerW += m_wakeEnergyJ / state->GetWakeDelay().GetSeconds();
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
