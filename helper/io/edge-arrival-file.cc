// SPDX-License-Identifier: GPL-2.0-only

#include "edge-arrival-file.h"

#include "../../model/core/time-grid.h"
#include "../../model/optimizer/range-check.h"

#include "ns3/edge-inference-client.h"
#include "ns3/edge-inference-network.h"

#include <algorithm>

namespace ns3::edge
{
namespace
{

/// Requests at the times of a list.
class ListedArrivals : public ArrivalProcess
{
  public:
    explicit ListedArrivals(std::vector<Arrival> arrivals)
        : m_arrivals(std::move(arrivals))
    {
        std::stable_sort(m_arrivals.begin(), m_arrivals.end(), [](const auto& a, const auto& b) {
            return a.time < b.time;
        });
    }

    std::optional<Time> GetNextGap() override
    {
        if (m_made == m_arrivals.size())
        {
            return std::nullopt;
        }
        const Time last = m_made == 0 ? Time() : m_arrivals[m_made - 1].time;
        return m_arrivals[m_made++].time - last;
    }

    RequestOptions GetOptions() override
    {
        const std::shared_ptr<const RequestOptions>& options = m_arrivals[m_made - 1].options;
        return options ? *options : RequestOptions();
    }

  private:
    std::vector<Arrival> m_arrivals;
    std::size_t m_made{0};
};

} // namespace

void
ReplayArrivals(const InferenceNetwork& network, const std::vector<Arrival>& arrivals)
{
    const uint32_t users = network.GetUsers().GetN();
    std::vector<std::vector<Arrival>> byUser(users);
    for (const Arrival& arrival : arrivals)
    {
        Range{0, users - 1.0}.Check("an arrival's user", arrival.user);
        Range{0, 1e9}.Check("an arrival's time in seconds", GetSignedSeconds(arrival.time));
        if (arrival.options)
        {
            network.GetClient(arrival.user)->CheckOptions(*arrival.options);
        }
        byUser[arrival.user].push_back(arrival);
    }
    for (uint32_t user = 0; user < users; ++user)
    {
        network.GetClient(user)->SetArrivals(CreateObject<ListedArrivals>(std::move(byUser[user])));
    }
}

} // namespace ns3::edge
