// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_CATALOGUE_H
#define EDGE_DNN_CATALOGUE_H

#include "edge-dnn-profile.h"

#include <memory>
#include <vector>

namespace ns3::edge
{

/// \return the names of the built-in networks, families and language models
std::vector<std::string> ListDnns(bool withVariants = false);

/// \return a network of ListDnns(true), or null for any other name
std::shared_ptr<const DnnProfile> FindDnn(const std::string& name);

} // namespace ns3::edge

#endif // EDGE_DNN_CATALOGUE_H
