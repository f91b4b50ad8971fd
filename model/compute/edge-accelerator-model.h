// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ACCELERATOR_MODEL_H
#define EDGE_ACCELERATOR_MODEL_H

#include "ns3/edge-component.h"
#include "ns3/nstime.h"

namespace ns3::edge
{

/// \ingroup edge-inference
/// The work of one inference on a neural network.
struct DnnProfile
{
    std::string name; //!< What the results call it.
    uint64_t macs{0}; //!< Multiply-accumulate operations.
};

/// \ingroup edge-inference
/// What one inference costs on an accelerator.
struct TaskCost
{
    Time duration;    //!< How long it holds a lane.
    double powerW{0}; //!< The power that it draws for that long.
};

/// \ingroup edge-inference
/// Says what inference costs on a station's hardware.
class AcceleratorModel : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /// \return the cost of one inference that has a lane to itself
    virtual TaskCost GetCost(const DnnProfile& dnn) const = 0;

    /// \return how many tasks can run at once, or 0 for any number
    virtual uint32_t GetLanes() const = 0;
};

} // namespace ns3::edge

#endif // EDGE_ACCELERATOR_MODEL_H
