// SPDX-License-Identifier: GPL-2.0-only

#include "bottleneck.h"

#include "ns3/simulator.h"

#include <algorithm>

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
constexpr std::array STAGE_OF_STEP{UPLINK, ADMISSION, BACKHAUL, COMPUTE, BACKHAUL, DOWNLINK};

constexpr double LONG_QUEUE_S = 0.1;

bool
IsFullQueue(const std::optional<DropReason>& reason)
{
    return reason == DropReason::UPLINK_QUEUE_FULL || reason == DropReason::SERVER_QUEUE_FULL ||
           reason == DropReason::DOWNLINK_QUEUE_FULL || reason == DropReason::DEVICE_QUEUE_FULL;
}

} // namespace

BottleneckFinder::BottleneckFinder(const Time& epoch)
    : m_epoch(epoch)
{
}

void
BottleneckFinder::Add(const RequestRecord& record)
{
    ++m_requests;
    const bool isFull = IsFullQueue(record.dropReason);
    bool isTroubled = isFull || record.dropReason == DropReason::DEADLINE ||
                      record.dropReason == DropReason::TIMEOUT;
    if (record.dropped && !isTroubled)
    {
        return;
    }
    const bool isLocal = record.site == SiteKind::DEVICE;
    const std::array<std::optional<Time>, STAGE_OF_STEP.size() + 1> times{
        record.generated,
        record.uploaded,
        record.scheduled,
        isLocal ? record.scheduled : record.inputArrived,
        record.computeEnd,
        isLocal ? record.computeEnd : record.resultSent,
        record.completed};
    Time start = record.generated;
    for (std::size_t step = 0; step < STAGE_OF_STEP.size() && times[step]; ++step)
    {
        const Time end = times[step + 1].value_or(Simulator::Now());
        const std::pair key(record.site.value_or(SiteKind::STATION), step);
        auto least = m_least.find(key);
        if (times[step + 1] && (least == m_least.end() || end - start < least->second))
        {
            least = m_least.insert_or_assign(key, end - start).first;
        }
        const Time queued =
            Max(end - start - (least == m_least.end() ? Time() : least->second), {});
        const Stage stage =
            record.dropReason == DropReason::DEVICE_QUEUE_FULL ? COMPUTE : STAGE_OF_STEP[step];
        m_queuedS[stage] += queued.GetSeconds() + (isFull && !times[step + 1] ? LONG_QUEUE_S : 0);
        isTroubled = isTroubled ||
                     queued >= Max(Seconds(LONG_QUEUE_S), stage == ADMISSION ? m_epoch : Time());
        start = end;
    }
    m_troubled += isTroubled ? 1 : 0;
}

std::string
BottleneckFinder::Find(bool isComputeBound) const
{
    const bool hasTrouble = 10 * m_troubled > m_requests;
    const auto* worst = std::max_element(m_queuedS.begin(), m_queuedS.begin() + ADMISSION);
    if (hasTrouble && *worst > LONG_QUEUE_S / 10 * static_cast<double>(m_requests))
    {
        return STAGE_NAMES.at(worst - m_queuedS.begin());
    }
    if (isComputeBound)
    {
        return STAGE_NAMES[COMPUTE];
    }
    return hasTrouble ? STAGE_NAMES[ADMISSION] : "";
}

} // namespace ns3::edge
