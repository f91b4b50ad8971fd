// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ENERGY_ACCOUNT_H
#define EDGE_ENERGY_ACCOUNT_H

#include "ns3/nstime.h"

#include <vector>

namespace ns3::edge
{

/// Joules from spells of constant power, exact even while a spell lasts.
class EnergyAccount
{
  public:
    /**
     * Adds a spell that starts now. A negative power takes back part of another.
     * \param payer any label, by which the spell can be ended
     */
    void Charge(double powerW, const Time& duration, uint32_t payer = 0);

    /// Adds a spell that lasts from now until Cut().
    void ChargeUntilCut(double powerW, uint32_t payer);

    /// Ends a payer's spells now.
    void Cut(uint32_t payer);

    /// Moves what is left of the running spells to another account.
    void HandOver(EnergyAccount& heir);

    double GetEnergyJ() const;

  private:
    struct Spell
    {
        double powerW;
        Time start;
        Time end;
        uint32_t payer;
    };

    /// Books all energy up to now, which leaves only the spells that run on.
    void Settle();

    double m_settledJ{0};
    std::vector<Spell> m_spells;
};

} // namespace ns3::edge

#endif // EDGE_ENERGY_ACCOUNT_H
