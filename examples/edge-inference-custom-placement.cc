// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/edge-inference-module.h"

using namespace ns3;

/// Deals the requests to the stations in turn. Choose it with --scheduler=ns3::Dealer --forward.
struct Dealer : edge::PlacementPolicy
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::Dealer").SetParent<PlacementPolicy>().AddConstructor<Dealer>();
        return tid;
    }

    edge::PlacementDecision Place(const edge::PlacementState& state) override
    {
        edge::PlacementDecision decision;
        for (const edge::Request& request : state.requests)
        {
            const auto& station = state.sites[(request.id + state.epoch) % state.sites.size()];
            if (station.isOpen) // Otherwise it waits, and tries the next one in the next epoch.
            {
                const std::vector<uint32_t> senders = state.FindSenders(request.user);
                decision.placements.push_back({request.id, {station.site}, senders});
            }
        }
        return decision;
    }
};

NS_OBJECT_ENSURE_REGISTERED(Dealer);

int
main(int argc, char* argv[])
{
    return edge::RunScenario(__FILE__, argc, argv);
}
