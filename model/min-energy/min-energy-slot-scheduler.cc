// SPDX-License-Identifier: GPL-2.0-only

#include "min-energy-slot-scheduler.h"

#include "../access/link-budget.h"
#include "../core/thread-optimizer.h"
#include "../optimizer/energy/airtime-planner.h"
#include "../optimizer/energy/slot-shares.h"

#include "ns3/log.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeMinEnergySlotScheduler");

NS_OBJECT_ENSURE_REGISTERED(MinEnergySlotScheduler);

namespace
{

/// A plan stands for this many slots, unless there is new data.
constexpr int LEAST_PLAN_SLOTS = 8;

/// So many retries can wait for their acknowledgements before a deadline.
constexpr int RETRIES = 2;

/// The weight of the latest block in a running mean.
constexpr double FORGETTING = 0.003;

/// \return the power of the change in a link's gains, over that of the gains
double
GetDrift(const UserLink& before, const UserLink& now)
{
    double change = 0;
    double power = 0;
    for (std::size_t i = 0; i < now.gains.size(); ++i)
    {
        change += std::norm(now.gains[i] - before.gains[i]);
        power += std::norm(now.gains[i]) + std::norm(before.gains[i]);
    }
    return change > 0 ? change / power : 0;
}

} // namespace

AirtimeProblem
MakeAirtimeProblem(const Transmitters& cluster, const Time& slot, const RateTable& rates)
{
    AirtimeProblem problem;
    problem.antennas = cluster.antennas;
    problem.maxPowerW = cluster.maxPowerW;
    problem.paEfficiency = cluster.paEfficiency;
    problem.maxTasks.assign(cluster.stations.size(), UINT16_MAX);
    problem.wakeJ.assign(cluster.stations.size(), 0);
    problem.awakeW = cluster.activePowerW;
    problem.awakeW.resize(cluster.stations.size(), 0);
    problem.slotS = slot.GetSeconds();
    problem.rates = &rates;
    return problem;
}

Delivery
MakeDelivery(const Transmitters& cluster, const UserLink& link, double bits)
{
    Delivery delivery;
    delivery.gains = link.gains;
    delivery.noiseW = link.noiseW * (1 + link.interference);
    delivery.marginDb = link.marginDb;
    delivery.bits = bits;
    delivery.senderJ.resize(cluster.stations.size());
    return delivery;
}

int
CountSlots(const Time& time, const Time& slot)
{
    return static_cast<int>(std::clamp<int64_t>(time.GetTimeStep() / slot.GetTimeStep(), 0, 1e8));
}

int
KeepReserve(int slots)
{
    return slots - std::min(3 + slots / 25, slots / 2);
}

TypeId
MinEnergySlotScheduler::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::MinEnergySlotScheduler")
            .SetParent<SlotScheduler>()
            .SetGroupName("EdgeInference")
            .AddConstructor<MinEnergySlotScheduler>()
            .AddAttribute("Window",
                          "For how long data may be on the air that min-energy has not placed.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&MinEnergySlotScheduler::m_window),
                          MakeTimeChecker(Seconds(0), Seconds(3600)));
    return tid;
}

std::vector<SlotGrant>
MinEnergySlotScheduler::Schedule(const SlotState& state)
{
    GetRates(state.getBits);
    Cluster& cluster = m_clusters[state.cluster];
    cluster.shared.retryTime = state.roundTrip * RETRIES;
    if (Update(cluster, state))
    {
        Plan(cluster, state);
    }
    std::vector<SlotGrant> grants;
    for (const SlotUser& user : state.users)
    {
        // A retry that has waited for its round trip waits for no turn.
        if (user.hasRetry && !state.roundTrip.IsZero())
        {
            grants.push_back({user.user, std::min(user.link.sinrTargetDb, user.maxSinrDb)});
        }
    }
    if (!cluster.turns.empty())
    {
        TakeTurn(cluster, state, grants);
    }
    return grants;
}

const RateTable&
MinEnergySlotScheduler::GetRates(const std::function<double(double)>& getBits)
{
    if (!m_rates)
    {
        m_rates = std::make_unique<RateTable>(getBits);
    }
    return *m_rates;
}

void
MinEnergySlotScheduler::TakeTurn(Cluster& cluster,
                                 const SlotState& state,
                                 std::vector<SlotGrant>& grants) const
{
    Turn& turn = cluster.turns.back();
    for (const SlotUser& user : state.users)
    {
        if (std::count(turn.users.begin(), turn.users.end(), user.user) > 0 &&
            (!user.hasRetry || state.roundTrip.IsZero()))
        {
            // The planned rate stays, so that its beams do, unless the user has fallen behind.
            Sending& sending = cluster.users.at(user.user);
            sending.wasGranted = true;
            const double neededBits = sending.bits / turn.slots;
            const double bits = neededBits < sending.plannedBits * (1 + 1e-6)
                                    ? sending.plannedBits
                                    : std::min(neededBits, 1.1 * sending.plannedBits);
            const double highestDb = user.maxSinrDb - GetReserveDb(user.link);
            const double sinrDb = std::min(m_rates->GetSinrDb(bits * (1 + 1e-6)), highestDb);
            if (user.maxSinrDb >= m_rates->GetLowestDb())
            {
                grants.push_back({user.user, std::max(sinrDb, m_rates->GetLowestDb())});
            }
        }
    }
    --turn.slots;
}

double
MinEnergySlotScheduler::GetMinSinrDb(double /* ownTargetDb */) const
{
    return m_rates ? m_rates->GetLowestDb() : RateTable::LOWEST_DB;
}

void
MinEnergySlotScheduler::Advise(uint32_t user, const Advice& advice)
{
    m_advice[user] = advice;
}

MinEnergySlotScheduler::Shared&
MinEnergySlotScheduler::GetShared(uint32_t cluster)
{
    return m_clusters[cluster].shared;
}

bool
MinEnergySlotScheduler::Update(Cluster& cluster, const SlotState& state)
{
    // Clusters take turns. A queue that has shrunk has had data all the while.
    const bool goesOn = std::any_of(state.users.begin(), state.users.end(), [&](const auto& user) {
        const auto known = cluster.users.find(user.user);
        return known != cluster.users.end() && user.queuedBits < known->second.queuedBits;
    });
    if (goesOn)
    {
        const int gap = std::min(CountSlots(state.start - cluster.lastSlot, state.duration), 16);
        cluster.slotsPerTurn += 0.1 * (gap - cluster.slotsPerTurn);
    }
    cluster.lastSlot = state.start;
    ++cluster.age;

    bool hasNews = false;
    bool hasChanged = cluster.slotsPerTurn * cluster.shared.share > 1.1;
    std::map<uint32_t, Sending> users;
    for (const SlotUser& user : state.users)
    {
        auto known = cluster.users.extract(user.user);
        if (known.empty())
        {
            hasNews = true;
            continue;
        }
        Sending& sending = users.insert(std::move(known)).position->second;
        const double sentBits =
            std::exchange(sending.queuedBits, user.queuedBits) - user.queuedBits;
        sending.bits -= sentBits;
        hasNews =
            hasNews || sentBits < 0 || sending.bits < 1e-3 || user.stations != sending.stations;
        const double drift = GetDrift(sending.link, user.link);
        Shared& shared = cluster.shared;
        const std::complex<double> gain = std::exchange(sending.gain, user.link.gains.front());
        shared.fading += FORGETTING * ((gain == sending.gain ? 0 : 1) - shared.fading);
        if (std::exchange(sending.wasGranted, false))
        {
            // Below this the fault lies with the plan, which higher rates would not mend.
            constexpr double leastGoodput = 0.8;
            shared.goodput += FORGETTING * ((sentBits == 0 ? 0 : 1) - shared.goodput);
            shared.goodput = std::max(shared.goodput, leastGoodput);
        }
        hasChanged = hasChanged || drift > 0.05 ||
                     std::abs(GetReserveDb(user.link) - GetReserveDb(sending.link)) > 1;
    }
    cluster.users = std::move(users);
    const auto waits = [&cluster](uint32_t user) { return cluster.users.count(user) > 0; };
    while (
        !cluster.turns.empty() &&
        std::none_of(cluster.turns.back().users.begin(), cluster.turns.back().users.end(), waits))
    {
        cluster.turns.pop_back();
    }
    const bool isOver = !cluster.turns.empty() && cluster.turns.back().slots == 0;
    return hasNews || isOver ||
           ((hasChanged || cluster.turns.empty()) && cluster.age >= LEAST_PLAN_SLOTS);
}

/// \param slot the time from one of the cluster's slots to the next
Delivery
MinEnergySlotScheduler::Describe(const SlotState& state,
                                 const SlotUser& user,
                                 const Time& slot) const
{
    const auto advice = m_advice.find(user.user);
    const Time window = advice == m_advice.end() ? m_window : advice->second.window;
    Delivery delivery = MakeDelivery(state.transmitters, user.link, 0);
    delivery.isPlaced = true;
    delivery.weight = user.priority;
    for (const uint32_t n : user.stations)
    {
        delivery.senderJ[FindPlace(state.transmitters, n)] = 0;
    }
    double allBits = 0;
    double firstDue = 0;
    double dueSlots = 0;
    for (const QueuedMessage& message : state.listMessages(user.user))
    {
        const int limit = std::max(
            CountSlots(message.deadline - state.start - state.roundTrip * RETRIES, slot) - 1,
            1);
        // What has overrun its window is given a new, short one.
        const Time left = Max(message.queued + window - state.start, Min(window, slot * 4));
        const double due = std::clamp(CountSlots(left, slot), 1, KeepReserve(limit));
        if (allBits == 0)
        {
            dueSlots = firstDue = due;
            delivery.limit = limit;
        }
        const bool joins = allBits == delivery.bits && due <= 1.25 * firstDue + 2;
        allBits += message.bits;
        delivery.bits = joins ? allBits : delivery.bits;
        delivery.limit = joins ? std::min(delivery.limit, limit) : delivery.limit;
        // The front must leave the rest their share of the time.
        dueSlots = std::min(dueSlots, std::max(due * delivery.bits / allBits, std::min(due, 4.0)));
    }
    delivery.window.due = static_cast<int>(dueSlots);
    return delivery;
}

void
MinEnergySlotScheduler::Plan(Cluster& cluster, const SlotState& state)
{
    cluster.shared.share = 1 / cluster.slotsPerTurn;
    const Time slot = TimeStep(
        std::llround(static_cast<double>(state.duration.GetTimeStep()) * cluster.slotsPerTurn));
    const RateTable& rates = *m_rates;
    AirtimeProblem problem = MakeAirtimeProblem(state.transmitters, state.duration, rates);
    problem.waitW = cluster.shared.waitW * cluster.slotsPerTurn;
    for (std::size_t n = 0; n < cluster.shared.awakeW.size(); ++n)
    {
        problem.awakeW[n] += cluster.shared.awakeW[n] * cluster.slotsPerTurn;
    }
    // The search starts from the groups of the placement or, once they are under way, from its own.
    std::map<std::pair<bool, uint64_t>, Group> earlier;
    for (const SlotUser& user : state.users)
    {
        const auto index = static_cast<uint32_t>(problem.deliveries.size());
        Delivery& delivery = problem.deliveries.emplace_back(Describe(state, user, slot));
        Group::Member member{index, {}};
        for (uint32_t n = 0; n < delivery.senderJ.size(); ++n)
        {
            member.senders.insert(member.senders.end(), delivery.senderJ[n] ? 1 : 0, n);
        }
        const auto turn =
            std::find_if(cluster.turns.begin(), cluster.turns.end(), [&](const Turn& t) {
                return t.slots > 0 && std::count(t.users.begin(), t.users.end(), user.user) > 0;
            });
        const Advice advice = m_advice.count(user.user) > 0 ? m_advice.at(user.user) : Advice();
        const bool isUnderWay = turn != cluster.turns.end() && cluster.users.count(user.user) > 0;
        if (isUnderWay || advice.group > 0)
        {
            Group& group =
                earlier[{isUnderWay, isUnderWay ? turn - cluster.turns.begin() : advice.group}];
            group.slots = isUnderWay ? turn->slots : advice.slots;
            group.members.push_back(std::move(member));
        }
        cluster.users[user.user] = {user.link, user.stations, delivery.bits, user.queuedBits};
        cluster.users[user.user].gain = user.link.gains.front();
        delivery.bits /= cluster.shared.goodput;
    }
    std::vector<Group> start;
    start.reserve(earlier.size());
    for (auto& group : earlier)
    {
        start.push_back(std::move(group.second));
    }
    AirtimePlan plan = PlanAirtime(problem, GetThreadOptimizer(), start);
    NS_LOG_INFO(state.users.size() << " users in " << plan.groups.size() << " groups");

    std::stable_sort(plan.groups.begin(), plan.groups.end(), [&](const Group& a, const Group& b) {
        return GetWindow(problem, a).due > GetWindow(problem, b).due;
    });
    cluster.age = 0;
    cluster.turns.clear();
    for (const Group& group : plan.groups)
    {
        Turn& turn = cluster.turns.emplace_back(Turn{{}, group.slots});
        for (const Group::Member& member : group.members)
        {
            Sending& sending = cluster.users.at(state.users[member.delivery].user);
            sending.plannedBits = problem.deliveries[member.delivery].bits / group.slots;
            turn.users.push_back(state.users[member.delivery].user);
        }
    }
}

} // namespace ns3::edge
