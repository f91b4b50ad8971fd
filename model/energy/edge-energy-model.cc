// SPDX-License-Identifier: GPL-2.0-only

#include "edge-energy-model.h"

#include "../optimizer/range-check.h"
#include "exact-battery.h"
#include "node-access.h"
#include "supply-watch.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <limits>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeEnergyModel");

NS_OBJECT_ENSURE_REGISTERED(EnergyModel);

constexpr std::size_t N_ENERGY_PARTS = 4;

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

EnergyModel::EnergyModel() = default;

EnergyModel::~EnergyModel() = default;

double
EnergyModel::Meter::ReadJ() const
{
    return powerW == 0 ? settledJ : settledJ + powerW * (Simulator::Now() - since).GetSeconds();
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

Ptr<EnergySupply>
EnergyModel::GetSource() const
{
    return m_source;
}

void
EnergyModel::SetExternalPowerW(EnergyPart part, double powerW)
{
    SetDemandW(m_meters.at(N_ENERGY_PARTS + static_cast<std::size_t>(part)), powerW);
}

void
EnergyModel::SetPowerW(EnergyPart part, double powerW)
{
    SetDemandW(m_meters.at(static_cast<std::size_t>(part)), powerW);
}

void
EnergyModel::SetDemandW(Meter& meter, double powerW)
{
    Range{0, std::numeric_limits<double>::max()}.Check("a node's power in watts", powerW);
    if (powerW != meter.demandW)
    {
        meter.demandW = powerW;
        Settle();
    }
}

double
EnergyModel::GetPowerW() const
{
    return m_powerW;
}

double
EnergyModel::GetEnergyJ(EnergyPart part) const
{
    return m_meters.at(static_cast<std::size_t>(part)).ReadJ() + GetExternalEnergyJ(part) +
           (part == EnergyPart::STATIC ? m_meters.back().ReadJ() : 0);
}

double
EnergyModel::GetExternalEnergyJ(EnergyPart part) const
{
    return m_meters.at(N_ENERGY_PARTS + static_cast<std::size_t>(part)).ReadJ();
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
    m_watch = source ? std::make_unique<SupplyWatch>(source, *this) : nullptr;
    HandleEnergyChanged();
}

void
EnergyModel::ChangeState(int /* newState */)
{
    throw std::logic_error("ns3::edge::EnergyModel has no states; turn its NodeState off or on");
}

void
EnergyModel::HandleEnergyDepletion()
{
    if (m_watch)
    {
        m_watch->SetDrained(true);
    }
}

void
EnergyModel::HandleEnergyRecharged()
{
    if (m_watch)
    {
        m_watch->SetDrained(false);
    }
}

void
EnergyModel::HandleEnergyChanged()
{
    if (m_watch)
    {
        m_watch->Predict();
    }
}

void
EnergyModel::DoInitialize()
{
    FillBattery();
    EnergyConsumer::DoInitialize();
}

void
EnergyModel::DoDispose()
{
    // The clock restarts when the simulator is destroyed, so the readings stop here.
    for (Meter& meter : m_meters)
    {
        meter = {meter.ReadJ(), 0, 0, Time()};
    }
    m_watch.reset();
    if (m_ownsSource)
    {
        m_source->Dispose();
    }
    m_source = nullptr;
    m_state = nullptr;
    EnergyConsumer::DoDispose();
}

void
EnergyModel::NotifyNewAggregate()
{
    if (!m_state && GetObject<NodeState>())
    {
        m_state = GetObject<NodeState>();
        NodeAccess::AddListener(*m_state, [this](NodeMode) { OnMode(); });
    }
    EnergyConsumer::NotifyNewAggregate();
}

void
EnergyModel::OnMode()
{
    Settle();
}

double
EnergyModel::GetBatteryJ() const
{
    return m_batteryJ;
}

void
EnergyModel::SetBatteryJ(double capacityJ)
{
    if (m_source && m_ownsSource != (capacityJ > 0))
    {
        throw std::invalid_argument("BatteryJ cannot replace or remove a node's energy source");
    }
    m_batteryJ = capacityJ;
    if (IsInitialized())
    {
        FillBattery();
    }
}

void
EnergyModel::Settle()
{
    if (m_source)
    {
        m_source->UpdateEnergySource();
    }
    const bool up = !m_state || m_state->IsUp();
    double totalW = 0;
    for (Meter& meter : m_meters)
    {
        const double powerW = up ? meter.demandW : 0;
        if (powerW != meter.powerW)
        {
            meter = {meter.ReadJ(), powerW, meter.demandW, Simulator::Now()};
        }
        totalW += powerW;
    }
    NS_LOG_LOGIC(this << " draws " << totalW << " W");
    m_powerW = totalW;
    HandleEnergyChanged();
}

void
EnergyModel::FillBattery()
{
    if (m_batteryJ == 0)
    {
        return;
    }
    if (!m_ownsSource)
    {
        const auto battery = CreateObject<ExactBattery>();
        battery->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(0));
        battery->SetAttribute("BasicEnergyHighBatteryThreshold", DoubleValue(0));
        Attach(battery);
        m_ownsSource = true;
    }
    m_source->UpdateEnergySource();
    DynamicCast<BasicEnergySupply>(m_source)->SetInitialEnergy(m_batteryJ);
    HandleEnergyChanged();
}

double
EnergyModel::DoGetCurrentA() const
{
    return m_source ? GetPowerW() / m_source->GetSupplyVoltage() : 0;
}

} // namespace ns3::edge
