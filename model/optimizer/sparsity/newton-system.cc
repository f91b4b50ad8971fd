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
    m_stationOf.clear();
    for (int n = 0; n < problem.stations; ++n)
    {
        m_stationOf.insert(m_stationOf.end(), problem.antennas, n);
    }
    terms.lambda.resize(problem.users);
    terms.stationWeight.resize(problem.stations);
    terms.isotropic.Reset(problem.users, problem.stations);
    terms.axial.Reset(problem.users, problem.stations);
    terms.coupling.Reset(problem.paddedUsers, problem.heard.GetWidth());
    terms.softness.setZero(problem.users + problem.stations);
    subproblem.ResetBeams(terms.axis);
    subproblem.ResetBeams(terms.stationAxis);
}

EDGE_INLINE double*
NewtonSystem::GetMatrix(const Block& block)
{
    return m_matrices[0] + block.firstEntry;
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
    m_antennas.assign(rows / 2, problem.stations * problem.antennas);
    for (int k = 0; k < problem.users; ++k)
    {
        int* antenna = &m_antennas[m_blocks[k].firstRow / 2];
        for (int n = 0; n < problem.stations; ++n)
        {
            for (int l = 0; l < problem.antennas && support.Has(k, n); ++l)
            {
                *antenna++ = n * problem.antennas + l;
            }
        }
    }
    m_matrices.Reshape(1, static_cast<int>(entries));
    m_ownColumn.Reshape(1, rows);
    m_rowWork.Reshape(1, rows);
    ListPanels();
}

/// As many blocks take turns as fit in the cache together.
void
NewtonSystem::ListPanels()
{
    constexpr std::size_t CACHED_ENTRIES = 2048;
    m_panels.clear();
    for (auto begin = m_blocks.begin(), end = begin; begin != m_blocks.end(); begin = end)
    {
        int rows = 0;
        for (; end != m_blocks.end() && end->firstEntry - begin->firstEntry < CACHED_ENTRIES; ++end)
        {
            rows = std::max(rows, end->rows);
        }
        for (int p = 0; p < rows; p += LANES)
        {
            for (auto block = begin; block != end; ++block)
            {
                const int size = Padded(block->rows);
                if (p < size)
                {
                    m_panels.push_back(
                        {GetMatrix(*block) + Eigen::Index{p} * size, size, p, block->firstRow});
                }
            }
        }
    }
}

/// Copies the coordinates of a block from a row of all coordinates to its rows of a vector.
EDGE_INLINE void
NewtonSystem::Gather(const Block& block, const double* coordinates, double* vector) const
{
    const int* const antennas = m_antennas.data();
    const int end = block.firstRow + block.rows;
    int i = block.firstRow;
    for (; i + LANES <= end; i += LANES)
    {
        PackAt(vector + i) =
            JoinPairs(coordinates + 2 * antennas[i / 2], coordinates + 2 * antennas[i / 2 + 1])
                .value;
    }
    if (i < end)
    {
        const double* const last = coordinates + 2 * antennas[i / 2];
        PackAt(vector + i) = Pack{last[0], last[1], 0, 0};
    }
}

/**
 * The shared covariance counts the user's own gain as interference. The imaginary part of that is
 * taken out here. The real part stays, to keep the block positive definite, until
 * CorrectOwnGains().
 */
EDGE_INLINE void
NewtonSystem::FillCovariance(int user, double lambda)
{
    const Block& block = m_blocks[user];
    const Eigen::Index size = Padded(block.rows);
    const int* const antennas = &m_antennas[block.firstRow / 2];
    const double* const own = m_rowWork[0] + block.firstRow;
    Gather(block, m_subproblem->sent[m_subproblem->problem->paddedUsers + user], m_rowWork[0]);
    double* row = GetMatrix(block);
    for (int i = 0; i < block.rows; i += 2, row += 2 * size)
    {
        const auto* const entries =
            reinterpret_cast<const double*>(&m_covariance(antennas[i / 2], 0));
        const double first = lambda * own[i];
        const double second = lambda * own[i + 1];
        const int* pair = antennas + i / LANES * 2;
        for (int j = i / LANES * LANES; j < size; j += LANES, pair += 2)
        {
            const Pack c = JoinPairs(entries + 2 * pair[0], entries + 2 * pair[1]).value;
            const Pack imaginary = PackAt(own + j);
            PackAt(row + j) = c * Pack{1, -1, 1, -1} - first * imaginary;
            PackAt(row + size + j) = Pack{c[1], c[0], c[3], c[2]} - second * imaginary;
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
        const int antenna = m_antennas[(block.firstRow + first) / 2];
        const int coordinate = 2 * antenna;
        const int station = m_stationOf[antenna];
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
    const Eigen::Index width = m_border.GetWidth();
    const int* const antennas = &m_antennas[block.firstRow / 2];
    for (int k = 0; k < half; k += LANES)
    {
        const Pack re = PackAt(terms.coupling[user] + k);
        const Pack im = PackAt(terms.coupling[user] + half + k);
        double* row = m_border[block.firstRow] + k;
        for (int i = 0; i < block.rows / 2; ++i, row += 2 * width)
        {
            const double* const heard = problem.heard[2 * antennas[i]] + k;
            const ComplexPack h{PackAt(heard), PackAt(heard + half)};
            PackAt(row) = h.re * re + h.im * im;
            PackAt(row + width) = h.re * im - h.im * re;
        }
    }
    for (int i = 0; i < block.rows && !terms.stations.empty(); ++i)
    {
        const int column = m_columnOf[m_stationOf[antennas[i / 2]]];
        if (column >= 0)
        {
            m_border[block.firstRow + i][column] =
                terms.stationAxis[user][2 * antennas[i / 2] + i % 2];
        }
    }
}

/// Each own real gain has one negative rank-one term, along the user's own column of J.
EDGE_INLINE void
NewtonSystem::CorrectOwnGains(const NewtonTerms& terms)
{
    const ScaledProblem& problem = *m_subproblem->problem;
    const int width = m_border.GetWidth();
    m_ownProducts.Reset(problem.users, m_columns);
    m_corrections.Reset(problem.paddedUsers, m_columns);
    for (int k = 0; k < problem.users; ++k)
    {
        const Block& block = m_blocks[k];
        const int size = Padded(block.rows);
        double* const column = m_ownColumn[0] + block.firstRow;
        for (int i = 0; i < size; ++i)
        {
            column[i] = m_border[block.firstRow + i][k];
        }
        AddCombination(column, m_border[block.firstRow], size, width, m_ownProducts[k]);
    }
    for (int k = 0; k < problem.users; ++k)
    {
        const double own = terms.coupling[k][k];
        const double weight = terms.lambda[k] * (1 + 1 / problem.target[k]);
        m_correction[k] = weight / (own * own - weight * m_ownProducts[k][k]);
        AddScaled(m_corrections[k], m_correction[k], m_ownProducts[k], width);
    }
    SubtractGram(m_corrections, m_ownProducts, m_gram);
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
    m_border.Reshape(m_rowWork.GetWidth(), m_columns);
    if (m_border.GetWidth() > problem.paddedUsers || problem.antennas % 2 != 0)
    {
        m_border.All().setZero(); // FillBorder() does not reach all of it.
    }
    for (int k = 0; k < problem.users; ++k)
    {
        FillCovariance(k, terms.lambda[k]);
        FillBorder(k, terms);
        FillGroups(k, terms);
    }
    if (!FactorBlocks(m_panels, m_border))
    {
        return false;
    }
    m_gram.Reset(Padded(m_columns), m_columns);
    CorrectOwnGains(terms);
    SubtractGram(m_border, m_border, m_gram);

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
    m_columnWork.Reset(2, m_columns);
    double* const columns = m_columnWork[0];
    double* const z = m_rowWork[0];
    for (int k = 0; k < users; ++k)
    {
        Gather(m_blocks[k], beams[k], z);
    }
    ForwardBlocks(m_panels, z);
    double* const along = m_columnWork[1];
    for (int k = 0; k < users; ++k)
    {
        const Block& block = m_blocks[k];
        along[k] = Dot(m_ownColumn[0] + block.firstRow, z + block.firstRow, Padded(block.rows));
    }
    AddCombination(z, m_border[0], m_border.GetRows(), width, columns);
    AddCombination(along, m_corrections[0], m_corrections.GetRows(), width, columns);
    for (int c = 0; c < m_columns; ++c)
    {
        columns[c] = border[c] - columns[c];
    }
    m_factors.Solve(columns);
    std::copy_n(columns, m_columns, border.data());
    SubtractProducts(m_border, columns, z);
    for (int k = 0; k < users; ++k)
    {
        const Block& block = m_blocks[k];
        const int size = Padded(block.rows);
        const double* const own = m_ownColumn[0] + block.firstRow;
        AddScaled(z + block.firstRow,
                  m_correction[k] * Dot(own, z + block.firstRow, size),
                  own,
                  size);
    }
    BackwardBlocks(m_panels, z);
    for (int k = 0; k < users; ++k)
    {
        const Block block = m_blocks[k];
        double* const beam = beams[k];
        for (int i = block.firstRow / 2; i < (block.firstRow + block.rows) / 2; ++i)
        {
            PairAt(beam + 2 * m_antennas[i]) = PairAt(z + 2 * i);
        }
    }
}

} // namespace ns3::edge
