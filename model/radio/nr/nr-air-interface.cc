// SPDX-License-Identifier: GPL-2.0-only

#include "nr-air-interface.h"

#include "../../core/name-checker.h"
#include "../../core/notes.h"
#include "../../core/time-grid.h"
#include "mcs.h"

#include "ns3/double.h"
#include "ns3/edge-warnings.h"
#include "ns3/uinteger.h"

#include <sstream>

namespace ns3::edge
{

namespace
{

/// A channel's width, and its resource blocks at each numerology; zero where it has none.
struct ChannelWidth
{
    double megahertz;
    std::array<uint32_t, 3> prbs;
};

// TS 38.104, table 5.3.2-1.
// clang-format off
constexpr std::array<ChannelWidth, 15> CHANNEL_WIDTHS{{
    {5, {25, 11, 0}},     {10, {52, 24, 11}},   {15, {79, 38, 18}},  {20, {106, 51, 24}},
    {25, {133, 65, 31}},  {30, {160, 78, 38}},  {35, {188, 92, 44}}, {40, {216, 106, 51}},
    {45, {242, 119, 58}}, {50, {270, 133, 65}}, {60, {0, 162, 79}},  {70, {0, 189, 93}},
    {80, {0, 217, 107}},  {90, {0, 245, 121}},  {100, {0, 273, 135}}}};
// clang-format on

// The symbols that a user of capability 1 needs to acknowledge a block, and to answer a grant, by
// numerology. TS 38.214, tables 5.3-1 and 6.4-1.
constexpr std::array<uint32_t, 3> N1_SYMBOLS{8, 10, 17};
constexpr std::array<uint32_t, 3> N1_SYMBOLS_WITH_MORE_DMRS{13, 13, 20};
constexpr std::array<uint32_t, 3> N2_SYMBOLS{10, 12, 23};

uint32_t
CountPrbs(double bandwidthHz, uint32_t numerology)
{
    std::ostringstream choices;
    for (const ChannelWidth& width : CHANNEL_WIDTHS)
    {
        if (width.prbs.at(numerology) == 0)
        {
            continue;
        }
        if (width.megahertz * 1e6 == bandwidthHz)
        {
            return width.prbs.at(numerology);
        }
        choices << (choices.tellp() > 0 ? ", " : "") << width.megahertz << "e6";
    }
    std::ostringstream message;
    message << "--bandwidth (ns3::edge::RadioChannel::BandwidthHz) is " << bandwidthHz / 1e6
            << " MHz; at numerology " << numerology << " it must be, in hertz, one of "
            << choices.str();
    throw std::invalid_argument(message.str());
}

/// \param least the slots that a user's processing takes
void
CheckSlotOffset(const std::string& name, uint32_t slots, uint32_t least)
{
    if (slots < least)
    {
        throw std::invalid_argument("ns3::edge::NrAirInterface::" + name + " is " +
                                    std::to_string(slots) + "; it must be at least " +
                                    std::to_string(least) +
                                    ", for a user's processing at this numerology");
    }
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(NrAirInterface);

TypeId
NrAirInterface::GetTypeId()
{
    using Self = NrAirInterface;
    static const TypeId tid =
        TypeId("ns3::edge::NrAirInterface")
            .SetParent<AirInterface>()
            .SetGroupName("EdgeInference")
            .AddConstructor<Self>()
            .AddAttribute("Numerology",
                          "The subcarriers are 15 kHz times two to this power apart.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::m_numerology),
                          MakeUintegerChecker<uint32_t>(0, 2))
            .AddAttribute("Tdd",
                          "The pattern of down, special and up slots, or fdd.",
                          StringValue("DDDSU"),
                          MakeStringAccessor(&Self::m_tdd),
                          MakeStringChecker())
            .AddAttribute("SpecialSlot",
                          "Its symbols as down:guard:up; empty for the pattern's usual ones.",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_specialSlot),
                          MakeStringChecker())
            .AddAttribute("DuplexSpacingHz",
                          "Under FDD, how far the uplink's carrier lies below the downlink's.",
                          DoubleValue(190e6),
                          MakeDoubleAccessor(&Self::m_duplexSpacingHz),
                          MakeDoubleChecker<double>(100e6, 400e6))
            .AddAttribute("Subbands",
                          "The parts of the band that have their own gains and beams; zero for 4, "
                          "or for 1 if the channel is flat.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_nSubbands),
                          MakeUintegerChecker<uint32_t>(0, 18))
            .AddAttribute("ControlSymbols",
                          "Those of each slot that carry grants or acknowledgements, and no data.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::m_controlSymbols),
                          MakeUintegerChecker<uint32_t>(1, 3))
            .AddAttribute("DmrsSymbols",
                          "Those of each block that carry its reference signal.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::m_dmrsSymbols),
                          MakeUintegerChecker<uint32_t>(1, 2))
            .AddAttribute("HarqProcesses",
                          "A user's blocks in each direction that can await acknowledgement.",
                          UintegerValue(16),
                          MakeUintegerAccessor(&Self::m_processes),
                          MakeUintegerChecker<uint32_t>(1, 32))
            .AddAttribute("K1",
                          "The fewest slots from a downlink block to its acknowledgement; zero "
                          "for as few as the user's processing allows.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_k1),
                          MakeUintegerChecker<uint32_t>(0, 15))
            .AddAttribute("K2",
                          "The fewest slots from a grant to its uplink block.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&Self::m_k2),
                          MakeUintegerChecker<uint32_t>(1, 32))
            .AddAttribute("HeaderBytes",
                          "Of MAC, RLC and PDCP, before each packet's part of a block.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&Self::m_headerBytes),
                          MakeUintegerChecker<uint32_t>(0, 12))
            .AddAttribute("Grant",
                          "Whether a user must ask before it sends.",
                          StringValue("dynamic"),
                          MakeStringAccessor(&Self::m_grant),
                          MakeNameChecker({"dynamic", "configured"}))
            .AddAttribute("RequestPeriod",
                          "Between a user's occasions for a scheduling request.",
                          TimeValue(MilliSeconds(5)),
                          MakeTimeAccessor(&Self::m_requestPeriod),
                          MakeTimeChecker(MicroSeconds(250), Seconds(1)))
            .AddAttribute("SoundingPeriod",
                          "Between measurements of each user's channel.",
                          TimeValue(MilliSeconds(5)),
                          MakeTimeAccessor(&Self::m_soundingPeriod),
                          MakeTimeChecker(MicroSeconds(250), MilliSeconds(2560)));
    return tid;
}

void
NrAirInterface::Configure(double bandwidthHz, bool isWideband)
{
    m_pattern = TddPattern(m_tdd, m_specialSlot);
    m_slot = MicroSeconds(1000U >> m_numerology);
    DivideBand(bandwidthHz, isWideband);
    SettleTiming();
    if (IsFdd() && !m_specialSlot.empty())
    {
        Warn("ns3::edge::NrAirInterface::SpecialSlot has no effect under FDD");
    }
    if (GetFrequencyHz() > 7.125e9)
    {
        Warn("above 7.125 GHz NR has other numerologies and analogue beams; this run keeps the "
             "frame of the bands below");
    }
}

// Sub-bands are made of whole resource block groups.
void
NrAirInterface::DivideBand(double bandwidthHz, bool isWideband)
{
    m_prbs = CountPrbs(bandwidthHz, m_numerology);
    const uint32_t groups = (m_prbs + CountGroupPrbs() - 1) / CountGroupPrbs();
    if (m_nSubbands > groups)
    {
        throw std::invalid_argument("--subbands (ns3::edge::NrAirInterface::Subbands) is " +
                                    std::to_string(m_nSubbands) + "; it must be at most " +
                                    std::to_string(groups) +
                                    ", the resource block groups of this band");
    }
    const uint32_t usual = isWideband ? 4 : 1;
    const uint32_t count = m_nSubbands > 0 ? m_nSubbands : usual;
    const double prbHz = GetOccupiedHz(bandwidthHz) / m_prbs;
    auto& down = m_subbands[static_cast<std::size_t>(Direction::DOWN)];
    auto& up = m_subbands[static_cast<std::size_t>(Direction::UP)];
    down.clear();
    up.clear();
    for (uint32_t i = 0; i < count; ++i)
    {
        const uint32_t first = groups * i / count * CountGroupPrbs();
        const uint32_t end = std::min(groups * (i + 1) / count * CountGroupPrbs(), m_prbs);
        const double offsetHz = (static_cast<double>(first + end) - m_prbs) / 2 * prbHz;
        down.push_back({offsetHz, end - first});
        up.push_back({offsetHz - (IsFdd() ? m_duplexSpacingHz : 0), end - first});
    }
}

// As in TR 37.910, the sender's processing is half of N2, and the receiver's half of N1.
void
NrAirInterface::SettleTiming()
{
    const uint32_t n1 = (m_dmrsSymbols > 1 ? N1_SYMBOLS_WITH_MORE_DMRS : N1_SYMBOLS)[m_numerology];
    const uint32_t n2 = N2_SYMBOLS.at(m_numerology);
    const auto toSlots = [](uint32_t symbols) {
        return (symbols + SYMBOLS_IN_SLOT - 1) / SYMBOLS_IN_SLOT;
    };
    m_feedbackSlots = m_k1 > 0 ? m_k1 : 1 + toSlots(n1);
    CheckSlotOffset("K1", m_feedbackSlots, 1 + toSlots(n1));
    CheckSlotOffset("K2", m_k2, toSlots(m_controlSymbols + n2));
    m_timing = {m_processes,
                8.0 * m_headerBytes,
                TimeStep(m_slot.GetTimeStep() * n2 / SYMBOLS_IN_SLOT / 2),
                TimeStep(m_slot.GetTimeStep() * n1 / SYMBOLS_IN_SLOT / 2)};
    m_requestSlots = CountPeriodSlots(m_requestPeriod, "RequestPeriod");
    m_soundingSlots = CountPeriodSlots(m_soundingPeriod, "SoundingPeriod");
}

/// An occasion has a fixed place in the pattern, so its period is a whole number of patterns.
int64_t
NrAirInterface::CountPeriodSlots(const Time& period, const std::string& name) const
{
    const int64_t length = m_pattern.GetLength();
    const int64_t slots = (FindSlot(period) + length - 1) / length * length;
    if (m_slot * slots != period)
    {
        std::ostringstream message;
        message << "ns3::edge::NrAirInterface::" << name << " is raised to "
                << 1e3 * (m_slot * slots).GetSeconds() << " ms, a whole number of "
                << (IsFdd() ? "slots" : "patterns");
        (period == MilliSeconds(5) ? Note : Warn)(message.str());
    }
    return slots;
}

uint32_t
NrAirInterface::CountGroupPrbs() const
{
    uint32_t size = 2;
    while (m_prbs > 18 * size)
    {
        size *= 2;
    }
    return size;
}

double
NrAirInterface::CountGroupSubcarriers() const
{
    return 12.0 * CountGroupPrbs();
}

double
NrAirInterface::GetOccupiedHz(double /* bandwidthHz */) const
{
    return 12 * 15e3 * (1U << m_numerology) * m_prbs;
}

Time
NrAirInterface::GetSlot() const
{
    return m_slot;
}

bool
NrAirInterface::IsFdd() const
{
    return m_pattern.IsFdd();
}

double
NrAirInterface::GetSlotShare(Direction direction) const
{
    return static_cast<double>(ListFormats(direction, 0).size()) /
           static_cast<double>(m_pattern.GetLength());
}

int64_t
NrAirInterface::FindSlot(const Time& time) const
{
    return (time.GetTimeStep() + m_slot.GetTimeStep() - 1) / m_slot.GetTimeStep();
}

Time
NrAirInterface::GetDelayToSlot(Direction direction, const Time& slot) const
{
    if (slot != m_slot)
    {
        throw std::invalid_argument("under NR the numerology sets the length of a slot, and the "
                                    "attribute Slot cannot be changed");
    }
    const Time now = Simulator::Now();
    return TimeStep(m_slot.GetTimeStep() * m_pattern.FindNext(direction, FindSlot(now))) - now;
}

SlotFormat
NrAirInterface::GetFormat(Direction direction, const Time& start, double /* samples */) const
{
    return GetFormat(direction, FindSlot(start));
}

SlotFormat
NrAirInterface::GetFormat(Direction direction, int64_t slot) const
{
    uint32_t symbols = m_pattern.CountSymbols(direction, slot) - m_controlSymbols;
    // Under FDD the stations send pilots too, and the users report what they heard.
    const bool hasPilots = IsFdd() || direction == Direction::UP;
    symbols -= hasPilots && slot == FindSoundingSlot(slot / m_soundingSlots) ? 1 : 0;
    return {symbols,
            12 * m_dmrsSymbols,
            CountResourceElements(symbols, 12 * m_dmrsSymbols),
            static_cast<double>(symbols) / SYMBOLS_IN_SLOT};
}

// The second round has no sounding, unless every round has.
std::vector<SlotFormat>
NrAirInterface::ListFormats(Direction direction, double /* samples */) const
{
    std::vector<SlotFormat> formats;
    for (int64_t slot = m_pattern.GetLength(); slot < 2 * m_pattern.GetLength(); ++slot)
    {
        if (m_pattern.Carries(direction, slot))
        {
            formats.push_back(GetFormat(direction, slot));
        }
    }
    return formats;
}

Time
NrAirInterface::GetGrantedTime(const Time& heard) const
{
    const Time ready = heard + m_timing.decoding + m_timing.preparation;
    const int64_t grant = m_pattern.FindNext(Direction::DOWN, FindSlot(ready));
    return TimeStep(m_slot.GetTimeStep() * m_pattern.FindNext(Direction::UP, grant + m_k2));
}

Time
NrAirInterface::GetFeedbackTime(Direction direction, const Time& end) const
{
    if (direction == Direction::UP)
    {
        return GetGrantedTime(end);
    }
    const int64_t answer = m_pattern.FindNext(Direction::UP, FindSlot(end) - 1 + m_feedbackSlots);
    return TimeStep(m_slot.GetTimeStep() * (answer + 1)) + m_timing.decoding + m_timing.preparation;
}

Time
NrAirInterface::GetRoundTrip() const
{
    Time longest;
    for (int64_t slot = 0; slot < m_pattern.GetLength(); ++slot)
    {
        const Time end = TimeStep(m_slot.GetTimeStep() * (slot + 1));
        if (m_pattern.Carries(Direction::DOWN, slot))
        {
            longest = Max(longest, GetFeedbackTime(Direction::DOWN, end) - end);
        }
    }
    return longest;
}

std::optional<Time>
NrAirInterface::GetRequestedTime(const Time& queued) const
{
    if (m_grant == "configured")
    {
        return std::nullopt;
    }
    const int64_t offset = m_pattern.FindNext(Direction::UP, 0);
    const int64_t slot = FindSlot(queued + m_timing.preparation);
    const int64_t occasion =
        (slot - offset + m_requestSlots - 1) / m_requestSlots * m_requestSlots + offset;
    return GetGrantedTime(TimeStep(m_slot.GetTimeStep() * (occasion + 1)));
}

int64_t
NrAirInterface::FindSoundingSlot(int64_t period) const
{
    int64_t slot = period * m_soundingSlots;
    while (m_pattern.CountSymbols(Direction::UP, slot) == 0)
    {
        ++slot;
    }
    return slot;
}

double
NrAirInterface::GetSoundingShare() const
{
    return 1.0 / SYMBOLS_IN_SLOT / static_cast<double>(m_soundingSlots);
}

// A pilot ends its slot. Under FDD the user's report on it follows as an acknowledgement would.
Time
NrAirInterface::GetLastSounding(const Time& time) const
{
    const Time latest = time - m_timing.decoding - m_timing.preparation -
                        TimeStep(IsFdd() ? m_slot.GetTimeStep() * m_feedbackSlots : 0);
    const int64_t since = CountPeriods(latest, m_slot) - (FindSoundingSlot(0) + 1);
    if (latest.IsStrictlyNegative() || since < 0)
    {
        return {}; // The users were there before the run.
    }
    return TimeStep(m_slot.GetTimeStep() * (FindSoundingSlot(since / m_soundingSlots) + 1));
}

Time
NrAirInterface::GetMaxSoundingAge() const
{
    return TimeStep(m_slot.GetTimeStep() * (m_soundingSlots + m_feedbackSlots + 2));
}

std::string
NrAirInterface::Describe() const
{
    std::ostringstream text;
    const std::size_t subbands = GetSubbands(Direction::DOWN).size();
    text << m_prbs << " resource blocks at " << (15U << m_numerology) << " kHz, in " << subbands
         << (subbands == 1 ? " sub-band, " : " sub-bands, ") << m_pattern.Describe();
    return text.str();
}

} // namespace ns3::edge
