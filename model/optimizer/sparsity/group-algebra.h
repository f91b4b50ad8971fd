// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_GROUP_ALGEBRA_H
#define EDGE_GROUP_ALGEBRA_H

#include "../algebra/pack.h"

namespace ns3::edge
{

/**
 * Arithmetic on the 2 L coordinates of one link in a table of beams. With two
 * antennas, as in the paper, they are exactly one pack.
 */
struct GroupAlgebra
{
    int size;

    EDGE_INLINE double Dot(const double* a, const double* b) const
    {
        if (__builtin_expect(size, LANES) == LANES)
        {
            return Sum(PackAt(a) * PackAt(b));
        }
        double sum = 0;
        for (int i = 0; i < size; i += 2)
        {
            sum += a[i] * b[i] + a[i + 1] * b[i + 1];
        }
        return sum;
    }

    /// Sets target = x a + y b.
    EDGE_INLINE void Combine(double* target,
                             double x,
                             const double* a,
                             double y,
                             const double* b) const
    {
        if (__builtin_expect(size, LANES) == LANES)
        {
            PackAt(target) = x * PackAt(a) + y * PackAt(b);
            return;
        }
        for (int i = 0; i < size; ++i)
        {
            target[i] = x * a[i] + y * b[i];
        }
    }

    /// Sets target = x a.
    EDGE_INLINE void Scale(double* target, double x, const double* a) const
    {
        Combine(target, x, a, 0, a);
    }
};

} // namespace ns3::edge

#endif // EDGE_GROUP_ALGEBRA_H
