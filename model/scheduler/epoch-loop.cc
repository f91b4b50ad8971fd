// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-loop.h"

#include "../name-checker.h"
#include "../time-grid.h"

#include "ns3/uinteger.h"

#include <numeric>

namespace ns3::edge
{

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
    tasks.push_back(std::move(task));
    ScheduleEpoch();
    return true;
}

std::vector<uint32_t>
EpochLoop::PickCarriers(uint32_t user) const
{
    std::vector<uint32_t> stations = m_scheduler->PickCarriers(m_radio->GetDistancesM(user));
    std::sort(stations.begin(), stations.end());
    stations.erase(std::unique(stations.begin(), stations.end()), stations.end());
    if (stations.empty() || stations.back() >= m_radio->GetNStations())
    {
        throw std::invalid_argument(GetSchedulerName() + " picked invalid carriers for user " +
                                    std::to_string(user) + ": it must pick one or more of 0 to " +
                                    std::to_string(m_radio->GetNStations() - 1));
    }
    return stations;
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
    m_lastRun = Simulator::Now();
    const EpochState state = Observe();
    EpochReport report;
    report.epoch = state.epoch;
    report.start = m_lastRun;
    report.waitingUsers = static_cast<uint32_t>(m_backlogs.size());
    Commit(state, Decide(state), report);
    m_report(report);
    ScheduleEpoch();
}

EpochState
EpochLoop::Observe()
{
    const std::vector<uint32_t> open = m_dispatcher->ListOpenStations();
    std::vector<Contender> contenders;
    contenders.reserve(m_backlogs.size());
    for (auto& [user, backlog] : m_backlogs)
    {
        contenders.push_back({user, backlog.age++, open});
    }
    Contest contest = m_radio->GetDownlink().Describe(std::move(contenders));

    EpochState state;
    state.epoch = CountPeriods(Simulator::Now(), m_epoch);
    state.users = std::move(contest.users);
    state.problem = std::move(contest.problem);
    Problem& problem = state.problem;
    problem.name = "epoch-" + std::to_string(state.epoch);
    problem.computePowerW = SumOverTasks(state, [](const TaskCost& cost) { return cost.powerW; });
    if (open.size() == problem.stations)
    {
        problem.allowed.clear();
    }
    state.stations.resize(problem.stations);
    std::iota(state.stations.begin(), state.stations.end(), 0);
    state.distanceM.resize(problem.computePowerW.size());
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        state.requests.push_back(static_cast<uint32_t>(m_backlogs.at(state.users[k]).tasks.size()));
        const std::vector<double> distancesM = m_radio->GetDistancesM(state.users[k]);
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            state.distanceM[problem.Link(n, k)] = distancesM[n];
        }
    }
    return state;
}

std::vector<double>
EpochLoop::SumOverTasks(const EpochState& state, double (*measure)(const TaskCost&)) const
{
    const Problem& problem = state.problem;
    std::vector<double> sums(std::size_t{problem.stations} * problem.users, 0);
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        for (const Task& task : m_backlogs.at(state.users[k]).tasks)
        {
            for (uint32_t n = 0; n < problem.stations; ++n)
            {
                sums[problem.Link(n, k)] +=
                    measure(m_dispatcher->GetAccelerator(n).GetCost(*task.dnn));
            }
        }
    }
    return sums;
}

// Joules are compute energy plus transmit power times airtime. Divided by the users' mean airtime,
// they have the problem's form, with the transmit term as it stands.
std::vector<double>
EpochLoop::WeighByDuration(const EpochState& state) const
{
    double airtimeS = 0;
    for (const uint32_t user : state.users)
    {
        double bytes = 0;
        for (const Task& task : m_backlogs.at(user).tasks)
        {
            bytes += task.resultBytes;
        }
        airtimeS += m_radio->GetDownlink().GetAirtime(user, bytes).GetSeconds();
    }
    airtimeS /= state.problem.users;
    std::vector<double> costs = SumOverTasks(state, [](const TaskCost& cost) {
        return cost.powerW * cost.duration.GetSeconds();
    });
    for (double& cost : costs)
    {
        cost /= airtimeS;
    }
    return costs;
}

EpochPlan
EpochLoop::Decide(EpochState state)
{
    if (state.users.empty())
    {
        Solution nobody;
        nobody.status = SolveStatus::SOLVED;
        return {{}, {nobody}};
    }
    const bool weighted = m_objective == "energy";
    if (weighted)
    {
        state.problem.computePowerW = WeighByDuration(state);
    }
    Solution decision = m_scheduler->Decide(state);
    if (weighted)
    {
        // These speak of the weighted problem, and the reports are in watts.
        decision.iterations.clear();
        decision.lowerBoundW.reset();
        decision.optimal = false;
    }
    try
    {
        return CompletePlan(state.problem, std::move(decision), m_optimizer);
    }
    catch (const std::invalid_argument& fault)
    {
        throw std::invalid_argument(GetSchedulerName() + " made an invalid decision in epoch " +
                                    std::to_string(state.epoch) + ": " + fault.what());
    }
}

void
EpochLoop::Commit(const EpochState& state, EpochPlan plan, EpochReport& report)
{
    const Problem& problem = state.problem;
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        std::vector<uint32_t> stations;
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            if (plan.tasks[problem.Link(n, k)] != 0)
            {
                stations.push_back(state.stations[n]);
            }
        }
        if (stations.empty())
        {
            continue;
        }
        for (const Task& task : m_backlogs.at(state.users[k]).tasks)
        {
            m_dispatcher->Dispatch(task, stations);
        }
        m_backlogs.erase(state.users[k]);
        report.admittedUsers.push_back(state.users[k]);
        report.requests += state.requests[k];
        report.tasks += state.requests[k] * static_cast<uint32_t>(stations.size());
    }
    for (Solution& turn : plan.turns)
    {
        UpdatePowers(problem, turn);
        report.computePowerW += turn.computePowerW;
        report.transmitPowerW += turn.transmitPowerW;
    }
    report.turns = report.admittedUsers.empty() ? 0 : static_cast<uint32_t>(plan.turns.size());

    BeamPlan beams = MakeBeamPlan(state.users, problem, plan.turns.front());
    report.problem = beams.problem;
    report.solution = beams.solution;
    m_radio->GetDownlink().OfferBeams(std::move(beams));
}

std::string
EpochLoop::GetSchedulerName() const
{
    return m_scheduler->GetInstanceTypeId().GetName();
}

} // namespace ns3::edge
