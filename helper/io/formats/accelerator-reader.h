// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ACCELERATOR_READER_H
#define EDGE_ACCELERATOR_READER_H

#include "../input/text-input.h"

#include "ns3/edge-accelerator-model.h"

namespace ns3::edge
{

/**
 * Reads the format edge-inference-accelerator/1, or a table of measurements.
 * \param name for a file that gives none
 * \throws std::runtime_error naming the file, line and field
 */
Ptr<AcceleratorModel> ReadAccelerator(const TextInput& input, const std::string& name);

} // namespace ns3::edge

#endif // EDGE_ACCELERATOR_READER_H
