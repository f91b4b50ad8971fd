// SPDX-License-Identifier: GPL-2.0-only

#include "user-batches.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace ns3::edge
{

void
UserBatches::Select(const ScaledProblem& problem, const TaskSet& tasks)
{
    m_padding = problem.stations * problem.antennas;
    m_order.resize(problem.users);
    std::iota(m_order.begin(), m_order.end(), 0);
    std::sort(m_order.begin(), m_order.end(), [&](int a, int b) {
        return std::pair(tasks.CountOfUser(b), a) < std::pair(tasks.CountOfUser(a), b);
    });

    m_batches.clear();
    m_antennas.clear();
    m_channel.clear();
    std::size_t factors = 0;
    for (int first = 0; first < problem.users; first += LANES)
    {
        const int size = tasks.CountOfUser(m_order[first]) * problem.antennas;
        const int lanes = std::min(LANES, problem.users - first);
        m_batches.push_back({{}, lanes, size, m_antennas.size(), factors, false});
        UserBatch& batch = m_batches.back();
        m_antennas.resize(batch.firstRow + size, {m_padding, m_padding, m_padding, m_padding});
        m_channel.resize(batch.firstRow + size, ComplexPack{});
        for (int lane = 0; lane < LANES; ++lane)
        {
            batch.user[lane] = m_order[first + std::min(lane, lanes - 1)];
            FillLane(problem, tasks, lane);
        }
        const UserBatch* const before = first > 0 ? &batch - 1 : nullptr;
        batch.shared =
            before != nullptr && before->size == size &&
            std::equal(GetAntennas(batch), GetAntennas(batch) + size, GetAntennas(*before));
        batch.firstFactor = batch.shared ? before->firstFactor : factors;
        factors += batch.shared ? 0 : LaneFactors::CountEntries(size);
    }
    m_factors.resize(std::max(factors, m_factors.size()));
    m_diagonal.resize(m_padding);
}

void
UserBatches::FillLane(const ScaledProblem& problem, const TaskSet& tasks, int lane)
{
    const int user = m_batches.back().user[lane];
    std::size_t row = m_batches.back().firstRow;
    for (int n = 0; n < problem.stations; ++n)
    {
        if (!tasks.Has(user, n))
        {
            continue;
        }
        for (int a = n * problem.antennas; a < (n + 1) * problem.antennas; ++a, ++row)
        {
            m_antennas[row][lane] = a;
            m_channel[row].re[lane] = problem.heard[2 * a][user];
            m_channel[row].im[lane] = problem.heard[2 * a + 1][user];
        }
    }
}

EDGE_KERNEL double
UserBatches::Factor(const Covariance& covariance)
{
    const Pack one = Pack{} + 1;
    const Pack infinite = Pack{} + std::numeric_limits<double>::infinity();
    Pack worst = one;
    for (const UserBatch& batch : m_batches)
    {
        if (batch.shared)
        {
            continue;
        }
        const LaneFactors factors = GetFactors(batch);
        const LaneIndices* const antennas = GetAntennas(batch);
        for (int column = 0; column < batch.size; ++column)
        {
            ComplexPack* const entries = factors.Column(column);
            for (int row = column; row < batch.size; ++row)
            {
                entries[row] = Gather(covariance, antennas[row], antennas[column]);
            }
            entries[column].re = entries[column].re > 0 ? entries[column].re : one;
            m_diagonal[column].value = entries[column].re;
        }
        factors.Eliminate(batch.size);
        for (int i = 0; i < batch.size; ++i)
        {
            const Pack ratio = m_diagonal[i].value * factors.InversePivot(i);
            worst = ratio > 0 ? (ratio > worst ? ratio : worst) : infinite;
        }
    }
    return std::max({worst[0], worst[1], worst[2], worst[3]});
}

} // namespace ns3::edge
