// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CONIC_FORM_H
#define EDGE_CONIC_FORM_H

#include "cones.h"
#include "newton-system.h"

namespace ns3::edge
{

/// The unknowns of the conic form: the beams, and a bound on the norm of each link's beam.
struct ConicVariables
{
    Table beams;
    Table bounds; ///< K x N.
};

/**
 * A subproblem on a set of links, as the requirement that s = A x + b lies in a product of cones:
 * - for each user, (real own gain / sqrt(target), the amplitude of each other beam, 1);
 * - for each station in use, (sqrt(limit), its beams);
 * - for each link, (bound, its beam).
 */
class ConicForm
{
  public:
    using Vector = Cones::Vector;

    /// Lays out the cones. The subproblem must outlive this object.
    void Select(const Subproblem& subproblem, const TaskSet& links);

    Cones& GetCones()
    {
        return m_cones;
    }

    /// \return b
    const Vector& GetConstant() const
    {
        return m_constant;
    }

    /// Sets s = A x.
    void Apply(const ConicVariables& x, Vector& s);

    /// Sets x = A^T z, on the selected links; zero elsewhere.
    void ApplyTransposed(const Vector& z, ConicVariables& x);

    /// Describes P + A^T W^-2 A, for the cones' present scaling, with the bounds eliminated.
    void FillTerms(NewtonTerms& terms) const;

    /// Eliminates the bounds from a right-hand side of that matrix.
    void EliminateBounds(ConicVariables& x) const;

    /// Recovers the bounds, once the beams are solved for.
    void RecoverBounds(ConicVariables& x) const;

    /// Sets a point's prices, constraintGradient and offset from the cones' slacks and multipliers.
    void FillDuals(const Vector& s, const Vector& z, SparsePoint& point);

    /// Chooses slacks and multipliers that are well inside, and of the right scale for each cone.
    void Start(const Table& beams, ConicVariables& x, Vector& s, Vector& z);

  private:
    /// A link and where its beam stands in a vector.
    struct Group
    {
        int user;
        int station;
        int cone;
        int inStationCone;
    };

    void CopyFromUserCones(const Vector& z, double ownSign, Table& heard) const;
    Table::ConstView InStationCone(const Vector& z, const Group& group) const;

    const Subproblem* m_subproblem{nullptr};
    Cones m_cones; ///< Cone k is user k's.
    std::vector<int> m_stationCone;
    std::vector<Group> m_groups;
    Vector m_constant;
    Table m_heard;
    Table m_sent;
};

} // namespace ns3::edge

#endif // EDGE_CONIC_FORM_H
