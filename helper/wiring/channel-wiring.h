// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CHANNEL_WIRING_H
#define EDGE_CHANNEL_WIRING_H

#include "model-choices.h"

#include "ns3/edge-channel-model.h"

namespace ns3::edge
{

/**
 * \return the chosen channel model, with its loss, and ready for its nodes
 * \throws std::exception if it cannot serve a network of this size
 */
Ptr<ChannelModel> MakeChannelModel(const ModelChoices& choices, uint32_t stations, uint32_t users);

/// Has a channel remember as far back as an estimator asks.
void KeepHistoryFor(const Ptr<ChannelEstimator>& estimator, ChannelModel& channel);

} // namespace ns3::edge

#endif // EDGE_CHANNEL_WIRING_H
