// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LINK_ADAPTATION_H
#define EDGE_LINK_ADAPTATION_H

#include "../device/air-interface.h"
#include "edge-link-model.h"

#include <cmath>

namespace ns3::edge
{

/// A user that gets this share of what the lowest rate needs is still served, by combining.
constexpr double LEAST_OF_LOWEST_SINR = 0.5;

/// A block, and its place in a slot.
struct Allocation
{
    Block block;
    std::vector<uint32_t> prbs; //!< By sub-band.
    double beta{0};             //!< As GetEffectiveSinr() takes it.
    double timeShare{1};        //!< Of the slot.
};

/// Sizes blocks by any link model, whose rate follows the target without steps.
class LinkAdaptation
{
  public:
    /// \param link must outlive this, as must the air interface
    LinkAdaptation(LinkModel& link, const AirInterface& air);
    virtual ~LinkAdaptation() = default;
    LinkAdaptation(const LinkAdaptation&) = delete;
    LinkAdaptation& operator=(const LinkAdaptation&) = delete;

    /**
     * \param prbs the most that the block may have
     * \param wantedBits it has the fewest resource blocks that hold these
     * \return an empty block of the best rate for a target, with the SINR that this rate needs
     */
    Block MakeBlock(double targetSinr,
                    const SlotFormat& format,
                    uint32_t prbs,
                    double wantedBits = HUGE_VAL) const;

    /// Gives a block another number of resource blocks, at the same rate.
    void Resize(Block& block, const SlotFormat& format, uint32_t prbs) const;

    /// \return the most data in a block of the whole band, after one header
    double GetBits(double targetSinr, const SlotFormat& format) const;

    /// \return the fewest resource blocks that hold a header and some data at any rate
    virtual uint32_t CountLeastPrbs(const SlotFormat& format) const;

    /// \return what the lowest rate needs, if the rates are a table
    virtual std::optional<double> GetLowestSinr() const;

    /// \return the weight of a block's weak sub-bands, as GetEffectiveSinr() takes it
    virtual double GetBeta(const Block& block) const;

  protected:
    /// Sets the rate of a block that has its resource blocks, and what that rate needs.
    virtual void ChooseRate(Block& block, double targetSinr, const SlotFormat& format) const;

    /// Sets its size, from its rate and its resource blocks.
    virtual void SetSize(Block& block, const SlotFormat& format) const;

    LinkModel& m_link;
    const AirInterface& m_air;
};

/**
 * \param beta of the exponential mapping; zero for the SINR of the same capacity
 * \param prbs a block's, by sub-band; at least one
 * \return the one SINR that is as good as those of the sub-bands
 */
double GetEffectiveSinr(double beta,
                        const std::vector<double>& sinr,
                        const std::vector<uint32_t>& prbs);

} // namespace ns3::edge

#endif // EDGE_LINK_ADAPTATION_H
