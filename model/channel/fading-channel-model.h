// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FADING_CHANNEL_MODEL_H
#define EDGE_FADING_CHANNEL_MODEL_H

#include "edge-channel-model.h"
#include "keyed-random.h"

#include "ns3/event-id.h"
#include "ns3/propagation-loss-model.h"

namespace ns3::edge
{

/**
 * A channel that is an ns-3 propagation loss model times small-scale fading.
 *
 * A loss model without random variables is asked on demand. One that has them draws when it is
 * asked, so all its links are sampled once a period, whether or not anything is sent. The loss is
 * always the present one; only the fading can be asked about the past.
 */
class FadingChannelModel : public ChannelModel
{
  public:
    static TypeId GetTypeId();

    void SetLossModel(const Ptr<PropagationLossModel>& loss);

    void GetGains(uint32_t station,
                  uint32_t user,
                  const Time& time,
                  std::complex<double>* gains) override;
    int64_t AssignStreams(int64_t stream) override;

  protected:
    void DoDispose() override;

    /// \return one antenna's fading, of unit mean power, made from GetRandom()
    virtual std::complex<double> GetFading(uint32_t station,
                                           uint32_t user,
                                           uint32_t antenna,
                                           const Time& time) const = 0;

    const KeyedRandom& GetRandom() const;

  private:
    double GetAmplitude(uint32_t station, uint32_t user);
    double AskLossModel(uint32_t station, uint32_t user) const;
    void SampleIfDue();
    void SampleEachPeriod();

    KeyedRandom m_random;
    Ptr<PropagationLossModel> m_loss;
    bool m_lossIsRandom{false};
    int64_t m_sampledPeriod{-1};
    std::vector<double> m_amplitudes; //!< Users x stations, from a random loss model.
    EventId m_sampling;
};

} // namespace ns3::edge

#endif // EDGE_FADING_CHANNEL_MODEL_H
