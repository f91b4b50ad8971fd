// SPDX-License-Identifier: GPL-2.0-only

#include "controller-net-device.h"

#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-header.h"
#include "ns3/ipv6.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

constexpr uint16_t IPV4_ETHERTYPE = 0x0800;
constexpr uint16_t IPV6_ETHERTYPE = 0x86dd;

/// \return whether any of a device's addresses of one IP version passes a test
template <typename Ip, typename Test>
bool
AnyAddress(NetDevice& device, Test test)
{
    const Ptr<Ip> ip = device.GetNode()->GetObject<Ip>();
    const int32_t interface = ip ? ip->GetInterfaceForDevice(&device) : -1;
    for (uint32_t i = 0; interface >= 0 && i < ip->GetNAddresses(interface); ++i)
    {
        if (test(ip->GetAddress(interface, i)))
        {
            return true;
        }
    }
    return false;
}

template <typename IpAddress>
using IpOf = std::conditional_t<std::is_same_v<IpAddress, Ipv4Address>, Ipv4, Ipv6>;

template <typename IpAddress>
bool
Owns(NetDevice& device, const IpAddress& address)
{
    return AnyAddress<IpOf<IpAddress>>(device, [&](const auto& own) {
        return own.GetAddress() == address;
    });
}

bool
IsForEveryone(NetDevice& device, const Ipv4Address& address)
{
    return address.IsBroadcast() || address.IsMulticast() ||
           AnyAddress<Ipv4>(device, [&](const auto& own) { return own.GetBroadcast() == address; });
}

bool
IsForEveryone(NetDevice& /* device */, const Ipv6Address& address)
{
    return address.IsMulticast();
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(ControllerNetDevice);

TypeId
ControllerNetDevice::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::ControllerNetDevice")
                                  .SetParent<RadioNetDevice>()
                                  .SetGroupName("EdgeInference")
                                  .AddConstructor<ControllerNetDevice>();
    return tid;
}

void
ControllerNetDevice::AddUser(const Ptr<NetDevice>& device)
{
    m_users.push_back(device);
}

void
ControllerNetDevice::DoDispose()
{
    m_users.clear();
    RadioNetDevice::DoDispose();
}

bool
ControllerNetDevice::Transmit(Frame frame, const Address& to)
{
    const std::vector<uint32_t> users = FindRecipients(frame, to);
    if (users.empty())
    {
        Drop(frame, DropReason::NO_ROUTE);
    }
    bool queued = false;
    for (const uint32_t user : users)
    {
        frame.packet = frame.packet->Copy();
        queued = GetLink()(user, frame) || queued;
    }
    return queued;
}

// Without address resolution, IP gives every packet the broadcast address, so its header decides.
std::vector<uint32_t>
ControllerNetDevice::FindRecipients(const Frame& frame, const Address& to)
{
    if (Ipv4Header header; frame.protocol == IPV4_ETHERTYPE &&
                           frame.packet->GetSize() >= header.GetSerializedSize() &&
                           frame.packet->PeekHeader(header) > 0)
    {
        return FindByIp(header.GetDestination(), m_ipv4Users);
    }
    if (Ipv6Header header; frame.protocol == IPV6_ETHERTYPE &&
                           frame.packet->GetSize() >= header.GetSerializedSize() &&
                           frame.packet->PeekHeader(header) > 0)
    {
        return FindByIp(header.GetDestination(), m_ipv6Users);
    }
    return FindByMac(to);
}

/// A packet for a group goes to the users that are there.
std::vector<uint32_t>
ControllerNetDevice::FindByMac(const Address& to) const
{
    const bool toGroup =
        Mac48Address::IsMatchingType(to) && Mac48Address::ConvertFrom(to).IsGroup();
    std::vector<uint32_t> users;
    for (uint32_t user = 0; user < m_users.size(); ++user)
    {
        const NetDevice& device = *m_users[user];
        if (toGroup ? device.IsLinkUp() : device.GetAddress() == to)
        {
            users.push_back(user);
        }
    }
    return users;
}

template <typename IpAddress>
std::vector<uint32_t>
ControllerNetDevice::FindByIp(const IpAddress& address, std::map<IpAddress, uint32_t>& users)
{
    const auto known = users.find(address);
    if (known != users.end() && Owns(*m_users[known->second], address))
    {
        return {known->second};
    }
    if (IsForEveryone(*this, address))
    {
        return FindByMac(GetBroadcast());
    }
    // All addresses are noted at once, so that each user's first packet costs no search of its own.
    users.clear();
    for (uint32_t user = 0; user < m_users.size(); ++user)
    {
        AnyAddress<IpOf<IpAddress>>(*m_users[user], [&](const auto& own) {
            users.emplace(own.GetAddress(), user);
            return false;
        });
    }
    const auto found = users.find(address);
    return found == users.end() ? std::vector<uint32_t>{} : std::vector{found->second};
}

} // namespace ns3::edge
