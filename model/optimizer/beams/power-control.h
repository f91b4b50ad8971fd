// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_POWER_CONTROL_H
#define EDGE_POWER_CONTROL_H

#include "../algebra/lu-factors.h"
#include "beam-directions.h"

namespace ns3::edge
{

/**
 * The linear algebra of beams whose directions are frozen. With G the gains between users, the
 * matrix A = diag(G_kk / target_k) - (G off its diagonal) gives the users' prices from
 * A lambda = (each direction's radiated cost), and their signal powers from A^T p = 1.
 */
class PowerControl
{
  public:
    /// Sizes the vectors for a problem. Both arguments must outlive this object.
    void Load(const ScaledProblem& problem, const BeamDirections& directions);

    /// Takes the directions as they are now. \return whether some powers meet all targets on them
    bool FixDirections(const Values& stationWeight);

    /// \return f(lambda): the price at which each user's beam just pays for its cost
    const Values& GetBreakEven(const Values& lambda);

    /// Moves lambda towards the prices of a given sum at which f(lambda) is a multiple of lambda.
    void Balance(double sum, Values& lambda);

    /// After a successful FixDirections(): the prices with lambda = f(lambda).
    void SolvePrices(Values& lambda) const;

    /// After a successful FixDirections(): the signal powers that meet all targets exactly.
    void SolveSignals(Values& signal) const;

    /// After a successful FixDirections(): how those prices change with one station's weight.
    void SolvePriceChange(int station, double* change) const;

  private:
    Table& StartMatrix(double diagonalScale);

    const ScaledProblem* m_problem{nullptr};
    const BeamDirections* m_directions{nullptr};
    LuFactors m_factors;
    Values m_ownGain; ///< G_kk / target_k.
    Values m_radiatedCost;
    Values m_breakEven;
};

} // namespace ns3::edge

#endif // EDGE_POWER_CONTROL_H
