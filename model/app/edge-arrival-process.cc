// SPDX-License-Identifier: GPL-2.0-only

#include "edge-arrival-process.h"

#include "../core/name-checker.h"
#include "../optimizer/range-check.h"

#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <limits>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(ArrivalProcess);

TypeId
ArrivalProcess::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::ArrivalProcess").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

RequestOptions
ArrivalProcess::GetOptions()
{
    return {};
}

uint32_t
ArrivalProcess::GetWindow() const
{
    return 0;
}

void
ArrivalProcess::SetEpoch(const Time& /* epoch */)
{
}

/// A request when the client starts, or at random within a period, and one after each period.
class PeriodicArrivals : public ArrivalProcess
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::PeriodicArrivals")
                .SetParent<ArrivalProcess>()
                .SetGroupName("EdgeInference")
                .AddConstructor<PeriodicArrivals>()
                .AddAttribute("Period",
                              "The time between a user's requests; zero for one epoch.",
                              TimeValue(Seconds(0)),
                              MakeTimeAccessor(&PeriodicArrivals::m_period),
                              MakeTimeChecker(Seconds(0), Seconds(1e8)))
                .AddAttribute("MaxRequests",
                              "How many requests each user makes.",
                              UintegerValue(std::numeric_limits<uint32_t>::max()),
                              MakeUintegerAccessor(&PeriodicArrivals::m_maxRequests),
                              MakeUintegerChecker<uint32_t>())
                .AddAttribute(
                    "Phases",
                    "Whether all users ask at once, or each at a random time in the period.",
                    StringValue("aligned"),
                    MakeStringAccessor(&PeriodicArrivals::m_phases),
                    MakeNameChecker({"aligned", "random"}));
        return tid;
    }

    std::optional<Time> GetNextGap() override
    {
        if (m_made >= m_maxRequests)
        {
            return std::nullopt;
        }
        if (m_made++ > 0)
        {
            return m_period;
        }
        return m_phases == "random" ? Seconds(GetRandom().GetValue(0, m_period.GetSeconds()))
                                    : Time();
    }

    int64_t AssignStreams(int64_t stream) override
    {
        if (m_phases != "random")
        {
            return 0;
        }
        GetRandom().SetStream(stream);
        return 1;
    }

    void SetEpoch(const Time& epoch) override
    {
        m_period = m_period.IsZero() ? epoch : m_period;
    }

  private:
    /// Made when needed, as each variable moves the streams that ns-3 gives out by itself.
    UniformRandomVariable& GetRandom()
    {
        m_random = m_random ? m_random : CreateObject<UniformRandomVariable>();
        return *m_random;
    }

    Time m_period;
    std::string m_phases;
    Ptr<UniformRandomVariable> m_random;
    uint32_t m_maxRequests{0};
    uint32_t m_made{0};
};

/// Requests at independent, exponentially distributed gaps.
class PoissonArrivals : public ArrivalProcess
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::PoissonArrivals")
                .SetParent<ArrivalProcess>()
                .SetGroupName("EdgeInference")
                .AddConstructor<PoissonArrivals>()
                .AddAttribute("Period",
                              "The mean time between a user's requests; zero for one epoch.",
                              TimeValue(Seconds(0)),
                              MakeTimeAccessor(&PoissonArrivals::m_period),
                              MakeTimeChecker(Seconds(0), Seconds(1e8)));
        return tid;
    }

    std::optional<Time> GetNextGap() override
    {
        return Seconds(m_random->GetValue(m_period.GetSeconds(), 0));
    }

    int64_t AssignStreams(int64_t stream) override
    {
        m_random->SetStream(stream);
        return 1;
    }

    void SetEpoch(const Time& epoch) override
    {
        m_period = m_period.IsZero() ? epoch : m_period;
    }

  private:
    Time m_period;
    Ptr<ExponentialRandomVariable> m_random{CreateObject<ExponentialRandomVariable>()};
};

/// Requests at gaps that any random variable gives.
class RandomArrivals : public ArrivalProcess
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::RandomArrivals")
                .SetParent<ArrivalProcess>()
                .SetGroupName("EdgeInference")
                .AddConstructor<RandomArrivals>()
                .AddAttribute("Gap",
                              "The seconds before each of a user's requests.",
                              StringValue("ns3::UniformRandomVariable[Min=0|Max=0.2]"),
                              MakePointerAccessor(&RandomArrivals::m_gap),
                              MakePointerChecker<RandomVariableStream>());
        return tid;
    }

    std::optional<Time> GetNextGap() override
    {
        constexpr uint32_t maxAtOnce = 10000; // Beyond this, time is taken to stand still.
        const double gapS = GetVariable().GetValue();
        Range{0, 1e8}.Check("a value of ns3::edge::RandomArrivals::Gap", gapS);
        m_atOnce = Seconds(gapS).IsZero() ? m_atOnce + 1 : 0;
        Range{0, maxAtOnce}.Check("the run of zeros from ns3::edge::RandomArrivals::Gap", m_atOnce);
        return Seconds(gapS);
    }

    int64_t AssignStreams(int64_t stream) override
    {
        GetVariable().SetStream(stream);
        return 1;
    }

  private:
    RandomVariableStream& GetVariable() const
    {
        if (!m_gap)
        {
            throw std::invalid_argument("ns3::edge::RandomArrivals::Gap must be a random variable");
        }
        return *m_gap;
    }

    Ptr<RandomVariableStream> m_gap;
    uint32_t m_atOnce{0};
};

/// A fixed number of requests under way: the end of one is followed by the next, after a pause.
class ClosedLoopArrivals : public ArrivalProcess
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::ClosedLoopArrivals")
                .SetParent<ArrivalProcess>()
                .SetGroupName("EdgeInference")
                .AddConstructor<ClosedLoopArrivals>()
                .AddAttribute("ThinkTime",
                              "From the end of a request to the next.",
                              TimeValue(Seconds(0)),
                              MakeTimeAccessor(&ClosedLoopArrivals::m_thinkTime),
                              MakeTimeChecker(Seconds(0), Seconds(1e8)))
                .AddAttribute("Window",
                              "How many requests each user has under way.",
                              UintegerValue(1),
                              MakeUintegerAccessor(&ClosedLoopArrivals::m_window),
                              MakeUintegerChecker<uint32_t>(1, 10000));
        return tid;
    }

    std::optional<Time> GetNextGap() override
    {
        return m_made++ < m_window ? Time() : m_thinkTime;
    }

    uint32_t GetWindow() const override
    {
        return m_window;
    }

  private:
    Time m_thinkTime;
    uint32_t m_window{0};
    uint64_t m_made{0};
};

NS_OBJECT_ENSURE_REGISTERED(ClosedLoopArrivals);
NS_OBJECT_ENSURE_REGISTERED(PeriodicArrivals);
NS_OBJECT_ENSURE_REGISTERED(PoissonArrivals);
NS_OBJECT_ENSURE_REGISTERED(RandomArrivals);

} // namespace ns3::edge
