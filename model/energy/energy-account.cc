// SPDX-License-Identifier: GPL-2.0-only

#include "energy-account.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

void
EnergyAccount::Charge(double powerW, const Time& duration, uint32_t payer)
{
    Settle();
    m_spells.push_back({powerW, Simulator::Now(), Simulator::Now() + duration, payer});
}

void
EnergyAccount::ChargeUntilCut(double powerW, uint32_t payer)
{
    Charge(powerW, Time::Max() - Simulator::Now(), payer);
}

void
EnergyAccount::Cut(uint32_t payer)
{
    for (Spell& spell : m_spells)
    {
        if (spell.payer == payer)
        {
            spell.end = Min(spell.end, Simulator::Now());
        }
    }
}

void
EnergyAccount::HandOver(EnergyAccount& heir)
{
    Settle();
    if (!m_spells.empty())
    {
        heir.Settle();
        heir.m_spells.insert(heir.m_spells.end(), m_spells.begin(), m_spells.end());
        m_spells.clear();
    }
}

double
EnergyAccount::GetEnergyJ() const
{
    double energyJ = m_settledJ;
    for (const Spell& spell : m_spells)
    {
        const Time length = Min(spell.end, Simulator::Now()) - spell.start;
        energyJ += spell.powerW * length.GetSeconds();
    }
    return energyJ;
}

void
EnergyAccount::Settle()
{
    const Time now = Simulator::Now();
    m_settledJ = GetEnergyJ();
    const auto isOver = [&now](const Spell& spell) { return spell.end <= now; };
    m_spells.erase(std::remove_if(m_spells.begin(), m_spells.end(), isOver), m_spells.end());
    for (Spell& spell : m_spells)
    {
        spell.start = now;
    }
}

} // namespace ns3::edge
