// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PRECODER_H
#define EDGE_PRECODER_H

#include "ns3/edge-component.h"
#include "ns3/edge-problem.h"

namespace ns3::edge
{

/// \ingroup edge-inference
/// What a precoder knows of one cluster, in one sub-band of one slot.
struct PrecoderState
{
    /// The granted users' estimated gains, and the stations that hold their data. The targets have
    /// their margins, and each user could meet its own alone. Powers are as for the whole band.
    Problem problem;

    std::vector<uint32_t> order;       //!< In which users are admitted; if empty, by priority.
    std::vector<double> errorVariance; //!< N x K: of the estimate, at each of a link's antennas.
    double phaseErrorRad{0};           //!< The rms error of each station's phase.
};

/**
 * \ingroup edge-inference
 * Finds the beams of a downlink slot. What they achieve is worked out from the true channel.
 */
class Precoder : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * A beam from a station that is not allowed, or above a station's power, makes Simulator::Run
     * throw std::invalid_argument, with the precoder's name and the fault.
     *
     * \return N x K x L weights in square-root watts; a user whose weights are all zero waits
     */
    virtual std::vector<std::complex<double>> Precode(const PrecoderState& state) = 0;

    /// \return whether Precode() may run for several clusters at once; by default not
    virtual bool IsThreadSafe() const;
};

} // namespace ns3::edge

#endif // EDGE_PRECODER_H
