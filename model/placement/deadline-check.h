// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DEADLINE_CHECK_H
#define EDGE_DEADLINE_CHECK_H

#include "task-dispatcher.h"

namespace ns3::edge
{

/// Works out, from some stations' load at one instant, where tasks can finish in time.
class DeadlineCheck
{
  public:
    /// Each of a problem's users' waiting tasks.
    using Backlogs = std::vector<const std::vector<Task>*>;

    /**
     * \param dispatcher must outlive the check
     * \param stations a cluster's, which must too
     * \param needed false if no task has a deadline, so that everything fits
     */
    DeadlineCheck(const TaskDispatcher& dispatcher,
                  const std::vector<uint32_t>& stations,
                  bool needed);

    /// What one user puts to an epoch.
    struct Offer
    {
        std::vector<Task> tasks;
        std::vector<uint32_t> stations; //!< The open ones that can take all of those tasks.
    };

    /**
     * Takes out of one user's tasks those that no station could finish in time, even alone. With no
     * station up, nothing is known and all stay.
     * \param[out] hopeless gains what is taken out
     * \return those of the rest, oldest first, that fit together on some station; if none does, all
     * of them and no station
     */
    Offer Sift(std::vector<Task>& tasks, std::vector<Task>& hopeless) const;

    /**
     * Gives each station its flagged users one by one, and skips any that would make a task late.
     * \param order the problem's users, in the order of dispatch
     * \param links N x K flags
     * \return the flags of the users that were not skipped
     */
    std::vector<uint8_t> KeepTimely(const Backlogs& backlogs,
                                    const std::vector<uint32_t>& order,
                                    std::vector<uint8_t> links) const;

    /// \return whether any of the tasks would wait for a busy lane, given to a station after others
    bool WouldQueue(uint32_t station,
                    std::vector<Task> others,
                    const std::vector<Task>& tasks) const;

  private:
    std::vector<uint32_t> ListAble(std::vector<uint32_t> stations,
                                   const std::vector<Task>& tasks) const;
    bool IsHopeless(const Task& task) const;
    bool Fits(uint32_t station, const std::vector<Task>& tasks) const;

    const TaskDispatcher* m_dispatcher;
    const std::vector<uint32_t>* m_stations;
    bool m_needed;
};

} // namespace ns3::edge

#endif // EDGE_DEADLINE_CHECK_H
