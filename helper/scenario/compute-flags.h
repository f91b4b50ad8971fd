// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COMPUTE_FLAGS_H
#define EDGE_COMPUTE_FLAGS_H

#include "ns3/attribute.h"

#include <string>

namespace ns3::edge
{

class Flags;
class InferenceHelper;

/// The values of the flags that name a network or an accelerator, for LoadDnn() and
/// LoadAccelerator().
struct ComputeFlags
{
    std::string dnn{"googlenet"};
    std::string accelerator{"paper"};
    std::string deviceAccelerator; //!< Empty for that of the stations.
    std::string cloudAccelerator;  //!< Likewise.
    bool hasCloudDelay{false};     //!< Whether that flag was given, or its attribute changed.

    /// Adds dnn and accelerator.
    void AddTo(Flags& flags);

    /// Adds deviceAccelerator and cloudAccelerator.
    void AddSitesTo(Flags& flags);

    /// Passes on those that were given, unless their attribute's default was set afterwards. A
    /// device or a cloud that a flag describes is among the sites of a policy that can use it.
    void ApplyTo(InferenceHelper& helper) const;

  private:
    // Each attribute's default when its flag was read. Setting a default makes a new object.
    Ptr<const AttributeValue> m_dnnDefault;
    Ptr<const AttributeValue> m_acceleratorDefault;
};

} // namespace ns3::edge

#endif // EDGE_COMPUTE_FLAGS_H
