// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TASK_DISPATCHER_H
#define EDGE_TASK_DISPATCHER_H

#include "../energy/request-energy.h"
#include "compute-site.h"
#include "edge-placement-policy.h"

namespace ns3::edge
{

/// Follows requests from their placement to their result.
class TaskListener
{
  public:
    virtual ~TaskListener() = default;

    /// \return how many tokens its sites are to make; 0 if it is not for a language model
    virtual uint32_t OnPlaced(const Request& request, const Placement& placement) = 0;

    /// A copy of its input has crossed the link to its site.
    virtual void OnInput(uint64_t request) = 0;

    /// All the sites that are left hold one more token, which is not the last. That is the result.
    virtual void OnToken(uint64_t request, const std::vector<Site>& sites, const Time& start) = 0;

    /**
     * All the sites that are left hold the result.
     * \param start when the copy that finished last was begun
     */
    virtual void OnComputed(uint64_t request,
                            const std::vector<Site>& sites,
                            const Time& start) = 0;

    /// This placement will never have a result.
    virtual void OnLost(uint64_t request, DropReason reason) = 0;
};

/// Takes each copy of a request to its site and through the accelerator. A request goes on for as
/// long as one of its sites is up.
class TaskDispatcher : public Object
{
  public:
    static TypeId GetTypeId();

    explicit TaskDispatcher(const Ptr<RequestEnergy>& energy);

    void AddSite(const Site& site, ComputeSite parts);

    /// \param listener must outlive the simulation's events
    void SetListener(TaskListener& listener);
    TaskListener& GetListener() const;

    bool Has(const Site& site) const;

    /// \throws std::invalid_argument if it has no such site, as do the next two
    const ComputeSite& GetSite(const Site& site) const;

    /// \return whether the site is up, and its backlog leaves room for more tasks
    bool IsOpen(const Site& site) const;

    SiteState Describe(const Site& site) const;

    /// \return the accelerators' joules that belong to no request
    double GetIdleEnergyJ() const;

    /// \return the mean output of the sequences that have ended, or a guess before the first
    double GetMeanOutputTokens() const;

    /// \return why no station and no cloud could run a request, which is then said to the user
    std::optional<DropReason> FindObstacle(const Request& request) const;

    /// \return whether there is a station or a cloud
    bool HasRemoteSites() const;

    void Dispatch(Request request, const Placement& placement);

    /// Forgets a request. Copies that have begun hold their lanes to the end, and sequences stop.
    void Cancel(uint64_t request);

  private:
    /// A request at the sites that run it.
    struct Copies
    {
        std::set<Site> sites; //!< Those that have not lost it.
        std::set<Site> unfinished;
        std::map<Site, Time> starts;
        Time lastStart; //!< Of the copy that finished last.
        bool isSequence{false};
        std::map<Site, uint32_t> tokens; //!< That each has made.
        uint32_t passed{0};              //!< To the listener.
    };

    void PassTokens(uint64_t request);
    void OnFinish(const Site& site, uint64_t request);
    void OnDown(const Site& site);
    void EndIfDone(uint64_t request, const Site& last);

    uint32_t m_maxBacklog{0};
    Ptr<RequestEnergy> m_energy;
    std::map<Site, ComputeSite> m_sites;
    std::map<uint64_t, Copies> m_requests;
    TaskListener* m_listener{nullptr};
    double m_outputTokens{0}; //!< Of the sequences that have ended.
    double m_sequences{0};
};

} // namespace ns3::edge

#endif // EDGE_TASK_DISPATCHER_H
