// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BEAM_SOLVER_H
#define EDGE_BEAM_SOLVER_H

#include "station-step.h"

#include <limits>

namespace ns3::edge
{

constexpr double INFINITE = std::numeric_limits<double>::infinity();

/// How a solve on a fixed task set ended.
enum class BeamOutcome
{
    SOLVED,   ///< The beams meet every constraint, with the least transmit power.
    EXCLUDED, ///< It is proved that no beams meet the constraints within the budget.
    GAVE_UP   ///< The iteration limit, or the limit of double precision, was reached.
};

/**
 * The least-power beams of a fixed task set, found through the dual, which has one price for each
 * user and each station. See "Beams for a fixed task set" in the manual.
 */
class BeamSolver
{
  public:
    /// Sizes the solver for a problem, which must outlive it.
    void Load(const ScaledProblem& problem, uint32_t iterationLimit);

    /**
     * \param tasks which stations may serve which user
     * \param start the prices of a similar set, or null for a cold start
     * \param budgetW the transmit power above which the answer is of no interest
     * \return how it ended; a solved set can still be a little over the budget
     */
    BeamOutcome Solve(const TaskSet& tasks,
                      const Prices* start = nullptr,
                      double budgetW = INFINITE);

    /// \return the optimal prices, or those that prove the set excluded
    const Prices& GetPrices() const
    {
        return m_prices;
    }

    /// \return the transmit power of a solved set
    double GetTransmitPowerW() const
    {
        return (m_radiatedW * m_problem->wattCost).sum();
    }

    /// \return the signal power that each user of a solved set receives, over its noise
    const Values& GetSignals() const
    {
        return m_signal;
    }

    /// \return the directions of a solved set
    const BeamDirections& GetDirections() const
    {
        return m_directions;
    }

    /// \param [out] beams a solved set's K beams, each with a real, positive gain at its user
    void GetBeams(Table& beams) const;

  private:
    bool Start(const TaskSet& tasks, const Prices* start);
    BeamOutcome SettleUsers();
    bool ProvesExclusion(double levelW);
    void MeasureStations();
    bool IsOptimal() const;
    double GetDualValueW() const;

    const ScaledProblem* m_problem{nullptr};
    uint32_t m_iterationLimit{0};
    uint32_t m_iterations{0};
    double m_budgetW{0};      ///< At most what the stations in use can draw.
    double m_stationError{0}; ///< How far, relatively, the stations are from their optimal powers.
    BeamDirections m_directions;
    PowerControl m_control;
    StationStep m_stationStep;
    Prices m_prices;
    Values m_weight; ///< The price of a radiated watt at each station: 1 / eta + mu.
    Values m_next;   ///< Newton's next lambda.
    Values m_signal;
    Values m_radiatedW;
    Values m_excessW;
};

} // namespace ns3::edge

#endif // EDGE_BEAM_SOLVER_H
