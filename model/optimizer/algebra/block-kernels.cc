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

/// Combines some pairs of the source's rows into PACKS packs of one target row.
template <int PACKS>
EDGE_INLINE void
CombinePairs(const double* factors, const int* pairs, int count, const Rows& source, double* target)
{
    std::array<RealPack, PACKS> sums{};
    for (const int* pair = pairs; pair != pairs + count; ++pair)
    {
        const double* const row = source.first + *pair * source.stride;
#pragma GCC unroll 8
        for (Index c = 0; c < PACKS; ++c)
        {
            sums[c].value += factors[*pair] * PackAt(row + c * LANES);
            sums[c].value += factors[*pair + 1] * PackAt(row + source.stride + c * LANES);
        }
    }
#pragma GCC unroll 8
    for (Index c = 0; c < PACKS; ++c)
    {
        PackAt(target + c * LANES) = sums[c].value;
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
    const double* const a = tile;
    const double* const b = a + tileStride;
    const double* const c = b + tileStride;
    const double* const d = c + tileStride;
    for (; column < stride; column += LANES)
    {
        double* const first = rows + column;
        const Pack r0 = PackAt(first);
        const Pack r1 = PackAt(first + stride);
        const Pack r2 = PackAt(first + 2 * stride);
        const Pack r3 = PackAt(first + 3 * stride);
        PackAt(first + 3 * stride) = a[3] * r0 + b[3] * r1 + c[3] * r2 + d[3] * r3;
        PackAt(first + 2 * stride) = a[2] * r0 + b[2] * r1 + c[2] * r2;
        PackAt(first + stride) = a[1] * r0 + b[1] * r1;
        PackAt(first) = a[0] * r0;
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
    target -= SumEach(s0, s1, s2, s3).value;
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
MultiplySparse(const double* a, const int* pairs, int count, const Table& b, double* product)
{
    const int width = b.GetWidth();
    int column = 0;
    for (; column + 8 * LANES <= width; column += 8 * LANES)
    {
        CombinePairs<8>(a, pairs, count, {b[0] + column, width, 0}, product + column);
    }
    for (; column < width; column += 2 * LANES)
    {
        CombinePairs<2>(a, pairs, count, {b[0] + column, width, 0}, product + column);
    }
}

EDGE_KERNEL void
AddCombination(const double* factors, const double* rows, int count, int width, double* sum)
{
    const Index stride = width;
    for (int c = 0; c < width; c += LANES)
    {
        Pack s0{};
        Pack s1{};
        Pack s2{};
        Pack s3{};
        const double* row = rows + c;
        for (int i = 0; i < count; i += LANES, row += LANES * stride)
        {
            s0 += factors[i] * PackAt(row);
            s1 += factors[i + 1] * PackAt(row + stride);
            s2 += factors[i + 2] * PackAt(row + 2 * stride);
            s3 += factors[i + 3] * PackAt(row + 3 * stride);
        }
        PackAt(sum + c) += (s0 + s1) + (s2 + s3);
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
SubtractGram(const Table& a, const Table& b, Table& gram)
{
    constexpr int CACHED_ROWS = 64;
    const int width = b.GetWidth();
    for (int first = 0; first < b.GetRows(); first += CACHED_ROWS)
    {
        const Rows source{b[first], width, std::min(CACHED_ROWS, b.GetRows() - first)};
        for (int i = 0; i < width; i += LANES)
        {
            CombinePanel(gram[i], {a[first] + i, width, 1}, source, i);
        }
    }
}

EDGE_KERNEL bool
FactorBlocks(const std::vector<Panel>& panels, Table& border)
{
    const int width = border.GetWidth();
    for (auto begin = panels.begin(), end = begin; begin != panels.end(); begin = end)
    {
        const int p = begin->first;
        for (; end != panels.end() && end->first == p; ++end)
        {
            const auto [rows, size, first, blockRow] = *end;
            if (p > 0)
            {
                const double* const matrix = rows - Index{p} * size;
                const Coefficients column{matrix + p, size, 1};
                CombinePanel(rows, column, {matrix, size, p}, p);
                CombinePanel(border[blockRow + p], column, {border[blockRow], width, p}, 0);
            }
        }
        for (auto panel = begin; panel != end; ++panel)
        {
            if (!InvertTile(panel->rows + p, panel->size))
            {
                return false;
            }
        }
        for (auto panel = begin; panel != end; ++panel)
        {
            const auto [rows, size, first, blockRow] = *panel;
            ApplyTile(rows + p, size, rows, size, p + LANES);
            ApplyTile(rows + p, size, border[blockRow + p], width, 0);
        }
    }
    return true;
}

EDGE_KERNEL void
ForwardBlocks(const std::vector<Panel>& panels, double* values)
{
    for (const auto [r0, size, p, blockRow] : panels)
    {
        const double* const r1 = r0 + size;
        const double* const r2 = r1 + size;
        const double* const r3 = r2 + size;
        double* const b = values + blockRow;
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
BackwardBlocks(const std::vector<Panel>& panels, double* values)
{
    for (auto panel = panels.rbegin(); panel != panels.rend(); ++panel)
    {
        const auto [rows, size, p, blockRow] = *panel;
        const Index stride = size;
        double* const b = values + blockRow;
        Pack t = PackAt(b + p);
        if (p + LANES < size)
        {
            SubtractDots(rows, stride, b, p + LANES, t);
        }
        PackAt(b + p) = SumEach(PackAt(rows + p) * t,
                                PackAt(rows + stride + p) * t,
                                PackAt(rows + 2 * stride + p) * t,
                                PackAt(rows + 3 * stride + p) * t)
                            .value;
    }
}

} // namespace ns3::edge
