// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ACCELERATOR_MODEL_H
#define EDGE_ACCELERATOR_MODEL_H

#include "edge-dnn-profile.h"

#include "ns3/edge-component.h"
#include "ns3/nstime.h"

namespace ns3::edge
{

/// \ingroup edge-inference
/// What a batch of inferences on one network costs on an accelerator.
struct TaskCost
{
    Time duration;          //!< How long the whole batch holds a lane.
    double powerW{0};       //!< The power that the lane draws for that long.
    bool isEstimate{false}; //!< Modelled, interpolated or scaled, rather than measured or given.
};

/// \ingroup edge-inference
/// Says what inference costs on a station's hardware. It keeps no load, so stations may share one.
class AcceleratorModel : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * \param dnn the network
     * \param batch how many inferences run together on one lane, at least 1
     * \return the cost of them all
     */
    virtual TaskCost GetCost(const DnnProfile& dnn, uint32_t batch) const = 0;

    /// \return how many batches can run at once, or 0 for any number
    virtual uint32_t GetLanes() const = 0;

    /// \return the most inferences that a queue puts in one batch; 1 unless overridden
    virtual uint32_t GetMaxBatch() const;

    /// \return the power of the whole accelerator when it has no work; 0 unless overridden
    virtual double GetIdlePowerW() const;

    /// \return whether a cost's power is the whole system's, so that it replaces the idle power
    /// rather than adds to it; false unless overridden
    virtual bool IsWholeSystemPower() const;

    /// \return what the results call it; its TypeId's name unless overridden
    virtual std::string GetName() const;
};

} // namespace ns3::edge

#endif // EDGE_ACCELERATOR_MODEL_H
