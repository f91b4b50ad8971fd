// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CONTROLLER_NET_DEVICE_H
#define EDGE_CONTROLLER_NET_DEVICE_H

#include "radio-net-device.h"

#include <map>

namespace ns3::edge
{

/**
 * The one device through which the stations speak IP. It finds a user by a packet's destination,
 * with no ARP and no neighbour discovery.
 */
class ControllerNetDevice : public RadioNetDevice
{
  public:
    static TypeId GetTypeId();

    /// Adds the user with the next index.
    void AddUser(const Ptr<NetDevice>& device);

  protected:
    void DoDispose() override;
    bool Transmit(Frame frame, const Address& to) override;

  private:
    std::vector<uint32_t> FindRecipients(const Frame& frame, const Address& to);
    std::vector<uint32_t> FindByMac(const Address& to) const;

    /// \param users the addresses of one IP version that were learnt before
    template <typename IpAddress>
    std::vector<uint32_t> FindByIp(const IpAddress& address, std::map<IpAddress, uint32_t>& users);

    std::vector<Ptr<NetDevice>> m_users;
    std::map<Ipv4Address, uint32_t> m_ipv4Users;
    std::map<Ipv6Address, uint32_t> m_ipv6Users;
};

} // namespace ns3::edge

#endif // EDGE_CONTROLLER_NET_DEVICE_H
