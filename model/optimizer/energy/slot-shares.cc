// SPDX-License-Identifier: GPL-2.0-only

#include "slot-shares.h"

#include <algorithm>
#include <limits>

namespace ns3::edge
{

namespace
{

bool
Holds(const Window& outer, const Window& inner)
{
    return outer.ready <= inner.ready && inner.due <= outer.due;
}

/// Calls a function with each stretch from a window's start to one's end, and the slots within it.
template <typename Function>
void
ForEachStretch(const std::vector<Group>& groups, const std::vector<Window>& windows, Function use)
{
    std::vector<int> starts;
    std::vector<int> ends;
    for (std::size_t g = 0; g < groups.size(); ++g)
    {
        const auto add = [](std::vector<int>& times, int time) {
            times.insert(times.end(), std::count(times.begin(), times.end(), time) == 0, time);
        };
        if (!groups[g].members.empty())
        {
            add(starts, windows[g].ready);
            add(ends, windows[g].due);
        }
    }
    for (const int start : starts)
    {
        for (const int end : ends)
        {
            double slots = 0;
            for (std::size_t g = 0; g < groups.size(); ++g)
            {
                const bool isWithin = !groups[g].members.empty() && Holds({start, end}, windows[g]);
                slots += isWithin ? groups[g].slots : 0;
            }
            if (slots > 0)
            {
                use(Window{start, end}, slots);
            }
        }
    }
}

std::vector<Window>
ListWindows(const AirtimeProblem& problem, const std::vector<Group>& groups)
{
    std::vector<Window> windows(groups.size());
    std::transform(groups.begin(), groups.end(), windows.begin(), [&problem](const Group& group) {
        return GetWindow(problem, group);
    });
    return windows;
}

} // namespace

Window
GetWindow(const AirtimeProblem& problem, const Group& group)
{
    Window window{0, std::numeric_limits<int>::max()};
    for (const Group::Member& member : group.members)
    {
        window.ready = std::max(window.ready, problem.deliveries[member.delivery].window.ready);
        window.due = std::min(window.due, problem.deliveries[member.delivery].window.due);
    }
    return window;
}

bool
FitInTime(const AirtimeProblem& problem, const std::vector<Group>& groups)
{
    bool fits = true;
    ForEachStretch(groups, ListWindows(problem, groups), [&fits](Window stretch, double slots) {
        fits = fits && slots <= stretch.GetLength();
    });
    return fits;
}

void
FillTime(const AirtimeProblem& problem, std::vector<Group>& groups)
{
    const std::vector<Window> windows = ListWindows(problem, groups);
    std::vector<double> factors(groups.size(), std::numeric_limits<double>::max());
    ForEachStretch(groups, windows, [&](Window stretch, double slots) {
        for (std::size_t g = 0; g < groups.size(); ++g)
        {
            if (Holds(stretch, windows[g]))
            {
                factors[g] = std::min(factors[g], stretch.GetLength() / slots);
            }
        }
    });
    for (std::size_t g = 0; g < groups.size(); ++g)
    {
        Group& group = groups[g];
        group.slots = group.members.empty() || group.slots < 1
                          ? 0
                          : static_cast<int>(std::max(group.slots * factors[g] + 1e-9, 0.0));
    }
}

} // namespace ns3::edge
