// SPDX-License-Identifier: GPL-2.0-only

#include "net-devices.h"

#include "downlink.h"
#include "radio-channel.h"
#include "uplink.h"

#include "ns3/double.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

namespace
{

constexpr uint16_t IPV4_ETHERTYPE = 0x0800;
constexpr double THERMAL_NOISE_DBW_PER_HZ = -204;

std::vector<Ipv4InterfaceAddress>
ListAddresses(const Ptr<NetDevice>& device)
{
    std::vector<Ipv4InterfaceAddress> addresses;
    const Ptr<Ipv4> ip = device->GetNode()->GetObject<Ipv4>();
    const int32_t interface = ip ? ip->GetInterfaceForDevice(device) : -1;
    for (uint32_t i = 0; interface >= 0 && i < ip->GetNAddresses(interface); ++i)
    {
        addresses.push_back(ip->GetAddress(interface, i));
    }
    return addresses;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(UserNetDevice);
NS_OBJECT_ENSURE_REGISTERED(StationNetDevice);
NS_OBJECT_ENSURE_REGISTERED(ControllerNetDevice);

TypeId
UserNetDevice::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::UserNetDevice")
                                  .SetParent<RadioNetDevice>()
                                  .SetGroupName("EdgeInference")
                                  .AddConstructor<UserNetDevice>()
                                  .AddAttribute("SinrTargetDb",
                                                "The SINR that the beams must give the user.",
                                                DoubleValue(4),
                                                MakeDoubleAccessor(&UserNetDevice::m_sinrTargetDb),
                                                MakeDoubleChecker<double>(-50, 100))
                                  .AddAttribute("NoiseFigureDb",
                                                "The receiver's noise above -174 dBm/Hz.",
                                                DoubleValue(7),
                                                MakeDoubleAccessor(&UserNetDevice::m_noiseFigureDb),
                                                MakeDoubleChecker<double>(0, 100))
                                  .AddAttribute("TxPowerW",
                                                "The power that the user draws while it sends.",
                                                DoubleValue(0.2),
                                                MakeDoubleAccessor(&UserNetDevice::m_txPowerW),
                                                MakeDoubleChecker<double>(0, 1e3));
    return tid;
}

double
UserNetDevice::GetSinrTargetDb() const
{
    return m_sinrTargetDb;
}

double
UserNetDevice::GetTargetSinr() const
{
    return std::pow(10.0, m_sinrTargetDb / 10);
}

double
UserNetDevice::GetNoiseW(double bandwidthHz) const
{
    return bandwidthHz * std::pow(10.0, (THERMAL_NOISE_DBW_PER_HZ + m_noiseFigureDb) / 10);
}

double
UserNetDevice::GetTxPowerW() const
{
    return m_txPowerW;
}

bool
UserNetDevice::Transmit(Frame frame, const Address& /* to */)
{
    return GetRadio().GetUplink().Send(GetIndex(), std::move(frame));
}

TypeId
StationNetDevice::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::StationNetDevice")
            .SetParent<RadioNetDevice>()
            .SetGroupName("EdgeInference")
            .AddConstructor<StationNetDevice>()
            .AddAttribute("MaxPowerW",
                          "The most power that the station radiates, over all antennas.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&StationNetDevice::m_maxPowerW),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("PaEfficiency",
                          "Radiated power over the power that the amplifier draws.",
                          DoubleValue(0.25),
                          MakeDoubleAccessor(&StationNetDevice::m_paEfficiency),
                          MakeDoubleChecker<double>(1e-6, 1));
    return tid;
}

double
StationNetDevice::GetMaxPowerW() const
{
    return m_maxPowerW;
}

double
StationNetDevice::GetPaEfficiency() const
{
    return m_paEfficiency;
}

bool
StationNetDevice::Transmit(Frame frame, const Address& /* to */)
{
    Drop(frame, DropReason::NO_ROUTE);
    return false;
}

TypeId
ControllerNetDevice::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::ControllerNetDevice")
                                  .SetParent<RadioNetDevice>()
                                  .SetGroupName("EdgeInference")
                                  .AddConstructor<ControllerNetDevice>();
    return tid;
}

bool
ControllerNetDevice::Transmit(Frame frame, const Address& to)
{
    const std::vector<uint32_t> users = FindRecipients(frame, to);
    if (users.empty())
    {
        Drop(frame, DropReason::NO_ROUTE);
    }
    bool queued = false;
    for (const uint32_t user : users)
    {
        frame.packet = frame.packet->Copy();
        queued = GetRadio().GetDownlink().Send(user, frame) || queued;
    }
    return queued;
}

std::vector<uint32_t>
ControllerNetDevice::FindRecipients(const Frame& frame, const Address& to)
{
    // Without ARP, IP gives every packet the broadcast address, so its header decides.
    Ipv4Header header;
    if (frame.protocol == IPV4_ETHERTYPE && frame.packet->PeekHeader(header) > 0 &&
        !IsForEveryone(header.GetDestination()))
    {
        if (m_users.count(header.GetDestination()) == 0)
        {
            LearnAddresses();
        }
        const auto found = m_users.find(header.GetDestination());
        return found == m_users.end() ? std::vector<uint32_t>{} : std::vector{found->second};
    }
    const bool toGroup =
        Mac48Address::IsMatchingType(to) && Mac48Address::ConvertFrom(to).IsGroup();
    std::vector<uint32_t> users;
    for (uint32_t user = 0; user < GetRadio().GetNUsers(); ++user)
    {
        if (toGroup || GetRadio().GetUser(user).GetAddress() == to)
        {
            users.push_back(user);
        }
    }
    return users;
}

bool
ControllerNetDevice::IsForEveryone(Ipv4Address address)
{
    const std::vector<Ipv4InterfaceAddress> own = ListAddresses(this);
    return address.IsBroadcast() || address.IsMulticast() ||
           std::any_of(own.begin(), own.end(), [address](const Ipv4InterfaceAddress& subnet) {
               return subnet.GetBroadcast() == address;
           });
}

void
ControllerNetDevice::LearnAddresses()
{
    m_users.clear();
    for (uint32_t user = 0; user < GetRadio().GetNUsers(); ++user)
    {
        for (const Ipv4InterfaceAddress& address : ListAddresses(&GetRadio().GetUser(user)))
        {
            m_users[address.GetLocal()] = user;
        }
    }
}

} // namespace ns3::edge
