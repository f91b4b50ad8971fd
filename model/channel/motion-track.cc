// SPDX-License-Identifier: GPL-2.0-only

#include "motion-track.h"

#include "../core/time-grid.h"

#include "ns3/constant-position-mobility-model.h"

namespace ns3::edge
{

MotionTrack::MotionTrack(const Ptr<MobilityModel>& mobility, const Time& span)
    : m_mobility(mobility),
      m_span(span),
      m_needsSampling(!DynamicCast<ConstantPositionMobilityModel>(mobility))
{
    Sample();
    m_mobility->TraceConnectWithoutContext("CourseChange",
                                           MakeCallback(&MotionTrack::OnCourseChange, this));
}

MotionTrack::~MotionTrack()
{
    m_mobility->TraceDisconnectWithoutContext("CourseChange",
                                              MakeCallback(&MotionTrack::OnCourseChange, this));
}

const Ptr<MobilityModel>&
MotionTrack::GetMobility() const
{
    return m_mobility;
}

bool
MotionTrack::NeedsSampling() const
{
    return m_needsSampling;
}

void
MotionTrack::Sample()
{
    // In this order, since a model may update its velocity only when asked for its position.
    const Vector position = m_mobility->GetPosition();
    const Vector velocity = m_mobility->GetVelocity();
    double travelledM = 0;
    if (!m_states.IsEmpty())
    {
        const State& last = m_states.At(Simulator::Now()).value;
        travelledM = last.travelledM + CalculateDistance(last.position, position);
    }
    m_states.Add({position, velocity, velocity.GetLength(), travelledM}, m_span);
}

Vector
MotionTrack::GetPosition(const Time& time) const
{
    const auto& [since, state] = m_states.At(time);
    if (state.speed == 0)
    {
        return state.position;
    }
    const double elapsedS = GetSignedSeconds(time - since);
    return {state.position.x + state.velocity.x * elapsedS,
            state.position.y + state.velocity.y * elapsedS,
            state.position.z + state.velocity.z * elapsedS};
}

double
MotionTrack::GetTravelledM(const Time& time) const
{
    const auto& [since, state] = m_states.At(time);
    return state.travelledM + (state.speed == 0 ? 0 : state.speed * GetSignedSeconds(time - since));
}

void
MotionTrack::OnCourseChange(Ptr<const MobilityModel> /* mobility */)
{
    Sample();
}

} // namespace ns3::edge
