// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TRANSMISSION_H
#define EDGE_TRANSMISSION_H

#include "../device/radio-channel.h"
#include "link-adaptation.h"
#include "radio-listener.h"

namespace ns3::edge
{

/// One cluster's beams in one downlink slot: what the users hear of them, and who pays for them.
class Transmission
{
  public:
    /**
     * Charge() follows for each block, then Hear() for each other cluster that sends, and then
     * Radiate().
     * \param stations the cluster's; they, the channel and the listener must outlive this
     * \param beams by sub-band, or null; those of users with no resource block there stay off
     * \param end of the slot, which starts now
     */
    Transmission(RadioChannel& channel,
                 RadioListener& listener,
                 const std::vector<uint32_t>& stations,
                 std::vector<Allocation> allocations,
                 const std::vector<const BeamPlan*>& beams,
                 Time end);

    /// \param segments a block's, which share its beam's power by their bits
    void Charge(uint32_t block, const std::vector<Segment>& segments);

    std::vector<Allocation>& GetAllocations();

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

    /// What is on the air in one sub-band, at powers as for the whole band.
    struct Layer
    {
        std::vector<uint32_t> blocks; //!< Of the truth's users.
        Problem truth;                //!< Its noise includes the other clusters.
        std::vector<std::complex<double>> beams;
        std::vector<uint32_t> sources; //!< The places that radiate.
    };

    Layer MakeLayer(std::size_t subband, const BeamPlan& plan);

    /// \return the power that another cluster's beams in a sub-band bring to a user
    double Overhear(const Transmission& other, std::size_t subband, uint32_t user) const;

    /// \return each block's effective SINR
    std::vector<double> ComputeBlockSinr() const;

    /// \param place a station's index in the cluster, here and below
    StationNetDevice& GetStation(uint32_t place) const;

    /// \return what a station radiates for a block, as a mean over the slot
    double& GetBeamW(uint32_t place, uint32_t block);

    /// \return what it draws for that. The blocks share what it draws for sending at all.
    double GetDrawnW(uint32_t place, uint32_t block);

    RadioChannel* m_channel;
    RadioListener* m_listener;
    const std::vector<uint32_t>* m_stations;
    std::vector<Allocation> m_allocations;
    std::vector<Layer> m_layers;      //!< By sub-band.
    std::vector<double> m_beamsW;     //!< Places x blocks.
    std::vector<double> m_radiatedW;  //!< By place, as a mean over the slot.
    std::vector<double> m_timeShares; //!< By place: for how much of the slot it sends.
    std::vector<Share> m_shares;
    Time m_start;
    Time m_end;
};

} // namespace ns3::edge

#endif // EDGE_TRANSMISSION_H
