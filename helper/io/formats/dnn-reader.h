// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_READER_H
#define EDGE_DNN_READER_H

#include "../input/text-input.h"

#include "ns3/edge-dnn-profile.h"

#include <functional>

namespace ns3::edge
{

constexpr uint64_t MAX_DNN_SIZE = 1000000000;          //!< Of any one dimension of a layer.
constexpr uint64_t MAX_DNN_MACS = 1000000000000000000; //!< Of a network.
constexpr uint64_t MAX_CUT_ELEMENTS = 1000000000000;
constexpr std::size_t MAX_DNN_LAYERS = 100000;

/// Gives the network that a family's file names, or null if there is none.
using VariantLoader = std::function<std::shared_ptr<const DnnProfile>(const std::string&)>;

/**
 * Reads the format edge-inference-dnn/1, a Hugging Face config or a SCALE-Sim topology. The name
 * stays empty if the file gives none.
 * \param load without it, the file may not be a family
 * \throws std::runtime_error naming the file, line and field
 */
DnnProfile ReadDnn(const TextInput& input, const VariantLoader& load = nullptr);

} // namespace ns3::edge

#endif // EDGE_DNN_READER_H
