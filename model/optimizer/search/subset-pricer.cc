// SPDX-License-Identifier: GPL-2.0-only

#include "subset-pricer.h"

#include "../edge-solution.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::edge
{
namespace
{

constexpr uint64_t BOUND_VISITS = 1 << 11;
constexpr uint64_t LISTING_VISITS = 1 << 20;

/// \return start less the sum of a[i] conj(b[i]), for interleaved complex rows
EDGE_INLINE std::complex<double>
SubtractProducts(std::complex<double> start, const double* a, const double* b, int count)
{
    double re = start.real();
    double im = start.imag();
    for (int i = 0; i < 2 * count; i += 2)
    {
        re -= a[i] * b[i] + a[i + 1] * b[i + 1];
        im -= a[i + 1] * b[i] - a[i] * b[i + 1];
    }
    return {re, im};
}

} // namespace

void
SubsetPricer::Load(const ScaledProblem& problem)
{
    const int antennas = problem.stations * problem.antennas;
    m_problem = &problem;
    m_visits = 0;
    m_covariance.Load(problem);
    m_covariance.SelectAll();
    m_factor.Reshape(antennas, 2 * antennas);
    m_whitened.Reshape(1, 2 * antennas);
    m_inversePivot.resize(antennas);
}

void
SubsetPricer::SetPrices(const Prices& prices)
{
    m_lambda = prices.lambda;
    m_weight = m_problem->wattCost + prices.mu;
    m_covariance.Update(m_lambda, m_weight);
}

void
SubsetPricer::SetUser(int user, const TaskSet& open, const Values& wakeShareW)
{
    const ScaledProblem& problem = *m_problem;
    m_user = user;
    m_options.clear();
    m_leastCostW = std::numeric_limits<double>::infinity();
    for (int n = 0; n < problem.stations; ++n)
    {
        if (open.Has(user, n))
        {
            const double gain = problem.linkGain[user][n];
            const double costW = problem.computePowerW[user][n] + wakeShareW[n];
            m_options.push_back(
                {n, costW, gain / m_weight[n], std::sqrt(gain * problem.maxPowerW[n])});
            m_leastCostW = std::min(m_leastCostW, costW);
        }
    }
    std::sort(m_options.begin(), m_options.end(), [](const Option& a, const Option& b) {
        return std::pair(b.gain, a.station) < std::pair(a.gain, b.station);
    });
}

double
SubsetPricer::FindLeast(double ceilingW)
{
    m_ceilingW = ceilingW;
    m_listing = nullptr;
    m_visitLimit = m_visits + BOUND_VISITS;
    m_path.clear();
    return Visit(0, {}) ? m_ceilingW : m_leastCostW;
}

bool
SubsetPricer::List(double ceilingW, uint64_t visits, Listing& listing)
{
    listing.subsets.clear();
    listing.stations.clear();
    m_ceilingW = ceilingW;
    m_listing = &listing;
    m_visitLimit = m_visits + std::min(visits, LISTING_VISITS);
    m_path.clear();
    return Visit(0, {});
}

/// Extends the factor by the last station of the path. \return what that adds to q
EDGE_KERNEL double
SubsetPricer::Append(int station)
{
    const int antennas = m_problem->antennas;
    const int firstRow = (static_cast<int>(m_path.size()) - 1) * antennas;
    double gain = 0;
    for (int row = firstRow; row < firstRow + antennas; ++row)
    {
        const int antenna = station * antennas + row - firstRow;
        double* const entries = m_factor[row];
        double* entry = entries;
        double pivot = m_covariance(antenna, antenna).real();
        int column = 0;
        for (int other : m_path)
        {
            for (int a = other * antennas; a < (other + 1) * antennas && column < row;
                 ++a, ++column)
            {
                const std::complex<double> value =
                    SubtractProducts(m_covariance(antenna, a), entries, m_factor[column], column) *
                    m_inversePivot[column];
                *entry++ = value.real();
                *entry++ = value.imag();
                pivot -= std::norm(value);
            }
        }
        m_inversePivot[row] = 1 / std::sqrt(pivot);
        // The whitened channel is kept conjugated, so that the same product serves.
        const std::complex<double> channel(m_problem->heard[2 * antenna][m_user],
                                           m_problem->heard[2 * antenna + 1][m_user]);
        const std::complex<double> whitened =
            SubtractProducts(channel, entries, m_whitened[0], row) * m_inversePivot[row];
        m_whitened.Part(0, 2 * row, 2) << whitened.real(), -whitened.imag();
        gain += std::norm(whitened);
    }
    return gain;
}

/// Visits the path extended by later options. \return false if the limit on visits was reached
bool
SubsetPricer::Visit(std::size_t firstOption, const Totals& before)
{
    const double target = m_problem->target[m_user];
    for (std::size_t i = firstOption; i < m_options.size(); ++i)
    {
        const Option& option = m_options[i];
        if (before.costW + option.costW >= m_ceilingW)
        {
            continue;
        }
        if (++m_visits > m_visitLimit)
        {
            return false;
        }
        m_path.push_back(option.station);
        const Totals totals{before.costW + option.costW,
                            before.gain + Append(option.station),
                            before.reach + option.reach};
        // If rounding has broken the factor, the comparison fails and the cost alone is the bound.
        const double riseW = target / totals.gain - (1 + target) * m_lambda[m_user];
        const double valueW = totals.costW + (riseW > 0 ? riseW : 0);
        if (valueW < m_ceilingW &&
            totals.reach * totals.reach >= target * (1 - CONSTRAINT_TOLERANCE))
        {
            if (m_listing == nullptr)
            {
                m_ceilingW = valueW;
            }
            else
            {
                m_listing->subsets.push_back(
                    {valueW, m_listing->stations.size(), static_cast<int>(m_path.size())});
                m_listing->stations.insert(m_listing->stations.end(), m_path.begin(), m_path.end());
            }
        }
        if (totals.costW + m_leastCostW < m_ceilingW && !Visit(i + 1, totals))
        {
            return false;
        }
        m_path.pop_back();
    }
    return true;
}

} // namespace ns3::edge
