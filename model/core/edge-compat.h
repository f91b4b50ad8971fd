// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COMPAT_H
#define EDGE_COMPAT_H

// Every difference between the supported ns-3 releases is settled here.

#include "ns3/basic-energy-source.h"
#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"

#include <cstddef>
#include <type_traits>

// The energy classes are in ns3 up to release 3.41 and in ns3::energy after it. From inside a
// nested namespace, a plain name finds them in either.
namespace ns3::energy::edgecompat
{
using Consumer = DeviceEnergyModel; //!< This release's DeviceEnergyModel.
using Source = EnergySource;        //!< This release's EnergySource.
using Basic = BasicEnergySource;    //!< This release's BasicEnergySource.
} // namespace ns3::energy::edgecompat

namespace ns3::edge
{

using EnergyConsumer = energy::edgecompat::Consumer; //!< ns-3's DeviceEnergyModel.
using EnergySupply = energy::edgecompat::Source;     //!< ns-3's EnergySource.
using BasicEnergySupply = energy::edgecompat::Basic; //!< ns-3's BasicEnergySource.

/// Internal: not part of the module's interface.
namespace compat
{

/// Whether a TR 38.901 model tells its clusters' angles, which that of release 3.35 does not.
template <typename Model, typename = void>
inline constexpr bool HAS_CLUSTER_ANGLES = false;
template <typename Model>
inline constexpr bool HAS_CLUSTER_ANGLES<Model, std::void_t<decltype(&Model::GetParams)>> = true;

/// Whether a TR 38.901 channel matrix is an array with pages, as from 3.38 on, or nested vectors.
template <typename Matrix, typename = void>
inline constexpr bool HAS_PAGES = false;
template <typename Matrix>
inline constexpr bool
    HAS_PAGES<Matrix, std::void_t<decltype(std::declval<Matrix>().GetNumPages())>> = true;

/// \return the number of clusters in a TR 38.901 channel matrix
template <typename Matrix>
std::size_t
CountClusters(const Matrix& matrix)
{
    if constexpr (HAS_PAGES<Matrix>)
    {
        return matrix.GetNumPages();
    }
    else
    {
        return matrix[0][0].size();
    }
}

/// \return a cluster's coefficient from a sending antenna to the first receiving one
template <typename Matrix>
auto
GetCoefficient(const Matrix& matrix, std::size_t antenna, std::size_t cluster)
{
    if constexpr (HAS_PAGES<Matrix>)
    {
        return matrix(0, antenna, cluster);
    }
    else
    {
        return matrix[0][antenna][cluster];
    }
}

} // namespace compat

} // namespace ns3::edge

#endif // EDGE_COMPAT_H
