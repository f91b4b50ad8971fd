// SPDX-License-Identifier: GPL-2.0-only

#include "move-pricer.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

/// Swaps are priced for this many of each user's best adds.
constexpr int SWAPPED_IN = 3;

} // namespace

void
MovePricer::Load(const ScaledProblem& problem)
{
    m_problem = &problem;
    m_covariance.Load(problem);
    m_covariance.SelectAll();
    m_small.resize(LaneFactors::CountEntries(2 * problem.antennas + 1));
}

EDGE_INLINE MovePricer::Border
MovePricer::GetBorder(int index, int firstRow)
{
    const std::size_t antennas = m_problem->antennas;
    ComplexPack* const columns = &m_borders[index * antennas * (m_batch->size + antennas + 1)];
    ComplexPack* const corner = columns + antennas * m_batch->size;
    return {columns, corner, corner + antennas * antennas, firstRow};
}

/// Eliminates the batch's own antennas from a border that holds the entries of the larger system.
EDGE_INLINE void
MovePricer::Complete(const Border& border)
{
    const int antennas = m_problem->antennas;
    const LaneFactors factors = m_batches.GetFactors(*m_batch);
    ComplexPack* column = border.columns;
    for (int a = 0; a < antennas; ++a, column += m_batch->size)
    {
        factors.Forward(column, border.firstRow);
        border.rest[a] -= factors.Inner(column, m_whitened.data(), border.firstRow);
        const ComplexPack* other = border.columns;
        for (int b = 0; b <= a; ++b, other += m_batch->size)
        {
            border.corner[a * antennas + b] -= factors.Inner(column, other, border.firstRow);
        }
    }
}

/// A station leaves through constraints that hold its antennas at zero.
EDGE_INLINE MovePricer::Border
MovePricer::MakeDrop(int slot)
{
    const int antennas = m_problem->antennas;
    const Border border = GetBorder(slot + 1, slot * antennas);
    std::fill(border.columns, border.rest + antennas, ComplexPack{});
    for (int a = 0; a < antennas; ++a)
    {
        border.columns[a * m_batch->size + border.firstRow + a].re = Pack{} + 1;
    }
    Complete(border);
    return border;
}

/// \param alone whether the station takes the place of all others, and so borders nothing
EDGE_INLINE MovePricer::Border
MovePricer::MakeAdd(const LaneIndices& stations, bool alone)
{
    const int antennas = m_problem->antennas;
    const Border border = GetBorder(0, 0);
    const LaneIndices* const own = m_batches.GetAntennas(*m_batch);
    const auto getAntennas = [&](int a) {
        return LaneIndices{stations[0] * antennas + a,
                           stations[1] * antennas + a,
                           stations[2] * antennas + a,
                           stations[3] * antennas + a};
    };
    for (int a = 0; a < antennas; ++a)
    {
        const LaneIndices added = getAntennas(a);
        for (int i = 0; i < m_batch->size && !alone; ++i)
        {
            border.columns[a * m_batch->size + i] = Gather(m_covariance, own[i], added);
        }
        for (int b = 0; b <= a; ++b)
        {
            border.corner[a * antennas + b] = Gather(m_covariance, added, getAntennas(b));
        }
        for (int lane = 0; lane < LANES; ++lane)
        {
            border.rest[a].re[lane] = m_problem->heard[2 * added[lane]][m_batch->user[lane]];
            border.rest[a].im[lane] = m_problem->heard[2 * added[lane] + 1][m_batch->user[lane]];
        }
    }
    if (!alone)
    {
        Complete(border);
    }
    return border;
}

/// \return the change of q when one border, or two together, join the system
EDGE_INLINE RealPack
MovePricer::GetGainChange(const Border& first, const Border* second)
{
    // The right-hand side is a last row, so the last pivot is minus the quadratic form sought.
    const int antennas = m_problem->antennas;
    const int last = second != nullptr ? 2 * antennas : antennas;
    const std::ptrdiff_t size = m_batch->size;
    const LaneFactors factors = m_batches.GetFactors(*m_batch);
    const LaneFactors small(m_small.data(), last + 1);
    for (int offset = 0; offset < last; offset += antennas)
    {
        const Border& border = offset == 0 ? first : *second;
        for (int b = 0; b < antennas; ++b)
        {
            ComplexPack* const column = small.Column(offset + b);
            for (int a = b; a < antennas; ++a)
            {
                column[offset + a] = border.corner[a * antennas + b];
            }
            column[last] = {border.rest[b].re, -border.rest[b].im};
            for (int a = 0; a < last - antennas - offset; ++a)
            {
                column[antennas + a] = ComplexPack{};
                column[antennas + a] -= factors.Inner(second->columns + a * size,
                                                      first.columns + b * size,
                                                      second->firstRow);
            }
        }
    }
    small.Column(last)[last] = ComplexPack{};
    small.Eliminate(last);
    return {-small.Column(last)[last].re};
}

/// Notes one lane's move, unless the lane is padding or the move is not possible.
EDGE_INLINE void
MovePricer::Record(int lane, int added, int droppedSlot, double gainChange)
{
    const ScaledProblem& problem = *m_problem;
    const TaskSet& tasks = m_candidate->tasks;
    const int k = m_batch->user[lane];
    const double gain = m_gain.value[lane];
    if (droppedSlot >= tasks.CountOfUser(k) || !(gain + gainChange > 1e-9 * gain))
    {
        return;
    }
    Move move{k,
              added,
              Move::NONE,
              -m_candidate->signal[k] * gainChange / (gain * (gain + gainChange)),
              0};
    if (added != Move::NONE)
    {
        const int count = tasks.CountAtStation(added);
        move.costW += problem.computePowerW[k][added] +
                      (count == 0 ? problem.wakePowerW[added] : 0) +
                      (count >= problem.maxTasks[added] ? m_penaltyW : 0);
    }
    if (droppedSlot != Move::NONE)
    {
        const int row = droppedSlot * problem.antennas;
        const int n = move.dropped = m_batches.GetAntennas(*m_batch)[row][lane] / problem.antennas;
        const int count = tasks.CountAtStation(n);
        move.costW -= problem.computePowerW[k][n] + (count == 1 ? problem.wakePowerW[n] : 0) +
                      (count > problem.maxTasks[n] ? m_penaltyW : 0);
    }
    if (std::isfinite(move.transmitW) && (added != Move::NONE || tasks.CountOfUser(k) > 1))
    {
        m_moves.push_back(move);
        if (droppedSlot == Move::NONE)
        {
            m_adds[lane].push_back(move);
        }
    }
}

/// Notes the moves of the lanes that have found a station to add.
EDGE_INLINE void
MovePricer::RecordAdds(const LaneIndices& stations,
                       const std::array<bool, LANES>& found,
                       int droppedSlot,
                       const Pack& gainChange)
{
    for (int lane = 0; lane < LANES; ++lane)
    {
        if (found[lane])
        {
            Record(lane, stations[lane], droppedSlot, gainChange[lane]);
        }
    }
}

/// Pairs each drop with the adds that PriceBatch() has ranked best.
EDGE_INLINE void
MovePricer::PriceSwaps()
{
    const int slots = m_batch->size / m_problem->antennas;
    for (int rank = 0; rank < SWAPPED_IN; ++rank)
    {
        LaneIndices stations{};
        std::array<bool, LANES> found{};
        for (int lane = 0; lane < m_batch->lanes; ++lane)
        {
            // A dear station may still replace a dear one, so the second choice is by gain alone.
            auto& adds = m_adds[lane];
            const auto best =
                std::min_element(adds.begin(), adds.end(), [&](const Move& a, const Move& b) {
                    return rank == 1 ? a.transmitW < b.transmitW : a.GetChangeW() < b.GetChangeW();
                });
            found[lane] = best != adds.end();
            if (found[lane])
            {
                stations[lane] = best->added;
                adds.erase(best);
            }
        }
        if (found == std::array<bool, LANES>{})
        {
            return;
        }
        const bool alone = slots == 1;
        const Border add = MakeAdd(stations, alone);
        for (int slot = 0; slot < slots; ++slot)
        {
            const Border drop = GetBorder(slot + 1, slot * m_problem->antennas);
            const Pack change =
                GetGainChange(add, alone ? nullptr : &drop).value - (alone ? m_gain.value : Pack{});
            RecordAdds(stations, found, slot, change);
        }
    }
}

EDGE_KERNEL void
MovePricer::PriceBatch()
{
    const LaneFactors factors = m_batches.GetFactors(*m_batch);
    factors.Forward(m_whitened.data());
    m_gain.value = factors.Inner(m_whitened.data(), m_whitened.data()).re;
    const int slots = m_batch->size / m_problem->antennas;
    for (int slot = 0; slot < slots && slots > 1; ++slot)
    {
        const RealPack change = GetGainChange(MakeDrop(slot), nullptr);
        for (int lane = 0; lane < m_batch->lanes; ++lane)
        {
            Record(lane, Move::NONE, slot, change.value[lane]);
        }
    }
    for (std::vector<Move>& adds : m_adds)
    {
        adds.clear();
    }
    // Each lane goes through the stations that its own user could add.
    for (LaneIndices next{};;)
    {
        LaneIndices stations{};
        std::array<bool, LANES> found{};
        for (int lane = 0; lane < m_batch->lanes; ++lane)
        {
            const int k = m_batch->user[lane];
            for (int& n = next[lane]; n < m_problem->stations && !found[lane]; ++n)
            {
                stations[lane] = n;
                found[lane] = m_problem->usable.Has(k, n) && !m_candidate->tasks.Has(k, n);
            }
        }
        if (found == std::array<bool, LANES>{})
        {
            break;
        }
        const RealPack change = GetGainChange(MakeAdd(stations, false), nullptr);
        RecordAdds(stations, found, Move::NONE, change.value);
    }
    PriceSwaps();
}

std::vector<Move>&
MovePricer::Price(const Candidate& candidate, double penaltyW)
{
    m_candidate = &candidate;
    m_penaltyW = penaltyW;
    m_moves.clear();
    m_weight = m_problem->wattCost + candidate.prices.mu;
    m_covariance.Update(candidate.prices.lambda, m_weight);
    m_batches.Select(*m_problem, candidate.tasks);
    if (!std::isfinite(m_batches.Factor(m_covariance)))
    {
        return m_moves;
    }
    for (const UserBatch& batch : m_batches.Get())
    {
        const std::size_t antennas = m_problem->antennas;
        m_batch = &batch;
        m_whitened.assign(m_batches.GetChannel(batch), m_batches.GetChannel(batch) + batch.size);
        m_borders.resize(
            std::max(m_borders.size(), (batch.size + antennas) * (batch.size + antennas + 1)));
        PriceBatch();
    }
    return m_moves;
}

} // namespace ns3::edge
