// SPDX-License-Identifier: GPL-2.0-only

#include "run-length.h"

#include "../../model/core/type-ids.h"
#include "../io/flags/flag-value.h"
#include "../io/flags/run-settings.h"
#include "../io/input/message-text.h"
#include "../io/results/result-files.h"

#include "ns3/edge-flags.h"
#include "ns3/simulator.h"

#include <chrono>
#include <cmath>
#include <iostream>
#include <unistd.h>

namespace ns3::edge
{

namespace
{

/// The last request of a trace may wait one for its decision, and need another for the rest.
constexpr int EPOCHS_TO_END = 2;

/// While it lives, shows on a terminal how far the run is.
class Progress
{
  public:
    explicit Progress(const Time& end)
        : m_shown(isatty(STDERR_FILENO) != 0)
    {
        for (int64_t percent = 0; m_shown && percent < 100; ++percent)
        {
            Simulator::Schedule(TimeStep(end.GetTimeStep() / 100 * percent),
                                &Progress::Show,
                                this,
                                percent);
        }
    }

    ~Progress()
    {
        std::cerr << (m_shown ? CLEAR_LINE : "") << std::flush;
    }

    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

  private:
    static constexpr const char* CLEAR_LINE = "\r\033[K";

    /// Leaves the cursor at the start of the line, for a warning to take it over.
    void Show(int64_t percent) const
    {
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - m_start;
        std::cerr << CLEAR_LINE << "Simulating: " << percent << '%';
        if (percent > 0)
        {
            const auto leftS =
                std::llround(spent.count() * (100.0 / static_cast<double>(percent) - 1));
            std::cerr << ", about " << (leftS < 120 ? leftS : leftS / 60)
                      << (leftS < 120 ? " s left" : " min left");
        }
        std::cerr << '\r' << std::flush;
    }

    bool m_shown;
    std::chrono::steady_clock::time_point m_start{std::chrono::steady_clock::now()};
};

Time
GetDefaultTime(const std::string& path)
{
    return DynamicCast<const TimeValue>(LookUpAttribute(path).initialValue)->Get();
}

} // namespace

void
RunLength::AddTo(Flags& flags)
{
    const Time longest = Seconds(1e8);
    flags.Add("duration", "For how long requests are made", m_duration, NanoSeconds(1), longest);
    flags.Add("warmup", "The start of that, left out of the results", m_warmUp, Time(), longest);
    flags.Add("drain", "How long the run goes on after that", m_drain, Time(), longest);
}

std::optional<Time>
RunLength::GetGiven(const Flags& flags) const
{
    return flags.WasGiven("duration") ? std::optional(m_duration) : std::nullopt;
}

void
RunLength::Settle(const Flags& flags, const std::optional<Time>& lastArrival)
{
    m_coversTrace = lastArrival && !flags.WasGiven("duration");
    if (lastArrival && m_coversTrace)
    {
        m_duration = Seconds(std::floor(lastArrival->GetSeconds()) + 1);
        if (!flags.WasGiven("drain"))
        {
            const Time needed = Max(GetDefaultTime("ns3::edge::EpochLoop::Epoch") * EPOCHS_TO_END,
                                    GetDefaultTime("ns3::edge::InferenceClient::Deadline"));
            m_drain = Seconds(std::ceil(Max(*lastArrival + needed - m_duration, {}).GetSeconds()));
        }
        GetRunSettings().SetFlag("duration", FormatTime(m_duration));
        GetRunSettings().SetFlag("drain", FormatTime(m_drain));
    }
    if (m_warmUp >= m_duration)
    {
        throw std::invalid_argument(DescribeBadValue(
            "--warmup",
            FormatTime(m_warmUp),
            "less than the duration, of which it is part: " + FormatTime(m_duration)));
    }
}

const Time&
RunLength::GetDuration() const
{
    return m_duration;
}

const Time&
RunLength::GetWarmUp() const
{
    return m_warmUp;
}

Time
RunLength::GetEnd() const
{
    return m_duration + m_drain;
}

void
RunLength::Run(const InferenceNetwork& network, InferenceStatistics& statistics) const
{
    statistics.SetWarmUp(m_warmUp);
    if (!m_drain.IsZero())
    {
        network.GetClients().Stop(m_duration);
    }
    Simulator::Stop(GetEnd());
    {
        const Progress progress(GetEnd());
        Simulator::Run();
    }
    const Summary summary = statistics.GetSummary();
    if (summary.requests.pending > 0 && (m_coversTrace || !m_drain.IsZero()))
    {
        WarnOfPending(summary);
    }
}

} // namespace ns3::edge
