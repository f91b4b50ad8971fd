// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TRANSMISSION_H
#define EDGE_TRANSMISSION_H

#include "../device/radio-channel.h"
#include "radio-listener.h"

namespace ns3::edge
{

/// One cluster's beams in one downlink slot: what the users hear of them, and who pays for them.
class Transmission
{
  public:
    /**
     * AddBlock() follows for each of the plan's users in turn, then Hear() for each other cluster
     * that sends, and then Radiate().
     * \param stations the cluster's; they, the channel and the listener must outlive this
     * \param end of the slot, which starts now
     */
    Transmission(RadioChannel& channel,
                 RadioListener& listener,
                 const std::vector<uint32_t>& stations,
                 const BeamPlan& plan,
                 Time end);

    /// \param queue its frames in the block share the beam's power by their bits
    void AddBlock(Block block, const FrameQueue& queue);

    /// Adds another cluster's beams to the interference at this one's users.
    void Hear(const Transmission& other);

    void Radiate();

    /// Takes a station off the air, if it is this cluster's. Every block loses its part.
    void Silence(uint32_t station);

    /// Ends the slot, and adds its blocks, none of them decoded yet, and its powers to a report.
    void End(SlotReport& report);

  private:
    /// The part of a user's beam that one message, or ordinary traffic, pays for.
    struct Share
    {
        uint32_t block;
        std::optional<uint64_t> message;
        double fraction;
    };

    /// A station that radiates.
    struct Source
    {
        uint32_t station;
        std::size_t firstBeam;
    };

    /// \param place a station's index in the cluster, here and below
    StationNetDevice& GetStation(uint32_t place) const;
    double GetBeamW(uint32_t place, uint32_t block) const;

    RadioChannel* m_channel;
    RadioListener* m_listener;
    const std::vector<uint32_t>* m_stations;
    Problem m_truth; //!< Its noise includes the other clusters.
    std::vector<std::complex<double>> m_beams;
    std::vector<Block> m_blocks;
    std::vector<double> m_radiatedW; //!< By place, as a mean over the slot.
    std::vector<Share> m_shares;
    std::vector<Source> m_sources;
    std::vector<double> m_noiseW;              //!< The users' own.
    std::vector<std::complex<double>> m_gains; //!< Scratch, for one link.
    std::vector<std::complex<double>> m_heard; //!< Scratch, for each beam of another cluster.
    Time m_start;
    Time m_end;
};

} // namespace ns3::edge

#endif // EDGE_TRANSMISSION_H
