// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PROBLEM_H
#define EDGE_PROBLEM_H

#include <complex>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * One epoch's question: which stations compute which user's task, and with which beams, so that
 * every user meets its SINR target for the least power.
 *
 * With N stations, K users and L antennas, N x K arrays are indexed by Link() and N x K x L arrays
 * by Antenna(). User k receives h_nk^H x_n from station n.
 */
struct Problem
{
    static constexpr uint32_t MAX_TOTAL_ANTENNAS = 1024; //!< Largest N x L that is accepted.
    static constexpr uint32_t MAX_USERS = 1024;          //!< Largest K that is accepted.
    static constexpr uint32_t MAX_COEFFICIENTS = 65536;  //!< Largest N x K x L that is accepted.

    std::string name;     //!< Any label; the optimizer ignores it.
    uint32_t stations{0}; //!< N.
    uint32_t users{0};    //!< K.
    uint32_t antennas{0}; //!< L, at each station.

    std::vector<std::complex<double>> channel; //!< N x K x L amplitude gains.
    std::vector<double> noiseW;                //!< K noise powers.
    std::vector<double> sinrTargetDb;          //!< K targets.
    std::vector<double> maxPowerW;             //!< N limits on radiated power.
    std::vector<double> paEfficiency;          //!< N amplifier efficiencies, in (0, 1].
    std::vector<double> computePowerW;         //!< N x K costs of running a task.

    std::vector<uint8_t> allowed;   //!< N x K, 0 where a task may not run; empty allows all.
    std::vector<uint32_t> maxTasks; //!< N limits on the number of tasks; empty for none.
    std::vector<double> wakePowerW; //!< N, paid once by a station with any task; empty for 0.
    std::vector<double> priority;   //!< K positive weights in admission; empty for all equal.

    /// \return the index of a station and a user in an N x K array
    std::size_t Link(uint32_t station, uint32_t user) const
    {
        return std::size_t{station} * users + user;
    }

    /// \return the index of one antenna of a link in an N x K x L array
    std::size_t Antenna(uint32_t station, uint32_t user, uint32_t antenna) const
    {
        return Link(station, user) * antennas + antenna;
    }

    /// \return whether the station may run the user's task
    bool IsAllowed(uint32_t station, uint32_t user) const
    {
        return allowed.empty() || allowed[Link(station, user)] != 0;
    }
};

/**
 * \ingroup edge-inference
 * Checks a problem's size, shapes and values.
 * \throws std::invalid_argument naming the field as a problem file spells it, the index, the value
 * and the valid range
 */
void Validate(const Problem& problem);

} // namespace ns3::edge

#endif // EDGE_PROBLEM_H
