// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_AIR_INTERFACE_H
#define EDGE_AIR_INTERFACE_H

#include "../../channel/keyed-random.h"

#include "ns3/edge-component.h"
#include "ns3/edge-direction.h"
#include "ns3/nstime.h"

#include <array>
#include <optional>
#include <vector>

namespace ns3::edge
{

/// A part of the band that has its own gains and beams.
struct Subband
{
    double offsetHz{0}; //!< Of its middle from the downlink's carrier.
    uint32_t prbs{1};
};

/// What a slot has for the data of one direction.
struct SlotFormat
{
    uint32_t symbols{0};      //!< OFDM symbols, with those for DMRS; 0 on the paper's radio.
    uint32_t dmrsRePerPrb{0}; //!< Resource elements that carry no data.
    double elementsPerPrb{0}; //!< Those that do.
    double timeShare{1};      //!< Of the slot.

    /// \return that of a block of so many symbols
    double GetTimeShare(uint32_t blockSymbols) const
    {
        return blockSymbols == symbols ? timeShare : timeShare * blockSymbols / symbols;
    }
};

/// The delays and the overhead of the link layer. The paper's radio has none.
struct LinkLayerTiming
{
    uint32_t processes{1}; //!< A user's blocks that can await their acknowledgements at once.
    double headerBits{0};  //!< Before each packet's part of a block.
    Time preparation;      //!< From a packet's arrival until a slot can start with it.
    Time decoding;         //!< From the end of a slot until its packets are handed up.
};

/**
 * How the radio divides time and frequency. This class is the paper's: each direction has a band of
 * its own, which counts as one resource block, and every slot of its own length.
 */
class AirInterface : public Component
{
  public:
    static TypeId GetTypeId();

    /**
     * Settles the frame, before anything else is asked.
     * \param isWideband whether the channel's gains vary over the band
     * \throws std::invalid_argument with the valid choices, if the attributes make no frame
     */
    virtual void Configure(double bandwidthHz, bool isWideband);

    double GetFrequencyHz() const;

    /// \return the part of a bandwidth that has signal and noise
    virtual double GetOccupiedHz(double bandwidthHz) const;

    const std::vector<Subband>& GetSubbands(Direction direction) const;
    uint32_t GetPrbs() const;
    const LinkLayerTiming& GetTiming() const;

    /// \return the share of all slots in which a direction has data
    virtual double GetSlotShare(Direction direction) const;

    /// \return the delay until a direction's next slot starts, which may be now
    virtual Time GetDelayToSlot(Direction direction, const Time& slot) const;

    /// \param samples the slot's length times the bandwidth
    virtual SlotFormat GetFormat(Direction direction, const Time& start, double samples) const;

    /// \return those of a direction's slots, once round the frame
    virtual std::vector<SlotFormat> ListFormats(Direction direction, double samples) const;

    /// \return when the sender can act on the fate of a block, given the end of its slot
    virtual Time GetFeedbackTime(Direction direction, const Time& end) const;

    /// \return the longest time from the end of a downlink slot until that
    virtual Time GetRoundTrip() const;

    /// \return when a user that gets data at a time can send on a first grant, if it must ask
    virtual std::optional<Time> GetRequestedTime(const Time& queued) const;

    double GetPhaseErrorRad() const;

    /// \return the unknown turn of a station's phase in the slot that starts now
    std::complex<double> GetPhaseError(uint32_t station) const;

    int64_t AssignStreams(int64_t stream) override;

  protected:
    std::array<std::vector<Subband>, 2> m_subbands{{{{}}, {{}}}}; //!< By Direction.
    uint32_t m_prbs{1};
    LinkLayerTiming m_timing;

  private:
    double m_frequencyHz{0};
    double m_phaseErrorDeg{0};
    mutable std::optional<KeyedRandom> m_random; //!< Takes no stream unless it is needed.
};

} // namespace ns3::edge

#endif // EDGE_AIR_INTERFACE_H
