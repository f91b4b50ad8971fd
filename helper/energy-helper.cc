// SPDX-License-Identifier: GPL-2.0-only

#include "energy-helper.h"

#include "../model/energy/node-energy-models.h"
#include "../model/energy/station-state.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/node.h"

namespace ns3::edge
{

namespace
{

/// Sets an attribute, unless the user has moved it from its built-in default.
void
SetUnlessChanged(Object& object, const std::string& name, double value)
{
    TypeId::AttributeInformation about;
    object.GetInstanceTypeId().LookupAttributeByName(name, &about);
    DoubleValue present;
    object.GetAttribute(name, present);
    if (present.Get() == DynamicCast<const DoubleValue>(about.originalInitialValue)->Get())
    {
        object.SetAttribute(name, DoubleValue(value));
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
    if (const PowerClass* chain = energy->GetPowerClass())
    {
        if (device)
        {
            SetUnlessChanged(*device, "MaxPowerW", chains * chain->maxPowerW);
            SetUnlessChanged(*device, "PaEfficiency", 1 / chain->slope);
        }
        SetUnlessChanged(*energy, "StaticPowerW", chains * chain->staticPowerW);
        SetUnlessChanged(*energy, "SleepPowerW", chains * chain->sleepPowerW);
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
