// SPDX-License-Identifier: GPL-2.0-only

#include "optimality.h"

#include "group-algebra.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

/// Sets the norm of each link's part of a table of beams.
EDGE_INLINE void
MeasureNorms(const Subproblem& subproblem, const Table& beams, Table& norms)
{
    const ScaledProblem& problem = *subproblem.problem;
    const GroupAlgebra group{subproblem.groupSize};
    norms.Reset(problem.users, problem.stations);
    for (int k = 0; k < problem.users; ++k)
    {
        const double* beam = beams[k];
        double* const norm = norms[k];
        for (int n = 0; n < problem.stations; ++n, beam += group.size)
        {
            norm[n] = group.Dot(beam, beam);
        }
    }
    norms.All() = norms.All().cwiseSqrt();
}

} // namespace

EDGE_KERNEL void
Optimality::MeasureBeams(const Subproblem& subproblem, const Table& beams)
{
    const ScaledProblem& problem = *subproblem.problem;
    const int half = problem.paddedUsers;
    Multiply(beams, problem.heard, coupling);
    MeasureNorms(subproblem, beams, norm);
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
    for (int j = 0; j < half; ++j)
    {
        for (int k = 0; k < width; k += LANES)
        {
            PackAt(priced[j] + k) = PackAt(coupling[j] + k) * PackAt(lambda + k);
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
    MeasureNorms(subproblem, gradient, gradientNorm);
}

} // namespace ns3::edge
