// SPDX-License-Identifier: GPL-2.0-only

#include "covariance.h"

#include <algorithm>

namespace ns3::edge
{

void
Covariance::Load(const ScaledProblem& problem)
{
    m_problem = &problem;
    m_stride = problem.stations * problem.antennas + 1;
    m_entries.assign(static_cast<std::size_t>(m_stride) * m_stride, 0.0);
    m_wanted.resize(static_cast<std::size_t>(problem.stations) * problem.stations);
    m_stations.resize(problem.stations + 1);
    m_work.Reset(3, problem.users);
}

void
Covariance::Select(const TaskSet& tasks)
{
    const int stations = m_problem->stations;
    std::fill(m_wanted.begin(), m_wanted.end(), 0);
    uint8_t* const wanted = m_wanted.data();
    int* const own = m_stations.data();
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
            own[count] = n;
            count += static_cast<int>(tasks.Has(k, n));
        }
        for (int i = 0; i < count; ++i)
        {
            for (int j = 0; j <= i; ++j)
            {
                wanted[own[i] * stations + own[j]] = 1;
            }
        }
    }
}

void
Covariance::SelectAll()
{
    std::fill(m_wanted.begin(), m_wanted.end(), 1);
}

EDGE_KERNEL void
Covariance::Update(const Values& lambda, const Values& stationWeight)
{
    const ScaledProblem& problem = *m_problem;
    const int width = problem.paddedUsers;
    const int antennas = problem.antennas;
    double* const price = m_work[0];
    double* const pricedRe = m_work[1];
    double* const pricedIm = m_work[2];
    std::copy_n(lambda.data(), problem.users, price);
    for (int a = 0; a < m_stride - 1; ++a)
    {
        const int station = a / antennas;
        for (int k = 0; k < width; k += LANES)
        {
            PackAt(pricedRe + k) = PackAt(price + k) * PackAt(problem.heard[2 * a] + k);
            PackAt(pricedIm + k) = PackAt(price + k) * PackAt(problem.heard[2 * a + 1] + k);
        }
        for (int other = 0; other <= station; ++other)
        {
            if (m_wanted[station * problem.stations + other] == 0)
            {
                continue;
            }
            for (int b = other * antennas; b < std::min((other + 1) * antennas, a + 1); ++b)
            {
                const double* const hRe = problem.heard[2 * b];
                const double* const hIm = problem.heard[2 * b + 1];
                ComplexPack sum{};
                for (int k = 0; k < width; k += LANES)
                {
                    sum.SubtractInner({PackAt(hRe + k), PackAt(hIm + k)},
                                      {PackAt(pricedRe + k), PackAt(pricedIm + k)});
                }
                const std::complex<double> entry(-Sum(sum.re), -Sum(sum.im));
                m_entries[a * m_stride + b] = entry;
                m_entries[b * m_stride + a] = std::conj(entry);
            }
        }
        std::complex<double>& diagonal = m_entries[a * m_stride + a];
        const bool wanted = m_wanted[station * problem.stations + station] != 0;
        diagonal = wanted ? diagonal.real() + stationWeight[station] : 0;
    }
}

} // namespace ns3::edge
