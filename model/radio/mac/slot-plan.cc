// SPDX-License-Identifier: GPL-2.0-only

#include "slot-plan.h"

#include "../../access/link-budget.h"
#include "../../core/model-fault.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

/// \return the grants' users \throws std::invalid_argument saying what is wrong with the grants
std::vector<const SlotUser*>
CheckGrants(const SlotState& state, const std::vector<SlotGrant>& grants)
{
    std::vector<const SlotUser*> users;
    users.reserve(grants.size());
    for (const SlotGrant& grant : grants)
    {
        const auto name = [&grant] { return "user " + std::to_string(grant.user); };
        const auto user = std::find_if(state.users.begin(),
                                       state.users.end(),
                                       [&](const SlotUser& u) { return u.user == grant.user; });
        if (user == state.users.end())
        {
            throw std::invalid_argument(name() + " has a grant, but is not among the slot's users");
        }
        if (std::count(users.begin(), users.end(), &*user) > 0)
        {
            throw std::invalid_argument(name() + " has two grants");
        }
        if (grant.weight.has_value() != grants.front().weight.has_value())
        {
            throw std::invalid_argument("some grants have a weight and some have none");
        }
        const double targetDb = grant.sinrDb.value_or(user->link.sinrTargetDb);
        if (const Range reach{MIN_SINR_DB, user->maxSinrDb}; !reach.Holds(targetDb))
        {
            reach.Refuse("the SINR target of " + name(), targetDb);
        }
        if (const Range weights{1e-30, 1e30}; !weights.Holds(grant.weight.value_or(1)))
        {
            weights.Refuse("the weight of " + name(), grant.weight.value_or(1));
        }
        for (const uint32_t subband : grant.subbands)
        {
            if (const Range all{0, static_cast<double>(state.subbandPrbs.size()) - 1};
                !all.Holds(subband))
            {
                all.Refuse("a sub-band of " + name(), subband);
            }
        }
        users.push_back(&*user);
    }
    return users;
}

/// \return each sub-band's part of an effective target: one level, as far as each can reach it
std::vector<double>
Level(double target,
      double beta,
      const std::vector<double>& limits,
      const std::vector<uint32_t>& prbs)
{
    std::vector<double> sinr(limits.size());
    const auto reaches = [&](double level) {
        std::transform(limits.begin(), limits.end(), sinr.begin(), [level](double limit) {
            return std::min(limit, level);
        });
        return GetEffectiveSinr(beta, sinr, prbs) >= target * (1 - 1e-9);
    };
    constexpr double mostRise = 4; // More would add little, as the weakest sub-bands then decide.
    double low = target;
    double high = target * mostRise;
    if (reaches(low) || !reaches(high))
    {
        return sinr;
    }
    while (high > low * 1.01)
    {
        const double middle = std::sqrt(low * high);
        (reaches(middle) ? high : low) = middle;
    }
    reaches(high);
    return sinr;
}

std::optional<std::size_t>
FindUser(const std::vector<uint32_t>& users, uint32_t user)
{
    const auto found = std::lower_bound(users.begin(), users.end(), user);
    return found != users.end() && *found == user ? std::optional(found - users.begin())
                                                  : std::nullopt;
}

} // namespace

std::vector<double>
ListBestSnr(const Transmitters& cluster,
            const UserLink& link,
            const std::vector<uint32_t>& stations)
{
    std::vector<double> snr(std::max<std::size_t>(link.subbandGains.size(), 1));
    for (std::size_t i = 0; i < snr.size(); ++i)
    {
        snr[i] = GetBestSnr(cluster, GetSubbandGains(link, i), link.noiseW, stations);
    }
    return snr;
}

double
CombineSubbands(const MacContext& mac,
                const SlotFormat& format,
                const std::vector<double>& sinr,
                const std::vector<uint32_t>& prbs)
{
    const double ideal = GetEffectiveSinr(0, sinr, prbs);
    if (sinr.size() == 1 || !mac.adaptation.GetLowestSinr())
    {
        return ideal;
    }
    const Block block = mac.adaptation.MakeBlock(ideal, format, mac.air.GetPrbs());
    return GetEffectiveSinr(mac.adaptation.GetBeta(block), sinr, prbs);
}

SlotPlan::SlotPlan(SlotScheduler& scheduler,
                   const SlotState& state,
                   const MacContext& mac,
                   const FlowTable& flows,
                   std::vector<BeamPlanner>& planners)
    : m_mac(&mac),
      m_planners(&planners),
      m_cluster(state.cluster),
      m_start(state.start),
      m_format(flows.GetFormat())
{
    const std::vector<SlotGrant> grants = scheduler.Schedule(state);
    std::vector<const SlotUser*> users;
    try
    {
        users = CheckGrants(state, grants);
    }
    catch (const std::invalid_argument& fault)
    {
        RefuseDecision(scheduler, "in the slot at " + DescribeTime(state.start), fault.what());
    }
    SubbandLoad load(mac.air.GetSubbands(Direction::DOWN));
    m_drafts.reserve(grants.size());
    for (std::size_t i = 0; i < grants.size(); ++i)
    {
        m_drafts.push_back(MakeDraft(state, *users[i], grants[i], flows, load));
    }
    // A repeated block needs all of its sub-bands, and is sure of them if it comes first in each.
    const bool hasWeights = !grants.empty() && grants.front().weight;
    const bool hasRepeats =
        planners.size() > 1 &&
        std::any_of(m_drafts.begin(), m_drafts.end(), std::mem_fn(&Draft::isRepeat));
    if (hasRepeats)
    {
        std::stable_sort(m_drafts.begin(), m_drafts.end(), [](const Draft& a, const Draft& b) {
            return std::pair(a.isRepeat, a.weight) > std::pair(b.isRepeat, b.weight);
        });
    }
    for (std::size_t subband = 0; subband < planners.size(); ++subband)
    {
        m_layers.push_back(MakeLayer(state, subband, hasRepeats || !hasWeights));
    }
}

// With a table of rates, a user that cannot have its target gets a lower one. The beams aim at what
// the rate needs, and at less if the outer loop has found that to be enough.
SlotPlan::Draft
SlotPlan::MakeDraft(const SlotState& state,
                    const SlotUser& user,
                    const SlotGrant& grant,
                    const FlowTable& flows,
                    SubbandLoad& load) const
{
    const bool isRepeat = flows.FindRepeat(user.user) != nullptr;
    const bool hasTable = m_mac->adaptation.GetLowestSinr().has_value();
    Draft draft{{},
                grant.sinrDb.value_or(user.link.sinrTargetDb),
                {},
                isRepeat,
                &user,
                grant.weight.value_or(1)};
    Block& block = draft.allocation.block;
    if (!hasTable && state.subbandPrbs.size() == 1)
    {
        block = flows.Draft(user.user, FromDb(draft.targetDb), state.subbandPrbs.front());
        draft.allocation.prbs = {block.prbs};
        draft.aimsDb = {draft.targetDb};
        return draft;
    }
    const double discount =
        FromDb(std::min(m_mac->channel.GetUser(user.user).GetMarginDb(Direction::DOWN), 0.0));
    std::vector<double> limits = ListBestSnr(state.transmitters, user.link, user.stations);
    std::vector<uint32_t> granted = state.subbandPrbs;
    std::vector<double> merits(limits.size());
    for (uint32_t i = 0; i < limits.size(); ++i)
    {
        limits[i] /= FromDb(GetReserveDb(user.link) + HEADROOM_DB);
        const bool isGranted = grant.subbands.empty() ||
                               std::count(grant.subbands.begin(), grant.subbands.end(), i) > 0;
        granted[i] = isGranted ? granted[i] : 0;
        merits[i] = isGranted ? limits[i] : -1;
    }
    const double most =
        hasTable ? CombineSubbands(*m_mac, m_format, limits, granted) / discount : HUGE_VAL;
    block = flows.Draft(user.user,
                        std::min(FromDb(draft.targetDb), most),
                        std::accumulate(granted.begin(), granted.end(), 0U));
    draft.allocation.prbs = load.Take(block.prbs, merits);
    draft.targetDb = hasTable ? ToDb(block.targetSinr) : draft.targetDb;
    for (const double sinr : Level(FromDb(draft.targetDb) * discount,
                                   m_mac->adaptation.GetBeta(block),
                                   limits,
                                   draft.allocation.prbs))
    {
        draft.aimsDb.push_back(std::clamp(ToDb(sinr), MIN_SINR_DB, MAX_SINR_DB));
    }
    return draft;
}

SlotPlan::Layer
SlotPlan::MakeLayer(const SlotState& state, std::size_t subband, bool isOrdered) const
{
    std::vector<BeamDemand> demands;
    for (const Draft& draft : m_drafts)
    {
        if (draft.allocation.prbs[subband] > 0)
        {
            const SlotUser& user = *draft.user;
            demands.push_back({user.user,
                               &user.link,
                               &user.stations,
                               draft.aimsDb[subband],
                               draft.weight,
                               subband});
        }
    }
    if (demands.empty())
    {
        return {};
    }
    BeamProblem made = MakeBeamProblem(state.transmitters, demands);
    Layer layer{std::move(made.users),
                std::move(made.requirements),
                {std::move(made.problem), {}, {}, m_mac->air.GetPhaseErrorRad()}};
    for (std::size_t i = 0; i < demands.size() && isOrdered; ++i)
    {
        layer.state.order.push_back(FindUser(layer.users, demands[i].user).value_or(0));
    }
    if (!m_planners->at(subband).IsLeastPower())
    {
        layer.state.errorVariance =
            m_mac->channel.ListErrorVariances(state.transmitters.stations,
                                              layer.users,
                                              m_mac->air.GetSubbands(Direction::DOWN)[subband]);
    }
    return layer;
}

bool
SlotPlan::IsEmpty() const
{
    return m_drafts.empty();
}

uint32_t
SlotPlan::GetCluster() const
{
    return m_cluster;
}

void
SlotPlan::FindBeams()
{
    for (std::size_t subband = 0; subband < m_layers.size(); ++subband)
    {
        Layer& layer = m_layers[subband];
        BeamPlanner& planner = m_planners->at(subband);
        if (layer.users.empty())
        {
            continue;
        }
        layer.beams = planner.Recall(layer.users, layer.state.problem);
        if (layer.beams == nullptr)
        {
            m_reusesBeams = false;
            layer.beams = &planner.Solve(layer.users, layer.state, m_start);
        }
        std::vector<double> targetsDb;
        targetsDb.reserve(layer.beams->users.size());
        for (const uint32_t user : layer.beams->users)
        {
            targetsDb.push_back(
                layer.requirements[FindUser(layer.users, user).value_or(0)].targetDb);
        }
        const double share = m_format.timeShare *
                             m_mac->air.GetSubbands(Direction::DOWN)[subband].prbs /
                             m_mac->air.GetPrbs();
        m_marginPowerW += share * planner.PriceMargins(*layer.beams, std::move(targetsDb));
    }
}

std::vector<const BeamPlan*>
SlotPlan::ListBeams() const
{
    std::vector<const BeamPlan*> beams(m_layers.size());
    std::transform(m_layers.begin(), m_layers.end(), beams.begin(), std::mem_fn(&Layer::beams));
    return beams;
}

Allocation
SlotPlan::Admit(const Draft& draft) const
{
    Allocation allocation = draft.allocation;
    Block& block = allocation.block;
    std::vector<double> goals(m_layers.size());
    double goalDb = 0;
    for (std::size_t i = 0; i < m_layers.size(); ++i)
    {
        const Layer& layer = m_layers[i];
        const auto k =
            layer.beams == nullptr ? std::nullopt : FindUser(layer.beams->users, block.user);
        if (!k)
        {
            allocation.prbs[i] = 0;
            continue;
        }
        goalDb = layer.beams->problem.sinrTargetDb[*k];
        goals[i] = FromDb(goalDb);
        block.expectedInterference =
            layer.beams->problem.noiseW[*k] /
                layer.requirements[FindUser(layer.users, block.user).value_or(0)].noiseW -
            1;
    }
    const uint32_t prbs = std::accumulate(allocation.prbs.begin(), allocation.prbs.end(), 0U);
    if (prbs < (draft.isRepeat ? block.prbs
                               : std::min(block.prbs, m_mac->adaptation.CountLeastPrbs(m_format))))
    {
        return {};
    }
    m_mac->adaptation.Resize(block, m_format, prbs);
    allocation.beta = m_mac->adaptation.GetBeta(block);
    allocation.timeShare = m_format.GetTimeShare(block.symbols);
    block.marginDb =
        (goals.size() == 1 ? goalDb
                           : ToDb(GetEffectiveSinr(allocation.beta, goals, allocation.prbs))) -
        draft.targetDb;
    return allocation;
}

std::vector<Allocation>
SlotPlan::ListAllocations() const
{
    std::vector<Allocation> allocations;
    allocations.reserve(m_drafts.size());
    for (const Draft& draft : m_drafts)
    {
        if (Allocation allocation = Admit(draft); !allocation.prbs.empty())
        {
            allocations.push_back(std::move(allocation));
        }
    }
    std::sort(allocations.begin(), allocations.end(), [](const auto& a, const auto& b) {
        return a.block.user < b.block.user;
    });
    return allocations;
}

bool
SlotPlan::ReusesBeams() const
{
    return m_reusesBeams;
}

double
SlotPlan::GetMarginPowerW() const
{
    return m_marginPowerW;
}

} // namespace ns3::edge
