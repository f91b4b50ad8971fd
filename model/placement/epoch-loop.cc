// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-loop.h"

#include "../core/name-checker.h"
#include "../core/time-grid.h"
#include "../radio/mac/downlink.h"
#include "../radio/mac/uplink.h"
#include "epoch-round.h"

#include "ns3/uinteger.h"

namespace ns3::edge
{

namespace
{

/// \return the bytes of a message with the IP, UDP and message headers of its datagrams
double
AddHeaders(uint32_t bytes)
{
    constexpr double headerBytes = DATAGRAM_HEADER_BYTES;
    return bytes + headerBytes * std::ceil(bytes / (RadioNetDevice::MAX_MTU - headerBytes));
}

void
Decide(std::vector<EpochRound>& rounds, WorkerPool& pool)
{
    while (true)
    {
        std::vector<EpochRound*> open;
        for (EpochRound& round : rounds)
        {
            if (!round.IsDecided())
            {
                open.push_back(&round);
            }
        }
        if (open.empty())
        {
            return;
        }
        pool.ForEach(open.size(), [&open](std::size_t i) { open[i]->Ask(); });
        for (EpochRound* round : open)
        {
            round->Review();
        }
    }
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(EpochLoop);

TypeId
EpochLoop::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::EpochLoop")
            .SetParent<Object>()
            .SetGroupName("EdgeInference")
            .AddAttribute("Epoch",
                          "The time between the scheduler's decisions.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&EpochLoop::m_epoch),
                          MakeTimeChecker(MicroSeconds(1), Seconds(3600)))
            .AddAttribute("Objective",
                          "Whether the scheduler minimises watts or joules.",
                          StringValue("power"),
                          MakeStringAccessor(&EpochLoop::m_objective),
                          MakeNameChecker({"power", "energy"}))
            .AddAttribute("Gains",
                          "Whether tasks are chosen on the present gains or on average ones.",
                          StringValue("present"),
                          MakeStringAccessor(&EpochLoop::m_gains),
                          MakeNameChecker({"present", "average"}))
            .AddAttribute("MaxWaiting",
                          "The most requests of one user that wait for admission.",
                          UintegerValue(32),
                          MakeUintegerAccessor(&EpochLoop::m_maxWaiting),
                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

EpochLoop::EpochLoop(const Ptr<TaskScheduler>& scheduler,
                     const Ptr<RadioChannel>& radio,
                     const Ptr<TaskDispatcher>& dispatcher,
                     ReportCallback report)
    : m_scheduler(scheduler),
      m_radio(radio),
      m_dispatcher(dispatcher),
      m_report(std::move(report))
{
}

const Time&
EpochLoop::GetEpoch() const
{
    return m_epoch;
}

bool
EpochLoop::Submit(Task task)
{
    std::vector<Task>& tasks = m_backlogs[task.user].tasks;
    if (tasks.size() >= m_maxWaiting)
    {
        return false;
    }
    if (task.deadline != Time::Max())
    {
        // Up to a slot passes before the result's first one starts.
        const Downlink& downlink = m_radio->GetDownlink();
        task.due = task.deadline - downlink.GetAirtime(task.user, AddHeaders(task.resultBytes)) -
                   downlink.GetAirtime(task.user, 1);
        m_seenDeadlines = true;
    }
    tasks.push_back(std::move(task));
    ScheduleEpoch();
    return true;
}

void
EpochLoop::Cancel(const Task& task, DropReason reason)
{
    const auto backlog = m_backlogs.find(task.user);
    if (backlog != m_backlogs.end())
    {
        std::vector<Task>& tasks = backlog->second.tasks;
        const auto isIt = [&task](const Task& each) { return each.request == task.request; };
        tasks.erase(std::remove_if(tasks.begin(), tasks.end(), isIt), tasks.end());
        if (tasks.empty())
        {
            m_backlogs.erase(backlog);
        }
    }
    m_dispatcher->Cancel(task.request);
    if (reason == DropReason::DEADLINE)
    {
        m_radio->GetUplink().Discard(task.user, task.request, reason);
        m_radio->GetDownlink().Discard(task.user, task.request, reason);
    }
}

std::vector<uint32_t>
EpochLoop::PickCarriers(uint32_t cluster, uint32_t user) const
{
    const std::vector<uint32_t>& stations = m_radio->GetClusters().GetStations(cluster);
    std::vector<uint32_t> picks = m_scheduler->PickCarriers(m_radio->GetDistancesM(cluster, user));
    std::sort(picks.begin(), picks.end());
    picks.erase(std::unique(picks.begin(), picks.end()), picks.end());
    if (picks.empty() || picks.back() >= stations.size())
    {
        throw std::invalid_argument(m_scheduler->GetInstanceTypeId().GetName() +
                                    " picked invalid carriers for user " + std::to_string(user) +
                                    ": it must pick one or more of 0 to " +
                                    std::to_string(stations.size() - 1));
    }
    for (uint32_t& pick : picks)
    {
        pick = stations[pick];
    }
    return picks;
}

void
EpochLoop::DoDispose()
{
    m_backlogs.clear();
    m_scheduler = nullptr;
    m_radio = nullptr;
    m_dispatcher = nullptr;
    m_report = nullptr;
    Object::DoDispose();
}

void
EpochLoop::ScheduleEpoch()
{
    if (!m_scheduled && !m_backlogs.empty())
    {
        m_scheduled = true;
        const Time delay = Simulator::Now() == m_lastRun ? m_epoch : GetDelayToGrid(m_epoch);
        Simulator::Schedule(delay, &EpochLoop::RunEpoch, this);
    }
}

void
EpochLoop::RunEpoch()
{
    m_scheduled = false;
    if (m_backlogs.empty())
    {
        return;
    }
    m_lastRun = Simulator::Now();
    std::map<uint32_t, std::vector<uint32_t>> usersByCluster;
    for (const auto& entry : m_backlogs)
    {
        usersByCluster[m_radio->GetClusterOf(entry.first)].push_back(entry.first);
    }
    const EpochContext context{*m_radio,
                               *m_dispatcher,
                               *m_scheduler,
                               m_backlogs,
                               m_epoch,
                               m_objective == "energy",
                               m_gains == "average",
                               m_seenDeadlines};
    std::vector<EpochRound> rounds;
    rounds.reserve(usersByCluster.size());
    for (const auto& [cluster, users] : usersByCluster)
    {
        rounds.emplace_back(context, cluster, users);
    }
    WorkerPool thisThread(1);
    Decide(rounds, m_scheduler->IsThreadSafe() ? m_radio->GetClusters().GetPool() : thisThread);
    for (EpochRound& round : rounds)
    {
        round.Commit();
    }
    for (EpochRound& round : rounds)
    {
        round.Dispatch();
    }
    for (const EpochRound& round : rounds)
    {
        m_report(round.GetReport());
    }
    ScheduleEpoch();
}

} // namespace ns3::edge
