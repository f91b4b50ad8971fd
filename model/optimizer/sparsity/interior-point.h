// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INTERIOR_POINT_H
#define EDGE_INTERIOR_POINT_H

#include "conic-form.h"

namespace ns3::edge
{

/**
 * A primal-dual interior-point method for a subproblem, with Nesterov-Todd scaling and Mehrotra's
 * corrector. It needs no good start, and so stands behind the faster ActiveSetNewton.
 */
class InteriorPoint
{
  public:
    /// Sizes the solver for a subproblem, which must outlive it.
    void Load(const Subproblem& subproblem);

    /**
     * \param links the links that may have a beam; the constraints can be met on them
     * \param point gives the scale of the beams, and receives the answer
     * \return whether the answer is accurate
     */
    bool Solve(const TaskSet& links, SparsePoint& point);

  private:
    using Vector = Cones::Vector;

    double MeasureError(const TaskSet& links);
    bool TakeStep();
    double FindDirection(int refinements);
    void SolveReduced(ConicVariables& x);
    Table::View View(Vector& vector);

    const Subproblem* m_subproblem{nullptr};
    ConicForm m_form;
    NewtonSystem m_system;
    NewtonTerms m_terms;
    Values m_border;

    ConicVariables m_x;
    Vector m_s;
    Vector m_z;
    ConicVariables m_dualResidual; ///< A^T z less the objective's gradient.
    Vector m_primalResidual;       ///< A x + b - s.
    Vector m_scaled;               ///< W z.
    Vector m_rightSide;            ///< What W dz + W^-1 ds is to be.

    ConicVariables m_dx;
    Vector m_ds;
    Vector m_dz;
    Vector m_scaledDs;
    Vector m_scaledDz;
    ConicVariables m_correction;
};

} // namespace ns3::edge

#endif // EDGE_INTERIOR_POINT_H
