// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DESCENT_H
#define EDGE_DESCENT_H

#include "move-pricer.h"

namespace ns3::edge
{

/**
 * Improves a candidate by the moves that the dual prices best, until none of them helps. Fewer
 * tasks over the stations' limits count as better than any saving of power.
 */
class Descent
{
  public:
    /// What a descent may not do, and where it may stop early.
    struct Rules
    {
        const TaskSet* undone{nullptr}; ///< No move may take a link back to its state in this set.
        const TaskSet* known{nullptr};  ///< A local optimum; reaching it ends the descent.
        bool repairOnly{false};         ///< Stop as soon as the task limits are met.
    };

    /// Sizes the descent. Both arguments must outlive it.
    void Load(const ScaledProblem& problem, BeamSolver& solver);

    void Run(Candidate& candidate, const Rules& rules);

    /// \return a candidate's total power with the penalty on its excess tasks
    double GetMeritW(const Candidate& candidate) const
    {
        return candidate.totalW + m_penaltyW * candidate.excess;
    }

    /// \return the priced moves from a candidate
    std::vector<Move>& Price(const Candidate& candidate)
    {
        return m_pricer.Price(candidate, m_penaltyW);
    }

  private:
    bool Improve(Candidate& candidate, const Rules& rules);
    int ApplyBatch(const std::vector<Move>& moves, const Candidate& candidate);
    bool Try(Candidate& candidate);

    const ScaledProblem* m_problem{nullptr};
    BeamSolver* m_solver{nullptr};
    MovePricer m_pricer;
    double m_penaltyW{0};
    int m_batchSize{0}; ///< How many users' moves are tried at once.
    TaskSet m_trial;
    std::vector<uint8_t> m_moved;
};

} // namespace ns3::edge

#endif // EDGE_DESCENT_H
