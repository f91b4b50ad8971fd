// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CHANNEL_MODEL_H
#define EDGE_CHANNEL_MODEL_H

#include "ns3/edge-component.h"
#include "ns3/mobility-model.h"
#include "ns3/nstime.h"

#include <complex>
#include <vector>

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * The true channel between every station's antennas and every user.
 *
 * A gain must depend on the seed, the link and the time alone, never on who asked before.
 */
class ChannelModel : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /// \return the index of a new station, counted from 0
    uint32_t AddStation(const Ptr<MobilityModel>& mobility);
    /// \return the index of a new user, counted from 0
    uint32_t AddUser(const Ptr<MobilityModel>& mobility);

    /// \return the number of stations
    uint32_t GetNStations() const;
    /// \return the number of users
    uint32_t GetNUsers() const;
    /// \return the number of antennas at each station
    uint32_t GetNAntennas() const;
    /// \return where a station is
    const Ptr<MobilityModel>& GetStationMobility(uint32_t station) const;
    /// \return where a user is
    const Ptr<MobilityModel>& GetUserMobility(uint32_t user) const;

    /**
     * \param station the station's index
     * \param user the user's index
     * \param time the present, or an earlier time
     * \param [out] gains receives one amplitude gain h for each antenna; the user hears h^H x
     */
    virtual void GetGains(uint32_t station,
                          uint32_t user,
                          const Time& time,
                          std::complex<double>* gains) = 0;

  protected:
    void DoDispose() override;

    /// \return the step of the grid on which the channel is redrawn or sampled
    const Time& GetPeriod() const;

  private:
    uint32_t m_antennas{0};                     //!< At each station.
    Time m_period;                              //!< The step of the grid.
    std::vector<Ptr<MobilityModel>> m_stations; //!< By index.
    std::vector<Ptr<MobilityModel>> m_users;    //!< By index.
};

/**
 * \ingroup edge-inference
 * What the scheduler and the beams know of the channel. This class knows it perfectly.
 */
class ChannelEstimator : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * \param channel the truth
     * \param station the station's index
     * \param user the user's index
     * \param [out] gains receives the present estimate for each antenna
     */
    virtual void Estimate(ChannelModel& channel,
                          uint32_t station,
                          uint32_t user,
                          std::complex<double>* gains);
};

} // namespace ns3::edge

#endif // EDGE_CHANNEL_MODEL_H
