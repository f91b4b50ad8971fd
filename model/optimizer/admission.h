// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ADMISSION_H
#define EDGE_ADMISSION_H

#include "task-selector.h"

namespace ns3::edge
{

/**
 * Chooses whom to serve when not everyone can be: the set with the largest sum of priorities that
 * it finds. Nobody who is left out could be added to it. A greedy choice is followed by a search
 * over all sets, which ends early after a number of trials that grows with the effort.
 */
class Admission
{
  public:
    /// All three arguments must outlive this object.
    Admission(const Problem& problem, const OptimizerOptions& options, TaskSelector& selector);

    /// \return a solved answer for the chosen users, in the shape of the whole problem
    Solution Solve(const std::vector<uint8_t>& startTasks);

  private:
    using Users = std::vector<uint8_t>;

    void ListCandidates();
    void ChooseUsers();
    bool CanServe(const Users& users);
    bool CanServeAlone(uint32_t user) const;
    double GetWeight(uint32_t user) const;
    double GetWeight(const Users& users) const;
    double GetOverload(const Users& users) const;
    void RemoveHardest(Users& users) const;
    void Fill(Users& users);
    void SearchRemovals(Users& users, std::size_t first, double removedWeight);

    const Problem& m_given;
    ChannelSpan m_span;
    const Problem& m_problem; ///< Without spare antennas, so that no trial pays for them.
    const OptimizerOptions& m_options;
    TaskSelector& m_selector;
    std::vector<uint32_t> m_order; ///< Those who can be served alone, heaviest first.
    std::vector<double> m_shares;  ///< How much of one antenna each user takes at least.
    Users m_best;
    double m_bestRemovedWeight{0};
    uint64_t m_trialsLeft{0};
};

} // namespace ns3::edge

#endif // EDGE_ADMISSION_H
