// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_USER_BATCHES_H
#define EDGE_USER_BATCHES_H

#include "../algebra/lane-factors.h"
#include "covariance.h"

#include <array>

namespace ns3::edge
{

/// One index for each lane.
using LaneIndices = std::array<int, LANES>;

/**
 * Four users whose small systems are solved side by side. A user with fewer antennas than the
 * batch's size is padded with the covariance's zero row and a unit diagonal.
 */
struct UserBatch
{
    LaneIndices user;        ///< The last batch repeats its last user in the spare lanes.
    int lanes;               ///< The lanes that are not repeats.
    int size;                ///< The most antennas that one of the users has.
    std::size_t firstRow;    ///< Where the batch's rows start, in arrays with one entry a row.
    std::size_t firstFactor; ///< Where its factors start.
    bool shared;             ///< It has the antennas of the batch before, and uses its factors.
};

/// The users of a task set, sorted by their number of stations into batches.
class UserBatches
{
  public:
    /// \param problem the problem
    /// \param tasks a set in which every user has a task
    void Select(const ScaledProblem& problem, const TaskSet& tasks);

    /**
     * Factors each user's part of the covariance.
     * \return the largest ratio of a diagonal entry to its pivot, which measures the digits lost,
     * or infinity if a pivot is not positive
     */
    double Factor(const Covariance& covariance);

    const std::vector<UserBatch>& Get() const
    {
        return m_batches;
    }

    /// \return the number of rows in all batches together
    std::size_t CountRows() const
    {
        return m_antennas.size();
    }

    /// \return the antenna of each row and lane; N L for padding
    const LaneIndices* GetAntennas(const UserBatch& batch) const
    {
        return &m_antennas[batch.firstRow];
    }

    /// \return each user's own channel, by row
    const ComplexPack* GetChannel(const UserBatch& batch) const
    {
        return &m_channel[batch.firstRow];
    }

    LaneFactors GetFactors(const UserBatch& batch) const
    {
        return {&m_factors[batch.firstFactor], batch.size};
    }

  private:
    void FillLane(const ScaledProblem& problem, const TaskSet& tasks, int lane);

    int m_padding{0}; ///< The antenna index of padding.
    std::vector<int> m_order;
    std::vector<UserBatch> m_batches;
    std::vector<LaneIndices> m_antennas;
    std::vector<ComplexPack> m_channel;
    std::vector<RealPack> m_diagonal;
    mutable std::vector<ComplexPack> m_factors;
};

/// \return the covariance's entries at four rows and four columns
EDGE_INLINE ComplexPack
Gather(const Covariance& covariance, const LaneIndices& row, const LaneIndices& column)
{
    const std::complex<double> a = covariance(row[0], column[0]);
    const std::complex<double> b = covariance(row[1], column[1]);
    const std::complex<double> c = covariance(row[2], column[2]);
    const std::complex<double> d = covariance(row[3], column[3]);
    return {Pack{a.real(), b.real(), c.real(), d.real()},
            Pack{a.imag(), b.imag(), c.imag(), d.imag()}};
}

} // namespace ns3::edge

#endif // EDGE_USER_BATCHES_H
