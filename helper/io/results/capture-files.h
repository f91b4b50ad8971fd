// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CAPTURE_FILES_H
#define EDGE_CAPTURE_FILES_H

#include "ns3/edge-inference-network.h"
#include "ns3/edge-output-file.h"

#include <deque>

namespace ns3::edge
{

class PcapOutput;

/**
 * Traces of packets. Unlike ns-3's, they get their names only when they are whole, as the other
 * results do. No event may run after their end.
 */
class CaptureFiles
{
  public:
    /// \return the files that Simulator::Destroy will commit
    static CaptureFiles& GetOfSimulation();

    /// Adds a pcap file for the controller and one for each user, in a folder that exists.
    void AddNetwork(const InferenceNetwork& network, const std::string& folder);

    void AddPcap(NetDevice& device, const std::string& path);

    /// \return the stream of a new, empty file
    std::ostream& Add(const std::string& path);

    std::vector<OutputFile*> List();

  private:
    std::deque<OutputFile> m_files;
    std::vector<std::shared_ptr<PcapOutput>> m_pcaps;
};

} // namespace ns3::edge

#endif // EDGE_CAPTURE_FILES_H
