// SPDX-License-Identifier: GPL-2.0-only

#include "block-kernels.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::edge
{
namespace
{

using Index = Eigen::Index;

/// Four coefficients for each row of a source.
struct Coefficients
{
    const double* first;
    Index toNextSource;
    Index toNextTarget;
};

/// Rows in memory.
struct Rows
{
    const double* first;
    Index stride;
    int count;
};

/// Subtracts combinations of the source's rows from PACKS packs of four target rows.
template <int PACKS>
EDGE_INLINE void
SubtractTile(double* target, const Coefficients& coefficients, const Rows& source)
{
    std::array<std::array<RealPack, PACKS>, LANES> sums{};
    const double* row = source.first;
    const double* coefficient = coefficients.first;
    for (int q = 0; q < source.count; ++q)
    {
#pragma GCC unroll 4
        for (int i = 0; i < LANES; ++i)
        {
#pragma GCC unroll 2
            for (Index c = 0; c < PACKS; ++c)
            {
                sums[i][c].value +=
                    coefficient[i * coefficients.toNextTarget] * PackAt(row + c * LANES);
            }
        }
        row += source.stride;
        coefficient += coefficients.toNextSource;
    }
#pragma GCC unroll 4
    for (int i = 0; i < LANES; ++i)
    {
#pragma GCC unroll 2
        for (Index c = 0; c < PACKS; ++c)
        {
            PackAt(target + i * source.stride + c * LANES) -= sums[i][c].value;
        }
    }
}

/// The same from a first column to the end of four target rows, which have the source's stride.
EDGE_INLINE void
SubtractPanel(double* target, const Coefficients& coefficients, const Rows& source, int column)
{
    for (; column + LANES < source.stride; column += 2 * LANES)
    {
        SubtractTile<2>(target + column,
                        coefficients,
                        {source.first + column, source.stride, source.count});
    }
    if (column < source.stride)
    {
        SubtractTile<1>(target + column,
                        coefficients,
                        {source.first + column, source.stride, source.count});
    }
}

/// Replaces a symmetric 4 x 4 tile by the inverse of its Cholesky factor.
EDGE_INLINE bool
InvertTile(double* tile, Index stride)
{
    double* const a = tile;
    double* const b = a + stride;
    double* const c = b + stride;
    double* const d = c + stride;
    // Elimination without square roots, which can then be taken side by side.
    const double i0 = 1 / a[0];
    const double l1 = a[1] * i0;
    const double l2 = a[2] * i0;
    const double l3 = a[3] * i0;
    const double i1 = 1 / (b[1] - l1 * a[1]);
    const double b2 = b[2] - l1 * a[2];
    const double b3 = b[3] - l1 * a[3];
    const double m2 = b2 * i1;
    const double m3 = b3 * i1;
    const double i2 = 1 / (c[2] - l2 * a[2] - m2 * b2);
    const double c3 = c[3] - l2 * a[3] - m2 * b3;
    const double n3 = c3 * i2;
    const double i3 = 1 / (d[3] - l3 * a[3] - m3 * b3 - n3 * c3);
    if (!(i0 > 0 && i1 > 0 && i2 > 0 && i3 > 0 && std::isfinite(i0 + i1 + i2 + i3)))
    {
        return false;
    }
    const Pack scale{std::sqrt(i0), std::sqrt(i1), std::sqrt(i2), std::sqrt(i3)};
    const Pack row3{0, 0, 0, 1};
    const Pack row2{0, 0, 1, -n3};
    const Pack row1 = Pack{0, 1, 0, -m3} - m2 * row2;
    const Pack row0 = Pack{1, 0, 0, -l3} - l2 * row2 - l1 * row1;
    PackAt(a) = row0 * scale;
    PackAt(b) = row1 * scale;
    PackAt(c) = row2 * scale;
    PackAt(d) = row3 * scale;
    return true;
}

/// Multiplies four rows, from a first column on, by the transpose of an inverted tile.
EDGE_INLINE void
ApplyTile(const double* tile, Index tileStride, double* rows, Index stride, int column)
{
    const Pack a = PackAt(tile);
    const Pack b = PackAt(tile + tileStride);
    const Pack c = PackAt(tile + 2 * tileStride);
    const Pack d = PackAt(tile + 3 * tileStride);
    for (; column < stride; column += LANES)
    {
        Pack& r0 = PackAt(rows + column);
        Pack& r1 = PackAt(rows + stride + column);
        Pack& r2 = PackAt(rows + 2 * stride + column);
        Pack& r3 = PackAt(rows + 3 * stride + column);
        r3 = a[3] * r0 + b[3] * r1 + c[3] * r2 + d[3] * r3;
        r2 = a[2] * r0 + b[2] * r1 + c[2] * r2;
        r1 = a[1] * r0 + b[1] * r1;
        r0 = a[0] * r0;
    }
}

} // namespace

EDGE_KERNEL void
Multiply(const Table& a, const Table& b, Table& product)
{
    product.Reset(a.GetRows(), b.GetWidth());
    for (int i = 0; i < a.GetRows(); i += LANES)
    {
        SubtractPanel(product[i], {a[i], 1, a.GetWidth()}, {b[0], b.GetWidth(), b.GetRows()}, 0);
    }
    product.All() = -product.All();
}

EDGE_KERNEL void
SubtractGram(const Table& rows, Table& gram)
{
    constexpr int CACHED_ROWS = 64;
    const int width = rows.GetWidth();
    for (int first = 0; first < rows.GetRows(); first += CACHED_ROWS)
    {
        const Rows source{rows[first], width, std::min(CACHED_ROWS, rows.GetRows() - first)};
        for (int i = 0; i < width; i += LANES)
        {
            SubtractPanel(gram[i], {source.first + i, width, 1}, source, i);
        }
    }
}

EDGE_KERNEL bool
FactorBlock(double* matrix, int size, double* border, int width)
{
    for (int p = 0; p < size; p += LANES)
    {
        double* const panel = matrix + Index{p} * size;
        double* const borderPanel = border + Index{p} * width;
        if (p > 0)
        {
            SubtractPanel(panel, {matrix + p, size, 1}, {matrix, size, p}, p);
            SubtractPanel(borderPanel, {matrix + p, size, 1}, {border, width, p}, 0);
        }
        if (!InvertTile(panel + p, size))
        {
            return false;
        }
        ApplyTile(panel + p, size, panel, size, p + LANES);
        ApplyTile(panel + p, size, borderPanel, width, 0);
    }
    return true;
}

EDGE_KERNEL void
ForwardBlock(const double* factor, int size, double* b)
{
    for (int p = 0; p < size; p += LANES)
    {
        const double* const r0 = factor + Index{p} * size;
        const double* const r1 = r0 + size;
        const double* const r2 = r1 + size;
        const double* const r3 = r2 + size;
        const Pack z = (b[p] * PackAt(r0 + p) + b[p + 1] * PackAt(r1 + p)) +
                       (b[p + 2] * PackAt(r2 + p) + b[p + 3] * PackAt(r3 + p));
        PackAt(b + p) = z;
        for (int c = p + LANES; c < size; c += LANES)
        {
            PackAt(b + c) -= (z[0] * PackAt(r0 + c) + z[1] * PackAt(r1 + c)) +
                             (z[2] * PackAt(r2 + c) + z[3] * PackAt(r3 + c));
        }
    }
}

EDGE_KERNEL void
BackwardBlock(const double* factor, int size, double* b)
{
    for (int p = size - LANES; p >= 0; p -= LANES)
    {
        const double* const r0 = factor + Index{p} * size;
        const double* const r1 = r0 + size;
        const double* const r2 = r1 + size;
        const double* const r3 = r2 + size;
        Pack s0{};
        Pack s1{};
        Pack s2{};
        Pack s3{};
        for (int c = size - LANES; c > p; c -= LANES)
        {
            s0 += PackAt(r0 + c) * PackAt(b + c);
            s1 += PackAt(r1 + c) * PackAt(b + c);
            s2 += PackAt(r2 + c) * PackAt(b + c);
            s3 += PackAt(r3 + c) * PackAt(b + c);
        }
        const Pack t = PackAt(b + p) - Pack{Sum(s0), Sum(s1), Sum(s2), Sum(s3)};
        PackAt(b + p) = Pack{Sum(PackAt(r0 + p) * t),
                             Sum(PackAt(r1 + p) * t),
                             Sum(PackAt(r2 + p) * t),
                             r3[p + 3] * t[3]};
    }
}

} // namespace ns3::edge
