// SPDX-License-Identifier: GPL-2.0-only

#include "three-gpp-probe.h"

#include "antenna-heights.h"
#include "carrier.h"

#include "ns3/boolean.h"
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

/// A link keeps the number that decides its line of sight while its ends move less than this.
constexpr double CONDITION_DISTANCE_M = 50;

// Where each model's streams begin, among those of a visit.
constexpr int64_t CONDITION_STREAM = 0;
constexpr int64_t LOSS_STREAM = 64;
constexpr int64_t CLUSTER_STREAM = 128;

/// The condition of a user indoors, whose clusters are the same with or without a line of sight.
class IndoorConditionModel : public ChannelConditionModel
{
  public:
    Ptr<ChannelCondition> GetChannelCondition(Ptr<const MobilityModel> /* a */,
                                              Ptr<const MobilityModel> /* b */) const override
    {
        const auto condition = CreateObject<ChannelCondition>();
        condition->SetLosCondition(ChannelCondition::NLOS);
        condition->SetO2iCondition(ChannelCondition::O2I);
        return condition;
    }

    int64_t AssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
};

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
            clusters.delaysS.push_back(parameters->m_delay.at(cluster));
        }
    }
}

} // namespace

void
ThreeGppProbe::CheckRelease()
{
    if (!compat::HAS_CLUSTER_ANGLES<ThreeGppChannelModel>)
    {
        throw std::invalid_argument(
            "the 3gpp channels, which are NR's default, need ns-3.37 or later; "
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

ThreeGppProbe::Geometry
ThreeGppProbe::Locate(const Vector& station,
                      const Vector& user,
                      const std::optional<IndoorUser>& indoors) const
{
    const ThreeGppScenario& scenario = m_settings.scenario;
    const Vector offset = user - station;
    const double bearing = std::atan2(offset.y, offset.x);
    const double distanceM = std::max(std::hypot(offset.x, offset.y), scenario.leastDistanceM);
    const double stationM = station.z == 0 ? scenario.stationHeightM : station.z;
    const double usualM = indoors ? indoors->heightM : m_settings.userHeightM;
    const double userM = user.z == 0 ? usualM : user.z;
    if (userM < scenario.leastUserHeightM || userM > 22.5 || (stationM <= userM && !indoors))
    {
        Warn("TR 38.901 holds for users from 1.5 to 22.5 m high and below the stations, and is "
             "stretched to the heights that were given");
    }
    return {offset,
            {0, 0, stationM},
            {distanceM * std::cos(bearing), distanceM * std::sin(bearing), userM},
            indoors};
}

void
ThreeGppProbe::Visit(const Geometry& link, double depthM) const
{
    const double scale = std::max(1 - depthM / std::hypot(link.user.x, link.user.y), 0.01);
    m_stationStandIn->SetPosition(link.station);
    m_userStandIn->SetPosition({scale * link.user.x, scale * link.user.y, link.user.z});
}

void
ThreeGppProbe::UpdateLoss(const Geometry& link, int64_t streams, Memory& memory) const
{
    const Vector& offset = link.offset;
    const bool isNew = !memory.loss;
    if (!isNew && CalculateDistance(offset, memory.lossOffset) == 0)
    {
        return;
    }
    if (link.indoors && !m_indoorLoss)
    {
        m_indoorLoss = MakeLoss();
        m_indoorLoss->SetAttribute("ShadowingEnabled", BooleanValue(false));
    }
    if (isNew || link.indoors)
    {
        memory.loss = link.indoors ? m_indoorLoss : MakeLoss();
        memory.loss->AssignStreams(streams + LOSS_STREAM);
    }
    const bool hasLeft =
        isNew || CalculateDistance(offset, memory.conditionOffset) >= CONDITION_DISTANCE_M;
    if (hasLeft)
    {
        memory.conditionStream = streams + CONDITION_STREAM;
        memory.conditionOffset = offset;
    }
    // A line of sight ends at the building's wall.
    Visit(link, link.indoors ? link.indoors->depthM : 0);
    // The same number meets the chance at each new distance, so that chance holds everywhere.
    const Ptr<ChannelConditionModel> condition = MakeCondition(memory.conditionStream);
    if (hasLeft || HasLineOfSight(*condition) != HasLineOfSight(*memory.condition))
    {
        memory.condition = condition;
    }
    memory.loss->SetChannelConditionModel(memory.condition);
    HasLineOfSight(*memory.condition); // It keeps its first answer.
    Visit(link, 0);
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
ClusterDraw
ThreeGppProbe::DrawClusters(const Geometry& link,
                            int64_t streams,
                            const Ptr<ChannelConditionModel>& condition,
                            double bearing) const
{
    Visit(link, 0);
    m_stationArray->SetAttribute("BearingAngle", DoubleValue(bearing));
    const auto model = CreateObject<ThreeGppChannelModel>();
    model->SetScenario(m_settings.scenario.name);
    model->SetFrequency(m_settings.frequencyHz);
    model->SetChannelConditionModel(condition);
    if (link.indoors)
    {
        model->SetChannelConditionModel(CreateObject<IndoorConditionModel>());
    }
    model->AssignStreams(streams + CLUSTER_STREAM);
    // Later releases assert that a new model's arrays have changed since they were last used.
    // So turn one away and back: new arrays would each enlarge a global table for good.
    m_userArray->SetAttribute("BearingAngle", DoubleValue(1));
    m_userArray->SetAttribute("BearingAngle", DoubleValue(0));
    const auto matrix =
        model->GetChannel(m_stationStandIn, m_userStandIn, m_stationArray, m_userArray);
    // Or the model would dispose of the condition along with itself.
    model->SetChannelConditionModel(nullptr);

    ClusterDraw clusters;
    const std::size_t count = compat::CountClusters(matrix->m_channel);
    ReadDirections(*model, m_stationStandIn, m_userStandIn, count, clusters);
    for (std::size_t cluster = 0; cluster < count; ++cluster)
    {
        for (uint32_t antenna = 0; antenna < m_settings.rows * m_settings.columns; ++antenna)
        {
            clusters.coefficients.push_back(
                compat::GetCoefficient(matrix->m_channel, antenna, cluster));
        }
    }
    return clusters;
}

Ptr<ThreeGppPropagationLossModel>
ThreeGppProbe::MakeLoss() const
{
    const auto loss = MakeByName<ThreeGppPropagationLossModel>(
        std::string("ns3::ThreeGpp") + m_settings.scenario.loss + "PropagationLossModel");
    loss->SetFrequency(m_settings.frequencyHz);
    return loss;
}

Ptr<ChannelConditionModel>
ThreeGppProbe::MakeCondition(int64_t stream) const
{
    std::string name = std::string("ThreeGpp") + m_settings.scenario.condition;
    if (m_settings.lineOfSight != "random")
    {
        name = m_settings.lineOfSight == "always" ? "AlwaysLos" : "NeverLos";
    }
    const auto condition =
        MakeByName<ChannelConditionModel>("ns3::" + name + "ChannelConditionModel");
    condition->AssignStreams(stream);
    return condition;
}

bool
ThreeGppProbe::HasLineOfSight(const ChannelConditionModel& condition) const
{
    return condition.GetChannelCondition(m_stationStandIn, m_userStandIn)->IsLos();
}

} // namespace ns3::edge
