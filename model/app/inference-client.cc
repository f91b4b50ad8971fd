// SPDX-License-Identifier: GPL-2.0-only

#include "inference-client.h"

#include "ns3/simulator.h"
#include "ns3/string.h"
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
                          "The neural network that the requests ask for: a name or a file.",
                          StringValue("googlenet"),
                          MakeStringAccessor(&InferenceClient::m_dnn),
                          MakeStringChecker())
            .AddAttribute("Deadline",
                          "The time within which a result must arrive; zero for no limit.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&InferenceClient::m_deadline),
                          MakeTimeChecker(Seconds(0), Seconds(1e8)))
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
                                 const Ptr<RequestLog>& log,
                                 DnnLoader loadDnn)
    : m_user(user),
      m_server(server),
      m_arrivals(arrivals),
      m_log(log),
      m_loadDnn(std::move(loadDnn))
{
}

std::shared_ptr<const DnnProfile>
InferenceClient::GetDnn() const
{
    return m_loadDnn(m_dnn);
}

void
InferenceClient::SetArrivals(const Ptr<ArrivalProcess>& arrivals)
{
    m_arrivals = arrivals;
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
    // Arrivals go on while the user is away, so that the later ones do not depend on its absence.
    if (GetNode()->GetObject<NodeState>()->IsUp())
    {
        Task task{0, m_user, GetDnn(), m_requestBytes, m_resultBytes};
        if (!m_deadline.IsZero())
        {
            task.deadline = Simulator::Now() + m_deadline;
        }
        MessageTag message;
        message.request = m_log->Open(std::move(task));
        if (!m_socket.Send(message, m_requestBytes, m_server))
        {
            m_log->Drop(message.request, DropReason::NO_ROUTE);
        }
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
