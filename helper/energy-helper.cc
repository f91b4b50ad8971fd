// SPDX-License-Identifier: GPL-2.0-only

#include "energy-helper.h"

#include "../model/core/notes.h"
#include "../model/energy/node-energy-models.h"
#include "../model/energy/power-classes.h"
#include "../model/energy/station-state.h"
#include "../model/radio/nr/nr-air-interface.h"
#include "io/flags/flag-value.h"
#include "nr-helper.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/edge-warnings.h"
#include "ns3/node.h"
#include "ns3/string.h"

namespace ns3::edge
{

namespace
{

void
WarnOfUnusedSleep(const ModelChoices& choices, const Object& state, const Object& energy)
{
    BooleanValue sleeps;
    state.GetAttribute("Sleep", sleeps);
    for (const auto& [object, name] : {std::pair(&state, "IdleTime"),
                                       std::pair(&state, "WakeDelay"),
                                       std::pair(&state, "DeepIdleTime"),
                                       std::pair(&state, "DeepWakeDelay"),
                                       std::pair(&energy, "DeepSleepPowerW"),
                                       std::pair(&energy, "DeepWakeEnergyJ"),
                                       std::pair(&energy, "SleepPowerW"),
                                       std::pair(&energy, "WakeEnergyJ")})
    {
        if (!sleeps.Get() && choices.IsSet(*object, name))
        {
            Warn(object->GetInstanceTypeId().GetName() + "::" + name +
                 " has no effect at a station that does not sleep; see --sleep");
        }
    }
}

template <typename Value>
auto
ReadAttribute(const Object& object, const std::string& name)
{
    Value value;
    object.GetAttribute(name, value);
    return value.Get();
}

/// \return the share of all time in which the users sound
double
GetSoundingShare(const AirInterface* air)
{
    const auto* nr = dynamic_cast<const NrAirInterface*>(air);
    return nr == nullptr ? 0 : nr->GetSoundingShare();
}

void
RequireRadio(const Ptr<NetDevice>& device, const std::string& powerClass)
{
    if (!device)
    {
        throw std::invalid_argument("the power class " + powerClass +
                                    " is of this module's radio, and cannot be used over plain IP");
    }
}

// The report has no watts. Its unit is set so that the part which follows the radiated power is the
// amplifier's own.
void
ApplyTr38864(const ModelChoices& choices,
             const Tr38864Class& kind,
             const AirInterface* air,
             Object& device,
             StationState& state,
             StationEnergyModel& energy)
{
    const auto* nr = dynamic_cast<const NrAirInterface*>(air);
    const Tr38864Class::Awake& awake = nr == nullptr || nr->IsFdd() ? kind.fdd : kind.tdd;
    const double sending = awake.sending - awake.microSleep;
    const double receiving = awake.receiving - awake.microSleep;
    const double unitW = ReadAttribute<DoubleValue>(device, "MaxPowerW") /
                         ReadAttribute<DoubleValue>(device, "PaEfficiency") /
                         (1 - Tr38864Class::FIXED_SHARE) / sending;
    const auto set = [&](Object& object, const char* name, double units) {
        choices.SetUnlessSet(object, name, DoubleValue(units * unitW));
    };
    set(device, "ActivePowerW", Tr38864Class::FIXED_SHARE * sending);
    set(device, "ReceivePowerW", receiving);
    const double sounding = receiving + (nr != nullptr && nr->IsFdd() ? sending : 0);
    set(energy, "StaticPowerW", awake.microSleep + sounding * GetSoundingShare(air));
    set(energy, "SleepPowerW", kind.light.power);
    set(energy, "WakeEnergyJ", kind.light.transitionEnergy / 1e3);
    set(energy, "DeepSleepPowerW", kind.deep.power);
    set(energy, "DeepWakeEnergyJ", kind.deep.transitionEnergy / 1e3);
    choices.SetUnlessSet(state,
                         "WakeDelay",
                         TimeValue(MilliSeconds(std::llround(kind.light.transitionMs))));
    choices.SetUnlessSet(state,
                         "DeepWakeDelay",
                         TimeValue(MilliSeconds(std::llround(kind.deep.transitionMs))));
    choices.SetUnlessSet(state,
                         "DeepIdleTime",
                         TimeValue(MilliSeconds(std::llround(2 * kind.deep.transitionMs))));
    energy.WakeAtSleepPower();
    Note("TR 38.864 gives stations' powers in relative units, which are scaled to each amplifier's "
         "MaxPowerW and PaEfficiency");
}

// A user is always connected, and so reads the control of every downlink slot.
void
ApplyTr38840(const ModelChoices& choices, const AirInterface& air, Object& device, Object& energy)
{
    using namespace tr38840;
    constexpr double unitW = 1e-3;
    constexpr double slope = (SENDING_200_MW - SENDING_1_MW) * unitW / (0.2 - 0.001);
    constexpr double activeW = (SENDING_1_MW - MICRO_SLEEP) * unitW - slope * 0.001;
    const double width = 0.4 + 0.6 * std::max(GetChannelWidthHz(choices) - 20e6, 0.0) / 80e6;
    const double control = std::max(CONTROL_ONLY * width * FEWEST_ANTENNAS_FACTOR, LEAST_RECEIVING);
    const double data =
        std::max(CONTROL_AND_DATA * width * FEWEST_ANTENNAS_FACTOR, LEAST_RECEIVING);
    choices.SetUnlessSet(device, "PaEfficiency", DoubleValue(1 / slope));
    choices.SetUnlessSet(device, "ActivePowerW", DoubleValue(activeW));
    choices.SetUnlessSet(device, "ReceivePowerW", DoubleValue((data - control) * unitW));
    const double soundingW = ReadAttribute<DoubleValue>(device, "ActivePowerW") +
                             ReadAttribute<DoubleValue>(device, "TxPowerW") /
                                 ReadAttribute<DoubleValue>(device, "PaEfficiency");
    const double idle = MICRO_SLEEP + (control - MICRO_SLEEP) * air.GetSlotShare(Direction::DOWN);
    choices.SetUnlessSet(energy,
                         "StaticPowerW",
                         DoubleValue(idle * unitW + soundingW * GetSoundingShare(&air)));
    Note("TR 38.840 gives users' powers in relative units, each of which is taken for 1 mW");
}

} // namespace

void
CheckStationEnergy(const ModelChoices& choices)
{
    if (choices.Make<StationEnergyModel>()->GetWakeEnergyJ() > 0 &&
        choices.Make<StationState>()->GetWakeDelay().IsZero())
    {
        throw std::invalid_argument(
            "ns3::edge::StationEnergyModel::WakeEnergyJ is spent during "
            "ns3::edge::StationState::WakeDelay, which must then be above 0");
    }
}

void
InstallStationEnergy(const ModelChoices& choices,
                     Node& node,
                     uint32_t chains,
                     const Ptr<NetDevice>& device,
                     const AirInterface* air)
{
    const auto state = choices.Make<StationState>();
    const auto energy = choices.Make<StationEnergyModel>();
    WarnOfUnusedSleep(choices, *state, *energy);
    const std::string powerClass = ReadAttribute<StringValue>(*energy, "PowerClass");
    for (const EarthClass& chain : EARTH_CLASSES)
    {
        if (powerClass != chain.name)
        {
            continue;
        }
        if (device)
        {
            choices.SetUnlessSet(*device, "MaxPowerW", DoubleValue(chains * chain.maxPowerW));
            choices.SetUnlessSet(*device, "PaEfficiency", DoubleValue(1 / chain.slope));
        }
        choices.SetUnlessSet(*energy, "StaticPowerW", DoubleValue(chains * chain.staticPowerW));
        choices.SetUnlessSet(*energy, "SleepPowerW", DoubleValue(chains * chain.sleepPowerW));
    }
    for (const Tr38864Class& kind : TR38864_CLASSES)
    {
        if (powerClass == kind.name)
        {
            RequireRadio(device, powerClass);
            ApplyTr38864(choices, kind, air, *device, *state, *energy);
        }
    }
    if (energy->GetWakeEnergyJ() > 0 && state->GetWakeDelay().IsZero())
    {
        throw std::invalid_argument(
            "the power class " + powerClass +
            " spends energy during ns3::edge::StationState::WakeDelay, which must then be above 0");
    }
    if (ReadAttribute<BooleanValue>(*state, "Sleep") && state->GetWakeDelay() >= Seconds(0.1) &&
        !choices.IsSet(*state, "WakeDelay"))
    {
        Warn("a station of the class " + powerClass + " takes " +
             FormatTime(state->GetWakeDelay()) +
             " to wake; requests wait for that, mostly in their upload");
    }
    node.AggregateObject(state);
    node.AggregateObject(energy);
}

void
InstallUserEnergy(const ModelChoices& choices,
                  Node& node,
                  const Ptr<NetDevice>& device,
                  const AirInterface* air)
{
    node.AggregateObject(choices.Make<NodeState>());
    const auto energy = choices.Make<UserEnergyModel>();
    if (const std::string powerClass = ReadAttribute<StringValue>(*energy, "PowerClass");
        powerClass != "paper")
    {
        RequireRadio(device, powerClass);
        ApplyTr38840(choices, *air, *device, *energy);
    }
    node.AggregateObject(energy);
}

// It fails as a station does, and never sleeps.
Ptr<Object>
MakeCloudEnergy()
{
    const auto cloud = CreateObject<StationState>();
    cloud->SetAttribute("Sleep", BooleanValue(false));
    cloud->AggregateObject(CreateObject<EnergyModel>());
    return cloud;
}

} // namespace ns3::edge
