// SPDX-License-Identifier: GPL-2.0-only

#include "inference-client.h"

#include "../compute/dnn-catalogue.h"
#include "../name-checker.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(InferenceClient);

TypeId
InferenceClient::GetTypeId()
{
    constexpr uint32_t maxBytes = 100000000;
    static const TypeId tid =
        TypeId("ns3::edge::InferenceClient")
            .SetParent<Application>()
            .SetGroupName("EdgeInference")
            .AddAttribute("Dnn",
                          "The neural network that the requests ask for.",
                          StringValue("googlenet"),
                          MakeStringAccessor(&InferenceClient::m_dnn),
                          MakeNameChecker(ListDnns()))
            .AddAttribute("RequestBytes",
                          "The size of a request, without headers.",
                          UintegerValue(10000),
                          MakeUintegerAccessor(&InferenceClient::m_requestBytes),
                          MakeUintegerChecker<uint32_t>(1, maxBytes))
            .AddAttribute("ResultBytes",
                          "The size of a result, without headers.",
                          UintegerValue(1000),
                          MakeUintegerAccessor(&InferenceClient::m_resultBytes),
                          MakeUintegerChecker<uint32_t>(1, maxBytes));
    return tid;
}

InferenceClient::InferenceClient(uint32_t user,
                                 const Address& server,
                                 const Ptr<ArrivalProcess>& arrivals,
                                 const Ptr<RequestLog>& log)
    : m_user(user),
      m_server(server),
      m_arrivals(arrivals),
      m_log(log)
{
}

void
InferenceClient::DoDispose()
{
    m_socket.Release();
    m_arrivals = nullptr;
    m_log = nullptr;
    Application::DoDispose();
}

void
InferenceClient::StartApplication()
{
    m_socket.Open(GetNode(),
                  0,
                  [this](const MessageHeader& header, uint32_t bytes, const Address&) {
                      Receive(header, bytes);
                  });
    ScheduleRequest();
}

// The socket stays open, so that the requests under way can still complete.
void
InferenceClient::StopApplication()
{
    m_nextRequest.Cancel();
}

void
InferenceClient::ScheduleRequest()
{
    if (const std::optional<Time> gap = m_arrivals->GetNextGap())
    {
        m_nextRequest = Simulator::Schedule(*gap, &InferenceClient::SendRequest, this);
    }
}

void
InferenceClient::SendRequest()
{
    MessageTag message;
    message.request = m_log->Open({0, m_user, FindDnn(m_dnn), m_requestBytes, m_resultBytes});
    if (!m_socket.Send(message, m_requestBytes, m_server))
    {
        m_log->Drop(message.request, DropReason::NO_ROUTE);
    }
    ScheduleRequest();
}

void
InferenceClient::Receive(const MessageHeader& header, uint32_t bytes)
{
    RequestLog::Entry* entry = m_log->Find(header.request);
    if (entry == nullptr || !entry->record.computeEnd)
    {
        return;
    }
    entry->downloadedBytes += bytes;
    if (entry->downloadedBytes == header.totalBytes)
    {
        m_log->Complete(header.request);
    }
}

} // namespace ns3::edge
