// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DELAYED_ESTIMATOR_H
#define EDGE_DELAYED_ESTIMATOR_H

#include "edge-channel-model.h"
#include "keyed-random.h"

namespace ns3::edge
{

/// Knows the channel as it was measured some time ago, with an error. By default it is perfect.
class DelayedEstimator : public ChannelEstimator
{
  public:
    static TypeId GetTypeId();

    /// \return a bound on how long ago an estimate was measured
    virtual Time GetMaxAge() const;

    void Estimate(ChannelModel& channel,
                  uint32_t station,
                  uint32_t user,
                  std::complex<double>* gains) override;
    double GetErrorVariance(ChannelModel& channel, uint32_t station, uint32_t user) override;
    int64_t AssignStreams(int64_t stream) override;

  protected:
    /// \return when the newest estimate that has arrived was measured
    virtual Time GetMeasurementTime() const;

    /// \return the variance of the attribute's error and of the estimate's age, over the link's
    /// mean gain
    double GetErrorShare(ChannelModel& channel, uint32_t station, uint32_t user) const;

    /// Adds the error that the attribute ErrorVariance asks for.
    void AddError(ChannelModel& channel,
                  uint32_t station,
                  uint32_t user,
                  std::complex<double>* gains) const;

    Time m_delay;
    Time m_interval;
    double m_errorVariance{0};
    KeyedRandom m_random;
};

} // namespace ns3::edge

#endif // EDGE_DELAYED_ESTIMATOR_H
