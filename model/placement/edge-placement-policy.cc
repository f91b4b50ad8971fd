// SPDX-License-Identifier: GPL-2.0-only

// The base class, and the policies that have no choice to make.

#include "edge-placement-policy.h"

#include <numeric>

namespace ns3::edge
{

std::vector<Request>
ListVariants(const Request& request)
{
    std::vector<Request> variants;
    for (const auto& dnn :
         request.dnn->variants.empty() ? std::vector{request.dnn} : request.dnn->variants)
    {
        if (dnn->accuracy.value_or(0) >= request.minAccuracy)
        {
            variants.emplace_back(request).dnn = dnn;
        }
    }
    return variants;
}

TypeId
PlacementPolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::PlacementPolicy").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

std::vector<PlacementDecision>
PlacementPolicy::PlaceAll(const std::vector<PlacementState>& states)
{
    std::vector<PlacementDecision> decisions;
    decisions.reserve(states.size());
    for (const PlacementState& state : states)
    {
        decisions.push_back(Place(state));
    }
    return decisions;
}

Ptr<Component>
PlacementPolicy::GetSlotScheduler()
{
    return nullptr;
}

bool
PlacementPolicy::Uses(SiteKind kind) const
{
    return kind == SiteKind::STATION;
}

bool
PlacementPolicy::KeepsOnDevice(const Request& /* request */, const PlacementState& /* state */)
{
    return false;
}

RequestPlan
PlacementPolicy::PlanRequest(const Request& request, const PlacementState& state)
{
    const Request variant = ListVariants(request).at(0);
    return {variant.dnn, Uses(SiteKind::DEVICE) && KeepsOnDevice(variant, state)};
}

std::vector<uint32_t>
PlacementPolicy::PickSenders(const std::vector<double>& distanceM) const
{
    std::vector<uint32_t> stations(distanceM.size());
    std::iota(stations.begin(), stations.end(), 0);
    return stations;
}

/// Runs every request on its user's device.
class DevicePolicy : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::DevicePolicy")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<DevicePolicy>();
        return tid;
    }

    bool Uses(SiteKind kind) const override
    {
        return kind == SiteKind::DEVICE;
    }

    bool KeepsOnDevice(const Request& /* request */, const PlacementState& /* state */) override
    {
        return true;
    }

    // No request is uploaded, so none waits.
    PlacementDecision Place(const PlacementState& /* state */) override
    {
        return {};
    }
};

/// Runs every request in the cloud.
class CloudPolicy : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::CloudPolicy")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<CloudPolicy>();
        return tid;
    }

    bool Uses(SiteKind kind) const override
    {
        return kind == SiteKind::CLOUD;
    }

    PlacementDecision Place(const PlacementState& state) override
    {
        PlacementDecision decision;
        const SiteState& cloud = state.sites.back();
        for (std::size_t i = 0; cloud.isOpen && i < state.requests.size(); ++i)
        {
            decision.placements.push_back({state.requests[i].id, {cloud.site}});
        }
        return decision;
    }
};

NS_OBJECT_ENSURE_REGISTERED(PlacementPolicy);
NS_OBJECT_ENSURE_REGISTERED(DevicePolicy);
NS_OBJECT_ENSURE_REGISTERED(CloudPolicy);

} // namespace ns3::edge
