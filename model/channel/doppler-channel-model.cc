// SPDX-License-Identifier: GPL-2.0-only

#include "carrier.h"
#include "fading-channel-model.h"
#include "motion-track.h"
#include "wave-sum.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <unordered_map>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeDopplerChannelModel");

/**
 * Clarke's fading, as a sum of waves of equal power from all around, with an optional direct ray.
 * A wave's phase follows the distance that each end has travelled, so speeds may change freely.
 */
class DopplerChannelModel : public FadingChannelModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::DopplerChannelModel")
                .SetParent<FadingChannelModel>()
                .SetGroupName("EdgeInference")
                .AddConstructor<DopplerChannelModel>()
                .AddAttribute("FrequencyHz",
                              "The carrier, which sets the Doppler shift but not the loss.",
                              DoubleValue(DEFAULT_FREQUENCY_HZ),
                              MakeDoubleAccessor(&DopplerChannelModel::m_frequencyHz),
                              MakeDoubleChecker<double>(1e6, 1e12))
                .AddAttribute("RicianK",
                              "The direct ray's power over the scattered power; 0 for Rayleigh.",
                              DoubleValue(0),
                              MakeDoubleAccessor(&DopplerChannelModel::m_ricianK),
                              MakeDoubleChecker<double>(0, 1e9))
                .AddAttribute("Waves",
                              "The number of scattered waves at each antenna.",
                              UintegerValue(32),
                              MakeUintegerAccessor(&DopplerChannelModel::m_waves),
                              MakeUintegerChecker<uint32_t>(4, 4096));
        return tid;
    }

    int64_t AssignStreams(int64_t stream) override
    {
        m_links.clear();
        return FadingChannelModel::AssignStreams(stream);
    }

    std::optional<double> GetDrift(uint32_t station, uint32_t user, const Time& since) override
    {
        return GetClarkeDrift(m_frequencyHz, GetStationTrack(station), GetUserTrack(user), since);
    }

  protected:
    void GetFading(uint32_t station,
                   uint32_t user,
                   const Time& time,
                   std::complex<double>* fading) override
    {
        const double wavenumber = GetWavenumber(m_frequencyHz);
        const Travel travel{wavenumber * GetStationTrack(station).GetTravelledM(time),
                            wavenumber * GetUserTrack(user).GetTravelledM(time)};
        const Link& link = Evaluate(station, user, travel);
        NS_ASSERT(link.sums.size() == GetNAntennas());
        const double scale = 1 / std::sqrt(m_waves * (1 + m_ricianK));
        for (uint32_t antenna = 0; antenna < GetNAntennas(); ++antenna)
        {
            fading[antenna] = scale * link.sums[antenna];
        }
        if (m_ricianK > 0)
        {
            AddDirectRay(GetUserTrack(user).GetPosition(time) -
                             GetStationTrack(station).GetPosition(time),
                         fading);
        }
    }

  private:
    /// The paths of a link's station and of its user, in radians of the carrier.
    using Travel = std::pair<double, double>;

    /// What the key gives for a link, and the last answer. It only saves time.
    struct Link
    {
        std::vector<WaveSum> waves; //!< By antenna.
        uint32_t count{0};          //!< Of the waves at each.
        Travel travel;
        std::vector<std::complex<double>> sums; //!< By antenna, at that travel.
    };

    // Each wave has its own sector of the half circle. That spreads the Doppler shifts as the Jakes
    // spectrum does, so that one link alone has the right statistics over time.
    std::vector<WaveSum> MakeWaves(uint32_t station, uint32_t user) const
    {
        std::vector<WaveSum> waves(GetNAntennas());
        for (uint32_t antenna = 0; antenna < GetNAntennas(); ++antenna)
        {
            for (uint32_t wave = 0; wave < m_waves; ++wave)
            {
                const auto draw = [&](uint64_t purpose) {
                    return GetRandom().GetUniform({station, user, antenna, wave, purpose});
                };
                waves[antenna].Add(2 * M_PI * draw(0),
                                   std::cos(M_PI * draw(1)),
                                   std::cos(M_PI * (wave + draw(2)) / m_waves));
            }
        }
        return waves;
    }

    const Link& Evaluate(uint32_t station, uint32_t user, const Travel& travel)
    {
        Link& link = m_links[uint64_t{station} << 32U | user];
        if (link.waves.size() != GetNAntennas() || link.count != m_waves)
        {
            link.waves = MakeWaves(station, user);
            link.count = m_waves;
            NS_LOG_DEBUG("station " << station << ", user " << user << ": drew " << m_waves
                                    << " waves");
        }
        else if (link.travel == travel)
        {
            return link;
        }
        link.travel = travel;
        link.sums.resize(link.waves.size());
        for (std::size_t antenna = 0; antenna < link.waves.size(); ++antenna)
        {
            link.sums[antenna] = link.waves[antenna].Sum(travel.first, travel.second);
        }
        return link;
    }

    /// The antennas stand half a wavelength apart along the y axis.
    void AddDirectRay(const Vector& toUser, std::complex<double>* fading) const
    {
        const double distanceM = toUser.GetLength();
        const double phase = GetWavenumber(m_frequencyHz) * distanceM;
        const double step = distanceM > 0 ? M_PI * toUser.y / distanceM : 0;
        const double amplitude = std::sqrt(m_ricianK / (1 + m_ricianK));
        for (uint32_t antenna = 0; antenna < GetNAntennas(); ++antenna)
        {
            fading[antenna] += std::polar(amplitude, phase - step * antenna);
        }
    }

    double m_frequencyHz{0};
    double m_ricianK{0};
    uint32_t m_waves{0};
    std::unordered_map<uint64_t, Link> m_links; //!< Those that have been asked for.
};

NS_OBJECT_ENSURE_REGISTERED(DopplerChannelModel);

} // namespace ns3::edge
