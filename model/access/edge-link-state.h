// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LINK_STATE_H
#define EDGE_LINK_STATE_H

#include "ns3/edge-solution.h"

namespace ns3::edge
{

/// \ingroup edge-inference
/// The stations of one cooperation cluster, as transmitters.
struct Transmitters
{
    std::vector<uint32_t> stations;     //!< N: their indices in the network, in rising order.
    uint32_t antennas{0};               //!< L, at each station; 0 over plain IP.
    std::vector<double> maxPowerW;      //!< N limits on radiated power.
    std::vector<double> paEfficiency;   //!< N amplifier efficiencies.
    std::vector<double> activePowerW{}; //!< N: drawn while it sends, whatever it radiates.
};

/// \ingroup edge-inference
/// What is known of the downlink from one cluster to one user.
struct UserLink
{
    std::vector<std::complex<double>> gains; //!< N x L estimated amplitude gains.
    double noiseW{0};                        //!< The receiver's own.
    double interference{0};                  //!< Expected from other clusters, over that noise.
    double sinrTargetDb{0};                  //!< The user's own target.
    double marginDb{0};                      //!< How far above a target the power is aimed.

    /// With several sub-bands, the gains in each. Those above then have each station's mean power.
    std::vector<std::vector<std::complex<double>>> subbandGains{};
};

/// \ingroup edge-inference
/// Beams that serve all of some users at once.
struct BeamPlan
{
    std::vector<uint32_t> users; //!< The problem's users, in rising order.
    Problem problem;             //!< On the estimated channel.
    Solution solution;           //!< Admits every user.
};

} // namespace ns3::edge

#endif // EDGE_LINK_STATE_H
