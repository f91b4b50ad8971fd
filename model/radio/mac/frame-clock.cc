// SPDX-License-Identifier: GPL-2.0-only

#include "frame-clock.h"

#include "ns3/simulator.h"

namespace ns3::edge
{

FrameClock::FrameClock(const AirInterface& air)
    : m_air(air)
{
}

void
FrameClock::Attach(Direction direction, SlottedLink& link)
{
    GetBand(direction).link = &link;
}

void
FrameClock::Wake(Direction direction)
{
    NS_ASSERT_MSG(GetBand(direction).link != nullptr, "the direction has no slots");
    if (!GetBand(direction).isBusy)
    {
        ScheduleSlot(direction);
    }
}

void
FrameClock::ScheduleSlot(Direction direction)
{
    Band& band = GetBand(direction);
    band.isBusy = band.link->HasData();
    if (band.isBusy)
    {
        Simulator::Schedule(m_air.GetDelayToSlot(direction, band.link->GetSlot()),
                            &FrameClock::StartSlot,
                            this,
                            direction);
    }
}

void
FrameClock::StartSlot(Direction direction)
{
    SlottedLink& link = *GetBand(direction).link;
    link.StartSlot();
    Simulator::Schedule(link.GetSlot(), &FrameClock::EndSlot, this, direction);
}

void
FrameClock::EndSlot(Direction direction)
{
    GetBand(direction).link->EndSlot();
    ScheduleSlot(direction);
}

FrameClock::Band&
FrameClock::GetBand(Direction direction)
{
    return m_bands[static_cast<std::size_t>(direction)];
}

} // namespace ns3::edge
