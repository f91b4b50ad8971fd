// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_COMPONENT_H
#define EDGE_COMPONENT_H

#include "ns3/object.h"

/**
 * \defgroup edge-inference Edge inference
 * Base stations that run DNN inference for mobile users and send the results with cooperative
 * beams.
 */

namespace ns3::edge
{

/// \ingroup edge-inference
/// The base of every model that can be swapped for another.
class Component : public Object
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * Fixes the streams of the model's random variables. A model that has any overrides this.
     * \param stream the first stream to use
     * \return the number of streams used
     */
    virtual int64_t AssignStreams(int64_t stream);
};

} // namespace ns3::edge

#endif // EDGE_COMPONENT_H
