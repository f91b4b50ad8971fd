// SPDX-License-Identifier: GPL-2.0-only

#include "airtime-planner.h"

#include "first-guess.h"
#include "plan-search.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

namespace
{

constexpr int MAX_STRETCHES = 3;

/// Stretches each window to what its delivery needs alone, and bars those that cannot have that.
/// \return the weight of the rest
double
KeepPossible(AirtimeProblem& problem)
{
    double weight = 0;
    for (Delivery& delivery : problem.deliveries)
    {
        const double leastSlots = GetLeastSlots(problem, delivery);
        Window& window = delivery.window;
        const double longest = delivery.limit - window.ready;
        if (leastSlots > longest)
        {
            delivery.senderJ.assign(delivery.senderJ.size(), std::nullopt);
            continue;
        }
        const double length = std::max<double>(window.GetLength(), std::ceil(1.5 * leastSlots));
        window.due = window.ready + static_cast<int>(std::min(length, longest));
        weight += delivery.weight;
    }
    return weight;
}

/// \return whether any window could be
bool
Stretch(AirtimeProblem& problem)
{
    bool hasGrown = false;
    for (Delivery& delivery : problem.deliveries)
    {
        Window& window = delivery.window;
        hasGrown = hasGrown || window.due < delivery.limit;
        window.due += std::min(1 + window.GetLength() / 2, delivery.limit - window.due);
    }
    return hasGrown;
}

/// A group holds about one user for each station that sends, or for each pair of its antennas.
uint32_t
GuessGroups(const AirtimeProblem& problem, uint32_t stations)
{
    const double places = 0.7 * stations * std::max(problem.antennas / 2.0, 1.0);
    return static_cast<uint32_t>(
        std::ceil(static_cast<double>(problem.deliveries.size()) / places));
}

AirtimePlan
Search(const AirtimeProblem& problem, Optimizer& optimizer, const std::vector<Group>& start)
{
    const uint32_t stations = problem.GetNStations();
    const bool wakingCosts = *std::max_element(problem.wakeJ.begin(), problem.wakeJ.end()) > 0;
    std::vector<uint8_t> bestOpen(stations, 1);
    AirtimePlan best;
    if (!start.empty())
    {
        best = PlanSearch(problem, optimizer, bestOpen).Build(start);
    }
    // More stations are woken until two steps in a row have not paid.
    int misses = 0;
    for (uint32_t count = wakingCosts ? 1 : stations; count <= stations && misses < 2;)
    {
        std::vector<uint8_t> isOpen =
            count < stations ? PickStations(problem, count) : std::vector<uint8_t>(stations, 1);
        const auto groups = start.empty() ? GuessGroups(problem, count) : start.size();
        AirtimePlan plan = PlanSearch(problem, optimizer, isOpen).BuildBest(groups);
        const bool gains = plan.Beats(best);
        misses = gains || best.groups.empty() ? 0 : misses + 1;
        if (gains)
        {
            best = std::move(plan);
            bestOpen = std::move(isOpen);
        }
        count = count == stations ? count + 1 : std::min(count + 1 + count / 4, stations);
    }
    PlanSearch(problem, optimizer, bestOpen).Improve(best);
    return best;
}

} // namespace

AirtimePlan
PlanAirtime(AirtimeProblem& problem, Optimizer& optimizer, const std::vector<Group>& start)
{
    const double weight = KeepPossible(problem);
    if (weight == 0)
    {
        return {};
    }
    std::vector<Group> possible = start;
    for (Group& group : possible)
    {
        const auto isBarred = [&problem](const Group::Member& member) {
            return !problem.deliveries[member.delivery].senderJ[member.senders.front()];
        };
        group.members.erase(std::remove_if(group.members.begin(), group.members.end(), isBarred),
                            group.members.end());
    }
    AirtimePlan best = Search(problem, optimizer, possible);
    for (int turn = 0; turn < MAX_STRETCHES && best.servedWeight < weight * (1 - 1e-9); ++turn)
    {
        AirtimeProblem longer = problem;
        if (!Stretch(longer))
        {
            break;
        }
        AirtimePlan plan = Search(longer, optimizer, possible);
        if (plan.servedWeight <= best.servedWeight && !best.groups.empty())
        {
            break; // Something other than time is short.
        }
        best = std::move(plan);
        problem = std::move(longer);
    }
    return best;
}

} // namespace ns3::edge
