// SPDX-License-Identifier: GPL-2.0-only

#include "capture-files.h"

#include "ns3/simulator.h"

#include <filesystem>

namespace ns3::edge
{

namespace
{

// The format is in the writer's byte order, which a reader learns from the first field.
constexpr uint32_t NANOSECOND_MAGIC = 0xa1b23c4d;
constexpr uint32_t SNAPSHOT_BYTES = 262144;
constexpr uint32_t ETHERNET = 1;

template <typename... Fields>
void
WriteFields(std::ostream& out, Fields... fields)
{
    (out.write(reinterpret_cast<const char*>(&fields), sizeof(fields)), ...);
}

void
WritePacket(OutputFile* file, Ptr<const Packet> packet)
{
    constexpr int64_t second = 1000000000;
    const int64_t now = Simulator::Now().GetNanoSeconds();
    const uint32_t bytes = packet->GetSize();
    std::ostream& out = file->GetStream();
    WriteFields(out,
                static_cast<uint32_t>(now / second),
                static_cast<uint32_t>(now % second),
                bytes,
                bytes);
    packet->CopyData(&out, bytes);
}

} // namespace

void
CaptureFiles::Open(const InferenceNetwork& network, const std::string& folder)
{
    const NetDeviceContainer devices = network.GetDevices();
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const std::string name = i == 0 ? "controller" : "user-" + std::to_string(i - 1);
        OutputFile& file = m_files.emplace_back(std::filesystem::path(folder) / (name + ".pcap"));
        // Version 2.4, and eight reserved bytes.
        WriteFields(file.GetStream(),
                    NANOSECOND_MAGIC,
                    uint16_t{2},
                    uint16_t{4},
                    uint64_t{0},
                    SNAPSHOT_BYTES,
                    ETHERNET);
        devices.Get(i)->TraceConnectWithoutContext("Sniffer",
                                                   MakeBoundCallback(&WritePacket, &file));
    }
}

void
CaptureFiles::Commit()
{
    std::vector<OutputFile*> files;
    files.reserve(m_files.size());
    for (OutputFile& file : m_files)
    {
        files.push_back(&file);
    }
    OutputFile::CommitAll(files);
}

} // namespace ns3::edge
