// SPDX-License-Identifier: GPL-2.0-only

#include "capture-files.h"

#include "draft-file.h"

#include "ns3/pcap-file.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

#include <cerrno>
#include <filesystem>
#include <sys/resource.h>
#include <system_error>

namespace ns3::edge
{

namespace
{

constexpr uint32_t SNAPSHOT_BYTES = 262144;

/// A pcap file is open twice. This keeps the second descriptor from halving how many can be open.
void
AllowOneMoreDescriptor()
{
    rlimit limit{};
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < limit.rlim_max)
    {
        ++limit.rlim_cur;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

std::unique_ptr<CaptureFiles> g_ofSimulation;

void
CommitOfSimulation()
{
    const std::unique_ptr<CaptureFiles> files = std::move(g_ofSimulation);
    OutputFile::CommitAll(files->List());
}

} // namespace

/// Has ns-3's PcapFile fill an OutputFile. PcapHelper::CreateFile would abort on an error.
class PcapOutput
{
  public:
    explicit PcapOutput(OutputFile& file)
        : m_file(file)
    {
        AllowOneMoreDescriptor();
        m_file.UseDraft([this](DraftFile& draft) {
            draft.Delegate([this](const std::string& path) { Open(path); }, [this] { Close(); });
        });
    }

    void Write(Ptr<const Packet> packet)
    {
        m_file.UseDraft([&](DraftFile&) {
            constexpr int64_t second = 1000000000;
            const int64_t now = Simulator::Now().GetNanoSeconds();
            m_pcap.Write(now / second, now % second, packet);
            Check();
        });
    }

  private:
    void Open(const std::string& path)
    {
        m_pcap.Open(path, std::ios::out);
        Check();
        m_pcap.Init(PcapHelper::DLT_EN10MB, SNAPSHOT_BYTES, 0, false, /* nanosecMode */ true);
        Check();
    }

    void Close()
    {
        m_pcap.Close();
        Check();
    }

    void Check() const
    {
        if (m_pcap.Fail())
        {
            throw std::system_error(errno != 0 ? errno : EIO, std::generic_category());
        }
    }

    OutputFile& m_file;
    PcapFile m_pcap;
};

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
    PcapOutput* const pcap =
        m_pcaps.emplace_back(std::make_shared<PcapOutput>(m_files.emplace_back(path))).get();
    device.TraceConnectWithoutContext("Sniffer", MakeCallback(&PcapOutput::Write, pcap));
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
