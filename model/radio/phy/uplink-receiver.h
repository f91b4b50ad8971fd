// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_UPLINK_RECEIVER_H
#define EDGE_UPLINK_RECEIVER_H

#include <complex>
#include <vector>

namespace ns3::edge
{

/// Users that send at once to the antennas of a cluster's stations, which are combined by linear
/// MMSE.
struct UplinkChannel
{
    std::size_t antennas{0};                 //!< Of those stations together.
    std::vector<std::complex<double>> gains; //!< Users x antennas, over the noise's amplitude.

    /// \return the SNR that one watt gives a user that sends alone
    double GetSnrPerW(std::size_t user) const;

    /// \return each user's SINR, as a ratio
    std::vector<double> GetSinr(const std::vector<double>& powersW) const;

    /// \return the channel that gives these users, alone, the SINRs that they have among others
    UplinkChannel Among(const UplinkChannel& others, const std::vector<double>& othersW) const;

    /// \return the least powers that give each user its goal, or its limit where that is too little
    std::vector<double> ControlPowers(const std::vector<double>& goals,
                                      const std::vector<double>& limitsW) const;
};

} // namespace ns3::edge

#endif // EDGE_UPLINK_RECEIVER_H
