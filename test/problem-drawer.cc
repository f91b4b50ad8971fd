// SPDX-License-Identifier: GPL-2.0-only

#include "problem-drawer.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

using Real = long double;
using Complex = std::complex<Real>;

/// Solves a system, given as rows that end in their right-hand sides, whose pivots are safe.
template <typename Number>
std::vector<Number>
Eliminate(std::vector<std::vector<Number>> rows)
{
    const std::size_t size = rows.size();
    std::vector<Number> x(size);
    for (std::size_t p = 0; p < size; ++p)
    {
        for (std::size_t i = p + 1; i < size; ++i)
        {
            const Number factor = rows[i][p] / rows[p][p];
            for (std::size_t j = p; j <= size; ++j)
            {
                rows[i][j] -= factor * rows[p][j];
            }
        }
    }
    for (std::size_t p = size; p-- > 0;)
    {
        x[p] = rows[p][size];
        for (std::size_t j = p + 1; j < size; ++j)
        {
            x[p] -= rows[p][j] * x[j];
        }
        x[p] /= rows[p][p];
    }
    return x;
}

/// The uplink that is dual to a problem, with given user powers and noise at each station.
struct DualUplink
{
    Complex GetChannel(uint32_t antenna, uint32_t user) const
    {
        const std::size_t index =
            problem.Antenna(antenna / problem.antennas, user, antenna % problem.antennas);
        return Complex(problem.channel[index]) / std::sqrt(Real{problem.noiseW[user]});
    }

    /// \return the receiver with the best SINR on the user's allowed stations
    std::vector<Complex> GetReceiver(uint32_t user) const
    {
        const uint32_t size = problem.stations * problem.antennas;
        const auto isAllowed = [&](uint32_t a) {
            return problem.IsAllowed(a / problem.antennas, user);
        };
        std::vector<std::vector<Complex>> rows(size, std::vector<Complex>(size + 1));
        for (uint32_t j = 0; j < problem.users; ++j)
        {
            std::vector<Complex> h(size);
            for (uint32_t a = 0; a < size; ++a)
            {
                h[a] = isAllowed(a) ? GetChannel(a, j) : 0;
            }
            for (uint32_t a = 0; a < size; ++a)
            {
                for (uint32_t b = 0; b < size && j != user; ++b)
                {
                    rows[a][b] += lambda[j] * h[a] * std::conj(h[b]);
                }
                rows[a][size] += j == user ? h[a] : 0;
                rows[a][a] += j == user ? weight[a / problem.antennas] : 0;
            }
        }
        return Eliminate(rows);
    }

    /// Sets the targets to the uplink's SINRs. \return what each station radiates in the downlink
    std::vector<Real> Dualise()
    {
        const uint32_t users = problem.users;
        std::vector<std::vector<Real>> control(users, std::vector<Real>(users + 1, 1));
        std::vector<std::vector<Complex>> receivers;
        for (uint32_t k = 0; k < users; ++k)
        {
            const std::vector<Complex>& u = receivers.emplace_back(GetReceiver(k));
            for (uint32_t j = 0; j < users; ++j)
            {
                Complex gain = 0;
                for (uint32_t a = 0; a < u.size(); ++a)
                {
                    gain += std::conj(GetChannel(a, j)) * u[a];
                }
                control[j][k] = j == k ? gain.real() / lambda[k] : -std::norm(gain);
                if (j == k)
                {
                    problem.sinrTargetDb[k] =
                        static_cast<double>(10 * std::log10(lambda[k] * gain.real()));
                }
            }
        }
        const std::vector<Real> powers = Eliminate(control);
        std::vector<Real> radiatedW(problem.stations);
        for (uint32_t k = 0; k < users; ++k)
        {
            for (uint32_t a = 0; a < receivers[k].size(); ++a)
            {
                radiatedW[a / problem.antennas] += powers[k] * std::norm(receivers[k][a]);
            }
        }
        return radiatedW;
    }

    Problem& problem;
    std::vector<Real> lambda;
    std::vector<Real> weight;
};

Problem
MakeBlank(uint32_t stations, uint32_t users, uint32_t antennas)
{
    Problem problem;
    problem.stations = stations;
    problem.users = users;
    problem.antennas = antennas;
    problem.noiseW.assign(users, std::pow(10.0, -12.7));
    problem.maxPowerW.assign(stations, 1);
    problem.paEfficiency.assign(stations, 0.25);
    problem.computePowerW.assign(std::size_t{stations} * users, 0.45);
    return problem;
}

} // namespace

ProblemDrawer::ProblemDrawer(uint64_t seed)
    : m_random(seed)
{
}

double
ProblemDrawer::Uniform(double low, double high)
{
    return low + (high - low) * std::ldexp(static_cast<double>(m_random() >> 11U) + 0.5, -53);
}

uint32_t
ProblemDrawer::Integer(uint32_t low, uint32_t high)
{
    return low + static_cast<uint32_t>(m_random() % (high - low + 1));
}

double
ProblemDrawer::LogUniform(double low, double high)
{
    return std::exp(Uniform(std::log(low), std::log(high)));
}

std::complex<double>
ProblemDrawer::Gaussian()
{
    const double radius = std::sqrt(-std::log(Uniform(0, 1)));
    return std::polar(radius, Uniform(0, 2 * M_PI));
}

Problem
ProblemDrawer::DrawCell(uint32_t stations, uint32_t users, uint32_t antennas, double targetDb)
{
    Problem problem = MakeBlank(stations, users, antennas);
    problem.sinrTargetDb.assign(users, targetDb);
    const double sideKm = std::sqrt(stations / 8.0);
    std::vector<std::complex<double>> places(stations + users);
    for (std::complex<double>& place : places)
    {
        place = {Uniform(0, sideKm), Uniform(0, sideKm)};
    }
    for (uint32_t n = 0; n < stations; ++n)
    {
        for (uint32_t k = 0; k < users; ++k)
        {
            const double km = std::max(std::abs(places[n] - places[stations + k]), 1e-3);
            for (uint32_t l = 0; l < antennas; ++l)
            {
                problem.channel.push_back(Gaussian() *
                                          std::pow(10.0, -(128.1 + 37.6 * std::log10(km)) / 20));
            }
        }
    }
    return problem;
}

void
ProblemDrawer::AddCosts(Problem& problem)
{
    const double typicalW = problem.computePowerW.front();
    problem.allowed.clear();
    for (double& costW : problem.computePowerW)
    {
        costW *= Integer(0, 30) == 0 ? 0 : LogUniform(0.1, 10);
        problem.allowed.push_back(Integer(0, 4) == 0 ? 0 : 1);
    }
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        problem.allowed[problem.Link(Integer(0, problem.stations - 1), k)] = 1;
    }
    problem.wakePowerW.resize(problem.stations);
    std::generate(problem.wakePowerW.begin(), problem.wakePowerW.end(), [&] {
        return typicalW * Uniform(0, 5);
    });
}

/// Signal-to-noise ratios at full power run from 0 to 120 dB, spread by up to 80 dB in one problem.
void
ProblemDrawer::DrawWideChannel(Problem& problem)
{
    const double spreadDb = Uniform(0, 80);
    const double floorDb = Uniform(0, 40);
    const double own = Integer(0, 1) == 0 ? 1 : LogUniform(1e-3, 1);
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        std::vector<std::complex<double>> shared(problem.antennas);
        std::generate(shared.begin(), shared.end(), [&] { return Gaussian(); });
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            const double snr =
                std::pow(10.0, (floorDb + spreadDb * std::pow(Uniform(0, 1), 2)) / 10);
            const double amplitude = std::sqrt(snr * problem.noiseW[k] / problem.maxPowerW[n]);
            for (const std::complex<double>& common : shared)
            {
                problem.channel.push_back(amplitude *
                                          (std::sqrt(1 - own * own) * common + own * Gaussian()));
            }
        }
    }
}

/**
 * Chooses the dual answer first, and the targets and limits for which it is the answer. Lowering
 * every limit from the power then radiated makes the problem infeasible, by weak duality.
 */
void
ProblemDrawer::BuildAroundPrices(KnownProblem& known)
{
    Problem& problem = known.problem;
    DualUplink uplink{problem, {}, {}};
    std::vector<bool> tight;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        tight.push_back(Integer(0, 2) == 0);
        uplink.weight.push_back((1 + (tight[n] ? LogUniform(1e-2, 1e2) : 0)) /
                                problem.paEfficiency[n]);
    }
    const double load = LogUniform(0.1, 1e3);
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        Real gain = 0;
        for (uint32_t a = 0; a < problem.stations * problem.antennas; ++a)
        {
            const uint32_t n = a / problem.antennas;
            gain +=
                problem.IsAllowed(n, k) ? std::norm(uplink.GetChannel(a, k)) / uplink.weight[n] : 0;
        }
        uplink.lambda.push_back(load * LogUniform(0.1, 10) / gain);
    }
    const std::vector<Real> radiatedW = uplink.Dualise();

    const uint32_t kind = Integer(0, 2);
    const double margin = LogUniform(1e-5, 0.5);
    known.feasible = kind != 0;
    double transmitW = 0;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        const double slack =
            kind == 0 ? -margin : (kind == 1 ? margin : (tight[n] ? 0 : LogUniform(0.1, 1e3)));
        problem.maxPowerW[n] = static_cast<double>(radiatedW[n]) * (1 + slack);
        transmitW += static_cast<double>(radiatedW[n]) / problem.paEfficiency[n];
    }
    if (kind == 2)
    {
        known.leastTransmitW = transmitW;
    }
}

/// Two users with one channel cannot both hear their own beam above the other's.
void
ProblemDrawer::MakeImpossible(Problem& problem)
{
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        std::copy_n(&problem.channel[problem.Antenna(n, 0, 0)],
                    problem.antennas,
                    &problem.channel[problem.Antenna(n, 1, 0)]);
    }
    problem.allowed.clear();
    problem.sinrTargetDb[1] = LogUniform(0.01, 10) - problem.sinrTargetDb[0];
}

KnownProblem
ProblemDrawer::DrawWide()
{
    const bool large = Integer(0, 49) == 0;
    const uint32_t stations = Integer(1, large ? 12 : 6);
    const uint32_t antennas = Integer(1, 4);
    const uint32_t users = Integer(1, std::min(stations * antennas + 3, large ? 24U : 10U));
    KnownProblem known{MakeBlank(stations, users, antennas), std::nullopt, std::nullopt};
    Problem& problem = known.problem;
    const double noiseW = LogUniform(1e-20, 1e3);
    const double powerW = LogUniform(1e-3, 1e3);
    const double targetDb = Uniform(-15, 30);
    for (uint32_t k = 0; k < users; ++k)
    {
        problem.noiseW[k] = noiseW * LogUniform(0.3, 3);
        problem.sinrTargetDb.push_back(targetDb + Uniform(-5, 5));
    }
    for (uint32_t n = 0; n < stations; ++n)
    {
        problem.maxPowerW[n] = powerW * LogUniform(0.3, 3);
        problem.paEfficiency[n] = Uniform(0.05, 1);
    }
    problem.computePowerW.assign(problem.computePowerW.size(), powerW * LogUniform(1e-4, 10));
    if (Integer(0, 2) == 0)
    {
        AddCosts(problem);
    }
    DrawWideChannel(problem);

    const uint32_t kind = Integer(0, 9);
    if (kind < 5)
    {
        BuildAroundPrices(known);
    }
    else if (kind == 5 && users > 1)
    {
        MakeImpossible(problem);
        known.feasible = false;
    }
    return known;
}

} // namespace ns3::edge
