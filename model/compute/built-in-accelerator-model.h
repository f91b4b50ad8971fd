// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BUILT_IN_ACCELERATOR_MODEL_H
#define EDGE_BUILT_IN_ACCELERATOR_MODEL_H

#include "edge-accelerator-model.h"

namespace ns3::edge
{

/// What the module's own accelerator models share: the attributes Lanes, MaxBatch and IdlePowerW.
class BuiltInAcceleratorModel : public AcceleratorModel
{
  public:
    uint32_t GetLanes() const override;
    uint32_t GetMaxBatch() const override;
    double GetIdlePowerW() const override;

    static constexpr uint32_t MAX_LANES = 1000000;
    static constexpr uint32_t MAX_BATCH = 65536;
    static constexpr double MAX_POWER_W = 1e6;

  protected:
    /// \return the TypeId of a model that has the three attributes, with its own defaults
    static TypeId Register(const char* name, uint32_t lanes, uint32_t maxBatch);

    /// \throws std::invalid_argument if the time is more than the simulator's clock can hold
    TaskCost MakeCost(const DnnProfile& dnn, double seconds, double powerW, bool isEstimate) const;

  private:
    uint32_t m_lanes{0};
    uint32_t m_maxBatch{1};
    double m_idlePowerW{0};
};

} // namespace ns3::edge

#endif // EDGE_BUILT_IN_ACCELERATOR_MODEL_H
