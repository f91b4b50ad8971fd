// SPDX-License-Identifier: GPL-2.0-only

#include "node-energy-models.h"

#include "ns3/double.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(StationEnergyModel);
NS_OBJECT_ENSURE_REGISTERED(UserEnergyModel);

TypeId
StationEnergyModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::StationEnergyModel")
            .SetParent<EnergyModel>()
            .SetGroupName("EdgeInference")
            .AddConstructor<StationEnergyModel>()
            .AddAttribute("StaticPowerW",
                          "The power that a station draws at all times.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&StationEnergyModel::SetStaticPowerW),
                          MakeDoubleChecker<double>(0, 1e6));
    return tid;
}

void
StationEnergyModel::SetStaticPowerW(double powerW)
{
    SetPowerW(EnergyPart::STATIC, powerW);
}

TypeId
UserEnergyModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::UserEnergyModel")
            .SetParent<EnergyModel>()
            .SetGroupName("EdgeInference")
            .AddConstructor<UserEnergyModel>()
            .AddAttribute("StaticPowerW",
                          "The power that a user draws at all times.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&UserEnergyModel::SetStaticPowerW),
                          MakeDoubleChecker<double>(0, 1e3));
    return tid;
}

void
UserEnergyModel::SetStaticPowerW(double powerW)
{
    SetPowerW(EnergyPart::STATIC, powerW);
}

} // namespace ns3::edge
