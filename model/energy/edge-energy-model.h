// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ENERGY_MODEL_H
#define EDGE_ENERGY_MODEL_H

#include "edge-node-state.h"

#include "ns3/edge-compat.h"
#include "ns3/nstime.h"
#include "ns3/traced-value.h"

#include <array>
#include <memory>

namespace ns3::edge
{

class SupplyWatch;

/// \ingroup edge-inference
/// What a node spends power on.
enum class EnergyPart : uint8_t
{
    COMPUTE,  //!< The accelerator, busy or idle.
    TRANSMIT, //!< Sending on the air, amplifier losses included.
    STATIC,   //!< Being switched on, asleep or waking, and receiving.
    BACKHAUL  //!< Moving data between the controller and a station.
};

/**
 * \ingroup edge-inference
 * A node's energy ledger. Each part's power is constant between changes and is integrated exactly,
 * so energy can be read at any instant, and reading changes nothing.
 *
 * A helper aggregates one to each station and user. A node is mains-powered until Attach()
 * gives it a source. It draws nothing while its NodeState is not up.
 */
class EnergyModel : public EnergyConsumer
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    EnergyModel();
    ~EnergyModel() override;

    /**
     * Draws all power from now on from an ns-3 energy source. The node stops at the instant when
     * the source runs out, or reaches its low threshold, and starts again if it is recharged.
     */
    void Attach(const Ptr<EnergySupply>& source);

    /// \return the source, or null on mains power
    Ptr<EnergySupply> GetSource() const;

    /**
     * Adds what something outside the module draws, such as a Wi-Fi radio. It belongs to no
     * request. \param part under which it is counted \param powerW from now until the next call for
     * that part
     */
    void SetExternalPowerW(EnergyPart part, double powerW);

    /// \return the present power of all parts together
    double GetPowerW() const;

    /// \return the joules that one part has used up to now
    double GetEnergyJ(EnergyPart part) const;

    double GetTotalEnergyConsumption() const override;
    void SetEnergySource(Ptr<EnergySupply> source) override;
    void ChangeState(int newState) override;
    void HandleEnergyDepletion() override;
    void HandleEnergyRecharged() override;
    void HandleEnergyChanged() override;

  protected:
    void DoInitialize() override;
    void DoDispose() override;
    void NotifyNewAggregate() override;

  private:
    friend class NodeAccess;
    friend class StationEnergyModel;
    friend class UserEnergyModel;

    /// One part's running total.
    struct Meter
    {
        double settledJ{0}; //!< Used before the last change.
        double powerW{0};   //!< Drawn since the last change.
        double demandW{0};  //!< What the part draws while the node is up.
        Time since;         //!< The last change.

        /// \return the joules used up to now
        double ReadJ() const;
    };

    double DoGetCurrentA() const override;

    /// Charges the time since the last change at the old power, then sets a meter's.
    void SetDemandW(Meter& meter, double powerW);

    /// \return the joules of one part that came from outside the module
    double GetExternalEnergyJ(EnergyPart part) const;

    /// Sets the module's own power for a part.
    void SetPowerW(EnergyPart part, double powerW);

    /// Called when the node's mode has changed.
    virtual void OnMode();

    /// Gives the node a full battery, from the start of the run or else from now. Zero is mains.
    void SetBatteryJ(double capacityJ);

    /// \return the capacity of that battery
    double GetBatteryJ() const;

    /// Brings the meters, the source and the trace in line with the demands and the mode.
    void Settle();

    /// Makes or refills the node's own battery.
    void FillBattery();

    std::array<Meter, 9> m_meters;     //!< By EnergyPart, own and then external; last, receiving.
    TracedValue<double> m_powerW{0.0}; //!< The sum over the parts.
    Ptr<EnergySupply> m_source;        //!< Null on mains power.
    Ptr<NodeState> m_state;            //!< Null for a ledger that has no node.
    std::unique_ptr<SupplyWatch> m_watch; //!< Null on mains power.
    double m_batteryJ{0};                 //!< The capacity of the node's own battery.
    bool m_ownsSource{false};             //!< Whether the source is that battery.
};

} // namespace ns3::edge

#endif // EDGE_ENERGY_MODEL_H
