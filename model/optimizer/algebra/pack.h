// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PACK_H
#define EDGE_PACK_H

#include <cstdlib>

/**
 * Marks a hot function. GCC compiles it twice, for any x86-64 and with 256-bit vectors and FMA, and
 * the loader picks one. No compiler flag is involved, so one binary runs everywhere and no inline
 * function, Eigen's included, exists in two incompatible forms. Sanitizers cannot start that early.
 */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__FMA__) &&       \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define EDGE_KERNEL __attribute__((target_clones("fma", "default")))
#else
#define EDGE_KERNEL
#endif

/// Marks a part of a kernel, so that it is compiled with the kernel's instructions.
#define EDGE_INLINE inline __attribute__((always_inline))

namespace ns3::edge
{

/// The number of values in a Pack.
constexpr int LANES = 4;

/// Four doubles with element-wise arithmetic. Pass it by reference: its ABI depends on the target.
using Pack = double __attribute__((vector_size(LANES * sizeof(double))));

/// \return the count, rounded up to whole packs
constexpr int
Padded(int count)
{
    return (count + LANES - 1) / LANES * LANES;
}

/// \return the pack that starts at an aligned address
EDGE_INLINE Pack&
PackAt(double* values) // NOLINT(readability-non-const-parameter): the result is written to
{
    return *reinterpret_cast<Pack*>(values);
}

EDGE_INLINE const Pack&
PackAt(const double* values)
{
    return *reinterpret_cast<const Pack*>(values);
}

EDGE_INLINE double
Sum(const Pack& pack)
{
    return (pack[0] + pack[2]) + (pack[1] + pack[3]);
}

/// \return the inner product of two aligned, padded rows
EDGE_INLINE double
Dot(const double* a, const double* b, int width)
{
    Pack sum{};
    for (int i = 0; i < width; i += LANES)
    {
        sum += PackAt(a + i) * PackAt(b + i);
    }
    return Sum(sum);
}

/// Adds factor times one aligned, padded row to another.
EDGE_INLINE void
AddScaled(double* target, double factor, const double* row, int width)
{
    for (int i = 0; i < width; i += LANES)
    {
        PackAt(target + i) += factor * PackAt(row + i);
    }
}

/// Four real numbers, aligned for use in containers.
struct alignas(sizeof(Pack)) RealPack
{
    Pack value;
};

/// Two doubles at any address, such as a complex number.
using Pair = double __attribute__((vector_size(2 * sizeof(double)), aligned(sizeof(double))));

EDGE_INLINE Pair&
PairAt(double* values) // NOLINT(readability-non-const-parameter): the result is written to
{
    return *reinterpret_cast<Pair*>(values);
}

/// \return the two values at each of two addresses
EDGE_INLINE RealPack
JoinPairs(const double* first, const double* second)
{
    const Pair a = *reinterpret_cast<const Pair*>(first);
    const Pair b = *reinterpret_cast<const Pair*>(second);
    return {Pack{a[0], a[1], b[0], b[1]}};
}

/// \return the sums of four packs
EDGE_INLINE RealPack
SumEach(const Pack& a, const Pack& b, const Pack& c, const Pack& d)
{
    const Pack ab = Pack{a[0], b[0], a[2], b[2]} + Pack{a[1], b[1], a[3], b[3]};
    const Pack cd = Pack{c[0], d[0], c[2], d[2]} + Pack{c[1], d[1], c[3], d[3]};
    return {Pack{ab[0], ab[1], cd[0], cd[1]} + Pack{ab[2], ab[3], cd[2], cd[3]}};
}

/// Four complex numbers, one for each of four independent small problems.
struct alignas(sizeof(Pack)) ComplexPack
{
    Pack re;
    Pack im;

    /// Subtracts a b.
    EDGE_INLINE void SubtractProduct(const ComplexPack& a, const ComplexPack& b)
    {
        re = re - a.re * b.re + a.im * b.im;
        im = im - a.re * b.im - a.im * b.re;
    }

    /// Subtracts conj(a) b.
    EDGE_INLINE void SubtractInner(const ComplexPack& a, const ComplexPack& b)
    {
        re = re - a.re * b.re - a.im * b.im;
        im = im - a.re * b.im + a.im * b.re;
    }

    EDGE_INLINE void operator-=(const ComplexPack& other)
    {
        re -= other.re;
        im -= other.im;
    }

    EDGE_INLINE ComplexPack operator*(const Pack& factor) const
    {
        return {re * factor, im * factor};
    }
};

} // namespace ns3::edge

#endif // EDGE_PACK_H
