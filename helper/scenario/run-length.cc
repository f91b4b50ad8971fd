// SPDX-License-Identifier: GPL-2.0-only

#include "run-length.h"

#include "ns3/simulator.h"

#include <cmath>
#include <iostream>
#include <unistd.h>

namespace ns3::edge
{
namespace
{

/// A request of a user that no station can reach stays pending for ever.
constexpr uint32_t PATIENCE_S = 60;

void
CheckDone(const Ptr<InferenceNetwork>& network, std::size_t pendingBefore, uint32_t stalledS)
{
    const std::size_t pending = network->GetPendingRequests().size();
    stalledS = pending == pendingBefore ? stalledS + 1 : 0;
    if (pending == 0 || stalledS == PATIENCE_S)
    {
        Simulator::Stop();
        return;
    }
    Simulator::Schedule(Seconds(1), &CheckDone, network, pending, stalledS);
}

/// While it lives, shows on a terminal how far the run is.
class Progress
{
  public:
    explicit Progress(const Time& duration)
        : m_shown(isatty(STDERR_FILENO) != 0)
    {
        for (int64_t percent = 0; m_shown && percent < 100; ++percent)
        {
            Simulator::Schedule(TimeStep(duration.GetTimeStep() / 100 * percent), &Show, percent);
        }
    }

    ~Progress()
    {
        if (m_shown)
        {
            std::cerr << "\r                \r" << std::flush;
        }
    }

    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

  private:
    static void Show(int64_t percent)
    {
        std::cerr << "\rSimulating: " << percent << '%' << std::flush;
    }

    bool m_shown;
};

} // namespace

void
StopWhenDone(const Ptr<InferenceNetwork>& network, const Time& lastArrival)
{
    const Time first = Seconds(std::floor(lastArrival.GetSeconds()) + 1);
    Simulator::Schedule(first, &CheckDone, network, std::size_t{0}, uint32_t{0});
}

void
RunWithProgress(const Time& duration)
{
    const Progress progress(duration);
    Simulator::Run();
}

} // namespace ns3::edge
