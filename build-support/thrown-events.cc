// SPDX-License-Identifier: GPL-2.0-only

// Linked into each program of a build with AddressSanitizer, in place of a list of suppressions.
//
// DefaultSimulatorImpl::ProcessOneEvent takes an event off the queue, invokes it and then frees it,
// so ns-3 leaks an event that throws. A suppression goes by where memory was allocated, and would
// hide every leaked event. This keeps just the events that threw within the leak check's reach.

#include "ns3/default-simulator-impl.h"
#include "ns3/global-value.h"
#include "ns3/string.h"

#include <vector>

namespace ns3
{

/// ns-3's simulator, but for remembering each event that ends a run by throwing.
class ThrownEventsSimulatorImpl : public DefaultSimulatorImpl
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::ThrownEventsSimulatorImpl")
                                      .SetParent<DefaultSimulatorImpl>()
                                      .AddConstructor<ThrownEventsSimulatorImpl>();
        return tid;
    }

    void PreEventHook(const EventId& id) override
    {
        m_current = id.PeekEventImpl();
    }

    void Run() override
    {
        try
        {
            DefaultSimulatorImpl::Run();
        }
        catch (...)
        {
            // Never destroyed, as the leak check runs after static destructors.
            static auto* const thrown = new std::vector<const EventImpl*>;
            thrown->push_back(m_current);
            throw;
        }
    }

  private:
    const EventImpl* m_current{nullptr};
};

namespace
{

[[maybe_unused]] const bool g_isChosen =
    GlobalValue::BindFailSafe("SimulatorImplementationType",
                              StringValue(ThrownEventsSimulatorImpl::GetTypeId().GetName()));

} // namespace

} // namespace ns3
