// SPDX-License-Identifier: GPL-2.0-only

#include "compute-helper.h"

#include "../model/backhaul/rate-links.h"
#include "ns3/edge-warnings.h"
#include "energy-helper.h"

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

void
WarnOfUnusedSites(const ModelChoices& choices, const PlacementPolicy& policy)
{
    const std::string name = GetShortName(policy.GetInstanceTypeId());
    if (choices.DescribesDevices() && !policy.Uses(SiteKind::DEVICE))
    {
        Warn("the devices' settings have no effect, as " + name + " runs nothing on them");
    }
    if (choices.DescribesCloud() && !policy.Uses(SiteKind::CLOUD))
    {
        Warn("the cloud's settings have no effect, as " + name + " runs nothing in it");
    }
}

} // namespace

InferenceService::Parts
InstallCompute(const ModelChoices& choices, const Ptr<AccessNetwork>& access, NetworkParts& parts)
{
    std::vector<Ptr<AcceleratorModel>> models;
    for (uint32_t n = 0; n < parts.stations.GetN(); ++n)
    {
        models.push_back(choices.ForStation(n).MakeModel<AcceleratorModel>(parts.machinery));
    }
    const Ptr<Backhaul> backhaul = parts.stations.Get(0) == parts.controller
                                       ? Ptr<Backhaul>(CreateObject<RateLinks>())
                                       : choices.MakeModel<Backhaul>(parts.machinery);
    parts.policy = choices.MakeModel<PlacementPolicy>();
    parts.policies.insert(parts.policies.begin(), parts.policy);
    WarnOfUnusedSites(choices, *parts.policy);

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
    return {access,
            energy,
            dispatcher,
            Create<ResultForwarder>(access, parts.stations, backhaul, cloudLink),
            choices.Make<EpochLoop>(parts.policy, access, dispatcher, parts.users.GetN())};
}

} // namespace ns3::edge
