// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NR_HELPER_H
#define EDGE_NR_HELPER_H

#include "../model/radio/device/radio-channel.h"
#include "../model/radio/phy/link-adaptation.h"
#include "model-choices.h"

#include <memory>

namespace ns3::edge
{

/// \return the choices, with NR's own models in the roles that are left open, if the radio is NR
ModelChoices AddRadioDefaults(ModelChoices choices);

/// Gives the channel the radio's carrier and, under NR, its way of keeping clusters.
void FitChannel(const ModelChoices& choices, const AirInterface& air, ChannelModel& channel);

/// \return the width of the channel, with its guard bands
double GetChannelWidthHz(const ModelChoices& choices);

/// Gives a slotted link NR's slot, if the radio is NR.
void FitSlot(const ModelChoices& choices, const AirInterface& air, Object& link);

/**
 * These put a model that needs NR on the radio, which has all its devices, and leave others alone.
 * \throws std::invalid_argument if the model needs NR, and the radio is another
 */
void AttachEstimator(const Ptr<ChannelEstimator>& estimator,
                     const Ptr<AirInterface>& air,
                     const RadioChannel& radio);
std::unique_ptr<LinkAdaptation> AttachLink(LinkModel& link, const RadioChannel& radio);

/// Says what NR's flags and defaults come to.
void NoteNrSettings(const ModelChoices& choices, const RadioChannel& radio);

} // namespace ns3::edge

#endif // EDGE_NR_HELPER_H
