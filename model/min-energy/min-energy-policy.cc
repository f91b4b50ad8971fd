// SPDX-License-Identifier: GPL-2.0-only

#include "../access/link-budget.h"
#include "../access/message-tag.h"
#include "../core/thread-optimizer.h"
#include "../optimizer/energy/airtime-planner.h"
#include "../optimizer/energy/slot-shares.h"
#include "../placement/request-planner.h"
#include "min-energy-slot-scheduler.h"
#include "task-options.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeMinEnergyPolicy");

/// Chooses where requests run together with how their results will share the air.
class MinEnergyPolicy : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::MinEnergyPolicy")
                .SetParent<PlacementPolicy>()
                .SetGroupName("EdgeInference")
                .AddConstructor<MinEnergyPolicy>()
                .AddAttribute("LatencyBudget",
                              "The latency to keep within, for a request that has no deadline.",
                              TimeValue(MilliSeconds(250)),
                              MakeTimeAccessor(&MinEnergyPolicy::m_budget),
                              MakeTimeChecker(Seconds(0), Seconds(1e6)))
                .AddAttribute("UseDevice",
                              "Whether a user's own device may run a request, or its first layers.",
                              BooleanValue(false),
                              MakeBooleanAccessor(&MinEnergyPolicy::m_usesDevice),
                              MakeBooleanChecker())
                .AddAttribute("UserWeight",
                              "What a joule of a user's counts, against one of the network's.",
                              DoubleValue(1),
                              MakeDoubleAccessor(&MinEnergyPolicy::m_userWeight),
                              MakeDoubleChecker<double>(0, 1e6));
        return tid;
    }

    bool Uses(SiteKind kind) const override
    {
        return kind == SiteKind::STATION || (kind == SiteKind::DEVICE && m_usesDevice);
    }

    RequestPlan PlanRequest(const Request& request, const PlacementState& state) override
    {
        return FindBestPlan(request, state, {m_usesDevice, true, m_userWeight, m_budget});
    }

    Ptr<Component> GetSlotScheduler() override
    {
        return m_slots;
    }

    PlacementDecision Place(const PlacementState& state) override
    {
        Memory& memory = m_memories[state.cluster];
        TaskOptions options(state, m_budget);
        PlacementDecision decision;
        decision.hopeless = options.ListHopeless();
        if (options.GetRequests().empty())
        {
            return decision;
        }
        const Time horizon = GetHorizon(state, options.GetRequests(), memory);
        std::optional<Choice> best;
        for (const Time& wait : options.ListWaits())
        {
            Choice choice{MakeProblem(state, options, wait, horizon, memory), {}};
            choice.plan = PlanAirtime(choice.problem, GetThreadOptimizer(), {});
            if (!best || choice.plan.Beats(best->plan))
            {
                best = std::move(choice);
            }
        }
        if (best)
        {
            Adopt(state, options, *best, memory, decision);
        }
        return decision;
    }

  private:
    /// A result that has been planned, and may still need the air.
    struct Promise
    {
        uint32_t user;
        std::vector<uint32_t> senders; //!< Counted within the cluster.
        double bits;
        Time from;
        Time to;
    };

    struct Memory
    {
        std::vector<Promise> promises;
        std::vector<double> awakeW; //!< A busy station does not tell its own.
        Time lastDecision;
        double pastBits{0}; //!< That were offered in the past seconds. Both fade.
        double pastS{0};
    };

    struct Choice
    {
        AirtimeProblem problem; //!< Its first deliveries are the options' requests.
        AirtimePlan plan;
    };

    /// \return how long the next requests take to come, for which time these can have the air
    static Time GetHorizon(const PlacementState& state,
                           const std::vector<Request>& requests,
                           Memory& memory)
    {
        constexpr double leastS = 0.1;
        constexpr double fading = 0.9;
        double bits = 0;
        for (const Request& request : requests)
        {
            bits += request.resultBytes;
        }
        const double gapS =
            (state.now - std::exchange(memory.lastDecision, state.now)).GetSeconds();
        memory.pastS += memory.pastBits > 0 ? gapS : 0;
        const double horizonS = memory.pastBits > 0 ? bits / memory.pastBits * memory.pastS : 0;
        memory.pastBits = fading * memory.pastBits + bits;
        memory.pastS *= fading;
        return Max(state.epochLength, Seconds(std::clamp(horizonS, leastS, 1e6)));
    }

    /// \return whether the channel will have changed by the time that results are ready
    bool Fades(const PlacementState& state) const
    {
        return state.usesMeanGains || m_slots->GetShared(state.cluster).fading > 0.25;
    }

    UserLink GetLink(const PlacementState& state, uint32_t user) const
    {
        UserLink link = state.GetLink(user);
        const std::vector<double> means =
            Fades(state) ? state.GetMeanGains(user) : std::vector<double>();
        for (std::size_t n = 0; n < means.size(); ++n)
        {
            const uint32_t antennas = state.transmitters.antennas;
            SetMeanGain(&link.gains[n * antennas], antennas, means[n]);
        }
        return link;
    }

    Time GetSlot(const PlacementState& state) const
    {
        const auto steps = static_cast<double>(state.slotLength.GetTimeStep());
        return TimeStep(std::llround(steps / m_slots->GetShared(state.cluster).share));
    }

    AirtimeProblem MakeProblem(const PlacementState& state,
                               const TaskOptions& options,
                               const Time& wait,
                               const Time& horizon,
                               Memory& memory) const
    {
        const Time slot = GetSlot(state);
        AirtimeProblem problem = MakeAirtimeProblem(
            state.transmitters,
            state.slotLength,
            m_slots->GetRates([&state](double sinrDb) { return state.GetBlockBits(sinrDb); }));
        problem.maxTasks = options.CountRoom(wait);
        // The slots must be able to do what is planned here, on a channel that may be another.
        const MinEnergySlotScheduler::Shared& shared = m_slots->GetShared(state.cluster);
        const double headroom = (Fades(state) ? 1.3 : 1.02) / shared.goodput;
        const bool isFirst = memory.pastS == 0; // Nothing is known of the load.
        double leastJ = 0;
        for (std::size_t i = 0; i < options.GetRequests().size(); ++i)
        {
            const Request& request = options.GetRequests()[i];
            const TaskOptions::Senders senders = options.GetSenders(i, wait);
            Delivery& delivery = problem.deliveries.emplace_back(
                MakeDelivery(state.transmitters,
                             GetLink(state, request.user),
                             8 * AddHeaders(request.resultBytes) * headroom));
            delivery.senderJ = senders.energyJ;
            delivery.needsLanes = !senders.forwards;
            delivery.weight = request.priority * state.GetUser(request.user).priority;
            const int ready = 1 + CountSlots(senders.ready - state.now, slot);
            delivery.limit = CountSlots(request.deadline - state.now, slot) - 1;
            // One that has no deadline, and cannot keep its budget, is not hurried at any price.
            Time wish = request.deadline;
            if (wish == Time::Max())
            {
                wish = request.generated + m_budget;
                const bool isLost = wish < senders.ready + options.GetAirtime() / 4;
                wish = isLost ? senders.ready + Min(options.GetAirtime(), horizon) : wish;
            }
            const int slack =
                KeepReserve(CountSlots(wish - state.now - shared.retryTime, slot) - ready);
            const int length =
                std::min(slack, std::max(CountSlots(horizon, slot), isFirst ? slack / 2 : 0));
            delivery.window = {ready, ready + length};
            leastJ += senders.taskJ;
        }
        constexpr double patience = 0.002; // The share of the joules that is not worth the horizon.
        problem.waitW = patience * leastJ / horizon.GetSeconds();
        memory.awakeW.resize(state.sites.size(), 0);
        const double stretch = slot.GetSeconds() / state.slotLength.GetSeconds();
        for (std::size_t n = 0; n < state.sites.size(); ++n)
        {
            const SiteState& site = state.sites[n];
            memory.awakeW[n] = std::max(memory.awakeW[n], site.awakePowerW);
            const Time awake = options.GetLongestTask(n) + site.wakeDelay +
                               (site.mode == NodeMode::ASLEEP ? site.idleTime : Time());
            problem.wakeJ[n] = site.wakeEnergyJ + memory.awakeW[n] * awake.GetSeconds() +
                               (state.canForward ? 0 : options.GetFixedEnergyJ(n));
            problem.awakeW[n] += memory.awakeW[n] * stretch;
        }
        AddPromises(state, memory, problem);
        return problem;
    }

    /// Adds a delivery for each user whose earlier results will be on the air in the same time.
    void AddPromises(const PlacementState& state,
                     const Memory& memory,
                     AirtimeProblem& problem) const
    {
        const Time slot = GetSlot(state);
        Window all{INT32_MAX, 0};
        for (const Delivery& delivery : problem.deliveries)
        {
            all = {std::min(all.ready, delivery.window.ready),
                   std::max(all.due, delivery.window.due)};
        }
        std::map<uint32_t, std::size_t> places;
        for (const Promise& promise : memory.promises)
        {
            const Time overlap = Min(promise.to, state.now + slot * all.due) -
                                 Max(promise.from, state.now + slot * all.ready);
            if (overlap <= slot * 2)
            {
                continue;
            }
            const auto [place, isNew] = places.try_emplace(promise.user, problem.deliveries.size());
            if (isNew)
            {
                problem.deliveries.push_back(
                    MakeDelivery(state.transmitters, GetLink(state, promise.user), 0));
            }
            Delivery& delivery = problem.deliveries[place->second];
            delivery.isPlaced = true;
            delivery.weight = 2e3 * 1e3 * static_cast<double>(state.requests.size());
            delivery.bits +=
                promise.bits * overlap.GetSeconds() / (promise.to - promise.from).GetSeconds();
            delivery.window = all;
            delivery.limit = all.due;
            delivery.senderJ.assign(delivery.senderJ.size(), std::nullopt);
            for (const uint32_t n : promise.senders)
            {
                delivery.senderJ[n] = 0;
            }
        }
    }

    void Adopt(const PlacementState& state,
               TaskOptions& options,
               const Choice& choice,
               Memory& memory,
               PlacementDecision& decision)
    {
        const Time slot = GetSlot(state);
        const auto isPast = [&state](const Promise& promise) { return promise.to <= state.now; };
        memory.promises.erase(
            std::remove_if(memory.promises.begin(), memory.promises.end(), isPast),
            memory.promises.end());
        int allSlots = 0;
        std::map<uint32_t, std::pair<const Group*, const Group::Member*>> members;
        for (const Group& group : choice.plan.groups)
        {
            allSlots += group.slots;
            for (const Group::Member& member : group.members)
            {
                members[member.delivery] = {&group, &member};
            }
        }
        NS_LOG_INFO(members.size() << " results in " << choice.plan.groups.size() << " groups and "
                                   << allSlots << " slots, for " << choice.plan.energyJ << " J");
        for (const auto& [index, found] : members)
        {
            const auto [group, member] = found;
            const Delivery& delivery = choice.problem.deliveries[index];
            const std::optional<Placement> placement =
                delivery.isPlaced ? std::nullopt
                                  : options.Place(index, member->senders, !delivery.needsLanes);
            if (!placement)
            {
                continue;
            }
            decision.placements.push_back(*placement);
            const uint32_t user = options.GetRequests()[index].user;
            const Window& window = delivery.window;
            const Time ready = state.now + slot * window.ready;
            memory.promises.push_back({user,
                                       member->senders,
                                       delivery.bits,
                                       ready,
                                       ready + slot * std::min(window.GetLength(), allSlots)});
            m_slots->Advise(
                user,
                {slot * window.GetLength(),
                 m_groups + 1 + static_cast<uint64_t>(group - choice.plan.groups.data()),
                 group->slots});
        }
        m_groups += choice.plan.groups.size();
        m_slots->GetShared(state.cluster).awakeW = memory.awakeW;
        m_slots->GetShared(state.cluster).waitW = choice.problem.waitW;
    }

    Time m_budget;
    bool m_usesDevice{false};
    double m_userWeight{1};
    Ptr<MinEnergySlotScheduler> m_slots{CreateObject<MinEnergySlotScheduler>()};
    std::map<uint32_t, Memory> m_memories; //!< By cluster.
    uint64_t m_groups{0};                  //!< Counted over all decisions.
};

NS_OBJECT_ENSURE_REGISTERED(MinEnergyPolicy);

} // namespace ns3::edge
