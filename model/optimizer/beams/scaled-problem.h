// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SCALED_PROBLEM_H
#define EDGE_SCALED_PROBLEM_H

#include "../algebra/table.h"
#include "../edge-problem.h"
#include "task-set.h"

namespace ns3::edge
{

/**
 * A problem as the solvers read it: each user's channel is divided by its noise amplitude, so that
 * all noise is 1, and tables have a row for each user.
 *
 * A beam is a real row of 2 N L coordinates, the real and imaginary part of each antenna in turn.
 * What the users hear of it is a real row too: K real parts, padded, then K imaginary parts.
 */
struct ScaledProblem
{
    /// \param problem a valid problem with at least one user
    void Load(const Problem& problem);

    /// \return the compute and wake power of a task set
    double GetTaskCostW(const TaskSet& tasks) const;

    /// \return by how many tasks the stations pass their limits, in all
    int CountExcess(const TaskSet& tasks) const;

    /**
     * \return the paper's rho, sqrt(compute power / efficiency). A station's wake power counts as
     * shared by the users of an evenly loaded station, and a free task as a very cheap one.
     */
    double GetLinkWeight(int user, int station) const;

    /// \return whether each user can have one task, on a link with a channel, within the limits
    bool HasRoomForAll() const;

    int stations{0};
    int users{0};
    int antennas{0};    ///< At each station.
    int paddedUsers{0}; ///< Where the imaginary parts start in a row of heard amplitudes.

    Table heard;         ///< Row i is what the users hear of a unit of beam coordinate i.
    Table linkGain;      ///< K x N, the squared norm of each link's channel.
    Table computePowerW; ///< K x N.
    TaskSet usable;      ///< The allowed links of stations that can compute and transmit.

    Values target;             ///< K SINR targets, as ratios.
    Values maxPowerW;          ///< N.
    Values wattCost;           ///< N, watts drawn for each watt radiated.
    Values wakePowerW;         ///< N.
    std::vector<int> maxTasks; ///< N; K where there is no limit.
};

/// Fills a table as ScaledProblem::heard, from a problem's channel and noise alone.
void LayOutChannel(const Problem& problem, Table& heard);

} // namespace ns3::edge

#endif // EDGE_SCALED_PROBLEM_H
