// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CANDIDATE_H
#define EDGE_CANDIDATE_H

#include "../beams/beam-solver.h"

namespace ns3::edge
{

/// A task set with its least-power beams. It may pass the stations' task limits.
struct Candidate
{
    /// Takes the set that a solver has just solved.
    void Adopt(const ScaledProblem& problem, const TaskSet& solved, const BeamSolver& solver)
    {
        tasks = solved;
        prices = solver.GetPrices();
        signal = solver.GetSignals();
        solver.GetBeams(beams);
        transmitW = solver.GetTransmitPowerW();
        totalW = transmitW + problem.GetTaskCostW(tasks);
        excess = problem.CountExcess(tasks);
    }

    TaskSet tasks;
    Prices prices;
    Values signal;
    Table beams;
    double transmitW{0};
    double totalW{0};
    int excess{0}; ///< Tasks over the limits.
};

} // namespace ns3::edge

#endif // EDGE_CANDIDATE_H
