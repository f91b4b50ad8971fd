// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-round.h"

#include "../optimizer/user-subset.h"
#include "../radio/mac/downlink.h"
#include "epoch-costs.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

std::vector<Task>
Subtract(std::vector<Task> tasks, const std::vector<Task>& others)
{
    const auto isOther = [&others](const Task& task) {
        return std::any_of(others.begin(), others.end(), [&task](const Task& other) {
            return other.request == task.request;
        });
    };
    tasks.erase(std::remove_if(tasks.begin(), tasks.end(), isOther), tasks.end());
    return tasks;
}

} // namespace

EpochRound::EpochRound(const EpochContext& context,
                       uint32_t cluster,
                       const std::vector<uint32_t>& users)
    : m_context(&context),
      m_view(Observe(context, cluster, users)),
      m_question(m_view.state)
{
    m_report.epoch = m_question.epoch;
    m_report.cluster = cluster;
    m_report.start = Simulator::Now();
    m_report.waitingUsers = static_cast<uint32_t>(users.size());
    if (m_question.users.empty())
    {
        m_plan.turns.emplace_back().status = SolveStatus::SOLVED;
        m_isDecided = true;
        return;
    }
    if (context.minimisesEnergy)
    {
        SetEnergyCosts(m_question.problem, m_view.stations, m_view.backlogs, GetMeanAirtimeS());
    }
    Pose();
}

bool
EpochRound::IsDecided() const
{
    return m_isDecided;
}

void
EpochRound::Ask()
{
    TaskScheduler& scheduler = m_context->scheduler;
    Solution decision;
    if (m_averaged)
    {
        decision.tasks = scheduler.Decide(*m_averaged).tasks;
    }
    else
    {
        decision = scheduler.Decide(m_question);
    }
    if (m_context->minimisesEnergy)
    {
        // These speak of the weighted problem, and the reports are in watts.
        decision.iterations.clear();
        decision.lowerBoundW.reset();
        decision.optimal = false;
    }
    try
    {
        m_plan = CompletePlan(m_question.problem, m_view.needs, std::move(decision));
    }
    catch (const std::invalid_argument& fault)
    {
        const bool isAlone = m_context->radio.GetClusters().GetN() == 1;
        throw std::invalid_argument(
            scheduler.GetInstanceTypeId().GetName() + " made an invalid decision in epoch " +
            std::to_string(m_question.epoch) +
            (isAlone ? "" : " of cluster " + std::to_string(m_question.cluster)) + ": " +
            fault.what());
    }
}

// A count of tasks cannot say all that deadlines forbid when users differ, so the decision is
// checked. Each repeat has fewer allowed links than the last.
void
EpochRound::Review()
{
    const std::vector<uint8_t> timely =
        m_view.check.KeepTimely(m_view.backlogs, m_view.order, m_plan.tasks);
    m_isDecided = timely == m_plan.tasks;
    if (m_isDecided)
    {
        return;
    }
    Problem& problem = m_question.problem;
    problem.allowed.resize(timely.size(), 1);
    for (std::size_t link = 0; link < timely.size(); ++link)
    {
        if (timely[link] != m_plan.tasks[link])
        {
            problem.allowed[link] = 0;
        }
    }
    CapMargins(problem, m_view.needs);
    Pose();
}

void
EpochRound::Commit()
{
    const EpochState& state = m_view.state;
    m_report.computeBound = IsComputeBound();
    for (const uint32_t k : m_view.order)
    {
        const std::vector<uint32_t> stations = ListStations(k);
        if (stations.empty())
        {
            continue;
        }
        Backlog& backlog = m_context->backlogs.at(state.users[k]);
        for (const Task& task : backlog.offered)
        {
            m_placed.emplace_back(task, stations);
        }
        backlog = {Subtract(std::move(backlog.tasks), backlog.offered), {}, 0};
        if (backlog.tasks.empty())
        {
            m_context->backlogs.erase(state.users[k]);
        }
        m_report.admittedUsers.push_back(state.users[k]);
        m_report.requests += state.requests[k];
        m_report.tasks += state.requests[k] * static_cast<uint32_t>(stations.size());
    }
    std::sort(m_report.admittedUsers.begin(), m_report.admittedUsers.end());
    AddPowers();
    m_report.turns =
        m_report.admittedUsers.empty() ? 0 : static_cast<uint32_t>(m_plan.turns.size());

    const Solution& first = m_plan.turns.front();
    BeamPlan beams = MakeBeamPlan(state.users, state.problem, first);
    beams.problem.sinrTargetDb = KeepUsers(m_plan.goalsDb, first.admitted);
    beams.problem.noiseW = KeepUsers(m_plan.noiseW, first.admitted);
    m_report.problem = beams.problem;
    m_report.solution = beams.solution;
    beams.problem.maxTasks.clear(); // The tasks are placed, and the downlink only finds beams.
    m_context->radio.GetDownlink().OfferBeams(state.cluster, std::move(beams));
}

void
EpochRound::Dispatch()
{
    for (const auto& [task, stations] : m_placed)
    {
        m_context->dispatcher.Dispatch(task, stations);
    }
    for (const Task& task : m_view.hopeless)
    {
        m_context->dispatcher.GetListener().OnLost(task, DropReason::DEADLINE);
    }
}

const EpochReport&
EpochRound::GetReport() const
{
    return m_report;
}

/// Asks the channel now, which Ask() must not.
void
EpochRound::Pose()
{
    if (m_context->usesMeanGains)
    {
        m_averaged = UseMeanGains(m_question, m_view.needs, m_context->radio.GetModel());
    }
}

double
EpochRound::GetMeanAirtimeS() const
{
    double airtimeS = 0;
    for (const std::vector<Task>* tasks : m_view.backlogs)
    {
        double bytes = 0;
        for (const Task& task : *tasks)
        {
            bytes += task.resultBytes;
        }
        airtimeS +=
            m_context->radio.GetDownlink().GetAirtime(tasks->front().user, bytes).GetSeconds();
    }
    return airtimeS / m_view.state.problem.users;
}

/// \return the stations that have the task of one of the problem's users
std::vector<uint32_t>
EpochRound::ListStations(uint32_t k) const
{
    const EpochState& state = m_view.state;
    std::vector<uint32_t> stations;
    for (uint32_t n = 0; n < state.problem.stations; ++n)
    {
        if (m_plan.tasks[state.problem.Link(n, k)] != 0)
        {
            stations.push_back(state.stations[n]);
        }
    }
    return stations;
}

/// \return in groups, the tasks that the stations lack the time for in this epoch
std::vector<std::vector<Task>>
EpochRound::ListHeldBack() const
{
    std::vector<std::vector<Task>> groups;
    for (const uint32_t k : m_view.order)
    {
        const Backlog& backlog = m_context->backlogs.at(m_view.state.users[k]);
        const bool placed = !ListStations(k).empty();
        if (backlog.offered.size() < backlog.tasks.size() ||
            (!placed && !m_view.state.problem.maxTasks.empty()))
        {
            groups.push_back(placed ? Subtract(backlog.tasks, backlog.offered) : backlog.tasks);
        }
    }
    return groups;
}

bool
EpochRound::IsComputeBound() const
{
    const std::vector<std::vector<Task>> heldBack = ListHeldBack();
    for (uint32_t n = 0; n < m_view.stations.size(); ++n)
    {
        if (!m_view.stations[n].state->IsUp())
        {
            continue;
        }
        std::vector<Task> placed;
        for (const uint32_t k : m_view.order)
        {
            if (!heldBack.empty() && m_plan.tasks[m_view.state.problem.Link(n, k)] != 0)
            {
                placed.insert(placed.end(), m_view.backlogs[k]->begin(), m_view.backlogs[k]->end());
            }
        }
        const uint32_t station = m_view.state.stations[n];
        const auto isLostToQueue = [&](const Task& task) {
            return task.due > Simulator::Now() && m_view.check.WouldQueue(station, {}, {task});
        };
        const auto isHeldByQueue = [&](const std::vector<Task>& tasks) {
            return m_view.check.WouldQueue(station, placed, tasks);
        };
        if (!m_context->dispatcher.Foresee(station, {}).queued.empty() ||
            std::any_of(m_view.hopeless.begin(), m_view.hopeless.end(), isLostToQueue) ||
            std::any_of(heldBack.begin(), heldBack.end(), isHeldByQueue))
        {
            return true;
        }
    }
    return false;
}

void
EpochRound::AddPowers()
{
    const Problem& problem = m_view.state.problem;
    for (Solution& turn : m_plan.turns)
    {
        UpdatePowers(problem, turn);
        m_report.computePowerW += turn.computePowerW;
        m_report.transmitPowerW += turn.transmitPowerW;
    }
    Solution whole = m_plan.turns.front();
    whole.tasks = m_plan.tasks;
    UpdatePowers(problem, whole);
    m_report.wakePowerW = whole.wakePowerW;
}

} // namespace ns3::edge
