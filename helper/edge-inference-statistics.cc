// SPDX-License-Identifier: GPL-2.0-only

#include "edge-inference-statistics.h"

#include "../model/compute/accelerator-queue.h"
#include "io/results/quantile-counter.h"
#include "io/results/radio-statistics.h"
#include "io/results/result-files.h"

#include "ns3/edge-energy-model.h"
#include "ns3/simulator.h"

#include <iomanip>
#include <sstream>

namespace ns3::edge
{

namespace
{

/// Counts the epochs in which something holds for any cluster.
struct EpochCounter
{
    uint64_t count{0};
    std::optional<uint64_t> last;

    void Add(uint64_t epoch, bool holds)
    {
        if (holds && last != epoch)
        {
            last = epoch;
            ++count;
        }
    }
};

void
AddEnergy(const InferenceNetwork& network, Summary& summary)
{
    const auto addEstimates = [&summary](const Object& site) {
        const auto queue = site.GetObject<AcceleratorQueue>();
        summary.computeIsEstimate |= queue && queue->HasEstimates();
    };
    const NodeContainer& stations = network.GetStations();
    for (auto node = stations.Begin(); node != stations.End(); ++node)
    {
        const Ptr<EnergyModel> energy = (*node)->GetObject<EnergyModel>();
        summary.computeEnergyJ += energy->GetEnergyJ(EnergyPart::COMPUTE);
        summary.transmitEnergyJ += energy->GetEnergyJ(EnergyPart::TRANSMIT);
        summary.staticEnergyJ += energy->GetEnergyJ(EnergyPart::STATIC);
        summary.backhaulEnergyJ += energy->GetEnergyJ(EnergyPart::BACKHAUL);
        addEstimates(**node);
    }
    for (auto node = network.GetUsers().Begin(); node != network.GetUsers().End(); ++node)
    {
        summary.userEnergyJ += (*node)->GetObject<EnergyModel>()->GetTotalEnergyConsumption();
        addEstimates(**node);
    }
    if (const Ptr<Object> cloud = network.GetCloud())
    {
        summary.cloudEnergyJ = cloud->GetObject<EnergyModel>()->GetTotalEnergyConsumption();
        addEstimates(*cloud);
    }
}

void
AddRequestTotals(const InferenceNetwork& network, Summary& summary)
{
    for (const RequestRecord& record : network.GetPendingRequests())
    {
        ++summary.byUser.at(record.user).pending;
    }
    for (const RequestCounts& user : summary.byUser)
    {
        summary.requests.completed += user.completed;
        summary.requests.dropped += user.dropped;
        summary.requests.pending += user.pending;
        summary.unservedUsers += user.completed == 0 && user.GetGenerated() > 0 ? 1 : 0;
    }
}

void
PrintRequests(std::ostream& out, const Summary& summary)
{
    const RequestCounts& requests = summary.requests;
    out << "Requests       " << requests.GetGenerated() << " generated: " << requests.completed
        << " completed, " << requests.dropped << " dropped, " << requests.pending << " pending\n";
    for (const auto& [reason, count] : summary.drops)
    {
        out << "  dropped      " << count << ' ' << GetName(reason) << '\n';
    }
    if (summary.bySite.size() > summary.bySite.count(SiteKind::STATION))
    {
        for (const auto& [kind, count] : summary.bySite)
        {
            out << "  ran on       " << count << ' ' << GetName(kind) << '\n';
        }
    }
    if (summary.unservedUsers > 0)
    {
        out << "  unserved     " << summary.unservedUsers << " of " << summary.byUser.size()
            << " users got no result\n";
    }
    if (requests.completed > 0)
    {
        out << std::fixed << std::setprecision(1) << "Latency        mean " << summary.meanLatencyMs
            << " ms, p50 " << summary.p50LatencyMs << ", p95 " << summary.p95LatencyMs << ", p99 "
            << summary.p99LatencyMs << '\n'
            << std::defaultfloat;
    }
}

void
PrintCompute(std::ostream& out, const Summary& summary)
{
    if (summary.IsComputeTheBottleneck())
    {
        out << "Bottleneck     compute, in " << summary.computeBoundEpochs << " of "
            << summary.epochs
            << " epochs: tasks still awaited a lane, or could not finish in time\n";
    }
    if (summary.computeIsEstimate)
    {
        out << "Estimate       compute time and energy are modelled or scaled, not measured\n";
    }
}

} // namespace

class InferenceStatistics::Collector
{
  public:
    explicit Collector(const Ptr<InferenceNetwork>& network)
        : m_network(network),
          m_radio(network)
    {
        m_counts.byUser.resize(network->GetUsers().GetN());
        network->TraceConnectWithoutContext("RequestEnd", MakeCallback(&Collector::OnEnd, this));
        network->TraceConnectWithoutContext("Epoch", MakeCallback(&Collector::OnEpoch, this));
    }

    ~Collector()
    {
        m_network->TraceDisconnectWithoutContext("RequestEnd",
                                                 MakeCallback(&Collector::OnEnd, this));
        m_network->TraceDisconnectWithoutContext("Epoch", MakeCallback(&Collector::OnEpoch, this));
    }

    Collector(const Collector&) = delete;
    Collector& operator=(const Collector&) = delete;

    Summary GetSummary() const
    {
        Summary summary = m_counts;
        summary.epochs = m_epochs.count;
        summary.infeasibleEpochs = m_infeasibleEpochs.count;
        summary.computeBoundEpochs = m_computeBoundEpochs.count;
        AddRequestTotals(*m_network, summary);
        AddEnergy(*m_network, summary);
        m_radio.Fill(summary);
        summary.duration = Simulator::Now();
        summary.meanLatencyMs = Divide(m_latencySumMs, summary.requests.completed);
        summary.p50LatencyMs = m_latenciesMs.GetPercentile(50);
        summary.p95LatencyMs = m_latenciesMs.GetPercentile(95);
        summary.p99LatencyMs = m_latenciesMs.GetPercentile(99);
        summary.plannedComputePowerW = Divide(m_computeSumW, summary.epochs);
        summary.plannedTransmitPowerW = Divide(m_transmitSumW, summary.epochs);
        summary.plannedWakePowerW = Divide(m_wakeSumW, summary.epochs);
        summary.admittedShare = Divide(static_cast<double>(m_admittedUsers), m_waitingUsers);
        return summary;
    }

    void OpenFiles(const std::string& folder, bool dumpProblems)
    {
        if (m_files)
        {
            throw std::logic_error("the result files are open already");
        }
        m_files = std::make_unique<ResultFiles>(*m_network, folder, dumpProblems);
    }

    void CommitFiles(const std::vector<OutputFile*>& others)
    {
        if (!m_files)
        {
            throw std::logic_error("CommitFiles needs OpenFiles before the run");
        }
        const std::unique_ptr<ResultFiles> files = std::move(m_files);
        files->Commit(*m_network, GetSummary(), others);
    }

  private:
    void OnEnd(const RequestRecord& record)
    {
        RequestCounts& user = m_counts.byUser.at(record.user);
        if (record.completed)
        {
            ++user.completed;
            ++m_counts.bySite[record.site.value_or(SiteKind::STATION)];
            const double latencyMs = ToMilliseconds(*record.completed - record.generated);
            m_latencySumMs += latencyMs;
            m_latenciesMs.Add(latencyMs);
        }
        if (record.dropReason)
        {
            ++user.dropped;
            ++m_counts.drops[*record.dropReason];
        }
        if (m_files)
        {
            m_files->Write(record);
        }
    }

    void OnEpoch(const EpochReport& report)
    {
        m_epochs.Add(report.epoch, true);
        m_infeasibleEpochs.Add(report.epoch, report.admittedUsers.size() < report.waitingUsers);
        m_computeBoundEpochs.Add(report.epoch, report.computeBound);
        m_computeSumW += report.computePowerW;
        m_transmitSumW += report.transmitPowerW;
        m_wakeSumW += report.wakePowerW;
        m_admittedUsers += report.admittedUsers.size();
        m_waitingUsers += report.waitingUsers;
        if (m_files)
        {
            m_files->Write(report);
        }
    }

    Ptr<InferenceNetwork> m_network;
    RadioStatistics m_radio;
    std::unique_ptr<ResultFiles> m_files;
    Summary m_counts; //!< The fields that count events.
    EpochCounter m_epochs;
    EpochCounter m_infeasibleEpochs;
    EpochCounter m_computeBoundEpochs;
    QuantileCounter m_latenciesMs;
    double m_latencySumMs{0};
    double m_computeSumW{0};
    double m_transmitSumW{0};
    double m_wakeSumW{0};
    uint64_t m_admittedUsers{0};
    uint64_t m_waitingUsers{0};
};

InferenceStatistics::InferenceStatistics(const Ptr<InferenceNetwork>& network)
    : m_collector(std::make_unique<Collector>(network))
{
}

InferenceStatistics::~InferenceStatistics() = default;

Summary
InferenceStatistics::GetSummary() const
{
    return m_collector->GetSummary();
}

void
InferenceStatistics::OpenFiles(const std::string& folder, bool dumpProblems)
{
    m_collector->OpenFiles(folder, dumpProblems);
}

void
InferenceStatistics::CommitFiles(const std::vector<OutputFile*>& others)
{
    m_collector->CommitFiles(others);
}

std::ostream&
operator<<(std::ostream& out, const Summary& summary)
{
    std::ostringstream text;
    PrintRequests(text, summary);
    text << std::setprecision(4) << "Energy         " << summary.GetTotalEnergyJ() << " J: compute "
         << summary.computeEnergyJ << ", transmit " << summary.transmitEnergyJ << ", static "
         << summary.staticEnergyJ << ", backhaul " << summary.backhaulEnergyJ << ", users "
         << summary.userEnergyJ;
    if (summary.cloudEnergyJ > 0)
    {
        text << ", cloud " << summary.cloudEnergyJ;
    }
    text << '\n';
    if (summary.epochs > 0 && !std::isnan(summary.plannedTransmitPowerW))
    {
        text << "Planned power  "
             << summary.plannedComputePowerW + summary.plannedTransmitPowerW +
                    summary.plannedWakePowerW
             << " W: compute " << summary.plannedComputePowerW << ", transmit "
             << summary.plannedTransmitPowerW;
        if (summary.plannedWakePowerW > 0)
        {
            text << ", wake " << summary.plannedWakePowerW;
        }
        text << " (mean of " << summary.epochs << " epochs)\n";
    }
    if (summary.epochs > 0)
    {
        text << "Admitted       " << 100 * summary.admittedShare << "% of waiting users; "
             << summary.infeasibleEpochs << " epochs left some waiting\n";
    }
    PrintRadio(text, summary);
    PrintCompute(text, summary);
    return out << text.str();
}

} // namespace ns3::edge
