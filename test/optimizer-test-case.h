// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_OPTIMIZER_TEST_CASE_H
#define EDGE_OPTIMIZER_TEST_CASE_H

#include "checked-test-case.h"
#include "optimizer-physics.h"
#include "problem-drawer.h"

#include "ns3/edge-optimizer.h"

#include <array>

namespace ns3::edge
{

inline constexpr std::array ALL_ALGORITHMS{Algorithm::COORDINATED,
                                           Algorithm::MIXED_L12,
                                           Algorithm::LOG_SUM,
                                           Algorithm::LOCAL_SEARCH,
                                           Algorithm::EXACT};

/// Solves problems, and holds every answer against the physics.
class OptimizerTestCase : public CheckedTestCase
{
  public:
    using CheckedTestCase::CheckedTestCase;

  protected:
    /// \return stations of 1 W and full efficiency, unit noise, 0 dB targets and tasks of 1 W
    static Problem MakePlain(uint32_t stations,
                             uint32_t users,
                             std::vector<std::complex<double>> channel)
    {
        Problem problem;
        problem.stations = stations;
        problem.users = users;
        problem.antennas =
            users == 0 ? 1 : static_cast<uint32_t>(channel.size()) / (stations * users);
        problem.channel = std::move(channel);
        problem.noiseW.assign(users, 1);
        problem.sinrTargetDb.assign(users, 0);
        problem.maxPowerW.assign(stations, 1);
        problem.paEfficiency.assign(stations, 1);
        problem.computePowerW.assign(std::size_t{stations} * users, 1);
        return problem;
    }

    static bool IsSolved(const Solution& solution)
    {
        return solution.status == SolveStatus::SOLVED;
    }

    Solution Solve(const Problem& problem,
                   Algorithm algorithm,
                   const std::vector<uint8_t>& startTasks = {},
                   SourceLocation where = SourceLocation())
    {
        m_options.algorithm = algorithm;
        Solution solution = m_optimizer.Solve(problem, m_options, startTasks);
        if (IsSolved(solution))
        {
            const std::string fault = Physics(problem, solution).FindFault();
            Expect(fault.empty(), problem.name + ": " + fault, where);
        }
        return solution;
    }

    Optimizer m_optimizer;
    OptimizerOptions m_options;
};

} // namespace ns3::edge

#endif // EDGE_OPTIMIZER_TEST_CASE_H
