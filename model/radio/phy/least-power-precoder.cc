// SPDX-License-Identifier: GPL-2.0-only

#include "least-power-precoder.h"

#include "../../core/thread-optimizer.h"
#include "../../optimizer/user-subset.h"

#include <numeric>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(Precoder);
NS_OBJECT_ENSURE_REGISTERED(LeastPowerPrecoder);

TypeId
Precoder::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::Precoder").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

bool
Precoder::IsThreadSafe() const
{
    return false;
}

Beams
AdmitInOrder(const PrecoderState& state, const ServeAll& serve)
{
    if (std::optional<Beams> all = serve(state))
    {
        return std::move(*all);
    }
    const Problem& problem = state.problem;
    std::vector<uint32_t> order = state.order;
    if (order.empty())
    {
        order.resize(problem.users);
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&problem](uint32_t a, uint32_t b) {
            return problem.priority[a] > problem.priority[b];
        });
    }
    std::vector<uint8_t> flags(problem.users, 0);
    Beams beams;
    for (const uint32_t k : order)
    {
        flags[k] = 1;
        const PrecoderState some{SelectUsers(problem, flags),
                                 {},
                                 KeepUsers(state.errorVariance, flags),
                                 state.phaseErrorRad};
        if (std::optional<Beams> more = serve(some))
        {
            beams = std::move(*more);
        }
        else
        {
            flags[k] = 0;
        }
    }
    return SpreadUsers(beams, flags, problem.stations, problem.antennas);
}

std::optional<Beams>
FindLeastPowerBeams(const Problem& problem)
{
    OptimizerOptions options;
    options.algorithm = Algorithm::COORDINATED;
    Solution solution = GetThreadOptimizer().Solve(problem, options);
    return solution.status == SolveStatus::SOLVED ? std::optional(std::move(solution.beams))
                                                  : std::nullopt;
}

TypeId
LeastPowerPrecoder::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::LeastPowerPrecoder")
                                  .SetParent<Precoder>()
                                  .SetGroupName("EdgeInference")
                                  .AddConstructor<LeastPowerPrecoder>();
    return tid;
}

Beams
LeastPowerPrecoder::Precode(const PrecoderState& state)
{
    if (!state.order.empty())
    {
        return AdmitInOrder(state, [](const PrecoderState& some) {
            return FindLeastPowerBeams(some.problem);
        });
    }
    OptimizerOptions options;
    options.algorithm = Algorithm::COORDINATED;
    options.admit = true;
    options.effort = 0; // Whoever the greedy choice passes over gains weight for the next slot.
    Beams beams = GetThreadOptimizer().Solve(state.problem, options).beams;
    beams.resize(state.problem.channel.size());
    return beams;
}

bool
LeastPowerPrecoder::IsThreadSafe() const
{
    return true;
}

} // namespace ns3::edge
