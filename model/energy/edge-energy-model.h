// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ENERGY_MODEL_H
#define EDGE_ENERGY_MODEL_H

#include "ns3/edge-compat.h"
#include "ns3/nstime.h"
#include "ns3/traced-value.h"

#include <array>

namespace ns3::edge
{

/// \ingroup edge-inference
/// What a node spends power on.
enum class EnergyPart : uint8_t
{
    COMPUTE,  //!< Running tasks.
    TRANSMIT, //!< Sending on the air, amplifier losses included.
    STATIC,   //!< Being switched on.
    BACKHAUL  //!< Moving data between the controller and a station.
};

/**
 * \ingroup edge-inference
 * A node's energy ledger. Each part's power is constant between changes and is integrated exactly,
 * so energy can be read at any instant, and reading changes nothing.
 *
 * InferenceHelper aggregates one to each station and user. A node is mains-powered until Attach()
 * gives it a source.
 */
class EnergyModel : public EnergyConsumer
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /// Draws all power from now on from an ns-3 energy source.
    void Attach(const Ptr<EnergySupply>& source);

    /// Charges the time since the last change at the old power, then sets a part's power.
    void SetPowerW(EnergyPart part, double powerW);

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
    void DoDispose() override;

  private:
    /// One part's running total.
    struct Meter
    {
        double settledJ{0}; //!< Used before the last change.
        double powerW{0};   //!< Drawn since the last change.
        Time since;         //!< The last change.

        /// \return the joules used up to now
        double ReadJ() const;
    };

    double DoGetCurrentA() const override;

    std::array<Meter, 4> m_meters;     //!< By EnergyPart.
    TracedValue<double> m_powerW{0.0}; //!< The sum over the parts.
    Ptr<EnergySupply> m_source;        //!< Null on mains power.
};

} // namespace ns3::edge

#endif // EDGE_ENERGY_MODEL_H
