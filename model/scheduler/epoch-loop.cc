// SPDX-License-Identifier: GPL-2.0-only

#include "epoch-loop.h"

#include "../name-checker.h"
#include "../optimizer/user-subset.h"
#include "../radio/uplink.h"
#include "../time-grid.h"
#include "epoch-costs.h"

#include "ns3/uinteger.h"

#include <numeric>

namespace ns3::edge
{

namespace
{

/// The factor on the weight of a user whose oldest request cannot wait for the next epoch.
constexpr double URGENCY = 2;

/// \return the bytes of a message with the IP, UDP and message headers of its datagrams
double
AddHeaders(uint32_t bytes)
{
    constexpr double headerBytes = 40;
    return bytes + headerBytes * std::ceil(bytes / (RadioNetDevice::MAX_MTU - headerBytes));
}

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

/// \return the stations that have a user's task
std::vector<uint32_t>
ListStations(const EpochState& state, const EpochPlan& plan, uint32_t k)
{
    std::vector<uint32_t> stations;
    for (uint32_t n = 0; n < state.problem.stations; ++n)
    {
        if (plan.tasks[state.problem.Link(n, k)] != 0)
        {
            stations.push_back(state.stations[n]);
        }
    }
    return stations;
}

/// \return the users' targets without their margins
std::vector<double>
ListTargetsDb(const EpochState& state, const RadioChannel& radio)
{
    std::vector<double> targetsDb(state.users.size());
    for (std::size_t k = 0; k < targetsDb.size(); ++k)
    {
        targetsDb[k] = radio.GetUser(state.users[k]).GetSinrTargetDb();
    }
    return targetsDb;
}

/// \return the state with each link's vector in its present direction, and at its average strength
EpochState
UseMeanGains(EpochState state, ChannelModel& channel)
{
    Problem& problem = state.problem;
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        for (uint32_t k = 0; k < problem.users; ++k)
        {
            std::complex<double>* gains = &problem.channel[problem.Antenna(n, k, 0)];
            double present = 0;
            for (uint32_t l = 0; l < problem.antennas; ++l)
            {
                present += std::norm(gains[l]) / problem.antennas;
            }
            const double mean =
                channel.GetMeanGain(state.stations[n], state.users[k], Simulator::Now());
            for (uint32_t l = 0; l < problem.antennas; ++l)
            {
                gains[l] = std::sqrt(mean) * (present > 0 ? gains[l] / std::sqrt(present) : 1.0);
            }
        }
    }
    return state;
}

void
AddPowers(const Problem& problem, EpochPlan& plan, EpochReport& report)
{
    for (Solution& turn : plan.turns)
    {
        UpdatePowers(problem, turn);
        report.computePowerW += turn.computePowerW;
        report.transmitPowerW += turn.transmitPowerW;
    }
    Solution whole = plan.turns.front();
    whole.tasks = plan.tasks;
    UpdatePowers(problem, whole);
    report.wakePowerW = whole.wakePowerW;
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
    if (m_backlogs.empty())
    {
        return;
    }
    m_lastRun = Simulator::Now();
    EpochReport report;
    report.start = m_lastRun;
    report.waitingUsers = static_cast<uint32_t>(m_backlogs.size());
    const Round round = Observe();
    report.epoch = round.state.epoch;
    EpochPlan plan = Decide(round);
    report.computeBound = IsComputeBound(round, plan);
    Commit(round, std::move(plan), report);
    for (const Task& task : round.hopeless)
    {
        m_dispatcher->GetListener().OnLost(task, DropReason::DEADLINE);
    }
    m_report(report);
    ScheduleEpoch();
}

DeadlineCheck
EpochLoop::GetCheck() const
{
    return {*m_dispatcher, m_seenDeadlines};
}

std::vector<Contender>
EpochLoop::ListContenders(std::vector<Task>& hopeless)
{
    std::vector<Contender> contenders;
    for (auto entry = m_backlogs.begin(); entry != m_backlogs.end();)
    {
        auto& [user, backlog] = *entry;
        DeadlineCheck::Offer offer = GetCheck().Sift(backlog.tasks, hopeless);
        if (backlog.tasks.empty())
        {
            entry = m_backlogs.erase(entry);
            continue;
        }
        backlog.offered = std::move(offer.tasks);
        const bool lastChance = backlog.offered.front().due <= Simulator::Now() + m_epoch;
        contenders.push_back(
            {user, backlog.age++, std::move(offer.stations), lastChance ? URGENCY : 1});
        ++entry;
    }
    return contenders;
}

EpochLoop::Round
EpochLoop::Observe()
{
    Round round;
    Contest contest = m_radio->GetDownlink().Describe(ListContenders(round.hopeless));
    EpochState& state = round.state;
    state.epoch = CountPeriods(Simulator::Now(), m_epoch);
    state.users = std::move(contest.users);
    state.problem = std::move(contest.problem);
    Problem& problem = state.problem;
    problem.name = "epoch-" + std::to_string(state.epoch);
    DescribeUsers(round);
    DescribeStations(round);
    SetPowerCosts(problem, m_dispatcher->GetStations(), round.backlogs, m_epoch);
    if (std::count(problem.allowed.begin(), problem.allowed.end(), 0) == 0)
    {
        problem.allowed.clear();
    }
    return round;
}

void
EpochLoop::DescribeUsers(Round& round) const
{
    EpochState& state = round.state;
    const Problem& problem = state.problem;
    state.distanceM.resize(problem.computePowerW.size());
    std::vector<std::pair<Time, double>> ranks;
    for (uint32_t k = 0; k < problem.users; ++k)
    {
        const std::vector<Task>& tasks = m_backlogs.at(state.users[k]).offered;
        round.backlogs.push_back(&tasks);
        state.requests.push_back(static_cast<uint32_t>(tasks.size()));
        std::vector<Time>& deadlines = state.deadlines.emplace_back();
        for (const Task& task : tasks)
        {
            deadlines.push_back(task.deadline);
        }
        ranks.emplace_back(*std::min_element(deadlines.begin(), deadlines.end()),
                           -problem.priority[k]);
        const std::vector<double> distancesM = m_radio->GetDistancesM(state.users[k]);
        for (uint32_t n = 0; n < problem.stations; ++n)
        {
            state.distanceM[problem.Link(n, k)] = distancesM[n];
        }
    }
    round.order.resize(problem.users);
    std::iota(round.order.begin(), round.order.end(), 0);
    std::stable_sort(round.order.begin(), round.order.end(), [&ranks](uint32_t a, uint32_t b) {
        return ranks[a] < ranks[b];
    });
}

void
EpochLoop::DescribeStations(Round& round) const
{
    EpochState& state = round.state;
    Problem& problem = state.problem;
    const std::vector<uint8_t> timely =
        GetCheck().KeepTimely(round.backlogs, round.order, problem.allowed);
    for (uint32_t n = 0; n < problem.stations; ++n)
    {
        state.stations.push_back(n);
        state.modes.push_back(m_dispatcher->GetStations()[n].state->GetMode());
        state.load.push_back(static_cast<uint32_t>(m_dispatcher->GetLoad(n)));
        state.laneDelay.push_back(m_dispatcher->Foresee(n, {}).laneFree - Simulator::Now());
        if (timely != problem.allowed)
        {
            const uint8_t* row = &timely[problem.Link(n, 0)];
            problem.maxTasks.push_back(
                static_cast<uint32_t>(std::count(row, row + problem.users, 1)));
        }
    }
}

double
EpochLoop::GetMeanAirtimeS(const Round& round) const
{
    double airtimeS = 0;
    for (const std::vector<Task>* tasks : round.backlogs)
    {
        double bytes = 0;
        for (const Task& task : *tasks)
        {
            bytes += task.resultBytes;
        }
        airtimeS += m_radio->GetDownlink().GetAirtime(tasks->front().user, bytes).GetSeconds();
    }
    return airtimeS / round.state.problem.users;
}

// A count of tasks cannot say all that deadlines forbid when users differ, so the decision is
// checked. Each repeat has fewer allowed links than the last.
EpochPlan
EpochLoop::Decide(const Round& round)
{
    if (round.state.users.empty())
    {
        Solution nobody;
        nobody.status = SolveStatus::SOLVED;
        return {{}, {nobody}, {}};
    }
    EpochState state = round.state;
    if (m_objective == "energy")
    {
        SetEnergyCosts(state.problem,
                       m_dispatcher->GetStations(),
                       round.backlogs,
                       GetMeanAirtimeS(round));
    }
    while (true)
    {
        EpochPlan plan = Ask(state);
        const std::vector<uint8_t> timely =
            GetCheck().KeepTimely(round.backlogs, round.order, plan.tasks);
        if (timely == plan.tasks)
        {
            return plan;
        }
        state.problem.allowed.resize(timely.size(), 1);
        for (std::size_t link = 0; link < timely.size(); ++link)
        {
            if (timely[link] != plan.tasks[link])
            {
                state.problem.allowed[link] = 0;
            }
        }
        CapMargins(state.problem, ListTargetsDb(state, *m_radio));
    }
}

EpochPlan
EpochLoop::Ask(const EpochState& state)
{
    Solution decision;
    if (m_gains == "average")
    {
        decision.tasks = m_scheduler->Decide(UseMeanGains(state, m_radio->GetModel())).tasks;
    }
    else
    {
        decision = m_scheduler->Decide(state);
    }
    if (m_objective == "energy")
    {
        // These speak of the weighted problem, and the reports are in watts.
        decision.iterations.clear();
        decision.lowerBoundW.reset();
        decision.optimal = false;
    }
    try
    {
        return CompletePlan(state.problem,
                            ListTargetsDb(state, *m_radio),
                            std::move(decision),
                            m_optimizer);
    }
    catch (const std::invalid_argument& fault)
    {
        throw std::invalid_argument(GetSchedulerName() + " made an invalid decision in epoch " +
                                    std::to_string(state.epoch) + ": " + fault.what());
    }
}

/// \return in groups, the tasks that the stations lack the time for in this epoch
std::vector<std::vector<Task>>
EpochLoop::ListHeldBack(const Round& round, const EpochPlan& plan) const
{
    std::vector<std::vector<Task>> groups;
    for (const uint32_t k : round.order)
    {
        const Backlog& backlog = m_backlogs.at(round.state.users[k]);
        const bool placed = !ListStations(round.state, plan, k).empty();
        if (backlog.offered.size() < backlog.tasks.size() ||
            (!placed && !round.state.problem.maxTasks.empty()))
        {
            groups.push_back(placed ? Subtract(backlog.tasks, backlog.offered) : backlog.tasks);
        }
    }
    return groups;
}

bool
EpochLoop::IsComputeBound(const Round& round, const EpochPlan& plan) const
{
    const DeadlineCheck check = GetCheck();
    const std::vector<std::vector<Task>> heldBack = ListHeldBack(round, plan);
    for (uint32_t n = 0; n < m_dispatcher->GetStations().size(); ++n)
    {
        if (!m_dispatcher->GetStations()[n].state->IsUp())
        {
            continue;
        }
        std::vector<Task> placed;
        for (const uint32_t k : round.order)
        {
            if (!heldBack.empty() && plan.tasks[round.state.problem.Link(n, k)] != 0)
            {
                placed.insert(placed.end(), round.backlogs[k]->begin(), round.backlogs[k]->end());
            }
        }
        const auto isLostToQueue = [&](const Task& task) {
            return task.due > Simulator::Now() && check.WouldQueue(n, {}, {task});
        };
        const auto isHeldByQueue = [&](const std::vector<Task>& tasks) {
            return check.WouldQueue(n, placed, tasks);
        };
        if (!m_dispatcher->Foresee(n, {}).queued.empty() ||
            std::any_of(round.hopeless.begin(), round.hopeless.end(), isLostToQueue) ||
            std::any_of(heldBack.begin(), heldBack.end(), isHeldByQueue))
        {
            return true;
        }
    }
    return false;
}

void
EpochLoop::Commit(const Round& round, EpochPlan plan, EpochReport& report)
{
    const EpochState& state = round.state;
    // The backlogs are emptied first, because dispatching fires traces, which may drop requests.
    std::vector<std::pair<Task, std::vector<uint32_t>>> placed;
    for (const uint32_t k : round.order)
    {
        const std::vector<uint32_t> stations = ListStations(state, plan, k);
        if (stations.empty())
        {
            continue;
        }
        for (const Task& task : *round.backlogs[k])
        {
            placed.emplace_back(task, stations);
        }
        Backlog& backlog = m_backlogs.at(state.users[k]);
        backlog = {Subtract(std::move(backlog.tasks), backlog.offered), {}, 0};
        if (backlog.tasks.empty())
        {
            m_backlogs.erase(state.users[k]);
        }
        report.admittedUsers.push_back(state.users[k]);
        report.requests += state.requests[k];
        report.tasks += state.requests[k] * static_cast<uint32_t>(stations.size());
    }
    std::sort(report.admittedUsers.begin(), report.admittedUsers.end());
    AddPowers(state.problem, plan, report);
    report.turns = report.admittedUsers.empty() ? 0 : static_cast<uint32_t>(plan.turns.size());

    BeamPlan beams = MakeBeamPlan(state.users, state.problem, plan.turns.front());
    beams.problem.sinrTargetDb = KeepUsers(plan.goalsDb, plan.turns.front().admitted);
    report.problem = beams.problem;
    report.solution = beams.solution;
    beams.problem.maxTasks.clear(); // The tasks are placed, and the downlink only finds beams.
    m_radio->GetDownlink().OfferBeams(std::move(beams));
    for (const auto& [task, stations] : placed)
    {
        m_dispatcher->Dispatch(task, stations);
    }
}

std::string
EpochLoop::GetSchedulerName() const
{
    return m_scheduler->GetInstanceTypeId().GetName();
}

} // namespace ns3::edge
