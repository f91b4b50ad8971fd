// SPDX-License-Identifier: GPL-2.0-only

#include "edge-placement-policy.h"
#include "list-schedule.h"
#include "request-planner.h"

#include "ns3/boolean.h"
#include "ns3/integer.h"
#include "ns3/log.h"

#include <algorithm>
#include <limits>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeLeastLoadedPolicy");

/// Runs each request at the site that would finish it first, of those that can get its result to
/// the user.
class LeastLoadedPolicy : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::LeastLoadedPolicy")
                .SetParent<PlacementPolicy>()
                .SetGroupName("EdgeInference")
                .AddConstructor<LeastLoadedPolicy>()
                .AddAttribute("Tolerance",
                              "Of the sites that finish within this of the first, the one that "
                              "needs the least transmit energy is taken.",
                              TimeValue(MilliSeconds(1)),
                              MakeTimeAccessor(&LeastLoadedPolicy::m_tolerance),
                              MakeTimeChecker(Seconds(0), Seconds(3600)))
                .AddAttribute("UseDevice",
                              "Whether a user's own device is among the sites.",
                              BooleanValue(false),
                              MakeBooleanAccessor(&LeastLoadedPolicy::m_usesDevice),
                              MakeBooleanChecker())
                .AddAttribute("UseCloud",
                              "Whether the cloud is among the sites.",
                              BooleanValue(false),
                              MakeBooleanAccessor(&LeastLoadedPolicy::m_usesCloud),
                              MakeBooleanChecker());
        return tid;
    }

    bool Uses(SiteKind kind) const override
    {
        return kind == SiteKind::STATION || (kind == SiteKind::DEVICE ? m_usesDevice : m_usesCloud);
    }

    bool KeepsOnDevice(const Request& request, const PlacementState& state) override
    {
        const SiteState device = state.GetDevice(request.user);
        if (!device.isOpen || !state.CanRun(device.site, request))
        {
            return false;
        }
        const auto remote =
            ListSchedule(state).FindEarliest(request, ListSites(state, request), {});
        const auto getDecodeTime = [&](const Site& site) {
            return request.promptTokens == 0 ? Time()
                                             : state.GetCost(site, request).duration -
                                                   state.GetResponseTime(site, request);
        };
        return !remote || state.Predict(device.site, {request}).GetFinish(request.id) +
                                  getDecodeTime(device.site) <=
                              remote->finish + getDecodeTime(remote->site) +
                                  state.GetUser(request.user).offloadDelay +
                                  state.GetAirtime(request.user, request.resultBytes);
    }

    PlacementDecision Place(const PlacementState& state) override
    {
        PlacementDecision decision;
        ListSchedule schedule(state);
        for (const Request& request : SortByUrgency(state))
        {
            if (std::optional<Placement> placement = PlaceOne(state, request, schedule))
            {
                for (const Site& site : placement->sites)
                {
                    schedule.Add(request, site);
                }
                decision.placements.push_back(std::move(*placement));
            }
            else if (schedule.IsHopeless(request))
            {
                decision.hopeless.push_back(request.id);
            }
        }
        return decision;
    }

  private:
    static std::vector<Request> SortByUrgency(const PlacementState& state)
    {
        const auto rank = [&state](const Request& request) {
            return std::pair(-request.priority * state.GetUser(request.user).priority, request.due);
        };
        std::vector<Request> requests = state.requests;
        std::stable_sort(requests.begin(), requests.end(), [&rank](const auto& a, const auto& b) {
            return rank(a) < rank(b);
        });
        return requests;
    }

    /// \return the open sites whose result could reach the user, the cheapest to send from first
    static std::vector<Site> ListSites(const PlacementState& state, const Request& request)
    {
        const bool isInReach =
            state.GetDeliveryCost(request, state.FindSenders(request.user)).has_value();
        std::vector<std::pair<double, Site>> ranked;
        for (const SiteState& site : state.sites)
        {
            const bool isStation = site.site.kind == SiteKind::STATION;
            const auto alone =
                isStation ? state.GetDeliveryCost(request, {site.site.index}) : std::nullopt;
            if (site.isOpen && (alone || (isInReach && (state.canForward || !isStation))))
            {
                ranked.emplace_back(alone ? alone->energyJ : std::numeric_limits<double>::max(),
                                    site.site);
            }
        }
        std::sort(ranked.begin(), ranked.end());
        std::vector<Site> sites(ranked.size());
        std::transform(ranked.begin(), ranked.end(), sites.begin(), [](const auto& entry) {
            return entry.second;
        });
        return sites;
    }

    std::optional<Placement> PlaceOne(const PlacementState& state,
                                      const Request& request,
                                      ListSchedule& schedule) const
    {
        const std::vector<Site> sites = ListSites(state, request);
        if (sites.empty())
        {
            return PlaceCopies(state, request, schedule);
        }
        const auto choice = schedule.FindEarliest(request, sites, m_tolerance);
        if (!choice)
        {
            return std::nullopt;
        }
        NS_LOG_DEBUG("request " << request.id << " should be done at "
                                << choice->finish.As(Time::S));
        Placement placement{request.id, {choice->site}};
        if (state.canForward && choice->site.kind == SiteKind::STATION)
        {
            placement.senders = state.FindSenders(request.user);
        }
        return placement;
    }

    /// A user that no station reaches alone gets a copy at each of the fewest that do together.
    static std::optional<Placement> PlaceCopies(const PlacementState& state,
                                                const Request& request,
                                                ListSchedule& schedule)
    {
        const std::vector<uint32_t> senders = state.FindSenders(request.user);
        Placement placement{request.id, {}};
        for (const SiteState& site : state.sites)
        {
            if (site.site.kind == SiteKind::STATION && site.isOpen &&
                std::binary_search(senders.begin(), senders.end(), site.site.index) &&
                schedule.FindEarliest(request, {site.site}, {}))
            {
                placement.sites.push_back(site.site);
            }
        }
        const bool isWhole = !senders.empty() && placement.sites.size() == senders.size();
        return isWhole && state.GetDeliveryCost(request, senders) ? std::optional(placement)
                                                                  : std::nullopt;
    }

    Time m_tolerance;
    bool m_usesDevice{false};
    bool m_usesCloud{false};
};

/// The same, after the device has run the layers before the best cut.
class SplitPolicy : public LeastLoadedPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::SplitPolicy")
                .SetParent<LeastLoadedPolicy>()
                .SetGroupName("EdgeInference")
                .AddConstructor<SplitPolicy>()
                .AddAttribute("Layers",
                              "How many layers run on the device; -1 for the best of the cuts.",
                              IntegerValue(-1),
                              MakeIntegerAccessor(&SplitPolicy::m_layers),
                              MakeIntegerChecker<int32_t>(-1));
        return tid;
    }

    bool Uses(SiteKind kind) const override
    {
        return kind == SiteKind::DEVICE || LeastLoadedPolicy::Uses(kind);
    }

    RequestPlan PlanRequest(const Request& request, const PlacementState& state) override
    {
        if (m_layers < 0)
        {
            return FindBestPlan(request, state, {true, state.minimisesEnergy});
        }
        const auto dnn = ListVariants(request).at(0).dnn;
        const auto layers = static_cast<uint32_t>(m_layers);
        const bool isAll = layers > 0 && layers == dnn->layers.size();
        return {dnn, isAll, isAll ? 0 : layers};
    }

  private:
    int32_t m_layers{-1};
};

NS_OBJECT_ENSURE_REGISTERED(LeastLoadedPolicy);
NS_OBJECT_ENSURE_REGISTERED(SplitPolicy);

} // namespace ns3::edge
