// SPDX-License-Identifier: GPL-2.0-only

#include "request-planner.h"

#include "../access/message-tag.h"
#include "../core/request-limits.h"

#include <cmath>

namespace ns3::edge
{
namespace
{

class RequestPlanner
{
  public:
    RequestPlanner(const Request& request, const PlacementState& state, const PlanGoal& goal)
        : m_state(state),
          m_goal(goal),
          m_allowed(request.deadline == Time::Max() ? goal.budget : request.deadline - state.now)
    {
        const std::vector<uint32_t> senders = state.FindSenders(request.user);
        const std::optional<DeliveryCost> joint = state.GetDeliveryCost(request, senders);
        for (const SiteState& site : state.sites)
        {
            const bool isStation = site.site.kind == SiteKind::STATION;
            const auto alone =
                isStation ? state.GetDeliveryCost(request, {site.site.index}) : std::nullopt;
            const bool forwards = !alone && (state.canForward || !isStation);
            const bool isCopy = !alone && !forwards && // It takes one at each sender.
                                std::binary_search(senders.begin(), senders.end(), site.site.index);
            const std::optional<DeliveryCost> delivery = forwards || isCopy ? joint : alone;
            if (site.isOpen && delivery)
            {
                const TransferCost back =
                    forwards || state.slotLength.IsZero()
                        ? state.GetTransferCost(site.site, Direction::UP, request.resultBytes)
                        : TransferCost();
                m_remotes.push_back(
                    {&site,
                     isCopy ? static_cast<double>(senders.size()) : 1,
                     {back.delay + delivery->airtime, back.energyJ + delivery->energyJ}});
            }
        }
    }

    void Try(const Request& request)
    {
        TryRest({request.dnn}, request, {});
        const SiteState device = m_goal.usesDevice ? m_state.GetDevice(request.user) : SiteState();
        if (!device.isOpen || !m_state.CanRun(device.site, request))
        {
            return;
        }
        const std::size_t levels = m_goal.minimisesEnergy && request.promptTokens == 0
                                       ? m_state.GetClocksHz(device.site).size()
                                       : 1;
        for (uint32_t level = 0; level < std::max<std::size_t>(levels, 1); ++level)
        {
            const auto run = [&](Request part) {
                part.clockLevel = level;
                Way way = Run(device.site, part, device.laneDelay);
                way.energyJ *= m_goal.userWeight;
                return way;
            };
            Offer({request.dnn, true, 0, level}, run(request));
            for (const DnnCut& cut : request.dnn->cuts)
            {
                const auto [head, tail] = m_state.Split(request, cut.layers);
                if (MESSAGE_BYTES_RANGE.Holds(tail.requestBytes))
                {
                    TryRest({request.dnn, false, cut.layers, level}, tail, run(head));
                }
            }
        }
    }

    const RequestPlan& GetBest() const
    {
        return m_best;
    }

  private:
    /// From now on.
    struct Way
    {
        Time response; //!< To the result, or to its first token.
        Time end;
        double energyJ{0};
        bool isSlow{false}; //!< Whether a stream is then likely to miss a later limit.
    };

    struct Remote
    {
        const SiteState* state;
        double copies;
        TransferCost back; //!< From the site to the user.
    };

    Way Run(const Site& site, const Request& request, const Time& start) const
    {
        const TaskCost cost = m_state.GetCost(site, request);
        const Time response = m_state.GetResponseTime(site, request);
        Way way{start + response, {}, cost.powerW * cost.duration.GetSeconds()};
        if (request.promptTokens > 0) // It may have to wait for room, too.
        {
            const Forecast with = m_state.Predict(site, {request});
            way.response = Max(way.response, with.GetFinish(request.id) - m_state.now);
            way.isSlow = !with.slow.empty() && with.slow != m_state.Predict(site, {}).slow;
        }
        way.end = way.response + cost.duration - response;
        return way;
    }

    void TryRest(const RequestPlan& plan, const Request& rest, const Way& head)
    {
        const TransferCost upload = m_state.GetOffloadCost(rest, head.end);
        for (const auto& [site, copies, back] : m_remotes)
        {
            if (m_state.CanRun(site->site, rest))
            {
                const TransferCost input =
                    m_state.GetTransferCost(site->site, Direction::DOWN, rest.requestBytes);
                const Time arrival = head.end + upload.delay + Max(input.delay, site->wakeDelay);
                const Way way = Run(site->site, rest, Max(arrival, site->laneDelay));
                Offer(plan,
                      {way.response + back.delay,
                       way.end + back.delay,
                       head.energyJ + m_goal.userWeight * upload.energyJ +
                           copies * (input.energyJ + way.energyJ) + back.energyJ,
                       way.isSlow});
            }
        }
    }

    void Offer(const RequestPlan& plan, const Way& way)
    {
        const bool isLate = way.response > m_allowed;
        const bool byEnergy = m_goal.minimisesEnergy && !isLate && !way.isSlow;
        const std::pair rank((isLate ? 1 : 0) + (way.isSlow ? 1 : 0),
                             byEnergy ? way.energyJ
                                      : (isLate ? way.response : way.end).GetSeconds());
        if (rank < m_rank)
        {
            m_rank = rank;
            m_best = plan;
        }
    }

    const PlacementState& m_state;
    PlanGoal m_goal;
    Time m_allowed;
    std::vector<Remote> m_remotes;
    RequestPlan m_best;
    std::pair<int, double> m_rank{2, HUGE_VAL}; //!< The limits that are missed come first.
};

} // namespace

RequestPlan
FindBestPlan(const Request& request, const PlacementState& state, const PlanGoal& goal)
{
    RequestPlanner search(request, state, goal);
    for (const Request& variant : ListVariants(request))
    {
        search.Try(variant);
    }
    return search.GetBest();
}

} // namespace ns3::edge
