// SPDX-License-Identifier: GPL-2.0-only

#include "active-set-newton.h"

#include "group-algebra.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

constexpr int MAX_STEPS = 40;
constexpr double TOLERANCE = 1e-6; ///< Relative, on the constraints.
constexpr double LENIENCE =
    20; ///< A link may err this much more: that enters the objective squared.
constexpr double REUSE_BELOW = 0.03; ///< The error below which old factors may serve.
constexpr double REUSE_RATE = 0.05;  ///< They serve while each step leaves this share of the error.
constexpr double RESTORE_ABOVE = 0.02; ///< The targets' error that rescales the beams.
constexpr double LONGEST_MOVE = 0.5;   ///< Of a link in one step, over its user's largest norm.
constexpr double CAUTION = 0.7;        ///< Shortens the moves after a step that raised the error.
constexpr double LENT_SHRINKING = 0.7; ///< Curvature lent along a shrinking link, for its residual.
constexpr double LENT_GROWING = 0.1;   ///< The same for a growing link.
constexpr double MU_GROWTH = 10;       ///< The most that a step multiplies mu by, roughly.
constexpr double LAMBDA_FLOOR = 0.2;   ///< The least that a step multiplies lambda by.
constexpr double RELEASE = 0.01;       ///< A station's relative price over its relative slack.

} // namespace

void
ActiveSetNewton::Load(const Subproblem& subproblem)
{
    m_subproblem = &subproblem;
    m_system.Load(subproblem, m_terms);
    m_priceStep.resize(m_terms.softness.size());
    m_factored = false;
    subproblem.ResetBeams(m_step);
    m_threshold.Reset(subproblem.problem->users, subproblem.problem->stations);
}

bool
ActiveSetNewton::Solve(SparsePoint& point, bool cautious)
{
    m_state.MeasureBeams(*m_subproblem, point.beams);
    ReleaseStations(point.prices);
    EstimatePrices(point);
    SetThresholds(point.prices);
    double previous = INFINITY;
    m_longestMove = cautious ? LONGEST_MOVE / 4 : LONGEST_MOVE;
    m_threshold.All() *= cautious ? 0.25 : 1;
    for (int step = 0; step < MAX_STEPS; ++step)
    {
        m_state.MeasurePrices(*m_subproblem, point);
        if (step == 0 && DropLinks(point.beams))
        {
            m_state.MeasureBeams(*m_subproblem, point.beams);
            m_state.MeasurePrices(*m_subproblem, point);
        }
        const double error = ChooseActiveSets(point);
        // One step is taken however small the error, or slow drifts of the weights would stall.
        if (error <= TOLERANCE && step > 0)
        {
            return true;
        }
        // Old factors serve for as long as they shrink the error quickly.
        const bool reuse = m_factored && error < REUSE_BELOW && error < REUSE_RATE * previous &&
                           m_tightStations == m_terms.stations && m_links == m_factoredLinks;
        if (error > previous)
        {
            m_longestMove = std::max(m_longestMove * CAUTION, 0.05);
            m_threshold.All() *= CAUTION;
        }
        previous = error;
        if (!std::isfinite(error) || !(reuse || Factor(point)) || !TakeStep(point))
        {
            break;
        }
        m_state.MeasureBeams(*m_subproblem, point.beams);
        if (m_state.GetTargetError() > RESTORE_ABOVE)
        {
            RestoreTargets(point);
        }
    }
    m_factored = false;
    return false;
}

/**
 * After a long step some users' signals are far from their targets, and the next step, which is
 * linear in them, could shrink a beam further. Scales each beam to meet its target against the
 * present interference, and fits the prices to the result.
 */
void
ActiveSetNewton::RestoreTargets(SparsePoint& point)
{
    for (int k = 0; k < m_subproblem->problem->users; ++k)
    {
        point.beams.Part(k, 0, point.beams.GetWidth()) *=
            std::sqrt(m_state.disturbance[k] * m_subproblem->problem->target[k]) /
            Dot(m_subproblem->sent[k], point.beams[k], point.beams.GetWidth());
    }
    m_state.MeasureBeams(*m_subproblem, point.beams);
    EstimatePrices(point);
    SetThresholds(point.prices);
}

/// Fits lambda to the weights, so that no user's beam would gain from being scaled.
EDGE_KERNEL void
ActiveSetNewton::EstimatePrices(SparsePoint& point)
{
    const Subproblem& subproblem = *m_subproblem;
    const ScaledProblem& problem = *subproblem.problem;
    Table& matrix = m_priceSystem.Start(problem.users);
    for (int j = 0; j < problem.users; ++j)
    {
        const double* const re = m_state.coupling[j];
        const double* const im = re + problem.paddedUsers;
        for (int k = 0; k < problem.users; k += LANES)
        {
            PackAt(matrix[j] + k) =
                -(PackAt(re + k) * PackAt(re + k) + PackAt(im + k) * PackAt(im + k));
        }
        matrix[j][j] *= -problem.target[j];
        const double beta = subproblem.proximalWeight;
        double cost = -beta * Dot(point.beams[j], subproblem.centre[j], point.beams.GetWidth());
        for (int n = 0; n < problem.stations; ++n)
        {
            const double norm = m_state.norm[j][n];
            cost += norm * (subproblem.weight[j][n] + (beta + point.prices.mu[n]) * norm);
        }
        m_priceStep[j] = cost;
    }
    if (m_priceSystem.FactorPositive())
    {
        m_priceSystem.Solve(m_priceStep.data());
        if ((m_priceStep.head(problem.users) > 0).all())
        {
            point.prices.lambda = m_priceStep.head(problem.users);
        }
    }
}

/// \return the weighted norms of a station's beams, which set the scale of its price
double
ActiveSetNewton::GetStationCost(int station) const
{
    double cost = 0;
    for (int k = 0; k < m_subproblem->problem->users; ++k)
    {
        cost += m_subproblem->weight[k][station] * m_state.norm[k][station];
    }
    return cost;
}

/// Zeroes the stations' prices that are small against their slack.
void
ActiveSetNewton::ReleaseStations(Prices& prices)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    for (int n = 0; n < problem.stations; ++n)
    {
        const double slackW = m_subproblem->maxPowerW[n] - m_state.radiatedW[n];
        prices.mu[n] =
            prices.mu[n] > 0 && prices.mu[n] * m_state.radiatedW[n] * m_subproblem->maxPowerW[n] >
                                    RELEASE * GetStationCost(n) * slackW
                ? prices.mu[n]
                : 0;
    }
}

/// A link's soft threshold is its weight over the curvature of the smooth terms, which is a length.
EDGE_KERNEL void
ActiveSetNewton::SetThresholds(const Prices& prices)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    m_stationLoad.setZero(problem.stations);
    for (int k = 0; k < problem.users; ++k)
    {
        m_stationLoad += prices.lambda[k] * problem.linkGain.Part(k, 0, problem.stations).array();
    }
    m_stationLoad = m_stationLoad / problem.antennas + prices.mu + m_subproblem->proximalWeight;
    for (int k = 0; k < problem.users; ++k)
    {
        const auto own = prices.lambda[k] / problem.antennas *
                         problem.linkGain.Part(k, 0, problem.stations).array();
        m_threshold.Part(k, 0, problem.stations) =
            (m_subproblem->weight.Part(k, 0, problem.stations).array() /
             (m_stationLoad - own).max(1e-300))
                .min(m_state.largestNorm[k]);
    }
}

/// Zeroes the links that would be zero if each were optimised alone. \return whether there were any
bool
ActiveSetNewton::DropLinks(Table& beams) const
{
    const Subproblem& subproblem = *m_subproblem;
    const ScaledProblem& problem = *subproblem.problem;
    bool dropped = false;
    for (int k = 0; k < problem.users; ++k)
    {
        for (int n = 0; n < problem.stations; ++n)
        {
            const double norm = m_state.norm[k][n];
            const double weight = subproblem.weight[k][n];
            if (norm > 0 && norm * weight < m_threshold[k][n] *
                                                (weight - std::sqrt(m_state.squaredGradient[k][n])))
            {
                subproblem.Group(beams, k, n).setZero();
                dropped = true;
            }
        }
    }
    return dropped;
}

/// Sets a link's axis and residual. \return the residual's size relative to the link's weight
EDGE_INLINE double
ActiveSetNewton::FillLink(int user, int station, const Table& beams)
{
    const int size = m_subproblem->groupSize;
    const int first = station * size;
    const double weight = m_subproblem->weight[user][station];
    const double norm = m_state.norm[user][station];
    const double* const gradient = m_state.gradient[user] + first;
    // A link that enters has no beam yet, and will grow against its gradient.
    const double* const along = norm > 0 ? beams[user] + first : gradient;
    const double scale = 1 / (norm > 0 ? norm : -std::sqrt(m_state.squaredGradient[user][station]));
    double* const axis = m_terms.axis[user] + first;
    double* const residual = m_step[user] + first;
    const GroupAlgebra group{size};
    group.Scale(axis, scale, along);
    group.Combine(residual, -weight, axis, -1, gradient);
    return group.Dot(residual, residual) / (weight * weight);
}

/// Chooses the links and stations of the next step, and sets its right-hand side.
/// \return the largest relative error in any optimality condition
EDGE_KERNEL double
ActiveSetNewton::ChooseActiveSets(const SparsePoint& point)
{
    const Subproblem& subproblem = *m_subproblem;
    const ScaledProblem& problem = *subproblem.problem;
    m_links.clear();
    for (int k = 0; k < problem.users; ++k)
    {
        const double* const weight = subproblem.weight[k];
        const double* const norm = m_state.norm[k];
        const double* const squared = m_state.squaredGradient[k];
        for (int n = 0, stations = problem.stations; n < stations; ++n)
        {
            if (norm[n] > 0 || (squared[n] > weight[n] * weight[n] * (1 + 2 * TOLERANCE) &&
                                problem.usable.Has(k, n)))
            {
                Link& link = m_links.emplace_back();
                link.user = k;
                link.station = n;
            }
        }
    }
    double squaredError = 0;
    for (const auto& [k, n] : m_links)
    {
        squaredError = std::max(squaredError, FillLink(k, n, point.beams));
    }
    m_priceStep.head(problem.users) = -m_state.shortfall;
    double error = std::max(std::sqrt(squaredError) / LENIENCE, m_state.GetTargetError());

    m_tightStations.clear();
    for (int n = 0; n < problem.stations; ++n)
    {
        const double mu = point.prices.mu[n];
        const double excess = m_state.radiatedW[n] / m_subproblem->maxPowerW[n] - 1;
        if (excess > TOLERANCE || mu > 0)
        {
            m_priceStep[problem.users + static_cast<int>(m_tightStations.size())] =
                -excess * m_subproblem->maxPowerW[n] / 2;
            m_tightStations.push_back(n);
            error = std::max(error, std::abs(excess));
        }
    }
    return std::isfinite(m_state.squaredGradient.All().sum()) ? error : INFINITY;
}

EDGE_KERNEL bool
ActiveSetNewton::Factor(const SparsePoint& point)
{
    const Subproblem& subproblem = *m_subproblem;
    const ScaledProblem& problem = *subproblem.problem;
    const int size = subproblem.groupSize;
    for (const auto& [k, n] : m_links)
    {
        const double weight = subproblem.weight[k][n];
        const double* const axis = m_terms.axis[k] + n * size;
        const double force = -GroupAlgebra{size}.Dot(m_state.gradient[k] + n * size, axis) / weight;
        double norm = m_state.norm[k][n];
        if (norm == 0)
        {
            norm = std::min(m_state.largestNorm[k], (force - 1) * m_threshold[k][n]);
        }
        // A norm has no curvature along its axis. Far from the solution some is lent to it, so
        // that a shrinking link stops at zero; it vanishes with the residual.
        const double lent =
            force < 1 ? LENT_SHRINKING * std::min(1 - force, 1.0) : LENT_GROWING * (1 - 1 / force);
        m_terms.isotropic[k][n] = weight / norm;
        m_terms.axial[k][n] = weight / norm * (std::max(lent, 1e-10) - 1);
    }
    m_terms.lambda = point.prices.lambda;
    m_terms.stationWeight = subproblem.proximalWeight + point.prices.mu;
    m_terms.coupling = m_state.coupling;
    if (!m_tightStations.empty())
    {
        m_terms.stationAxis = point.beams;
    }
    m_terms.stations = m_tightStations;
    int column = problem.users;
    for (int n : m_tightStations)
    {
        const double scale = point.prices.mu[n] + GetStationCost(n) / subproblem.maxPowerW[n];
        m_terms.softness[column] = std::abs(m_priceStep[column]) / (MU_GROWTH * scale);
        ++column;
    }
    if (!m_factored || m_links != m_factoredLinks)
    {
        m_support.Reset(problem.users, problem.stations);
        for (const auto& [k, n] : m_links)
        {
            m_support.Set(k, n, true);
        }
        m_system.Select(m_support);
        m_factoredLinks = m_links;
    }
    m_factored = m_system.Factor(m_terms);
    return m_factored;
}

EDGE_KERNEL bool
ActiveSetNewton::TakeStep(SparsePoint& point)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    const int size = m_subproblem->groupSize;
    m_system.Solve(m_step, m_priceStep);
    double longest = 1;
    for (const auto& [k, n] : m_links)
    {
        const double* const step = m_step[k] + n * size;
        const double allowed = m_longestMove * m_state.largestNorm[k];
        longest = std::max(longest, GroupAlgebra{size}.Dot(step, step) / (allowed * allowed));
    }
    const double fraction = 1 / std::sqrt(longest);
    MoveBeams(fraction, point.beams);
    Values& lambda = point.prices.lambda;
    lambda = (lambda + fraction * m_priceStep.head(problem.users)).max(LAMBDA_FLOOR * lambda);
    int column = problem.users;
    for (int n : m_tightStations)
    {
        point.prices.mu[n] = std::max(point.prices.mu[n] + fraction * m_priceStep[column++], 0.0);
    }
    for (int k = 0; k < problem.users; ++k)
    {
        if (!(Dot(m_subproblem->sent[k], point.beams[k], point.beams.GetWidth()) > 0))
        {
            return false;
        }
    }
    return true;
}

/**
 * Moves each link's beam v and its subgradient x together, as the point v + threshold x, and splits
 * them again by soft thresholding. A small link so turns with its gradient, or becomes zero.
 */
EDGE_KERNEL void
ActiveSetNewton::MoveBeams(double fraction, Table& beams) const
{
    const int size = m_subproblem->groupSize;
    const GroupAlgebra group{size};
    for (const auto& [k, n] : m_links)
    {
        const double* const step = m_step[k] + n * size;
        const double* const axis = m_terms.axis[k] + n * size;
        double* const beam = beams[k] + n * size;
        const double threshold = m_threshold[k][n];
        const double compliance = fraction * threshold / m_subproblem->weight[k][n];
        const double ofStep = fraction + compliance * m_terms.isotropic[k][n];
        const double ofAxis = m_state.norm[k][n] + threshold +
                              compliance * m_terms.axial[k][n] * group.Dot(axis, step);
        group.Combine(beam, ofAxis, axis, ofStep, step);
    }
    // A loop of its own, in which the square roots of several links overlap.
    for (const auto& [k, n] : m_links)
    {
        double* const beam = beams[k] + n * size;
        const double threshold = m_threshold[k][n];
        group.Scale(beam, std::max(1 - threshold / std::sqrt(group.Dot(beam, beam)), 0.0), beam);
    }
}

} // namespace ns3::edge
