// SPDX-License-Identifier: GPL-2.0-only

#include "interior-point.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::edge
{
namespace
{

constexpr int MAX_ITERATIONS = 80;
constexpr int MAX_STALLS = 4; ///< Iterations without progress, once the error is acceptable.
constexpr double INTERIOR_TOLERANCE = 1e-9; ///< Relative, on the gap and the residuals.
constexpr double ACCEPTABLE = 1e-5;         ///< The same, when rounding stops the progress.
constexpr double STEP_FRACTION = 0.99;      ///< Of the way to the boundary.

void
AddTo(ConicVariables& x, double factor, const ConicVariables& change)
{
    x.beams.All() += factor * change.beams.All();
    x.bounds.All() += factor * change.bounds.All();
}

} // namespace

void
InteriorPoint::Load(const Subproblem& subproblem)
{
    m_subproblem = &subproblem;
    m_system.Load(subproblem, m_terms);
    m_border.resize(m_terms.softness.size());
}

Table::View
InteriorPoint::View(Vector& vector)
{
    return {vector.data(), m_form.GetCones().GetDimension()};
}

bool
InteriorPoint::Solve(const TaskSet& links, SparsePoint& point)
{
    m_form.Select(*m_subproblem, links);
    m_system.Select(links);
    m_form.Start(point.beams, m_x, m_s, m_z);
    double best = std::numeric_limits<double>::infinity();
    int stalls = 0;
    for (int iteration = 0; iteration < MAX_ITERATIONS && stalls < MAX_STALLS; ++iteration)
    {
        const double error = MeasureError(links);
        stalls += best <= ACCEPTABLE && !(error < best / 2) ? 1 : 0;
        if (error < best && error <= ACCEPTABLE)
        {
            point.beams = m_x.beams;
            m_form.FillDuals(m_s, m_z, point);
        }
        best = std::min(best, error);
        if (error <= INTERIOR_TOLERANCE || !TakeStep())
        {
            break;
        }
    }
    return best <= ACCEPTABLE;
}

/// Updates the residuals. \return the largest of them and the gap, each relative to its own scale
double
InteriorPoint::MeasureError(const TaskSet& links)
{
    const Subproblem& subproblem = *m_subproblem;
    const Cones& cones = m_form.GetCones();
    const double beta = subproblem.proximalWeight;
    double objective = beta / 2 * (m_x.beams.All() - subproblem.centre.All()).squaredNorm();
    double dualError = 0;
    m_form.ApplyTransposed(m_z, m_dualResidual);
    links.ForEach([&](int k, int n) {
        const auto beam = subproblem.Group(m_x.beams, k, n);
        auto residual = subproblem.Group(m_dualResidual.beams, k, n);
        residual -= beta * (beam - subproblem.Group(subproblem.centre, k, n));
        m_dualResidual.bounds[k][n] -= subproblem.weight[k][n];
        objective += subproblem.weight[k][n] * m_x.bounds[k][n];
        dualError += residual.norm() * beam.norm() +
                     std::abs(m_dualResidual.bounds[k][n] * m_x.bounds[k][n]);
    });

    m_form.Apply(m_x, m_primalResidual);
    View(m_primalResidual) +=
        Table::ConstView(m_form.GetConstant().data(), cones.GetDimension()) - View(m_s);
    double error = (View(m_s).dot(View(m_z)) + dualError) / std::abs(objective);
    for (int c = 0; c < cones.GetCount(); ++c)
    {
        const int first = cones.GetFirst(c);
        const double residual =
            std::abs(m_primalResidual[first]) + cones.Tail(m_primalResidual, c).norm();
        error = std::max(error, residual / m_s[first]);
    }
    return error;
}

bool
InteriorPoint::TakeStep()
{
    Cones& cones = m_form.GetCones();
    if (!cones.SetScaling(m_s, m_z))
    {
        return false;
    }
    m_form.FillTerms(m_terms);
    if (!m_system.Factor(m_terms))
    {
        return false;
    }
    m_scaled = m_z;
    cones.Scale(m_scaled);

    // Predict: aim at a gap of zero, and see how far that goes.
    m_rightSide = m_scaled;
    View(m_rightSide) *= -1;
    const double predicted = 1 / std::max(1.0, FindDirection(0));

    // Correct: aim at the central path, allowing for the prediction's second-order term.
    const double centring = std::pow(1 - predicted, 3);
    const double product = View(m_scaled).squaredNorm() / cones.GetCount();
    m_rightSide = m_scaledDz;
    cones.Multiply(m_scaledDs, m_rightSide);
    for (int c = 0; c < cones.GetCount(); ++c)
    {
        m_rightSide[cones.GetFirst(c)] -= centring * product;
    }
    cones.Divide(m_scaled, m_rightSide);
    View(m_rightSide) = -View(m_rightSide) - View(m_scaled);
    const double step = STEP_FRACTION / std::max(STEP_FRACTION, FindDirection(2));

    AddTo(m_x, step, m_dx);
    View(m_s) += step * View(m_ds);
    View(m_z) += step * View(m_dz);
    return true;
}

/**
 * Solves the Newton equations for m_rightSide. Each pass derives ds and dz from dx, and removes
 * what is left of the dual equation, so the passes after the first are iterative refinement.
 * \return the inverse of the longest step that stays inside the cones
 */
double
InteriorPoint::FindDirection(int refinements)
{
    const Cones& cones = m_form.GetCones();
    m_subproblem->ResetBeams(m_dx.beams);
    m_dx.bounds.Reset(m_x.bounds.GetRows(), m_x.bounds.GetWidth());
    m_ds = m_primalResidual;
    for (int pass = 0;; ++pass)
    {
        m_scaledDs = m_ds;
        cones.Unscale(m_scaledDs);
        m_scaledDz = m_rightSide;
        View(m_scaledDz) -= View(m_scaledDs);
        m_dz = m_scaledDz;
        cones.Unscale(m_dz);
        if (pass > refinements)
        {
            break;
        }
        m_form.ApplyTransposed(m_dz, m_correction);
        AddTo(m_correction, 1, m_dualResidual);
        m_correction.beams.All() -= m_subproblem->proximalWeight * m_dx.beams.All();
        SolveReduced(m_correction);
        AddTo(m_dx, 1, m_correction);
        m_form.Apply(m_dx, m_ds);
        View(m_ds) += View(m_primalResidual);
    }
    return std::max(cones.GetInverseMaxStep(m_scaled, m_scaledDs),
                    cones.GetInverseMaxStep(m_scaled, m_scaledDz));
}

void
InteriorPoint::SolveReduced(ConicVariables& x)
{
    m_form.EliminateBounds(x);
    m_border.setZero();
    m_system.Solve(x.beams, m_border);
    m_form.RecoverBounds(x);
}

} // namespace ns3::edge
