// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_UPLINK_H
#define EDGE_UPLINK_H

#include "../device/radio-channel.h"

namespace ns3::edge
{

/// Carries frames from the users to the controller.
class Uplink : public Component
{
  public:
    static TypeId GetTypeId();

    virtual void SetRadio(const Ptr<RadioChannel>& radio);

    /// \return whether the frame was queued; if not, the user's device has dropped it
    virtual bool Send(uint32_t user, Frame frame) = 0;

    /// Drops what is left of a request.
    void Discard(uint32_t user, uint64_t request, DropReason reason);

    /// Takes a user off the air, and drops all its frames.
    virtual void LoseUser(uint32_t user, DropReason reason);

    /// A station no longer receives. A model without stations need not care.
    virtual void LoseStation(uint32_t station);

  protected:
    void DoDispose() override;
    RadioChannel& GetRadio() const;

    /// Drops some of a user's frames, whether queued or on the air.
    virtual void Drop(uint32_t user, DropReason reason, const FrameFilter& filter) = 0;

  private:
    Ptr<RadioChannel> m_radio;
};

} // namespace ns3::edge

#endif // EDGE_UPLINK_H
