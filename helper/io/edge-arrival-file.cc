// SPDX-License-Identifier: GPL-2.0-only

#include "edge-arrival-file.h"

#include "../../model/app/inference-client.h"
#include "../../model/core/time-grid.h"
#include "../../model/optimizer/range-check.h"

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
    explicit ListedArrivals(std::vector<Time> times)
        : m_times(std::move(times))
    {
        std::sort(m_times.begin(), m_times.end());
    }

    std::optional<Time> GetNextGap() override
    {
        if (m_made == m_times.size())
        {
            return std::nullopt;
        }
        const Time last = m_made == 0 ? Time() : m_times[m_made - 1];
        return m_times[m_made++] - last;
    }

  private:
    std::vector<Time> m_times;
    std::size_t m_made{0};
};

} // namespace

void
ReplayArrivals(const InferenceNetwork& network, const std::vector<Arrival>& arrivals)
{
    const ApplicationContainer clients = network.GetClients();
    std::vector<std::vector<Time>> times(clients.GetN());
    for (const Arrival& arrival : arrivals)
    {
        Range{0, clients.GetN() - 1.0}.Check("an arrival's user", arrival.user);
        Range{0, 1e9}.Check("an arrival's time in seconds", GetSignedSeconds(arrival.time));
        times[arrival.user].push_back(arrival.time);
    }
    for (uint32_t user = 0; user < clients.GetN(); ++user)
    {
        DynamicCast<InferenceClient>(clients.Get(user))
            ->SetArrivals(CreateObject<ListedArrivals>(std::move(times[user])));
    }
}

} // namespace ns3::edge
