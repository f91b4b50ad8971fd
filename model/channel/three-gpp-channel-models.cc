// SPDX-License-Identifier: GPL-2.0-only

#include "../core/decibels.h"
#include "../core/name-checker.h"
#include "../core/type-ids.h"
#include "../optimizer/range-check.h"
#include "carrier.h"
#include "edge-channel-model.h"
#include "keyed-random.h"
#include "motion-track.h"
#include "sector-antenna.h"
#include "three-gpp-probe.h"

#include "ns3/double.h"
#include "ns3/edge-warnings.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeTr38901ChannelModel");

/**
 * ns-3's model of 3GPP TR 38.901. It draws when it is asked, so every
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
                              MakeDoubleChecker<double>(1, 9.5))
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
                              MakeUintegerChecker<uint32_t>(1))
                .AddAttribute("MetresPerDraw",
                              "If not zero, a link instead keeps them until it has moved this far.",
                              DoubleValue(0),
                              MakeDoubleAccessor(&Tr38901ChannelModel::m_metresPerDraw),
                              MakeDoubleChecker<double>(0, 1e6))
                .AddAttribute("Sectors",
                              "So many stations in a row are the sectors of one site.",
                              UintegerValue(1),
                              MakeUintegerAccessor(&Tr38901ChannelModel::m_sectors),
                              MakeUintegerChecker<uint32_t>(1, 6))
                .AddAttribute("Elements",
                              "Those in the column behind each of a station's antennas.",
                              UintegerValue(1),
                              MakeUintegerAccessor(&Tr38901ChannelModel::m_elements),
                              MakeUintegerChecker<uint32_t>(1, 64))
                .AddAttribute("TiltDeg",
                              "The angle from the zenith to which such a column is steered.",
                              DoubleValue(102),
                              MakeDoubleAccessor(&Tr38901ChannelModel::m_tiltDeg),
                              MakeDoubleChecker<double>(0, 180))
                .AddAttribute("IndoorShare",
                              "The chance that a user is in a building.",
                              DoubleValue(0),
                              MakeDoubleAccessor(&Tr38901ChannelModel::m_indoorShare),
                              MakeDoubleChecker<double>(0, 1))
                .AddAttribute("WrapAround",
                              "If not zero, the way to one of six copies of the sites around them. "
                              "A user hears the nearest copy of each site.",
                              VectorValue(),
                              MakeVectorAccessor(&Tr38901ChannelModel::m_wrapAround),
                              MakeVectorChecker());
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
        if (m_indoorShare > 0 && m_scenario.stationHeightM < 10)
        {
            throw std::invalid_argument("--indoorShare is for users under outdoor stations; in "
                                        "the office all are indoors, and it must be 0");
        }
        if (m_elements == 1 && m_tiltDeg != 102)
        {
            Warn("ns3::edge::Tr38901ChannelModel::TiltDeg has no effect, as Elements is 1");
        }
        NS_LOG_INFO(m_scenario.name << " at " << m_frequencyHz << " Hz, " << stations
                                    << " stations, " << users << " users");
        StartSampling();
    }

    void GetGains(uint32_t station,
                  uint32_t user,
                  const Time& time,
                  std::complex<double>* gains) override
    {
        const LinkSample& link = GetSample(station, user, time);
        Clusters& clusters = *link.clusters;
        if (!clusters.drawn)
        {
            clusters.drawn = Draw(clusters, station);
        }
        clusters.drawn->Sum(GetStationTrack(station).GetPosition(time),
                            GetUserTrack(user).GetPosition(time),
                            GetOffsetHz(),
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

    bool IsWideband() const override
    {
        return true;
    }

    bool GoesByPlace() const override
    {
        return m_sectors == 1 && m_wrapAround.GetLength() == 0;
    }

    std::optional<double> GetDrift(uint32_t station, uint32_t user, const Time& since) override
    {
        if (GetSample(station, user, since).clusters !=
            GetSample(station, user, Simulator::Now()).clusters)
        {
            return UNRELATED_DRIFT;
        }
        return GetClarkeDrift(m_frequencyHz, GetStationTrack(station), GetUserTrack(user), since);
    }

    int64_t AssignStreams(int64_t stream) override
    {
        m_random = KeyedRandom(stream);
        return 1;
    }

  protected:
    explicit Tr38901ChannelModel(const ThreeGppScenario& scenario)
        : m_scenario(scenario)
    {
    }

    void NotifyConstructionCompleted() override
    {
        if (!IsDefaultSet(LookUpAttribute("ns3::edge::Tr38901ChannelModel::UserHeightM")))
        {
            m_userHeightM = m_scenario.leastUserHeightM;
        }
        ChannelModel::NotifyConstructionCompleted();
    }

    void DoDispose() override
    {
        m_sites.clear();
        m_clusters.clear();
        m_samples = {};
        m_probe.reset();
        ChannelModel::DoDispose();
    }

    void Sample() override
    {
        if (!m_probe)
        {
            CheckSites();
            m_probe = std::make_unique<ThreeGppProbe>(ThreeGppSettings{m_scenario,
                                                                       m_lineOfSight,
                                                                       m_userHeightM,
                                                                       m_frequencyHz,
                                                                       m_rows,
                                                                       GetNAntennas() / m_rows});
            m_antenna = std::make_unique<SectorAntenna>(m_sectors, m_elements, m_tiltDeg);
            m_clusters.resize(std::size_t{GetNUsers()} * GetNStations());
            m_sites.resize(m_clusters.size() / m_sectors);
        }
        std::vector<LinkSample> samples;
        samples.reserve(m_clusters.size());
        for (uint32_t user = 0; user < GetNUsers(); ++user)
        {
            const auto indoors = IndoorUser::Draw(m_random, user, m_indoorShare, m_frequencyHz);
            for (uint32_t first = 0; first < GetNStations(); first += m_sectors)
            {
                SampleSite(first, user, indoors, samples);
            }
        }
        m_samples.Add(std::move(samples), GetHistory());
        ++m_nSamples;
    }

  private:
    /// What decides a link's clusters, which are drawn only if somebody asks for them.
    struct Clusters
    {
        Vector station;
        Vector user;
        ThreeGppProbe::Geometry geometry;
        int64_t streams;
        Ptr<ChannelConditionModel> condition;
        std::unique_ptr<ClusterDraw> drawn{};
    };

    struct LinkSample
    {
        double amplitude;
        std::shared_ptr<Clusters> clusters;
    };

    void CheckSites() const
    {
        for (uint32_t n = 0; n < GetNStations(); ++n)
        {
            const auto locate = [this](uint32_t station) {
                return GetStationTrack(station).GetPosition(Simulator::Now());
            };
            if (GetNStations() % m_sectors != 0 || locate(n) != locate(n - n % m_sectors))
            {
                throw std::invalid_argument(
                    "ns3::edge::Tr38901ChannelModel::Sectors is " + std::to_string(m_sectors) +
                    "; the stations must come in rows of so many, each at one place");
            }
        }
    }

    /// \return the place of a site's copy that is nearest to a user
    Vector Wrap(const Vector& site, const Vector& user) const
    {
        Vector nearest = site;
        for (int i = 0; i < 6 && m_wrapAround.GetLength() > 0; ++i)
        {
            const auto way =
                std::polar(1.0, i * M_PI / 3) * std::complex(m_wrapAround.x, m_wrapAround.y);
            const Vector copy = site + Vector(way.real(), way.imag(), 0);
            nearest =
                CalculateDistance(copy, user) < CalculateDistance(nearest, user) ? copy : nearest;
        }
        return nearest;
    }

    /// Adds the links of a site's sectors, which share their line of sight and their shadowing.
    void SampleSite(uint32_t first,
                    uint32_t user,
                    const std::optional<IndoorUser>& indoors,
                    std::vector<LinkSample>& samples)
    {
        const Vector from = GetStationTrack(first).GetPosition(Simulator::Now());
        const Vector to = GetUserTrack(user).GetPosition(Simulator::Now());
        const ThreeGppProbe::Geometry geometry = m_probe->Locate(Wrap(from, to), to, indoors);
        ThreeGppProbe::Memory& memory = m_sites.at(samples.size() / m_sectors);
        m_probe->UpdateLoss(geometry, m_random.GetStreams({first, user, m_nSamples}), memory);
        double amplitude = memory.amplitude;
        if (indoors)
        {
            amplitude *=
                FromDb(-(indoors->lossDb + IndoorUser::DrawShadowingDb(m_random, first, user)) / 2);
        }
        for (uint32_t sector = 0; sector < m_sectors; ++sector)
        {
            std::shared_ptr<Clusters>& clusters = m_clusters[samples.size()];
            if (!clusters || clusters->condition != memory.condition ||
                (m_metresPerDraw > 0
                     ? CalculateDistance(geometry.offset, clusters->geometry.offset) >=
                           m_metresPerDraw
                     : m_nSamples % m_periodsPerDraw == 0))
            {
                const int64_t streams = m_random.GetStreams({first + sector, user, m_nSamples});
                clusters = std::make_shared<Clusters>(
                    Clusters{from, to, geometry, streams, memory.condition});
            }
            const Vector way = geometry.user - geometry.station;
            samples.push_back({amplitude * m_antenna->GetAmplitude(sector, way), clusters});
        }
    }

    std::unique_ptr<ClusterDraw> Draw(const Clusters& clusters, uint32_t station) const
    {
        auto drawn = std::make_unique<ClusterDraw>(
            m_probe->DrawClusters(clusters.geometry,
                                  clusters.streams,
                                  clusters.condition,
                                  m_antenna->GetBearing(station % m_sectors)));
        drawn->station = clusters.station;
        drawn->user = clusters.user;
        NS_LOG_DEBUG("station " << station << " has " << drawn->arrivals.size()
                                << " new clusters to " << clusters.user);
        return drawn;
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

    ThreeGppScenario m_scenario;
    double m_frequencyHz{0};
    double m_userHeightM{0};
    uint32_t m_rows{0};
    std::string m_lineOfSight;
    uint32_t m_periodsPerDraw{0};
    double m_metresPerDraw{0};
    uint32_t m_sectors{0};
    uint32_t m_elements{0};
    double m_tiltDeg{0};
    double m_indoorShare{0};
    Vector m_wrapAround;
    KeyedRandom m_random;
    std::unique_ptr<ThreeGppProbe> m_probe;
    std::unique_ptr<SectorAntenna> m_antenna;
    std::vector<ThreeGppProbe::Memory> m_sites;        //!< Users x sites.
    std::vector<std::shared_ptr<Clusters>> m_clusters; //!< Users x stations.
    History<std::vector<LinkSample>> m_samples;        //!< Users x stations.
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
        : Tr38901ChannelModel(
              {"UMi-StreetCanyon", "UmiStreetCanyon", "UmiStreetCanyon", 10, 1.5, 10})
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
        : Tr38901ChannelModel({"UMa", "Uma", "Uma", 25, 1.5, 10})
    {
    }
};

/// An open office, with stations on its ceiling.
class OfficeChannelModel : public Tr38901ChannelModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::OfficeChannelModel")
                                      .SetParent<Tr38901ChannelModel>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<OfficeChannelModel>();
        return tid;
    }

    OfficeChannelModel()
        : Tr38901ChannelModel({"InH-OfficeOpen", "IndoorOffice", "IndoorOpenOffice", 3, 1, 0.01})
    {
    }
};

NS_OBJECT_ENSURE_REGISTERED(Tr38901ChannelModel);
NS_OBJECT_ENSURE_REGISTERED(OfficeChannelModel);
NS_OBJECT_ENSURE_REGISTERED(UmiChannelModel);
NS_OBJECT_ENSURE_REGISTERED(UmaChannelModel);

} // namespace ns3::edge
