// SPDX-License-Identifier: GPL-2.0-only

#include "application-helper.h"

#include "../model/backhaul/rate-links.h"
#include "../model/core/request-limits.h"
#include "../model/energy/node-energy-models.h"
#include "energy-helper.h"
#include "io/input/message-text.h"

#include "ns3/edge-compute-profiles.h"
#include "ns3/edge-inference-server.h"
#include "ns3/edge-warnings.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <set>

namespace ns3::edge
{

namespace
{

void
CheckFree(const std::string& kind, const NodeContainer& nodes, std::set<uint32_t>& seen)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        if (!seen.insert(nodes.Get(i)->GetId()).second || nodes.Get(i)->GetObject<EnergyModel>())
        {
            throw std::invalid_argument(kind + " " + std::to_string(i) +
                                        " is a station or a user already");
        }
    }
}

/// \param parts what the owner of the settings has to itself, besides an accelerator and its queue
void
CheckTypes(const std::string& owner, const ModelChoices& settings, std::vector<TypeId> parts)
{
    parts.insert(
        parts.end(),
        {AcceleratorModel::GetTypeId(), AcceleratorQueue::GetTypeId(), QueuePolicy::GetTypeId()});
    if (const std::optional<TypeId> type = settings.FindOtherThan(parts))
    {
        std::vector<std::string> names(parts.size());
        std::transform(parts.begin(), parts.end(), names.begin(), std::mem_fn(&TypeId::GetName));
        throw std::invalid_argument(DescribeBadValue("a type set for " + owner,
                                                     type->GetName(),
                                                     "a kind of " + ListChoices(names)));
    }
}

void
WarnOfUnusedTokens(const ModelChoices& choices, const std::string& dnn)
{
    const std::string cause = " has no effect on " + dnn + ", which is no language model";
    for (const std::string name : {"PromptTokens",
                                   "OutputTokens",
                                   "PromptVariable",
                                   "OutputVariable",
                                   "FirstTokenDeadline",
                                   "TokenDeadline"})
    {
        const std::string path = "ns3::edge::InferenceClient::" + name;
        if (choices.IsChanged(path))
        {
            Warn(path + cause);
        }
    }
}

/// Loads a client's network. \return the size of its larger message
double
CheckClient(const ModelChoices& choices, DnnRegistry& dnns)
{
    const auto client = choices.Make<InferenceClient>();
    StringValue dnn;
    UintegerValue requestBytes;
    UintegerValue resultBytes;
    client->GetAttribute("Dnn", dnn);
    client->GetAttribute("RequestBytes", requestBytes);
    client->GetAttribute("ResultBytes", resultBytes);
    if (!dnns.Find(dnns.Deploy(dnn.Get()))->language)
    {
        WarnOfUnusedTokens(choices, dnn.Get());
    }
    return static_cast<double>(std::max(requestBytes.Get(), resultBytes.Get()));
}

void
CheckNodeSettings(const std::string& kind,
                  const ModelChoices::ByNode& settings,
                  uint32_t count,
                  const std::vector<TypeId>& parts)
{
    for (const auto& [index, choices] : settings)
    {
        const std::string node = kind + " " + std::to_string(index);
        if (index >= count)
        {
            throw std::invalid_argument(node + " has settings, but the number of them is " +
                                        std::to_string(count) + ", counted from 0");
        }
        CheckTypes(node, *choices, parts);
    }
}

} // namespace

DnnRegistry
CheckService(const ModelChoices& choices, NetworkParts& parts)
{
    choices.Announce();
    std::set<uint32_t> seen;
    CheckFree("station", parts.stations, seen);
    CheckFree("user", parts.users, seen);
    CheckNodeSettings("station",
                      choices.byStation,
                      parts.stations.GetN(),
                      {StationNetDevice::GetTypeId(),
                       StationState::GetTypeId(),
                       StationEnergyModel::GetTypeId()});
    CheckNodeSettings("user",
                      choices.byUser,
                      parts.users.GetN(),
                      {UserNetDevice::GetTypeId(),
                       UserEnergyModel::GetTypeId(),
                       InferenceClient::GetTypeId(),
                       ArrivalProcess::GetTypeId()});
    if (choices.ofDevices)
    {
        CheckTypes("the devices", *choices.ofDevices, {});
    }
    if (choices.ofCloud)
    {
        CheckTypes("the cloud", *choices.ofCloud, {CloudLink::GetTypeId()});
    }
    for (uint32_t n = 0; n < parts.stations.GetN(); ++n)
    {
        CheckStationEnergy(choices.ForStation(n));
    }
    DnnRegistry dnns(&LoadDnn);
    double allBytes = 0;
    std::optional<double> usualBytes; // Of a user with no settings of its own.
    for (uint32_t k = 0; k < parts.users.GetN(); ++k)
    {
        const bool isUsual = choices.byUser.count(k) == 0;
        const double bytes =
            isUsual && usualBytes ? *usualBytes : CheckClient(choices.ForUser(k), dnns);
        usualBytes = isUsual ? bytes : usualBytes;
        allBytes += bytes;
    }
    BYTES_OF_ALL_USERS_RANGE.Check(BYTES_OF_ALL_USERS, allBytes);
    parts.policy = choices.MakeModel<PlacementPolicy>(parts.policies);
    return dnns;
}

void
InstallApplications(const ModelChoices& choices, const Address& controller, NetworkParts& parts)
{
    const auto server = choices.MakeModel<InferenceServer>();
    parts.controller->AddApplication(server);
    const Address address = server->Attach(parts.service, controller);
    for (uint32_t k = 0; k < parts.users.GetN(); ++k)
    {
        const ModelChoices own = choices.ForUser(k);
        const auto arrivals = own.MakeModel<ArrivalProcess>(parts.arrivals);
        const auto client = own.MakeModel<InferenceClient>();
        parts.users.Get(k)->AddApplication(client);
        client->Attach(parts.service, k, address);
        client->SetArrivals(arrivals);
        parts.clients.Add(client);
    }
}

} // namespace ns3::edge
