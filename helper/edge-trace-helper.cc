// SPDX-License-Identifier: GPL-2.0-only

#include "edge-trace-helper.h"

#include "../model/radio/device/controller-net-device.h"
#include "../model/radio/device/net-devices.h"
#include "io/results/capture-files.h"

#include <array>

namespace ns3::edge
{

namespace
{

bool
CarriesPackets(const Ptr<NetDevice>& device)
{
    return DynamicCast<UserNetDevice>(device) || DynamicCast<ControllerNetDevice>(device);
}

/// One kind of line in an ASCII trace.
struct AsciiEvent
{
    bool ofQueue;
    const char* source;
    void (*plain)(Ptr<OutputStreamWrapper>, Ptr<const Packet>);
    void (*withContext)(Ptr<OutputStreamWrapper>, std::string, Ptr<const Packet>);
};

using Ascii = AsciiTraceHelper;

constexpr std::array ASCII_EVENTS{
    AsciiEvent{true,
               "Enqueue",
               &Ascii::DefaultEnqueueSinkWithoutContext,
               &Ascii::DefaultEnqueueSinkWithContext},
    AsciiEvent{true,
               "Dequeue",
               &Ascii::DefaultDequeueSinkWithoutContext,
               &Ascii::DefaultDequeueSinkWithContext},
    AsciiEvent{true,
               "Drop",
               &Ascii::DefaultDropSinkWithoutContext,
               &Ascii::DefaultDropSinkWithContext},
    AsciiEvent{false,
               "MacRx",
               &Ascii::DefaultReceiveSinkWithoutContext,
               &Ascii::DefaultReceiveSinkWithContext},
};

std::string
GetPath(const NetDevice& device, const AsciiEvent& event)
{
    return "/NodeList/" + std::to_string(device.GetNode()->GetId()) + "/DeviceList/" +
           std::to_string(device.GetIfIndex()) + "/$" + device.GetInstanceTypeId().GetName() +
           (event.ofQueue ? "/TxQueue/" : "/") + event.source;
}

} // namespace

// A device hears only what is meant for it, so a promiscuous trace holds the same packets.
void
DeviceTraceHelper::EnablePcapInternal(std::string prefix,
                                      Ptr<NetDevice> device,
                                      bool /* promiscuous */,
                                      bool explicitFilename)
{
    if (!CarriesPackets(device))
    {
        return;
    }
    PcapHelper pcap;
    const std::string path = explicitFilename ? prefix : pcap.GetFilenameFromDevice(prefix, device);
    CaptureFiles::GetOfSimulation().AddPcap(*device, path);
}

void
DeviceTraceHelper::EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                                       std::string prefix,
                                       Ptr<NetDevice> device,
                                       bool explicitFilename)
{
    if (!CarriesPackets(device))
    {
        return;
    }
    Packet::EnablePrinting();
    const bool shared = PeekPointer(stream) != nullptr;
    if (!shared)
    {
        Ascii ascii;
        const std::string path =
            explicitFilename ? prefix : ascii.GetFilenameFromDevice(prefix, device);
        stream = Create<OutputStreamWrapper>(&CaptureFiles::GetOfSimulation().Add(path));
    }
    Object& queue = DynamicCast<RadioNetDevice>(device)->GetQueue();
    for (const AsciiEvent& event : ASCII_EVENTS)
    {
        Object& owner = event.ofQueue ? queue : *device;
        if (shared)
        {
            owner.TraceConnect(event.source,
                               GetPath(*device, event),
                               MakeBoundCallback(event.withContext, stream));
        }
        else
        {
            owner.TraceConnectWithoutContext(event.source, MakeBoundCallback(event.plain, stream));
        }
    }
}

} // namespace ns3::edge
