// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NODE_STATE_H
#define EDGE_NODE_STATE_H

#include "ns3/edge-drop-reason.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"

#include <functional>
#include <vector>

namespace ns3::edge
{

/// \ingroup edge-inference
/// What a station or a user is able to do.
enum class NodeMode : uint8_t
{
    WORKING, //!< Everything.
    ASLEEP,  //!< An idle station, with its radio and its accelerator off.
    WAKING,  //!< The same, on its way back to work.
    OFF,     //!< Nothing: a station that has failed, or a user that is absent.
    DEPLETED //!< Nothing: its battery is empty.
};

/**
 * \ingroup edge-inference
 * Whether a node works. InferenceHelper aggregates one to each station and user.
 */
class NodeState : public Object
{
  public:
    /// The signature of the Mode trace.
    using ModeCallback = void (*)(NodeMode before, NodeMode after);

    /// \return the TypeId
    static TypeId GetTypeId();

    /// A station fails, or a user leaves. It loses what it held, and draws no power.
    void TurnOff();

    /// A station returns, or a user joins.
    void TurnOn();

    /// \return the present mode
    NodeMode GetMode() const;

    /// \return whether the node is working, asleep or waking
    bool IsUp() const;

  protected:
    void DoDispose() override;

  private:
    friend class NodeAccess;
    friend class StationState;
    friend class SupplyWatch;

    /// \return why a node that is not up loses its packets and requests
    virtual DropReason GetLossReason() const;

    /**
     * Wakes a station that sleeps. It does nothing to a node that is not up.
     * \param stay for how long, once it works, the station does not count as idle
     * \return the delay until it works, which is zero if it does
     */
    virtual Time Wake(const Time& stay);

    /// Changes the mode, and tells the listeners.
    void SetMode(NodeMode mode);

    /// Sets the two causes of not being up, and the mode that follows from them.
    void SetCauses(bool off, bool depleted);

    NodeMode m_mode{NodeMode::WORKING};                     //!< The present mode.
    bool m_off{false};                                      //!< Whether it is turned off.
    bool m_depleted{false};                                 //!< Whether its battery is empty.
    std::vector<std::function<void(NodeMode)>> m_listeners; //!< In the order of adding.
    TracedCallback<NodeMode, NodeMode> m_modeTrace;         //!< Mode.
};

} // namespace ns3::edge

#endif // EDGE_NODE_STATE_H
