// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FRAME_CLOCK_H
#define EDGE_FRAME_CLOCK_H

#include "../device/air-interface.h"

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
/// costs no event.
class FrameClock
{
  public:
    /// \param air says which slots are whose, and must outlive the clock
    explicit FrameClock(const AirInterface& air);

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

    void ScheduleSlot(Direction direction);
    void StartSlot(Direction direction);
    void EndSlot(Direction direction);
    Band& GetBand(Direction direction);

    const AirInterface& m_air;
    std::array<Band, 2> m_bands; //!< By Direction.
};

} // namespace ns3::edge

#endif // EDGE_FRAME_CLOCK_H
