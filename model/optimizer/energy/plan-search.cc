// SPDX-License-Identifier: GPL-2.0-only

#include "plan-search.h"

#include "first-guess.h"
#include "slot-shares.h"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

namespace ns3::edge
{

namespace
{

/// Improve() may price this many groups for each delivery. Choosing senders counts as several.
constexpr int TRIALS_PER_DELIVERY = 40;
constexpr int TRIALS_PER_CHOICE = 4;

void
DropEmpty(std::vector<Group>& groups)
{
    const auto isEmpty = [](const Group& group) { return group.members.empty(); };
    groups.erase(std::remove_if(groups.begin(), groups.end(), isEmpty), groups.end());
}

} // namespace

PlanSearch::PlanSearch(const AirtimeProblem& problem,
                       Optimizer& optimizer,
                       std::vector<uint8_t> isOpen)
    : m_problem(problem),
      m_solver(problem, optimizer),
      m_isOpen(std::move(isOpen))
{
}

AirtimePlan
PlanSearch::Build(std::vector<Group> groups)
{
    FillTime(m_problem, groups);
    AirtimePlan plan{std::move(groups)};
    for (std::size_t g = 0; g < plan.groups.size(); ++g)
    {
        Group& group = plan.groups[g];
        if (!m_solver.Choose(group, m_isOpen, GetRoom(plan, {{g, {}}}), true))
        {
            group.members.clear();
        }
    }
    DropEmpty(plan.groups);
    Total(plan);
    ShareSlots(plan);
    return plan;
}

AirtimePlan
PlanSearch::BuildBest(uint32_t firstCount)
{
    const auto most = static_cast<uint32_t>(m_problem.deliveries.size());
    const uint32_t first = std::clamp(firstCount, 1U, most);
    AirtimePlan best = Build(DealGroups(m_problem, m_isOpen, first));
    bool hasGained = false;
    for (const bool rises : {false, true})
    {
        for (uint32_t count = first; count != (rises ? most : 1) && !(rises && hasGained);)
        {
            count = rises ? std::min(count + 1 + count / 4, most) : count - 1 - count / 5;
            AirtimePlan plan = Build(DealGroups(m_problem, m_isOpen, count));
            if (!plan.Beats(best))
            {
                break;
            }
            best = std::move(plan);
            hasGained = !rises;
        }
    }
    return best;
}

void
PlanSearch::Improve(AirtimePlan& plan)
{
    m_trials = TRIALS_PER_DELIVERY * static_cast<int>(m_problem.deliveries.size() + 5);
    const std::vector<Group> all = DealGroups(m_problem, m_isOpen, 1);
    for (bool hasGained = true; hasGained && m_trials > 0;)
    {
        const AirtimePlan before = plan;
        for (const Group::Member& member : all.front().members)
        {
            bool isServed = false;
            for (std::size_t g = 0; g < plan.groups.size() && !isServed; ++g)
            {
                for (std::size_t i = 0; i < plan.groups[g].members.size() && !isServed; ++i)
                {
                    isServed = plan.groups[g].members[i].delivery == member.delivery;
                    if (isServed)
                    {
                        Move(plan, g, i);
                    }
                }
            }
            if (!isServed)
            {
                Insert(plan, member);
            }
        }
        DropEmpty(plan.groups);
        ShareSlots(plan);
        for (std::size_t g = 0; g < plan.groups.size(); ++g)
        {
            Try(plan, {{g, plan.groups[g]}}, true);
        }
        hasGained =
            plan.servedWeight > before.servedWeight || plan.energyJ < 0.998 * before.energyJ;
    }
}

void
PlanSearch::Total(AirtimePlan& plan) const
{
    plan.servedWeight = plan.energyJ = 0;
    std::vector<uint8_t> isUsed(m_problem.GetNStations(), 0);
    double airtimeS = 0;
    for (const Group& group : plan.groups)
    {
        const double groupS = group.members.empty() ? 0 : group.slots * m_problem.slotS;
        airtimeS += groupS;
        plan.energyJ += (group.transmitW + m_problem.waitW) * groupS;
        for (const Group::Member& member : group.members)
        {
            const Delivery& delivery = m_problem.deliveries[member.delivery];
            plan.servedWeight += delivery.weight;
            for (const uint32_t n : member.senders)
            {
                plan.energyJ += delivery.senderJ[n].value_or(0);
                isUsed[n] = 1;
            }
        }
    }
    for (std::size_t n = 0; n < isUsed.size(); ++n)
    {
        plan.energyJ += isUsed[n] * (m_problem.wakeJ[n] + m_problem.awakeW[n] * airtimeS);
    }
}

/// \return the lanes that would be left after some changes
std::vector<uint32_t>
PlanSearch::GetRoom(const AirtimePlan& plan, const std::vector<Change>& changes) const
{
    std::vector<uint32_t> room = m_problem.maxTasks;
    const auto take = [&](const Group& group) {
        for (const Group::Member& member : group.members)
        {
            for (const uint32_t n : member.senders)
            {
                room[n] -= m_problem.deliveries[member.delivery].needsLanes && room[n] > 0 ? 1 : 0;
            }
        }
    };
    for (std::size_t g = 0; g < plan.groups.size(); ++g)
    {
        const auto change = std::find_if(changes.begin(), changes.end(), [g](const Change& each) {
            return each.first == g;
        });
        take(change == changes.end() ? plan.groups[g] : change->second);
    }
    return room;
}

bool
PlanSearch::Try(AirtimePlan& plan, std::vector<Change> changes) const
{
    const AirtimePlan before{{}, plan.servedWeight, plan.energyJ};
    const auto exchange = [&] {
        for (Change& change : changes)
        {
            std::swap(plan.groups[change.first], change.second);
        }
    };
    exchange();
    Total(plan);
    if (plan.Beats(before) && FitInTime(m_problem, plan.groups))
    {
        return true;
    }
    exchange();
    plan.servedWeight = before.servedWeight;
    plan.energyJ = before.energyJ;
    return false;
}

bool
PlanSearch::Try(AirtimePlan& plan, std::vector<Change> changes, bool chooses)
{
    for (Change& change : changes)
    {
        m_trials -= chooses ? TRIALS_PER_CHOICE : 1;
        if (!chooses && !m_solver.Price(change.second))
        {
            return false;
        }
        if (chooses)
        {
            Group group = std::exchange(change.second, {});
            if (!m_solver.Choose(group, m_isOpen, GetRoom(plan, changes), false))
            {
                return false;
            }
            change.second = std::move(group);
        }
    }
    return Try(plan, std::move(changes));
}

// A group's joules are convex in its slots, so steps that shrink find the best shares.
void
PlanSearch::ShareSlots(AirtimePlan& plan)
{
    const std::size_t count = plan.groups.size();
    std::map<std::pair<std::size_t, int>, std::optional<double>> pricesW;
    const auto resize = [&](std::size_t g, int step) -> std::optional<Group> {
        Group group = plan.groups[g];
        group.slots += step;
        const auto [priceW, isNew] = pricesW.try_emplace({g, group.slots});
        if (isNew && m_solver.Price(group))
        {
            priceW->second = group.transmitW;
        }
        group.transmitW = priceW->second.value_or(0);
        return priceW->second ? std::optional(std::move(group)) : std::nullopt;
    };
    const auto tryAlone = [&](std::size_t g, int step) {
        std::optional<Group> group = resize(g, step);
        return group && Try(plan, {{g, std::move(*group)}});
    };
    const auto getAddedJ = [&](std::size_t g, int step) {
        const std::optional<Group> group = resize(g, step);
        return group ? group->transmitW * group->slots -
                           plan.groups[g].transmitW * plan.groups[g].slots
                     : std::numeric_limits<double>::infinity();
    };
    const auto tryTransfer = [&](int step) {
        std::vector<std::pair<double, std::size_t>> gains;
        std::vector<std::pair<double, std::size_t>> losses;
        for (std::size_t g = 0; g < count; ++g)
        {
            gains.emplace_back(getAddedJ(g, step), g);
            losses.emplace_back(getAddedJ(g, -step), g);
        }
        const std::size_t to = std::min_element(gains.begin(), gains.end())->second;
        losses.erase(losses.begin() + static_cast<std::ptrdiff_t>(to));
        const std::size_t from = std::min_element(losses.begin(), losses.end())->second;
        const std::optional<Group> longer = resize(to, step);
        const std::optional<Group> shorter = resize(from, -step);
        return longer && shorter && Try(plan, {{to, *longer}, {from, *shorter}});
    };
    for (const int divisor : {2, 6, 20})
    {
        int slots = 0;
        for (std::size_t g = 0; g < count; ++g)
        {
            const auto getStep = [&] { return std::max(plan.groups[g].slots / divisor, 1); };
            while (tryAlone(g, -getStep()) || tryAlone(g, getStep()))
            {
            }
            slots += plan.groups[g].slots;
        }
        while (count > 1 && tryTransfer(std::max(slots / static_cast<int>(count) / divisor, 1)))
        {
        }
    }
}

/// Tries a member in each other group, and then in place of each of their members.
bool
PlanSearch::Move(AirtimePlan& plan, std::size_t from, std::size_t member)
{
    for (std::size_t to = 0; to < plan.groups.size(); ++to)
    {
        if (to != from && !plan.groups[to].members.empty() && TryMove(plan, from, member, to, {}))
        {
            return true;
        }
    }
    for (std::size_t to = 0; to < plan.groups.size(); ++to)
    {
        for (std::size_t i = 0; to != from && i < plan.groups[to].members.size(); ++i)
        {
            if (TryMove(plan, from, member, to, i))
            {
                return true;
            }
        }
    }
    return false;
}

bool
PlanSearch::TryMove(AirtimePlan& plan,
                    std::size_t from,
                    std::size_t member,
                    std::size_t to,
                    std::optional<std::size_t> other)
{
    const Group::Member moved = plan.groups[from].members[member];
    // One that has copies may need fewer elsewhere. Other swaps are tried from one side only.
    const bool chooses = moved.senders.size() > 1 && !m_problem.deliveries[moved.delivery].isPlaced;
    if (m_trials <= 0 ||
        (other && !chooses && plan.groups[to].members[*other].delivery < moved.delivery))
    {
        return false;
    }
    Group source = plan.groups[from];
    Group target = plan.groups[to];
    source.members.erase(source.members.begin() + static_cast<std::ptrdiff_t>(member));
    if (other)
    {
        source.members.push_back(std::exchange(target.members[*other], moved));
    }
    else
    {
        target.members.push_back(moved);
        target.slots += source.members.empty() ? source.slots : 0;
    }
    return Try(plan, {{to, std::move(target)}, {from, std::move(source)}}, chooses);
}

/// Tries a delivery that is left out in each group, and then in one of its own.
bool
PlanSearch::Insert(AirtimePlan& plan, const Group::Member& member)
{
    for (std::size_t g = 0; g < plan.groups.size() && m_trials > 0; ++g)
    {
        Group group = plan.groups[g];
        group.members.push_back(member);
        if (Try(plan, {{g, std::move(group)}}, true))
        {
            return true;
        }
    }
    if (m_trials <= 0)
    {
        return false;
    }
    std::vector<Group> groups = plan.groups;
    DropEmpty(groups);
    const double leastSlots = GetLeastSlots(m_problem, m_problem.deliveries[member.delivery]);
    groups.push_back({{member}, 1 + static_cast<int>(1.5 * leastSlots)});
    m_trials -= 3 * TRIALS_PER_CHOICE * static_cast<int>(groups.size());
    AirtimePlan wider = Build(std::move(groups));
    if (!wider.Beats(plan))
    {
        return false;
    }
    plan = std::move(wider);
    return true;
}

} // namespace ns3::edge
