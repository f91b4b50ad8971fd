// SPDX-License-Identifier: GPL-2.0-only

#include "three-gpp-probe.h"

#include "antenna-heights.h"
#include "carrier.h"

#include "ns3/double.h"
#include "ns3/edge-compat.h"
#include "ns3/edge-warnings.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/object-factory.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/uinteger.h"
#include "ns3/uniform-planar-array.h"

#include <stdexcept>

namespace ns3::edge
{

namespace
{

/// The standard's formulas start at this distance over the ground.
constexpr double MIN_DISTANCE_M = 10;

/// A link keeps the number that decides its line of sight while its ends move less than this.
constexpr double CONDITION_DISTANCE_M = 50;

// Where each model's streams begin, among those of a visit.
constexpr int64_t CONDITION_STREAM = 0;
constexpr int64_t LOSS_STREAM = 64;
constexpr int64_t CLUSTER_STREAM = 128;

double
Dot(const Vector& a, const Vector& b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

Ptr<PhasedArrayModel>
MakeArray(uint32_t rows, uint32_t columns)
{
    const auto array = CreateObject<UniformPlanarArray>();
    array->SetAttribute("NumRows", UintegerValue(rows));
    array->SetAttribute("NumColumns", UintegerValue(columns));
    return array;
}

template <typename Base>
Ptr<Base>
MakeByName(const std::string& type)
{
    ObjectFactory factory;
    factory.SetTypeId(type);
    return factory.Create<Base>();
}

/// A template, so that a release whose model keeps its angles to itself compiles too.
template <typename Model>
void
ReadDirections([[maybe_unused]] const Model& model,
               [[maybe_unused]] const Ptr<MobilityModel>& station,
               [[maybe_unused]] const Ptr<MobilityModel>& user,
               [[maybe_unused]] std::size_t count,
               [[maybe_unused]] ClusterDraw& clusters)
{
    if constexpr (compat::HAS_CLUSTER_ANGLES<Model>)
    {
        const auto parameters = model.GetParams(station, user);
        const double wavenumber = GetWavenumber(model.GetFrequency());
        const auto point = [&](std::size_t azimuths, std::size_t zeniths, std::size_t cluster) {
            const double azimuth = parameters->m_angle.at(azimuths).at(cluster) * M_PI / 180;
            const double zenith = parameters->m_angle.at(zeniths).at(cluster) * M_PI / 180;
            return Vector(wavenumber * std::sin(zenith) * std::cos(azimuth),
                          wavenumber * std::sin(zenith) * std::sin(azimuth),
                          wavenumber * std::cos(zenith));
        };
        for (std::size_t cluster = 0; cluster < count; ++cluster)
        {
            clusters.departures.push_back(point(Model::AOD_INDEX, Model::ZOD_INDEX, cluster));
            clusters.arrivals.push_back(point(Model::AOA_INDEX, Model::ZOA_INDEX, cluster));
        }
    }
}

} // namespace

void
ClusterDraw::Sum(const Vector& stationNow,
                 const Vector& userNow,
                 std::complex<double>* fading) const
{
    const std::size_t antennas = coefficients.size() / arrivals.size();
    const Vector stationMove = stationNow - station;
    const Vector userMove = userNow - user;
    std::fill_n(fading, antennas, 0);
    for (std::size_t cluster = 0; cluster < arrivals.size(); ++cluster)
    {
        const std::complex<double> turn =
            std::polar(1.0,
                       Dot(departures[cluster], stationMove) + Dot(arrivals[cluster], userMove));
        for (std::size_t antenna = 0; antenna < antennas; ++antenna)
        {
            // The standard's user hears H x, and this module's h^H x.
            fading[antenna] += std::conj(turn * coefficients[cluster * antennas + antenna]);
        }
    }
}

void
ThreeGppProbe::CheckRelease()
{
    if (!compat::HAS_CLUSTER_ANGLES<ThreeGppChannelModel>)
    {
        throw std::invalid_argument("the channels 3gpp-umi and 3gpp-uma need ns-3.37 or later; "
                                    "with this release, use doppler or block-rayleigh");
    }
}

ThreeGppProbe::ThreeGppProbe(ThreeGppSettings settings)
    : m_settings(std::move(settings)),
      m_stationStandIn(MakeStandIn()),
      m_userStandIn(MakeStandIn()),
      m_stationArray(MakeArray(m_settings.rows, m_settings.columns)),
      m_userArray(MakeArray(1, 1))
{
    m_userArray->SetAntennaElement(CreateObject<IsotropicAntennaModel>());
}

void
ThreeGppProbe::Visit(const Vector& station, const Vector& user, int64_t streams)
{
    m_station = station;
    m_user = user;
    m_streams = streams;
    const double bearing = std::atan2(user.y - station.y, user.x - station.x);
    const double distanceM =
        std::max(std::hypot(user.x - station.x, user.y - station.y), MIN_DISTANCE_M);
    const double stationM = station.z == 0 ? m_settings.stationHeightM : station.z;
    const double userM = user.z == 0 ? m_settings.userHeightM : user.z;
    if (userM < 1.5 || userM > 22.5 || stationM <= userM)
    {
        Warn("TR 38.901 holds for users from 1.5 to 22.5 m high and below the stations, and is "
             "stretched to the heights that were given");
    }
    m_stationStandIn->SetPosition({0, 0, stationM});
    m_userStandIn->SetPosition(
        {distanceM * std::cos(bearing), distanceM * std::sin(bearing), userM});
}

void
ThreeGppProbe::UpdateLoss(Memory& memory) const
{
    const Vector offset = m_user - m_station;
    const bool isNew = !memory.loss;
    if (isNew)
    {
        memory.loss = MakeByName<ThreeGppPropagationLossModel>(m_settings.lossModel);
        memory.loss->SetFrequency(m_settings.frequencyHz);
        memory.loss->AssignStreams(m_streams + LOSS_STREAM);
    }
    else if (CalculateDistance(offset, memory.lossOffset) == 0)
    {
        return;
    }
    const bool hasLeft =
        isNew || CalculateDistance(offset, memory.conditionOffset) >= CONDITION_DISTANCE_M;
    if (hasLeft)
    {
        memory.conditionStream = m_streams + CONDITION_STREAM;
        memory.conditionOffset = offset;
    }
    // The same number meets the chance at each new distance, so that chance holds everywhere.
    const Ptr<ChannelConditionModel> condition = MakeCondition(memory.conditionStream);
    if (hasLeft || HasLineOfSight(*condition) != HasLineOfSight(*memory.condition))
    {
        memory.condition = condition;
        memory.loss->SetChannelConditionModel(condition);
    }
    if (isNew)
    {
        // ns-3 notes where a link's shadowing was drawn only from its second answer on.
        memory.loss->CalcRxPower(0, m_stationStandIn, m_userStandIn);
    }
    memory.lossOffset = offset;
    const double gainDb = memory.loss->CalcRxPower(0, m_stationStandIn, m_userStandIn);
    memory.amplitude = std::pow(10.0, gainDb / 20);
}

// Releases differ in when a model renews its clusters. A new model always draws them afresh.
std::shared_ptr<const ClusterDraw>
ThreeGppProbe::DrawClusters(const Memory& memory) const
{
    const auto model = CreateObject<ThreeGppChannelModel>();
    model->SetScenario(m_settings.scenario);
    model->SetFrequency(m_settings.frequencyHz);
    model->SetChannelConditionModel(memory.condition);
    model->AssignStreams(m_streams + CLUSTER_STREAM);
    // Later releases assert that a new model's arrays have changed since they were last used.
    // So turn one away and back: new arrays would each enlarge a global table for good.
    m_userArray->SetAttribute("BearingAngle", DoubleValue(1));
    m_userArray->SetAttribute("BearingAngle", DoubleValue(0));
    const auto matrix =
        model->GetChannel(m_stationStandIn, m_userStandIn, m_stationArray, m_userArray);
    // Or the model would dispose of the condition along with itself.
    model->SetChannelConditionModel(nullptr);

    const auto clusters = std::make_shared<ClusterDraw>();
    clusters->station = m_station;
    clusters->user = m_user;
    const std::size_t count = compat::CountClusters(matrix->m_channel);
    ReadDirections(*model, m_stationStandIn, m_userStandIn, count, *clusters);
    for (std::size_t cluster = 0; cluster < count; ++cluster)
    {
        for (uint32_t antenna = 0; antenna < m_settings.rows * m_settings.columns; ++antenna)
        {
            clusters->coefficients.push_back(
                compat::GetCoefficient(matrix->m_channel, antenna, cluster));
        }
    }
    return clusters;
}

Ptr<ChannelConditionModel>
ThreeGppProbe::MakeCondition(int64_t stream) const
{
    const auto condition = MakeByName<ChannelConditionModel>(m_settings.conditionModel);
    condition->AssignStreams(stream);
    return condition;
}

bool
ThreeGppProbe::HasLineOfSight(const ChannelConditionModel& condition) const
{
    return condition.GetChannelCondition(m_stationStandIn, m_userStandIn)->IsLos();
}

} // namespace ns3::edge
