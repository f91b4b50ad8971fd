// SPDX-License-Identifier: GPL-2.0-only

#include "edge-problem.h"

#include "range-check.h"
#include "user-subset.h"

#include <cmath>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

// The ranges keep every product that the solvers form inside double precision.
constexpr Range POSITIVE_WATTS{1e-60, 1e30};
constexpr Range WATTS{0, 1e30};
constexpr Range GAIN{-1e30, 1e30};
constexpr Range TARGET_DB{-100, 100};
constexpr Range EFFICIENCY{1e-9, 1};
constexpr Range WEIGHT{1e-100, 1e100};

using Shape = std::initializer_list<std::size_t>;

/// \return the name of an array's entry, such as "noise_w[3]"
std::string
NameEntry(const char* field, Shape shape, std::size_t index)
{
    std::string indices;
    for (auto extent = std::rbegin(shape); extent != std::rend(shape); ++extent)
    {
        indices.insert(0, "[" + std::to_string(index % *extent) + "]");
        index /= *extent;
    }
    return field + indices;
}

void
CheckCount(const char* field, std::size_t count, Shape shape)
{
    std::size_t expected = 1;
    for (std::size_t extent : shape)
    {
        expected *= extent;
    }
    if (count != expected)
    {
        throw std::invalid_argument(std::string(field) + " has " + std::to_string(count) +
                                    " values; it must have " + std::to_string(expected));
    }
}

template <typename T>
void
CheckArray(const char* field, const std::vector<T>& values, Shape shape, Range range)
{
    CheckCount(field, values.size(), shape);
    for (std::size_t i = 0; i < values.size(); ++i)
    {
        if (!range.Holds(values[i]))
        {
            range.Refuse(NameEntry(field, shape, i), values[i]);
        }
    }
}

template <typename T>
void
CheckOptionalArray(const char* field, const std::vector<T>& values, Shape shape, Range range)
{
    if (!values.empty())
    {
        CheckArray(field, values, shape, range);
    }
}

void
CheckSize(const Problem& problem)
{
    const double antennas = static_cast<double>(problem.stations) * problem.antennas;
    if (problem.users > 0)
    {
        Range{1, Problem::MAX_TOTAL_ANTENNAS}.Check("stations x antennas", antennas);
    }
    Range{0, Problem::MAX_USERS}.Check("the number of users", problem.users);
    Range{0, Problem::MAX_COEFFICIENTS}.Check("stations x users x antennas",
                                              antennas * problem.users);
}

void
CheckChannel(const Problem& problem)
{
    const Shape shape{problem.stations, problem.users, problem.antennas};
    CheckCount("channel", problem.channel.size(), shape);
    for (std::size_t i = 0; i < problem.channel.size(); ++i)
    {
        const std::complex<double> gain = problem.channel[i];
        if (!GAIN.Holds(gain.real()))
        {
            GAIN.Refuse(NameEntry("channel_re", shape, i), gain.real());
        }
        if (!GAIN.Holds(gain.imag()))
        {
            GAIN.Refuse(NameEntry("channel_im", shape, i), gain.imag());
        }
    }
}

} // namespace

void
Validate(const Problem& problem)
{
    const std::size_t n = problem.stations;
    const std::size_t k = problem.users;
    CheckSize(problem);
    CheckChannel(problem);
    CheckArray("noise_w", problem.noiseW, {k}, POSITIVE_WATTS);
    CheckArray("sinr_target_db", problem.sinrTargetDb, {k}, TARGET_DB);
    CheckArray("max_power_w", problem.maxPowerW, {n}, WATTS);
    CheckArray("pa_efficiency", problem.paEfficiency, {n}, EFFICIENCY);
    CheckArray("compute_power_w", problem.computePowerW, {n, k}, WATTS);
    CheckOptionalArray("allowed", problem.allowed, {n, k}, {0, 1});
    CheckOptionalArray("max_tasks", problem.maxTasks, {n}, {0, UINT32_MAX});
    CheckOptionalArray("wake_power_w", problem.wakePowerW, {n}, WATTS);
    CheckOptionalArray("priority", problem.priority, {k}, WEIGHT);
}

Problem
SelectUsers(const Problem& problem, const std::vector<uint8_t>& keep)
{
    CheckCount("keep", keep.size(), {problem.users});
    Problem part = problem;
    part.channel = KeepUsers(problem.channel, keep, problem.antennas);
    part.noiseW = KeepUsers(problem.noiseW, keep);
    part.sinrTargetDb = KeepUsers(problem.sinrTargetDb, keep);
    part.computePowerW = KeepUsers(problem.computePowerW, keep);
    part.allowed = KeepUsers(problem.allowed, keep);
    part.priority = KeepUsers(problem.priority, keep);
    part.users = static_cast<uint32_t>(part.noiseW.size());
    return part;
}

} // namespace ns3::edge
