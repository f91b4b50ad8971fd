// SPDX-License-Identifier: GPL-2.0-only

#include "edge-inference-statistics.h"

#include "../model/compute/accelerator-queue.h"
#include "io/results/bottleneck.h"
#include "io/results/quantile-counter.h"
#include "io/results/radio-statistics.h"
#include "io/results/result-files.h"
#include "io/results/time-units.h"

#include "ns3/edge-warnings.h"
#include "ns3/simulator.h"

#include <numeric>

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

struct TimeCounter
{
    QuantileCounter quantiles;
    double sumMs{0};
    uint64_t count{0};

    void Add(const Time& time)
    {
        quantiles.Add(ToMilliseconds(time));
        sumMs += ToMilliseconds(time);
        ++count;
    }

    TimeStatistics Get() const
    {
        return {Divide(sumMs, count),
                quantiles.GetPercentile(50),
                quantiles.GetPercentile(95),
                quantiles.GetPercentile(99)};
    }
};

double
GetEnergyJ(const RequestRecord& record)
{
    return record.uploadEnergyJ + record.computeEnergyJ + record.transmitEnergyJ +
           record.backhaulEnergyJ;
}

void
AddEnergy(const LedgerReading& spent, Summary& summary)
{
    for (const LedgerReading::Station& station : spent.stations)
    {
        summary.computeEnergyJ += station.computeJ;
        summary.transmitEnergyJ += station.transmitJ;
        summary.staticEnergyJ += station.staticJ;
        summary.backhaulEnergyJ += station.backhaulJ;
    }
    summary.userEnergyJ = std::accumulate(spent.usersJ.begin(), spent.usersJ.end(), 0.0);
    summary.cloudEnergyJ = spent.cloudJ;
    summary.overheadEnergyJ = spent.overheadJ;
}

bool
HasEstimates(const InferenceNetwork& network)
{
    const auto has = [](const Ptr<Object>& site) {
        const auto queue = site ? site->GetObject<AcceleratorQueue>() : nullptr;
        return queue && queue->HasEstimates();
    };
    const NodeContainer nodes(network.GetStations(), network.GetUsers());
    return has(network.GetCloud()) || std::any_of(nodes.Begin(), nodes.End(), has);
}

void
WarnOfWhatIsLeftOut(const InferenceNetwork& network, const Summary& summary)
{
    if (summary.duration <= summary.warmUp && !summary.warmUp.IsZero())
    {
        Warn("the run ended within its warm-up, so nothing was measured");
    }
    if (!summary.bottleneck.empty() &&
        10 * summary.requests.pending > summary.requests.GetGenerated())
    {
        WarnOfPending(summary);
    }
    const NodeContainer& users = network.GetUsers();
    if (std::any_of(users.Begin(), users.End(), [](const Ptr<Node>& user) {
            return user->GetObject<NodeState>()->GetMode() == NodeMode::DEPLETED;
        }))
    {
        Warn("users whose batteries ran out made no more requests; no count or share has those");
    }
}

void
AddRequestTotals(Summary& summary)
{
    for (const RequestCounts& user : summary.byUser)
    {
        summary.requests.completed += user.completed;
        summary.requests.dropped += user.dropped;
        summary.requests.pending += user.pending;
        summary.unservedUsers += user.completed == 0 && user.GetGenerated() > 0 ? 1 : 0;
    }
}

} // namespace

double
Summary::GetEnergyPerRequestJ() const
{
    return Divide(GetTotalEnergyJ() - warmUpEnergyJ - pendingEnergyJ, requests.completed);
}

double
Summary::GetEnergyPerTokenJ() const
{
    return Divide(GetTotalEnergyJ() - warmUpEnergyJ - pendingEnergyJ, outputTokens);
}

double
Summary::GetOnTimeShare() const
{
    return Divide(static_cast<double>(requests.completed), requests.completed + requests.dropped);
}

class InferenceStatistics::Collector
{
  public:
    explicit Collector(const Ptr<InferenceNetwork>& network)
        : m_network(network),
          m_radio(network),
          m_bottleneck(network->GetEpoch())
    {
        m_counts.byUser.resize(network->GetUsers().GetN());
        network->TraceConnectWithoutContext("RequestEnd", MakeCallback(&Collector::OnEnd, this));
        network->TraceConnectWithoutContext("Token", MakeCallback(&Collector::OnToken, this));
        network->TraceConnectWithoutContext("Epoch", MakeCallback(&Collector::OnEpoch, this));
    }

    ~Collector()
    {
        *m_self = nullptr;
        m_network->TraceDisconnectWithoutContext("RequestEnd",
                                                 MakeCallback(&Collector::OnEnd, this));
        m_network->TraceDisconnectWithoutContext("Token", MakeCallback(&Collector::OnToken, this));
        m_network->TraceDisconnectWithoutContext("Epoch", MakeCallback(&Collector::OnEpoch, this));
    }

    Collector(const Collector&) = delete;
    Collector& operator=(const Collector&) = delete;

    void SetWarmUp(const Time& end)
    {
        if (!Simulator::Now().IsZero() || end.IsStrictlyNegative() || !m_counts.warmUp.IsZero())
        {
            throw std::invalid_argument(
                "a warm-up is set once, before the run, and is not negative");
        }
        m_counts.warmUp = end;
        if (!end.IsZero())
        {
            Simulator::Schedule(end, &Collector::EndWarmUp, m_self);
        }
    }

    Summary GetSummary() const
    {
        Summary summary = m_counts;
        BottleneckFinder bottleneck = m_bottleneck;
        for (const RequestRecord& record : m_network->GetPendingRequests())
        {
            if (IsMeasured(record))
            {
                ++summary.byUser.at(record.user).pending;
                summary.pendingEnergyJ += GetEnergyJ(record);
                bottleneck.Add(record, true);
            }
            else if (m_atWarmUp)
            {
                summary.warmUpEnergyJ += GetEnergyJ(record);
            }
        }
        summary.epochsInTurns = m_epochsInTurns.count;
        summary.epochs = m_epochs.count;
        summary.infeasibleEpochs = m_infeasibleEpochs.count;
        summary.computeBoundEpochs = m_computeBoundEpochs.count;
        summary.bottleneck = bottleneck.Find(summary.IsComputeTheBottleneck());
        summary.computeIsEstimate = HasEstimates(*m_network);
        AddRequestTotals(summary);
        AddEnergy(ReadSpan(), summary);
        m_radio.Fill(summary);
        summary.duration = Simulator::Now();
        for (const auto mean : {&Summary::meanUploadMs,
                                &Summary::meanWaitMs,
                                &Summary::meanComputeMs,
                                &Summary::meanDownloadMs})
        {
            summary.*mean = Divide(summary.*mean, summary.requests.completed);
        }
        const TimeStatistics latency = m_latencies.Get();
        summary.meanLatencyMs = latency.mean;
        summary.p50LatencyMs = latency.p50;
        summary.p95LatencyMs = latency.p95;
        summary.p99LatencyMs = latency.p99;
        summary.firstTokenMs = m_firstTokens.Get();
        summary.betweenTokensMs = m_laterTokens.Get();
        summary.accuracy = Divide(summary.accuracy, m_accuracies);
        summary.minAccuracy = Divide(summary.minAccuracy, m_accuracies);
        summary.energyBoundJ = m_isBoundWhole ? summary.energyBoundJ : std::nullopt;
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
        for (const RequestRecord& record : m_network->GetPendingRequests())
        {
            if (IsMeasured(record))
            {
                files->Write(record);
            }
        }
        const Summary summary = GetSummary();
        WarnOfWhatIsLeftOut(*m_network, summary);
        files->Commit(*m_network, summary, ReadSpan(), others);
    }

  private:
    /// What its own requests cost after this shows as the difference at their end.
    static void EndWarmUp(const std::shared_ptr<Collector*>& handle)
    {
        if (Collector* self = *handle)
        {
            self->m_atWarmUp.emplace(*self->m_network);
            self->m_radio.Reset();
            for (const RequestRecord& record : self->m_network->GetPendingRequests())
            {
                self->m_counts.warmUpEnergyJ -= GetEnergyJ(record);
            }
        }
    }

    bool IsMeasured(const RequestRecord& record) const
    {
        return record.generated >= m_counts.warmUp;
    }

    LedgerReading ReadSpan() const
    {
        LedgerReading spent(*m_network);
        if (!m_counts.warmUp.IsZero())
        {
            spent.Subtract(m_atWarmUp.value_or(spent));
        }
        return spent;
    }

    void AddLatency(const RequestRecord& record, const Time& completed)
    {
        const Time uploaded = record.uploaded.value_or(completed);
        const Time computeStart = record.computeStart.value_or(completed);
        const Time computeEnd = record.computeEnd.value_or(completed);
        m_latencies.Add(completed - record.generated);
        m_counts.meanUploadMs += ToMilliseconds(uploaded - record.generated - record.deviceTime);
        m_counts.meanWaitMs += ToMilliseconds(computeStart - uploaded);
        m_counts.meanComputeMs += ToMilliseconds(computeEnd - computeStart + record.deviceTime);
        m_counts.meanDownloadMs += ToMilliseconds(completed - computeEnd);
    }

    void OnEnd(const RequestRecord& record)
    {
        m_bottleneck.Add(record, IsMeasured(record));
        if (!IsMeasured(record))
        {
            m_counts.warmUpEnergyJ += m_atWarmUp ? GetEnergyJ(record) : 0;
            return;
        }
        RequestCounts& user = m_counts.byUser.at(record.user);
        if (record.completed)
        {
            ++user.completed;
            ++(record.deviceLayers > 0 ? m_counts.splitRequests
                                       : m_counts.bySite[record.site.value_or(SiteKind::STATION)]);
            m_counts.promptTokens += record.promptTokens;
            m_counts.outputTokens += record.receivedTokens;
            m_counts.accuracy += record.accuracy.value_or(0);
            m_counts.minAccuracy += record.minAccuracy;
            m_accuracies += record.accuracy ? 1 : 0;
            m_isBoundWhole = m_isBoundWhole && record.energyBoundJ;
            AddLatency(record, *record.completed);
        }
        if (record.energyBoundJ)
        {
            m_counts.energyBoundJ = m_counts.energyBoundJ.value_or(0) + *record.energyBoundJ;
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

    void OnToken(const RequestRecord& record, const Time& wait)
    {
        if (IsMeasured(record))
        {
            (record.receivedTokens == 1 ? m_firstTokens : m_laterTokens).Add(wait);
        }
    }

    void OnEpoch(const EpochReport& report)
    {
        if (report.start < m_counts.warmUp)
        {
            return;
        }
        m_epochs.Add(report.epoch, true);
        m_epochsInTurns.Add(report.epoch, report.turns > 1);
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
    Summary m_counts; //!< The fields that count events, with sums in place of the mean latencies.
    BottleneckFinder m_bottleneck;
    std::optional<LedgerReading> m_atWarmUp;
    std::shared_ptr<Collector*> m_self{std::make_shared<Collector*>(this)}; //!< For its event.
    EpochCounter m_epochsInTurns;
    EpochCounter m_epochs;
    EpochCounter m_infeasibleEpochs;
    EpochCounter m_computeBoundEpochs;
    TimeCounter m_latencies;
    TimeCounter m_firstTokens;
    TimeCounter m_laterTokens;
    uint64_t m_accuracies{0};
    bool m_isBoundWhole{true};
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

void
InferenceStatistics::SetWarmUp(const Time& end)
{
    m_collector->SetWarmUp(end);
}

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

} // namespace ns3::edge
