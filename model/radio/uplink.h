// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_UPLINK_H
#define EDGE_UPLINK_H

#include "radio-channel.h"

namespace ns3::edge
{

/// Carries frames from the users to the controller.
class Uplink : public Component
{
  public:
    static TypeId GetTypeId();

    void SetRadio(const Ptr<RadioChannel>& radio);

    /// \return whether the frame was queued; if not, the user's device has dropped it
    virtual bool Send(uint32_t user, Frame frame) = 0;

  protected:
    void DoDispose() override;
    RadioChannel& GetRadio() const;

  private:
    Ptr<RadioChannel> m_radio;
};

} // namespace ns3::edge

#endif // EDGE_UPLINK_H
