// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MOVE_PRICER_H
#define EDGE_MOVE_PRICER_H

#include "candidate.h"

#include <tuple>

namespace ns3::edge
{

/// A change of one user's stations: an add, a drop, or both.
struct Move
{
    static constexpr int NONE = -1;

    int user;
    int added;
    int dropped;
    double transmitW; ///< The estimated change of the transmit power.
    double costW;     ///< The change of compute power, wake power and the penalty on excess tasks.

    double GetChangeW() const
    {
        return transmitW + costW;
    }

    /// Orders moves from the best, with no ties.
    bool operator<(const Move& other) const
    {
        return std::tuple(GetChangeW(), user, added, dropped) <
               std::tuple(other.GetChangeW(), other.user, other.added, other.dropped);
    }

    void ApplyTo(TaskSet& tasks) const
    {
        if (added != NONE)
        {
            tasks.Set(user, added, true);
        }
        if (dropped != NONE)
        {
            tasks.Set(user, dropped, false);
        }
    }
};

/**
 * Prices every add and drop, and the promising swaps, from a candidate's dual. A user's beam costs
 * 1 / q - lambda for each unit of signal power, with q = h^H C^-1 h on its stations, and a move
 * changes q by a small Schur complement of the factors at hand.
 */
class MovePricer
{
  public:
    /// Sizes the pricer for a problem, which must outlive it.
    void Load(const ScaledProblem& problem);

    /**
     * \param candidate where the moves start
     * \param penaltyW the cost of each task over a station's limit
     * \return the moves, in no order
     */
    std::vector<Move>& Price(const Candidate& candidate, double penaltyW);

  private:
    /// The L columns by which one station enters or leaves the systems of a batch.
    struct Border
    {
        ComplexPack* columns; ///< L columns of the batch's size, after LaneFactors::Forward().
        ComplexPack* corner;  ///< L x L: the Schur complement.
        ComplexPack* rest;    ///< L: the part of the channel that the others do not explain.
        int firstRow;         ///< The columns are zero before it.
    };

    Border GetBorder(int index, int firstRow);
    void Complete(const Border& border);
    Border MakeDrop(int slot);
    Border MakeAdd(const LaneIndices& stations, bool alone);
    RealPack GetGainChange(const Border& first, const Border* second);
    void PriceBatch();
    void PriceSwaps();
    void Record(int lane, int added, int droppedSlot, double gainChange);
    void RecordAdds(const LaneIndices& stations,
                    const std::array<bool, LANES>& found,
                    int droppedSlot,
                    const Pack& gainChange);

    const ScaledProblem* m_problem{nullptr};
    const Candidate* m_candidate{nullptr};
    const UserBatch* m_batch{nullptr};
    double m_penaltyW{0};
    Covariance m_covariance;
    UserBatches m_batches;
    Values m_weight;
    RealPack m_gain{}; ///< q of each user of the batch.
    std::vector<ComplexPack> m_whitened;
    std::vector<ComplexPack> m_borders;
    std::vector<ComplexPack> m_small; ///< A system of up to 2 L unknowns, and its right-hand side.
    std::array<std::vector<Move>, LANES> m_adds; ///< Of each user of the batch.
    std::vector<Move> m_moves;
};

} // namespace ns3::edge

#endif // EDGE_MOVE_PRICER_H
