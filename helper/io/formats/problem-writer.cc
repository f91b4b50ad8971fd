// SPDX-License-Identifier: GPL-2.0-only

#include "problem-format.h"

#include "ns3/edge-problem-file.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <ostream>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

using OrderedJson = nlohmann::ordered_json;
using Extents = std::vector<std::size_t>;

/// \return nested lists of the values from next on, which moves past them
template <typename Iterator>
OrderedJson
NestFrom(Iterator& next, const Extents& shape, std::size_t depth)
{
    OrderedJson::array_t list;
    list.reserve(shape[depth]);
    for (std::size_t i = 0; i < shape[depth]; ++i)
    {
        list.push_back(depth + 1 == shape.size() ? OrderedJson(*next++)
                                                 : NestFrom(next, shape, depth + 1));
    }
    return list;
}

template <typename T>
void
PutArray(OrderedJson& object,
         const std::string& key,
         const std::vector<T>& values,
         const Extents& shape)
{
    std::size_t count = 1;
    for (const std::size_t extent : shape)
    {
        count *= extent;
    }
    if (values.size() != count)
    {
        throw std::invalid_argument("cannot write " + key + ": it has " +
                                    std::to_string(values.size()) + " values, not " +
                                    std::to_string(count));
    }
    auto next = values.begin();
    object[key] = NestFrom(next, shape, 0);
}

template <typename T>
void
PutUnlessEmpty(OrderedJson& object,
               const char* key,
               const std::vector<T>& values,
               const Extents& shape)
{
    if (!values.empty())
    {
        PutArray(object, key, values, shape);
    }
}

/// Puts an N x K x L array as stem_re and stem_im.
void
PutComplex(OrderedJson& object,
           const std::string& stem,
           const std::vector<std::complex<double>>& values,
           const Problem& problem)
{
    const Extents shape{problem.stations, problem.users, problem.antennas};
    std::vector<double> part(values.size());
    std::transform(values.begin(), values.end(), part.begin(), [](auto z) { return z.real(); });
    PutArray(object, stem + "_re", part, shape);
    std::transform(values.begin(), values.end(), part.begin(), [](auto z) { return z.imag(); });
    PutArray(object, stem + "_im", part, shape);
}

std::vector<uint8_t>
AsZeroOrOne(std::vector<uint8_t> flags)
{
    for (uint8_t& flag : flags)
    {
        flag = flag != 0 ? 1 : 0;
    }
    return flags;
}

void
PutDecision(OrderedJson& answer,
            const Problem& problem,
            const Solution& solution,
            bool alwaysAdmitted)
{
    answer["total_power_w"] = solution.GetTotalPowerW();
    answer["transmit_power_w"] = solution.transmitPowerW;
    answer["compute_power_w"] = solution.computePowerW;
    answer["wake_power_w"] = solution.wakePowerW;
    if (alwaysAdmitted || std::count(solution.admitted.begin(), solution.admitted.end(), 0) > 0)
    {
        PutArray(answer, "admitted", AsZeroOrOne(solution.admitted), {problem.users});
    }
    PutArray(answer, "tasks", AsZeroOrOne(solution.tasks), {problem.stations, problem.users});
    PutComplex(answer, "beam", solution.beams, problem);
}

void
PutTraces(OrderedJson& answer, const std::vector<StageOneIteration>& iterations)
{
    const auto put = [&](const char* key, double StageOneIteration::*member) {
        OrderedJson& trace = answer[key] = OrderedJson::array();
        for (const StageOneIteration& iteration : iterations)
        {
            trace.push_back(iteration.*member);
        }
    };
    put("objective_trace", &StageOneIteration::objective);
    put("step_trace", &StageOneIteration::stepLength);
    put("residual_trace", &StageOneIteration::residual);
    put("duality_gap_trace", &StageOneIteration::dualityGap);
}

const char*
GetStatusName(SolveStatus status)
{
    if (status == SolveStatus::SOLVED)
    {
        return "solved";
    }
    return status == SolveStatus::INFEASIBLE ? "infeasible" : "not_converged";
}

void
WriteLine(std::ostream& stream, const OrderedJson& object)
{
    stream << object.dump(-1, ' ', false, OrderedJson::error_handler_t::replace) << '\n';
}

} // namespace

void
WriteProblem(std::ostream& stream, const Problem& problem)
{
    Validate(problem);
    const std::size_t n = problem.stations;
    const std::size_t k = problem.users;
    OrderedJson object;
    object["format"] = PROBLEM_FORMAT;
    object["name"] = problem.name;
    if (problem.channel.empty())
    {
        object["antennas"] = problem.antennas; // Empty lists cannot show it.
    }
    PutArray(object, "sinr_target_db", problem.sinrTargetDb, {k});
    PutArray(object, "noise_w", problem.noiseW, {k});
    PutArray(object, "max_power_w", problem.maxPowerW, {n});
    PutArray(object, "pa_efficiency", problem.paEfficiency, {n});
    PutArray(object, "compute_power_w", problem.computePowerW, {n, k});
    PutUnlessEmpty(object, "allowed", problem.allowed, {n, k});
    PutUnlessEmpty(object, "max_tasks", problem.maxTasks, {n});
    PutUnlessEmpty(object, "wake_power_w", problem.wakePowerW, {n});
    PutUnlessEmpty(object, "priority", problem.priority, {k});
    PutComplex(object, "channel", problem.channel, problem);
    WriteLine(stream, object);
}

void
WriteAnswer(std::ostream& stream,
            const Problem& problem,
            const Solution& solution,
            const AnswerOptions& options)
{
    OrderedJson answer;
    answer["name"] = problem.name;
    answer["status"] = GetStatusName(solution.status);
    if (options.solveSeconds)
    {
        answer["solve_seconds"] = *options.solveSeconds;
    }
    if (solution.lowerBoundW && std::isfinite(*solution.lowerBoundW))
    {
        answer["lower_bound_w"] = *solution.lowerBoundW;
        answer["optimal"] = solution.optimal;
    }
    if (solution.status == SolveStatus::SOLVED)
    {
        PutDecision(answer, problem, solution, options.alwaysAdmitted);
        if (options.alwaysTraces || !solution.iterations.empty())
        {
            PutTraces(answer, solution.iterations);
        }
    }
    WriteLine(stream, answer);
}

} // namespace ns3::edge
