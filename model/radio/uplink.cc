// SPDX-License-Identifier: GPL-2.0-only

#include "uplink.h"

#include "ns3/double.h"
#include "ns3/edge-energy-model.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(Uplink);

TypeId
Uplink::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::Uplink").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

void
Uplink::SetRadio(const Ptr<RadioChannel>& radio)
{
    m_radio = radio;
}

void
Uplink::DoDispose()
{
    m_radio = nullptr;
    Component::DoDispose();
}

RadioChannel&
Uplink::GetRadio() const
{
    return *m_radio;
}

/// Gives every user a rate and a delay of its own, with no errors, wherever it is.
class RateUplink : public Uplink
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::RateUplink")
                .SetParent<Uplink>()
                .SetGroupName("EdgeInference")
                .AddConstructor<RateUplink>()
                .AddAttribute("RateBps",
                              "Each user's bits per second.",
                              DoubleValue(10e6),
                              MakeDoubleAccessor(&RateUplink::m_rateBps),
                              MakeDoubleChecker<double>(1, 1e15))
                .AddAttribute("Delay",
                              "From a packet's last bit to its arrival at the controller.",
                              TimeValue(MilliSeconds(1)),
                              MakeTimeAccessor(&RateUplink::m_delay),
                              MakeTimeChecker(Seconds(0), Seconds(3600)))
                .AddAttribute("QueueBytes",
                              "A user's queue takes no new message once it holds this much.",
                              UintegerValue(1000000),
                              MakeUintegerAccessor(&RateUplink::m_queueBytes),
                              MakeUintegerChecker<uint32_t>(1));
        return tid;
    }

    bool Send(uint32_t user, Frame frame) override
    {
        FrameQueue& queue = m_queues[user];
        if (!queue.Accepts(frame, m_queueBytes))
        {
            GetRadio().GetUser(user).Drop(frame, DropReason::UPLINK_QUEUE_FULL);
            return false;
        }
        const bool wasIdle = queue.IsEmpty();
        queue.Push(std::move(frame));
        if (wasIdle)
        {
            SendNext(user);
        }
        return true;
    }

  private:
    void SendNext(uint32_t user)
    {
        FrameQueue& queue = m_queues[user];
        const UserNetDevice& device = GetRadio().GetUser(user);
        device.GetNode()->GetObject<EnergyModel>()->SetPowerW(
            EnergyPart::TRANSMIT,
            queue.IsEmpty() ? 0 : device.GetTxPowerW());
        if (!queue.IsEmpty())
        {
            const Time duration = Seconds(queue.GetFront().bitsLeft / m_rateBps);
            Simulator::Schedule(duration, &RateUplink::Finish, this, user);
        }
    }

    void Finish(uint32_t user)
    {
        const Address from = GetRadio().GetUser(user).GetAddress();
        GetRadio().GetController().Deliver(m_queues[user].Pop(), from, m_delay);
        SendNext(user);
    }

    double m_rateBps{0};
    Time m_delay;
    uint32_t m_queueBytes{0};
    std::map<uint32_t, FrameQueue> m_queues;
};

NS_OBJECT_ENSURE_REGISTERED(RateUplink);

} // namespace ns3::edge
