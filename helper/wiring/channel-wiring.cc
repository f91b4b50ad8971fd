// SPDX-License-Identifier: GPL-2.0-only

#include "channel-wiring.h"

#include "../../model/channel/delayed-estimator.h"
#include "../../model/channel/fading-channel-model.h"

namespace ns3::edge
{

Ptr<ChannelModel>
MakeChannelModel(const ModelChoices& choices, uint32_t stations, uint32_t users)
{
    Ptr<ChannelModel> channel = choices.MakeModel<ChannelModel>();
    if (channel->GetNStations() > 0)
    {
        throw std::invalid_argument("the channel model belongs to another network");
    }
    channel->Prepare(stations, users);
    if (const auto fading = DynamicCast<FadingChannelModel>(channel))
    {
        fading->SetLossModel(choices.MakeModel<PropagationLossModel>());
    }
    return channel;
}

void
KeepHistoryFor(const Ptr<ChannelEstimator>& estimator, ChannelModel& channel)
{
    if (const auto delayed = DynamicCast<DelayedEstimator>(estimator))
    {
        TimeValue history;
        channel.GetAttribute("History", history);
        channel.SetAttribute("History", TimeValue(Max(history.Get(), delayed->GetMaxAge())));
    }
}

} // namespace ns3::edge
