// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TIME_GRID_H
#define EDGE_TIME_GRID_H

#include "ns3/simulator.h"

namespace ns3::edge
{

/// For a time that may be negative, which Time::GetSeconds() shifts left: undefined before C++20.
inline double
GetSignedSeconds(const Time& time)
{
    if (time.IsStrictlyNegative())
    {
        return static_cast<double>(time.GetTimeStep()) /
               static_cast<double>(Seconds(1).GetTimeStep());
    }
    return time.GetSeconds();
}

/// \return how many whole periods lie between time zero and a time
inline int64_t
CountPeriods(const Time& time, const Time& period)
{
    return time.GetTimeStep() / period.GetTimeStep();
}

/// \return the last multiple of a period that is not after a time
inline Time
FloorToGrid(const Time& time, const Time& period)
{
    return TimeStep(time.GetTimeStep() - time.GetTimeStep() % period.GetTimeStep());
}

/// \return the delay until the next multiple of a period, which is zero on a multiple
inline Time
GetDelayToGrid(const Time& period, const Time& from = Simulator::Now())
{
    const int64_t step = period.GetTimeStep();
    return TimeStep((step - from.GetTimeStep() % step) % step);
}

} // namespace ns3::edge

#endif // EDGE_TIME_GRID_H
