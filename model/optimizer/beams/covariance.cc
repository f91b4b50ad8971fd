// SPDX-License-Identifier: GPL-2.0-only

#include "covariance.h"

#include <algorithm>
#include <array>

namespace ns3::edge
{

void
Covariance::Load(const ScaledProblem& problem)
{
    const int antennas = problem.stations * problem.antennas;
    m_problem = &problem;
    m_tiles = (antennas + 1) / 2;
    m_stride = antennas + 1;
    m_entries.assign(static_cast<std::size_t>(m_stride) * m_stride, 0.0);
    m_wanted.resize(static_cast<std::size_t>(m_tiles) * m_tiles);
    m_own.resize(m_tiles + problem.stations + 1);
    m_work.Reset(5, problem.users);
}

void
Covariance::Select(const TaskSet& tasks)
{
    const int stations = m_problem->stations;
    const int antennas = m_problem->antennas;
    const int tiles = m_tiles;
    std::fill(m_wanted.begin(), m_wanted.end(), 0);
    uint8_t* const wanted = m_wanted.data();
    int* const own = m_own.data();
    for (int k = 0; k < m_problem->users; ++k)
    {
        if (tasks.CountOfUser(k) == stations)
        {
            SelectAll();
            return;
        }
        int count = 0;
        for (int n = 0; n < stations; ++n)
        {
            for (int tile = n * antennas / 2; 2 * tile < (n + 1) * antennas; ++tile)
            {
                own[count] = tile;
                count += static_cast<int>(tasks.Has(k, n));
            }
        }
        for (int i = 0; i < count; ++i)
        {
            for (int j = 0; j <= i; ++j)
            {
                wanted[own[i] * tiles + own[j]] = 1;
            }
        }
    }
}

void
Covariance::SelectAll()
{
    std::fill(m_wanted.begin(), m_wanted.end(), 1);
}

/// Computes the entries between antennas a and a + 1, whose priced channels are in m_work, and b
/// and b + 1.
EDGE_INLINE void
Covariance::FillTile(int a, int b)
{
    const Table& heard = m_problem->heard;
    const int next = std::min(b + 1, m_stride - 2);
    std::array<ComplexPack, 4> sums{};
    for (int k = 0; k < m_work.GetWidth(); k += LANES)
    {
        const ComplexPack a0{PackAt(m_work[1] + k), PackAt(m_work[2] + k)};
        const ComplexPack a1{PackAt(m_work[3] + k), PackAt(m_work[4] + k)};
        const ComplexPack b0{PackAt(heard[2 * b] + k), PackAt(heard[2 * b + 1] + k)};
        const ComplexPack b1{PackAt(heard[2 * next] + k), PackAt(heard[2 * next + 1] + k)};
        sums[0].SubtractInner(b0, a0);
        sums[1].SubtractInner(b1, a0);
        sums[2].SubtractInner(b0, a1);
        sums[3].SubtractInner(b1, a1);
    }
    const auto store = [&](int row, const Pack& entries) {
        m_entries[row * m_stride + b] = {entries[0], entries[1]};
        m_entries[row * m_stride + b + 1] = {entries[2], entries[3]};
        m_entries[b * m_stride + row] = {entries[0], -entries[1]};
        m_entries[(b + 1) * m_stride + row] = {entries[2], -entries[3]};
    };
    store(a, SumEach(sums[0].re, sums[0].im, sums[1].re, sums[1].im).value);
    store(a + 1, SumEach(sums[2].re, sums[2].im, sums[3].re, sums[3].im).value);
}

EDGE_KERNEL void
Covariance::Update(const Values& lambda, const Values& stationWeight)
{
    const ScaledProblem& problem = *m_problem;
    const int padding = m_stride - 1;
    double* const price = m_work[0];
    std::copy_n(lambda.data(), problem.users, price);
    for (int tile = 0; tile < m_tiles; ++tile)
    {
        for (int i = 0; i < 4; ++i)
        {
            const double* const heard = problem.heard[std::min(4 * tile + i, 2 * padding - 1)];
            for (int k = 0; k < problem.paddedUsers; k += LANES)
            {
                PackAt(m_work[i + 1] + k) = -PackAt(price + k) * PackAt(heard + k);
            }
        }
        for (int other = 0; other <= tile; ++other)
        {
            if (other == tile || m_wanted[tile * m_tiles + other] != 0)
            {
                FillTile(2 * tile, 2 * other);
            }
        }
    }
    for (int n = 0, a = 0; n < problem.stations; ++n)
    {
        for (; a < (n + 1) * problem.antennas; ++a)
        {
            std::complex<double>& diagonal = m_entries[a * m_stride + a];
            diagonal = diagonal.real() + stationWeight[n];
        }
    }
    // With an odd number of antennas, the last tiles reach into the padding.
    for (int a = 0; a <= padding && padding % 2 != 0; ++a)
    {
        m_entries[a * m_stride + padding] = m_entries[padding * m_stride + a] = 0;
    }
}

} // namespace ns3::edge
