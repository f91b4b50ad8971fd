// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MIN_ENERGY_SLOT_SCHEDULER_H
#define EDGE_MIN_ENERGY_SLOT_SCHEDULER_H

#include "../optimizer/energy/airtime-problem.h"

#include "ns3/edge-slot-scheduler.h"

#include <map>
#include <memory>

namespace ns3::edge
{

/// \return a problem over a cluster's stations, with no deliveries and nothing to pay for waking
AirtimeProblem MakeAirtimeProblem(const Transmitters& cluster,
                                  const Time& slot,
                                  const RateTable& rates);

/// \return a delivery over a link, which no station may send as yet
Delivery MakeDelivery(const Transmitters& cluster, const UserLink& link, double bits);

/// \return the whole slots in a time, up to far more than any plan needs
int CountSlots(const Time& time, const Time& slot);

/// \return the window's length that leaves some of the slots before a deadline for retries
int KeepReserve(int slots);

/// Sends the queues in groups, each as slowly as it pays to.
class MinEnergySlotScheduler : public SlotScheduler
{
  public:
    /// What a placement has planned for a user's latest result.
    struct Advice
    {
        Time window;       //!< For how long it may be on the air.
        uint64_t group{0}; //!< The same for all that were to share slots; 0 for none.
        int slots{0};      //!< That group's.
    };

    /// What the two halves of min-energy tell each other of a cluster.
    struct Shared
    {
        std::vector<double> awakeW; //!< From the placement, as in AirtimeProblem; may be empty.
        double waitW{0};            //!< Likewise.
        double share{1};            //!< Of the slots, which the cluster gets when it has data.
        double goodput{1};          //!< The share of the granted bits that arrive.
        double fading{0};           //!< The share of the slots in which the channel has changed.
        Time retryTime{}; //!< That is kept before a deadline, for the round trips of retries.
    };

    static TypeId GetTypeId();

    std::vector<SlotGrant> Schedule(const SlotState& state) override;
    double GetMinSinrDb(double ownTargetDb) const override;

    /// \return the rates, which are made once, from the first function that is given
    const RateTable& GetRates(const std::function<double(double)>& getBits);

    void Advise(uint32_t user, const Advice& advice);
    Shared& GetShared(uint32_t cluster);

  private:
    /// The front of a user's queue: the messages that are due at about one time.
    struct Sending
    {
        UserLink link;                  //!< As it was planned on.
        std::vector<uint32_t> stations; //!< Likewise.
        double bits{0};                 //!< Still to be sent.
        double queuedBits{0};           //!< In the whole queue, when it was last seen.
        double plannedBits{0};          //!< In each slot.
        bool wasGranted{false};         //!< In the last slot.
        std::complex<double> gain{};    //!< One of its link's, in the last slot.
    };

    struct Turn
    {
        std::vector<uint32_t> users;
        int slots{0}; //!< That are left.
    };

    struct Cluster
    {
        Shared shared;
        std::map<uint32_t, Sending> users;
        std::vector<Turn> turns; //!< The next one last.
        Time lastSlot{Time::Min()};
        int age{0};             //!< Slots since the plan was made.
        double slotsPerTurn{1}; //!< A running mean of the slots from one call to the next.
    };

    /// Notes what has been sent. \return whether the plan must be made again
    static bool Update(Cluster& cluster, const SlotState& state);
    void Plan(Cluster& cluster, const SlotState& state);
    Delivery Describe(const SlotState& state, const SlotUser& user, const Time& slot) const;

    /// Adds the grants of the turn that is next.
    void TakeTurn(Cluster& cluster, const SlotState& state, std::vector<SlotGrant>& grants) const;

    Time m_window;
    std::unique_ptr<RateTable> m_rates;
    std::map<uint32_t, Advice> m_advice; //!< By user.
    std::map<uint32_t, Cluster> m_clusters;
};

} // namespace ns3::edge

#endif // EDGE_MIN_ENERGY_SLOT_SCHEDULER_H
