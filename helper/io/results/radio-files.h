// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RADIO_FILES_H
#define EDGE_RADIO_FILES_H

#include "capture-files.h"

#include "ns3/edge-inference-network.h"

namespace ns3::edge
{

/// Writes blocks.csv, with a row for each attempt of a block in either direction.
class BlockFile
{
  public:
    /// \param out must outlive this \param from the start of the measured span
    BlockFile(const Ptr<InferenceNetwork>& network, std::ostream& out, Time from);
    ~BlockFile();
    BlockFile(const BlockFile&) = delete;
    BlockFile& operator=(const BlockFile&) = delete;

  private:
    void OnDown(const SlotReport& report);
    void OnUp(const SlotReport& report);
    void Write(const char* direction, const SlotReport& report);

    Ptr<InferenceNetwork> m_network;
    std::ostream& m_out;
    Time m_from;
};

/// Writes coverage.csv: what each user gets now from all stations at full power, without fading.
void WriteCoverage(const InferenceNetwork& network, std::ostream& out);

} // namespace ns3::edge

#endif // EDGE_RADIO_FILES_H
