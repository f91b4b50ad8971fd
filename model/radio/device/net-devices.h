// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NET_DEVICES_H
#define EDGE_NET_DEVICES_H

#include "../../core/decibels.h"
#include "radio-net-device.h"

#include "ns3/edge-direction.h"
#include "ns3/edge-energy-model.h"
#include "ns3/edge-node-state.h"

#include <array>

namespace ns3::edge
{

/// A device with antennas: a user's or a station's.
class AntennaNetDevice : public RadioNetDevice
{
  public:
    static TypeId GetTypeId();

    void Attach(const Ptr<Channel>& channel, uint32_t index) override;
    bool IsLinkUp() const override;

    NodeState& GetState() const;
    bool IsWorking() const;
    double GetPaEfficiency() const;
    double GetNoiseW(double bandwidthHz) const;

    /// \return what it draws to radiate a mean power, if it sends for a share of the time
    double GetDrawnW(double radiatedW, double timeShare) const;

    /// Charges the node for that from now on. One that radiates nothing does not send.
    void Radiate(double powerW, double timeShare = 1);

    /// Charges the node, from now on, for receiving data, or no longer.
    void Listen(bool listens);

  protected:
    void DoDispose() override;

    double m_paEfficiency{0};  //!< Each subclass has its own attribute and default.
    double m_noiseFigureDb{0}; //!< Likewise.

  private:
    Ptr<NodeState> m_state;
    Ptr<EnergyModel> m_energy;
    double m_activePowerW{0};
    double m_receivePowerW{0};
    bool m_listens{false};
    bool m_wasUp{true};
};

/// A user's device. Everything that it sends goes over the uplink to the controller.
class UserNetDevice : public AntennaNetDevice
{
  public:
    static TypeId GetTypeId();

    double GetSinrTargetDb() const;
    double GetTxPowerW() const;
    double GetPriority() const;
    double GetMarginDb(Direction direction) const;

    /// Adds a margin on top of the user's own. It adapts to the rate, unless that one does.
    void AddClusterMargin(double startDb, double errorRate);

    /// Has the margin adapt to a rate, unless it has its own, and lets it fall below zero.
    void AddOuterLoop(double errorRate);

    /// Moves an adaptive margin after the first attempt of a block.
    /// \param lackedMargin whether the block's power fell short of it
    void AdaptMargin(Direction direction, bool decoded, bool lackedMargin);

    /// \return the other clusters' interference to plan for, over the noise
    double GetExpectedInterference(Direction direction) const;

    /// Moves that estimate after each attempt of a block.
    void Measure(Direction direction, double interference);

  protected:
    void NotifyConstructionCompleted() override;
    bool Transmit(Frame frame, const Address& to) override;

  private:
    /// The attributes' released names, whose own defaults must not undo those of the new names.
    void SetAllowanceMemory(double memory);
    void SetAllowanceLifetime(Time lifetime);
    double GetAllowanceMemory() const;
    Time GetAllowanceLifetime() const;

    void SetMarginsDb(double marginDb);
    double GetDownlinkMarginDb() const;

    double m_sinrTargetDb{0};
    double m_txPowerW{0};
    double m_priority{0};
    std::array<double, 2> m_marginsDb{}; //!< By Direction.
    double m_marginErrorRate{0};
    double m_marginStepDb{0};
    double m_maxMarginDb{0};
    double m_ownMarginDb{0};
    double m_clusterMarginDb{0};
    double m_clusterErrorRate{0};
    double m_outerLoopRate{0};
    std::array<double, 2> m_interference{}; //!< By Direction.
    std::array<Time, 2> m_measured;         //!< When they were last moved.
    Time m_interferenceLifetime;
    double m_interferenceMemory{0};
    bool m_isConstructed{false};
};

/// A station's radio head. It has no address of its own, and sends what the controller tells it to.
class StationNetDevice : public AntennaNetDevice
{
  public:
    static TypeId GetTypeId();

    double GetMaxPowerW() const;

  protected:
    bool Transmit(Frame frame, const Address& to) override;

  private:
    double m_maxPowerW{0};
};

} // namespace ns3::edge

#endif // EDGE_NET_DEVICES_H
