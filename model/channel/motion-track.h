// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MOTION_TRACK_H
#define EDGE_MOTION_TRACK_H

#include "history.h"

#include "ns3/mobility-model.h"

namespace ns3::edge
{

/**
 * Where a node has been. A mobility model knows only the present, and may draw or round differently
 * when it is asked. The track asks it when told to and at each change of course, and answers for
 * other times along straight lines.
 */
class MotionTrack
{
  public:
    /// \param span how far back the track remembers; it must outlive the track
    MotionTrack(const Ptr<MobilityModel>& mobility, const Time& span);
    ~MotionTrack();
    MotionTrack(const MotionTrack&) = delete;
    MotionTrack& operator=(const MotionTrack&) = delete;

    const Ptr<MobilityModel>& GetMobility() const;

    /// \return whether the node can move without reporting a change of course
    bool NeedsSampling() const;

    /// Asks the mobility model.
    void Sample();

    Vector GetPosition(const Time& time) const;

    /// \return the length of the node's path up to a time, jumps included
    double GetTravelledM(const Time& time) const;

  private:
    struct State
    {
        Vector position;
        Vector velocity;
        double speed;
        double travelledM;
    };

    void OnCourseChange(Ptr<const MobilityModel> mobility);

    Ptr<MobilityModel> m_mobility;
    const Time& m_span;
    bool m_needsSampling;
    History<State> m_states;
};

} // namespace ns3::edge

#endif // EDGE_MOTION_TRACK_H
