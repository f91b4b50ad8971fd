// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NODE_ENERGY_MODELS_H
#define EDGE_NODE_ENERGY_MODELS_H

#include "edge-energy-model.h"

namespace ns3::edge
{

/// A station's ledger, with the power that it draws for being switched on, asleep or waking.
class StationEnergyModel : public EnergyModel
{
  public:
    static TypeId GetTypeId();

    double GetStaticPowerW() const;
    double GetSleepPowerW() const;

    /// \return what a wake-up from the present depth costs on top of the static power
    double GetWakeEnergyJ() const;

    /// Has a wake-up's energy come on top of the power asleep, as in TR 38.864.
    void WakeAtSleepPower();

  protected:
    void OnMode() override;

  private:
    void SetStaticPowerW(double powerW);
    void SetSleepPowerW(double powerW);

    std::string m_powerClass;
    double m_staticPowerW{0};
    double m_sleepPowerW{0};
    double m_wakeEnergyJ{0};
    double m_deepSleepPowerW{0};
    double m_deepWakeEnergyJ{0};
    bool m_wakesAtSleepPower{false};
};

/// A user's ledger, with the power that it draws for being switched on.
class UserEnergyModel : public EnergyModel
{
  public:
    static TypeId GetTypeId();

  private:
    void SetStaticPowerW(double powerW);
    double GetStaticPowerW() const;

    std::string m_powerClass;
    double m_staticPowerW{0};
};

} // namespace ns3::edge

#endif // EDGE_NODE_ENERGY_MODELS_H
