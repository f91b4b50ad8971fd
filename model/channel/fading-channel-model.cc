// SPDX-License-Identifier: GPL-2.0-only

#include "fading-channel-model.h"

#include "../time-grid.h"

#include "ns3/object-factory.h"

namespace ns3::edge
{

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
    m_lossIsRandom = IsRandom(loss);
    m_sampling.Cancel();
    if (m_lossIsRandom)
    {
        m_sampling = Simulator::ScheduleNow(&FadingChannelModel::SampleEachPeriod, this);
    }
}

void
FadingChannelModel::GetGains(uint32_t station,
                             uint32_t user,
                             const Time& time,
                             std::complex<double>* gains)
{
    const double amplitude = GetAmplitude(station, user);
    for (uint32_t antenna = 0; antenna < GetNAntennas(); ++antenna)
    {
        gains[antenna] = amplitude * GetFading(station, user, antenna, time);
    }
}

int64_t
FadingChannelModel::AssignStreams(int64_t stream)
{
    m_random = KeyedRandom(stream);
    return 1 + (m_loss ? m_loss->AssignStreams(stream + 1) : 0);
}

void
FadingChannelModel::DoDispose()
{
    m_sampling.Cancel();
    m_loss = nullptr;
    ChannelModel::DoDispose();
}

const KeyedRandom&
FadingChannelModel::GetRandom() const
{
    return m_random;
}

double
FadingChannelModel::GetAmplitude(uint32_t station, uint32_t user)
{
    if (!m_lossIsRandom)
    {
        return AskLossModel(station, user);
    }
    SampleIfDue();
    return m_amplitudes.at(std::size_t{user} * GetNStations() + station);
}

double
FadingChannelModel::AskLossModel(uint32_t station, uint32_t user) const
{
    const double gainDb =
        m_loss ? m_loss->CalcRxPower(0, GetStationMobility(station), GetUserMobility(user)) : 0;
    return std::pow(10.0, gainDb / 20);
}

void
FadingChannelModel::SampleIfDue()
{
    const int64_t period = CountPeriods(Simulator::Now(), GetPeriod());
    if (period == m_sampledPeriod)
    {
        return;
    }
    m_sampledPeriod = period;
    m_amplitudes.clear();
    for (uint32_t user = 0; user < GetNUsers(); ++user)
    {
        for (uint32_t station = 0; station < GetNStations(); ++station)
        {
            m_amplitudes.push_back(AskLossModel(station, user));
        }
    }
}

void
FadingChannelModel::SampleEachPeriod()
{
    SampleIfDue();
    const Time delay = GetDelayToGrid(GetPeriod());
    m_sampling = Simulator::Schedule(delay.IsZero() ? GetPeriod() : delay,
                                     &FadingChannelModel::SampleEachPeriod,
                                     this);
}

} // namespace ns3::edge
