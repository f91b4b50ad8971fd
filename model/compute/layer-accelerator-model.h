// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LAYER_ACCELERATOR_MODEL_H
#define EDGE_LAYER_ACCELERATOR_MODEL_H

#include "built-in-accelerator-model.h"
#include "layer-cost.h"

namespace ns3::edge
{

/// \return the Eyeriss chip, as published and as fitted to its measurements on AlexNet
Chip GetEyeriss();

/// Estimates each layer's arithmetic and data movement. Each lane is one chip with its DRAM.
class LayerAcceleratorModel : public BuiltInAcceleratorModel
{
  public:
    static TypeId GetTypeId();

    explicit LayerAcceleratorModel(Chip chip = GetEyeriss());

    TaskCost GetCost(const DnnProfile& dnn, uint32_t batch) const override;
    std::string GetName() const override;

    /// \throws std::invalid_argument if the network has no layers, or one that cannot be run
    std::vector<LayerCost> GetLayerCosts(const DnnProfile& dnn, uint32_t batch) const;

  private:
    Chip m_chip;
    double m_assumedZeros{0};
};

} // namespace ns3::edge

#endif // EDGE_LAYER_ACCELERATOR_MODEL_H
