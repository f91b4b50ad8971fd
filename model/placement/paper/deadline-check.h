// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DEADLINE_CHECK_H
#define EDGE_DEADLINE_CHECK_H

#include "ns3/edge-placement-state.h"

namespace ns3::edge
{

/// Works out, from a cluster's load at one instant, where each user's requests can finish in time.
class DeadlineCheck
{
  public:
    /// Each of a problem's users' waiting requests.
    using Backlogs = std::vector<const std::vector<Request>*>;

    /**
     * \param state must outlive the check
     * \param needed false if no request has a deadline, so that everything fits
     */
    DeadlineCheck(const PlacementState& state, bool needed);

    /// What one user puts to an epoch.
    struct Offer
    {
        std::vector<Request> requests;
        std::vector<uint32_t> stations; //!< Those that may serve all of them.
    };

    /**
     * Takes out of one user's requests those that no station could finish in time, even alone. With
     * no station up, nothing is known and all stay.
     * \param[out] hopeless gains what is taken out
     * \return those of the rest, oldest first, that fit together on some open station; if none
     * does, all of them and no station. With forwarding a sender needs no lane, so it is all of
     * them and every station that is up.
     */
    Offer Sift(std::vector<Request>& requests, std::vector<Request>& hopeless) const;

    /**
     * Gives each station its flagged users one by one, and skips any that would make a task late.
     * \param order the problem's users, in the order of dispatch
     * \param links N x K flags
     * \return the flags of the users that were not skipped
     */
    std::vector<uint8_t> KeepTimely(const Backlogs& backlogs,
                                    const std::vector<uint32_t>& order,
                                    std::vector<uint8_t> links) const;

    /// \return whether any of the requests would wait for a busy lane, given to a station after
    /// others
    bool WouldQueue(uint32_t station,
                    std::vector<Request> others,
                    const std::vector<Request>& requests) const;

  private:
    std::vector<uint32_t> ListAble(std::vector<uint32_t> stations,
                                   const std::vector<Request>& requests) const;
    bool Fits(uint32_t station, const std::vector<Request>& requests) const;

    const PlacementState* m_state;
    bool m_needed;
};

} // namespace ns3::edge

#endif // EDGE_DEADLINE_CHECK_H
