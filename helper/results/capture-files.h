// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CAPTURE_FILES_H
#define EDGE_CAPTURE_FILES_H

#include "ns3/edge-inference-network.h"
#include "ns3/edge-output-file.h"

#include <deque>

namespace ns3::edge
{

/**
 * The scenario's pcap files, one for the controller and one for each user. Unlike ns-3's, they get
 * their names only when they are whole, as the other results do. No event may run after their end.
 */
class CaptureFiles
{
  public:
    /// \param folder must exist
    void Open(const InferenceNetwork& network, const std::string& folder);

    void Commit();

  private:
    std::deque<OutputFile> m_files;
};

} // namespace ns3::edge

#endif // EDGE_CAPTURE_FILES_H
