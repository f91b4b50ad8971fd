// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BACKHAUL_H
#define EDGE_BACKHAUL_H

#include "ns3/edge-component.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <functional>
#include <optional>

namespace ns3::edge
{

/// Carries a copy of a task's input from the controller to each station that runs it.
class Backhaul : public Component
{
  public:
    /// Told that, from now and for a duration, a link draws this power for a request's input.
    /// A negative power takes back the rest of an earlier charge.
    using ChargeCallback = std::function<void(uint64_t request, double powerW, const Time&)>;

    static TypeId GetTypeId();

    /// Lays the links. The stations have their energy models.
    virtual void Connect(const Ptr<Node>& controller,
                         const NodeContainer& stations,
                         const ChargeCallback& charge);

    /**
     * \param arrived called once, in a later event, when the last byte has reached the station,
     *        whether or not the station is working, unless Cancel() has stopped the input
     * \param request whose input it is
     */
    void Send(uint32_t station,
              uint32_t bytes,
              std::function<void()> arrived,
              std::optional<uint64_t> request = std::nullopt);

    /**
     * Sends no more of a request's input to a station.
     * \return how much sooner the inputs behind it will arrive
     */
    virtual Time Cancel(uint32_t station, uint64_t request) = 0;

    /// \return the delay until an input that is sent now has arrived, if no packet is lost
    virtual Time Predict(uint32_t station, uint32_t bytes) const = 0;

    /// One copy of an input.
    struct Input
    {
        uint32_t bytes;
        std::optional<uint64_t> request;
        std::function<void()> arrived;
    };

  protected:
    virtual void Carry(uint32_t station, Input input) = 0;
};

} // namespace ns3::edge

#endif // EDGE_BACKHAUL_H
