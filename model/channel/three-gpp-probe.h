// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_THREE_GPP_PROBE_H
#define EDGE_THREE_GPP_PROBE_H

#include "cluster-draw.h"
#include "indoor-user.h"

#include "ns3/channel-condition-model.h"
#include "ns3/mobility-model.h"
#include "ns3/phased-array-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

namespace ns3::edge
{

/// One of the standard's scenarios.
struct ThreeGppScenario
{
    const char* name;      //!< As ns3::ThreeGppChannelModel spells it.
    const char* loss;      //!< As in the name of ns-3's loss model.
    const char* condition; //!< As in that of its condition model.
    double stationHeightM; //!< Of those that stand at height 0.
    double leastUserHeightM;
    double leastDistanceM; //!< Over the ground, from which the formulas hold.
};

/// What TR 38.901 is to model.
struct ThreeGppSettings
{
    ThreeGppScenario scenario;
    std::string lineOfSight; //!< As the channel's attribute.
    double userHeightM{0};   //!< Of those that stand at height 0, outdoors.
    double frequencyHz{0};
    uint32_t rows{0};
    uint32_t columns{0};
};

/**
 * Asks ns-3's TR 38.901 models about one link at a time. They read heights and identities from
 * nodes, so two nodes of its own stand in for each link's ends.
 */
class ThreeGppProbe
{
  public:
    /// A link as the standard is asked about it.
    struct Geometry
    {
        Vector offset;  //!< From the station to the user, as they stand.
        Vector station; //!< Its stand-in's place.
        Vector user;    //!< Likewise.
        std::optional<IndoorUser> indoors;
    };

    /// What ns-3 remembers of a link between draws.
    struct Memory
    {
        Ptr<ChannelConditionModel> condition;
        Ptr<ThreeGppPropagationLossModel> loss;
        int64_t conditionStream{0}; //!< Of the number that the chance of a line of sight must pass.
        Vector conditionOffset;     //!< From the station to the user, when that number was drawn.
        Vector lossOffset;          //!< The same, when the loss was.
        double amplitude{0};        //!< Without an indoor user's building and shadowing.
    };

    /// \throws std::invalid_argument if this release of ns-3 lacks what is needed
    static void CheckRelease();

    explicit ThreeGppProbe(ThreeGppSettings settings);

    Geometry Locate(const Vector& station,
                    const Vector& user,
                    const std::optional<IndoorUser>& indoors) const;

    /// Brings a link's line of sight, path loss and shadowing up to date.
    /// \param streams the first of 256 for what is drawn there, here and below
    void UpdateLoss(const Geometry& link, int64_t streams, Memory& memory) const;

    /// \param bearing of the station's array \return new clusters, without the places of the draw
    ClusterDraw DrawClusters(const Geometry& link,
                             int64_t streams,
                             const Ptr<ChannelConditionModel>& condition,
                             double bearing) const;

  private:
    /// \param depthM by which the user's stand-in comes nearer
    void Visit(const Geometry& link, double depthM) const;
    Ptr<ThreeGppPropagationLossModel> MakeLoss() const;
    Ptr<ChannelConditionModel> MakeCondition(int64_t stream) const;
    bool HasLineOfSight(const ChannelConditionModel& condition) const;

    ThreeGppSettings m_settings;
    Ptr<MobilityModel> m_stationStandIn;
    Ptr<MobilityModel> m_userStandIn;
    Ptr<PhasedArrayModel> m_stationArray;
    Ptr<PhasedArrayModel> m_userArray;

    /// Without shadowing a model remembers nothing, so one serves all users indoors.
    mutable Ptr<ThreeGppPropagationLossModel> m_indoorLoss;
};

} // namespace ns3::edge

#endif // EDGE_THREE_GPP_PROBE_H
