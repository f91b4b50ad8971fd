// SPDX-License-Identifier: GPL-2.0-only

#include "decision-check.h"

#include "../core/time-grid.h"
#include "../optimizer/range-check.h"
#include "placement-context.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

namespace
{

[[noreturn]] void
RefuseRequest(uint64_t request, const std::string& fault)
{
    throw std::invalid_argument("request " + std::to_string(request) + " " + fault);
}

bool
IsInCluster(const PlacementState& state, uint32_t station)
{
    const std::vector<uint32_t>& stations = state.transmitters.stations;
    return std::binary_search(stations.begin(), stations.end(), station);
}

void
CheckSites(const PlacementContext& context,
           const PlacementState& state,
           const Request& request,
           const std::vector<Site>& sites)
{
    if (sites.empty())
    {
        RefuseRequest(request.id, "has no site; leave it out to have it wait");
    }
    for (std::size_t i = 0; i < sites.size(); ++i)
    {
        const Site& site = sites[i];
        const auto refuse = [&](const std::string& fault) {
            RefuseRequest(request.id, "is placed at " + NameSite(site) + fault);
        };
        if (site.kind == SiteKind::STATION && !IsInCluster(state, site.index))
        {
            refuse(", which is not among the cluster's");
        }
        if (site.kind == SiteKind::DEVICE && site.index != request.user)
        {
            refuse(", but is user " + std::to_string(request.user) + "'s");
        }
        if (!context.dispatcher.Has(site))
        {
            refuse(", which has no accelerator; the policy's Uses() must name its kind");
        }
        if (!context.dispatcher.IsOpen(site))
        {
            refuse(", which is not open");
        }
        if (i > 0 && (site == sites[i - 1] || site.kind != SiteKind::STATION))
        {
            refuse(site == sites[i - 1] ? " twice" : " and elsewhere; only stations run copies");
        }
    }
}

void
CheckClock(const PlacementContext& context,
           const Request& request,
           const Site& site,
           uint32_t level)
{
    if (level > 0 && (request.promptTokens > 0 ||
                      level >= context.dispatcher.GetSite(site).GetQueue().GetClocksHz().size()))
    {
        RefuseRequest(request.id,
                      "has the clock level " + std::to_string(level) + ", which " + NameSite(site) +
                          " lacks for " + request.dnn->name);
    }
}

void
CheckSenders(const PlacementContext& context,
             const PlacementState& state,
             const Placement& placement)
{
    const SiteKind kind = placement.sites.front().kind;
    const std::vector<uint32_t>& senders = placement.senders;
    for (std::size_t i = 0; i < senders.size(); ++i)
    {
        const Site sender{SiteKind::STATION, senders[i]};
        const auto refuse = [&](const std::string& fault) {
            RefuseRequest(placement.request, "is to be sent by " + NameSite(sender) + fault);
        };
        if (context.access.IsPlainIp() || kind == SiteKind::DEVICE)
        {
            refuse(", but no station sends over plain IP, or for a device");
        }
        if (!IsInCluster(state, sender.index))
        {
            refuse(", which is not among the cluster's");
        }
        if (i > 0 && senders[i] == senders[i - 1])
        {
            refuse(" twice");
        }
        if (kind == SiteKind::STATION && !state.canForward &&
            !std::binary_search(placement.sites.begin(), placement.sites.end(), sender))
        {
            refuse(", which does not compute it; that needs --forward");
        }
    }
}

/// The radio would put these beams on the air as they are.
void
CheckBeams(const PlacementState& state, const BeamPlan& beams)
{
    if (beams.users.size() != beams.problem.users)
    {
        throw std::invalid_argument("the planned beams must name each of their problem's users");
    }
    if (beams.users.empty())
    {
        return;
    }
    Problem problem = beams.problem;
    problem.maxTasks.clear();
    Validate(problem);
    const std::vector<uint8_t>& admitted = beams.solution.admitted;
    if (problem.antennas != state.transmitters.antennas ||
        problem.stations != state.transmitters.stations.size() ||
        std::count(admitted.begin(), admitted.end(), 0) > 0)
    {
        throw std::invalid_argument("the planned beams must be the cluster's, and admit all users");
    }
    if (const std::optional<std::string> violation = FindViolation(problem, beams.solution))
    {
        throw std::invalid_argument("in the planned beams, " + *violation);
    }
}

} // namespace

const Request*
FindRequest(const PlacementState& state, uint64_t id)
{
    const auto isBefore = [](const Request& request, uint64_t other) { return request.id < other; };
    const auto found = std::lower_bound(state.requests.begin(), state.requests.end(), id, isBefore);
    return found != state.requests.end() && found->id == id ? &*found : nullptr;
}

void
CheckDecision(const PlacementContext& context,
              const PlacementState& state,
              PlacementDecision& decision)
{
    std::vector<bool> isNamed(state.requests.size(), false);
    const auto name = [&](uint64_t id) -> const Request& {
        const Request* request = FindRequest(state, id);
        if (request == nullptr)
        {
            RefuseRequest(id, "is not among those that wait");
        }
        if (isNamed[request - state.requests.data()])
        {
            RefuseRequest(id, "is named twice");
        }
        isNamed[request - state.requests.data()] = true;
        return *request;
    };
    for (Placement& placement : decision.placements)
    {
        std::sort(placement.sites.begin(), placement.sites.end());
        std::sort(placement.senders.begin(), placement.senders.end());
        const Request& request = name(placement.request);
        CheckSites(context, state, request, placement.sites);
        for (const Site& site : placement.sites)
        {
            CheckClock(context, request, site, placement.clockLevel);
        }
        CheckSenders(context, state, placement);
    }
    for (const uint64_t id : decision.hopeless)
    {
        if (name(id).deadline == Time::Max())
        {
            RefuseRequest(id, "is called hopeless, but has no deadline");
        }
    }
    Range{0, 1e8}.Check("its duration in seconds", GetSignedSeconds(decision.duration));
    if (decision.plan)
    {
        CheckBeams(state, decision.plan->beams);
    }
}

void
CheckPlan(const PlacementContext& context, const Request& request, RequestPlan& plan)
{
    const std::vector<Request> variants = ListVariants(request);
    plan.dnn = plan.dnn ? plan.dnn : variants.at(0).dnn;
    if (std::none_of(variants.begin(), variants.end(), [&plan](const Request& variant) {
            return variant.dnn == plan.dnn;
        }))
    {
        RefuseRequest(request.id,
                      "is to run " + plan.dnn->name + ", which is not of ListVariants()");
    }
    if (plan.isOnDevice && plan.deviceLayers > 0)
    {
        RefuseRequest(request.id, "is both split and all on its device");
    }
    if (plan.isOnDevice || plan.deviceLayers > 0)
    {
        const Site device{SiteKind::DEVICE, request.user};
        if (!context.dispatcher.Has(device))
        {
            RefuseRequest(request.id, "is to use its device; the policy's Uses() must name that");
        }
        CheckClock(context, request, device, plan.clockLevel);
    }
}

EpochReport
MakeReport(const PlacementState& state, const PlacementDecision& decision)
{
    EpochReport report;
    report.epoch = state.epoch;
    report.cluster = state.cluster;
    report.start = state.now;
    std::set<uint32_t> waiting;
    for (const Request& request : state.requests)
    {
        waiting.insert(request.user);
    }
    report.waitingUsers = static_cast<uint32_t>(waiting.size());
    std::set<uint32_t> admitted;
    for (const Placement& placement : decision.placements)
    {
        const Request& request = *FindRequest(state, placement.request);
        admitted.insert(request.user);
        ++report.requests;
        report.tasks += static_cast<uint32_t>(placement.sites.size());
        for (std::size_t i = 0; !decision.plan && i < placement.sites.size(); ++i)
        {
            report.computePowerW += state.GetCost(placement.sites[i], request).powerW;
        }
    }
    report.admittedUsers.assign(admitted.begin(), admitted.end());
    report.computeBound = std::any_of(state.sites.begin(), state.sites.end(), [](const auto& site) {
        return site.isBacklogged;
    });
    report.transmitPowerW = std::nan("");
    if (const std::optional<PowerPlan>& plan = decision.plan)
    {
        report.turns = plan->turns;
        report.computePowerW = plan->computePowerW;
        report.transmitPowerW = plan->transmitPowerW;
        report.wakePowerW = plan->wakePowerW;
        report.computeBound = report.computeBound || plan->isComputeBound;
        report.problem = plan->beams.problem;
        report.solution = plan->beams.solution;
    }
    return report;
}

} // namespace ns3::edge
