// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RADIO_LISTENER_H
#define EDGE_RADIO_LISTENER_H

#include "edge-link-model.h"

#include "ns3/edge-direction.h"

#include <optional>

namespace ns3::edge
{

/// What the links of the radio tell whoever has put them together, and ask of it.
class RadioListener
{
  public:
    virtual ~RadioListener() = default;

    /// As AccessListener's.
    virtual void OnAirtime(std::optional<uint64_t> message,
                           double powerW,
                           const Time& duration) = 0;
    virtual void OnUpload(uint64_t message, double energyJ) = 0;
    virtual std::vector<uint32_t> PickSenders(uint32_t cluster, uint32_t user) const = 0;

    /// A slot with data has ended.
    virtual void OnSlot(Direction direction, const SlotReport& report) = 0;
};

} // namespace ns3::edge

#endif // EDGE_RADIO_LISTENER_H
