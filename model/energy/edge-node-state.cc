// SPDX-License-Identifier: GPL-2.0-only

#include "edge-node-state.h"

#include "ns3/log.h"

#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeNodeState");

NS_OBJECT_ENSURE_REGISTERED(NodeState);

TypeId
NodeState::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::NodeState")
                                  .SetParent<Object>()
                                  .SetGroupName("EdgeInference")
                                  .AddTraceSource("Mode",
                                                  "The node's mode has changed.",
                                                  MakeTraceSourceAccessor(&NodeState::m_modeTrace),
                                                  "ns3::edge::NodeState::ModeCallback");
    return tid;
}

void
NodeState::TurnOff()
{
    SetCauses(true, m_depleted);
}

void
NodeState::TurnOn()
{
    SetCauses(false, m_depleted);
}

NodeMode
NodeState::GetMode() const
{
    return m_mode;
}

bool
NodeState::IsUp() const
{
    return !m_off && !m_depleted;
}

DropReason
NodeState::GetLossReason() const
{
    return m_mode == NodeMode::DEPLETED ? DropReason::BATTERY_EMPTY : DropReason::USER_LEFT;
}

Time
NodeState::Wake(const Time& /* stay */)
{
    return {};
}

void
NodeState::DoDispose()
{
    m_listeners.clear();
    Object::DoDispose();
}

void
NodeState::SetMode(NodeMode mode)
{
    const NodeMode before = std::exchange(m_mode, mode);
    if (before == mode)
    {
        return;
    }
    NS_LOG_INFO(this << " goes from mode " << static_cast<int>(before) << " to "
                     << static_cast<int>(mode));
    // A listener may add another, or change the mode again; each then hears the latest.
    for (const auto& listener : std::vector(m_listeners))
    {
        listener(m_mode);
    }
    m_modeTrace(before, mode);
}

void
NodeState::SetCauses(bool off, bool depleted)
{
    const bool wasUp = IsUp();
    m_off = off;
    m_depleted = depleted;
    if (!IsUp())
    {
        SetMode(off ? NodeMode::OFF : NodeMode::DEPLETED);
    }
    else if (!wasUp)
    {
        SetMode(NodeMode::WORKING);
    }
}

} // namespace ns3::edge
