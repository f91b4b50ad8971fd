// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TRANSMISSION_H
#define EDGE_TRANSMISSION_H

#include "beam-planner.h"
#include "radio-channel.h"

namespace ns3::edge
{

/// The beams of one downlink slot: what the users hear of them, and who pays for them.
class Transmission
{
  public:
    explicit Transmission(RadioChannel& radio);

    /// Starts a slot. AddBlock() follows for each of the plan's users in turn, and then Radiate().
    void Begin(const BeamPlan& plan, SlotReport report, const Time& slot);

    /// \param queue its frames in the block share the beam's power by their bits
    void AddBlock(Block block, const FrameQueue& queue);

    void Radiate();

    /// Takes a station off the air, if a slot is under way. Every block loses its part.
    void Silence(uint32_t station);

    /// \return the slot's report, with no block decoded yet
    SlotReport End();

  private:
    /// The part of a user's beam that one request, or ordinary traffic, pays for.
    struct Share
    {
        uint32_t block;
        std::optional<uint64_t> request;
        double fraction;
    };

    double GetBeamW(uint32_t station, uint32_t block) const;

    RadioChannel& m_radio;
    Problem m_truth;
    std::vector<std::complex<double>> m_beams;
    std::vector<Share> m_shares;
    SlotReport m_report;
    Time m_end;
};

} // namespace ns3::edge

#endif // EDGE_TRANSMISSION_H
