// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_EXACT_BATTERY_H
#define EDGE_EXACT_BATTERY_H

#include "ns3/edge-compat.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

/**
 * A basic source that integrates power as the ledger does. ns-3's own rounds each update to a
 * nanojoule, so that it misses small loads altogether.
 *
 * The base class's level can be set only with its initial energy, so the capacity is kept here.
 */
class ExactBattery : public BasicEnergySupply
{
  public:
    double GetInitialEnergy() const override
    {
        return WasRefilled() ? BasicEnergySupply::GetInitialEnergy() : m_capacityJ;
    }

    double GetEnergyFraction() override
    {
        const double levelJ = GetRemainingEnergy();
        return m_capacityJ > 0 ? levelJ / m_capacityJ : 0;
    }

    void UpdateEnergySource() override
    {
        if (WasRefilled())
        {
            m_capacityJ = BasicEnergySupply::GetInitialEnergy();
            m_levelJ = m_capacityJ;
            m_usedJ = 0;
        }
        const double powerW = CalculateTotalCurrent() * GetSupplyVoltage();
        m_usedJ =
            std::min(m_usedJ + powerW * (Simulator::Now() - m_updated).GetSeconds(), m_capacityJ);
        m_updated = Simulator::Now();
        const double levelJ = m_capacityJ - m_usedJ;
        const bool changed = levelJ != m_levelJ;
        if (changed)
        {
            m_levelJ = levelJ;
            SetInitialEnergy(levelJ);
        }
        if (m_empty != (levelJ == 0))
        {
            m_empty = !m_empty;
            m_empty ? NotifyEnergyDrained() : NotifyEnergyRecharged();
        }
        else if (changed)
        {
            NotifyEnergyChanged();
        }
    }

  private:
    bool WasRefilled() const
    {
        return BasicEnergySupply::GetInitialEnergy() != m_levelJ;
    }

    double m_capacityJ{0};
    double m_usedJ{0};  //!< Summed by itself, or a large capacity would swallow small steps.
    double m_levelJ{0}; //!< As it was last given to the base class.
    bool m_empty{false};
    Time m_updated{Simulator::Now()};
};

} // namespace ns3::edge

#endif // EDGE_EXACT_BATTERY_H
