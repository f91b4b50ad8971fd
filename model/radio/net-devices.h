// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NET_DEVICES_H
#define EDGE_NET_DEVICES_H

#include "radio-net-device.h"

#include <map>

namespace ns3::edge
{

/// A user's device. Everything that it sends goes over the uplink to the controller.
class UserNetDevice : public RadioNetDevice
{
  public:
    static TypeId GetTypeId();

    double GetSinrTargetDb() const;
    double GetTargetSinr() const;
    double GetNoiseW(double bandwidthHz) const;
    double GetTxPowerW() const;

  protected:
    bool Transmit(Frame frame, const Address& to) override;

  private:
    double m_sinrTargetDb{0};
    double m_noiseFigureDb{0};
    double m_txPowerW{0};
};

/// A station's radio head. It has no address of its own, and sends what the controller tells it to.
class StationNetDevice : public RadioNetDevice
{
  public:
    static TypeId GetTypeId();

    double GetMaxPowerW() const;
    double GetPaEfficiency() const;

  protected:
    bool Transmit(Frame frame, const Address& to) override;

  private:
    double m_maxPowerW{0};
    double m_paEfficiency{0};
};

/// The one device through which the stations speak IP. It finds a user by address, without ARP.
class ControllerNetDevice : public RadioNetDevice
{
  public:
    static TypeId GetTypeId();

  protected:
    bool Transmit(Frame frame, const Address& to) override;

  private:
    std::vector<uint32_t> FindRecipients(const Frame& frame, const Address& to);
    bool IsForEveryone(Ipv4Address address);
    void LearnAddresses();

    std::map<Ipv4Address, uint32_t> m_users;
};

} // namespace ns3::edge

#endif // EDGE_NET_DEVICES_H
