// SPDX-License-Identifier: GPL-2.0-only

#include "admission.h"

#include "user-subset.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

constexpr uint64_t TRIALS_PER_EFFORT = 100;
constexpr uint64_t REPAIRS_PER_EFFORT = 5; ///< Under task limits, where a trial is a whole descent.

bool
IsEmpty(const std::vector<uint8_t>& users)
{
    return std::find(users.begin(), users.end(), 1) == users.end();
}

} // namespace

Admission::Admission(const Problem& problem,
                     const OptimizerOptions& options,
                     TaskSelector& selector)
    : m_given(problem),
      m_problem(m_span.Reduce(problem)),
      m_options(options),
      m_selector(selector)
{
}

void
Admission::ListCandidates()
{
    for (uint32_t k = 0; k < m_problem.users; ++k)
    {
        m_shares.push_back(1 / (1 + std::pow(10.0, -m_problem.sinrTargetDb[k] / 10)));
        m_best.push_back(CanServeAlone(k) ? 1 : 0);
        if (m_best[k] != 0)
        {
            m_order.push_back(k);
        }
    }
    std::stable_sort(m_order.begin(), m_order.end(), [&](uint32_t a, uint32_t b) {
        return GetWeight(a) > GetWeight(b);
    });
}

void
Admission::ChooseUsers()
{
    ListCandidates();
    Users candidates = m_best;
    while (!IsEmpty(m_best) && !m_selector.CanServe(SelectUsers(m_problem, m_best), m_options))
    {
        RemoveHardest(m_best);
    }
    Fill(m_best);

    const Users greedy = m_best;
    for (uint32_t k : m_order)
    {
        m_bestRemovedWeight += m_best[k] == 0 ? GetWeight(k) : 0;
    }
    m_trialsLeft =
        (m_problem.maxTasks.empty() ? TRIALS_PER_EFFORT : REPAIRS_PER_EFFORT) * m_options.effort;
    SearchRemovals(candidates, 0, 0);
    if (m_best != greedy)
    {
        Fill(m_best);
    }
}

Solution
Admission::Solve(const std::vector<uint8_t>& startTasks)
{
    ChooseUsers();
    Solution solution;
    while (!IsEmpty(m_best))
    {
        solution = m_selector.Solve(SelectUsers(m_given, m_best),
                                    m_options,
                                    KeepUsers(startTasks, m_best));
        if (solution.status == SolveStatus::SOLVED)
        {
            break;
        }
        RemoveHardest(m_best);
    }
    solution.status = SolveStatus::SOLVED;
    solution.admitted = m_best;
    solution.tasks = SpreadUsers(solution.tasks, m_best, m_problem.stations);
    solution.beams = SpreadUsers(solution.beams, m_best, m_given.stations, m_given.antennas);
    return solution;
}

bool
Admission::CanServe(const Users& users)
{
    return IsEmpty(users) || (GetOverload(users) < 0 &&
                              m_selector.CanServe(SelectUsers(m_problem, users), m_options));
}

/// Alone, a user is best served by every station at full power, in phase.
bool
Admission::CanServeAlone(uint32_t user) const
{
    double amplitude = 0;
    for (uint32_t n = 0; n < m_problem.stations; ++n)
    {
        if (m_problem.IsAllowed(n, user) &&
            (m_problem.maxTasks.empty() || m_problem.maxTasks[n] > 0))
        {
            const Eigen::Map<const Eigen::VectorXcd> channel(
                &m_problem.channel[m_problem.Antenna(n, user, 0)],
                m_problem.antennas);
            amplitude += std::sqrt(m_problem.maxPowerW[n]) * channel.norm();
        }
    }
    const double target = std::pow(10.0, m_problem.sinrTargetDb[user] / 10);
    return amplitude * amplitude >= target * m_problem.noiseW[user] * (1 - CONSTRAINT_TOLERANCE);
}

double
Admission::GetWeight(uint32_t user) const
{
    return m_problem.priority.empty() ? 1 : m_problem.priority[user];
}

double
Admission::GetWeight(const Users& users) const
{
    double weight = 0;
    for (uint32_t k : m_order)
    {
        weight += users[k] != 0 ? GetWeight(k) : 0;
    }
    return weight;
}

/// The shares target / (1 + target) of users who can be served add up to less than the antennas.
double
Admission::GetOverload(const Users& users) const
{
    double load = 0;
    for (uint32_t k : m_order)
    {
        load += users[k] != 0 ? m_shares[k] : 0;
    }
    return load - m_problem.stations * m_problem.antennas;
}

/**
 * After the selector has failed on these users, removes the one with the highest price for its
 * weight, and the next ones while they make up less than a quarter of the overload.
 */
void
Admission::RemoveHardest(Users& users) const
{
    const Values& prices = m_selector.GetUserPrices();
    const double total = GetWeight(users);
    std::vector<std::pair<double, uint32_t>> ranking;
    for (uint32_t k = 0; k < m_problem.users; ++k)
    {
        if (users[k] != 0)
        {
            const double price = prices[static_cast<int>(ranking.size())] / GetWeight(k);
            const bool outweighsOthers = 2 * GetWeight(k) > total;
            ranking.emplace_back(outweighsOthers ? -1 : (price >= 0 ? price : 0), k);
        }
    }
    std::sort(ranking.begin(), ranking.end());
    double removable = GetOverload(users) / 4;
    do
    {
        users[ranking.back().second] = 0;
        removable -= m_shares[ranking.back().second];
        ranking.pop_back();
    } while (removable > 1);
}

/// Adds whoever fits, heaviest first.
void
Admission::Fill(Users& users)
{
    for (uint32_t k : m_order)
    {
        if (users[k] == 0)
        {
            users[k] = 1;
            users[k] = CanServe(users) ? 1 : 0;
        }
    }
}

/**
 * The users before index `first` are decided, and those of them who stay can be served together.
 * Keeps further users for as long as they fit, and tries leaving out each on the way.
 */
void
Admission::SearchRemovals(Users& users, std::size_t first, double removedWeight)
{
    Users kept = users;
    for (std::size_t i = first; i < m_order.size(); ++i)
    {
        kept[m_order[i]] = 0;
    }
    const auto tryUsers = [&](const Users& trial) {
        if (m_trialsLeft == 0)
        {
            return false;
        }
        --m_trialsLeft;
        return CanServe(trial);
    };
    if (removedWeight >= m_bestRemovedWeight * (1 - 1e-12))
    {
        return;
    }
    if (removedWeight > 0 && tryUsers(users))
    {
        m_best = users;
        m_bestRemovedWeight = removedWeight;
        return;
    }
    if (m_order.size() == first ||
        removedWeight + GetWeight(m_order.back()) >= m_bestRemovedWeight * (1 - 1e-12))
    {
        return;
    }
    std::size_t end = first;
    for (bool fits = true; fits && end < m_order.size(); ++end)
    {
        kept[m_order[end]] = 1;
        fits = end + 1 < m_order.size() && tryUsers(kept);
    }
    while (end-- > first && m_trialsLeft > 0)
    {
        const uint32_t user = m_order[end];
        users[user] = 0;
        SearchRemovals(users, end + 1, removedWeight + GetWeight(user));
        users[user] = 1;
    }
}

} // namespace ns3::edge
