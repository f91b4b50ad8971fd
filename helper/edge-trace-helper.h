// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TRACE_HELPER_H
#define EDGE_TRACE_HELPER_H

#include "ns3/trace-helper.h"

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * Gives InferenceHelper ns-3's usual calls for pcap and ASCII traces, such as EnablePcapAll and
 * EnableAsciiAll. They trace the devices of users and controllers, and pass over all others. A file
 * that cannot be written throws std::runtime_error. The files that these calls open appear at
 * Simulator::Destroy; until then, earlier ones are untouched.
 */
class DeviceTraceHelper : public PcapHelperForDevice, public AsciiTraceHelperForDevice
{
  private:
    void EnablePcapInternal(std::string prefix,
                            Ptr<NetDevice> device,
                            bool promiscuous,
                            bool explicitFilename) override;

    void EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                             std::string prefix,
                             Ptr<NetDevice> device,
                             bool explicitFilename) override;
};

} // namespace ns3::edge

#endif // EDGE_TRACE_HELPER_H
