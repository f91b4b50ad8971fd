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
WritePacket(std::ostream* out, Ptr<const Packet> packet)
{
    constexpr int64_t second = 1000000000;
    const int64_t now = Simulator::Now().GetNanoSeconds();
    const uint32_t bytes = packet->GetSize();
    WriteFields(*out,
                static_cast<uint32_t>(now / second),
                static_cast<uint32_t>(now % second),
                bytes,
                bytes);
    packet->CopyData(out, bytes);
}

std::unique_ptr<CaptureFiles> g_ofSimulation;

void
CommitOfSimulation()
{
    const std::unique_ptr<CaptureFiles> files = std::move(g_ofSimulation);
    OutputFile::CommitAll(files->List());
}

} // namespace

CaptureFiles&
CaptureFiles::GetOfSimulation()
{
    if (!g_ofSimulation)
    {
        g_ofSimulation = std::make_unique<CaptureFiles>();
        Simulator::ScheduleDestroy(&CommitOfSimulation);
    }
    return *g_ofSimulation;
}

void
CaptureFiles::AddNetwork(const InferenceNetwork& network, const std::string& folder)
{
    const NetDeviceContainer devices = network.GetDevices();
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const std::string name = i == 0 ? "controller" : "user-" + std::to_string(i - 1);
        AddPcap(*devices.Get(i), std::filesystem::path(folder) / (name + ".pcap"));
    }
}

void
CaptureFiles::AddPcap(NetDevice& device, const std::string& path)
{
    std::ostream& out = Add(path);
    // Version 2.4, and eight reserved bytes.
    WriteFields(out,
                NANOSECOND_MAGIC,
                uint16_t{2},
                uint16_t{4},
                uint64_t{0},
                SNAPSHOT_BYTES,
                ETHERNET);
    device.TraceConnectWithoutContext("Sniffer", MakeBoundCallback(&WritePacket, &out));
}

std::ostream&
CaptureFiles::Add(const std::string& path)
{
    return m_files.emplace_back(path).GetStream();
}

std::vector<OutputFile*>
CaptureFiles::List()
{
    std::vector<OutputFile*> files;
    files.reserve(m_files.size());
    for (OutputFile& file : m_files)
    {
        files.push_back(&file);
    }
    return files;
}

} // namespace ns3::edge
