// SPDX-License-Identifier: GPL-2.0-only

#include "uplink-receiver.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace ns3::edge
{

namespace
{

constexpr int MAX_ITERATIONS = 50;
constexpr double POWER_TOLERANCE = 1e-6;

Eigen::Map<const Eigen::MatrixXcd>
AsMatrix(const UplinkChannel& channel)
{
    const auto rows = static_cast<Eigen::Index>(channel.antennas);
    return {channel.gains.data(), rows, static_cast<Eigen::Index>(channel.gains.size()) / rows};
}

Eigen::MatrixXcd
MakeGram(const UplinkChannel& channel)
{
    return AsMatrix(channel).adjoint().lazyProduct(AsMatrix(channel));
}

/// Divides columns by L, where L L^H is I + heard. It overwrites both.
void
Whiten(Eigen::MatrixXcd& heard, Eigen::MatrixXcd& columns)
{
    // Rounding acts as a trace of noise, which keeps the matrix definite at any SNR.
    heard.diagonal() = (heard.diagonal() * (1 + 1e-14)).array() + 1;
    const Eigen::LLT<Eigen::Ref<Eigen::MatrixXcd>> factors(heard);
    factors.matrixL().solveInPlace(columns);
}

// A user's mean squared error is its diagonal entry of the inverse of I + P^1/2 H^H H P^1/2, and
// its SINR is one over that error, less one.
std::vector<double>
ComputeSinr(const Eigen::MatrixXcd& gram, const std::vector<double>& powersW)
{
    const Eigen::Index users = gram.rows();
    const Eigen::VectorXd amplitudes =
        Eigen::Map<const Eigen::VectorXd>(powersW.data(), users).cwiseSqrt();
    Eigen::MatrixXcd heard = amplitudes.asDiagonal() * gram * amplitudes.asDiagonal();
    Eigen::MatrixXcd inverse = Eigen::MatrixXcd::Identity(users, users);
    Whiten(heard, inverse);
    std::vector<double> sinr(powersW.size());
    for (Eigen::Index k = 0; k < users; ++k)
    {
        sinr[k] = std::max(0.0, 1 / inverse.col(k).squaredNorm() - 1);
    }
    return sinr;
}

} // namespace

double
UplinkChannel::GetSnrPerW(std::size_t user) const
{
    double snr = 0;
    for (std::size_t l = 0; l < antennas; ++l)
    {
        snr += std::norm(gains[user * antennas + l]);
    }
    return snr;
}

std::vector<double>
UplinkChannel::GetSinr(const std::vector<double>& powersW) const
{
    return ComputeSinr(MakeGram(*this), powersW);
}

UplinkChannel
UplinkChannel::Among(const UplinkChannel& others, const std::vector<double>& othersW) const
{
    const Eigen::Map<const Eigen::VectorXd> powersW(othersW.data(), AsMatrix(others).cols());
    const Eigen::MatrixXcd sent = AsMatrix(others) * powersW.cwiseSqrt().asDiagonal();
    Eigen::MatrixXcd heard = sent.lazyProduct(sent.adjoint());
    Eigen::MatrixXcd whitened = AsMatrix(*this);
    Whiten(heard, whitened);
    return {antennas, {whitened.data(), whitened.data() + whitened.size()}};
}

// From the powers that would do without interference, each user scales its own by what it lacks.
// The powers only rise, towards the one fixed point.
std::vector<double>
UplinkChannel::ControlPowers(const std::vector<double>& goals,
                             const std::vector<double>& limitsW) const
{
    const Eigen::MatrixXcd gram = MakeGram(*this);
    std::vector<double> powersW(goals.size());
    for (std::size_t k = 0; k < goals.size(); ++k)
    {
        powersW[k] = std::min(limitsW[k], goals[k] / GetSnrPerW(k));
    }
    bool settled = goals.size() < 2;
    for (int iteration = 0; !settled && iteration < MAX_ITERATIONS; ++iteration)
    {
        const std::vector<double> sinr = ComputeSinr(gram, powersW);
        settled = true;
        for (std::size_t k = 0; k < goals.size(); ++k)
        {
            const double nextW = std::min(limitsW[k], powersW[k] * goals[k] / sinr[k]);
            settled = settled && nextW <= powersW[k] * (1 + POWER_TOLERANCE);
            powersW[k] = nextW;
        }
    }
    return powersW;
}

} // namespace ns3::edge
