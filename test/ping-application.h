// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PING_APPLICATION_H
#define EDGE_PING_APPLICATION_H

// ns-3.38 replaced V4Ping and Ping6 by Ping. The library links neither, so this difference between
// releases is not in edge-compat.h.

#include "ns3/ipv6-address.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#if __has_include("ns3/ping.h")
#include "ns3/ping.h"
#else
#include "ns3/ping6.h"
#include "ns3/v4ping.h"
#endif

namespace ns3::edge
{

/// \return ns-3's ping, whose first echo request has about this size
inline Ptr<Application>
MakePing(const Address& from [[maybe_unused]], const Address& to, uint32_t bytes)
{
#if __has_include("ns3/ping.h")
    const auto ping = CreateObject<Ping>();
    ping->SetAttribute("Destination", AddressValue(to));
    ping->SetAttribute("Size", UintegerValue(bytes));
    ping->SetAttribute("VerboseMode", StringValue("Silent"));
    // Without a count, a Ping that is added during the run works out a negative one and throws.
    ping->SetAttribute("Count", UintegerValue(1));
    return ping;
#else
    if (Ipv4Address::IsMatchingType(to))
    {
        const auto ping = CreateObject<V4Ping>();
        ping->SetAttribute("Remote", Ipv4AddressValue(Ipv4Address::ConvertFrom(to)));
        ping->SetAttribute("Size", UintegerValue(bytes));
        return ping;
    }
    const auto ping = CreateObject<Ping6>();
    ping->SetLocal(Ipv6Address::ConvertFrom(from));
    ping->SetRemote(Ipv6Address::ConvertFrom(to));
    ping->SetIfIndex(0);
    ping->SetAttribute("PacketSize", UintegerValue(bytes));
    return ping;
#endif
}

} // namespace ns3::edge

#endif // EDGE_PING_APPLICATION_H
