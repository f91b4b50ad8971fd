// SPDX-License-Identifier: GPL-2.0-only

#include "beam-directions.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::edge
{

void
BeamDirections::Load(const ScaledProblem& problem)
{
    m_problem = &problem;
    m_covariance.Load(problem);
    m_directions.Reshape(problem.users, problem.heard.GetRows());
    m_radiated.Reshape(problem.users, problem.stations);
    m_heard.Reshape(problem.users, problem.heard.GetWidth());
    m_gains.Reshape(problem.users, problem.users);
    m_weighted.Reshape(1, problem.heard.GetWidth());
    m_stationOf.clear();
    for (int n = 0; n < problem.stations; ++n)
    {
        m_stationOf.insert(m_stationOf.end(), problem.antennas, n);
    }
    m_work.resize(std::max(m_work.size(), m_stationOf.size()));
    m_lane.resize(m_stationOf.size());
}

void
BeamDirections::Select(const TaskSet& tasks)
{
    m_covariance.Select(tasks);
    m_batches.Select(*m_problem, tasks);
    m_whitened.resize(m_batches.CountRows());
    m_directions.All().setZero();
}

/// Sets what PACKS packs of users, from a first one on, hear of the direction in m_lane.
template <int PACKS>
EDGE_INLINE void
BeamDirections::Hear(int user, int size, int first)
{
    const int width = m_problem->paddedUsers;
    std::array<ComplexPack, PACKS> sums{};
    for (const Coefficient* term = m_lane.data(); term != m_lane.data() + size; ++term)
    {
#pragma GCC unroll 4
        for (int c = 0; c < PACKS; ++c)
        {
            const int k = first + c * LANES;
            const Pack re = PackAt(term->heard + k);
            const Pack im = PackAt(term->heard + width + k);
            sums[c].re = sums[c].re + term->re * re - term->im * im;
            sums[c].im = sums[c].im + term->re * im + term->im * re;
        }
    }
    double* const heard = m_heard[user];
    double* const gains = m_gains[user];
#pragma GCC unroll 4
    for (int c = 0; c < PACKS; ++c)
    {
        const int k = first + c * LANES;
        PackAt(heard + k) = sums[c].re;
        PackAt(heard + width + k) = sums[c].im;
        PackAt(gains + k) = sums[c].re * sums[c].re + sums[c].im * sums[c].im;
    }
}

/// Copies one lane's direction from m_work into the tables, with what each user hears of it.
EDGE_INLINE void
BeamDirections::Spread(const UserBatch& batch, int lane)
{
    const int user = batch.user[lane];
    const int padding = static_cast<int>(m_stationOf.size());
    const LaneIndices* const antennas = m_batches.GetAntennas(batch);
    double* const direction = m_directions[user];
    double* const radiated = m_radiated[user];
    int size = 0;
    for (; size < batch.size && antennas[size][lane] != padding; ++size)
    {
        const int antenna = antennas[size][lane];
        const int coordinate = 2 * antenna;
        const double re = direction[coordinate] = m_work[size].re[lane];
        const double im = direction[coordinate + 1] = m_work[size].im[lane];
        radiated[m_stationOf[antenna]] += re * re + im * im;
        m_lane[size] = {m_problem->heard[coordinate], re, im};
    }
    int first = 0;
    for (; first + 4 * LANES <= m_problem->paddedUsers; first += 4 * LANES)
    {
        Hear<4>(user, size, first);
    }
    for (; first < m_problem->paddedUsers; first += LANES)
    {
        Hear<1>(user, size, first);
    }
}

EDGE_KERNEL bool
BeamDirections::Update(const Values& lambda, const Values& stationWeight)
{
    m_covariance.Update(lambda, stationWeight);
    m_conditioning = m_batches.Factor(m_covariance);
    if (!std::isfinite(m_conditioning))
    {
        return false;
    }
    m_radiated.All().setZero();
    for (const UserBatch& batch : m_batches.Get())
    {
        const LaneFactors factors = m_batches.GetFactors(batch);
        ComplexPack* const whitened = &m_whitened[batch.firstRow];
        std::copy_n(m_batches.GetChannel(batch), batch.size, whitened);
        factors.Forward(whitened);
        const Pack scale = 1 / factors.Inner(whitened, whitened).re;
        for (int i = 0; i < batch.size; ++i)
        {
            m_work[i] = whitened[i] * scale;
        }
        factors.Backward(m_work.data());
        for (int lane = 0; lane < batch.lanes; ++lane)
        {
            Spread(batch, lane);
        }
    }
    return true;
}

double
BeamDirections::GetCostError() const
{
    // The direction minimises its cost, so its own error enters the cost squared.
    constexpr double ROUNDING = 8 * std::numeric_limits<double>::epsilon();
    const double directionError = ROUNDING * m_conditioning;
    return ROUNDING + directionError * directionError;
}

/// Computes (the change of the covariance) x (the direction) for the users of a batch.
EDGE_INLINE void
BeamDirections::FillResponse(const UserBatch& batch,
                             int station,
                             const double* lambdaChange,
                             ComplexPack* response)
{
    const int width = m_problem->paddedUsers;
    const int padding = static_cast<int>(m_stationOf.size());
    const LaneIndices* const antennas = m_batches.GetAntennas(batch);
    double* const weighted = m_weighted[0];
    std::fill_n(response, batch.size, ComplexPack{});
    for (int lane = 0; lane < batch.lanes; ++lane)
    {
        const int user = batch.user[lane];
        for (int k = 0; k < width; k += LANES)
        {
            const Pack& change = PackAt(lambdaChange + k);
            PackAt(weighted + k) = change * PackAt(m_heard[user] + k);
            PackAt(weighted + width + k) = change * PackAt(m_heard[user] + width + k);
        }
        for (int i = 0; i < batch.size && antennas[i][lane] != padding; ++i)
        {
            const int coordinate = 2 * antennas[i][lane];
            const double* const row = m_problem->heard[coordinate];
            ComplexPack sum{};
            for (int k = 0; k < width; k += LANES)
            {
                sum.SubtractInner({PackAt(row + k), PackAt(row + width + k)},
                                  {PackAt(weighted + k), PackAt(weighted + width + k)});
            }
            const double own = m_stationOf[antennas[i][lane]] == station ? 1 : 0;
            response[i].re[lane] = own * m_directions[user][coordinate] - Sum(sum.re);
            response[i].im[lane] = own * m_directions[user][coordinate + 1] - Sum(sum.im);
        }
    }
}

EDGE_KERNEL void
BeamDirections::AddCurvature(const std::vector<int>& stations,
                             const Table& lambdaChange,
                             const Values& signal,
                             Table& curvature)
{
    const int changes = static_cast<int>(stations.size());
    m_work.resize(std::max(m_work.size(), stations.size() * m_stationOf.size()));
    for (const UserBatch& batch : m_batches.Get())
    {
        const LaneFactors factors = m_batches.GetFactors(batch);
        const ComplexPack* const whitened = GetWhitenedChannel(batch);
        const Pack scale = 1 / factors.Inner(whitened, whitened).re;
        const Pack weight = 2 * Pack{signal[batch.user[0]],
                                     signal[batch.user[1]],
                                     signal[batch.user[2]],
                                     signal[batch.user[3]]};
        const auto getResponse = [&](int change) {
            return &m_work[static_cast<std::size_t>(change) * batch.size];
        };
        for (int a = 0; a < changes; ++a)
        {
            ComplexPack* const response = getResponse(a);
            FillResponse(batch, stations[a], lambdaChange[a], response);
            factors.Forward(response);
            // The part along the user's own channel only rescales the direction.
            const ComplexPack along = factors.Inner(whitened, response) * scale;
            for (int i = 0; i < batch.size; ++i)
            {
                response[i].SubtractProduct(whitened[i], along);
            }
            for (int b = 0; b <= a; ++b)
            {
                curvature[a][b] += Sum(weight * factors.Inner(getResponse(b), response).re);
                curvature[b][a] = curvature[a][b];
            }
        }
    }
}

} // namespace ns3::edge
