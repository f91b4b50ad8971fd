// SPDX-License-Identifier: GPL-2.0-only

#include "edge-queue-policy.h"

#include <algorithm>
#include <numeric>

namespace ns3::edge
{

namespace
{

Time
GetReadyTime(const QueueState& state, const std::vector<std::size_t>& order)
{
    const QueuedTask& first = state.tasks.at(order.empty() ? 0 : order.front());
    Time ready = first.arrival + state.batchWindow;
    const uint32_t maxBatch = state.accelerator.GetMaxBatch();
    uint32_t size = 0;
    Time due = Time::Max(); // By when the batch must end.
    Time behind;            // What the tasks for other networks need after it, one by one.
    const std::size_t count = order.empty() ? state.tasks.size() : order.size();
    for (std::size_t i = 0; i < count && ready > first.arrival; ++i)
    {
        const QueuedTask& task = state.tasks.at(order.empty() ? i : order[i]);
        if (task.arrival >= ready)
        {
            continue;
        }
        const Time arrival = Max(task.arrival, first.arrival);
        const bool joins = task.dnn == first.dnn;
        if (joins && ++size >= maxBatch)
        {
            return arrival;
        }
        if (!joins)
        {
            behind += state.accelerator.GetCost(*task.dnn, 1).duration;
        }
        if (task.due != Time::Max())
        {
            due = Min(due, joins ? task.due : task.due - behind);
        }
        if (due != Time::Max())
        {
            // Half of the spare time is kept for turns and retries on the air.
            const Time duration = state.accelerator.GetCost(*first.dnn, size).duration;
            ready = Min(ready, Max(arrival, first.arrival + (due - duration - first.arrival) / 2));
        }
    }
    return ready;
}

} // namespace

Time
Forecast::GetFinish(uint64_t request) const
{
    const auto found = std::find_if(finishes.rbegin(), finishes.rend(), [request](const auto& end) {
        return end.first == request;
    });
    return found == finishes.rend() ? Time::Max() : found->second;
}

TypeId
QueuePolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::QueuePolicy").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

Batch
QueuePolicy::MakeBatch(const QueueState& state, const std::vector<std::size_t>& order)
{
    if (std::any_of(order.begin(), order.end(), [&](auto i) { return i >= state.tasks.size(); }))
    {
        return {{*std::max_element(order.begin(), order.end())},
                {}}; // For the queue to refuse, with the policy's name.
    }
    Batch batch{{}, GetReadyTime(state, order)};
    const uint32_t maxBatch = std::max(state.accelerator.GetMaxBatch(), 1U);
    const std::size_t count = order.empty() ? state.tasks.size() : order.size();
    for (std::size_t i = 0; i < count && batch.tasks.size() < maxBatch; ++i)
    {
        const std::size_t place = order.empty() ? i : order[i];
        if (i == 0 || state.tasks.at(place).dnn == state.tasks[batch.tasks.front()].dnn)
        {
            batch.tasks.push_back(place);
        }
    }
    return batch;
}

/// First in, first out.
class FifoQueuePolicy : public QueuePolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::FifoQueuePolicy")
                                      .SetParent<QueuePolicy>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<FifoQueuePolicy>();
        return tid;
    }

    Batch PickBatch(const QueueState& state) const override
    {
        return MakeBatch(state);
    }
};

/// The task that is due first; of those, the higher priority, and then the older.
class EarliestDeadlineQueuePolicy : public QueuePolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::EarliestDeadlineQueuePolicy")
                                      .SetParent<QueuePolicy>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<EarliestDeadlineQueuePolicy>();
        return tid;
    }

    Batch PickBatch(const QueueState& state) const override
    {
        std::vector<std::size_t> order(state.tasks.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&state](std::size_t i, std::size_t j) {
            const QueuedTask& a = state.tasks[i];
            const QueuedTask& b = state.tasks[j];
            return a.due != b.due ? a.due < b.due : a.priority > b.priority;
        });
        return MakeBatch(state, order);
    }
};

NS_OBJECT_ENSURE_REGISTERED(QueuePolicy);
NS_OBJECT_ENSURE_REGISTERED(FifoQueuePolicy);
NS_OBJECT_ENSURE_REGISTERED(EarliestDeadlineQueuePolicy);

} // namespace ns3::edge
