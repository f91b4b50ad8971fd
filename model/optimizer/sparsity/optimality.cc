// SPDX-License-Identifier: GPL-2.0-only

#include "optimality.h"

#include "group-algebra.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

/// Sets the norms of a user's links, and what all users hear of those that have a beam.
EDGE_INLINE void
Optimality::MeasureUser(const Subproblem& subproblem, const double* beam, int user)
{
    const ScaledProblem& problem = *subproblem.problem;
    const GroupAlgebra group{subproblem.groupSize};
    double* const norms = norm[user];
    int* const pairs = m_pairs.data();
    int count = 0;
    for (int n = 0, stations = problem.stations; n < stations; ++n)
    {
        const int first = n * group.size;
        const double squared = group.Dot(beam + first, beam + first);
        if (squared != 0)
        {
            norms[n] = std::sqrt(squared);
            for (int i = 0; i < group.size; i += 2)
            {
                pairs[count++] = first + i;
            }
        }
    }
    MultiplySparse(beam, pairs, count, problem.heard, coupling[user]);
}

EDGE_KERNEL void
Optimality::MeasureBeams(const Subproblem& subproblem, const Table& beams)
{
    const ScaledProblem& problem = *subproblem.problem;
    const int half = problem.paddedUsers;
    coupling.Reshape(half, 2 * half);
    std::fill(coupling[problem.users], coupling[half], 0);
    norm.Reset(problem.users, problem.stations);
    m_pairs.resize(problem.heard.GetRows());
    for (int j = 0; j < problem.users; ++j)
    {
        MeasureUser(subproblem, beams[j], j);
    }
    shortfall.resize(problem.users);
    largestNorm.resize(problem.users);
    priced.Reset(2, std::max(half, problem.stations));
    double* const interference = priced[0];
    double* const radiated = priced[1];
    for (int j = 0; j < problem.users; ++j)
    {
        double* const heard = coupling[j];
        shortfall[j] = heard[j];
        heard[j] = heard[half + j] = 0;
    }
    for (int j = 0; j < problem.users; ++j)
    {
        double* const heard = coupling[j];
        for (int k = 0; k < half; k += LANES)
        {
            PackAt(interference + k) += PackAt(heard + k) * PackAt(heard + k) +
                                        PackAt(heard + half + k) * PackAt(heard + half + k);
        }
        heard[j] = -shortfall[j] / problem.target[j];
        Pack largest{};
        for (int n = 0; n < problem.stations; n += LANES)
        {
            const Pack norms = PackAt(norm[j] + n);
            PackAt(radiated + n) += norms * norms;
            largest = norms > largest ? norms : largest;
        }
        largestNorm[j] = std::max({largest[0], largest[1], largest[2], largest[3]});
    }
    radiatedW = priced.Part(1, 0, problem.stations);
    disturbance = 1 + priced.Part(0, 0, problem.users).array();
    shortfall = (disturbance - shortfall.square() / problem.target) / 2;
}

EDGE_KERNEL void
Optimality::MeasurePrices(const Subproblem& subproblem, SparsePoint& point)
{
    const ScaledProblem& problem = *subproblem.problem;
    const Prices& prices = point.prices;
    const int half = problem.paddedUsers;
    const int width = 2 * half;
    priced.Reshape(half, width);
    gradient.Reset(1, width);
    double* const lambda = gradient[0];
    std::copy_n(prices.lambda.data(), problem.users, lambda);
    std::copy_n(prices.lambda.data(), problem.users, lambda + half);
    for (int k = 0; k < width; k += LANES)
    {
        const Pack price = PackAt(lambda + k);
        const double* from = coupling[0] + k;
        double* to = priced[0] + k;
        for (int j = 0; j < half; ++j, from += width, to += width)
        {
            PackAt(to) = PackAt(from) * price;
        }
    }
    Multiply(priced, subproblem.sent, point.constraintGradient);
    const GroupAlgebra group{subproblem.groupSize};
    point.offset = prices.lambda.sum();
    for (int n = 0; n < problem.stations; ++n)
    {
        if (prices.mu[n] == 0)
        {
            continue;
        }
        point.offset -= prices.mu[n] * std::sqrt(subproblem.maxPowerW[n] * radiatedW[n]);
        for (int k = 0; k < problem.users; ++k)
        {
            double* const constraintGradient = point.constraintGradient[k] + n * group.size;
            group.Combine(constraintGradient,
                          1,
                          constraintGradient,
                          prices.mu[n],
                          point.beams[k] + n * group.size);
        }
    }
    gradient.Reshape(half, point.constraintGradient.GetWidth());
    const double beta = subproblem.proximalWeight;
    const double* const constraintGradient = point.constraintGradient[0];
    const double* const beams = point.beams[0];
    const double* const centre = subproblem.centre[0];
    double* const sum = gradient[0];
    for (int i = 0, end = half * gradient.GetWidth(); i < end; i += LANES)
    {
        PackAt(sum + i) =
            PackAt(constraintGradient + i) + beta * (PackAt(beams + i) - PackAt(centre + i));
    }
    squaredGradient.Reset(problem.users, problem.stations);
    for (int k = 0; k < problem.users; ++k)
    {
        const double* part = gradient[k];
        double* const squared = squaredGradient[k];
        for (int n = 0; n < problem.stations; ++n, part += group.size)
        {
            squared[n] = group.Dot(part, part);
        }
    }
}

} // namespace ns3::edge
