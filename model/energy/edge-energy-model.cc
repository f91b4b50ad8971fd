// SPDX-License-Identifier: GPL-2.0-only

#include "edge-energy-model.h"

#include "../optimizer/range-check.h"

#include "ns3/simulator.h"

#include <limits>

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(EnergyModel);

TypeId
EnergyModel::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::EnergyModel")
                                  .SetParent<EnergyConsumer>()
                                  .SetGroupName("EdgeInference")
                                  .AddTraceSource("PowerW",
                                                  "The node's power, all parts together.",
                                                  MakeTraceSourceAccessor(&EnergyModel::m_powerW),
                                                  "ns3::TracedValueCallback::Double");
    return tid;
}

double
EnergyModel::Meter::ReadJ() const
{
    return settledJ + powerW * (Simulator::Now() - since).GetSeconds();
}

void
EnergyModel::Attach(const Ptr<EnergySupply>& source)
{
    if (m_source)
    {
        throw std::invalid_argument("the energy model has a source already");
    }
    // Settle first, or the source would be charged for the time before it was attached.
    source->UpdateEnergySource();
    SetEnergySource(source);
    source->AppendDeviceEnergyModel(this);
}

void
EnergyModel::SetPowerW(EnergyPart part, double powerW)
{
    Range{0, std::numeric_limits<double>::max()}.Check("a node's power in watts", powerW);
    Meter& meter = m_meters.at(static_cast<std::size_t>(part));
    if (powerW == meter.powerW)
    {
        return;
    }
    if (m_source)
    {
        m_source->UpdateEnergySource();
    }
    meter = {meter.ReadJ(), powerW, Simulator::Now()};
    double totalW = 0;
    for (const Meter& each : m_meters)
    {
        totalW += each.powerW;
    }
    m_powerW = totalW;
}

double
EnergyModel::GetPowerW() const
{
    return m_powerW;
}

double
EnergyModel::GetEnergyJ(EnergyPart part) const
{
    return m_meters.at(static_cast<std::size_t>(part)).ReadJ();
}

double
EnergyModel::GetTotalEnergyConsumption() const
{
    double totalJ = 0;
    for (const Meter& meter : m_meters)
    {
        totalJ += meter.ReadJ();
    }
    return totalJ;
}

void
EnergyModel::SetEnergySource(Ptr<EnergySupply> source)
{
    m_source = source;
}

void
EnergyModel::ChangeState(int /* newState */)
{
    throw std::logic_error("ns3::edge::EnergyModel has no states; use SetPowerW");
}

// The ledger only measures: the level of its source does not change what the node does.
void
EnergyModel::HandleEnergyDepletion()
{
}

void
EnergyModel::HandleEnergyRecharged()
{
}

void
EnergyModel::HandleEnergyChanged()
{
}

void
EnergyModel::DoDispose()
{
    // The clock restarts when the simulator is destroyed, so the readings stop here.
    for (Meter& meter : m_meters)
    {
        meter = {meter.ReadJ(), 0, Time()};
    }
    m_source = nullptr;
    EnergyConsumer::DoDispose();
}

double
EnergyModel::DoGetCurrentA() const
{
    return m_source ? GetPowerW() / m_source->GetSupplyVoltage() : 0;
}

} // namespace ns3::edge
