// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FRAME_CLOCK_H
#define EDGE_FRAME_CLOCK_H

#include "ns3/edge-direction.h"
#include "ns3/nstime.h"

#include <array>

namespace ns3::edge
{

/// One direction of the radio, as its clock sees it.
class SlottedLink
{
  public:
    virtual ~SlottedLink() = default;

    virtual Time GetSlot() const = 0;

    /// Asked between slots only.
    virtual bool HasData() = 0;

    virtual void StartSlot() = 0;
    virtual void EndSlot() = 0;
};

/// Starts and ends the slots of both directions, on a grid from time zero. A slot without data
/// costs no event. Each direction has a band of its own, and may use every slot.
class FrameClock
{
  public:
    /// \param link must outlive the simulation's events
    void Attach(Direction direction, SlottedLink& link);

    /// Has a direction's slots run, for as long as it has data.
    void Wake(Direction direction);

  private:
    struct Band
    {
        SlottedLink* link{nullptr};
        bool isBusy{false}; //!< Whether a slot is under way or scheduled.
    };

    static void ScheduleSlot(Band* band);
    static void StartSlot(Band* band);
    static void EndSlot(Band* band);

    std::array<Band, 2> m_bands; //!< By Direction.
};

} // namespace ns3::edge

#endif // EDGE_FRAME_CLOCK_H
