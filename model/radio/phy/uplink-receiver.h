// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_UPLINK_RECEIVER_H
#define EDGE_UPLINK_RECEIVER_H

#include "link-adaptation.h"

#include <complex>
#include <vector>

namespace ns3::edge
{

/// A user as the antennas of a cluster's stations hear it.
struct UplinkSender
{
    /// By sub-band: the gain at each antenna, over the noise's amplitude. Empty where it is silent.
    std::vector<std::vector<std::complex<double>>> gains;

    std::vector<uint32_t> prbs; //!< Its block's, by sub-band.
    double beta{0};             //!< As GetEffectiveSinr() takes it.

    bool operator==(const UplinkSender& other) const;
};

// Users send at once, and the antennas are combined by linear MMSE. A power is what the user would
// radiate over the whole band at the same density.

/// \param others send too, but are not decoded here \return each sender's effective SINR, as a
/// ratio
std::vector<double> GetUplinkSinr(const std::vector<UplinkSender>& senders,
                                  const std::vector<double>& powersW,
                                  const std::vector<UplinkSender>& others = {},
                                  const std::vector<double>& othersW = {});

/**
 * \param tolerance the relative change of the powers at which the search ends
 * \return the least powers that give each sender its goal, or its limit where that is too little
 */
std::vector<double> ControlPowers(const std::vector<UplinkSender>& senders,
                                  const std::vector<double>& goals,
                                  const std::vector<double>& limitsW,
                                  double tolerance);

} // namespace ns3::edge

#endif // EDGE_UPLINK_RECEIVER_H
