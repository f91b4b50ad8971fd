// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NODE_ENERGY_MODELS_H
#define EDGE_NODE_ENERGY_MODELS_H

#include "edge-energy-model.h"

namespace ns3::edge
{

/// A station's ledger, with the power that it draws for being switched on.
class StationEnergyModel : public EnergyModel
{
  public:
    static TypeId GetTypeId();

  private:
    void SetStaticPowerW(double powerW);
};

/// A user's ledger, with the power that it draws for being switched on.
class UserEnergyModel : public EnergyModel
{
  public:
    static TypeId GetTypeId();

  private:
    void SetStaticPowerW(double powerW);
};

} // namespace ns3::edge

#endif // EDGE_NODE_ENERGY_MODELS_H
