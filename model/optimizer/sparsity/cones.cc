// SPDX-License-Identifier: GPL-2.0-only

#include "cones.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

void
Cones::Clear()
{
    m_first.resize(1);
}

int
Cones::Add(int size)
{
    m_first.push_back(m_first.back() + size);
    return GetCount() - 1;
}

double
Cones::GetDeterminant(const Vector& x, int cone) const
{
    const double norm = Tail(x, cone).norm();
    return (x[m_first[cone]] - norm) * (x[m_first[cone]] + norm);
}

bool
Cones::SetScaling(const Vector& s, const Vector& z)
{
    m_point.resize(GetDimension());
    m_scale.resize(GetCount());
    for (int c = 0; c < GetCount(); ++c)
    {
        const int first = m_first[c];
        const double sNorm = std::sqrt(GetDeterminant(s, c));
        const double zNorm = std::sqrt(GetDeterminant(z, c));
        if (!std::isnormal(sNorm * zNorm))
        {
            return false;
        }
        const double product = s[first] * z[first] + Tail(s, c).dot(Tail(z, c));
        const double normaliser = 1 / std::sqrt(2 + 2 * product / (sNorm * zNorm));
        Tail(m_point, c) = Tail(s, c) * (normaliser / sNorm) - Tail(z, c) * (normaliser / zNorm);
        m_point[first] = std::sqrt(1 + Tail(m_point, c).squaredNorm());
        m_scale[c] = std::sqrt(sNorm / zNorm);
    }
    return true;
}

/// Applies the hyperbolic rotation that takes (1, 0) to w, or with sign -1 its inverse.
void
Cones::Rotate(Vector& x, int cone, double sign, double scale) const
{
    const int first = m_first[cone];
    const double along = Tail(m_point, cone).dot(Tail(x, cone));
    const double shift = sign * x[first] + along / (1 + m_point[first]);
    x[first] = scale * (m_point[first] * x[first] + sign * along);
    Tail(x, cone) = scale * (Tail(x, cone) + shift * Tail(m_point, cone));
}

void
Cones::Scale(Vector& x) const
{
    for (int c = 0; c < GetCount(); ++c)
    {
        Rotate(x, c, 1, m_scale[c]);
    }
}

void
Cones::Unscale(Vector& x) const
{
    for (int c = 0; c < GetCount(); ++c)
    {
        Rotate(x, c, -1, 1 / m_scale[c]);
    }
}

void
Cones::Multiply(const Vector& a, Vector& b) const
{
    for (int c = 0; c < GetCount(); ++c)
    {
        const int first = m_first[c];
        const double head = a[first] * b[first] + Tail(a, c).dot(Tail(b, c));
        Tail(b, c) = a[first] * Tail(b, c) + b[first] * Tail(a, c);
        b[first] = head;
    }
}

void
Cones::Divide(const Vector& a, Vector& b) const
{
    for (int c = 0; c < GetCount(); ++c)
    {
        const int first = m_first[c];
        b[first] = (a[first] * b[first] - Tail(a, c).dot(Tail(b, c))) / GetDeterminant(a, c);
        Tail(b, c) = (Tail(b, c) - b[first] * Tail(a, c)) / a[first];
    }
}

double
Cones::GetInverseMaxStep(const Vector& x, const Vector& direction) const
{
    double inverse = 0;
    for (int c = 0; c < GetCount(); ++c)
    {
        // Rotate x to the cone's axis, where the distance to the boundary is plain.
        const int first = m_first[c];
        const double norm = std::sqrt(GetDeterminant(x, c));
        const double head =
            (x[first] * direction[first] - Tail(x, c).dot(Tail(direction, c))) / norm;
        const double shift = (head + direction[first]) / (x[first] + norm);
        const double tail = (Tail(direction, c) - shift * Tail(x, c)).norm();
        inverse = std::max(inverse, (tail - head) / norm);
    }
    return inverse;
}

} // namespace ns3::edge
