// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DECODER_CONFIG_READER_H
#define EDGE_DECODER_CONFIG_READER_H

#include "../input/text-input.h"

#include "ns3/edge-dnn-profile.h"

namespace ns3::edge
{

/**
 * Reads a language model from a Hugging Face config.json. The name stays empty.
 * \return nothing if the file has a "format" or lacks a "model_type", and so is of another kind
 * \throws std::runtime_error naming the file, line and field, also for what cannot be counted
 */
std::optional<DnnProfile> ReadDecoderConfig(const TextInput& input);

} // namespace ns3::edge

#endif // EDGE_DECODER_CONFIG_READER_H
