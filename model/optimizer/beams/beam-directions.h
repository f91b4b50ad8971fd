// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BEAM_DIRECTIONS_H
#define EDGE_BEAM_DIRECTIONS_H

#include "user-batches.h"

namespace ns3::edge
{

/**
 * The best direction of each user's beam at given prices, C_k^-1 h_k with C_k the covariance on the
 * user's own stations, scaled so that the user hears an amplitude of 1; and what the others hear.
 */
class BeamDirections
{
  public:
    /// Sizes the tables for a problem, which must outlive this object.
    void Load(const ScaledProblem& problem);

    /// \param tasks a set in which every user has a task with a channel that is not zero
    void Select(const TaskSet& tasks);

    /**
     * \param lambda the price of interference at each user
     * \param stationWeight the price of a radiated watt at each station
     * \return whether the directions could be computed
     */
    bool Update(const Values& lambda, const Values& stationWeight);

    /// \return a bound on the relative amount by which rounding overstates a direction's cost
    double GetCostError() const;

    /**
     * The second derivatives of the priced cost of all beams, along changes of the prices.
     * \param stations for each change, the station whose weight rises by 1
     * \param lambdaChange for each change, a row with the rise of each lambda
     * \param signal each user's received signal power
     * \param [out] curvature the negated derivatives are added to its top left corner
     */
    void AddCurvature(const std::vector<int>& stations,
                      const Table& lambdaChange,
                      const Values& signal,
                      Table& curvature);

    /// \return K beams
    const Table& GetDirections() const
    {
        return m_directions;
    }

    /// \return K x K, the power of the row's beam at the column's user
    const Table& GetGains() const
    {
        return m_gains;
    }

    /// \return K x N, the power that the row's beam radiates from the column's station
    const Table& GetRadiated() const
    {
        return m_radiated;
    }

    /// \return a batch's channels after LaneFactors::Forward()
    const ComplexPack* GetWhitenedChannel(const UserBatch& batch) const
    {
        return &m_whitened[batch.firstRow];
    }

  private:
    /// One antenna's part of a direction.
    struct Coefficient
    {
        const double* heard; ///< What the users hear of that antenna.
        double re;
        double im;
    };

    template <int PACKS>
    void Hear(int user, int size, int first);
    void Spread(const UserBatch& batch, int lane);
    void FillResponse(const UserBatch& batch,
                      int station,
                      const double* lambdaChange,
                      ComplexPack* response);

    const ScaledProblem* m_problem{nullptr};
    Covariance m_covariance;
    UserBatches m_batches;
    double m_conditioning{1};
    std::vector<int> m_stationOf;        ///< For each antenna.
    std::vector<ComplexPack> m_whitened; ///< By batch and row.
    std::vector<ComplexPack> m_work;
    std::vector<Coefficient> m_lane;
    Table m_directions;
    Table m_heard; ///< What the users hear of each direction.
    Table m_gains;
    Table m_radiated;
    Table m_weighted; ///< One row of m_heard times a change of lambda.
};

} // namespace ns3::edge

#endif // EDGE_BEAM_DIRECTIONS_H
