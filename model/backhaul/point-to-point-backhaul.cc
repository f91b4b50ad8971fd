// SPDX-License-Identifier: GPL-2.0-only

#include "../energy/node-access.h"
#include "backhaul.h"

#include "ns3/double.h"
#include "ns3/edge-energy-model.h"
#include "ns3/edge-node-state.h"
#include "ns3/ipv4-header.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/simulator.h"
#include "ns3/udp-header.h"

#include <algorithm>
#include <deque>
#include <memory>
#include <utility>

namespace ns3::edge
{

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

/// Feeds inputs to one link, a packet ahead of the wire, so that the device's queue never
/// overflows.
class Feeder
{
  public:
    /// \param devices the controller's, then the station's
    Feeder(const NetDeviceContainer& devices,
           DataRate rate,
           double energyPerBitJ,
           Backhaul::ChargeCallback charge)
        : m_sender(devices.Get(0)),
          m_energy(devices.Get(1)->GetNode()->GetObject<EnergyModel>()),
          m_state(devices.Get(1)->GetNode()->GetObject<NodeState>()),
          m_rate(rate),
          m_energyPerBitJ(energyPerBitJ),
          m_charge(std::move(charge))
    {
        const Ptr<NetDevice> receiver = devices.Get(1);
        m_sender->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Feeder::OnBegin, this));
        m_sender->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&Feeder::OnEnd, this));
        receiver->TraceConnectWithoutContext("PhyRxDrop", MakeCallback(&Feeder::OnLoss, this));
        receiver->TraceConnectWithoutContext("MacRx", MakeCallback(&Feeder::OnArrival, this));
        NodeAccess::AddListener(*m_state, [this](NodeMode /* mode */) { OnMode(); });
    }

    /// \return the delay until the last bit of an input that is added now has left
    Time Predict(uint32_t bytes) const
    {
        return Max(m_busyUntil - Simulator::Now(), Time()) + GetDuration(bytes);
    }

    void Add(Backhaul::Input input)
    {
        const uint32_t bytes = std::max(input.bytes, 1U);
        input.bytes = bytes;
        m_busyUntil = Simulator::Now() + Predict(bytes);
        m_unsent.push_back({std::make_shared<Backhaul::Input>(std::move(input)), bytes});
        Feed();
    }

    /// The packets that the device already has still cross, but are not sent again if lost.
    /// \return the time that the rest would have taken
    Time Cancel(uint64_t request)
    {
        const auto stop = [request](const Piece& piece) {
            if (piece.input->request == request)
            {
                piece.input->arrived = nullptr;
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
    /// Some bytes of an input, whose own count is of those that have yet to arrive.
    struct Piece
    {
        std::shared_ptr<Backhaul::Input> input;
        uint32_t bytes;
    };

    /// The power for the packet that is being sent.
    struct Spell
    {
        std::optional<uint64_t> request;
        double powerW{0};
        Time end;
    };

    static bool IsStopped(const Piece& piece)
    {
        return !piece.input->arrived;
    }

    /// \return the time that some bytes take on the wire, with their headers
    Time GetDuration(uint32_t bytes) const
    {
        const auto getTime = [this](uint32_t payloadBytes) {
            return m_rate.CalculateBytesTxTime(payloadBytes + HEADER_BYTES);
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
        const Piece piece{rest.input, std::min(rest.bytes, MAX_PAYLOAD_BYTES)};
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
            const std::optional<uint64_t> request = m_queued->second.input->request;
            m_onTheWire.push_back(*m_queued);
            m_queued.reset();
            StartSpell(request, packet->GetSize());
        }
        Feed();
    }

    /// A link is on its station's ledger, so it draws nothing while the station is down.
    void StartSpell(std::optional<uint64_t> request, uint32_t bytes)
    {
        if (!m_state->IsUp())
        {
            return;
        }
        const Time duration = m_rate.CalculateBytesTxTime(bytes);
        const double powerW = m_energyPerBitJ * 8 * bytes / duration.GetSeconds();
        m_spell = {request, powerW, Simulator::Now() + duration};
        if (request)
        {
            m_charge(*request, powerW, duration);
        }
        NodeAccess::SetPowerW(*m_energy, EnergyPart::BACKHAUL, powerW);
    }

    void EndSpell()
    {
        const Spell spell = std::exchange(m_spell, {});
        if (spell.request && spell.end > Simulator::Now())
        {
            m_charge(*spell.request, -spell.powerW, spell.end - Simulator::Now());
        }
        NodeAccess::SetPowerW(*m_energy, EnergyPart::BACKHAUL, 0);
    }

    void OnEnd(Ptr<const Packet> /* packet */)
    {
        EndSpell();
    }

    void OnMode()
    {
        if (!m_state->IsUp())
        {
            EndSpell();
        }
    }

    void OnLoss(Ptr<const Packet> packet)
    {
        if (const std::optional<Piece> piece = TakeOffTheWire(*packet))
        {
            m_busyUntil = Simulator::Now() + Predict(piece->bytes);
            m_unsent.push_front(*piece);
            Feed();
        }
    }

    void OnArrival(Ptr<const Packet> packet)
    {
        if (const std::optional<Piece> piece = TakeOffTheWire(*packet))
        {
            piece->input->bytes -= piece->bytes;
            if (piece->input->bytes == 0)
            {
                piece->input->arrived();
            }
        }
    }

    /// \return what a packet that has reached the station carries, if it is of a wanted input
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
    Ptr<EnergyModel> m_energy;
    Ptr<NodeState> m_state;
    DataRate m_rate;
    double m_energyPerBitJ;
    Backhaul::ChargeCallback m_charge;
    std::deque<Piece> m_unsent;
    std::optional<Carried> m_queued; //!< In the device's queue.
    std::deque<Carried> m_onTheWire;
    Spell m_spell;
    Time m_busyUntil;
};

} // namespace

/// An ns-3 point-to-point link to each station, which inputs cross as UDP datagrams.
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

    void Connect(const Ptr<Node>& controller,
                 const NodeContainer& stations,
                 const ChargeCallback& charge) override
    {
        const DataRate rate(std::llround(m_rateBps));
        PointToPointHelper helper;
        helper.SetDeviceAttribute("DataRate", DataRateValue(rate));
        helper.SetChannelAttribute("Delay", TimeValue(m_delay));
        for (auto station = stations.Begin(); station != stations.End(); ++station)
        {
            m_feeders.push_back(std::make_unique<Feeder>(helper.Install(controller, *station),
                                                         rate,
                                                         m_energyPerBitJ,
                                                         charge));
        }
    }

    Time Cancel(uint32_t station, uint64_t request) override
    {
        return m_feeders.at(station)->Cancel(request);
    }

    Time Predict(uint32_t station, uint32_t bytes) const override
    {
        return m_feeders.at(station)->Predict(bytes) + m_delay;
    }

  protected:
    void Carry(uint32_t station, Input input) override
    {
        m_feeders.at(station)->Add(std::move(input));
    }

  private:
    double m_rateBps{0};
    Time m_delay;
    double m_energyPerBitJ{0};
    std::vector<std::unique_ptr<Feeder>> m_feeders; //!< By station.
};

NS_OBJECT_ENSURE_REGISTERED(PointToPointBackhaul);

} // namespace ns3::edge
