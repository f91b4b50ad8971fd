// SPDX-License-Identifier: GPL-2.0-only

#include "request-energy.h"

namespace ns3::edge
{

void
RequestEnergy::Open(uint64_t request)
{
    m_open[request];
}

void
RequestEnergy::Close(uint64_t request)
{
    Accounts& accounts = m_open.at(request);
    for (std::size_t part = 0; part < accounts.size(); ++part)
    {
        accounts[part].HandOver(m_overhead[part]);
    }
    m_open.erase(request);
}

EnergyAccount&
RequestEnergy::GetAccount(std::optional<uint64_t> request, EnergyPart part)
{
    const auto found = request ? m_open.find(*request) : m_open.end();
    return (found == m_open.end() ? m_overhead : found->second)[static_cast<std::size_t>(part)];
}

void
RequestEnergy::CutCompute(uint32_t payer)
{
    constexpr auto compute = static_cast<std::size_t>(EnergyPart::COMPUTE);
    m_overhead[compute].Cut(payer);
    for (auto& open : m_open)
    {
        open.second[compute].Cut(payer);
    }
}

double
RequestEnergy::GetOverheadEnergyJ() const
{
    double energyJ = 0;
    for (const EnergyAccount& account : m_overhead)
    {
        energyJ += account.GetEnergyJ();
    }
    return energyJ;
}

} // namespace ns3::edge
