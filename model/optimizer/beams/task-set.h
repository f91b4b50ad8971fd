// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TASK_SET_H
#define EDGE_TASK_SET_H

#include "../algebra/pack.h"

#include <cstdint>
#include <numeric>
#include <vector>

namespace ns3::edge
{

/// A station and a user: a task, or a group of beam coefficients.
struct Link
{
    int user;
    int station;

    bool operator==(const Link& other) const
    {
        return user == other.user && station == other.station;
    }
};

/// A set of links, with the number that each user and each station has.
class TaskSet
{
  public:
    /// Makes the set empty.
    void Reset(int users, int stations)
    {
        m_stations = stations;
        m_flags.assign(static_cast<std::size_t>(users) * stations, 0);
        m_perUser.assign(users, 0);
        m_perStation.assign(stations, 0);
    }

    bool Has(int user, int station) const
    {
        return m_flags[user * m_stations + station] != 0;
    }

    void Set(int user, int station, bool present)
    {
        const int change = static_cast<int>(present) - static_cast<int>(Has(user, station));
        m_flags[user * m_stations + station] = static_cast<uint8_t>(present);
        m_perUser[user] += change;
        m_perStation[station] += change;
    }

    int Count() const
    {
        return std::accumulate(m_perStation.begin(), m_perStation.end(), 0);
    }

    int CountOfUser(int user) const
    {
        return m_perUser[user];
    }

    int CountAtStation(int station) const
    {
        return m_perStation[station];
    }

    /// Calls visit(user, station) for each link, in order of users.
    template <typename Visit>
    EDGE_INLINE void ForEach(Visit visit) const
    {
        for (int k = 0; k < static_cast<int>(m_perUser.size()); ++k)
        {
            for (int n = 0; n < m_stations; ++n)
            {
                if (Has(k, n))
                {
                    visit(k, n);
                }
            }
        }
    }

    bool operator==(const TaskSet& other) const
    {
        return m_flags == other.m_flags;
    }

  private:
    int m_stations{0};
    std::vector<uint8_t> m_flags;
    std::vector<int> m_perUser;
    std::vector<int> m_perStation;
};

} // namespace ns3::edge

#endif // EDGE_TASK_SET_H
