// SPDX-License-Identifier: GPL-2.0-only

#include "first-guess.h"

#include "../edge-problem.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace ns3::edge
{

namespace
{

constexpr double NEVER = std::numeric_limits<double>::infinity();

double
CountSlots(const AirtimeProblem& problem, const Delivery& delivery, double snr)
{
    const double bits = problem.rates->GetBits(10 * std::log10(snr) - delivery.marginDb);
    return bits > 0 ? delivery.bits / bits : NEVER;
}

/// \return the joules of a delivery from one station, over a fair share of its window
double
EstimateJ(const AirtimeProblem& problem, const Delivery& delivery, uint32_t station)
{
    const double snrPerW = problem.GetSnrPerW(delivery, station);
    const std::optional<double>& senderJ = delivery.senderJ[station];
    if (!senderJ || snrPerW * problem.maxPowerW[station] <= 0)
    {
        return NEVER;
    }
    const double slots = std::max(delivery.window.GetLength() / 3.0, 1.0);
    const double sinrDb = problem.rates->GetSinrDb(delivery.bits / slots) + delivery.marginDb;
    const double radiatedW = std::pow(10.0, sinrDb / 10) / snrPerW;
    return *senderJ + radiatedW / problem.paEfficiency[station] * slots * problem.slotS;
}

/// \return the joules and the index of each station that may send a delivery, the cheapest first
std::vector<std::pair<double, uint32_t>>
RankStations(const AirtimeProblem& problem,
             const Delivery& delivery,
             const std::vector<uint8_t>& isOpen)
{
    std::vector<std::pair<double, uint32_t>> ranking;
    for (uint32_t n = 0; n < isOpen.size(); ++n)
    {
        if (delivery.senderJ[n] && (delivery.isPlaced || isOpen[n] != 0))
        {
            ranking.emplace_back(EstimateJ(problem, delivery, n), n);
        }
    }
    std::sort(ranking.begin(), ranking.end());
    return ranking;
}

/// \return a member for each delivery that has a sender, those with most to lose choosing first
std::vector<Group::Member>
PickSenders(const AirtimeProblem& problem, const std::vector<uint8_t>& isOpen)
{
    std::vector<Group::Member> members;
    std::vector<std::vector<std::pair<double, uint32_t>>> rankings(problem.deliveries.size());
    std::vector<uint32_t> order;
    for (uint32_t k = 0; k < problem.deliveries.size(); ++k)
    {
        rankings[k] = RankStations(problem, problem.deliveries[k], isOpen);
        order.insert(order.end(), rankings[k].empty() ? 0 : 1, k);
    }
    const auto rank = [&](uint32_t k) {
        const auto& ranking = rankings[k];
        const double regretJ = ranking.size() > 1 ? ranking[1].first - ranking[0].first : NEVER;
        return std::pair(problem.deliveries[k].weight, std::isnan(regretJ) ? 0 : regretJ);
    };
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return rank(a) > rank(b); });
    std::vector<uint32_t> room = problem.maxTasks;
    for (const uint32_t k : order)
    {
        const Delivery& delivery = problem.deliveries[k];
        Group::Member member{k, {}};
        for (const auto& [energyJ, n] : rankings[k])
        {
            if (delivery.isPlaced ||
                (member.senders.empty() && (!delivery.needsLanes || room[n] > 0)))
            {
                member.senders.push_back(n);
                room[n] -= delivery.needsLanes ? 1 : 0;
            }
        }
        std::sort(member.senders.begin(), member.senders.end());
        if (!member.senders.empty())
        {
            members.push_back(std::move(member));
        }
    }
    return members;
}

/// \return what one member's beam, with no nulls, brings to another's user, over its own signal
double
GetLeak(const AirtimeProblem& problem, const Group::Member& from, const Group::Member& to)
{
    const Delivery& own = problem.deliveries[from.delivery];
    const Delivery& other = problem.deliveries[to.delivery];
    double ownGain = 0;
    double otherGain = 0;
    std::complex<double> overlap;
    for (const uint32_t n : from.senders)
    {
        ownGain += problem.GetSnrPerW(own, n);
        otherGain += problem.GetSnrPerW(other, n);
        const std::size_t first = std::size_t{n} * problem.antennas;
        for (std::size_t l = first; l < first + problem.antennas; ++l)
        {
            overlap += std::conj(other.gains[l]) * own.gains[l];
        }
    }
    // A null costs little unless the channels are aligned, but only so many can be had.
    const double aligned = std::norm(overlap) / (own.noiseW * other.noiseW * ownGain);
    return ownGain > 0 ? (aligned + otherGain / problem.antennas) / ownGain : 0;
}

/// \return how ill two members suit one group, where 1 is about as ill as two in one place
double
GetConflict(const AirtimeProblem& problem, const Group::Member& a, const Group::Member& b)
{
    const double there = GetLeak(problem, a, b);
    const double back = GetLeak(problem, b, a);
    const double loop = std::sqrt(there * back) + 0.02 * (there + back);
    const Delivery& first = problem.deliveries[a.delivery];
    const Delivery& second = problem.deliveries[b.delivery];
    const double common = std::min(first.window.due, second.window.due) -
                          std::max(first.window.ready, second.window.ready);
    const double lost = 1 - common / std::max(first.window.GetLength(), second.window.GetLength());
    return 0.01 + 2 * loop / (1 + loop) + (common < 1 ? 100 : lost * lost);
}

} // namespace

double
GetLeastSlots(const AirtimeProblem& problem, const Delivery& delivery)
{
    double amplitude = 0;
    for (uint32_t n = 0; n < problem.GetNStations(); ++n)
    {
        const double snr = problem.GetSnrPerW(delivery, n) * problem.maxPowerW[n];
        amplitude += delivery.senderJ[n] ? std::sqrt(snr) : 0;
    }
    return CountSlots(problem, delivery, amplitude * amplitude);
}

// Facility location: stations are added one by one, and then each is exchanged if that gains.
std::vector<uint8_t>
PickStations(const AirtimeProblem& problem, uint32_t count)
{
    const uint32_t stations = problem.GetNStations();
    const double priceW = count * *std::max_element(problem.awakeW.begin(), problem.awakeW.end());
    constexpr double unservedJ = 1e6;
    std::vector<double> costsJ;
    for (const Delivery& delivery : problem.deliveries)
    {
        for (uint32_t n = 0; n < stations; ++n)
        {
            const double snr = problem.GetSnrPerW(delivery, n) * problem.maxPowerW[n];
            const double airtimeJ = priceW * CountSlots(problem, delivery, snr) * problem.slotS / 2;
            const double costJ = EstimateJ(problem, delivery, n) + airtimeJ;
            costsJ.push_back(delivery.isPlaced ? 0 : std::fmin(costJ, unservedJ));
        }
    }
    std::vector<uint32_t> chosen;
    const auto getTotalJ = [&] {
        double totalJ = 0;
        for (const uint32_t n : chosen)
        {
            totalJ += problem.wakeJ[n] + (problem.maxTasks[n] == 0 ? unservedJ : 0);
        }
        for (std::size_t first = 0; first < costsJ.size(); first += stations)
        {
            double leastJ = unservedJ;
            for (const uint32_t n : chosen)
            {
                leastJ = std::min(leastJ, costsJ[first + n]);
            }
            totalJ += leastJ;
        }
        return totalJ;
    };
    for (uint32_t turn = 0; turn < 2 * count; ++turn)
    {
        chosen.resize(std::min(turn + 1, count), stations);
        uint32_t& place = chosen[turn % count];
        std::pair<double, uint32_t> best{NEVER, 0};
        for (uint32_t n = 0; n < stations; ++n)
        {
            place = n;
            if (std::count(chosen.begin(), chosen.end(), n) == 1)
            {
                best = std::min(best, {getTotalJ(), n});
            }
        }
        place = best.second;
    }
    std::vector<uint8_t> isOpen(stations, 0);
    for (const uint32_t n : chosen)
    {
        isOpen[n] = 1;
    }
    return isOpen;
}

std::vector<Group>
DealGroups(const AirtimeProblem& problem, const std::vector<uint8_t>& isOpen, uint32_t count)
{
    std::vector<Group::Member> members = PickSenders(problem, isOpen);
    const std::size_t size = members.size();
    std::vector<double> conflicts(size * size, 0);
    for (std::size_t i = 0; i < size && count > 1; ++i)
    {
        for (std::size_t j = 0; j < i; ++j)
        {
            conflicts[i * size + j] = conflicts[j * size + i] =
                GetConflict(problem, members[i], members[j]);
        }
    }
    const std::size_t most =
        std::max<std::size_t>(Problem::MAX_COEFFICIENTS / (isOpen.size() * problem.antennas), 1);
    std::vector<uint32_t> groupOf(size, count);
    for (std::size_t turn = 0; turn < 4 * size; ++turn)
    {
        const std::size_t i = turn % size;
        std::vector<double> sums(count + 1, 0);
        for (std::size_t j = 0; j < size; ++j)
        {
            sums[groupOf[j]] += conflicts[i * size + j];
        }
        groupOf[i] = std::min_element(sums.begin(), sums.end() - 1) - sums.begin();
    }
    std::vector<Group> groups(count);
    std::vector<double> needs(count, 0);
    for (std::size_t i = 0; i < size; ++i)
    {
        if (groups[groupOf[i]].members.size() < std::min<std::size_t>(most, Problem::MAX_USERS))
        {
            needs[groupOf[i]] += std::pow(problem.deliveries[members[i].delivery].bits, 2);
            groups[groupOf[i]].members.push_back(std::move(members[i]));
        }
    }
    const double greatest = *std::max_element(needs.begin(), needs.end());
    for (uint32_t g = 0; g < count; ++g)
    {
        groups[g].slots =
            needs[g] > 0 ? 100 + static_cast<int>(1e3 * std::sqrt(needs[g] / greatest)) : 0;
    }
    return groups;
}

} // namespace ns3::edge
