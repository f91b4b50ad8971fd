// SPDX-License-Identifier: GPL-2.0-only

#include "edge-inference-helper.h"

#include "../model/optimizer/range-check.h"
#include "application-helper.h"
#include "compute-helper.h"
#include "nr-helper.h"
#include "radio-helper.h"

#include "ns3/attribute-construction-list.h"

namespace ns3::edge
{

namespace
{

void
CheckMobility(const std::string& kind, const NodeContainer& nodes)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        if (!nodes.Get(i)->GetObject<MobilityModel>())
        {
            throw std::invalid_argument(kind + " " + std::to_string(i) +
                                        " has no mobility model; install one first");
        }
    }
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(InferenceHelper);

TypeId
InferenceHelper::GetTypeId()
{
    static const TypeId tid = AddRoles(TypeId("ns3::edge::InferenceHelper"), true);
    return tid;
}

TypeId
InferenceHelper::GetInstanceTypeId() const
{
    return GetTypeId();
}

InferenceHelper::InferenceHelper()
{
    ConstructSelf(AttributeConstructionList());
    LeaveOpen(GetTypeId());
}

void
InferenceHelper::SetSubnet(Ipv4Address network, Ipv4Mask mask)
{
    m_subnet = network.CombineMask(mask);
    m_mask = mask;
}

Ptr<InferenceNetwork>
InferenceHelper::Install(const NodeContainer& stations, const NodeContainer& users) const
{
    const ModelChoices choices = AddRadioDefaults(GetChoices());
    NetworkParts parts;
    parts.stations = stations;
    parts.users = users;
    CheckMobility("station", stations);
    CheckMobility("user", users);
    // The subnet's first and last addresses are reserved, and one is the controller's.
    Range{0, m_mask.GetInverse() - 2.0}.Check("the number of users in the subnet", users.GetN());
    DnnRegistry dnns = CheckService(choices, parts);
    RadioHelper radio(choices, parts);

    parts.controller = CreateObject<Node>();
    radio.InstallDevices();
    parts.service =
        Create<InferenceService>(InstallCompute(choices, parts.radio, parts), std::move(dnns));
    parts.channel->SetEpoch(parts.service->GetParts().loop->GetEpoch());
    radio.InstallInternet(m_subnet, m_mask);
    InstallApplications(choices, parts.addresses.front(), parts);
    radio.Finish();
    return MakeNetwork(std::move(parts));
}

} // namespace ns3::edge
