// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COMPUTE_SITE_H
#define EDGE_COMPUTE_SITE_H

#include "../compute/accelerator-queue.h"
#include "edge-placement-state.h"

#include "ns3/edge-backhaul.h"

namespace ns3::edge
{

/// \return a site for a message, as in "station 3"
std::string NameSite(const Site& site);

/// \return a request as a task, but for its times
QueuedTask ToTask(const Request& request);

/// One site as the controller sees it: the link to it, the inputs on that link, and its queue.
class ComputeSite
{
  public:
    /**
     * \param queue aggregated with the site's NodeState and its ledger
     * \param link null for a device, which has its inputs
     * \param returnsResults whether all its results go back over the link
     */
    ComputeSite(const Site& site,
                const Ptr<AcceleratorQueue>& queue,
                const Ptr<Backhaul>& link,
                bool returnsResults);

    AcceleratorQueue& GetQueue() const;
    NodeState& GetState() const;

    /// \return how many tasks have yet to start. The cloud's long link does not count.
    std::size_t GetBacklog() const;

    /// \return all that a policy is told, but whether the site is open
    SiteState Describe() const;

    /// \return what would become of its tasks, if these were sent to it after a delay
    Forecast Predict(const std::vector<Request>& added, const Time& delay) const;

    /// Sends a request's input, and then queues its task. It counts as held until Release().
    /// \param arrived told when the input has crossed a link
    void Send(const Request& request,
              uint32_t outputTokens,
              const std::function<void(uint64_t)>& arrived);

    TransferCost GetTransferCost(Direction direction, uint32_t bytes) const;

    /// Lets go of a request. A task that has begun holds its lane to the end, and a sequence stops.
    void Release(uint64_t request, bool hasBegun);

    /// Forgets all that it held, as it has gone down.
    void Clear();

    /// Keeps a station awake for as long as it holds a request or has a task.
    void UpdateBusy();

  private:
    struct Input
    {
        QueuedTask task; //!< With its expected arrival.
        uint64_t serial; //!< Tells it from an earlier input of the same request.
        uint32_t outputTokens;
    };

    std::size_t GetLoad() const;
    Time PredictTransfer(Direction direction, uint32_t bytes) const;
    QueuedTask MakeTask(const Request& request, const Time& delay) const;
    void OnArrival(uint64_t serial, const std::function<void(uint64_t)>& arrived);
    bool StopInput(uint64_t request);

    Site m_site;
    Ptr<AcceleratorQueue> m_queue;
    Ptr<NodeState> m_state;
    Ptr<StationState> m_sleep; //!< That state, if it is a station's.
    Ptr<Backhaul> m_link;
    bool m_returnsResults;
    std::vector<Input> m_inputs; //!< On their way.
    uint64_t m_sent{0};
    std::size_t m_held{0}; //!< Requests that are under way, whether finished here or not.
};

} // namespace ns3::edge

#endif // EDGE_COMPUTE_SITE_H
