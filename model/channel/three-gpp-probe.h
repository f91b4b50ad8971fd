// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_THREE_GPP_PROBE_H
#define EDGE_THREE_GPP_PROBE_H

#include "ns3/channel-condition-model.h"
#include "ns3/mobility-model.h"
#include "ns3/phased-array-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

#include <complex>
#include <memory>
#include <vector>

namespace ns3::edge
{

/// One draw of a link's clusters, which holds for small moves around the place of the draw.
struct ClusterDraw
{
    Vector station;                                 //!< Where it was at the draw.
    Vector user;                                    //!< Where it was at the draw.
    std::vector<Vector> departures;                 //!< Wave vectors, in radians per metre.
    std::vector<Vector> arrivals;                   //!< Wave vectors, in radians per metre.
    std::vector<std::complex<double>> coefficients; //!< Clusters x antennas.

    /// \param [out] fading receives h for each antenna, with the ends at these places
    void Sum(const Vector& stationNow, const Vector& userNow, std::complex<double>* fading) const;
};

/// What TR 38.901 is to model.
struct ThreeGppSettings
{
    std::string scenario;       //!< As ns3::ThreeGppChannelModel spells it.
    std::string lossModel;      //!< A TypeId's name.
    std::string conditionModel; //!< A TypeId's name.
    double stationHeightM{0};   //!< Of those that stand at height 0.
    double userHeightM{0};      //!< Likewise.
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
    /// What ns-3 remembers of a link between draws.
    struct Memory
    {
        Ptr<ChannelConditionModel> condition;
        Ptr<ThreeGppPropagationLossModel> loss;
        int64_t conditionStream{0}; //!< Of the number that the chance of a line of sight must pass.
        Vector conditionOffset;     //!< From the station to the user, when that number was drawn.
        Vector lossOffset;          //!< The same, when the loss was.
        double amplitude{0};
    };

    /// \throws std::invalid_argument if this release of ns-3 lacks what is needed
    static void CheckRelease();

    explicit ThreeGppProbe(ThreeGppSettings settings);

    /// Takes the stand-ins to a link's ends. \param streams the first of 256 for what is drawn
    /// there
    void Visit(const Vector& station, const Vector& user, int64_t streams);

    /// Brings the visited link's line of sight, path loss and shadowing up to date.
    void UpdateLoss(Memory& memory) const;

    /// \return new clusters for the visited link
    std::shared_ptr<const ClusterDraw> DrawClusters(const Memory& memory) const;

  private:
    Ptr<ChannelConditionModel> MakeCondition(int64_t stream) const;
    bool HasLineOfSight(const ChannelConditionModel& condition) const;

    ThreeGppSettings m_settings;
    Ptr<MobilityModel> m_stationStandIn;
    Ptr<MobilityModel> m_userStandIn;
    Ptr<PhasedArrayModel> m_stationArray;
    Ptr<PhasedArrayModel> m_userArray;
    Vector m_station;
    Vector m_user;
    int64_t m_streams{0};
};

} // namespace ns3::edge

#endif // EDGE_THREE_GPP_PROBE_H
