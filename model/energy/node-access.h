// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NODE_ACCESS_H
#define EDGE_NODE_ACCESS_H

#include "edge-energy-model.h"
#include "edge-node-state.h"

#include <utility>

namespace ns3::edge
{

/// What the module's own parts may do to a node's state and ledger, and a script may not.
class NodeAccess
{
  public:
    /// \param listener called with the new mode at each change, before the Mode trace
    static void AddListener(NodeState& state, std::function<void(NodeMode)> listener)
    {
        state.m_listeners.push_back(std::move(listener));
    }

    /// \copydoc NodeState::GetLossReason
    static DropReason GetLossReason(const NodeState& state)
    {
        return state.GetLossReason();
    }

    /// \copydoc NodeState::Wake
    static Time Wake(NodeState& state, const Time& stay)
    {
        return state.Wake(stay);
    }

    /// \copydoc EnergyModel::GetExternalEnergyJ
    static double GetExternalEnergyJ(const EnergyModel& ledger, EnergyPart part)
    {
        return ledger.GetExternalEnergyJ(part);
    }

    /// Has a ledger look at its node's state again.
    static void Refresh(EnergyModel& ledger)
    {
        ledger.OnMode();
    }

    /// Sets what a node draws for receiving, which counts as static.
    static void SetReceivePowerW(EnergyModel& ledger, double powerW)
    {
        ledger.SetDemandW(ledger.m_meters.back(), powerW);
    }

    /// \copydoc EnergyModel::SetPowerW
    static void SetPowerW(EnergyModel& ledger, EnergyPart part, double powerW)
    {
        ledger.SetPowerW(part, powerW);
    }
};

} // namespace ns3::edge

#endif // EDGE_NODE_ACCESS_H
