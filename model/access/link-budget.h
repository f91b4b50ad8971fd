// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LINK_BUDGET_H
#define EDGE_LINK_BUDGET_H

// What some stations can do for one user that has the air to itself. Each then points its beam at
// the user, and all arrive in phase.

#include "edge-link-state.h"

namespace ns3::edge
{

/// The SINR targets that a user can have.
constexpr double MIN_SINR_DB = -50;
constexpr double MAX_SINR_DB = 100;

/// Keeps a problem off the edge of feasibility.
constexpr double HEADROOM_DB = 0.01;

/// \return a station's index among those of its cluster
uint32_t FindPlace(const Transmitters& cluster, uint32_t station);

/// \return the squared length of one station's gains
double GetPowerGain(const std::complex<double>* gains, std::size_t antennas);

/// Gives a link's antennas a mean power gain, and keeps their direction.
void SetMeanGain(std::complex<double>* gains, uint32_t antennas, double mean);

/// \return the SNR that the stations give at full power, as a ratio
double GetBestSnr(const Transmitters& cluster,
                  const UserLink& link,
                  const std::vector<uint32_t>& stations);

/// The same, for some gains over a noise.
double GetBestSnr(const Transmitters& cluster,
                  const std::vector<std::complex<double>>& gains,
                  double noiseW,
                  const std::vector<uint32_t>& stations);

const std::vector<std::complex<double>>& GetSubbandGains(const UserLink& link, std::size_t subband);

/// \return what a user's margin and its expected interference add to a target
double GetReserveDb(const UserLink& link);

bool CanReach(const Transmitters& cluster,
              const UserLink& link,
              const std::vector<uint32_t>& stations,
              double targetDb);

/// \return the least that the stations draw for the user's target, with its margin and its expected
/// interference as far as they can; nothing if they cannot reach it
std::optional<double> GetLeastPowerW(const Transmitters& cluster,
                                     const UserLink& link,
                                     const std::vector<uint32_t>& stations);

/// \return in rising order, the fewest of the stations that can give the user its target, its
/// margin and its expected interference; all of them if they cannot
std::vector<uint32_t> KeepStrongest(const Transmitters& cluster,
                                    const UserLink& link,
                                    std::vector<uint32_t> stations);

} // namespace ns3::edge

#endif // EDGE_LINK_BUDGET_H
