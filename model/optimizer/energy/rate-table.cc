// SPDX-License-Identifier: GPL-2.0-only

#include "rate-table.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

// A link model may have no bits at all far below its best target, so the table is built downwards.
RateTable::RateTable(const std::function<double(double)>& getBits)
{
    const double logStep = STEP_DB / 10 * std::log(10.0);
    for (int step = 0; HIGHEST_DB - step * STEP_DB >= LOWEST_DB; ++step)
    {
        const double logBits = std::log(getBits(HIGHEST_DB - step * STEP_DB));
        if (step > 1 && m_logBits.back() - logBits > logStep && HIGHEST_DB - step * STEP_DB < 0)
        {
            break;
        }
        m_logBits.push_back(logBits);
    }
    m_hasSteps = std::adjacent_find(m_logBits.begin(), m_logBits.end()) != m_logBits.end();
    // The lowest of a table of rates is no cheaper at a lower target; it only fails.
    while (m_logBits.size() > 2 && m_logBits.back() == m_logBits[m_logBits.size() - 2])
    {
        m_logBits.pop_back();
    }
    std::reverse(m_logBits.begin(), m_logBits.end());
}

double
RateTable::GetLowestDb() const
{
    return HIGHEST_DB - STEP_DB * static_cast<double>(m_logBits.size() - 1);
}

// Without steps, the logarithm of the bits is concave in dB, so interpolation errs on the safe
// side.
double
RateTable::GetSinrDb(double bits) const
{
    const double logBits = std::log(bits);
    const auto above = std::lower_bound(m_logBits.begin(), m_logBits.end(), logBits);
    if (above == m_logBits.begin() || above == m_logBits.end())
    {
        return above == m_logBits.end() ? HIGHEST_DB + 1 : GetLowestDb();
    }
    const double stepsBack = m_hasSteps ? 0 : (*above - logBits) / (*above - *(above - 1));
    return GetLowestDb() + STEP_DB * (static_cast<double>(above - m_logBits.begin()) - stepsBack);
}

double
RateTable::GetBits(double sinrDb) const
{
    const double steps = (std::min(sinrDb, HIGHEST_DB) - GetLowestDb()) / STEP_DB;
    if (!(steps >= 0))
    {
        return 0;
    }
    const std::size_t below = std::min(static_cast<std::size_t>(steps), m_logBits.size() - 2);
    const double rest = m_hasSteps ? 0 : steps - static_cast<double>(below);
    return std::exp(m_logBits[below] * (1 - rest) + m_logBits[below + 1] * rest);
}

} // namespace ns3::edge
