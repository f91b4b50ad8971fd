// SPDX-License-Identifier: GPL-2.0-only

#include "edge-uplink.h"
#include "mac-context.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeRateUplink");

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
        const bool queued = GetMac().channel.GetUser(user).Enqueue(m_senders[user].queue,
                                                                   std::move(frame),
                                                                   m_queueBytes,
                                                                   DropReason::UPLINK_QUEUE_FULL);
        SendNext(user);
        return queued;
    }

    void Discard(uint32_t user, DropReason reason, const FrameFilter& filter) override
    {
        Sender& sender = m_senders[user];
        const std::vector<QueuedFrame> frames = sender.queue.Remove(filter);
        if (!frames.empty() && frames.front().begun)
        {
            sender.finish.Cancel();
            SendNext(user);
        }
        for (const Frame& frame : frames)
        {
            Drop(user, frame, reason);
        }
    }

    std::optional<std::pair<Time, double>> Predict(uint32_t user, double bytes) const override
    {
        const auto sender = m_senders.find(user);
        const double queuedBits = sender == m_senders.end() ? 0 : sender->second.queue.GetBits();
        return std::pair(Seconds((queuedBits + 8 * bytes) / m_rateBps) + m_delay,
                         GetSendingW(user) * 8 * bytes / m_rateBps);
    }

  private:
    double GetSendingW(uint32_t user) const
    {
        const UserNetDevice& device = GetMac().channel.GetUser(user);
        return device.GetDrawnW(device.GetTxPowerW(), device.GetTxPowerW() > 0 ? 1 : 0);
    }

    struct Sender
    {
        FrameQueue queue;
        EventId finish; //!< Of the frame at the front.
    };

    /// Starts the frame at the front, unless it is on the air already.
    void SendNext(uint32_t user)
    {
        Sender& sender = m_senders[user];
        UserNetDevice& device = GetMac().channel.GetUser(user);
        if (sender.queue.IsEmpty())
        {
            device.Radiate(0);
        }
        else if (QueuedFrame& frame = sender.queue.GetFront(); !frame.begun)
        {
            const Time duration = Seconds(frame.bitsLeft / m_rateBps);
            NS_LOG_DEBUG("user " << user << " sends for " << duration.As(Time::US));
            sender.finish = Simulator::Schedule(duration, &RateUplink::Finish, this, user);
            device.Begin(frame, GetMac().channel.GetController());
            device.Radiate(device.GetTxPowerW());
        }
    }

    void Finish(uint32_t user)
    {
        UserNetDevice& device = GetMac().channel.GetUser(user);
        if (const QueuedFrame& frame = m_senders[user].queue.GetFront(); frame.message)
        {
            GetMac().listener.OnUpload(*frame.message,
                                       GetSendingW(user) * frame.bitsLeft / m_rateBps);
        }
        GetMac().channel.GetController().Deliver(m_senders[user].queue.Pop(), device, m_delay);
        SendNext(user);
    }

    double m_rateBps{0};
    Time m_delay;
    uint32_t m_queueBytes{0};
    std::map<uint32_t, Sender> m_senders;
};

NS_OBJECT_ENSURE_REGISTERED(RateUplink);

} // namespace ns3::edge
