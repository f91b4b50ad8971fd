// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_BACKHAUL_H
#define EDGE_BACKHAUL_H

#include "ns3/edge-component.h"
#include "ns3/edge-direction.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <functional>
#include <memory>

namespace ns3::edge
{

class RequestEnergy;

/// \ingroup edge-inference
/// One direction of the link between the controller and a station.
struct BackhaulLink
{
    uint32_t station{0};                  //!< The station's index.
    Direction direction{Direction::DOWN}; //!< Down is to the station.
};

/// \ingroup edge-inference
/// A request's input or result, to be carried over one link.
struct Transfer
{
    BackhaulLink link;             //!< Where it goes.
    uint32_t bytes{0};             //!< Its size.
    uint64_t request{0};           //!< Whose it is.
    std::function<void()> arrived; //!< To be called once, when the last byte has arrived.
};

/**
 * \ingroup edge-inference
 * Joins each station to the controller. It carries inputs down, and forwarded results up and down
 * again. A transfer arrives whether or not its station works.
 */
class Backhaul : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    Backhaul();
    ~Backhaul() override;

    /// Starts or queues a transfer.
    virtual void Send(Transfer transfer) = 0;

    /// \return the delay until this many bytes that are sent now have arrived; deadlines rely on it
    virtual Time Predict(const BackhaulLink& link, uint32_t bytes) const = 0;

    /// \return the joules that such a transfer would take, for a policy to weigh; by default none
    virtual double GetEnergyJ(const BackhaulLink& link, uint32_t bytes) const;

    /**
     * May stop a request's transfer, which is no longer wanted. By default it runs on.
     * \return how much sooner the transfers behind it will arrive
     */
    virtual Time Cancel(const BackhaulLink& link, uint64_t request);

    /// \internal Lays the links to stations that have their ledgers, and then calls Connect().
    void Attach(const Ptr<Node>& controller,
                const NodeContainer& stations,
                const Ptr<RequestEnergy>& energy);

  protected:
    /// Called once, before the run, for a model that installs devices.
    virtual void Connect(const Ptr<Node>& controller, const NodeContainer& stations);

    /// From now until the next call, a link draws this power for a request. It goes on the
    /// station's ledger, and ends if the station goes down.
    void SetPowerW(const BackhaulLink& link, uint64_t request, double powerW);

  private:
    struct Meters;
    std::unique_ptr<Meters> m_meters; //!< What each link draws.
};

} // namespace ns3::edge

#endif // EDGE_BACKHAUL_H
