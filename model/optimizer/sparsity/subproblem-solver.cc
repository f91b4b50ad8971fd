// SPDX-License-Identifier: GPL-2.0-only

#include "subproblem-solver.h"

#include "../beams/strong-links.h"

namespace ns3::edge
{
namespace
{

/// Up to this many antennas in all, it does not pay to start from some of the links.
constexpr int DENSE_ANTENNAS = 32;
constexpr double STRONG_SHARE = 0.05; ///< Of the largest norm among the links of the same user.

} // namespace

void
SubproblemSolver::Load(const Subproblem& subproblem, BeamSolver& beamSolver)
{
    m_subproblem = &subproblem;
    m_beamSolver = &beamSolver;
    m_newton.Load(subproblem);
}

bool
SubproblemSolver::Solve(SparsePoint& point)
{
    for (bool cautious : {false, true})
    {
        m_trial = point;
        if (m_newton.Solve(m_trial, cautious))
        {
            std::swap(point, m_trial);
            return true;
        }
    }
    m_trial = point;
    if (!SolveByInteriorPoints(m_trial))
    {
        return false;
    }
    // Newton's method now starts close enough to make the small beams exactly zero.
    m_polished = m_trial;
    std::swap(point, m_newton.Solve(m_polished, false) ? m_polished : m_trial);
    return true;
}

bool
SubproblemSolver::SolveByInteriorPoints(SparsePoint& point)
{
    m_interior.Load(*m_subproblem);
    ChooseWorkingSet(point.beams);
    bool solved = m_interior.Solve(m_working, point);
    while (solved && GrowWorkingSet(point))
    {
        solved = m_interior.Solve(m_working, point);
    }
    return solved;
}

/// Starts from the links with the strongest beams, as many as the constraints need.
void
SubproblemSolver::ChooseWorkingSet(const Table& beams)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    m_working.Reset(problem.users, problem.stations);
    if (problem.stations * problem.antennas <= DENSE_ANTENNAS ||
        !AddStrongLinks(problem, beams, STRONG_SHARE, *m_beamSolver, m_working))
    {
        m_working = problem.usable;
    }
}

/// If a link that was left out should have a beam, adds it and those that nearly should.
bool
SubproblemSolver::GrowWorkingSet(const SparsePoint& point)
{
    const Subproblem& subproblem = *m_subproblem;
    bool incomplete = false;
    subproblem.problem->usable.ForEach([&](int k, int n) {
        const double force = (subproblem.Group(point.constraintGradient, k, n) -
                              subproblem.proximalWeight * subproblem.Group(subproblem.centre, k, n))
                                 .norm() /
                             subproblem.weight[k][n];
        if (force > 0.8 && !m_working.Has(k, n))
        {
            m_working.Set(k, n, true);
            incomplete = incomplete || force > 1;
        }
    });
    return incomplete;
}

} // namespace ns3::edge
