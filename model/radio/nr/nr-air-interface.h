// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NR_AIR_INTERFACE_H
#define EDGE_NR_AIR_INTERFACE_H

#include "../device/air-interface.h"
#include "tdd-pattern.h"

namespace ns3::edge
{

/// NR's frame: its resource blocks and slots, and when grants, acknowledgements and pilots are
/// sent.
class NrAirInterface : public AirInterface
{
  public:
    static TypeId GetTypeId();

    void Configure(double bandwidthHz, bool isWideband) override;
    double GetOccupiedHz(double bandwidthHz) const override;
    double GetSlotShare(Direction direction) const override;
    Time GetDelayToSlot(Direction direction, const Time& slot) const override;
    SlotFormat GetFormat(Direction direction, const Time& start, double samples) const override;
    std::vector<SlotFormat> ListFormats(Direction direction, double samples) const override;
    Time GetFeedbackTime(Direction direction, const Time& end) const override;
    Time GetRoundTrip() const override;
    std::optional<Time> GetRequestedTime(const Time& queued) const override;

    Time GetSlot() const;
    bool IsFdd() const;

    /// \return the subcarriers of a resource block group
    double CountGroupSubcarriers() const;

    /// \return the share of all time for which a user sounds
    double GetSoundingShare() const;

    /// \return when the channel was last measured, of the soundings that are known by a time
    Time GetLastSounding(const Time& time) const;

    /// \return a bound on the time since then
    Time GetMaxSoundingAge() const;

    /// \return the frame in words
    std::string Describe() const;

  private:
    void DivideBand(double bandwidthHz, bool isWideband);
    void SettleTiming();
    uint32_t CountGroupPrbs() const;
    int64_t CountPeriodSlots(const Time& period, const std::string& name) const;

    /// \return the first slot that starts at or after a time
    int64_t FindSlot(const Time& time) const;
    int64_t FindSoundingSlot(int64_t period) const;
    SlotFormat GetFormat(Direction direction, int64_t slot) const;

    /// \return when an uplink slot can start on a grant, if the need for it is heard by a time
    Time GetGrantedTime(const Time& heard) const;

    uint32_t m_numerology{0};
    std::string m_tdd;
    std::string m_specialSlot;
    uint32_t m_nSubbands{0};
    uint32_t m_controlSymbols{0};
    uint32_t m_dmrsSymbols{0};
    uint32_t m_processes{0};
    uint32_t m_k1{0};
    uint32_t m_k2{0};
    uint32_t m_headerBytes{0};
    std::string m_grant;
    Time m_requestPeriod;
    Time m_soundingPeriod;
    double m_duplexSpacingHz{0};

    TddPattern m_pattern;
    Time m_slot;
    int64_t m_feedbackSlots{0}; //!< The least K1.
    int64_t m_requestSlots{0};
    int64_t m_soundingSlots{0};
};

} // namespace ns3::edge

#endif // EDGE_NR_AIR_INTERFACE_H
