// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ALGORITHM_NAMES_H
#define EDGE_ALGORITHM_NAMES_H

#include "ns3/edge-optimizer.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::edge
{

/// \ingroup edge-inference
/// \return coordinated, mixed-l12, log-sum, local-search and exact
std::vector<std::string> GetAlgorithmNames();

/// \ingroup edge-inference
/// \return the algorithm's name in flags and files
std::string GetAlgorithmName(Algorithm algorithm);

/// \ingroup edge-inference
/// \return the algorithm of this name, if there is one
std::optional<Algorithm> FindAlgorithm(const std::string& name);

/// \ingroup edge-inference
/// \return shortest and cheapest
std::vector<std::string> GetPrefixRuleNames();

/// \ingroup edge-inference
/// \return the rule's name in flags and files
std::string GetPrefixRuleName(PrefixRule rule);

/// \ingroup edge-inference
/// \return the rule of this name, if there is one
std::optional<PrefixRule> FindPrefixRule(const std::string& name);

} // namespace ns3::edge

#endif // EDGE_ALGORITHM_NAMES_H
