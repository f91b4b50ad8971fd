// SPDX-License-Identifier: GPL-2.0-only

#include "edge-inference-network.h"

#include "../optimizer/range-check.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(InferenceNetwork);

TypeId
InferenceNetwork::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::InferenceNetwork")
            .SetParent<Object>()
            .SetGroupName("EdgeInference")
            .AddTraceSource("RequestEnd",
                            "A request was completed or dropped.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_requestEndTrace),
                            "ns3::edge::InferenceNetwork::RequestCallback")
            .AddTraceSource("Token",
                            "A client has one more token of a language model's output.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_tokenTrace),
                            "ns3::edge::InferenceNetwork::TokenCallback")
            .AddTraceSource("Epoch",
                            "An epoch with work was decided, for one cluster.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_epochTrace),
                            "ns3::edge::InferenceNetwork::EpochCallback")
            .AddTraceSource("InfeasibleEpoch",
                            "An epoch left some of the waiting users unserved.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_infeasibleTrace),
                            "ns3::edge::InferenceNetwork::EpochCallback")
            .AddTraceSource("Slot",
                            "A downlink slot with data has ended.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_slotTrace),
                            "ns3::edge::InferenceNetwork::SlotCallback")
            .AddTraceSource("UplinkSlot",
                            "An uplink slot with data has ended.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_uplinkSlotTrace),
                            "ns3::edge::InferenceNetwork::SlotCallback")
            .AddTraceSource("PacketDrop",
                            "A device gave up a packet.",
                            MakeTraceSourceAccessor(&InferenceNetwork::m_dropTrace),
                            "ns3::edge::InferenceNetwork::DropCallback");
    return tid;
}

Ptr<PlacementPolicy>
InferenceNetwork::GetPolicy() const
{
    return GetScheduler();
}

Ptr<InferenceClient>
InferenceNetwork::GetClient(uint32_t user) const
{
    Range{0, GetUsers().GetN() - 1.0}.Check("the user's index", user);
    return DynamicCast<InferenceClient>(GetClients().Get(user));
}

Ptr<Object>
InferenceNetwork::GetCloud() const
{
    return nullptr;
}

} // namespace ns3::edge
