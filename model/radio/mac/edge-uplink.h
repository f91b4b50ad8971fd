// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_UPLINK_H
#define EDGE_UPLINK_H

#include "ns3/edge-component.h"
#include "ns3/edge-drop-reason.h"
#include "ns3/edge-frame.h"

#include <memory>

namespace ns3::edge
{

struct MacContext;

/**
 * \ingroup edge-inference
 * Carries frames from the users to the controller. Each frame that Send() is given must end in one
 * call of Deliver() or Drop().
 */
class Uplink : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    Uplink();
    ~Uplink() override;

    /// \return whether the frame was taken; if not, call Drop() on it
    virtual bool Send(uint32_t user, Frame frame) = 0;

    /// Should Drop() those of a user's frames that a filter picks, as the user has left or their
    /// deadline has passed. By default they still arrive, and count for nothing.
    virtual void Discard(uint32_t user, DropReason reason, const FrameFilter& filter);

    /// A station no longer receives. A model without stations need not care.
    virtual void LoseStation(uint32_t station);

    /// \return the delay of so many more bytes of a user, and its joules for them; by default
    /// nothing, and policies then go by the user's last uploads
    virtual std::optional<std::pair<Time, double>> Predict(uint32_t user, double bytes) const;

    /// \internal Puts the model on its radio.
    virtual void Attach(const MacContext& context);

  protected:
    /// Hands a user's frame to the controller after a delay.
    void Deliver(uint32_t user, const Frame& frame, const Time& delay);

    /// Gives up a user's frame, and with it the request that it is part of.
    void Drop(uint32_t user, const Frame& frame, DropReason reason);

    /// Charges a user, from now on, for what its amplifier draws to radiate a power.
    void Radiate(uint32_t user, double powerW);

    /// \internal \return the radio
    const MacContext& GetMac() const;

  private:
    std::unique_ptr<MacContext> m_mac; //!< The radio.
};

} // namespace ns3::edge

#endif // EDGE_UPLINK_H
