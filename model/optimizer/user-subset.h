// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_USER_SUBSET_H
#define EDGE_USER_SUBSET_H

#include "edge-solution.h"

#include <cstdint>
#include <vector>

namespace ns3::edge
{

/// \return the part of a valid problem that concerns the flagged users, in their order
Problem SelectUsers(const Problem& problem, const std::vector<uint8_t>& keep);

/// \return a solved answer's part for SelectUsers(problem, solution.admitted)
Solution SelectAdmitted(const Problem& problem, const Solution& solution);

/**
 * \param values an array of shape (anything) x K x width
 * \param keep K flags
 * \param width the number of consecutive values that belong to one user
 * \return the values of the flagged users
 */
template <typename T>
std::vector<T>
KeepUsers(const std::vector<T>& values, const std::vector<uint8_t>& keep, std::size_t width = 1)
{
    std::vector<T> kept;
    kept.reserve(values.size());
    for (auto next = values.begin(); next != values.end();)
    {
        for (uint8_t flag : keep)
        {
            for (std::size_t i = 0; i < width; ++i, ++next)
            {
                if (flag != 0)
                {
                    kept.push_back(*next);
                }
            }
        }
    }
    return kept;
}

/// \return the array of shape rows x K x width from which KeepUsers() gives these values, with
/// zeros
template <typename T>
std::vector<T>
SpreadUsers(const std::vector<T>& kept,
            const std::vector<uint8_t>& keep,
            std::size_t rows,
            std::size_t width = 1)
{
    std::vector<T> values(rows * keep.size() * width);
    for (std::size_t i = 0, next = 0; i < values.size(); ++i)
    {
        if (keep[i / width % keep.size()] != 0)
        {
            values[i] = kept[next++];
        }
    }
    return values;
}

} // namespace ns3::edge

#endif // EDGE_USER_SUBSET_H
