// SPDX-License-Identifier: GPL-2.0-only

#include "edge-scenario.h"

#include "../model/core/notes.h"
#include "edge-inference-helper.h"
#include "edge-inference-statistics.h"
#include "io/flags/attribute-text.h"
#include "io/flags/flag-value.h"
#include "io/results/capture-files.h"
#include "model-choices.h"
#include "scenario/compute-flags.h"
#include "scenario/input-files.h"
#include "scenario/outages.h"
#include "scenario/run-length.h"

#include "ns3/config.h"
#include "ns3/edge-flags.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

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
    bool coversTrace{false}; //!< Whether the arrival file sets the duration.
    Time duration{Seconds(10)};
    std::string output{"."};
    bool dumpProblems{false};
    ComputeFlags compute;
    Outages failures;
    Outages absences;
    bool pcap{false};
};

/// Adds a flag that is a short name for an attribute's default.
void
AddAlias(Flags& flags,
         const std::string& name,
         const std::string& help,
         const std::string& type,
         const std::string& attribute)
{
    const TypeId owner = TypeId::LookupByName("ns3::edge::" + type);
    TypeId::AttributeInformation about;
    owner.LookupAttributeByName(attribute, &about);
    const TextRule rule = GetTextRule(about.checker);
    const std::string initial = about.initialValue->SerializeToString(about.checker);
    const auto set = [rule, path = owner.GetName() + "::" + attribute](const std::string& given) {
        const std::optional<std::string> text = rule.clean(given);
        return text && Config::SetDefaultFailSafe(path, StringValue(*text));
    };
    flags.AddCustom(name, help, rule.clean(initial).value_or(initial), rule.valid, set);
}

Settings
ReadFlags(const std::string& file, int argc, char** argv)
{
    Settings settings;
    Flags flags(file, "Stations run users' DNN requests and send the results with joint beams.");
    settings.inputs.AddTo(flags);
    AddAlias(flags, "antennas", "Antennas at each station", "ChannelModel", "Antennas");
    AddAlias(flags, "clusterSize", "Most stations that cooperate; 0 for all", "Clusters", "Size");
    AddAlias(flags, "threads", "That solve clusters; 0 for all cores", "Clusters", "Threads");
    AddAlias(flags, "sinrDb", "Each user's SINR target in dB", "UserNetDevice", "SinrTargetDb");
    AddAlias(flags, "scheduler", "Places each request", "InferenceHelper", "Scheduler");
    AddAlias(flags, "dispatch", "When requests are placed", "EpochLoop", "Dispatch");
    AddAlias(flags,
             "forward",
             "Compute once, and pass the result to its senders",
             "EpochLoop",
             "Forward");
    AddAlias(flags, "queue", "What an accelerator runs next", "InferenceHelper", "Queue");
    AddAlias(flags, "slotScheduler", "Who is sent in a slot", "InferenceHelper", "SlotScheduler");
    AddAlias(flags, "objective", "What the scheduler minimises", "EpochLoop", "Objective");
    flags.Add("duration", "Simulated time", settings.duration, NanoSeconds(1), Seconds(1e8));
    AddAlias(flags, "epoch", "Time between decisions", "EpochLoop", "Epoch");
    AddAlias(flags, "channel", "Channel model", "InferenceHelper", "Channel");
    AddAlias(flags, "csiDelay", "Age of the channel estimate", "DelayedEstimator", "Delay");
    AddAlias(flags, "csiError", "Its relative error variance", "DelayedEstimator", "ErrorVariance");
    AddAlias(flags, "backhaul", "Links to the stations", "InferenceHelper", "Backhaul");
    AddAlias(flags, "link", "Rates and errors of blocks", "InferenceHelper", "Link");
    AddAlias(flags, "uplink", "Uplink model", "InferenceHelper", "Uplink");
    AddAlias(flags, "marginDb", "Each user's SINR margin in dB", "UserNetDevice", "MarginDb");
    AddAlias(flags,
             "marginErrorRate",
             "Block error rate to which the margin adapts; 0 keeps it fixed",
             "UserNetDevice",
             "MarginErrorRate");
    settings.compute.AddTo(flags);
    settings.compute.AddSitesTo(flags);
    AddAlias(flags, "cloudDelay", "One way, from the controller", "CloudLink", "Delay");
    AddAlias(flags, "arrivals", "When users make requests", "InferenceHelper", "Arrivals");
    AddAlias(flags, "deadline", "Of each request; 0 for none", "InferenceClient", "Deadline");
    AddAlias(flags, "stationClass", "Stations' power class", "StationEnergyModel", "PowerClass");
    AddAlias(flags, "sleep", "Let idle stations sleep", "StationState", "Sleep");
    AddAlias(flags, "stationBatteryJ", "Joules; 0 for mains", "StationEnergyModel", "BatteryJ");
    AddAlias(flags, "userBatteryJ", "Joules; 0 for no limit", "UserEnergyModel", "BatteryJ");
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
    flags.Parse(argc, argv);
    settings.compute.hasCloudDelay = flags.WasGiven("cloudDelay");
    PrintNotesOn(std::cout);
    const bool hasEnd = flags.WasGiven("duration");
    settings.inputs.Read(flags, hasEnd ? std::optional(settings.duration) : std::nullopt);
    settings.coversTrace = !hasEnd && settings.inputs.GetLastArrival();
    return settings;
}

void
Run(const Settings& settings, const Ptr<InferenceNetwork>& network)
{
    settings.inputs.Replay(*network);
    if (settings.coversTrace)
    {
        const Time last = settings.inputs.GetLastArrival().value_or(Time());
        StopWhenDone(network, last);
        RunWithProgress(last);
        return;
    }
    Simulator::Stop(settings.duration);
    RunWithProgress(settings.duration);
}

void
Simulate(const Settings& settings)
{
    const Layout& layout = settings.inputs.GetLayout();
    const NodeContainer stations = layout.MakeStations(STATION_STREAM);
    const NodeContainer users = layout.MakeUsers(USER_STREAM, FIRST_MOTION_STREAM);
    InferenceHelper helper;
    settings.compute.ApplyTo(helper);
    const Ptr<InferenceNetwork> network = helper.Install(stations, users);
    network->AssignStreams(FIRST_NETWORK_STREAM);
    settings.failures.Schedule(stations);
    settings.absences.Schedule(users);

    InferenceStatistics statistics(network);
    statistics.OpenFiles(settings.output, settings.dumpProblems);
    CaptureFiles captures;
    if (settings.pcap)
    {
        captures.AddNetwork(*network, settings.output);
    }
    Run(settings, network);
    statistics.CommitFiles(captures.List());

    std::cout << "Scenario       " << stations.GetN() << " stations, " << users.GetN() << " users, "
              << GetShortName(network->GetPolicy()->GetInstanceTypeId()) << ", "
              << FormatTime(Simulator::Now()) << '\n';
    std::cout << statistics.GetSummary() << "Results in     "
              << std::filesystem::canonical(settings.output).string() << '\n';
}

} // namespace

int
RunScenario(const std::string& file, int argc, char** argv)
{
    const int status = RunProgram(argc, argv, [&file](int count, char** arguments) {
        Simulate(ReadFlags(file, count, arguments));
    });
    Simulator::Destroy();
    return status;
}

} // namespace ns3::edge
