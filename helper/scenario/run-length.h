// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RUN_LENGTH_H
#define EDGE_RUN_LENGTH_H

#include "ns3/edge-inference-statistics.h"

#include <optional>

namespace ns3::edge
{

class Flags;

/// When the scenario's requests are made and measured. None of it depends on what becomes of them.
class RunLength
{
  public:
    /// Adds the flags, which this object must outlive.
    void AddTo(Flags& flags);

    /// \return the duration, if it was given
    std::optional<Time> GetGiven(const Flags& flags) const;

    /// Fits the times that were not given to a trace, if there is one, and checks them.
    void Settle(const Flags& flags, const std::optional<Time>& lastArrival);

    /// \return until when requests are made
    const Time& GetDuration() const;
    const Time& GetWarmUp() const;

    /// \return when the run stops
    Time GetEnd() const;

    /// Runs the simulator. On a terminal it shows meanwhile how far it is.
    void Run(const InferenceNetwork& network, InferenceStatistics& statistics) const;

  private:
    Time m_duration{Seconds(10)};
    Time m_warmUp;
    Time m_drain;
    bool m_coversTrace{false};
};

} // namespace ns3::edge

#endif // EDGE_RUN_LENGTH_H
