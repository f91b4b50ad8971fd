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

enum class Action
{
    ASSIGN,
    SUBTRACT
};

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

/// Combines the source's rows into PACKS packs of four target rows.
template <Action ACTION, int PACKS>
EDGE_INLINE void
CombineTile(double* target, const Coefficients& coefficients, const Rows& source)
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
            Pack& entry = PackAt(target + i * source.stride + c * LANES);
            entry = ACTION == Action::ASSIGN ? sums[i][c].value : entry - sums[i][c].value;
        }
    }
}

/// The same from a first column to the end of four target rows, which have the source's stride.
template <Action ACTION = Action::SUBTRACT>
EDGE_INLINE void
CombinePanel(double* target, const Coefficients& coefficients, const Rows& source, int column)
{
    for (; column + LANES < source.stride; column += 2 * LANES)
    {
        CombineTile<ACTION, 2>(target + column,
                               coefficients,
                               {source.first + column, source.stride, source.count});
    }
    if (column < source.stride)
    {
        CombineTile<ACTION, 1>(target + column,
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
    if (!std::isfinite(i0 + i1 + i2 + i3) || std::min({i0, i1, i2, i3}) <= 0)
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

/// Subtracts the inner products of four rows with x, from a first column on.
EDGE_INLINE void
SubtractDots(const double* rows, Index stride, const double* x, int column, Pack& target)
{
    Pack s0{};
    Pack s1{};
    Pack s2{};
    Pack s3{};
    for (; column < stride; column += LANES)
    {
        const double* const row = rows + column;
        s0 += PackAt(row) * PackAt(x + column);
        s1 += PackAt(row + stride) * PackAt(x + column);
        s2 += PackAt(row + 2 * stride) * PackAt(x + column);
        s3 += PackAt(row + 3 * stride) * PackAt(x + column);
    }
    const Pack low = Pack{s0[0], s1[0], s0[2], s1[2]} + Pack{s0[1], s1[1], s0[3], s1[3]};
    const Pack high = Pack{s2[0], s3[0], s2[2], s3[2]} + Pack{s2[1], s3[1], s2[3], s3[3]};
    target -= Pack{low[0], low[1], high[0], high[1]} + Pack{low[2], low[3], high[2], high[3]};
}

} // namespace

EDGE_KERNEL void
Multiply(const Table& a, const Table& b, Table& product)
{
    product.Reshape(a.GetRows(), b.GetWidth());
    for (int i = 0; i < a.GetRows(); i += LANES)
    {
        CombinePanel<Action::ASSIGN>(product[i],
                                     {a[i], 1, a.GetWidth()},
                                     {b[0], b.GetWidth(), b.GetRows()},
                                     0);
    }
}

EDGE_KERNEL void
AddCombination(const double* factors, const double* rows, int count, int width, double* sum)
{
    const Index stride = width;
    for (int i = 0; i < count; i += LANES, rows += LANES * stride)
    {
        const double f0 = factors[i];
        const double f1 = factors[i + 1];
        const double f2 = factors[i + 2];
        const double f3 = factors[i + 3];
        for (int c = 0; c < width; c += LANES)
        {
            const double* const row = rows + c;
            PackAt(sum + c) += f0 * PackAt(row) + f1 * PackAt(row + stride) +
                               f2 * PackAt(row + 2 * stride) + f3 * PackAt(row + 3 * stride);
        }
    }
}

EDGE_KERNEL void
SubtractProducts(const Table& rows, const double* x, double* y)
{
    for (int i = 0; i < rows.GetRows(); i += LANES)
    {
        SubtractDots(rows[i], rows.GetWidth(), x, 0, PackAt(y + i));
    }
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
            CombinePanel(gram[i], {source.first + i, width, 1}, source, i);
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
            CombinePanel(panel, {matrix + p, size, 1}, {matrix, size, p}, p);
            CombinePanel(borderPanel, {matrix + p, size, 1}, {border, width, p}, 0);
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
        SubtractDots(r0, size, b, p + LANES, PackAt(b + p));
        const Pack t = PackAt(b + p);
        PackAt(b + p) = Pack{Sum(PackAt(r0 + p) * t),
                             Sum(PackAt(r0 + size + p) * t),
                             Sum(PackAt(r0 + 2 * size + p) * t),
                             r0[3 * size + p + 3] * t[3]};
    }
}

} // namespace ns3::edge
