// SPDX-License-Identifier: GPL-2.0-only

#include "air-interface.h"

#include "../../channel/carrier.h"
#include "../../core/time-grid.h"

#include "ns3/double.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(AirInterface);

TypeId
AirInterface::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::AirInterface")
            .SetParent<Component>()
            .SetGroupName("EdgeInference")
            .AddConstructor<AirInterface>()
            .AddAttribute("FrequencyHz",
                          "The carrier, for a channel model that has none set; NR's is 3.5 GHz.",
                          DoubleValue(DEFAULT_FREQUENCY_HZ),
                          MakeDoubleAccessor(&AirInterface::m_frequencyHz),
                          MakeDoubleChecker<double>(0.5e9, 100e9))
            .AddAttribute("PhaseErrorDeg",
                          "The rms error of each station's phase in a downlink slot.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&AirInterface::m_phaseErrorDeg),
                          MakeDoubleChecker<double>(0, 360));
    return tid;
}

void
AirInterface::Configure(double /* bandwidthHz */, bool /* isWideband */)
{
}

double
AirInterface::GetFrequencyHz() const
{
    return m_frequencyHz;
}

double
AirInterface::GetOccupiedHz(double bandwidthHz) const
{
    return bandwidthHz;
}

const std::vector<Subband>&
AirInterface::GetSubbands(Direction direction) const
{
    return m_subbands[static_cast<std::size_t>(direction)];
}

uint32_t
AirInterface::GetPrbs() const
{
    return m_prbs;
}

const LinkLayerTiming&
AirInterface::GetTiming() const
{
    return m_timing;
}

double
AirInterface::GetSlotShare(Direction /* direction */) const
{
    return 1;
}

Time
AirInterface::GetDelayToSlot(Direction /* direction */, const Time& slot) const
{
    return GetDelayToGrid(slot);
}

SlotFormat
AirInterface::GetFormat(Direction /* direction */, const Time& /* start */, double samples) const
{
    return {0, 0, samples, 1};
}

std::vector<SlotFormat>
AirInterface::ListFormats(Direction direction, double samples) const
{
    return {GetFormat(direction, Time(), samples)};
}

Time
AirInterface::GetFeedbackTime(Direction /* direction */, const Time& end) const
{
    return end;
}

Time
AirInterface::GetRoundTrip() const
{
    return {};
}

std::optional<Time>
AirInterface::GetRequestedTime(const Time& /* queued */) const
{
    return std::nullopt;
}

double
AirInterface::GetPhaseErrorRad() const
{
    return m_phaseErrorDeg * M_PI / 180;
}

std::complex<double>
AirInterface::GetPhaseError(uint32_t station) const
{
    if (m_phaseErrorDeg == 0)
    {
        return 1;
    }
    const KeyedRandom& random = m_random ? *m_random : m_random.emplace();
    const auto now = static_cast<uint64_t>(Simulator::Now().GetTimeStep());
    return std::polar(1.0, GetPhaseErrorRad() * random.GetNormal({station, now}));
}

int64_t
AirInterface::AssignStreams(int64_t stream)
{
    if (m_phaseErrorDeg == 0)
    {
        return 0;
    }
    m_random.emplace(stream);
    return 1;
}

} // namespace ns3::edge
