// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_POWER_HISTORY_H
#define EDGE_POWER_HISTORY_H

#include "ns3/edge-inference-network.h"

#include <array>
#include <iosfwd>
#include <list>
#include <vector>

namespace ns3::edge
{

/**
 * The energy that a network draws in equal intervals, by part. An interval starts as one epoch, and
 * doubles whenever there would be too many. It follows the nodes' ledgers and schedules no event,
 * so a run ends when it would have ended anyway.
 */
class PowerHistory
{
  public:
    static constexpr int64_t MAX_INTERVALS = 1000;

    explicit PowerHistory(const InferenceNetwork& network);
    ~PowerHistory();
    PowerHistory(const PowerHistory&) = delete;
    PowerHistory& operator=(const PowerHistory&) = delete;

    /// Writes the mean watts up to now, as CSV. The last interval may be shorter.
    void Write(std::ostream& out);

  private:
    class Follower;

    /// The stations' compute, transmit, static and backhaul joules, then the users' and the
    /// cloud's.
    using Parts = std::array<double, 6>;

    /// Shares out energy that was drawn at constant power between two times, in time steps.
    void Add(int64_t from, int64_t to, const Parts& energyJ);

    void DoubleInterval();

    int64_t m_interval;           //!< In time steps.
    std::vector<Parts> m_energyJ; //!< By interval.
    std::list<Follower> m_followers;
};

} // namespace ns3::edge

#endif // EDGE_POWER_HISTORY_H
