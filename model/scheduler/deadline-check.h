// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DEADLINE_CHECK_H
#define EDGE_DEADLINE_CHECK_H

#include "task-dispatcher.h"

namespace ns3::edge
{

/// Works out, from the stations' load at one instant, where tasks can finish in time.
class DeadlineCheck
{
  public:
    /// Each of a problem's users' waiting tasks.
    using Backlogs = std::vector<const std::vector<Task>*>;

    /**
     * \param dispatcher must outlive the check
     * \param needed false if no task has a deadline, so that everything fits
     */
    DeadlineCheck(const TaskDispatcher& dispatcher, bool needed);

    /**
     * Takes out of one user's tasks those that no station could finish in time, after the earlier
     * ones. With no station up, nothing is known and all stay.
     * \param[out] hopeless gains what is taken out
     * \return the open stations that can take all that are left
     */
    std::vector<uint32_t> Sift(std::vector<Task>& tasks, std::vector<Task>& hopeless) const;

    /**
     * Gives each station its flagged users one by one, and skips any that would make a task late.
     * \param order the problem's users, in the order of dispatch
     * \param links N x K flags
     * \return the flags of the users that were not skipped
     */
    std::vector<uint8_t> KeepTimely(const Backlogs& backlogs,
                                    const std::vector<uint32_t>& order,
                                    std::vector<uint8_t> links) const;

  private:
    std::vector<uint32_t> ListAble(std::vector<uint32_t> stations,
                                   const std::vector<Task>& tasks) const;
    bool IsAnyLate(uint32_t station, const std::vector<Task>& tasks) const;
    bool Fits(uint32_t station, const std::vector<Task>& tasks) const;

    const TaskDispatcher* m_dispatcher;
    bool m_needed;
};

} // namespace ns3::edge

#endif // EDGE_DEADLINE_CHECK_H
