// SPDX-License-Identifier: GPL-2.0-only

#include "supply-watch.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeSupplyWatch");

namespace
{

/// ns-3's basic source rounds each update to a time step's worth of joules. This much is left in a
/// source, so that rounding cannot take it below zero.
double
GetRoundingJ()
{
    return 2 * TimeStep(1).GetSeconds();
}

} // namespace

SupplyWatch::SupplyWatch(const Ptr<EnergySupply>& source, EnergyModel& ledger)
    : m_source(source),
      m_ledger(&ledger)
{
}

SupplyWatch::~SupplyWatch()
{
    if (EventImpl* event = m_check.PeekEventImpl())
    {
        event->Cancel();
    }
}

// The mode changes in an event of its own, never in the middle of what changed the power.
void
SupplyWatch::Predict()
{
    if (m_reading)
    {
        return;
    }
    constexpr double neverS = 1e9;
    double delayS = neverS;
    if (m_stoppedAtJ ? IsRecharged() : m_drained)
    {
        delayS = 0;
    }
    else if (m_ledger->GetPowerW() > 0)
    {
        delayS = std::max(GetSpareJ(), 0.0) / m_ledger->GetPowerW();
    }
    Simulator::Remove(m_check);
    if (delayS < neverS)
    {
        NS_LOG_DEBUG(this << " checks the source in " << delayS << " s");
        const auto steps = static_cast<uint64_t>(delayS / TimeStep(1).GetSeconds());
        m_check = Simulator::Schedule(TimeStep(steps), &SupplyWatch::Check, this);
    }
}

void
SupplyWatch::SetDrained(bool drained)
{
    m_drained = drained;
    Predict();
}

double
SupplyWatch::ReadLevelJ()
{
    m_reading = true;
    const double levelJ = m_source->GetRemainingEnergy();
    m_reading = false;
    return levelJ;
}

double
SupplyWatch::GetThresholdJ(const std::string& attribute) const
{
    DoubleValue share(0);
    m_source->GetAttributeFailSafe(attribute, share);
    return share.Get() * m_source->GetInitialEnergy();
}

double
SupplyWatch::GetSpareJ()
{
    return ReadLevelJ() - std::max(GetThresholdJ("BasicEnergyLowBatteryThreshold"), GetRoundingJ());
}

bool
SupplyWatch::IsRecharged()
{
    const double neededJ = std::max(GetThresholdJ("BasicEnergyHighBatteryThreshold"),
                                    m_stoppedAtJ.value_or(0) + GetRoundingJ());
    return ReadLevelJ() > neededJ && !m_drained;
}

void
SupplyWatch::Check()
{
    const double stepJ = m_ledger->GetPowerW() * TimeStep(1).GetSeconds();
    const bool stopped =
        m_stoppedAtJ ? !IsRecharged() : GetSpareJ() <= stepJ + GetRoundingJ() || m_drained;
    NS_LOG_INFO(this << (stopped ? " finds the source empty" : " finds energy in the source"));
    m_stoppedAtJ = stopped ? std::optional(ReadLevelJ()) : std::nullopt;
    const Ptr<NodeState> state = m_ledger->GetObject<NodeState>();
    if (state)
    {
        state->SetCauses(state->m_off, stopped);
        Predict();
    }
}

} // namespace ns3::edge
