// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_OPTION_RANGES_H
#define EDGE_OPTION_RANGES_H

#include "range-check.h"

// The valid values of those OptimizerOptions that are real numbers. Its counts start at 1, but for
// the effort.
namespace ns3::edge
{

constexpr Range SHARPNESS_RANGE{1e-12, 1e12};
constexpr Range PROXIMAL_WEIGHT_RANGE{0, 1e12};
constexpr Range WEIGHT_TOLERANCE_RANGE{0, 1e30};

} // namespace ns3::edge

#endif // EDGE_OPTION_RANGES_H
