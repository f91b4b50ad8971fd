// SPDX-License-Identifier: GPL-2.0-only

#include "compute-helper.h"

#include "../model/backhaul/rate-links.h"
#include "energy-helper.h"
#include "io/input/message-text.h"

#include "ns3/edge-warnings.h"
#include "ns3/string.h"

#include <sstream>

namespace ns3::edge
{

namespace
{

Ptr<AcceleratorQueue>
InstallQueue(const ModelChoices& choices,
             Object& node,
             const Ptr<AcceleratorModel>& model,
             NetworkParts& parts)
{
    const auto queue =
        choices.Make<AcceleratorQueue>(model,
                                       choices.MakeModel<QueuePolicy>(parts.policies),
                                       node.GetObject<EnergyModel>(),
                                       node.GetObject<NodeState>());
    node.AggregateObject(queue);
    return queue;
}

/// Only the optimizers choose between sets of stations by their cost.
void
WarnOfUnusedObjective(const PlacementPolicy& policy, const EpochLoop& loop)
{
    const std::string name = GetShortName(policy.GetInstanceTypeId());
    const bool weighsCosts = !Contains({"nearest", "least-loaded", "device", "cloud"}, name);
    for (const char* attribute : {"Objective", "Gains"})
    {
        const std::string path = std::string("ns3::edge::EpochLoop::") + attribute;
        const TypeId::AttributeInformation about = LookUpAttribute(path);
        StringValue value;
        loop.GetAttribute(attribute, value);
        if (!weighsCosts &&
            value.Get() != about.originalInitialValue->SerializeToString(about.checker))
        {
            std::ostringstream sentence;
            sentence << path << "=" << value.Get() << " has no effect, as " << name
                     << " minimises no cost";
            Warn(sentence.str());
        }
    }
}

} // namespace

InferenceService::Parts
InstallCompute(const ModelChoices& choices, const Ptr<AccessNetwork>& access, NetworkParts& parts)
{
    std::vector<Ptr<AcceleratorModel>> models;
    models.reserve(parts.stations.GetN());
    for (uint32_t n = 0; n < parts.stations.GetN(); ++n)
    {
        models.push_back(choices.ForStation(n).MakeModel<AcceleratorModel>(parts.machinery));
    }
    const Ptr<Backhaul> backhaul = parts.stations.Get(0) == parts.controller
                                       ? Ptr<Backhaul>(CreateObject<RateLinks>())
                                       : choices.MakeModel<Backhaul>(parts.machinery);

    const auto energy = Create<RequestEnergy>();
    const auto dispatcher = choices.Make<TaskDispatcher>(energy);
    backhaul->Attach(parts.controller, parts.stations, energy);
    for (uint32_t n = 0; parts.policy->Uses(SiteKind::STATION) && n < models.size(); ++n)
    {
        const Site site{SiteKind::STATION, n};
        const auto queue =
            InstallQueue(choices.ForStation(n), *parts.stations.Get(n), models[n], parts);
        dispatcher->AddSite(site, {site, queue, backhaul, access->IsPlainIp()});
    }
    for (uint32_t k = 0; parts.policy->Uses(SiteKind::DEVICE) && k < parts.users.GetN(); ++k)
    {
        const Site site{SiteKind::DEVICE, k};
        const ModelChoices own = choices.ForDevice(k);
        const auto model = own.MakeModel<AcceleratorModel>(parts.policies);
        dispatcher->AddSite(
            site,
            {site, InstallQueue(own, *parts.users.Get(k), model, parts), nullptr, false});
    }
    Ptr<Backhaul> cloudLink;
    if (parts.policy->Uses(SiteKind::CLOUD))
    {
        const Site site{SiteKind::CLOUD, 0};
        const ModelChoices own = choices.ForCloud();
        const auto model = own.MakeModel<AcceleratorModel>(parts.policies);
        parts.cloud = MakeCloudEnergy();
        cloudLink = own.Make<CloudLink>();
        dispatcher->AddSite(site,
                            {site, InstallQueue(own, *parts.cloud, model, parts), cloudLink, true});
    }
    const auto loop = choices.Make<EpochLoop>(parts.policy, access, dispatcher, parts.users.GetN());
    WarnOfUnusedObjective(*parts.policy, *loop);
    return {access,
            energy,
            dispatcher,
            Create<ResultForwarder>(access, parts.stations, backhaul, cloudLink),
            loop};
}

} // namespace ns3::edge
