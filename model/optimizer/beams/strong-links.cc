// SPDX-License-Identifier: GPL-2.0-only

#include "strong-links.h"

#include <algorithm>

namespace ns3::edge
{

bool
AddStrongLinks(const ScaledProblem& problem,
               const Table& beams,
               double share,
               BeamSolver& solver,
               TaskSet& links)
{
    constexpr double LEAST_SHARE = 1e-3;
    const int size = 2 * problem.antennas;
    while (share > LEAST_SHARE)
    {
        for (int k = 0; k < problem.users; ++k)
        {
            const Eigen::Map<const Eigen::MatrixXd> groups(beams[k], size, problem.stations);
            const double least = share * share * groups.colwise().squaredNorm().maxCoeff();
            for (int n = 0; n < problem.stations; ++n)
            {
                links.Set(k, n, links.Has(k, n) || groups.col(n).squaredNorm() >= least);
            }
        }
        if (solver.Solve(links) == BeamOutcome::SOLVED)
        {
            return true;
        }
        share /= 2;
    }
    links = problem.usable;
    return solver.Solve(links) == BeamOutcome::SOLVED;
}

} // namespace ns3::edge
