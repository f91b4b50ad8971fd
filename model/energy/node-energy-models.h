// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NODE_ENERGY_MODELS_H
#define EDGE_NODE_ENERGY_MODELS_H

#include "edge-energy-model.h"

namespace ns3::edge
{

/// A kind of station in the EARTH model, by the figures of one radio chain.
struct PowerClass
{
    const char* name;
    double maxPowerW;
    double staticPowerW;
    double slope; //!< Watts drawn for each radiated watt.
    double sleepPowerW;
};

/// A station's ledger, with the power that it draws for being switched on, asleep or waking.
class StationEnergyModel : public EnergyModel
{
  public:
    static TypeId GetTypeId();

    /// \return the chosen class, or null for the paper's
    const PowerClass* GetPowerClass() const;

    double GetStaticPowerW() const;
    double GetSleepPowerW() const;
    double GetWakeEnergyJ() const;

  protected:
    void OnMode() override;

  private:
    void SetStaticPowerW(double powerW);
    void SetSleepPowerW(double powerW);

    std::string m_powerClass;
    double m_staticPowerW{0};
    double m_sleepPowerW{0};
    double m_wakeEnergyJ{0};
};

/// A user's ledger, with the power that it draws for being switched on.
class UserEnergyModel : public EnergyModel
{
  public:
    static TypeId GetTypeId();

  private:
    void SetStaticPowerW(double powerW);
    double GetStaticPowerW() const;

    double m_staticPowerW{0};
};

} // namespace ns3::edge

#endif // EDGE_NODE_ENERGY_MODELS_H
