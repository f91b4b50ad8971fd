// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CONES_H
#define EDGE_CONES_H

#include <Eigen/Core>
#include <vector>

namespace ns3::edge
{

/**
 * A product of second-order cones, { x : x_0 >= |x_1| } each, and the algebra that an
 * interior-point method needs on it. A vector holds the cones one after another, and may be longer
 * than they are.
 */
class Cones
{
  public:
    using Vector = std::vector<double>;

    void Clear();

    /// Appends a cone. \return its index
    int Add(int size);

    int GetCount() const
    {
        return static_cast<int>(m_first.size()) - 1;
    }

    int GetDimension() const
    {
        return m_first.back();
    }

    /// \return where a cone's x_0 stands; x_1 follows it
    int GetFirst(int cone) const
    {
        return m_first[cone];
    }

    /// \return a cone's x_1
    Eigen::Map<const Eigen::VectorXd> Tail(const Vector& x, int cone) const
    {
        return {x.data() + m_first[cone] + 1, m_first[cone + 1] - m_first[cone] - 1};
    }

    Eigen::Map<Eigen::VectorXd> Tail(Vector& x, int cone) const
    {
        return {x.data() + m_first[cone] + 1, m_first[cone + 1] - m_first[cone] - 1};
    }

    /**
     * Finds the Nesterov-Todd scaling W, for which W z = W^-1 s.
     * \return whether both points are inside the cones
     */
    bool SetScaling(const Vector& s, const Vector& z);

    /// \return w, with W^-2 = stiffness x (2 J w w^T J - J) and J = diag(1, -1, ..., -1)
    const Vector& GetScalingPoint() const
    {
        return m_point;
    }

    double GetStiffness(int cone) const
    {
        return 1 / (m_scale[cone] * m_scale[cone]);
    }

    /// Replaces x by W x.
    void Scale(Vector& x) const;

    /// Replaces x by W^-1 x.
    void Unscale(Vector& x) const;

    /// Replaces b by the Jordan product of a and b.
    void Multiply(const Vector& a, Vector& b) const;

    /// Replaces b by the x whose Jordan product with a is b.
    void Divide(const Vector& a, Vector& b) const;

    /// \return 1 over the longest step from x along a direction that stays inside; 0 for no end
    double GetInverseMaxStep(const Vector& x, const Vector& direction) const;

  private:
    void Rotate(Vector& x, int cone, double sign, double scale) const;
    double GetDeterminant(const Vector& x, int cone) const;

    std::vector<int> m_first{0};
    Vector m_point;
    Vector m_scale;
};

} // namespace ns3::edge

#endif // EDGE_CONES_H
