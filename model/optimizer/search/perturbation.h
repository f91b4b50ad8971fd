// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PERTURBATION_H
#define EDGE_PERTURBATION_H

#include "descent.h"

#include <random>

namespace ns3::edge
{

/// Makes task sets near a local optimum from which a descent may find a better one.
class Perturbation // NOLINT(bugprone-random-generator-seed): the sequence is meant to repeat
{
  public:
    /// Restarts the random sequence, so that answers can be repeated.
    void Load(const ScaledProblem& problem);

    /// \param from the local optimum, which must outlive its perturbations
    /// \param moves its priced moves
    void SetOrigin(const TaskSet& from, const std::vector<Move>& moves);

    /// \return the next set; the kinds of perturbation take turns
    const TaskSet& Next();

    /// \return the last set with more stations for the users that lost one, in case it was
    /// infeasible
    const TaskSet& Widen();

  private:
    void ApplyNearMoves(std::size_t count);
    void ReplaceCostlyTask();
    void SwitchStation();
    void Replace(int user, int station);
    void AddBest(int user, double budgetW, int most);
    std::size_t Draw(std::size_t count);

    const ScaledProblem* m_problem{nullptr};
    const TaskSet* m_origin{nullptr};
    std::minstd_rand m_random;
    unsigned m_turn{0};
    std::vector<Move> m_moves; ///< Best first.
    TaskSet m_perturbed;
};

} // namespace ns3::edge

#endif // EDGE_PERTURBATION_H
