// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BLOCK_KERNELS_H
#define EDGE_BLOCK_KERNELS_H

#include "table.h"

namespace ns3::edge
{

/// Sets product = a b. The number of rows of a is a multiple of LANES.
void Multiply(const Table& a, const Table& b, Table& product);

/// Adds the combination of some rows, a multiple of LANES of them, to a row of their width.
void AddCombination(const double* factors, const double* rows, int count, int width, double* sum);

/// Subtracts the product of a table, with a multiple of LANES of rows, and x from y.
void SubtractProducts(const Table& rows, const double* x, double* y);

/// Subtracts rows^T rows from the upper triangle of a square table of the same width.
void SubtractGram(const Table& rows, Table& gram);

/**
 * Factors a symmetric positive definite matrix as R^T R, in place, and replaces a border of further
 * columns by R^-T times it. The diagonal 4 x 4 tiles of R are stored inverted.
 * \param matrix size x size, by rows; the upper triangle is read
 * \param size a multiple of LANES
 * \param border size x width, by rows
 * \param width a multiple of LANES
 * \return whether every pivot is positive
 */
bool FactorBlock(double* matrix, int size, double* border, int width);

/// Replaces b by R^-T b.
void ForwardBlock(const double* factor, int size, double* b);

/// Replaces b by R^-1 b.
void BackwardBlock(const double* factor, int size, double* b);

} // namespace ns3::edge

#endif // EDGE_BLOCK_KERNELS_H
