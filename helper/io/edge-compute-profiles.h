// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COMPUTE_PROFILES_H
#define EDGE_COMPUTE_PROFILES_H

#include "ns3/edge-accelerator-model.h"

#include <memory>

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * \param nameOrFile a network of the catalogue, a JSON file or a SCALE-Sim topology
 * \return the network
 * \throws std::invalid_argument for an unknown name, and std::runtime_error for a bad file
 */
std::shared_ptr<const DnnProfile> LoadDnn(const std::string& nameOrFile);

/**
 * \ingroup edge-inference
 * \param nameOrFile a built-in accelerator, a registered TypeId's name or a file
 * \return a new model
 * \throws std::invalid_argument for an unknown name, and std::runtime_error for a bad file
 */
Ptr<AcceleratorModel> LoadAccelerator(const std::string& nameOrFile);

} // namespace ns3::edge

#endif // EDGE_COMPUTE_PROFILES_H
