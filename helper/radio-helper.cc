// SPDX-License-Identifier: GPL-2.0-only

#include "radio-helper.h"

#include "../model/channel/delayed-estimator.h"
#include "../model/channel/fading-channel-model.h"
#include "energy-helper.h"
#include "io/input/message-text.h"
#include "nr-helper.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/edge-warnings.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/simulator.h"

namespace ns3::edge
{

namespace
{

void
WarnIfChannelCannotAge(const Ptr<ChannelModel>& channel,
                       const NodeContainer& stations,
                       const NodeContainer& users)
{
    const NodeContainer nodes(stations, users);
    const bool allStand = std::all_of(nodes.Begin(), nodes.End(), [](const Ptr<Node>& node) {
        return static_cast<bool>(node->GetObject<ConstantPositionMobilityModel>());
    });
    const std::string name = GetShortName(channel->GetInstanceTypeId());
    if (name == "block-rayleigh" ||
        (allStand && Contains({"doppler", "3gpp-umi", "3gpp-uma", "3gpp-office"}, name)))
    {
        Warn("the channel " + name + (name == "block-rayleigh" ? "" : " with nobody moving") +
             " cannot age, so an old estimate (--csiDelay) is either exact or of an unrelated "
             "draw; --channel=doppler with a --speed can");
    }
}

} // namespace

RadioHelper::RadioHelper(const ModelChoices& choices, NetworkParts& parts)
    : m_choices(choices),
      m_parts(parts)
{
    parts.channel = choices.MakeModel<ChannelModel>();
    if (parts.channel->GetNStations() > 0)
    {
        throw std::invalid_argument("the channel model belongs to another network");
    }
    m_air = choices.MakeModel<AirInterface>();
    m_air->Configure(GetChannelWidthHz(choices), parts.channel->IsWideband());
    FitChannel(choices, *m_air, *parts.channel);
    parts.channel->Prepare(parts.stations.GetN(), parts.users.GetN());
    if (const auto fading = DynamicCast<FadingChannelModel>(parts.channel))
    {
        fading->SetLossModel(choices.MakeModel<PropagationLossModel>());
    }
    std::vector<Vector> positions;
    for (auto node = parts.stations.Begin(); node != parts.stations.End(); ++node)
    {
        positions.push_back((*node)->GetObject<MobilityModel>()->GetPosition());
    }
    m_clusters = choices.Make<Clusters>();
    m_clusters->Form(positions, parts.channel->GetNAntennas());
}

void
RadioHelper::InstallDevices()
{
    const auto controller = m_choices.Make<ControllerNetDevice>();
    m_parts.controller->AddDevice(controller);
    m_parts.devices.Add(controller);
    const auto radio = m_choices.Make<RadioChannel>(m_air, m_parts.channel, controller);
    for (uint32_t n = 0; n < m_parts.stations.GetN(); ++n)
    {
        const ModelChoices own = m_choices.ForStation(n);
        const auto device = own.Make<StationNetDevice>();
        m_parts.stations.Get(n)->AddDevice(device);
        InstallStationEnergy(own,
                             *m_parts.stations.Get(n),
                             m_parts.channel->GetNAntennas(),
                             device,
                             PeekPointer(m_air));
        radio->AddStation(device);
    }
    for (uint32_t k = 0; k < m_parts.users.GetN(); ++k)
    {
        const ModelChoices own = m_choices.ForUser(k);
        const auto device = own.Make<UserNetDevice>();
        m_parts.users.Get(k)->AddDevice(device);
        m_parts.devices.Add(device);
        InstallUserEnergy(own, *m_parts.users.Get(k), device, PeekPointer(m_air));
        radio->AddUser(device);
    }
    m_clusters->Attach(radio);
    InstallLinks(radio);
    NoteNrSettings(m_choices, *radio);
}

void
RadioHelper::InstallLinks(const Ptr<RadioChannel>& radio)
{
    const auto estimator = m_choices.MakeModel<ChannelEstimator>(m_parts.machinery);
    radio->SetEstimator(estimator);
    AttachEstimator(estimator, m_air, *radio);
    if (const auto delayed = DynamicCast<DelayedEstimator>(estimator))
    {
        // The channel must remember as far back as the estimator asks.
        TimeValue history;
        m_parts.channel->GetAttribute("History", history);
        m_parts.channel->SetAttribute("History",
                                      TimeValue(Max(history.Get(), delayed->GetMaxAge())));
        if (!delayed->DelayedEstimator::GetMaxAge().IsZero())
        {
            Simulator::ScheduleNow(&WarnIfChannelCannotAge,
                                   m_parts.channel,
                                   m_parts.stations,
                                   m_parts.users);
        }
    }
    const auto link = m_choices.MakeModel<LinkModel>(m_parts.machinery);
    const auto uplink = m_choices.MakeModel<Uplink>(m_parts.machinery);
    const Ptr<SlotScheduler> scheduler = MakeSlotScheduler();
    m_precoder = m_choices.MakeModel<Precoder>();
    m_parts.radio = Create<CooperativeRadio>(radio, m_clusters, link, AttachLink(*link, *radio));
    const auto downlink =
        m_choices.Make<Downlink>(m_parts.radio->GetMacContext(), scheduler, m_precoder);
    FitSlot(m_choices, *m_air, *uplink);
    FitSlot(m_choices, *m_air, *downlink);
    m_parts.radio->SetLinks(uplink, downlink);
}

void
RadioHelper::Finish()
{
    m_parts.policies.emplace_back(m_air);
    m_parts.policies.emplace_back(m_precoder);
}

Ptr<SlotScheduler>
RadioHelper::MakeSlotScheduler() const
{
    const Ptr<Component> own = m_parts.policy->GetSlotScheduler();
    if (!own)
    {
        return m_choices.MakeModel<SlotScheduler>(m_parts.policies);
    }
    const std::string policy = GetShortName(m_parts.policy->GetInstanceTypeId());
    const auto scheduler = DynamicCast<SlotScheduler>(own);
    if (!scheduler)
    {
        throw std::invalid_argument(policy + ": what GetSlotScheduler() gives must be one");
    }
    const TypeId chosen = m_choices.GetType(SlotScheduler::GetTypeId());
    if (GetShortName(chosen) != "priority" && chosen != own->GetInstanceTypeId())
    {
        Warn(policy + " plans for its own slot scheduler, but runs with " + GetShortName(chosen));
        return m_choices.MakeModel<SlotScheduler>(m_parts.policies);
    }
    m_choices.Adopt(SlotScheduler::GetTypeId(), *own);
    m_parts.policies.push_back(own);
    return scheduler;
}

void
RadioHelper::InstallInternet(Ipv4Address subnet, Ipv4Mask mask)
{
    m_parts.stacks.Add(m_parts.controller);
    for (auto user = m_parts.users.Begin(); user != m_parts.users.End(); ++user)
    {
        if (!(*user)->GetObject<Ipv4>())
        {
            m_parts.stacks.Add(*user);
        }
    }
    InternetStackHelper().Install(m_parts.stacks);
    const Ipv4InterfaceContainer interfaces =
        Ipv4AddressHelper(subnet, mask).Assign(m_parts.devices);
    for (uint32_t i = 0; i < interfaces.GetN(); ++i)
    {
        m_parts.addresses.push_back(interfaces.GetAddress(i));
        const auto [ip, interface] = interfaces.Get(i);
        if (const auto routing = Ipv4StaticRoutingHelper().GetStaticRouting(ip); routing && i > 0)
        {
            routing->SetDefaultRoute(interfaces.GetAddress(0), interface);
        }
    }
}

} // namespace ns3::edge
