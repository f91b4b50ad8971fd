// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RADIO_CHANNEL_H
#define EDGE_RADIO_CHANNEL_H

#include "air-interface.h"
#include "controller-net-device.h"
#include "net-devices.h"

#include "ns3/channel.h"
#include "ns3/edge-channel-model.h"
#include "ns3/edge-link-state.h"

namespace ns3::edge
{

/// The air: the devices on it, and the true and the estimated gains between them.
class RadioChannel : public Channel
{
  public:
    static TypeId GetTypeId();

    RadioChannel(const Ptr<AirInterface>& air,
                 const Ptr<ChannelModel>& model,
                 const Ptr<ControllerNetDevice>& controller);

    /// The devices of stations and users must be on nodes that have a mobility model, a NodeState
    /// and an EnergyModel.
    void AddStation(const Ptr<StationNetDevice>& device);
    void AddUser(const Ptr<UserNetDevice>& device);
    void SetEstimator(const Ptr<ChannelEstimator>& estimator);

    uint32_t GetNStations() const;
    uint32_t GetNUsers() const;
    StationNetDevice& GetStation(uint32_t station) const;
    UserNetDevice& GetUser(uint32_t user) const;
    ControllerNetDevice& GetController() const;
    ChannelModel& GetModel() const;
    const AirInterface& GetAir() const;

    /// \return whether a user's own station is the nearest, and not the strongest
    bool GoesByPlace() const;

    /// \return the part of the band that has signal and noise
    double GetBandwidthHz() const;

    /// These give a link's gain at each antenna now.
    /// \throws std::invalid_argument naming the model, if one is not finite
    void GetGains(uint32_t station,
                  uint32_t user,
                  const Subband& subband,
                  std::complex<double>* gains) const;
    void Estimate(uint32_t station,
                  uint32_t user,
                  const Subband& subband,
                  std::complex<double>* gains) const;

    /// \return stations x users: the variance of those estimates' errors
    std::vector<double> ListErrorVariances(const std::vector<uint32_t>& stations,
                                           const std::vector<uint32_t>& users,
                                           const Subband& subband) const;

    Transmitters GetTransmitters(const std::vector<uint32_t>& stations) const;
    UserLink GetLink(const std::vector<uint32_t>& stations, uint32_t user) const;

    /// \return those of some stations that are up
    std::vector<uint32_t> KeepUp(std::vector<uint32_t> stations) const;

    /// Wakes stations, and keeps them awake for a time. \return whether any is still waking
    bool Wake(const std::vector<uint32_t>& stations, const Time& stay) const;

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

  protected:
    void DoDispose() override;

  private:
    double m_bandwidthHz{0};
    Ptr<AirInterface> m_air;
    Ptr<ChannelModel> m_model;
    Ptr<ChannelEstimator> m_estimator;
    Ptr<ControllerNetDevice> m_controller;
    std::vector<Ptr<StationNetDevice>> m_stations;
    std::vector<Ptr<UserNetDevice>> m_users;
    std::vector<Ptr<NetDevice>> m_devices;
};

} // namespace ns3::edge

#endif // EDGE_RADIO_CHANNEL_H
