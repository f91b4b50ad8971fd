// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_OPTIMIZER_PHYSICS_H
#define EDGE_OPTIMIZER_PHYSICS_H

#include "ns3/edge-solution.h"

#include <cmath>

namespace ns3::edge
{

/// The physics of an answer, in extended precision and sharing no code with the optimizer.
class Physics
{
  public:
    using Real = long double;

    Physics(const Problem& problem, const Solution& solution)
        : m_problem(problem),
          m_solution(solution)
    {
    }

    Real GetRadiatedW(uint32_t station) const
    {
        Real powerW = 0;
        for (auto i = m_problem.Antenna(station, 0, 0); i < m_problem.Antenna(station + 1, 0, 0);
             ++i)
        {
            powerW += std::norm(std::complex<Real>(m_solution.beams[i]));
        }
        return powerW;
    }

    Real GetSinr(uint32_t user) const
    {
        Real disturbanceW = m_problem.noiseW[user];
        for (uint32_t beam = 0; beam < m_problem.users; ++beam)
        {
            disturbanceW += beam == user ? 0 : GetHeardW(user, beam);
        }
        return GetHeardW(user, user) / disturbanceW;
    }

    /// \return the first constraint or reported power that is wrong, or an empty text
    std::string FindFault() const
    {
        Real totalW = 0;
        for (uint32_t n = 0; n < m_problem.stations; ++n)
        {
            if (!KeepsItsRules(n))
            {
                return "station " + std::to_string(n) + " passes a limit or serves the wrong user";
            }
            totalW += GetDrawnW(n);
        }
        for (uint32_t k = 0; k < m_problem.users; ++k)
        {
            const Real target = std::pow(10.0L, m_problem.sinrTargetDb[k] / 10.0L);
            if (m_solution.admitted[k] != 0 && !(GetSinr(k) >= target * (1 - SLACK)))
            {
                return "a target is missed";
            }
        }
        return std::abs(m_solution.GetTotalPowerW() - totalW) <= SLACK * totalW ? ""
                                                                                : "a wrong total";
    }

  private:
    static constexpr Real SLACK = 1e-6;

    bool HasTask(uint32_t station, uint32_t user) const
    {
        return m_solution.tasks[m_problem.Link(station, user)] != 0;
    }

    bool KeepsItsRules(uint32_t n) const
    {
        uint32_t tasks = 0;
        for (uint32_t k = 0; k < m_problem.users; ++k)
        {
            const bool mayServe = m_problem.IsAllowed(n, k) && m_solution.admitted[k] != 0;
            if (HasTask(n, k) ? !mayServe : HasBeam(n, k))
            {
                return false;
            }
            tasks += HasTask(n, k) ? 1 : 0;
        }
        return GetRadiatedW(n) <= m_problem.maxPowerW[n] * (1 + SLACK) &&
               (m_problem.maxTasks.empty() || tasks <= m_problem.maxTasks[n]);
    }

    Real GetDrawnW(uint32_t n) const
    {
        Real computeW = 0;
        Real wakeW = 0;
        for (uint32_t k = 0; k < m_problem.users; ++k)
        {
            if (HasTask(n, k))
            {
                computeW += m_problem.computePowerW[m_problem.Link(n, k)];
                wakeW = m_problem.wakePowerW.empty() ? 0 : m_problem.wakePowerW[n];
            }
        }
        return GetRadiatedW(n) / m_problem.paEfficiency[n] + computeW + wakeW;
    }

    bool HasBeam(uint32_t station, uint32_t user) const
    {
        bool any = false;
        for (uint32_t l = 0; l < m_problem.antennas; ++l)
        {
            any = any || m_solution.beams[m_problem.Antenna(station, user, l)] != 0.0;
        }
        return any;
    }

    Real GetHeardW(uint32_t user, uint32_t beam) const
    {
        std::complex<Real> amplitude = 0;
        for (uint32_t n = 0; n < m_problem.stations; ++n)
        {
            for (uint32_t l = 0; l < m_problem.antennas; ++l)
            {
                amplitude += std::conj(std::complex<Real>(
                                 m_problem.channel[m_problem.Antenna(n, user, l)])) *
                             std::complex<Real>(m_solution.beams[m_problem.Antenna(n, beam, l)]);
            }
        }
        return std::norm(amplitude);
    }

    const Problem& m_problem;
    const Solution& m_solution;
};

} // namespace ns3::edge

#endif // EDGE_OPTIMIZER_PHYSICS_H
