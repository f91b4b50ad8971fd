// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_HISTORY_H
#define EDGE_HISTORY_H

#include "../core/time-grid.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <stdexcept>
#include <vector>

namespace ns3::edge
{

/// The recent samples of something. Each holds from its time until the next one's.
template <typename Value>
class History
{
  public:
    struct Sample
    {
        Time time;
        Value value;
    };

    /// Adds the present value, and forgets what no time within a span before now needs.
    void Add(Value value, const Time& span)
    {
        const Time now = Simulator::Now();
        if (!m_samples.empty() && m_samples.back().time == now)
        {
            m_samples.pop_back();
        }
        m_samples.push_back({now, std::move(value)});
        const auto next = FindNext(now - span);
        if (next - m_samples.cbegin() > 1)
        {
            m_samples.erase(m_samples.cbegin(), next - 1);
            m_hasForgotten = true;
        }
    }

    /// \return the sample that holds at a time; before the first one ever, that one
    const Sample& At(const Time& time) const
    {
        if (time >= m_samples.back().time)
        {
            return m_samples.back();
        }
        const auto next = FindNext(time);
        if (next != m_samples.begin())
        {
            return *(next - 1);
        }
        if (m_hasForgotten)
        {
            throw std::invalid_argument("the channel was asked about a time that it has forgotten; "
                                        "raise ns3::edge::ChannelModel::History");
        }
        return m_samples.front();
    }

    bool IsEmpty() const
    {
        return m_samples.empty();
    }

  private:
    auto FindNext(const Time& time) const
    {
        return std::upper_bound(m_samples.begin(),
                                m_samples.end(),
                                time,
                                [](const Time& a, const Sample& b) { return a < b.time; });
    }

    std::vector<Sample> m_samples;
    bool m_hasForgotten{false};
};

} // namespace ns3::edge

#endif // EDGE_HISTORY_H
