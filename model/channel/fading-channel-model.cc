// SPDX-License-Identifier: GPL-2.0-only

#include "fading-channel-model.h"

#include "../core/own-streams.h"
#include "../optimizer/range-check.h"
#include "motion-track.h"

#include "ns3/log.h"
#include "ns3/object-factory.h"
#include "ns3/three-gpp-propagation-loss-model.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeFadingChannelModel");

namespace
{

/// \return whether any model of a chain may have random variables
bool
IsRandom(Ptr<PropagationLossModel> loss)
{
    for (; loss; loss = loss->GetNext())
    {
        // Counting streams also fixes them, so the count is taken on a spare instance.
        const TypeId type = loss->GetInstanceTypeId();
        if (!type.HasConstructor())
        {
            return true;
        }
        ObjectFactory spare;
        spare.SetTypeId(type);
        if (spare.Create<PropagationLossModel>()->AssignStreams(0) > 0)
        {
            return true;
        }
    }
    return false;
}

double
ToAmplitude(double gainDb)
{
    return std::pow(10.0, gainDb / 20);
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(FadingChannelModel);

TypeId
FadingChannelModel::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::FadingChannelModel")
                                  .SetParent<ChannelModel>()
                                  .SetGroupName("EdgeInference");
    return tid;
}

void
FadingChannelModel::SetLossModel(const Ptr<PropagationLossModel>& loss)
{
    m_loss = loss;
    m_heights = AntennaHeights(loss);
    m_flatLoss = loss && !loss->GetNext() ? DynamicCast<FlatPropagationLossModel>(loss) : nullptr;
    if (IsRandom(loss))
    {
        NS_LOG_INFO("the loss may be random, so every link is sampled in each period");
        StartSampling();
    }
}

bool
FadingChannelModel::IsFlat() const
{
    return static_cast<bool>(m_flatLoss);
}

void
FadingChannelModel::GetGains(uint32_t station,
                             uint32_t user,
                             const Time& time,
                             std::complex<double>* gains)
{
    const double amplitude = GetAmplitude(station, user, time);
    GetFading(station, user, time, gains);
    for (uint32_t antenna = 0; antenna < GetNAntennas(); ++antenna)
    {
        gains[antenna] *= amplitude;
    }
}

double
FadingChannelModel::GetMeanGain(uint32_t station, uint32_t user, const Time& time)
{
    const double amplitude = GetAmplitude(station, user, time);
    return amplitude * amplitude;
}

int64_t
FadingChannelModel::AssignStreams(int64_t stream)
{
    m_random = KeyedRandom(stream);
    int64_t next = GetOwnStreams(stream);
    next += m_loss ? m_loss->AssignStreams(next) : 0;
    for (Ptr<PropagationLossModel> loss = m_loss; loss; loss = loss->GetNext())
    {
        // ns-3 leaves these out.
        if (const auto standard = DynamicCast<ThreeGppPropagationLossModel>(loss))
        {
            next += standard->GetChannelConditionModel()->AssignStreams(next);
        }
    }
    return 1;
}

void
FadingChannelModel::DoDispose()
{
    m_loss = nullptr;
    m_heights = {};
    m_flatLoss = nullptr;
    ChannelModel::DoDispose();
}

void
FadingChannelModel::Sample()
{
    if (m_flatLoss)
    {
        return;
    }
    Range{0, 1e7}.Check("with a loss model that must be sampled, stations x users",
                        static_cast<double>(GetNStations()) * GetNUsers());
    std::vector<double> amplitudes;
    amplitudes.reserve(std::size_t{GetNUsers()} * GetNStations());
    for (uint32_t user = 0; user < GetNUsers(); ++user)
    {
        for (uint32_t station = 0; station < GetNStations(); ++station)
        {
            amplitudes.push_back(AskLossModel(station, user));
        }
    }
    NS_LOG_DEBUG("sampled the loss of " << amplitudes.size() << " links");
    m_amplitudes.Add(std::move(amplitudes), GetHistory());
}

const KeyedRandom&
FadingChannelModel::GetRandom() const
{
    return m_random;
}

double
FadingChannelModel::GetAmplitude(uint32_t station, uint32_t user, const Time& time)
{
    SampleIfDue();
    if (m_flatLoss)
    {
        const auto locate = [&](const MotionTrack& track) {
            return track.GetPosition(track.NeedsSampling() ? FloorToGrid(time, GetPeriod()) : time);
        };
        return ToAmplitude(
            -m_flatLoss->GetLossDb(locate(GetStationTrack(station)), locate(GetUserTrack(user))));
    }
    if (IsSampling())
    {
        return m_amplitudes.At(time).value.at(std::size_t{user} * GetNStations() + station);
    }
    return AskLossModel(station, user);
}

double
FadingChannelModel::AskLossModel(uint32_t station, uint32_t user)
{
    const Ptr<MobilityModel> from = m_heights.OfStation(GetStationTrack(station).GetMobility());
    const Ptr<MobilityModel> to = m_heights.OfUser(GetUserTrack(user).GetMobility());
    return m_loss ? ToAmplitude(m_loss->CalcRxPower(0, from, to)) : 1;
}

} // namespace ns3::edge
