// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_ENERGY_H
#define EDGE_REQUEST_ENERGY_H

#include "edge-energy-model.h"
#include "energy-account.h"

#include <map>
#include <optional>

namespace ns3::edge
{

/// Shares the nodes' compute, transmit and backhaul joules out among the requests under way. What
/// belongs to none of them is overhead.
class RequestEnergy : public SimpleRefCount<RequestEnergy>
{
  public:
    void Open(uint64_t request);

    /// Forgets a request. What is left of its running spells becomes overhead.
    void Close(uint64_t request);

    /// \return the account of an open request, or else that of the overhead
    EnergyAccount& GetAccount(std::optional<uint64_t> request, EnergyPart part);

    /// Ends a site's compute spells now, in every account.
    void CutCompute(uint32_t payer);

    double GetOverheadEnergyJ() const;

  private:
    using Accounts = std::array<EnergyAccount, 4>; //!< By EnergyPart.

    std::map<uint64_t, Accounts> m_open;
    Accounts m_overhead;
};

} // namespace ns3::edge

#endif // EDGE_REQUEST_ENERGY_H
