// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PROBLEM_DRAWER_H
#define EDGE_PROBLEM_DRAWER_H

#include "ns3/edge-problem.h"

#include <optional>
#include <random>

namespace ns3::edge
{

/// A problem, with what its construction says of it.
struct KnownProblem
{
    Problem problem;
    std::optional<bool> feasible;
    std::optional<double> leastTransmitW; ///< With every allowed link.
};

/// Draws problems from a seed, the same ones with any standard library.
class ProblemDrawer
{
  public:
    explicit ProblemDrawer(uint64_t seed);

    double Uniform(double low, double high);
    uint32_t Integer(uint32_t low, uint32_t high);

    /// \return the paper's scenario: a square at its density of stations, path loss and fading
    Problem DrawCell(uint32_t stations, uint32_t users, uint32_t antennas, double targetDb);

    /// Gives the links unequal costs, forbids some, and makes stations pay to wake.
    void AddCosts(Problem& problem);

    /// \return a problem from wide ranges of size, scale, target and channel correlation
    KnownProblem DrawWide();

  private:
    double LogUniform(double low, double high);
    std::complex<double> Gaussian();
    void DrawWideChannel(Problem& problem);
    void BuildAroundPrices(KnownProblem& known);
    void MakeImpossible(Problem& problem);

    std::mt19937_64 m_random;
};

} // namespace ns3::edge

#endif // EDGE_PROBLEM_DRAWER_H
