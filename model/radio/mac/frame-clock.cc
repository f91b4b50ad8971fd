// SPDX-License-Identifier: GPL-2.0-only

#include "frame-clock.h"

#include "../../core/time-grid.h"

namespace ns3::edge
{

void
FrameClock::Attach(Direction direction, SlottedLink& link)
{
    m_bands[static_cast<std::size_t>(direction)].link = &link;
}

void
FrameClock::Wake(Direction direction)
{
    Band& band = m_bands[static_cast<std::size_t>(direction)];
    NS_ASSERT_MSG(band.link != nullptr, "the direction has no slots");
    if (!band.isBusy)
    {
        ScheduleSlot(&band);
    }
}

void
FrameClock::ScheduleSlot(Band* band)
{
    band->isBusy = band->link->HasData();
    if (band->isBusy)
    {
        Simulator::Schedule(GetDelayToGrid(band->link->GetSlot()), &StartSlot, band);
    }
}

void
FrameClock::StartSlot(Band* band)
{
    band->link->StartSlot();
    Simulator::Schedule(band->link->GetSlot(), &EndSlot, band);
}

void
FrameClock::EndSlot(Band* band)
{
    band->link->EndSlot();
    ScheduleSlot(band);
}

} // namespace ns3::edge
