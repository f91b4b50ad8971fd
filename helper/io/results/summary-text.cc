// SPDX-License-Identifier: GPL-2.0-only

// A summary as it is printed for people.

#include "ns3/edge-inference-statistics.h"

#include <cmath>
#include <iomanip>
#include <sstream>

namespace ns3::edge
{

namespace
{

void
PrintHeadline(std::ostream& out, const Summary& summary)
{
    const RequestCounts& requests = summary.requests;
    out << std::setprecision(4) << "Per request    ";
    if (requests.completed > 0)
    {
        out << summary.GetEnergyPerRequestJ() << " J for each completed, with ";
    }
    if (requests.completed + requests.dropped > 0)
    {
        // Rounded down, so that a loss never shows as 100%.
        out << std::floor(1e4 * summary.GetOnTimeShare() + 1e-9) / 100 << "% on time";
    }
    else
    {
        out << "none has ended";
    }
    if (requests.pending > 0)
    {
        out << "; " << requests.pending << " still pending";
    }
    out << '\n';
    if (summary.bottleneck == "compute" && summary.IsComputeTheBottleneck())
    {
        out << "Bottleneck     compute, in " << summary.computeBoundEpochs << " of "
            << summary.epochs
            << " epochs: tasks still awaited a lane, or could not finish in time\n";
    }
    else if (!summary.bottleneck.empty())
    {
        out << "Bottleneck     " << summary.bottleneck
            << (summary.bottleneck == "admission"
                    ? ": requests waited long to be placed, or had no time left by then\n"
                    : ": requests queued, were lost or ran out of time there\n");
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
    if (summary.splitRequests > 0)
    {
        out << "  were split   " << summary.splitRequests << '\n';
    }
    if (summary.bySite.size() + summary.splitRequests > summary.bySite.count(SiteKind::STATION))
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
            << summary.p99LatencyMs << "\n  made of      upload " << summary.meanUploadMs
            << ", wait " << summary.meanWaitMs << ", compute " << summary.meanComputeMs
            << ", download " << summary.meanDownloadMs << '\n'
            << std::defaultfloat;
    }
}

void
PrintWorkload(std::ostream& out, const Summary& summary)
{
    out << std::setprecision(4);
    if (summary.outputTokens == 0 && summary.firstTokenMs.mean > 0)
    {
        out << "Tokens         no stream was completed"
            << (summary.requests.pending > 0 ? "; --drain lets them end\n" : "\n");
    }
    if (summary.outputTokens > 0)
    {
        out << "Tokens         " << summary.promptTokens << " in and " << summary.outputTokens
            << " out, for " << summary.GetEnergyPerTokenJ() << " J for each of those\n";
    }
    for (const auto& [label, ms] : {std::pair("  first token  ", summary.firstTokenMs),
                                    std::pair("  between them ", summary.betweenTokensMs)})
    {
        if (ms.mean > 0)
        {
            out << std::fixed << std::setprecision(1) << label << "mean " << ms.mean << " ms, p50 "
                << ms.p50 << ", p95 " << ms.p95 << ", p99 " << ms.p99 << '\n'
                << std::defaultfloat << std::setprecision(4);
        }
    }
    if (summary.minAccuracy > 0)
    {
        out << "Accuracy       " << summary.accuracy << "% on average, for " << summary.minAccuracy
            << "% asked\n";
    }
}

void
PrintEnergy(std::ostream& out, const Summary& summary)
{
    out << std::setprecision(4) << "Energy         " << summary.GetTotalEnergyJ() << " J: compute "
        << summary.computeEnergyJ << ", transmit " << summary.transmitEnergyJ << ", static "
        << summary.staticEnergyJ << ", backhaul " << summary.backhaulEnergyJ << ", users "
        << summary.userEnergyJ;
    if (summary.cloudEnergyJ > 0)
    {
        out << ", cloud " << summary.cloudEnergyJ;
    }
    out << '\n';
    if (summary.energyBoundJ)
    {
        out << "  bound        " << *summary.energyBoundJ
            << " J of compute and transmit, for these requests under any scheduler at the "
               "stations\n";
    }
    if (summary.computeIsEstimate)
    {
        out << "Estimate       compute time and energy are modelled or scaled, not measured\n";
    }
}

void
PrintPlans(std::ostream& out, const Summary& summary)
{
    if (summary.epochs > 0 && !std::isnan(summary.plannedTransmitPowerW))
    {
        out << "Planned power  "
            << summary.plannedComputePowerW + summary.plannedTransmitPowerW +
                   summary.plannedWakePowerW
            << " W: compute " << summary.plannedComputePowerW << ", transmit "
            << summary.plannedTransmitPowerW;
        if (summary.plannedWakePowerW > 0)
        {
            out << ", wake " << summary.plannedWakePowerW;
        }
        out << " (mean of " << summary.epochs << " epochs)\n"
            << "               the paper's measure, as if all ran at once; not the power drawn\n";
        if (summary.epochsInTurns > 0)
        {
            out << "               users took turns in " << summary.epochsInTurns
                << " epochs, so it may lie below a bound for serving all at once\n";
        }
    }
    if (summary.epochs > 0)
    {
        out << "Admitted       " << 100 * summary.admittedShare << "% of waiting users; "
            << summary.infeasibleEpochs << " epochs left some waiting\n";
    }
}

void
PrintRadio(std::ostream& out, const Summary& summary)
{
    if (summary.slots > 0 || !std::isnan(summary.plannedTransmitPowerW))
    {
        out << "Downlink       " << summary.blocks << " blocks in " << summary.slots << " slots, "
            << summary.failedBlocks << " failed\n";
    }
    if (summary.meanMarginDb > 0)
    {
        out << "  margin       " << summary.meanMarginDb << " dB, for " << summary.marginPowerW
            << " W more in those slots\n";
    }
    if (summary.uplinkSlots > 0)
    {
        out << "Uplink         " << summary.uplinkBlocks << " blocks in " << summary.uplinkSlots
            << " slots, " << summary.uplinkFailedBlocks << " failed\n";
    }
}

} // namespace

std::ostream&
operator<<(std::ostream& out, const Summary& summary)
{
    std::ostringstream text;
    PrintHeadline(text, summary);
    PrintRequests(text, summary);
    PrintWorkload(text, summary);
    PrintEnergy(text, summary);
    PrintPlans(text, summary);
    PrintRadio(text, summary);
    return out << text.str();
}

} // namespace ns3::edge
