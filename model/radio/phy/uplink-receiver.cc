// SPDX-License-Identifier: GPL-2.0-only

#include "uplink-receiver.h"

#include "../../access/link-budget.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace ns3::edge
{

namespace
{

constexpr int MAX_ITERATIONS = 50;

/// The senders that are heard in one sub-band.
struct Heard
{
    std::vector<std::size_t> senders;
    Eigen::MatrixXcd gains; //!< A column for each.

    Heard(const std::vector<UplinkSender>& all, std::size_t subband)
    {
        for (std::size_t k = 0; k < all.size(); ++k)
        {
            senders.insert(senders.end(), all[k].gains[subband].empty() ? 0 : 1, k);
        }
        const std::size_t rows = senders.empty() ? 0 : all[senders[0]].gains[subband].size();
        gains.resize(static_cast<Eigen::Index>(rows), static_cast<Eigen::Index>(senders.size()));
        for (Eigen::Index k = 0; k < gains.cols(); ++k)
        {
            std::copy_n(all[senders[k]].gains[subband].begin(), rows, gains.col(k).data());
        }
    }

    Eigen::VectorXd GetAmplitudes(const std::vector<double>& powersW) const
    {
        Eigen::VectorXd amplitudes(gains.cols());
        for (Eigen::Index k = 0; k < gains.cols(); ++k)
        {
            amplitudes[k] = std::sqrt(powersW[senders[k]]);
        }
        return amplitudes;
    }
};

/// Divides columns by L, where L L^H is I + heard. It overwrites both.
void
Whiten(Eigen::MatrixXcd& heard, Eigen::MatrixXcd& columns)
{
    // Rounding acts as a trace of noise, which keeps the matrix definite at any SNR.
    heard.diagonal() = (heard.diagonal() * (1 + 1e-14)).array() + 1;
    const Eigen::LLT<Eigen::Ref<Eigen::MatrixXcd>> factors(heard);
    factors.matrixL().solveInPlace(columns);
}

/// The senders' gains in each sub-band, as the products that their SINRs follow from.
class MmseReceiver
{
  public:
    MmseReceiver(const std::vector<UplinkSender>& senders,
                 const std::vector<UplinkSender>& others,
                 const std::vector<double>& othersW)
        : m_senders(senders)
    {
        for (std::size_t subband = 0; subband < senders.front().gains.size(); ++subband)
        {
            Heard& own = m_subbands.emplace_back(senders, subband);
            if (const Heard foreign(others, subband);
                !own.senders.empty() && !foreign.senders.empty())
            {
                const Eigen::MatrixXcd sent =
                    foreign.gains * foreign.GetAmplitudes(othersW).asDiagonal();
                Eigen::MatrixXcd heard = sent.lazyProduct(sent.adjoint());
                Whiten(heard, own.gains);
            }
            m_grams.emplace_back(own.gains.adjoint().lazyProduct(own.gains));
        }
    }

    // A user's mean squared error is its diagonal entry of the inverse of I + P^1/2 H^H H P^1/2,
    // and its SINR is one over that error, less one.
    std::vector<double> GetSinr(const std::vector<double>& powersW) const
    {
        std::vector<std::vector<double>> bySubband(powersW.size(),
                                                   std::vector<double>(m_subbands.size()));
        for (std::size_t i = 0; i < m_subbands.size(); ++i)
        {
            const Eigen::VectorXd amplitudes = m_subbands[i].GetAmplitudes(powersW);
            Eigen::MatrixXcd heard = amplitudes.asDiagonal() * m_grams[i] * amplitudes.asDiagonal();
            Eigen::MatrixXcd inverse = Eigen::MatrixXcd::Identity(heard.rows(), heard.rows());
            if (heard.rows() > 0)
            {
                Whiten(heard, inverse);
            }
            for (Eigen::Index k = 0; k < heard.rows(); ++k)
            {
                bySubband[m_subbands[i].senders[k]][i] =
                    std::max(0.0, 1 / inverse.col(k).squaredNorm() - 1);
            }
        }
        std::vector<double> sinr(powersW.size());
        for (std::size_t k = 0; k < sinr.size(); ++k)
        {
            sinr[k] = GetEffectiveSinr(m_senders[k].beta, bySubband[k], m_senders[k].prbs);
        }
        return sinr;
    }

  private:
    const std::vector<UplinkSender>& m_senders;
    std::vector<Heard> m_subbands;
    std::vector<Eigen::MatrixXcd> m_grams; //!< By sub-band.
};

} // namespace

bool
UplinkSender::operator==(const UplinkSender& other) const
{
    return prbs == other.prbs && beta == other.beta && gains == other.gains;
}

std::vector<double>
GetUplinkSinr(const std::vector<UplinkSender>& senders,
              const std::vector<double>& powersW,
              const std::vector<UplinkSender>& others,
              const std::vector<double>& othersW)
{
    return MmseReceiver(senders, others, othersW).GetSinr(powersW);
}

// From the powers that would do without interference, each user scales its own by what it lacks.
// The powers only rise, towards the one fixed point.
std::vector<double>
ControlPowers(const std::vector<UplinkSender>& senders,
              const std::vector<double>& goals,
              const std::vector<double>& limitsW,
              double tolerance)
{
    const MmseReceiver receiver(senders, {}, {});
    std::vector<double> powersW(goals.size());
    for (std::size_t k = 0; k < goals.size(); ++k)
    {
        double best = 0;
        for (const std::vector<std::complex<double>>& gains : senders[k].gains)
        {
            best = std::max(best, GetPowerGain(gains.data(), gains.size()));
        }
        powersW[k] = std::min(limitsW[k], goals[k] / best);
    }
    bool settled = goals.size() < 2 && senders.front().gains.size() < 2;
    for (int iteration = 0; !settled && iteration < MAX_ITERATIONS; ++iteration)
    {
        const std::vector<double> sinr = receiver.GetSinr(powersW);
        settled = true;
        for (std::size_t k = 0; k < goals.size(); ++k)
        {
            const double nextW = std::min(limitsW[k], powersW[k] * goals[k] / sinr[k]);
            settled = settled && nextW <= powersW[k] * (1 + tolerance);
            powersW[k] = nextW;
        }
    }
    return powersW;
}

} // namespace ns3::edge
