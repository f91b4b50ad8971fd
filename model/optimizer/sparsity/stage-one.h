// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_STAGE_ONE_H
#define EDGE_STAGE_ONE_H

#include "../edge-optimizer.h"
#include "subproblem-solver.h"

namespace ns3::edge
{

/// The paper's stage 1: beams that are sparse over links, from the log-sum or the mixed norm.
class StageOne
{
  public:
    /**
     * \param problem the problem
     * \param options the algorithm, log-sum or mixed-l12, and its settings
     * \param beamSolver has just solved the set of all usable links; it is used again
     * \param [out] iterations receives one entry for each subproblem
     * \return the sparse beams
     */
    const Table& Run(const ScaledProblem& problem,
                     const OptimizerOptions& options,
                     BeamSolver& beamSolver,
                     std::vector<StageOneIteration>& iterations);

  private:
    void Start(const ScaledProblem& problem, BeamSolver& beamSolver);
    bool SolveSubproblem();
    double Reweight(StageOneIteration& iteration);
    void Extrapolate();
    void AdoptWeights();
    void MeasureOptimality(StageOneIteration& iteration);

    OptimizerOptions m_options;
    Subproblem m_subproblem;
    SubproblemSolver m_solver;
    SparsePoint m_point;
    Table m_rho;          ///< K x N.
    Table m_norm;         ///< K x N, of the present beams.
    Table m_nextWeight;   ///< K x N.
    Table m_weightChange; ///< K x N, relative, in the last reweighting.
    Table m_work;
    Table m_step; ///< The last change of the beams.
};

} // namespace ns3::edge

#endif // EDGE_STAGE_ONE_H
