// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_CATALOGUE_H
#define EDGE_DNN_CATALOGUE_H

#include "edge-dnn-profile.h"

#include <memory>
#include <vector>

namespace ns3::edge
{

/// \return the names of the built-in networks
std::vector<std::string> ListDnns();

/// \return a network of ListDnns(), or null for any other name
std::shared_ptr<const DnnProfile> FindDnn(const std::string& name);

/// \return the layer that multiplies an m x k input by a k x n matrix, once for each group
DnnLayer MakeProduct(std::string name, uint64_t m, uint64_t k, uint64_t n, uint64_t groups = 1);

} // namespace ns3::edge

#endif // EDGE_DNN_CATALOGUE_H
