// SPDX-License-Identifier: GPL-2.0-only

#include "edge-uplink.h"

#include "../../core/model-fault.h"
#include "mac-context.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(Uplink);

TypeId
Uplink::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::Uplink").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

Uplink::Uplink() = default;

Uplink::~Uplink() = default;

void
Uplink::Discard(uint32_t /* user */, DropReason /* reason */, const FrameFilter& /* filter */)
{
}

void
Uplink::LoseStation(uint32_t /* station */)
{
}

std::optional<std::pair<Time, double>>
Uplink::Predict(uint32_t /* user */, double /* bytes */) const
{
    return std::nullopt;
}

void
Uplink::Attach(const MacContext& context)
{
    m_mac = std::make_unique<MacContext>(context);
}

void
Uplink::Deliver(uint32_t user, const Frame& frame, const Time& delay)
{
    RadioChannel& channel = m_mac->channel;
    CheckAnswer(*this, "the user of a frame", user, {0, channel.GetNUsers() - 1.0});
    CheckDelay(*this, "a frame's delay in seconds", delay);
    channel.GetUser(user).TraceDeparture(frame, channel.GetController());
    channel.GetController().Deliver(frame, channel.GetUser(user), delay);
}

void
Uplink::Drop(uint32_t user, const Frame& frame, DropReason reason)
{
    CheckAnswer(*this, "the user of a frame", user, {0, m_mac->channel.GetNUsers() - 1.0});
    m_mac->channel.GetUser(user).Drop(frame, reason);
}

void
Uplink::Radiate(uint32_t user, double powerW)
{
    CheckAnswer(*this, "the user that radiates", user, {0, m_mac->channel.GetNUsers() - 1.0});
    CheckAnswer(*this, "a user's radiated power", powerW, {0, 1e6});
    m_mac->channel.GetUser(user).Radiate(powerW);
}

const MacContext&
Uplink::GetMac() const
{
    return *m_mac;
}

} // namespace ns3::edge
