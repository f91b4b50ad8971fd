// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SOUNDING_ESTIMATOR_H
#define EDGE_SOUNDING_ESTIMATOR_H

#include "../../channel/delayed-estimator.h"
#include "nr-air-interface.h"

#include <functional>
#include <unordered_map>

namespace ns3::edge
{

/// What the pilots are sent and heard with, over the whole band.
struct PilotPowers
{
    std::function<double(uint32_t)> ofUserW; //!< Zero for one that is away.
    std::function<double(uint32_t)> noiseAtUserW;
    std::function<double(uint32_t)> ofStationW;
    std::function<double(uint32_t)> noiseAtStationW;
};

/// Knows the channel from the last pilots, by linear MMSE. Its base's delay and error come on top.
class SoundingEstimator : public DelayedEstimator
{
  public:
    static TypeId GetTypeId();

    void Attach(const Ptr<NrAirInterface>& air, PilotPowers powers);

    /// \return a pilot for each of the users at these places, so that those who share one are far
    /// apart
    std::vector<uint32_t> ChoosePilots(const std::vector<Vector>& places) const;

    void SetPilots(std::vector<uint32_t> pilots);

    Time GetMaxAge() const override;
    void Estimate(ChannelModel& channel,
                  uint32_t station,
                  uint32_t user,
                  std::complex<double>* gains) override;
    double GetErrorVariance(ChannelModel& channel, uint32_t station, uint32_t user) override;

  protected:
    Time GetMeasurementTime() const override;

  private:
    /// What one sounding has told of a link.
    struct Sounded
    {
        Time time{Time::Min()};
        double meanGain{0};
        std::vector<double> offsetsHz;
        std::vector<std::complex<double>> gains; //!< Those offsets x antennas.
        std::array<double, 2> variances{};       //!< By whether it was reported.
    };

    /// \return whether the user must measure the tuned frequency, as nothing is sent up on it
    bool IsReported(const ChannelModel& channel) const;

    /// \return the link's entry, and the place of the tuned frequency in it
    std::pair<const Sounded*, std::size_t> Recall(ChannelModel& channel,
                                                  uint32_t station,
                                                  uint32_t user);

    /// These give the estimate's gains. \return the variance of its error
    double HearUser(ChannelModel& channel,
                    uint32_t station,
                    uint32_t user,
                    double mean,
                    std::complex<double>* gains) const;
    double HearStation(ChannelModel& channel,
                       uint32_t station,
                       uint32_t user,
                       double mean,
                       std::complex<double>* gains) const;
    void AddNoise(const ChannelModel& channel,
                  uint64_t key,
                  double variance,
                  std::complex<double>* gains) const;

    mutable std::vector<std::complex<double>> m_truth; //!< Scratch, for one link.
    uint32_t m_nPilots{0};
    double m_reportError{0};
    Ptr<NrAirInterface> m_air;
    PilotPowers m_powers;
    std::vector<uint32_t> m_pilots;                //!< By user.
    std::vector<std::vector<uint32_t>> m_holders;  //!< By pilot.
    std::unordered_map<uint64_t, Sounded> m_links; //!< Those that have been asked for.
    mutable std::pair<Time, Time> m_measurement{Time::Min(), Time()}; //!< When asked; the answer.
};

} // namespace ns3::edge

#endif // EDGE_SOUNDING_ESTIMATOR_H
