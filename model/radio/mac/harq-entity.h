// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_HARQ_ENTITY_H
#define EDGE_HARQ_ENTITY_H

#include "../device/frame-queue.h"
#include "../phy/edge-link-model.h"

namespace ns3::edge
{

/// One block's way from its first attempt to its last acknowledgement.
struct HarqProcess
{
    enum class State : uint8_t
    {
        IDLE,
        AWAITING, //!< On the air, or its sender has yet to hear how it fared.
        FAILED    //!< And its sender knows.
    };

    State state{State::IDLE};
    Block block; //!< The last attempt.
    std::vector<Segment> segments;
    Time built;
    double elements{0};      //!< The block's, for data.
    bool lacksMargin{false}; //!< Whether the power fell short of the user's margin.
};

/// One user's HARQ processes in one direction.
class HarqEntity
{
  public:
    HarqProcess& Get(uint32_t number);

    /// \return the lowest number that is idle, if it is below a count
    std::optional<uint32_t> FindIdle(uint32_t count) const;

    /// \return the oldest failed process whose block fits into so many symbols, or null
    const HarqProcess* FindRetry(uint32_t symbols) const;

    /// \return the bits that cannot be sent again in so many symbols now, of a frame or of all
    double CountHeldBits(uint32_t symbols, std::optional<uint64_t> frame = std::nullopt) const;

    /// \return whether a block is under way that was built at or after a time
    bool HasBlockSince(const Time& time) const;

    /// Takes a frame out of every block.
    void Forget(uint64_t frame);

  private:
    std::vector<HarqProcess> m_processes; //!< Up to the highest that has been used.
};

} // namespace ns3::edge

#endif // EDGE_HARQ_ENTITY_H
