// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_QUEUE_POLICY_H
#define EDGE_QUEUE_POLICY_H

#include "edge-accelerator-model.h"

#include "ns3/edge-request.h"

#include <deque>
#include <memory>
#include <set>

namespace ns3::edge
{

/// \ingroup edge-inference
/// A request at a site, which waits for a lane of the accelerator.
struct QueuedTask
{
    uint64_t request{0};                   //!< The request's id.
    std::shared_ptr<const DnnProfile> dnn; //!< Tasks that can share a batch have the same pointer.
    Time arrival;                          //!< When its input reached the site.
    Time due{Time::Max()};                 //!< When it should be computed, to meet its deadline.
    uint32_t user{0};                      //!< The user's index.
    double priority{1};                    //!< The request's.
    uint32_t promptTokens{0};              //!< Not 0 for a language model.
    uint32_t clockLevel{0};                //!< A batch runs at the fastest of its tasks' levels.
    ExpectedOutput output{};               //!< Of a language model.
};

/// \ingroup edge-inference
/// What a queue policy knows when a lane is free.
struct QueueState
{
    Time now;                            //!< The present, or the time that a forecast has reached.
    const std::deque<QueuedTask>& tasks; //!< At least one, in the order of arrival.
    const AcceleratorModel& accelerator; //!< With its costs and its largest batch.
    Time batchWindow; //!< The longest that a task should wait for a fuller batch.
};

/// \ingroup edge-inference
/// What a lane runs next.
struct Batch
{
    std::vector<std::size_t> tasks; //!< Places in QueueState::tasks, all for one network.
    Time start{};                   //!< Not before this; a change in the queue asks again.
};

/// \ingroup edge-inference
/// What will become of a site's tasks if no more are added.
struct Forecast
{
    std::vector<std::pair<uint64_t, Time>> finishes; //!< Each request that has yet to start.
    std::set<uint64_t> late;                         //!< Those that finish after they are due.
    std::set<uint64_t> queued; //!< Those that could start sooner, but for busy lanes.
    Time laneFree;             //!< When a lane is free and they have all begun.

    /// The streams, running ones too, that are likely to miss a limit after their first token.
    std::set<uint64_t> slow{};

    /// \return when one of the requests finishes, or Time::Max() if it is not among them
    Time GetFinish(uint64_t request) const;
};

/**
 * \ingroup edge-inference
 * Decides what an accelerator runs next, and in which batch. Forecasts ask it about futures that
 * may never come, so its answer must depend on the state alone.
 */
class QueuePolicy : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * An invalid decision makes Simulator::Run throw std::invalid_argument, with the policy's name
     * and the fault.
     * \return from one task up to the accelerator's largest batch
     */
    virtual Batch PickBatch(const QueueState& state) const = 0;

  protected:
    /**
     * \param state the queue
     * \param order places in the queue, the most urgent first; if empty, the order of arrival
     * \return the first task, with the next ones for its network. It waits for more until the batch
     * is full, the window ends, or half of a deadline's spare time is gone.
     */
    static Batch MakeBatch(const QueueState& state, const std::vector<std::size_t>& order = {});
};

} // namespace ns3::edge

#endif // EDGE_QUEUE_POLICY_H
