// SPDX-License-Identifier: GPL-2.0-only

#include "antenna-heights.h"

#include "../core/notes.h"
#include "../core/type-ids.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/node.h"

#include <array>
#include <sstream>

namespace ns3::edge
{

namespace
{

struct UsualHeights
{
    const char* model;
    double stationM;
    double userM;
};

// From TR 38.901, table 7.4.1-1, TR 37.885, and the least height for which Hata's formula holds.
constexpr std::array USUAL_HEIGHTS{
    UsualHeights{"ns3::ThreeGppRmaPropagationLossModel", 35, 1.5},
    UsualHeights{"ns3::ThreeGppUmiStreetCanyonPropagationLossModel", 10, 1.5},
    UsualHeights{"ns3::ThreeGppIndoorOfficePropagationLossModel", 3, 1},
    UsualHeights{"ns3::ThreeGppV2vUrbanPropagationLossModel", 1.6, 1.6},
    UsualHeights{"ns3::ThreeGppPropagationLossModel", 25, 1.5},
    UsualHeights{"ns3::OkumuraHataPropagationLossModel", 30, 1.5},
    UsualHeights{"ns3::ItuR1411LosPropagationLossModel", 10, 1.5},
    UsualHeights{"ns3::ItuR1411NlosOverRooftopPropagationLossModel", 25, 1.5},
    UsualHeights{"ns3::TwoRayGroundPropagationLossModel", 25, 1.5}};

bool
HasOwnHeight(const PropagationLossModel& loss)
{
    DoubleValue heightM;
    return loss.GetAttributeFailSafe("HeightAboveZ", heightM) && heightM.Get() != 0;
}

} // namespace

Ptr<MobilityModel>
MakeStandIn()
{
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    CreateObject<Node>()->AggregateObject(mobility);
    return mobility;
}

AntennaHeights::AntennaHeights(Ptr<PropagationLossModel> loss)
{
    for (; loss; loss = loss->GetNext())
    {
        for (const UsualHeights& usual : USUAL_HEIGHTS)
        {
            TypeId type;
            if (TypeId::LookupByNameFailSafe(usual.model, &type) &&
                IsA(loss->GetInstanceTypeId(), type) && !HasOwnHeight(*loss))
            {
                m_model = loss->GetInstanceTypeId().GetName();
                m_stationM = usual.stationM;
                m_userM = usual.userM;
                return;
            }
        }
    }
}

Ptr<MobilityModel>
AntennaHeights::OfStation(const Ptr<MobilityModel>& station)
{
    return Raise(station, m_stationM, "stations");
}

Ptr<MobilityModel>
AntennaHeights::OfUser(const Ptr<MobilityModel>& user)
{
    return Raise(user, m_userM, "users");
}

Ptr<MobilityModel>
AntennaHeights::Raise(const Ptr<MobilityModel>& node, double heightM, const char* kind)
{
    if (heightM == 0 || node->GetPosition().z != 0)
    {
        return node;
    }
    Ptr<MobilityModel>& standIn = m_standIns[node];
    if (!standIn)
    {
        std::ostringstream note;
        note << m_model << " takes the " << kind << " that have no height to be " << heightM
             << " m high";
        Note(note.str());
        standIn = MakeStandIn();
    }
    standIn->SetPosition(node->GetPosition() + Vector(0, 0, heightM));
    return standIn;
}

} // namespace ns3::edge
