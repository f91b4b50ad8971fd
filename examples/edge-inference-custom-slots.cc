// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/edge-inference-module.h"

#include <algorithm>

using namespace ns3;

/// Serves the earliest deadline first. Choose it with --slotScheduler=ns3::UrgentFirst.
struct UrgentFirst : edge::SlotScheduler
{
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::UrgentFirst").SetParent<SlotScheduler>().AddConstructor<UrgentFirst>();
        return tid;
    }

    std::vector<edge::SlotGrant> Schedule(const edge::SlotState& state) override
    {
        std::vector<edge::SlotUser> users = state.users;
        const auto isSooner = [](const auto& a, const auto& b) { return a.deadline < b.deadline; };
        std::stable_sort(users.begin(), users.end(), isSooner);
        std::vector<edge::SlotGrant> grants(users.size());
        for (std::size_t i = 0; i < users.size(); ++i)
        {
            grants[i].user = users[i].user; // Each is served if it fits beside those before it.
        }
        return grants;
    }
};

NS_OBJECT_ENSURE_REGISTERED(UrgentFirst);

int
main(int argc, char* argv[])
{
    return edge::RunScenario(__FILE__, argc, argv);
}
