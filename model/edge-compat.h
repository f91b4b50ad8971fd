// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COMPAT_H
#define EDGE_COMPAT_H

// Every difference between the supported ns-3 releases is settled here.

#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"

// The energy classes are in ns3 up to release 3.41 and in ns3::energy after it. From inside a
// nested namespace, a plain name finds them in either.
namespace ns3::energy::edgecompat
{
using Consumer = DeviceEnergyModel; //!< This release's DeviceEnergyModel.
using Source = EnergySource;        //!< This release's EnergySource.
} // namespace ns3::energy::edgecompat

namespace ns3::edge
{

using EnergyConsumer = energy::edgecompat::Consumer; //!< ns-3's DeviceEnergyModel.
using EnergySupply = energy::edgecompat::Source;     //!< ns-3's EnergySource.

} // namespace ns3::edge

#endif // EDGE_COMPAT_H
