// SPDX-License-Identifier: GPL-2.0-only

#include "beam-powers.h"

#include "../../access/link-budget.h"
#include "../../core/decibels.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace ns3::edge
{

namespace
{

/// What beams of given directions bring to each user, in rows, from each beam, in columns.
struct Coupling
{
    Eigen::MatrixXd known;   //!< On the estimate.
    Eigen::MatrixXd unknown; //!< The mean power that the errors add.
    Eigen::VectorXd radial;  //!< The part of a user's own that moves the signal's amplitude.
};

Coupling
Couple(const Problem& problem,
       const Beams& beams,
       const std::vector<double>& errorVariance,
       double phaseErrorRad)
{
    const uint32_t users = problem.users;
    const double coherence = std::exp(-phaseErrorRad * phaseErrorRad);
    Coupling coupling{Eigen::MatrixXd(users, users),
                      Eigen::MatrixXd::Zero(users, users),
                      Eigen::VectorXd::Zero(users)};
    Eigen::VectorXcd sums(users);
    for (uint32_t j = 0; j < users; ++j)
    {
        sums.setZero();
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            const std::complex<double>* beam = &beams[problem.Antenna(n, j, 0)];
            const double beamW = GetPowerGain(beam, problem.antennas);
            for (uint32_t k = 0; k < users && beamW > 0; ++k)
            {
                const std::complex<double>* gains = &problem.channel[problem.Antenna(n, k, 0)];
                std::complex<double> part;
                for (uint32_t l = 0; l < problem.antennas; ++l)
                {
                    part += std::conj(gains[l]) * beam[l];
                }
                sums[k] += part;
                const double strayW =
                    errorVariance.empty() ? 0 : errorVariance[problem.Link(n, k)] * beamW;
                const double turnedW = (1 - coherence) * std::norm(part);
                coupling.unknown(k, j) += strayW + turnedW;
                coupling.radial[k] += k == j ? (strayW + (1 - coherence) * turnedW) / 2 : 0;
            }
        }
        coupling.known.col(j) = coherence * sums.cwiseAbs2();
    }
    return coupling;
}

Eigen::VectorXd
GetTargets(const Problem& problem)
{
    return Eigen::Map<const Eigen::VectorXd>(problem.sinrTargetDb.data(), problem.users)
        .unaryExpr(&FromDb);
}

/// \return the factors on the beams' powers that meet the targets exactly, if any do
std::optional<Eigen::VectorXd>
SolveFactors(const Problem& problem, const Eigen::MatrixXd& heard, const Eigen::VectorXd& targets)
{
    Eigen::MatrixXd system = -heard;
    system.diagonal() = heard.diagonal().cwiseQuotient(targets);
    const Eigen::VectorXd perNoise =
        Eigen::Map<const Eigen::VectorXd>(problem.noiseW.data(), problem.users).cwiseInverse();
    Eigen::VectorXd factors =
        (perNoise.asDiagonal() * system).partialPivLu().solve(Eigen::VectorXd::Ones(problem.users));
    return factors.allFinite() && factors.minCoeff() > 0 ? std::optional(std::move(factors))
                                                         : std::nullopt;
}

Beams
Scale(const Problem& problem, Beams beams, const Eigen::VectorXd& factors)
{
    const Eigen::VectorXd amplitudes = factors.cwiseSqrt();
    for (std::size_t i = 0; i < beams.size(); ++i)
    {
        beams[i] *= amplitudes[static_cast<Eigen::Index>(i / problem.antennas % problem.users)];
    }
    return beams;
}

/// \return the standard deviation of the logarithm of a user's SINR
double
GetSpread(const Coupling& coupling, const Eigen::VectorXd& factors, uint32_t k, double noiseW)
{
    double meanW = noiseW;
    double variance = 0;
    for (uint32_t j = 0; j < factors.size(); ++j)
    {
        const double knownW = j == k ? 0 : coupling.known(k, j) * factors[j];
        const double unknownW = j == k ? 0 : coupling.unknown(k, j) * factors[j];
        meanW += knownW + unknownW;
        variance += unknownW * (2 * knownW + unknownW);
    }
    return std::sqrt(4 * coupling.radial[k] / (coupling.known(k, k) + coupling.unknown(k, k)) +
                     variance / (meanW * meanW));
}

} // namespace

Beams
PointByMaximumRatio(const Problem& problem)
{
    Beams beams = problem.channel;
    for (std::size_t i = 0; i < beams.size(); ++i)
    {
        beams[i] *= problem.allowed[i / problem.antennas] != 0 ? 1 : 0;
    }
    return beams;
}

// Each user counts with the power that would give it its target alone, so the nulls deepen as the
// targets rise.
Beams
PointByZeroForcing(const Problem& problem)
{
    const Eigen::Index size = Eigen::Index{problem.stations} * problem.antennas;
    Beams beams = PointByMaximumRatio(problem);
    Eigen::MatrixXcd gains(size, problem.users);
    Eigen::MatrixXcd own(size, problem.users);
    const auto getIndex = [&problem](Eigen::Index row, uint32_t k) {
        return problem.Antenna(row / problem.antennas, k, row % problem.antennas);
    };
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        for (Eigen::Index row = 0; row < size; ++row)
        {
            gains(row, k) = problem.channel[getIndex(row, k)];
            own(row, k) = beams[getIndex(row, k)];
        }
        gains.col(k) *= std::sqrt(FromDb(problem.sinrTargetDb[k])) / own.col(k).norm();
    }
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        // By the push-through identity, so that the system has a row for each user.
        const Eigen::MatrixXcd seen =
            (own.col(k).array() != std::complex<double>()).cast<double>().matrix().asDiagonal() *
            gains;
        Eigen::MatrixXcd gram = seen.adjoint().lazyProduct(seen);
        gram.diagonal().array() += 1;
        const Eigen::VectorXcd weights = gram.llt().solve(Eigen::VectorXcd::Unit(problem.users, k));
        for (Eigen::Index row = 0; row < size; ++row)
        {
            beams[getIndex(row, k)] = seen.row(row).transpose().cwiseProduct(weights).sum();
        }
    }
    return beams;
}

std::optional<Beams>
MeetTargets(const Problem& problem, Beams directions)
{
    const auto factors =
        SolveFactors(problem, Couple(problem, directions, {}, 0).known, GetTargets(problem));
    return factors ? std::optional(Scale(problem, std::move(directions), *factors)) : std::nullopt;
}

// The errors' mean power counts as signal or as interference. Their spread raises each target, and
// depends on the powers in turn.
std::optional<Beams>
MeetTargetsRobustly(const PrecoderState& state, Beams directions, double deviations)
{
    constexpr int rounds = 3;
    constexpr double leastAmplitude = 0.25; // No target rises by more than 12 dB.
    const Problem& problem = state.problem;
    const Coupling coupling = Couple(problem, directions, state.errorVariance, state.phaseErrorRad);
    Eigen::VectorXd factors = Eigen::VectorXd::Ones(problem.users);
    for (int round = 0; round < rounds; ++round)
    {
        Eigen::VectorXd targets = GetTargets(problem);
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            const double spread = GetSpread(coupling, factors, k, problem.noiseW[k]);
            targets[k] /= std::pow(std::max(1 - deviations * spread / 2, leastAmplitude), 2);
        }
        const auto next = SolveFactors(problem, coupling.known + coupling.unknown, targets);
        if (!next)
        {
            return std::nullopt;
        }
        factors = *next;
    }
    return Scale(problem, std::move(directions), factors);
}

bool
IsWithinLimits(const Problem& problem, const Beams& beams)
{
    const std::size_t weights = std::size_t{problem.users} * problem.antennas;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        if (!(GetPowerGain(&beams[n * weights], weights) <=
              problem.maxPowerW[n] * (1 + CONSTRAINT_TOLERANCE)))
        {
            return false;
        }
    }
    return true;
}

} // namespace ns3::edge
