// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LINK_MODEL_H
#define EDGE_LINK_MODEL_H

#include "ns3/edge-component.h"
#include "ns3/nstime.h"

#include <vector>

namespace ns3::edge
{

/// \ingroup edge-inference
/// What one user sent, or was sent, in one slot.
struct Block
{
    uint32_t user{0};      //!< The user's index.
    double bits{0};        //!< The data in the block.
    double targetSinr{0};  //!< The ratio for which the rate was chosen.
    double sinr{0};        //!< The ratio from the true channel and all beams on the air.
    uint32_t attempt{1};   //!< 1 for the first time that this data is sent.
    bool decoded{false};   //!< Whether it arrived.
    double earlierSinr{0}; //!< The sum over the earlier attempts that the receiver has kept.
    double marginDb{0};    //!< How far above the target the power was aimed.
    double radiatedW{0};   //!< For this block, as a mean over the slot.

    union {
        double expectedInterference{0}; //!< From other clusters, over the noise.
        double allowance;               //!< Another name for it.
    };

    double interference{0}; //!< The other clusters' true interference, over the noise.

    double capacityBits{0};   //!< The transport block's size, with headers and padding.
    uint32_t harqProcess{0};  //!< Its number.
    uint32_t prbs{1};         //!< Resource blocks; the paper's band is one.
    uint32_t symbols{0};      //!< OFDM symbols; 0 on the paper's radio.
    uint32_t dmrsRePerPrb{0}; //!< Resource elements of its reference signal.
    uint32_t mcsTable{0};     //!< 1 or 2; 0 if the link model has none.
    uint32_t mcs{0};          //!< The row of that table.
};

/// \ingroup edge-inference
/// One slot in which something was sent.
struct SlotReport
{
    Time start;                    //!< When the slot began.
    uint32_t waitingUsers{0};      //!< Users that had data, served or not.
    bool reusedBeams{false};       //!< Whether earlier beams still fitted, in every cluster.
    std::vector<Block> blocks;     //!< One for each user that was served.
    std::vector<double> radiatedW; //!< By station, as a mean over the slot; empty on the uplink.
    double marginPowerW{0}; //!< What the stations would draw less without the users' margins.
};

/// \ingroup edge-inference
/// Turns an SINR target into a rate, and a block's SINR into success or failure, in both
/// directions.
class LinkModel : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * \param targetSinr the user's target, as a ratio
     * \param symbols the slot's length times the bandwidth, or under NR the data's resource
     * elements \return the most bits that a block carries
     */
    virtual double GetBlockBits(double targetSinr, double symbols) const = 0;

    /**
     * \param block a block that was just sent
     * \param symbols the slot's length times the bandwidth, or under NR the data's resource
     * elements \return whether it arrives
     */
    virtual bool Decode(const Block& block, double symbols) = 0;

    /**
     * \return whether the receiver keeps failed attempts. If so, a block is sent again unchanged,
     * with Block::earlierSinr set. If not, which is the default, its data goes into a new block.
     */
    virtual bool IsCombining() const;
};

} // namespace ns3::edge

#endif // EDGE_LINK_MODEL_H
