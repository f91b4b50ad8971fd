// SPDX-License-Identifier: GPL-2.0-only

#include "link-draft.h"

#include <algorithm>
#include <numeric>
#include <optional>

namespace ns3::edge
{

std::vector<uint8_t>
DraftLinks(const Problem& problem, const std::vector<double>& merit, uint32_t picks)
{
    std::vector<uint32_t> order(problem.users);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&problem](uint32_t a, uint32_t b) {
        return !problem.priority.empty() && problem.priority[a] > problem.priority[b];
    });
    std::vector<uint32_t> room = problem.maxTasks;
    room.resize(problem.stations, problem.users);
    std::vector<uint8_t> links(merit.size(), 0);
    for (std::size_t turn = 0; turn < picks * order.size(); ++turn)
    {
        const uint32_t k = order[turn % order.size()];
        std::optional<uint32_t> best;
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            const std::size_t link = problem.Link(n, k);
            if (room[n] > 0 && problem.IsAllowed(n, k) && links[link] == 0 &&
                (!best || merit[link] > merit[problem.Link(*best, k)]))
            {
                best = n;
            }
        }
        if (best)
        {
            links[problem.Link(*best, k)] = 1;
            --room[*best];
        }
    }
    return links;
}

} // namespace ns3::edge
