// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_STATION_STEP_H
#define EDGE_STATION_STEP_H

#include "power-control.h"
#include "prices.h"

namespace ns3::edge
{

/// A projected Newton step on the stations' prices, along which the users' prices follow.
class StationStep
{
  public:
    void Load(const ScaledProblem& problem);

    /**
     * \param prices where the step starts; the directions and power control are settled there
     * \param excessW each station's radiated power less its limit: the dual's gradient
     * \param signal each user's signal power
     * \param directions gives the curvature
     * \param control gives the users' response
     */
    void Compute(const Prices& prices,
                 const Values& excessW,
                 const Values& signal,
                 BeamDirections& directions,
                 const PowerControl& control);

    /// Sets the prices to a fraction of the way along the step.
    void Apply(double fraction, Prices& prices) const;

  private:
    bool SolveWithinBounds(const Values& excessW);

    const ScaledProblem* m_problem{nullptr};
    Prices m_start;
    Prices m_step;
    std::vector<int> m_moving;     ///< The stations that have a price or pass their limit.
    std::vector<uint8_t> m_zeroed; ///< Of those, the ones whose price the step takes to zero.
    Table m_lambdaChange;
    Table m_curvature;
    Values m_solution;
    LuFactors m_factors;
};

} // namespace ns3::edge

#endif // EDGE_STATION_STEP_H
