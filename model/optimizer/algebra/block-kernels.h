// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BLOCK_KERNELS_H
#define EDGE_BLOCK_KERNELS_H

#include "table.h"

namespace ns3::edge
{

/// Sets product = a b. The number of rows of a is a multiple of LANES.
void Multiply(const Table& a, const Table& b, Table& product);

/**
 * Sets one row of such a product, where b has an even number of packs in a row.
 * \param a a row that is zero outside some pairs of entries
 * \param pairs where each of those starts
 * \param count how many there are
 * \param b the table
 * \param [out] product the row a b
 */
void MultiplySparse(const double* a, const int* pairs, int count, const Table& b, double* product);

/// Adds the combination of some rows, a multiple of LANES of them, to a row of their width.
void AddCombination(const double* factors, const double* rows, int count, int width, double* sum);

/// Subtracts the product of a table, with a multiple of LANES of rows, and x from y.
void SubtractProducts(const Table& rows, const double* x, double* y);

/// Subtracts a^T b, which is symmetric, from the upper triangle of a square table of their width.
void SubtractGram(const Table& a, const Table& b, Table& gram);

/**
 * Four rows of one block of a block-diagonal matrix. A list of panels has each block's in order.
 * Small blocks should take turns in it, so that the processor need not wait for one block's pivots.
 */
struct Panel
{
    double* rows; ///< The first of them. The block is stored by rows; its upper triangle is read.
    int size;     ///< Of the block, a multiple of LANES.
    int first;    ///< The index of the first row in the block.
    int blockRow; ///< The index of the block's first row in the matrix.
};

/**
 * Factors a symmetric positive definite matrix as R^T R, in place, and replaces a border of further
 * columns by R^-T times it. The diagonal 4 x 4 tiles of R are stored inverted.
 * \return whether every pivot is positive
 */
bool FactorBlocks(const std::vector<Panel>& panels, Table& border);

/// Replaces a vector by R^-T times it.
void ForwardBlocks(const std::vector<Panel>& panels, double* values);

/// Replaces a vector by R^-1 times it.
void BackwardBlocks(const std::vector<Panel>& panels, double* values);

} // namespace ns3::edge

#endif // EDGE_BLOCK_KERNELS_H
