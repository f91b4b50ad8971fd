// SPDX-License-Identifier: GPL-2.0-only

#include "bottleneck.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::edge
{

namespace
{

enum Stage : uint8_t
{
    UPLINK,
    BACKHAUL,
    COMPUTE,
    DOWNLINK,
    ADMISSION //!< Last, as requests also wait there for each of the others.
};

constexpr std::array STAGE_NAMES{"uplink", "backhaul", "compute", "downlink", "admission"};

constexpr double LONG_QUEUE_S = 0.1;

/// A part of a request's way.
struct Step
{
    Stage stage;
    std::optional<Time> end;
    std::optional<double> bytes; //!< What it carries; none for a wait, which needs no time.
    bool isWork{false};          //!< Whether it never queues.
};

std::array<Step, 7>
ListSteps(const RequestRecord& record)
{
    const bool isLocal = record.site == SiteKind::DEVICE;
    const std::optional<Time> arrived = isLocal ? record.scheduled : record.inputArrived;
    // A task's start is on record only once it has finished.
    const bool isRunning = !record.computeStart && record.computeEnergyJ > 0;
    const bool isInHead = record.deviceLayers > 0 && record.deviceTime.IsZero();
    return {{{isInHead ? COMPUTE : UPLINK, record.uploaded, record.requestBytes},
             {ADMISSION, record.scheduled, std::nullopt},
             {BACKHAUL, arrived, record.requestBytes},
             {COMPUTE, isRunning ? arrived : record.computeStart, std::nullopt},
             {COMPUTE, record.computeEnd, std::nullopt, true},
             {BACKHAUL, isLocal ? record.computeEnd : record.resultSent, record.resultBytes},
             {DOWNLINK, record.completed, record.resultBytes}}};
}

bool
IsFullQueue(const std::optional<DropReason>& reason)
{
    return reason == DropReason::UPLINK_QUEUE_FULL || reason == DropReason::SERVER_QUEUE_FULL ||
           reason == DropReason::DOWNLINK_QUEUE_FULL || reason == DropReason::DEVICE_QUEUE_FULL;
}

template <typename Values>
Stage
FindGreatest(const Values& values, std::size_t count)
{
    return static_cast<Stage>(std::max_element(values.begin(), values.begin() + count) -
                              values.begin());
}

} // namespace

void
BottleneckFinder::Fastest::Add(double bytes, double timeS)
{
    auto& best = m_seen.try_emplace(std::ilogb(bytes), bytes, timeS).first->second;
    best = timeS * best.first < best.second * bytes ? std::pair(bytes, timeS) : best;
}

std::optional<double>
BottleneckFinder::Fastest::GetS(double bytes) const
{
    std::optional<double> leastS;
    for (const auto& [octave, seen] : m_seen)
    {
        const double scaledS = seen.second * std::max(bytes / seen.first, 1.0);
        leastS = std::min(leastS.value_or(scaledS), scaledS);
    }
    return leastS;
}

BottleneckFinder::BottleneckFinder(const Time& epoch)
    : m_epoch(epoch)
{
}

double
BottleneckFinder::GetNeededS(const RequestRecord& record, std::size_t step, double timeS)
{
    const Step taken = ListSteps(record).at(step);
    if (!taken.bytes)
    {
        const double waitS = taken.stage == ADMISSION ? m_epoch.GetSeconds() : 0;
        return taken.isWork ? timeS : waitS;
    }
    Fastest& fastest = m_fastest[{record.site.value_or(SiteKind::STATION), step}];
    if (taken.end)
    {
        fastest.Add(*taken.bytes, timeS);
    }
    return fastest.GetS(*taken.bytes).value_or(timeS);
}

void
BottleneckFinder::Add(const RequestRecord& record, bool isMeasured)
{
    m_requests += isMeasured ? 1 : 0;
    const bool isFull = IsFullQueue(record.dropReason);
    bool isTroubled = isFull || record.dropReason == DropReason::DEADLINE ||
                      record.dropReason == DropReason::TIMEOUT;
    if (record.dropped && !isTroubled)
    {
        return;
    }
    if (isMeasured && isTroubled && !record.computeEnd && record.madeTokens > record.receivedTokens)
    {
        // The stream was ended by a token on its way back.
        ++m_troubled;
        ++m_longest[DOWNLINK];
        m_queuedS[DOWNLINK] += LONG_QUEUE_S;
        return;
    }
    ByStage spentS{};
    spentS[COMPUTE] = record.deviceTime.GetSeconds();
    Time start = record.generated + record.deviceTime;
    const auto steps = ListSteps(record);
    for (std::size_t i = 0; i < steps.size() && (i == 0 || steps[i - 1].end); ++i)
    {
        const Step& step = steps[i];
        const Time end = Max(step.end.value_or(Simulator::Now()), start);
        const double timeS = (end - std::exchange(start, end)).GetSeconds();
        spentS[step.stage] += timeS;
        const double queuedS = std::max(timeS - GetNeededS(record, i, timeS), 0.0);
        isTroubled = isTroubled || queuedS >= LONG_QUEUE_S;
        if (isMeasured && step.end)
        {
            m_queuedS[step.stage] += queuedS;
            m_finishedS[step.stage] += timeS;
        }
        else if (isMeasured && isFull)
        {
            const bool isLocal = record.dropReason == DropReason::DEVICE_QUEUE_FULL;
            m_queuedS[isLocal ? COMPUTE : step.stage] += LONG_QUEUE_S;
        }
    }
    if (isMeasured && isTroubled)
    {
        ++m_troubled;
        const bool wasHopeless = record.uploaded && !record.scheduled && record.dropped;
        ++m_longest[wasHopeless ? ADMISSION : FindGreatest(spentS, spentS.size())];
    }
}

std::string
BottleneckFinder::Find(bool isComputeBound) const
{
    if (10 * m_troubled <= m_requests)
    {
        return isComputeBound ? STAGE_NAMES[COMPUTE] : "";
    }
    const Stage queue = FindGreatest(m_queuedS, ADMISSION);
    if (m_queuedS[queue] > LONG_QUEUE_S / 10 * static_cast<double>(m_requests))
    {
        return STAGE_NAMES[queue];
    }
    if (isComputeBound)
    {
        return STAGE_NAMES[COMPUTE];
    }
    // Admission keeps off a slow link what would queue on it.
    const Stage longest = FindGreatest(m_longest, m_longest.size());
    const bool isLinkSlow = m_finishedS[BACKHAUL] > m_finishedS[COMPUTE];
    return STAGE_NAMES[longest == ADMISSION && isLinkSlow ? BACKHAUL : longest];
}

} // namespace ns3::edge
