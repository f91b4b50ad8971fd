// SPDX-License-Identifier: GPL-2.0-only

#include "edge-inference-server.h"

#include "../core/request-limits.h"
#include "inference-service.h"
#include "message-socket.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeInferenceServer");

NS_OBJECT_ENSURE_REGISTERED(InferenceServer);

TypeId
InferenceServer::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::InferenceServer")
                                  .SetParent<Application>()
                                  .SetGroupName("EdgeInference")
                                  .AddConstructor<InferenceServer>()
                                  .AddAttribute("Port",
                                                "The UDP port that takes requests.",
                                                UintegerValue(7100),
                                                MakeUintegerAccessor(&InferenceServer::m_port),
                                                MakeUintegerChecker<uint16_t>(1));
    return tid;
}

InferenceServer::InferenceServer() = default;

InferenceServer::~InferenceServer() = default;

Address
InferenceServer::Attach(const Ptr<InferenceService>& service, const Address& host)
{
    m_service = service;
    service->SetServer([this](const Request& request,
                              const std::vector<uint32_t>& senders,
                              uint16_t attempt) { return SendResult(request, senders, attempt); },
                       [this](const RequestRecord& record) {
                           m_clients.erase(record.id);
                           if (m_socket)
                           {
                               m_socket->Forget(record.id);
                           }
                       });
    m_isIpv6 = Ipv6Address::IsMatchingType(host);
    return m_isIpv6 ? Address(Inet6SocketAddress(Ipv6Address::ConvertFrom(host), m_port))
                    : Address(InetSocketAddress(Ipv4Address::ConvertFrom(host), m_port));
}

void
InferenceServer::DoDispose()
{
    m_socket.reset();
    m_service = nullptr;
    Application::DoDispose();
}

void
InferenceServer::StartApplication()
{
    if (!m_service)
    {
        throw std::logic_error("the server has no service: install it with a helper");
    }
    m_socket = std::make_unique<MessageSocket>(
        GetNode(),
        m_isIpv6,
        m_port,
        [this](uint64_t request) {
            const RequestRecord* record = m_service->GetTracker().Find(request);
            return record != nullptr && !record->uploaded;
        },
        [this](const Message& message, const Address& from) { Receive(message, from); });
}

void
InferenceServer::StopApplication()
{
    if (m_socket)
    {
        m_socket->Close();
    }
}

bool
InferenceServer::Admit(const Request& /* request */)
{
    return true;
}

void
InferenceServer::Receive(const Message& message, const Address& from)
{
    const RequestDescription said = message.description.value_or(RequestDescription());
    Request request{message.header.request,
                    said.user,
                    m_service->GetDnns().Find(said.dnn),
                    message.header.totalBytes,
                    said.resultBytes,
                    said.priority,
                    said.generated,
                    said.deadline};
    RequestRecord& record = *m_service->GetTracker().Find(request.id);
    if (!request.dnn || request.user != record.user || request.generated != record.generated ||
        !MESSAGE_BYTES_RANGE.Holds(request.resultBytes) || !PRIORITY_RANGE.Holds(request.priority))
    {
        NS_LOG_WARN("a message from " << from << " is no request of this service");
        return;
    }
    m_service->AddFromRecord(record, request);
    NS_LOG_INFO("request " << request.id << " has arrived");
    record.uploaded = Simulator::Now();
    m_clients[request.id] = from;
    if (!Admit(request))
    {
        m_service->End(request.id, DropReason::REJECTED);
    }
    else if (m_clients.count(request.id) > 0) // A subclass may have ended it in some other way.
    {
        m_service->Accept(request);
    }
}

bool
InferenceServer::SendResult(const Request& request,
                            const std::vector<uint32_t>& senders,
                            uint16_t attempt)
{
    Message message;
    message.header.attempt = attempt;
    message.header.request = request.id;
    message.header.totalBytes = request.resultBytes;
    const MessageTag tag(request.id, request.deadline, request.priority, senders);
    const Address client = m_clients.at(request.id);
    return m_socket->Send(message, senders.empty() ? nullptr : &tag, client);
}

} // namespace ns3::edge
