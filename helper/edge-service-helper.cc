// SPDX-License-Identifier: GPL-2.0-only

#include "edge-service-helper.h"

#include "application-helper.h"
#include "compute-helper.h"
#include "energy-helper.h"

#include "ns3/arp-cache.h"
#include "ns3/attribute-construction-list.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-interface.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ndisc-cache.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

void
CheckIp(const std::string& name, const Ptr<Node>& node, bool isIpv6)
{
    if (!node || !(isIpv6 ? node->GetObject<Object>(Ipv6::GetTypeId())
                          : node->GetObject<Object>(Ipv4::GetTypeId())))
    {
        throw std::invalid_argument(name + " has no " + (isIpv6 ? "IPv6" : "IPv4") +
                                    "; install the internet stack first");
    }
}

void
CheckServer(const NetworkParts& parts, const Address& address)
{
    const bool isIpv6 = Ipv6Address::IsMatchingType(address);
    if (!isIpv6 && !Ipv4Address::IsMatchingType(address))
    {
        throw std::invalid_argument(
            "the server's address must be an Ipv4Address or an Ipv6Address");
    }
    const Ptr<Node> server = parts.controller;
    const auto isRemote = [&server](const Ptr<Node>& user) { return user != server; };
    if ((isIpv6 ? Ipv6Address::ConvertFrom(address).IsLocalhost()
                : Ipv4Address::ConvertFrom(address).IsLocalhost()) &&
        std::any_of(parts.users.Begin(), parts.users.End(), isRemote))
    {
        throw std::invalid_argument("the users cannot reach the server at its loopback address");
    }
    CheckIp("the server", server, isIpv6);
    if ((isIpv6
             ? server->GetObject<Ipv6>()->GetInterfaceForAddress(Ipv6Address::ConvertFrom(address))
             : server->GetObject<Ipv4>()->GetInterfaceForAddress(
                   Ipv4Address::ConvertFrom(address))) < 0)
    {
        throw std::invalid_argument("the server's node does not have the address that was given");
    }
    if (server->GetObject<InferenceNetwork>())
    {
        throw std::invalid_argument("the server's node runs an inference service already");
    }
    for (uint32_t k = 0; k < parts.users.GetN(); ++k)
    {
        CheckIp("user " + std::to_string(k), parts.users.Get(k), isIpv6);
    }
    const NodeContainer& stations = parts.stations;
    if (stations.GetN() > 1 &&
        std::find(stations.Begin(), stations.End(), server) != stations.End())
    {
        throw std::invalid_argument("the server cannot be one of several stations");
    }
}

void
CheckTypesAreBuilt(const ModelChoices& choices)
{
    std::vector<TypeId> built{AcceleratorQueue::GetTypeId(),
                              EnergyModel::GetTypeId(),
                              EpochLoop::GetTypeId(),
                              NodeState::GetTypeId(),
                              TaskDispatcher::GetTypeId()};
    for (const Role& role : GetRoles())
    {
        if (!role.isOfRadio)
        {
            built.push_back(role.base);
        }
    }
    if (const std::optional<TypeId> type = choices.FindOtherThan(built))
    {
        throw std::invalid_argument(GetShortName(*type) +
                                    " is no part of the service over plain IP; only "
                                    "InferenceHelper builds the cooperative radio");
    }
}

void
CheckModels(const ModelChoices& choices)
{
    CheckTypesAreBuilt(choices);
    for (const ModelChoices::ByNode* nodes : {&choices.byStation, &choices.byUser})
    {
        for (const auto& node : *nodes)
        {
            CheckTypesAreBuilt(*node.second);
        }
    }
    const TypeId policy = choices.GetType(PlacementPolicy::GetTypeId());
    if (IsA(policy, TaskScheduler::GetTypeId()) || GetShortName(policy) == "min-energy")
    {
        throw std::invalid_argument(GetShortName(policy) +
                                    " needs the cooperative radio's channel; over plain IP use "
                                    "least-loaded, device, cloud or a PlacementPolicy of your own");
    }
}

/// Raises a limit, unless the user has moved it from its built-in default.
void
LiftUnlessChanged(const Ptr<Object>& cache, const std::string& name)
{
    UintegerValue present;
    TypeId::AttributeInformation about;
    if (cache && cache->GetInstanceTypeId().LookupAttributeByName(name, &about) &&
        !IsDefaultSet(about) && cache->GetAttributeFailSafe(name, present) &&
        present.Get() == DynamicCast<const UintegerValue>(about.originalInitialValue)->Get())
    {
        cache->SetAttribute(name, UintegerValue(UINT32_MAX));
    }
}

/// ns-3 keeps three packets while it resolves an address, which would lose every first message.
void
KeepPacketsDuringResolution(const Node& node)
{
    const auto v4 = node.GetObject<Ipv4L3Protocol>();
    for (uint32_t i = 0; v4 && i < v4->GetNInterfaces(); ++i)
    {
        LiftUnlessChanged(v4->GetInterface(i)->GetArpCache(), "PendingQueueSize");
    }
    const auto v6 = node.GetObject<Ipv6L3Protocol>();
    for (uint32_t i = 0; v6 && i < v6->GetNInterfaces(); ++i)
    {
        LiftUnlessChanged(v6->GetInterface(i)->GetNdiscCache(), "UnresolvedQueueSize");
    }
}

/// \return a node's first IPv4 address after the loopback, or the address "any"
Ipv4Address
FindAddress(const Node& node)
{
    const auto ip = node.GetObject<Ipv4>();
    const bool hasOne = ip && ip->GetNInterfaces() > 1 && ip->GetNAddresses(1) > 0;
    return hasOne ? ip->GetAddress(1, 0).GetLocal() : Ipv4Address::GetAny();
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(ServiceHelper);

TypeId
ServiceHelper::GetTypeId()
{
    static const TypeId tid = AddRoles(TypeId("ns3::edge::ServiceHelper"), false);
    return tid;
}

TypeId
ServiceHelper::GetInstanceTypeId() const
{
    return GetTypeId();
}

ServiceHelper::ServiceHelper()
{
    ConstructSelf(AttributeConstructionList());
}

Ptr<InferenceNetwork>
ServiceHelper::Install(const Ptr<Node>& server,
                       const Address& address,
                       const NodeContainer& users,
                       const NodeContainer& stations) const
{
    const ModelChoices& choices = GetChoices();
    NetworkParts parts;
    parts.controller = server;
    parts.stations = stations.GetN() > 0 ? stations : NodeContainer(server);
    parts.users = users;
    CheckServer(parts, address);
    CheckModels(choices);
    DnnRegistry dnns = CheckService(choices, parts);

    for (uint32_t n = 0; n < parts.stations.GetN(); ++n)
    {
        InstallStationEnergy(choices.ForStation(n), *parts.stations.Get(n), 1);
    }
    KeepPacketsDuringResolution(*server);
    parts.addresses.push_back(Ipv4Address::IsMatchingType(address)
                                  ? Ipv4Address::ConvertFrom(address)
                                  : FindAddress(*server));
    for (uint32_t k = 0; k < users.GetN(); ++k)
    {
        InstallUserEnergy(choices.ForUser(k), *users.Get(k));
        KeepPacketsDuringResolution(*users.Get(k));
        parts.addresses.push_back(FindAddress(*users.Get(k)));
    }
    const auto access = Create<AccessNetwork>(parts.stations.GetN());
    parts.service =
        Create<InferenceService>(InstallCompute(choices, access, parts), std::move(dnns));
    InstallApplications(choices, address, parts);
    return MakeNetwork(std::move(parts));
}

} // namespace ns3::edge
