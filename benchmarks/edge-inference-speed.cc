// SPDX-License-Identifier: GPL-2.0-only

// The simulator's speed beside ns-3's LTE module, its growth with the duration, and its idle cost.

#include "downlink-load.h"

#include "ns3/edge-flags.h"

#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>
#include <sys/wait.h>
#include <unistd.h>

using namespace ns3;
using namespace ns3::edge;

namespace
{

/// A network that delivers less has not done the same work.
constexpr double LEAST_DELIVERED = 0.99;

/// Runs a trial in a process of its own, so that its peak memory is its own.
Outcome
Isolate(const Trial& trial)
{
    std::array<int, 2> ends{};
    std::cout.flush();
    const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
    if (child < 0)
    {
        throw std::runtime_error("a process for a trial could not be started");
    }
    Outcome outcome;
    if (child == 0)
    {
        outcome = Simulate(trial);
        _exit(write(ends[1], &outcome, sizeof outcome) == sizeof outcome ? 0 : 1);
    }
    close(ends[1]);
    const bool complete = read(ends[0], &outcome, sizeof outcome) == sizeof outcome;
    close(ends[0]);
    waitpid(child, nullptr, 0);
    if (!complete)
    {
        throw std::runtime_error("a trial ended without its figures");
    }
    return outcome;
}

/// Prints and returns the run of a trial that took the median time.
Outcome
Measure(const std::string& title, const Trial& trial, uint32_t repeats)
{
    std::vector<Outcome> runs(repeats);
    std::generate(runs.begin(), runs.end(), [&trial] { return Isolate(trial); });
    std::sort(runs.begin(), runs.end(), [](const Outcome& a, const Outcome& b) {
        return a.cpuS < b.cpuS;
    });
    const Outcome median = runs[repeats / 2];
    const double delivered = median.receivedBytes / median.offeredBytes;
    std::cout << std::left << std::setw(32) << title << std::right << std::fixed
              << std::setprecision(3) << std::setw(8) << median.cpuS << std::setprecision(1)
              << std::setw(10) << median.peakBytes / 1e6 << std::setw(11) << 100 * delivered << '%'
              << std::setprecision(0) << std::setw(15) << median.idleEvents << '\n';
    if (delivered < LEAST_DELIVERED)
    {
        throw std::runtime_error(title + " did not deliver the load; raise --interval");
    }
    return median;
}

void
Judge(const std::string& measure, double value, const std::string& target, bool met)
{
    std::cout << std::left << std::setw(48) << measure << std::right << std::setprecision(2)
              << std::setw(7) << value << "  " << target << (met ? ": met\n" : ": MISSED\n");
}

void
Compare(int argc, char** argv)
{
    Time duration = Seconds(5);
    Time interval = MilliSeconds(8);
    uint32_t repeats = 3;
    Flags flags(__FILE__, "Times one downlink load on this module and on ns-3's LTE module.");
    flags.Add("duration", "Simulated time of the load", duration, Seconds(1), Seconds(1e4));
    flags.Add("interval", "Between a user's 1 kB packets", interval, MicroSeconds(100), Seconds(1));
    flags.Add("repeats", "Runs of each trial, of which the median counts", repeats, 1, 99);
    flags.Parse(argc, argv);

    std::cout << "8 sites, 15 users, " << 15 * 8e-3 / interval.GetSeconds() << " Mb/s of UDP for "
              << duration.GetSeconds() << " s\n\n"
              << std::setw(40) << "CPU s"
              << "   Peak MB   Delivered  Idle events/s\n";
    const Outcome lte = Measure("LTE", {"", 0, duration, interval}, repeats);
    Trial trial{"block-rayleigh", 0, duration, interval};
    const Outcome edge = Measure("edge-inference", trial, repeats);
    trial.duration = TimeStep(10 * duration.GetTimeStep());
    const Outcome tenfold = Measure("  ten times the duration", trial, repeats);
    const Outcome moving =
        Measure("  doppler, at 3 m/s", {"doppler", 3, duration, interval}, repeats);
    const Outcome nr =
        Measure("NR, doppler, at 3 m/s", {"doppler", 3, duration, interval, "nr"}, repeats);
    const Outcome nrStanding =
        Measure("  standing", {"doppler", 0, duration, interval, "nr"}, repeats);
    Measure("  3gpp-umi, 16 users standing",
            {"3gpp-umi", 0, duration, interval, "nr", 16},
            repeats);

    const double speedUp = lte.cpuS / edge.cpuS;
    const double time = tenfold.cpuS / edge.cpuS;
    const double memory = tenfold.peakBytes / edge.peakBytes;
    std::cout << '\n';
    Judge("Times faster than LTE", speedUp, "at least 5", speedUp >= 5);
    Judge("Ten times the duration: time", time, "at most 11", time <= 11);
    Judge("Ten times the duration: peak memory", memory, "at most 1.1", memory <= 1.1);
    Judge("Events in an idle second", edge.idleEvents, "none", edge.idleEvents == 0);
    Judge("NR with doppler: times faster than LTE",
          lte.cpuS / nr.cpuS,
          "at least 5",
          lte.cpuS >= 5 * nr.cpuS);
    Judge("NR: events in an idle second",
          nrStanding.idleEvents,
          "none",
          nrStanding.idleEvents == 0);
    std::cout << "With doppler, which LTE's trial lacks: " << lte.cpuS / moving.cpuS
              << " times faster\n";
}

} // namespace

int
main(int argc, char* argv[])
{
    return RunProgram(argc, argv, &Compare);
}
