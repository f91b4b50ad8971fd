// SPDX-License-Identifier: GPL-2.0-only

#include "station-wiring.h"

#include "../../model/energy/node-access.h"
#include "../../model/radio/device/net-devices.h"
#include "../io/input/message-text.h"

#include "ns3/double.h"
#include "ns3/edge-compute-profiles.h"

namespace ns3::edge
{

namespace
{

void
CheckSettings(const std::string& kind,
              const ModelChoices::ByNode& settings,
              uint32_t count,
              const std::vector<TypeId>& parts)
{
    std::vector<std::string> names;
    names.reserve(parts.size());
    for (const TypeId& part : parts)
    {
        names.push_back(part.GetName());
    }
    for (const auto& [index, choices] : settings)
    {
        const std::string node = kind + " " + std::to_string(index);
        if (index >= count)
        {
            throw std::invalid_argument(node + " has settings, but the number of them is " +
                                        std::to_string(count) + ", counted from 0");
        }
        if (const std::optional<TypeId> type = choices->FindOtherThan(parts))
        {
            throw std::invalid_argument(DescribeBadValue("a type set for " + node,
                                                         type->GetName(),
                                                         "a kind of " + ListChoices(names)));
        }
    }
}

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
CheckNodeSettings(const ModelChoices& choices, uint32_t stations, uint32_t users)
{
    CheckSettings("station",
                  choices.byStation,
                  stations,
                  {StationNetDevice::GetTypeId(),
                   StationState::GetTypeId(),
                   StationEnergyModel::GetTypeId(),
                   AcceleratorModel::GetTypeId(),
                   AcceleratorQueue::GetTypeId()});
    CheckSettings("user",
                  choices.byUser,
                  users,
                  {UserNetDevice::GetTypeId(),
                   UserEnergyModel::GetTypeId(),
                   InferenceClient::GetTypeId(),
                   ArrivalProcess::GetTypeId()});
}

void
CheckNodeParts(const ModelChoices& choices,
               uint32_t stations,
               uint32_t users,
               const InferenceClient::DnnLoader& loadDnn)
{
    for (uint32_t n = 0; n < stations; ++n)
    {
        const ModelChoices own = choices.ForStation(n);
        if (own.Make<StationEnergyModel>()->GetWakeEnergyJ() > 0 &&
            own.Make<StationState>()->GetWakeDelay().IsZero())
        {
            throw std::invalid_argument(
                "ns3::edge::StationEnergyModel::WakeEnergyJ is spent during "
                "ns3::edge::StationState::WakeDelay, which must then be above 0");
        }
    }
    for (uint32_t k = 0; k < users; ++k)
    {
        choices.ForUser(k)
            .Make<InferenceClient>(k, Address(), Ptr<ArrivalProcess>(), Ptr<RequestLog>(), loadDnn)
            ->GetDnn();
    }
}

void
InstallStationPower(const ModelChoices& choices, NetDevice& device, uint32_t antennas)
{
    const auto state = choices.Make<StationState>();
    const auto energy = choices.Make<StationEnergyModel>();
    if (const PowerClass* chain = energy->GetPowerClass())
    {
        SetUnlessChanged(device, "MaxPowerW", antennas * chain->maxPowerW);
        SetUnlessChanged(device, "PaEfficiency", 1 / chain->slope);
        SetUnlessChanged(*energy, "StaticPowerW", antennas * chain->staticPowerW);
        SetUnlessChanged(*energy, "SleepPowerW", antennas * chain->sleepPowerW);
    }
    device.GetNode()->AggregateObject(state);
    device.GetNode()->AggregateObject(energy);
}

void
InstallUserPower(const ModelChoices& choices, Node& node)
{
    node.AggregateObject(choices.Make<NodeState>());
    node.AggregateObject(choices.Make<UserEnergyModel>());
}

Station
InstallAccelerator(const ModelChoices& choices, Node& node, const Ptr<AcceleratorModel>& model)
{
    const auto state = node.GetObject<StationState>();
    const auto energy = node.GetObject<StationEnergyModel>();
    const auto queue = choices.Make<AcceleratorQueue>(model, energy, state);
    node.AggregateObject(queue);
    return {queue, state, energy};
}

InferenceClient::DnnLoader
MakeDnnLoader()
{
    const auto loaded =
        std::make_shared<std::map<std::string, std::shared_ptr<const DnnProfile>>>();
    return [loaded](const std::string& nameOrFile) {
        std::shared_ptr<const DnnProfile>& dnn = (*loaded)[nameOrFile];
        if (!dnn)
        {
            dnn = LoadDnn(nameOrFile);
        }
        return dnn;
    };
}

void
FollowNodes(RequestLog& log, const NodeContainer& stations, const NodeContainer& users)
{
    for (uint32_t n = 0; n < stations.GetN(); ++n)
    {
        NodeState& state = *stations.Get(n)->GetObject<NodeState>();
        NodeAccess::AddListener(state, [&log, &state, n](NodeMode) {
            if (!state.IsUp())
            {
                log.CutCompute(n);
            }
        });
    }
    for (uint32_t k = 0; k < users.GetN(); ++k)
    {
        NodeState& state = *users.Get(k)->GetObject<NodeState>();
        NodeAccess::AddListener(state, [&log, &state, k](NodeMode) {
            if (!state.IsUp())
            {
                log.DropUser(k, NodeAccess::GetLossReason(state));
            }
        });
    }
}

} // namespace ns3::edge
