// SPDX-License-Identifier: GPL-2.0-only

#include "active-set-newton.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

constexpr double TOLERANCE = 1e-7; ///< Relative, on every condition.
constexpr double MAX_STEPS = 40;
constexpr double REUSE = 0.03;
constexpr double REUSE_BELOW = 0.01;
constexpr double GROW_DAMP = 0.1;
constexpr double SHRINK_DAMP = 1;
constexpr double MAX_MOVE = 1;
constexpr double MU_GROWTH = 10;
constexpr double DROP_BELOW = 0.99;
constexpr double LAMBDA_FLOOR = 0.2;

EDGE_INLINE double
GroupDot(const double* a, const double* b, int size)
{
    double sum = 0;
    for (int i = 0; i < size; i += 2)
    {
        sum += a[i] * b[i] + a[i + 1] * b[i + 1];
    }
    return sum;
}

} // namespace

void
ActiveSetNewton::Load(const Subproblem& subproblem)
{
    m_subproblem = &subproblem;
    m_system.Load(subproblem, m_terms);
    m_priceStep.resize(m_terms.softness.size());
    m_stationScale.resize(subproblem.problem->stations);
    m_factored = false;
    subproblem.ResetBeams(m_step);
}

bool
ActiveSetNewton::Solve(SparsePoint& point)
{
    m_state.MeasureBeams(*m_subproblem, point.beams);
    EstimatePrices(point);
    double previous = 1;
    for (int step = 0; step < MAX_STEPS; ++step)
    {
        m_state.MeasurePrices(*m_subproblem, point);
        if (DropLinks(point))
        {
            m_state.MeasureBeams(*m_subproblem, point.beams);
            m_state.MeasurePrices(*m_subproblem, point);
        }
        const double error = ChooseActiveSets(point);
        if (error <= TOLERANCE)
        {
            return true;
        }
        // Old factors serve for as long as they shrink the error quickly.
        const bool reuse = m_factored && error < REUSE_BELOW && error < REUSE * previous &&
                           m_support == m_factoredSupport && m_tightStations == m_terms.stations;
        previous = error;
        if (!std::isfinite(error) || !(reuse || Factor(point)) || !TakeStep(point))
        {
            break;
        }
        m_state.MeasureBeams(*m_subproblem, point.beams);
    }
    m_factored = false;
    return false;
}

/// Fits lambda to the weights, so that no user's beam would gain from being scaled.
void
ActiveSetNewton::EstimatePrices(SparsePoint& point)
{
    const Subproblem& subproblem = *m_subproblem;
    const ScaledProblem& problem = *subproblem.problem;
    Table& matrix = m_priceSystem.Start(problem.users);
    for (int j = 0; j < problem.users; ++j)
    {
        const double* const re = m_state.coupling[j];
        const double* const im = re + problem.paddedUsers;
        for (int k = 0; k < problem.users; ++k)
        {
            matrix[j][k] = -(re[k] * re[k] + im[k] * im[k]);
        }
        matrix[j][j] *= -problem.target[j];
        const auto beam = point.beams.Part(j, 0, point.beams.GetWidth());
        m_priceStep[j] =
            subproblem.proximalWeight *
            beam.dot(beam - subproblem.centre.Part(j, 0, static_cast<int>(beam.size())));
        for (int n = 0; n < problem.stations; ++n)
        {
            const double norm = m_state.norm[j][n];
            m_priceStep[j] += norm * (subproblem.weight[j][n] + point.prices.mu[n] * norm);
        }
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

/// \return the curvature of the smooth terms along a unit vector of one link, or a floor under it
double
ActiveSetNewton::GetCurvature(int user, int station, const double* axis, const Prices& prices) const
{
    const ScaledProblem& problem = *m_subproblem->problem;
    const int size = m_subproblem->groupSize;
    double curvature = m_subproblem->proximalWeight + prices.mu[station];
    for (int k = 0; k < problem.users; ++k)
    {
        const double re = GroupDot(m_subproblem->sent[k] + station * size, axis, size);
        const double im =
            GroupDot(m_subproblem->sent[problem.paddedUsers + k] + station * size, axis, size);
        curvature += k == user ? 0 : prices.lambda[k] * (re * re + im * im);
    }
    return std::max(curvature, m_subproblem->weight[user][station] / m_state.largestNorm[user]);
}

/// Zeroes the links that would be zero if each were optimised alone. \return whether there were any
bool
ActiveSetNewton::DropLinks(SparsePoint& point)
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
            const double slack = 1 - m_state.gradientNorm[k][n] / weight;
            if (norm == 0 || slack * m_state.largestNorm[k] <= norm)
            {
                continue;
            }
            auto beam = subproblem.Group(point.beams, k, n);
            auto axis = subproblem.Group(m_step, k, n);
            axis = beam / norm;
            const double curvature = GetCurvature(k, n, axis.data(), point.prices);
            if ((curvature * beam - subproblem.Group(m_state.gradient, k, n)).norm() <= weight)
            {
                beam.setZero();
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
    const double scale = 1 / (norm > 0 ? norm : -m_state.gradientNorm[user][station]);
    double* const axis = m_terms.axis[user] + first;
    double* const residual = m_step[user] + first;
    for (int i = 0; i < size; ++i)
    {
        axis[i] = scale * along[i];
        residual[i] = -(weight * axis[i] + gradient[i]);
    }
    return GroupDot(residual, residual, size) / (weight * weight);
}

/// Chooses the links and stations of the next step, and sets its right-hand side.
/// \return the largest relative error in any optimality condition
EDGE_KERNEL double
ActiveSetNewton::ChooseActiveSets(const SparsePoint& point)
{
    const Subproblem& subproblem = *m_subproblem;
    const ScaledProblem& problem = *subproblem.problem;
    m_support.Reset(problem.users, problem.stations);
    m_links.clear();
    m_stationScale.setZero();
    double squaredError = 0;
    for (int k = 0; k < problem.users; ++k)
    {
        for (int n = 0; n < problem.stations; ++n)
        {
            const double weight = subproblem.weight[k][n];
            if (m_state.norm[k][n] > 0 ||
                (m_state.gradientNorm[k][n] > weight * (1 + TOLERANCE) && problem.usable.Has(k, n)))
            {
                m_support.Set(k, n, true);
                m_links.push_back({k, n});
                m_stationScale[n] += weight * m_state.norm[k][n] / problem.maxPowerW[n];
                squaredError = std::max(squaredError, FillLink(k, n, point.beams));
            }
        }
    }
    m_priceStep.head(problem.users) = -m_state.shortfall;
    double error = std::max(std::sqrt(squaredError),
                            (m_state.shortfall.abs() / m_state.disturbance).maxCoeff());

    m_tightStations.clear();
    for (int n = 0; n < problem.stations; ++n)
    {
        const double mu = point.prices.mu[n];
        const double excess = m_state.radiatedW[n] / problem.maxPowerW[n] - 1;
        if (excess > TOLERANCE || mu > 0)
        {
            m_priceStep[problem.users + static_cast<int>(m_tightStations.size())] =
                -excess * problem.maxPowerW[n] / 2;
            m_tightStations.push_back(n);
            error = std::max(error, std::abs(excess));
        }
    }
    return std::isfinite(m_state.gradientNorm.All().sum()) ? error : INFINITY;
}

bool
ActiveSetNewton::Factor(const SparsePoint& point)
{
    const Subproblem& subproblem = *m_subproblem;
    const ScaledProblem& problem = *subproblem.problem;
    const int size = subproblem.groupSize;
    for (const auto& [k, n] : m_links)
    {
        const double weight = subproblem.weight[k][n];
        const double* const axis = m_terms.axis[k] + n * size;
        const double force = -GroupDot(m_state.gradient[k] + n * size, axis, size) / weight;
        double norm = m_state.norm[k][n];
        if (norm == 0)
        {
            norm = std::min(m_state.largestNorm[k],
                            (force - 1) * weight / GetCurvature(k, n, axis, point.prices));
        }
        // A norm has no curvature along its axis. Far from the solution some is lent to it, so
        // that a shrinking link stops at zero; it vanishes with the residual.
        const double lent =
            force < 1 ? SHRINK_DAMP * std::min(1 - force, 1.0) : GROW_DAMP * (1 - 1 / force);
        m_terms.isotropic[k][n] = weight / norm;
        m_terms.axial[k][n] = weight / norm * (std::max(lent, 1e-10) - 1);
    }
    m_terms.lambda = point.prices.lambda;
    m_terms.stationWeight = subproblem.proximalWeight + point.prices.mu;
    m_terms.coupling = m_state.coupling;
    m_terms.stationAxis = point.beams;
    m_terms.stations = m_tightStations;
    int column = problem.users;
    for (int n : m_tightStations)
    {
        const double scale = point.prices.mu[n] + m_stationScale[n];
        m_terms.softness[column] = std::abs(m_priceStep[column]) / (MU_GROWTH * scale);
        ++column;
    }
    if (!m_factored || !(m_support == m_factoredSupport))
    {
        m_system.Select(m_support);
        m_factoredSupport = m_support;
    }
    m_factored = m_system.Factor(m_terms);
    return m_factored;
}

bool
ActiveSetNewton::TakeStep(SparsePoint& point)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    const int size = m_subproblem->groupSize;
    m_system.Solve(m_step, m_priceStep);
    double longest = 1;
    for (const auto& [k, n] : m_links)
    {
        const double* const step = m_step[k] + n * size;
        const double allowed = MAX_MOVE * m_state.largestNorm[k];
        longest = std::max(longest, GroupDot(step, step, size) / (allowed * allowed));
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

/// Moves the beams along the step. A link whose norm would pass through zero stops there.
void
ActiveSetNewton::MoveBeams(double fraction, Table& beams) const
{
    const int size = m_subproblem->groupSize;
    for (const auto& [k, n] : m_links)
    {
        const double* const step = m_step[k] + n * size;
        double* const beam = beams[k] + n * size;
        const double along = GroupDot(m_terms.axis[k] + n * size, step, size);
        const bool stays = m_state.norm[k][n] + fraction * along > 0;
        for (int i = 0; i < size; ++i)
        {
            beam[i] = stays ? beam[i] + fraction * step[i] : 0;
        }
    }
}

} // namespace ns3::edge
