// SPDX-License-Identifier: GPL-2.0-only

#include "edge-scenario.h"

#include "../model/radio/phy/clusters.h"
#include "edge-inference-helper.h"
#include "edge-inference-statistics.h"
#include "io/flags/attribute-text.h"
#include "io/flags/flag-value.h"
#include "io/formats/arrival-reader.h"
#include "io/results/capture-files.h"
#include "model-choices.h"
#include "scenario/compute-flags.h"
#include "scenario/layout.h"
#include "scenario/outages.h"
#include "scenario/run-length.h"

#include "ns3/config.h"
#include "ns3/edge-arrival-file.h"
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
constexpr int64_t TRACE_STREAM = 2;
constexpr int64_t FIRST_MOTION_STREAM = 500000;
constexpr int64_t FIRST_NETWORK_STREAM = 1000000;

/// The flags that are not attributes.
struct Settings
{
    Layout layout;
    std::string arrivalFile;
    bool coversTrace{false}; //!< Whether the arrival file sets the duration.
    std::string channelFile;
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

/// Makes the replay of a file, if there is one, the default channel.
void
UseChannelFile(const std::string& file, bool channelWasGiven)
{
    if (file.empty())
    {
        return;
    }
    const std::string replay = "ns3::edge::ReplayChannelModel";
    StringValue chosen;
    InferenceHelper().GetAttribute("Channel", chosen);
    if (channelWasGiven && chosen.Get() != replay)
    {
        throw std::invalid_argument("--channelFile needs --channel=replay, not " +
                                    GetShortName(TypeId::LookupByName(chosen.Get())));
    }
    Config::SetDefault("ns3::edge::InferenceHelper::Channel", StringValue(replay));
    Config::SetDefault(replay + "::File", StringValue(file));
}

Settings
ReadFlags(const std::string& file, int argc, char** argv)
{
    Settings settings;
    Flags flags(file, "Stations run users' DNN requests and send the results with joint beams.");
    flags.Add("stations",
              "Number of stations",
              settings.layout.stations,
              1,
              Clusters::MAX_STATIONS);
    flags.Add("users", "Number of users", settings.layout.users, 0, 65000);
    AddAlias(flags, "antennas", "Antennas at each station", "ChannelModel", "Antennas");
    flags.Add("side",
              "Side in metres of the square that holds the nodes",
              settings.layout.sideM,
              0,
              1e7);
    flags.Add("stationFile", "CSV file of the stations' positions", settings.layout.stationFile);
    flags.Add("userFile", "CSV file of the users' positions", settings.layout.userFile);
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
    flags.Add("channelFile", "CSV file of gains to replay", settings.channelFile);
    flags.Add("speed", "Users' metres per second", settings.layout.speedMps, 0, 1e4);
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
    flags.Add("arrivalFile", "CSV file of the requests' times", settings.arrivalFile);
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
    UseChannelFile(settings.channelFile, flags.WasGiven("channel"));
    settings.layout.Settle(flags);
    settings.compute.hasCloudDelay = flags.WasGiven("cloudDelay");
    settings.coversTrace = !settings.arrivalFile.empty() && !flags.WasGiven("duration");
    // The default may be given, as SEM passes every flag back.
    StringValue arrivals;
    InferenceHelper().GetAttribute("Arrivals", arrivals);
    if (!settings.arrivalFile.empty() && arrivals.Get() != "ns3::edge::PeriodicArrivals")
    {
        throw std::invalid_argument(
            "--arrivals and --arrivalFile both time the requests; give one");
    }
    return settings;
}

/// \return the requests of the arrival file, if there is one
ArrivalTrace
ReadTrace(const Settings& settings)
{
    const Layout& layout = settings.layout;
    if (settings.arrivalFile.empty())
    {
        return {};
    }
    return ReadArrivalTrace(settings.arrivalFile,
                            layout.users,
                            TRACE_STREAM,
                            layout.positions.userNames);
}

void
Run(const Settings& settings,
    const Ptr<InferenceNetwork>& network,
    const std::vector<Arrival>& trace)
{
    if (!trace.empty())
    {
        ReplayArrivals(*network, trace);
    }
    if (settings.coversTrace)
    {
        StopWhenDone(network, trace.back().time);
        RunWithProgress(trace.back().time);
        return;
    }
    Simulator::Stop(settings.duration);
    RunWithProgress(settings.duration);
}

void
PrintLeftOut(const Settings& settings, const std::vector<Arrival>& trace)
{
    const auto late = std::count_if(trace.begin(), trace.end(), [](const Arrival& arrival) {
        return arrival.time >= Simulator::Now();
    });
    if (late > 0)
    {
        std::cout << "Left out       " << late << " of the " << trace.size() << " requests in "
                  << settings.arrivalFile << ", which come after --duration\n";
    }
}

void
Simulate(const Settings& settings)
{
    const ArrivalTrace trace = ReadTrace(settings);
    const NodeContainer stations = settings.layout.MakeStations(STATION_STREAM);
    const NodeContainer users = settings.layout.MakeUsers(USER_STREAM, FIRST_MOTION_STREAM);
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
    Run(settings, network, trace.arrivals);
    statistics.CommitFiles(captures.List());

    std::cout << "Scenario       " << stations.GetN() << " stations, " << users.GetN() << " users, "
              << GetShortName(network->GetPolicy()->GetInstanceTypeId()) << ", "
              << FormatTime(Simulator::Now()) << '\n';
    if (trace.hasDrawnUsers)
    {
        std::cout << "Users          drawn at random for each request, as " << settings.arrivalFile
                  << " has no column user\n";
    }
    PrintLeftOut(settings, trace.arrivals);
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
