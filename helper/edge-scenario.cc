// SPDX-License-Identifier: GPL-2.0-only

#include "edge-scenario.h"

#include "../model/channel/fading-channel-model.h"
#include "../model/core/notes.h"
#include "../model/core/setting-use.h"
#include "edge-inference-helper.h"
#include "edge-inference-statistics.h"
#include "io/flags/flag-value.h"
#include "io/flags/run-settings.h"
#include "io/results/capture-files.h"
#include "io/results/radio-files.h"
#include "model-choices.h"
#include "scenario/attribute-aliases.h"
#include "scenario/compute-flags.h"
#include "scenario/input-files.h"
#include "scenario/load-limits.h"
#include "scenario/outages.h"
#include "scenario/run-length.h"

#include "ns3/edge-flags.h"
#include "ns3/edge-warnings.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <filesystem>
#include <iostream>

namespace ns3::edge
{

namespace
{

// Each purpose has streams of its own, so that changing one leaves the others as they were.
constexpr int64_t STATION_STREAM = 0;
constexpr int64_t USER_STREAM = 1;
constexpr int64_t FIRST_MOTION_STREAM = 500000;
constexpr int64_t FIRST_NETWORK_STREAM = 1000000;

/// The flags that are not attributes.
struct Settings
{
    InputFiles inputs;
    RunLength length;
    std::string output{"."};
    bool dumpProblems{false};
    ComputeFlags compute;
    Outages failures;
    Outages absences;
    bool pcap{false};
    bool traceBlocks{false};
};

void
AddFlags(Flags& flags, AttributeAliases& aliases, Settings& settings)
{
    settings.inputs.AddTo(flags);
    aliases.Add("antennas", "Antennas at each station", "ChannelModel::Antennas");
    aliases.Add("clusterSize", "Most stations that cooperate; 0 for all", "Clusters::Size");
    aliases.Add("threads", "That solve clusters; 0 for all cores", "Clusters::Threads");
    aliases.Add("sinrDb", "Each user's SINR target in dB", "UserNetDevice::SinrTargetDb");
    aliases.Add("scheduler", "Places each request", "InferenceHelper::Scheduler");
    aliases.Add("dispatch", "When requests are placed", "EpochLoop::Dispatch");
    aliases.Add("forward",
                "Compute once, and pass the result to its senders",
                "EpochLoop::Forward");
    aliases.Add("queue", "What an accelerator runs next", "InferenceHelper::Queue");
    aliases.Add("slotScheduler", "Who is sent in a slot", "InferenceHelper::SlotScheduler");
    aliases.Add("objective", "What the scheduler minimises", "EpochLoop::Objective");
    settings.length.AddTo(flags);
    aliases.Add("epoch",
                "Time between decisions, and by default between requests and fades too",
                "EpochLoop::Epoch");
    aliases.Add("radio", "The paper's, or 5G NR", "InferenceHelper::Radio");
    aliases.AddAuto("frequency", "The carrier in hertz", "AirInterface::FrequencyHz");
    aliases.AddAuto("bandwidth", "In hertz", "RadioChannel::BandwidthHz");
    aliases.Add("numerology", "NR's subcarriers: 15, 30 or 60 kHz", "NrAirInterface::Numerology");
    aliases.Add("tdd", "NR's pattern of down, special and up slots, or fdd", "NrAirInterface::Tdd");
    aliases.Add("subbands",
                "NR's parts of the band; 0 for as the channel needs",
                "NrAirInterface::Subbands");
    aliases.Add("grant", "Of NR's uplink", "NrAirInterface::Grant");
    aliases.Add("soundingPeriod",
                "Between NR's measurements of the channel",
                "NrAirInterface::SoundingPeriod");
    aliases.AddAuto("beams", "The precoder", "InferenceHelper::Precoder");
    aliases.Add("phaseErrorDeg",
                "The rms error of each station's phase",
                "AirInterface::PhaseErrorDeg");
    aliases.Add("sectors",
                "Stations at each site, on a 3gpp channel",
                "Tr38901ChannelModel::Sectors");
    aliases.Add("indoorShare",
                "Of the users, on a 3gpp channel",
                "Tr38901ChannelModel::IndoorShare");
    aliases.AddAuto("channel", "Channel model", "InferenceHelper::Channel");
    aliases.Add("csiDelay", "Age of the channel estimate", "DelayedEstimator::Delay");
    aliases.Add("csiError", "Its relative error variance", "DelayedEstimator::ErrorVariance");
    aliases.Add("backhaul", "Links to the stations", "InferenceHelper::Backhaul");
    aliases.AddAuto("link", "Rates and errors of blocks", "InferenceHelper::Link");
    aliases.AddAuto("uplink", "Uplink model", "InferenceHelper::Uplink");
    aliases.Add("marginDb", "Each user's SINR margin in dB", "UserNetDevice::MarginDb");
    aliases.Add("marginErrorRate",
                "Block error rate to which the margin adapts; 0 keeps it fixed",
                "UserNetDevice::MarginErrorRate");
    settings.compute.AddTo(flags);
    settings.compute.AddSitesTo(flags);
    aliases.Add("cloudDelay", "One way, from the controller", "CloudLink::Delay");
    aliases.Add("arrivals", "When users make requests", "InferenceHelper::Arrivals");
    aliases.Add("phases", "Of periodic users within the period", "PeriodicArrivals::Phases");
    aliases.Add("deadline", "Of each request; 0 for none", "InferenceClient::Deadline");
    aliases.Add("minAccuracy",
                "That a request accepts, in per cent",
                "InferenceClient::MinAccuracy");
    aliases.Add("promptTokens", "Of a language model's request", "InferenceClient::PromptTokens");
    aliases.Add("outputTokens", "Of its answer", "InferenceClient::OutputTokens");
    aliases.Add("firstTokenDeadline",
                "From the request; 0 for none",
                "InferenceClient::FirstTokenDeadline");
    aliases.Add("tokenDeadline",
                "From the token before; 0 for none",
                "InferenceClient::TokenDeadline");
    aliases.AddAuto("stationClass", "Stations' power class", "StationEnergyModel::PowerClass");
    aliases.Add("sleep", "Let idle stations sleep", "StationState::Sleep");
    aliases.Add("stationBatteryJ", "Joules; 0 for mains", "StationEnergyModel::BatteryJ");
    aliases.Add("userBatteryJ", "Joules; 0 for no limit", "UserEnergyModel::BatteryJ");
    settings.failures.AddTo(flags, "failures", "When stations are out of order");
    settings.absences.AddTo(flags, "absences", "When users are away");
    flags.AddCustom("output",
                    "Where the results go",
                    settings.output,
                    "the path of a folder",
                    [&settings](const std::string& text) {
                        settings.output = text;
                        return !text.empty();
                    });
    flags.Add("dumpProblems", "Also write each epoch's problem and answer", settings.dumpProblems);
    flags.Add("pcap", "Also write the packets of the controller and of each user", settings.pcap);
    flags.Add("traceBlocks",
              "Also write each block, and each user's coverage",
              settings.traceBlocks);
}

void
ReadFlags(Settings& settings, const std::string& file, int argc, char** argv)
{
    Flags flags(file,
                "Stations run users' DNN requests and send the results with joint beams.\n"
                "--RngRun=2 draws another world, and --repeat=summary.json repeats a run.");
    AttributeAliases aliases(flags);
    AddFlags(flags, aliases, settings);
    flags.Parse(argc, argv);
    const bool movesCloud = IsDefaultChanged("ns3::edge::CloudLink::Delay");
    settings.compute.hasCloudDelay = movesCloud || flags.WasGiven("cloudDelay");
    if (settings.compute.hasCloudDelay && !movesCloud)
    {
        GetRunSettings().explicitDefaults.insert("cloudDelay");
    }
    PrintNotesOn(std::cout);
    settings.inputs.Read(flags, settings.length.GetGiven(flags));
    const std::optional<Time> lastArrival = settings.inputs.GetLastArrival();
    settings.length.Settle(flags, lastArrival);
    const Layout& layout = settings.inputs.GetLayout();
    if (!lastArrival)
    {
        CheckLoad(layout.users, settings.length.GetDuration());
    }

    // The record holds what was used.
    aliases.Record(!IsDefaultChanged("ns3::edge::InferenceHelper::Radio"));
    GetRunSettings().SetFlag("stations", std::to_string(layout.stations));
    GetRunSettings().SetFlag("users", std::to_string(layout.users));
}

/// The paper's path loss knows neither heights nor a carrier.
void
NoteWhatTheLossIgnores(const InferenceNetwork& network)
{
    const auto channel = DynamicCast<FadingChannelModel>(network.GetChannelModel());
    if (!channel || !channel->IsFlat())
    {
        return;
    }
    const NodeContainer nodes(network.GetStations(), network.GetUsers());
    if (std::any_of(nodes.Begin(), nodes.End(), [](const Ptr<Node>& node) {
            return node->GetObject<MobilityModel>()->GetPosition().z != 0;
        }))
    {
        Note("heights have no effect on the paper's path loss, which goes by the ground; they do "
             "under --channel=3gpp-umi");
    }
    if (IsDefaultChanged("ns3::edge::DopplerChannelModel::FrequencyHz"))
    {
        Note("doppler's FrequencyHz sets how fast the fading changes, and not the path loss");
    }
}

/// Names the remedy for the heavy losses that few users expect.
void
WarnOfLosses(const Summary& summary, const Time& epoch)
{
    const auto isCommon = [&summary](DropReason reason) {
        const auto lost = summary.drops.find(reason);
        return lost != summary.drops.end() && 20 * lost->second > summary.requests.GetGenerated();
    };
    if (isCommon(DropReason::RETRY_LIMIT))
    {
        Warn("many requests were lost to failed blocks; try --marginDb, --marginErrorRate or, "
             "for the downlink, --beams=robust");
    }
    if (isCommon(DropReason::OUT_OF_REACH) && summary.bottleneck == "uplink")
    {
        Warn("some users are beyond the uplink's coverage or at its edge; --traceBlocks writes "
             "each one's gain into coverage.csv");
    }
    const auto late = summary.drops.find(DropReason::DEADLINE);
    if (summary.requests.completed == 0 && late != summary.drops.end())
    {
        const bool waits = summary.bottleneck == "admission" &&
                           DescribeDefault("ns3::edge::EpochLoop::Dispatch") == "epoch";
        Warn("no request met its deadline" +
             (waits ? ", of which up to " + FormatTime(epoch) +
                          " go in waiting for the next epoch; try --dispatch=arrival or "
                          "--phases=random"
                    : "; a run without one shows where the time goes"));
    }
}

void
Simulate(const Settings& settings)
{
    const Layout& layout = settings.inputs.GetLayout();
    const NodeContainer stations = layout.MakeStations(STATION_STREAM);
    const NodeContainer users = layout.MakeUsers(USER_STREAM, FIRST_MOTION_STREAM);
    InferenceHelper helper;
    settings.compute.ApplyTo(helper);
    layout.ApplyTo(helper);
    const Ptr<InferenceNetwork> network = helper.Install(stations, users);
    GetRunSettings().ofHelpers.clear(); // The flags say it all.
    network->AssignStreams(FIRST_NETWORK_STREAM);
    NoteWhatTheLossIgnores(*network);
    if (GetShortName(network->GetPolicy()->GetInstanceTypeId()) == "min-energy" &&
        IsDefaultChanged("ns3::edge::UserNetDevice::SinrTargetDb"))
    {
        Note("min-energy chooses each user's rate itself, and does not send at --sinrDb");
    }
    settings.failures.Schedule(stations, settings.length.GetEnd());
    settings.absences.Schedule(users, settings.length.GetEnd());

    InferenceStatistics statistics(network);
    statistics.OpenFiles(settings.output, settings.dumpProblems);
    CaptureFiles captures;
    if (settings.pcap)
    {
        captures.AddNetwork(*network, settings.output);
    }
    std::optional<BlockFile> blocks;
    if (settings.traceBlocks)
    {
        blocks.emplace(network,
                       captures.Add(settings.output + "/blocks.csv"),
                       settings.length.GetWarmUp());
    }
    settings.inputs.Replay(*network);
    Simulator::Schedule(TimeStep(1), &WarnOfUnusedSettings); // By then all is built.
    settings.length.Run(*network, statistics);
    if (blocks)
    {
        WriteCoverage(*network, captures.Add(settings.output + "/coverage.csv"));
    }
    const Summary summary = statistics.GetSummary();
    WarnOfLosses(summary, network->GetEpoch());
    statistics.CommitFiles(captures.List());

    std::cout << "Scenario       " << stations.GetN() << " stations, " << users.GetN() << " users, "
              << GetShortName(network->GetPolicy()->GetInstanceTypeId()) << ", "
              << FormatTime(Simulator::Now())
              << (summary.warmUp.IsZero() ? "" : ", measured from " + FormatTime(summary.warmUp))
              << '\n'
              << summary << "Results in     "
              << std::filesystem::canonical(settings.output).string() << '\n';
}

} // namespace

int
RunScenario(const std::string& file, int argc, char** argv)
{
    const int status = RunProgram(argc, argv, [&file](int count, char** arguments) {
        Settings settings;
        ReadFlags(settings, file, count, arguments);
        Simulate(settings);
    });
    Simulator::Destroy();
    return status;
}

} // namespace ns3::edge
