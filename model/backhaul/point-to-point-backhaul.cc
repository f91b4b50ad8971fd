// SPDX-License-Identifier: GPL-2.0-only

#include "../core/type-ids.h"
#include "edge-backhaul.h"

#include "ns3/channel.h"
#include "ns3/double.h"
#include "ns3/ipv4-header.h"
#include "ns3/log.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/simulator.h"
#include "ns3/udp-header.h"

#include <algorithm>
#include <deque>
#include <memory>
#include <optional>
#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgePointToPointBackhaul");

namespace
{

constexpr uint16_t IPV4_PROTOCOL = 0x0800;
constexpr uint8_t UDP_PROTOCOL = 17;
constexpr uint16_t PORT = 7101;

/// What an MTU of 1,500 bytes leaves after the IPv4 and UDP headers.
constexpr uint32_t MAX_PAYLOAD_BYTES = 1472;

/// The UDP, IPv4 and PPP headers.
constexpr uint32_t HEADER_BYTES = 30;

/// \return a datagram between the link-local addresses of a link's two ends
Ptr<Packet>
MakeDatagram(uint32_t payloadBytes)
{
    const auto packet = Create<Packet>(payloadBytes);
    UdpHeader udp;
    udp.SetSourcePort(PORT);
    udp.SetDestinationPort(PORT);
    packet->AddHeader(udp);
    Ipv4Header ip;
    ip.SetSource(Ipv4Address("169.254.1.1"));
    ip.SetDestination(Ipv4Address("169.254.1.2"));
    ip.SetProtocol(UDP_PROTOCOL);
    ip.SetPayloadSize(packet->GetSize());
    ip.SetTtl(1);
    ip.EnableChecksum();
    packet->AddHeader(ip);
    return packet;
}

/// Feeds transfers to one link, a packet ahead of the wire, so that the device's queue never
/// overflows.
class Feeder
{
  public:
    using PowerCallback = std::function<void(uint64_t request, double powerW)>;

    Feeder(const Ptr<NetDevice>& sender,
           const Ptr<NetDevice>& receiver,
           double energyPerBitJ,
           PowerCallback setPower)
        : m_sender(sender),
          m_energyPerBitJ(energyPerBitJ),
          m_setPower(std::move(setPower))
    {
        m_sender->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Feeder::OnBegin, this));
        m_sender->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&Feeder::OnEnd, this));
        receiver->TraceConnectWithoutContext("PhyRxDrop", MakeCallback(&Feeder::OnLoss, this));
        receiver->TraceConnectWithoutContext("MacRx", MakeCallback(&Feeder::OnArrival, this));
    }

    /// \return the delay until the last bit of a transfer that is added now has left
    Time Predict(uint32_t bytes) const
    {
        return Max(m_busyUntil - Simulator::Now(), Time()) + GetDuration(bytes);
    }

    /// Like the rate, it is read from the link, where a script may have changed it.
    Time GetDelay() const
    {
        static const auto delay = LookUpAttribute("ns3::PointToPointChannel::Delay").accessor;
        TimeValue value;
        delay->Get(PeekPointer(m_sender->GetChannel()), value);
        return value.Get();
    }

    void Add(Transfer transfer)
    {
        const uint32_t bytes = std::max(transfer.bytes, 1U);
        transfer.bytes = bytes;
        m_busyUntil = Simulator::Now() + Predict(bytes);
        m_unsent.push_back({std::make_shared<Transfer>(std::move(transfer)), bytes});
        Feed();
    }

    /// The packets that the device already has still cross, but are not sent again if lost.
    /// \return the time that the rest would have taken
    Time Cancel(uint64_t request)
    {
        const auto stop = [request](const Piece& piece) {
            if (piece.transfer->request == request)
            {
                piece.transfer->arrived = nullptr;
            }
        };
        if (m_queued)
        {
            stop(m_queued->second);
        }
        for (const Carried& carried : m_onTheWire)
        {
            stop(carried.second);
        }
        Time saved;
        for (const Piece& piece : m_unsent)
        {
            stop(piece);
            saved += IsStopped(piece) ? GetDuration(piece.bytes) : Time();
        }
        m_unsent.erase(std::remove_if(m_unsent.begin(), m_unsent.end(), &IsStopped),
                       m_unsent.end());
        m_busyUntil -= saved;
        return saved;
    }

  private:
    /// Some bytes of a transfer, whose own count is of those that have yet to arrive.
    struct Piece
    {
        std::shared_ptr<Transfer> transfer;
        uint32_t bytes;
    };

    static bool IsStopped(const Piece& piece)
    {
        return !piece.transfer->arrived;
    }

    DataRate GetRate() const
    {
        static const auto rate = LookUpAttribute("ns3::PointToPointNetDevice::DataRate").accessor;
        DataRateValue value;
        rate->Get(PeekPointer(m_sender), value);
        return value.Get();
    }

    /// \return the time that some bytes take on the wire, with their headers
    Time GetDuration(uint32_t bytes) const
    {
        const auto getTime = [rate = GetRate()](uint32_t payloadBytes) {
            return rate.CalculateBytesTxTime(payloadBytes + HEADER_BYTES);
        };
        const uint32_t rest = bytes % MAX_PAYLOAD_BYTES;
        return TimeStep(getTime(MAX_PAYLOAD_BYTES).GetTimeStep() * (bytes / MAX_PAYLOAD_BYTES)) +
               (rest > 0 ? getTime(rest) : Time());
    }

    void Feed()
    {
        if (m_queued || m_unsent.empty())
        {
            return;
        }
        Piece& rest = m_unsent.front();
        const Piece piece{rest.transfer, std::min(rest.bytes, MAX_PAYLOAD_BYTES)};
        rest.bytes -= piece.bytes;
        if (rest.bytes == 0)
        {
            m_unsent.pop_front();
        }
        const Ptr<Packet> packet = MakeDatagram(piece.bytes);
        m_queued = {packet->GetUid(), piece};
        // The queue is full only if a script sends on the link too; a later packet's start retries.
        if (!m_sender->Send(packet, m_sender->GetBroadcast(), IPV4_PROTOCOL))
        {
            m_queued.reset();
            m_unsent.push_front(piece);
        }
    }

    void OnBegin(Ptr<const Packet> packet)
    {
        if (m_queued && m_queued->first == packet->GetUid())
        {
            const uint64_t request = m_queued->second.transfer->request;
            m_onTheWire.push_back(*m_queued);
            m_queued.reset();
            const Time duration = GetRate().CalculateBytesTxTime(packet->GetSize());
            m_setPower(request, m_energyPerBitJ * 8 * packet->GetSize() / duration.GetSeconds());
        }
        Feed();
    }

    void OnEnd(Ptr<const Packet> /* packet */)
    {
        m_setPower(0, 0);
    }

    void OnLoss(Ptr<const Packet> packet)
    {
        if (const std::optional<Piece> piece = TakeOffTheWire(*packet))
        {
            NS_LOG_DEBUG("packet " << packet->GetUid() << " is lost, and sent again");
            m_busyUntil = Simulator::Now() + Predict(piece->bytes);
            m_unsent.push_front(*piece);
            Feed();
        }
    }

    void OnArrival(Ptr<const Packet> packet)
    {
        if (const std::optional<Piece> piece = TakeOffTheWire(*packet))
        {
            piece->transfer->bytes -= piece->bytes;
            if (piece->transfer->bytes == 0)
            {
                piece->transfer->arrived();
            }
        }
    }

    /// \return what a packet that has crossed carries, if it is of a wanted transfer
    std::optional<Piece> TakeOffTheWire(const Packet& packet)
    {
        if (m_onTheWire.empty() || m_onTheWire.front().first != packet.GetUid())
        {
            return std::nullopt;
        }
        Piece piece = m_onTheWire.front().second;
        m_onTheWire.pop_front();
        return IsStopped(piece) ? std::nullopt : std::optional(piece);
    }

    using Carried = std::pair<uint64_t, Piece>; //!< With its packet's uid.

    Ptr<NetDevice> m_sender;
    double m_energyPerBitJ;
    PowerCallback m_setPower;
    std::deque<Piece> m_unsent;
    std::optional<Carried> m_queued; //!< In the device's queue.
    std::deque<Carried> m_onTheWire;
    Time m_busyUntil;
};

} // namespace

/// An ns-3 point-to-point link to each station, which transfers cross as UDP datagrams.
class PointToPointBackhaul : public Backhaul
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::PointToPointBackhaul")
                .SetParent<Backhaul>()
                .SetGroupName("EdgeInference")
                .AddConstructor<PointToPointBackhaul>()
                .AddAttribute("RateBps",
                              "The bits per second of each link.",
                              DoubleValue(1e9),
                              MakeDoubleAccessor(&PointToPointBackhaul::m_rateBps),
                              MakeDoubleChecker<double>(1e3, 1e11))
                .AddAttribute("Delay",
                              "From a packet's last bit to its arrival.",
                              TimeValue(MicroSeconds(100)),
                              MakeTimeAccessor(&PointToPointBackhaul::m_delay),
                              MakeTimeChecker(Seconds(0), Seconds(3600)))
                .AddAttribute("EnergyPerBitJ",
                              "The joules for each bit on a link, headers included.",
                              DoubleValue(1e-8),
                              MakeDoubleAccessor(&PointToPointBackhaul::m_energyPerBitJ),
                              MakeDoubleChecker<double>(0, 1));
        return tid;
    }

    void Send(Transfer transfer) override
    {
        Feeder& feeder = GetFeeder(transfer.link);
        feeder.Add(std::move(transfer));
    }

    Time Predict(const BackhaulLink& link, uint32_t bytes) const override
    {
        return GetFeeder(link).Predict(bytes) + GetFeeder(link).GetDelay();
    }

    double GetEnergyJ(const BackhaulLink& /* link */, uint32_t bytes) const override
    {
        const double packets = std::ceil(static_cast<double>(bytes) / MAX_PAYLOAD_BYTES);
        return m_energyPerBitJ * 8 * (bytes + packets * HEADER_BYTES);
    }

    Time Cancel(const BackhaulLink& link, uint64_t request) override
    {
        return GetFeeder(link).Cancel(request);
    }

  protected:
    void Connect(const Ptr<Node>& controller, const NodeContainer& stations) override
    {
        const DataRate rate(std::llround(m_rateBps));
        PointToPointHelper helper;
        helper.SetDeviceAttribute("DataRate", DataRateValue(rate));
        helper.SetChannelAttribute("Delay", TimeValue(m_delay));
        for (uint32_t n = 0; n < stations.GetN(); ++n)
        {
            const NetDeviceContainer ends = helper.Install(controller, stations.Get(n));
            for (const Direction direction : {Direction::DOWN, Direction::UP})
            {
                const uint32_t sender = direction == Direction::DOWN ? 0 : 1;
                const auto setPower = [this, n, direction](uint64_t request, double powerW) {
                    SetPowerW({n, direction}, request, powerW);
                };
                m_feeders.push_back(std::make_unique<Feeder>(ends.Get(sender),
                                                             ends.Get(1 - sender),
                                                             m_energyPerBitJ,
                                                             setPower));
            }
        }
    }

  private:
    Feeder& GetFeeder(const BackhaulLink& link) const
    {
        return *m_feeders.at(2 * link.station + (link.direction == Direction::DOWN ? 0 : 1));
    }

    double m_rateBps{0};
    Time m_delay;
    double m_energyPerBitJ{0};
    std::vector<std::unique_ptr<Feeder>> m_feeders; //!< By station: down, then up.
};

NS_OBJECT_ENSURE_REGISTERED(PointToPointBackhaul);

} // namespace ns3::edge
