// SPDX-License-Identifier: GPL-2.0-only

#include "newton-system.h"

#include "group-algebra.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

void
NewtonSystem::Load(const Subproblem& subproblem, NewtonTerms& terms)
{
    const ScaledProblem& problem = *subproblem.problem;
    m_subproblem = &subproblem;
    m_covariance.Load(problem);
    m_correction.resize(problem.users);
    terms.lambda.resize(problem.users);
    terms.stationWeight.resize(problem.stations);
    terms.isotropic.Reset(problem.users, problem.stations);
    terms.axial.Reset(problem.users, problem.stations);
    terms.coupling.Reset(problem.paddedUsers, problem.heard.GetWidth());
    terms.softness.setZero(problem.users + problem.stations);
    subproblem.ResetBeams(terms.axis);
    subproblem.ResetBeams(terms.stationAxis);
}

void
NewtonSystem::Select(const TaskSet& support)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    const int groupSize = m_subproblem->groupSize;
    m_covariance.Select(support);
    m_blocks.clear();
    int rows = 0;
    std::size_t entries = 0;
    for (int k = 0; k < problem.users; ++k)
    {
        m_blocks.push_back({rows, support.CountOfUser(k) * groupSize, entries});
        const int size = Padded(m_blocks.back().rows);
        rows += size;
        entries += static_cast<std::size_t>(size) * size;
    }
    m_coordinates.resize(rows);
    for (int k = 0; k < problem.users; ++k)
    {
        int* coordinate = &m_coordinates[m_blocks[k].firstRow];
        for (int n = 0; n < problem.stations; ++n)
        {
            for (int i = 0; i < groupSize && support.Has(k, n); ++i)
            {
                *coordinate++ = n * groupSize + i;
            }
        }
    }
    m_matrices.Reshape(1, static_cast<int>(entries));
    m_ownColumn.Reshape(1, rows);
    m_rowWork.Reshape(1, rows);
}

EDGE_INLINE double*
NewtonSystem::GetMatrix(const Block& block)
{
    return m_matrices[0] + block.firstEntry;
}

/**
 * The shared covariance counts the user's own gain as interference. The imaginary part of that is
 * taken out here. The real part stays, to keep the block positive definite, until CorrectOwnGain().
 */
EDGE_INLINE void
NewtonSystem::FillCovariance(int user, double lambda)
{
    const Block& block = m_blocks[user];
    const int size = Padded(block.rows);
    const int* const coordinates = &m_coordinates[block.firstRow];
    const double* const imaginary = m_subproblem->sent[m_subproblem->problem->paddedUsers + user];
    double* const own = m_rowWork[0];
    for (int i = 0; i < size; ++i)
    {
        own[i] = i < block.rows ? imaginary[coordinates[i]] : 0;
    }
    double* row = GetMatrix(block);
    for (int i = 0; i < block.rows; i += 2, row += Eigen::Index{2} * size)
    {
        const int antenna = coordinates[i] / 2;
        for (int j = i / LANES * LANES; j < size; j += LANES)
        {
            const std::complex<double> a = m_covariance(antenna, coordinates[j] / 2);
            const std::complex<double> b =
                j + 2 < block.rows ? m_covariance(antenna, coordinates[j + 2] / 2) : 0;
            const Pack scaled = lambda * PackAt(own + j);
            PackAt(row + j) = Pack{a.real(), -a.imag(), b.real(), -b.imag()} - own[i] * scaled;
            PackAt(row + size + j) =
                Pack{a.imag(), a.real(), b.imag(), b.real()} - own[i + 1] * scaled;
        }
    }
    if (block.rows < size)
    {
        PackAt(row + size - LANES) = Pack{0, 0, 1, 0};
        PackAt(row + size + size - LANES) = Pack{0, 0, 0, 1};
    }
}

EDGE_INLINE void
NewtonSystem::FillGroups(int user, const NewtonTerms& terms)
{
    const Block& block = m_blocks[user];
    const Eigen::Index size = Padded(block.rows);
    const int groupSize = m_subproblem->groupSize;
    for (int first = 0; first < block.rows; first += groupSize)
    {
        const int coordinate = m_coordinates[block.firstRow + first];
        const int station = coordinate / groupSize;
        const double* const axis = terms.axis[user] + coordinate;
        const double isotropic = terms.isotropic[user][station];
        const double axial = terms.axial[user][station];
        double* row = GetMatrix(block) + first * size + first;
        for (int i = 0; i < groupSize; ++i, row += size)
        {
            const double scaled = axial * axis[i];
            GroupAlgebra{groupSize}.Combine(row, 1, row, scaled, axis);
            row[i] += isotropic;
        }
    }
}

EDGE_INLINE void
NewtonSystem::FillBorder(int user, const NewtonTerms& terms)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    const Block& block = m_blocks[user];
    const int half = problem.paddedUsers;
    const int groupSize = m_subproblem->groupSize;
    const double* const coupling = terms.coupling[user];
    for (int first = 0; first < block.rows; first += groupSize)
    {
        const int coordinate = m_coordinates[block.firstRow + first];
        const int column = m_columnOf[coordinate / groupSize];
        for (int i = 0; i < groupSize; ++i)
        {
            const double* const heard = problem.heard[coordinate + i];
            double* const row = m_border[block.firstRow + first + i];
            for (int k = 0; k < half; k += LANES)
            {
                PackAt(row + k) = PackAt(heard + k) * PackAt(coupling + k) +
                                  PackAt(heard + half + k) * PackAt(coupling + half + k);
            }
            if (column >= 0)
            {
                row[column] = terms.stationAxis[user][coordinate + i];
            }
        }
    }
}

/// The own real gain has one negative rank-one term, along the user's own column of J.
EDGE_INLINE void
NewtonSystem::CorrectOwnGain(int user, const NewtonTerms& terms)
{
    const Block& block = m_blocks[user];
    const int width = m_border.GetWidth();
    double* const products = m_ownProducts[user];
    const int size = Padded(block.rows);
    double* const column = m_ownColumn[0] + block.firstRow;
    for (int i = 0; i < size; ++i)
    {
        column[i] = m_border[block.firstRow + i][user];
    }
    AddCombination(column, m_border[block.firstRow], size, width, products);
    const double own = terms.coupling[user][user];
    const double weight = terms.lambda[user] * (1 + 1 / m_subproblem->problem->target[user]);
    m_correction[user] = weight / (own * own - weight * products[user]);
    for (int i = 0; i < m_columns; ++i)
    {
        const int first = i / LANES * LANES;
        const double factor = -m_correction[user] * products[i];
        AddScaled(m_gram[i] + first, factor, products + first, width - first);
    }
}

EDGE_KERNEL bool
NewtonSystem::Factor(const NewtonTerms& terms)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    m_columns = problem.users;
    m_columnOf.assign(problem.stations, -1);
    for (int station : terms.stations)
    {
        m_columnOf[station] = m_columns++;
    }
    m_covariance.Update(terms.lambda, terms.stationWeight);
    m_border.Reset(static_cast<int>(m_coordinates.size()), m_columns);
    m_ownProducts.Reset(problem.users, m_columns);
    m_gram.Reset(Padded(m_columns), m_columns);
    for (int k = 0; k < problem.users; ++k)
    {
        const Block& block = m_blocks[k];
        FillCovariance(k, terms.lambda[k]);
        FillGroups(k, terms);
        FillBorder(k, terms);
        double* const border = m_border[block.firstRow];
        if (!FactorBlock(GetMatrix(block), Padded(block.rows), border, m_border.GetWidth()))
        {
            return false;
        }
        CorrectOwnGain(k, terms);
    }
    SubtractGram(m_border, m_gram);

    Table& matrix = m_factors.Start(m_columns);
    for (int i = 0; i < m_columns; ++i)
    {
        matrix[i][i] = m_gram[i][i] - terms.softness[i];
        for (int j = i + 1; j < m_columns; ++j)
        {
            matrix[i][j] = matrix[j][i] = m_gram[i][j];
        }
    }
    return m_factors.FactorSymmetric();
}

EDGE_KERNEL void
NewtonSystem::Solve(Table& beams, Values& border)
{
    const int width = m_border.GetWidth();
    const int users = static_cast<int>(m_blocks.size());
    m_columnWork.Reset(1, m_columns);
    double* const columns = m_columnWork[0];
    for (int k = 0; k < users; ++k)
    {
        const Block& block = m_blocks[k];
        const int size = Padded(block.rows);
        double* const z = m_rowWork[0] + block.firstRow;
        for (int i = 0; i < size; ++i)
        {
            z[i] = i < block.rows ? beams[k][m_coordinates[block.firstRow + i]] : 0;
        }
        ForwardBlock(GetMatrix(block), size, z);
        const double along = m_correction[k] * Dot(m_ownColumn[0] + block.firstRow, z, size);
        AddScaled(columns, along, m_ownProducts[k], width);
    }
    AddCombination(m_rowWork[0], m_border[0], m_border.GetRows(), width, columns);
    for (int c = 0; c < m_columns; ++c)
    {
        columns[c] = border[c] - columns[c];
    }
    m_factors.Solve(columns);
    std::copy_n(columns, m_columns, border.data());
    SubtractProducts(m_border, columns, m_rowWork[0]);
    for (int k = 0; k < users; ++k)
    {
        const Block& block = m_blocks[k];
        const int size = Padded(block.rows);
        const double* const own = m_ownColumn[0] + block.firstRow;
        double* const z = m_rowWork[0] + block.firstRow;
        AddScaled(z, m_correction[k] * Dot(own, z, size), own, size);
        BackwardBlock(GetMatrix(block), size, z);
        for (int i = 0; i < block.rows; ++i)
        {
            beams[k][m_coordinates[block.firstRow + i]] = z[i];
        }
    }
}

} // namespace ns3::edge
