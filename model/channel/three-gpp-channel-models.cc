// SPDX-License-Identifier: GPL-2.0-only

#include "../core/name-checker.h"
#include "../optimizer/range-check.h"
#include "carrier.h"
#include "edge-channel-model.h"
#include "keyed-random.h"
#include "motion-track.h"
#include "three-gpp-probe.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeTr38901ChannelModel");

/**
 * ns-3's model of 3GPP TR 38.901, at the carrier frequency. It draws when it is asked, so every
 * link is sampled on the grid, from streams that the link and the time select.
 */
class Tr38901ChannelModel : public ChannelModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::Tr38901ChannelModel")
                .SetParent<ChannelModel>()
                .SetGroupName("EdgeInference")
                .AddAttribute("FrequencyHz",
                              "The carrier.",
                              DoubleValue(DEFAULT_FREQUENCY_HZ),
                              MakeDoubleAccessor(&Tr38901ChannelModel::m_frequencyHz),
                              MakeDoubleChecker<double>(0.5e9, 100e9))
                .AddAttribute("UserHeightM",
                              "The height of the antenna of each user that stands at height 0.",
                              DoubleValue(1.5),
                              MakeDoubleAccessor(&Tr38901ChannelModel::m_userHeightM),
                              MakeDoubleChecker<double>(1.5, 9.5))
                .AddAttribute("Rows",
                              "The rows of a station's array, among which its antennas divide.",
                              UintegerValue(1),
                              MakeUintegerAccessor(&Tr38901ChannelModel::m_rows),
                              MakeUintegerChecker<uint32_t>(1, 1024))
                .AddAttribute("LineOfSight",
                              "Which links have one: at random by the standard, all or none.",
                              StringValue("random"),
                              MakeStringAccessor(&Tr38901ChannelModel::m_lineOfSight),
                              MakeNameChecker({"random", "always", "never"}))
                .AddAttribute("PeriodsPerDraw",
                              "For how many periods a link keeps its clusters.",
                              UintegerValue(1),
                              MakeUintegerAccessor(&Tr38901ChannelModel::m_periodsPerDraw),
                              MakeUintegerChecker<uint32_t>(1));
        return tid;
    }

    void Prepare(uint32_t stations, uint32_t users) override
    {
        ThreeGppProbe::CheckRelease();
        Range{0, 250e3}.Check("with a TR 38.901 channel, stations x users",
                              static_cast<double>(stations) * users);
        if (GetNAntennas() % m_rows != 0)
        {
            throw std::invalid_argument("ns3::edge::Tr38901ChannelModel::Rows is " +
                                        std::to_string(m_rows) + "; it must divide the " +
                                        std::to_string(GetNAntennas()) + " antennas");
        }
        NS_LOG_INFO(m_scenario << " at " << m_frequencyHz << " Hz, " << stations << " stations, "
                               << users << " users");
        StartSampling();
    }

    void GetGains(uint32_t station,
                  uint32_t user,
                  const Time& time,
                  std::complex<double>* gains) override
    {
        const LinkSample& link = GetSample(station, user, time);
        link.clusters->Sum(GetStationTrack(station).GetPosition(time),
                           GetUserTrack(user).GetPosition(time),
                           gains);
        for (uint32_t antenna = 0; antenna < GetNAntennas(); ++antenna)
        {
            gains[antenna] *= link.amplitude;
        }
    }

    double GetMeanGain(uint32_t station, uint32_t user, const Time& time) override
    {
        return std::pow(GetSample(station, user, time).amplitude, 2);
    }

    int64_t AssignStreams(int64_t stream) override
    {
        m_random = KeyedRandom(stream);
        return 1;
    }

  protected:
    /// \param name as in the names of ns-3's loss and condition models
    Tr38901ChannelModel(std::string scenario, std::string name, double stationHeightM)
        : m_scenario(std::move(scenario)),
          m_name(std::move(name)),
          m_stationHeightM(stationHeightM)
    {
    }

    void DoDispose() override
    {
        m_links.clear();
        m_probe.reset();
        ChannelModel::DoDispose();
    }

    void Sample() override
    {
        if (!m_probe)
        {
            m_probe = std::make_unique<ThreeGppProbe>(GetSettings());
            m_links.resize(std::size_t{GetNUsers()} * GetNStations());
        }
        std::vector<LinkSample> samples;
        samples.reserve(m_links.size());
        for (uint32_t user = 0; user < GetNUsers(); ++user)
        {
            for (uint32_t station = 0; station < GetNStations(); ++station)
            {
                samples.push_back(SampleLink(station, user));
            }
        }
        m_samples.Add(std::move(samples), GetHistory());
        ++m_nSamples;
    }

  private:
    struct LinkSample
    {
        double amplitude;
        std::shared_ptr<const ClusterDraw> clusters;
    };

    struct Link
    {
        ThreeGppProbe::Memory memory;
        std::shared_ptr<const ClusterDraw> clusters;
    };

    ThreeGppSettings GetSettings() const
    {
        std::string condition = "ThreeGpp" + m_name;
        if (m_lineOfSight != "random")
        {
            condition = m_lineOfSight == "always" ? "AlwaysLos" : "NeverLos";
        }
        return {m_scenario,
                "ns3::ThreeGpp" + m_name + "PropagationLossModel",
                "ns3::" + condition + "ChannelConditionModel",
                m_stationHeightM,
                m_userHeightM,
                m_frequencyHz,
                m_rows,
                GetNAntennas() / m_rows};
    }

    LinkSample SampleLink(uint32_t station, uint32_t user)
    {
        const Time now = Simulator::Now();
        m_probe->Visit(GetStationTrack(station).GetPosition(now),
                       GetUserTrack(user).GetPosition(now),
                       m_random.GetStreams({station, user, m_nSamples}));
        Link& link = m_links.at(std::size_t{user} * GetNStations() + station);
        const Ptr<ChannelConditionModel> condition = link.memory.condition;
        m_probe->UpdateLoss(link.memory);
        if (m_nSamples % m_periodsPerDraw == 0 || link.memory.condition != condition)
        {
            link.clusters = m_probe->DrawClusters(link.memory);
            NS_LOG_DEBUG("station " << station << ", user " << user << ": drew "
                                    << link.clusters->arrivals.size() << " clusters, at a gain of "
                                    << 20 * std::log10(link.memory.amplitude) << " dB");
        }
        NS_ASSERT_MSG(link.clusters, "a link's first sample draws its clusters");
        return {link.memory.amplitude, link.clusters};
    }

    const LinkSample& GetSample(uint32_t station, uint32_t user, const Time& time)
    {
        if (!IsSampling())
        {
            Prepare(GetNStations(), GetNUsers());
        }
        SampleIfDue();
        return m_samples.At(time).value.at(std::size_t{user} * GetNStations() + station);
    }

    std::string m_scenario;
    std::string m_name;
    double m_stationHeightM;
    double m_frequencyHz{0};
    double m_userHeightM{0};
    uint32_t m_rows{0};
    std::string m_lineOfSight;
    uint32_t m_periodsPerDraw{0};
    KeyedRandom m_random;
    std::unique_ptr<ThreeGppProbe> m_probe;
    std::vector<Link> m_links;                  //!< Users x stations.
    History<std::vector<LinkSample>> m_samples; //!< Users x stations.
    uint64_t m_nSamples{0};
};

/// Urban micro cells in a street canyon.
class UmiChannelModel : public Tr38901ChannelModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::UmiChannelModel")
                                      .SetParent<Tr38901ChannelModel>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<UmiChannelModel>();
        return tid;
    }

    UmiChannelModel()
        : Tr38901ChannelModel("UMi-StreetCanyon", "UmiStreetCanyon", 10)
    {
    }
};

/// Urban macro cells.
class UmaChannelModel : public Tr38901ChannelModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::UmaChannelModel")
                                      .SetParent<Tr38901ChannelModel>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<UmaChannelModel>();
        return tid;
    }

    UmaChannelModel()
        : Tr38901ChannelModel("UMa", "Uma", 25)
    {
    }
};

NS_OBJECT_ENSURE_REGISTERED(Tr38901ChannelModel);
NS_OBJECT_ENSURE_REGISTERED(UmiChannelModel);
NS_OBJECT_ENSURE_REGISTERED(UmaChannelModel);

} // namespace ns3::edge
