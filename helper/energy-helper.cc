// SPDX-License-Identifier: GPL-2.0-only

#include "energy-helper.h"

#include "../model/energy/node-energy-models.h"
#include "../model/energy/station-state.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/edge-warnings.h"
#include "ns3/node.h"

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
                     const Ptr<NetDevice>& device)
{
    const auto state = choices.Make<StationState>();
    const auto energy = choices.Make<StationEnergyModel>();
    WarnOfUnusedSleep(choices, *state, *energy);
    const auto setUnlessSet = [&choices](Object& object, const std::string& name, double value) {
        if (!choices.IsSet(object, name))
        {
            object.SetAttribute(name, DoubleValue(value));
        }
    };
    if (const PowerClass* chain = energy->GetPowerClass())
    {
        if (device)
        {
            setUnlessSet(*device, "MaxPowerW", chains * chain->maxPowerW);
            setUnlessSet(*device, "PaEfficiency", 1 / chain->slope);
        }
        setUnlessSet(*energy, "StaticPowerW", chains * chain->staticPowerW);
        setUnlessSet(*energy, "SleepPowerW", chains * chain->sleepPowerW);
    }
    node.AggregateObject(state);
    node.AggregateObject(energy);
}

void
InstallUserEnergy(const ModelChoices& choices, Node& node)
{
    node.AggregateObject(choices.Make<NodeState>());
    node.AggregateObject(choices.Make<UserEnergyModel>());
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
