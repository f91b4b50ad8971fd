// SPDX-License-Identifier: GPL-2.0-only

#include "edge-component.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(Component);

TypeId
Component::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::Component").SetParent<Object>().SetGroupName("EdgeInference");
    return tid;
}

int64_t
Component::AssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3::edge
