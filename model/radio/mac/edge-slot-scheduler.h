// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SLOT_SCHEDULER_H
#define EDGE_SLOT_SCHEDULER_H

#include "ns3/edge-component.h"
#include "ns3/edge-link-state.h"
#include "ns3/nstime.h"

#include <functional>

namespace ns3::edge
{

/// \ingroup edge-inference
/// A user that has data, and could be served if it had the slot to itself.
struct SlotUser
{
    uint32_t user{0};     //!< Its index.
    double queuedBits{0}; //!< In its queue, but for those that await their acknowledgements.
    Time deadline;        //!< The earliest in its queue; Time::Max() for none.
    double priority{1};   //!< Its own times that of its first frame.
    uint64_t age{0};      //!< Slots in a row in which it was passed over.
    std::vector<uint32_t> stations; //!< Those that are awake and hold its first frame.
    UserLink link;                  //!< With its own SINR target.
    double maxSinrDb{0};            //!< The most that those stations can give it, with no margin.
    bool hasRetry{false};           //!< Whether its next block is one that has failed.
};

/// \ingroup edge-inference
/// A result in a user's queue, or a packet of ordinary traffic.
struct QueuedMessage
{
    double bits{0}; //!< That have yet to be received.
    Time queued;    //!< When it joined the queue.
    Time deadline;  //!< Time::Max() for none.
};

/// \ingroup edge-inference
/// What a slot scheduler knows of one cluster at the start of a downlink slot.
struct SlotState
{
    Time start;                  //!< Now.
    Time duration;               //!< Of the slot.
    uint32_t cluster{0};         //!< 0 if all stations cooperate.
    Transmitters transmitters;   //!< The cluster's stations.
    std::vector<SlotUser> users; //!< At least one, by falling priority times one more than age.

    /// Gives the bits that a block of the whole band carries at an SINR target in dB, by the link
    /// model.
    std::function<double(double)> getBits;

    /// Gives the queue of one of the users, by its index, from the front.
    std::function<std::vector<QueuedMessage>(uint32_t)> listMessages;

    std::vector<uint32_t> subbandPrbs{1}; //!< The resource blocks of each sub-band.
    Time roundTrip{}; //!< The longest from a slot's end until its block can be sent again.
};

/// \ingroup edge-inference
/// One user's leave to be sent a block.
struct SlotGrant
{
    uint32_t user{0};                 //!< Its index.
    std::optional<double> sinrDb{};   //!< The target that sets its rate, if not its own.
    std::optional<double> weight{};   //!< Positive; for all of a slot's grants, or for none.
    std::vector<uint32_t> subbands{}; //!< Those that its block may use; empty for all.
};

/**
 * \ingroup edge-inference
 * Decides who is sent in a downlink slot, and at which rate. One object serves all clusters, and is
 * called for them in turn.
 */
class SlotScheduler : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * The granted users get the Precoder's beams, which meet their targets together. If not all
     * fit, each is served in order if it fits beside those before it. With weights, a heavy set
     * that fits is served instead. A block that is sent again for combining keeps its bits and its
     * size, and takes other sub-bands if those granted are too few.
     *
     * An invalid decision makes Simulator::Run throw std::invalid_argument, with the scheduler's
     * name and the fault.
     *
     * \param state the users that have data
     * \return any number of grants, at most one for each user; none leaves the slot empty
     */
    virtual std::vector<SlotGrant> Schedule(const SlotState& state) = 0;

    /**
     * A user that cannot be given this much is out of reach, and is not shown to Schedule().
     * \param ownTargetDb a user's own target, which is the default
     * \return the lowest target that the scheduler would grant that user
     */
    virtual double GetMinSinrDb(double ownTargetDb) const;
};

} // namespace ns3::edge

#endif // EDGE_SLOT_SCHEDULER_H
