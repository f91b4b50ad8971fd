// SPDX-License-Identifier: GPL-2.0-only

// The slot schedulers that give each slot to one user, at the rate that its channel allows.

#include "../../access/link-budget.h"
#include "edge-slot-scheduler.h"

#include "ns3/double.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::edge
{

/// Gives the slot to the user with the highest merit.
class TdmaSlotScheduler : public SlotScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::TdmaSlotScheduler")
                .SetParent<SlotScheduler>()
                .SetGroupName("EdgeInference")
                .AddAttribute("MinSinrDb",
                              "The SINR of the lowest rate, below which a user is out of reach.",
                              DoubleValue(-10),
                              MakeDoubleAccessor(&TdmaSlotScheduler::m_minSinrDb),
                              MakeDoubleChecker<double>(-50, 100));
        return tid;
    }

    std::vector<SlotGrant> Schedule(const SlotState& state) override
    {
        const auto isWorse = [this, &state](const SlotUser& a, const SlotUser& b) {
            return GetMerit(state, a) < GetMerit(state, b);
        };
        const SlotUser& best = *std::max_element(state.users.begin(), state.users.end(), isWorse);
        const double sinrDb = GetNeededDb(state, best);
        OnGrant(state, best, std::min(state.getBits(sinrDb), best.queuedBits));
        return {{best.user, sinrDb}};
    }

    double GetMinSinrDb(double /* ownTargetDb */) const override
    {
        return m_minSinrDb;
    }

  protected:
    virtual double GetMerit(const SlotState& state, const SlotUser& user) const = 0;
    virtual void OnGrant(const SlotState& state, const SlotUser& user, double bits) = 0;

    /// \return the target that leaves room for the user's margin and its expected interference
    double GetHighestDb(const SlotUser& user) const
    {
        return std::max(m_minSinrDb, user.maxSinrDb - GetReserveDb(user.link));
    }

  private:
    /// \return the highest target, or a lower one that empties the user's queue
    double GetNeededDb(const SlotState& state, const SlotUser& user) const
    {
        constexpr double precisionDb = 0.01;
        double lowDb = m_minSinrDb;
        double highDb = GetHighestDb(user);
        if (state.getBits(highDb) <= user.queuedBits)
        {
            return highDb;
        }
        while (highDb - lowDb > precisionDb)
        {
            const double middleDb = (lowDb + highDb) / 2;
            (state.getBits(middleDb) < user.queuedBits ? lowDb : highDb) = middleDb;
        }
        return highDb;
    }

    double m_minSinrDb{0};
};

/// Serves the user that was served longest ago.
class RoundRobinSlotScheduler : public TdmaSlotScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::RoundRobinSlotScheduler")
                                      .SetParent<TdmaSlotScheduler>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<RoundRobinSlotScheduler>();
        return tid;
    }

  protected:
    double GetMerit(const SlotState& /* state */, const SlotUser& user) const override
    {
        const auto last = m_lastGrants.find(user.user);
        return last == m_lastGrants.end() ? 0 : -static_cast<double>(last->second);
    }

    void OnGrant(const SlotState& /* state */, const SlotUser& user, double /* bits */) override
    {
        m_lastGrants[user.user] = ++m_grants;
    }

  private:
    uint64_t m_grants{0};
    std::map<uint32_t, uint64_t> m_lastGrants; //!< By user.
};

/// Serves the user whose present rate, times its priority, is highest over its mean throughput.
class ProportionalFairSlotScheduler : public TdmaSlotScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::ProportionalFairSlotScheduler")
                .SetParent<TdmaSlotScheduler>()
                .SetGroupName("EdgeInference")
                .AddConstructor<ProportionalFairSlotScheduler>()
                .AddAttribute(
                    "Window",
                    "The time constant of the mean throughput. It should span many fades.",
                    TimeValue(Seconds(10)),
                    MakeTimeAccessor(&ProportionalFairSlotScheduler::m_window),
                    MakeTimeChecker(MicroSeconds(1), Seconds(1e8)));
        return tid;
    }

  protected:
    double GetMerit(const SlotState& state, const SlotUser& user) const override
    {
        // One bit more, so that users who have had nothing are still told apart by their rates.
        return user.priority * state.getBits(GetHighestDb(user)) / (1 + GetRecentBits(state, user));
    }

    void OnGrant(const SlotState& state, const SlotUser& user, double bits) override
    {
        const double recentBits = GetRecentBits(state, user) + bits;
        m_served[user.user] = {recentBits, state.start};
    }

  private:
    /// The bits that a user was granted, each fading with its age, as they stood at a time.
    struct Served
    {
        double bits{0};
        Time at;
    };

    double GetRecentBits(const SlotState& state, const SlotUser& user) const
    {
        const auto found = m_served.find(user.user);
        if (found == m_served.end())
        {
            return 0;
        }
        const double age = (state.start - found->second.at).GetSeconds() / m_window.GetSeconds();
        return found->second.bits * std::exp(-age);
    }

    Time m_window;
    std::map<uint32_t, Served> m_served; //!< By user.
};

NS_OBJECT_ENSURE_REGISTERED(TdmaSlotScheduler);
NS_OBJECT_ENSURE_REGISTERED(RoundRobinSlotScheduler);
NS_OBJECT_ENSURE_REGISTERED(ProportionalFairSlotScheduler);

} // namespace ns3::edge
