// SPDX-License-Identifier: GPL-2.0-only

#include "optimality.h"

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
    norms.Reset(problem.users, problem.stations);
    for (int k = 0; k < problem.users; ++k)
    {
        const double* value = beams[k];
        for (int n = 0; n < problem.stations; ++n)
        {
            double sum = 0;
            for (int l = 0; l < problem.antennas; ++l, value += 2)
            {
                sum += value[0] * value[0] + value[1] * value[1];
            }
            norms[k][n] = sum;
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
    radiatedW.setZero(problem.stations);
    priced.Reset(1, half);
    double* const interference = priced[0];
    for (int j = 0; j < problem.users; ++j)
    {
        double* const heard = coupling[j];
        shortfall[j] = heard[j];
        heard[j] = heard[half + j] = 0;
        largestNorm[j] = 0;
        for (int n = 0; n < problem.stations; ++n)
        {
            largestNorm[j] = std::max(largestNorm[j], norm[j][n]);
            radiatedW[n] += norm[j][n] * norm[j][n];
        }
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
    }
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
    Multiply(priced, subproblem.sent, point.pull);
    point.offset = prices.lambda.sum();
    for (int n = 0; n < problem.stations; ++n)
    {
        if (prices.mu[n] == 0)
        {
            continue;
        }
        point.offset -= prices.mu[n] * std::sqrt(problem.maxPowerW[n] * radiatedW[n]);
        for (int k = 0; k < problem.users; ++k)
        {
            for (int i = n * subproblem.groupSize; i < (n + 1) * subproblem.groupSize; ++i)
            {
                point.pull[k][i] += prices.mu[n] * point.beams[k][i];
            }
        }
    }
    gradient.Reshape(half, point.pull.GetWidth());
    gradient.All() = point.pull.All() +
                     subproblem.proximalWeight * (point.beams.All() - subproblem.centre.All());
    MeasureNorms(subproblem, gradient, gradientNorm);
}

} // namespace ns3::edge
