// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FADING_CHANNEL_MODEL_H
#define EDGE_FADING_CHANNEL_MODEL_H

#include "antenna-heights.h"
#include "edge-channel-model.h"
#include "flat-propagation-loss-model.h"
#include "history.h"
#include "keyed-random.h"

namespace ns3::edge
{

/**
 * A channel that is an ns-3 propagation loss model times small-scale fading.
 *
 * A moving node's loss is that at the start of the period. The flat loss needs only positions, and
 * is worked out on demand. Another model needs the nodes themselves, so if it has random variables
 * or any node can move, all its links are sampled once a period, whether or not anything is sent.
 */
class FadingChannelModel : public ChannelModel
{
  public:
    static TypeId GetTypeId();

    void SetLossModel(const Ptr<PropagationLossModel>& loss);

    /// \return whether a mean gain depends on the distance alone, and falls with it
    bool IsFlat() const;

    void GetGains(uint32_t station,
                  uint32_t user,
                  const Time& time,
                  std::complex<double>* gains) override;
    double GetMeanGain(uint32_t station, uint32_t user, const Time& time) override;
    int64_t AssignStreams(int64_t stream) override;

  protected:
    void DoDispose() override;
    void Sample() override;

    /// \param [out] fading receives each antenna's, of unit mean power, made from GetRandom()
    virtual void GetFading(uint32_t station,
                           uint32_t user,
                           const Time& time,
                           std::complex<double>* fading) = 0;

    const KeyedRandom& GetRandom() const;

  private:
    double GetAmplitude(uint32_t station, uint32_t user, const Time& time);
    double AskLossModel(uint32_t station, uint32_t user);

    KeyedRandom m_random;
    AntennaHeights m_heights;
    Ptr<PropagationLossModel> m_loss;
    Ptr<FlatPropagationLossModel> m_flatLoss;  //!< The loss, if it is this and no more.
    History<std::vector<double>> m_amplitudes; //!< Users x stations, if the loss is sampled.
};

} // namespace ns3::edge

#endif // EDGE_FADING_CHANNEL_MODEL_H
