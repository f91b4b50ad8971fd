// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SUPPLY_WATCH_H
#define EDGE_SUPPLY_WATCH_H

#include "edge-energy-model.h"

#include "ns3/event-id.h"

#include <optional>

namespace ns3::edge
{

/**
 * Stops a node at the instant when its source runs out. ns-3's sources notice only at their next
 * update, by when they may be below zero.
 */
class SupplyWatch
{
  public:
    /// \param ledger must outlive the watch
    SupplyWatch(const Ptr<EnergySupply>& source, EnergyModel& ledger);
    ~SupplyWatch();
    SupplyWatch(const SupplyWatch&) = delete;
    SupplyWatch& operator=(const SupplyWatch&) = delete;

    /// Call this whenever the node's power or the source's level has changed.
    void Predict();

    /// Passes on the source's own verdict.
    void SetDrained(bool drained);

  private:
    double ReadLevelJ();
    double GetThresholdJ(const std::string& attribute) const;
    double GetSpareJ();
    bool IsRecharged();
    void Check();

    Ptr<EnergySupply> m_source;
    EnergyModel* m_ledger;
    std::optional<double> m_stoppedAtJ; //!< The level at which the node stopped, if it has.
    bool m_drained{false};
    bool m_reading{false}; //!< Reading a source updates it, which calls back.
    EventId m_check;
};

} // namespace ns3::edge

#endif // EDGE_SUPPLY_WATCH_H
