// SPDX-License-Identifier: GPL-2.0-only

#include "edge-arrival-file.h"

#include "../../model/core/time-grid.h"
#include "../../model/optimizer/range-check.h"
#include "formats/arrival-reader.h"

#include "ns3/edge-inference-client.h"
#include "ns3/edge-inference-network.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <list>
#include <utility>

namespace ns3::edge
{
namespace
{

/// So many of a source's requests are held at a time.
constexpr std::size_t BATCH_ARRIVALS = 100000;

/// One client's requests, at the times of a list that may grow during the run.
class ListedArrivals : public ArrivalProcess
{
  public:
    /// \return whether the client has stopped asking, and must be started again
    bool Add(Arrival arrival)
    {
        m_arrivals.push_back(std::move(arrival));
        m_last.time = m_ranOut ? Simulator::Now() : m_last.time;
        return std::exchange(m_ranOut, false);
    }

    std::optional<Time> GetNextGap() override
    {
        m_ranOut = m_arrivals.empty();
        if (m_ranOut)
        {
            return std::nullopt;
        }
        const Time before = std::exchange(m_last, m_arrivals.front()).time;
        m_arrivals.pop_front();
        return m_last.time - before;
    }

    RequestOptions GetOptions() override
    {
        return m_last.options ? *m_last.options : RequestOptions();
    }

  private:
    std::list<Arrival> m_arrivals; //!< Unlike a deque, it costs an idle user no memory.
    Arrival m_last;
    bool m_ranOut{false};
};

/// Deals requests to the clients' lists.
struct ArrivalFeed
{
    const InferenceNetwork& network;
    std::vector<Ptr<ListedArrivals>> lists;

    explicit ArrivalFeed(const InferenceNetwork& fed)
        : network(fed),
          lists(fed.GetUsers().GetN())
    {
        std::generate(lists.begin(), lists.end(), [] { return CreateObject<ListedArrivals>(); });
    }

    void Add(const Arrival& arrival) const
    {
        Range{0, lists.size() - 1.0}.Check("an arrival's user", arrival.user);
        Range{0, 1e9}.Check("an arrival's time in seconds", GetSignedSeconds(arrival.time));
        if (arrival.options)
        {
            network.GetClient(arrival.user)->CheckOptions(*arrival.options);
        }
        if (lists[arrival.user]->Add(arrival))
        {
            network.GetClient(arrival.user)->SetArrivals(lists[arrival.user]);
        }
    }

    void Start() const
    {
        for (uint32_t user = 0; user < lists.size(); ++user)
        {
            network.GetClient(user)->SetArrivals(lists[user]);
        }
    }
};

/// Deals a batch, and the next one when its last request is due.
void
DealBatch(const std::shared_ptr<ArrivalFeed>& feed, const ArrivalSource& source)
{
    std::optional<Arrival> arrival;
    for (std::size_t dealt = 0; dealt < BATCH_ARRIVALS && (arrival = source()); ++dealt)
    {
        feed->Add(*arrival);
    }
    if (arrival)
    {
        Simulator::Schedule(arrival->time - Simulator::Now(), &DealBatch, feed, source);
    }
}

} // namespace

void
ReplayArrivals(const InferenceNetwork& network, const std::vector<Arrival>& arrivals)
{
    std::vector<Arrival> sorted = arrivals;
    std::stable_sort(sorted.begin(), sorted.end(), [](const Arrival& a, const Arrival& b) {
        return a.time < b.time;
    });
    const ArrivalFeed feed(network);
    for (const Arrival& arrival : sorted)
    {
        feed.Add(arrival);
    }
    feed.Start();
}

void
StreamArrivals(const InferenceNetwork& network, const ArrivalSource& source)
{
    const auto feed = std::make_shared<ArrivalFeed>(network);
    DealBatch(feed, source);
    feed->Start();
}

} // namespace ns3::edge
