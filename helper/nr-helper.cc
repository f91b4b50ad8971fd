// SPDX-License-Identifier: GPL-2.0-only

#include "nr-helper.h"

#include "../model/channel/carrier.h"
#include "../model/channel/fading-channel-model.h"
#include "../model/core/notes.h"
#include "../model/radio/mac/edge-uplink.h"
#include "../model/radio/nr/mcs-link-model.h"
#include "../model/radio/nr/sounding-estimator.h"
#include "../model/radio/phy/edge-precoder.h"
#include "io/flags/flag-value.h"

#include "ns3/double.h"
#include "ns3/edge-warnings.h"
#include "ns3/string.h"

namespace ns3::edge
{

namespace
{

/// About the distance over which TR 38.901's shadowing and spreads stay alike.
constexpr double NR_METRES_PER_DRAW = 10;

[[noreturn]] void
RefuseWithoutNr(const Object& model)
{
    throw std::invalid_argument(GetShortName(model.GetInstanceTypeId()) +
                                " works on NR's frame alone; add --radio=nr");
}

std::optional<double>
FindCarrierHz(const ChannelModel& channel)
{
    DoubleValue hertz;
    return channel.GetAttributeFailSafe("FrequencyHz", hertz) ? std::optional(hertz.Get())
                                                              : std::nullopt;
}

/// \return as text, the value that an attribute of this module will have
std::string
DescribeValue(const ModelChoices& choices, const std::string& attribute)
{
    const std::string path = "ns3::edge::" + attribute;
    return choices.Find(path)->SerializeToString(LookUpAttribute(path).checker);
}

void
WarnOfUnusedNrSettings(const ModelChoices& choices, const NrAirInterface& nr)
{
    const auto warn = [&choices](const std::string& attribute, const std::string& cause) {
        const std::string path = "ns3::edge::" + attribute;
        if (choices.IsChanged(path))
        {
            Warn(path + " has no effect " + cause);
        }
    };
    if (GetShortName(choices.GetType(Uplink::GetTypeId())) != "slotted")
    {
        warn("NrAirInterface::Grant", "without --uplink=slotted");
        warn("NrAirInterface::RequestPeriod", "without --uplink=slotted");
    }
    else if (DescribeValue(choices, "NrAirInterface::Grant") == "configured")
    {
        warn("NrAirInterface::RequestPeriod", "under --grant=configured");
    }
    if (choices.GetType(LinkModel::GetTypeId()) == McsLinkModel::GetTypeId() &&
        DescribeValue(choices, "McsLinkModel::OuterLoop") == "true")
    {
        warn("Clusters::MarginErrorRate", "under the outer loop; see McsLinkModel::BlockErrorRate");
    }
    if (!nr.IsFdd())
    {
        warn("NrAirInterface::DuplexSpacingHz", "without --tdd=fdd");
        warn("SoundingEstimator::ReportError", "without --tdd=fdd");
    }
}

} // namespace

ModelChoices
AddRadioDefaults(ModelChoices choices)
{
    if (choices.GetType(AirInterface::GetTypeId()) == NrAirInterface::GetTypeId())
    {
        for (const char* model : {"3gpp-umi", "sounding", "mcs", "slotted", "robust"})
        {
            choices.Prefer(model);
        }
        if (choices.GetType(LinkModel::GetTypeId()) == McsLinkModel::GetTypeId())
        {
            // A block that falls a little short of what its MCS needs may still be decoded.
            choices.Prefer("ns3::edge::RobustPrecoder::OutageRate", DoubleValue(0.15));
            choices.Prefer("ns3::edge::Clusters::MarginDb", DoubleValue(0)); // The loop finds it.
        }
        else // With no outer loop, half of the blocks that aim at a threshold would miss it.
        {
            choices.Prefer("ns3::edge::UserNetDevice::MarginErrorRate", DoubleValue(0.1));
        }
        choices.Prefer("ns3::edge::AirInterface::FrequencyHz", DoubleValue(3.5e9));
        choices.Prefer("ns3::edge::RadioChannel::BandwidthHz", DoubleValue(20e6));
        choices.Prefer("ns3::edge::StationEnergyModel::PowerClass", StringValue("tr38864"));
        choices.Prefer("ns3::edge::UserEnergyModel::PowerClass", StringValue("tr38840"));
    }
    return choices;
}

void
FitChannel(const ModelChoices& choices, const AirInterface& air, ChannelModel& channel)
{
    const bool isNr = dynamic_cast<const NrAirInterface*>(&air) != nullptr;
    const bool isMade = choices.IsMade(ChannelModel::GetTypeId());
    const bool isGiven =
        isNr ? choices.IsSet(air, "FrequencyHz") : air.GetFrequencyHz() != DEFAULT_FREQUENCY_HZ;
    const std::optional<double> ownHz = FindCarrierHz(channel);
    if (ownHz && !isMade && (isNr || isGiven))
    {
        choices.SetUnlessSet(channel, "FrequencyHz", DoubleValue(air.GetFrequencyHz()));
    }
    if (isGiven && FindCarrierHz(channel) != air.GetFrequencyHz())
    {
        Warn("--frequency has no effect, as the channel " +
             GetShortName(channel.GetInstanceTypeId()) +
             (ownHz ? " has its own FrequencyHz" : " has no carrier"));
    }
    const TypeId standard = TypeId::LookupByName("ns3::edge::Tr38901ChannelModel");
    if (isNr && !isMade && IsA(channel.GetInstanceTypeId(), standard) &&
        !choices.IsSet(channel, "PeriodsPerDraw"))
    {
        choices.SetUnlessSet(channel, "MetresPerDraw", DoubleValue(NR_METRES_PER_DRAW));
    }
}

double
GetChannelWidthHz(const ModelChoices& choices)
{
    return DynamicCast<const DoubleValue>(choices.Find("ns3::edge::RadioChannel::BandwidthHz"))
        ->Get();
}

void
FitSlot(const ModelChoices& choices, const AirInterface& air, Object& link)
{
    const auto* nr = dynamic_cast<const NrAirInterface*>(&air);
    TimeValue slot;
    if (nr == nullptr || !link.GetAttributeFailSafe("Slot", slot))
    {
        return;
    }
    if (choices.IsSet(link, "Slot") && slot.Get() != nr->GetSlot())
    {
        Warn(link.GetInstanceTypeId().GetName() +
             "::Slot has no effect, as under NR --numerology sets the slot");
    }
    link.SetAttribute("Slot", TimeValue(nr->GetSlot()));
}

void
AttachEstimator(const Ptr<ChannelEstimator>& estimator,
                const Ptr<AirInterface>& air,
                const RadioChannel& radio)
{
    const auto sounding = DynamicCast<SoundingEstimator>(estimator);
    if (!sounding)
    {
        return;
    }
    if (!DynamicCast<NrAirInterface>(air))
    {
        RefuseWithoutNr(*estimator);
    }
    sounding->Attach(
        DynamicCast<NrAirInterface>(air),
        {[&radio](uint32_t k) {
             return radio.GetUser(k).GetState().IsUp() ? radio.GetUser(k).GetTxPowerW() : 0;
         },
         [&radio](uint32_t k) { return radio.GetUser(k).GetNoiseW(radio.GetBandwidthHz()); },
         [&radio](uint32_t n) { return radio.GetStation(n).GetMaxPowerW(); },
         [&radio](uint32_t n) { return radio.GetStation(n).GetNoiseW(radio.GetBandwidthHz()); }});
    std::vector<Vector> places(radio.GetNUsers());
    for (uint32_t k = 0; k < places.size(); ++k)
    {
        places[k] = radio.GetUser(k).GetNode()->GetObject<MobilityModel>()->GetPosition();
    }
    sounding->SetPilots(sounding->ChoosePilots(places));
}

std::unique_ptr<LinkAdaptation>
AttachLink(LinkModel& link, const RadioChannel& radio)
{
    auto* mcs = dynamic_cast<McsLinkModel*>(&link);
    if (mcs == nullptr)
    {
        return std::make_unique<LinkAdaptation>(link, radio.GetAir());
    }
    if (dynamic_cast<const NrAirInterface*>(&radio.GetAir()) == nullptr)
    {
        RefuseWithoutNr(link);
    }
    for (uint32_t k = 0; k < radio.GetNUsers(); ++k)
    {
        radio.GetUser(k).AddOuterLoop(mcs->GetOuterLoopRate());
    }
    return mcs->MakeAdaptation(radio.GetAir());
}

void
NoteNrSettings(const ModelChoices& choices, const RadioChannel& radio)
{
    const auto* nr = dynamic_cast<const NrAirInterface*>(&radio.GetAir());
    if (nr == nullptr)
    {
        return;
    }
    const auto name = [&choices](TypeId base) { return GetShortName(choices.GetType(base)); };
    const std::optional<double> carrierHz = FindCarrierHz(radio.GetModel());
    WarnOfUnusedNrSettings(choices, *nr);
    if (name(LinkModel::GetTypeId()) == "mcs")
    {
        Note("the SINR targets cap the MCS, however good the channel: --sinrDb down, unless the "
             "slot scheduler chooses rates, and ns3::edge::SlottedUplink::SinrTargetDb up");
    }
    else if (radio.GetNUsers() > 0 && !choices.IsSet(radio.GetUser(0), "MarginErrorRate"))
    {
        Note("under NR the margins adapt until a tenth of the blocks fail; see --marginErrorRate");
    }
    Note("NR has " + FormatDouble(GetChannelWidthHz(choices) / 1e6) + " MHz" +
         (carrierHz ? " at " + FormatDouble(*carrierHz / 1e9) + " GHz" : "") + ": " +
         nr->Describe() + "; channel " + name(ChannelModel::GetTypeId()) + ", link " +
         name(LinkModel::GetTypeId()) + ", uplink " + name(Uplink::GetTypeId()) + ", beams " +
         name(Precoder::GetTypeId()));
    if (!radio.GetModel().IsWideband())
    {
        const auto* fading = dynamic_cast<const FadingChannelModel*>(&radio.GetModel());
        Note("the channel " + name(ChannelModel::GetTypeId()) +
             " is flat: all sub-bands and both directions have the same gains" +
             (fading != nullptr && fading->IsFlat()
                  ? ", and the path loss is the paper's at any carrier"
                  : ""));
    }
}

} // namespace ns3::edge
