// SPDX-License-Identifier: GPL-2.0-only

#include "inference-server.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(InferenceServer);

TypeId
InferenceServer::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::edge::InferenceServer")
                                  .SetParent<Application>()
                                  .SetGroupName("EdgeInference")
                                  .AddAttribute("Port",
                                                "The UDP port that takes requests.",
                                                UintegerValue(7100),
                                                MakeUintegerAccessor(&InferenceServer::m_port),
                                                MakeUintegerChecker<uint16_t>(1));
    return tid;
}

InferenceServer::InferenceServer(const Ptr<EpochLoop>& loop, const Ptr<RequestLog>& log)
    : m_loop(loop),
      m_log(log)
{
    log->SetDropCallback(
        [this](const Task& task, DropReason reason) { m_loop->Cancel(task, reason); });
}

uint16_t
InferenceServer::GetPort() const
{
    return m_port;
}

void
InferenceServer::OnScheduled(const Task& task, const std::vector<uint32_t>& stations)
{
    if (RequestLog::Entry* entry = m_log->Find(task.request))
    {
        entry->record.scheduled = Simulator::Now();
        entry->record.stations = stations;
    }
}

void
InferenceServer::OnStarted(const Task& task, uint32_t station, const TaskCost& share)
{
    m_log->ChargeCompute(task.request, station, share.powerW, share.duration);
}

void
InferenceServer::OnFinished(const Task& task,
                            const std::vector<uint32_t>& stations,
                            const Time& start)
{
    RequestLog::Entry* entry = m_log->Find(task.request);
    if (entry == nullptr)
    {
        return;
    }
    entry->record.computeStart = start;
    entry->record.computeEnd = Simulator::Now();
    MessageTag message;
    message.request = task.request;
    message.stations = stations;
    if (!m_socket.Send(message, task.resultBytes, m_clients.at(task.user)))
    {
        m_log->Drop(task.request, DropReason::NO_ROUTE);
    }
}

void
InferenceServer::OnLost(const Task& task, DropReason reason)
{
    m_log->Drop(task.request, reason);
}

void
InferenceServer::DoDispose()
{
    m_socket.Release();
    m_loop = nullptr;
    m_log = nullptr;
    Application::DoDispose();
}

void
InferenceServer::StartApplication()
{
    m_socket.Open(GetNode(),
                  m_port,
                  [this](const MessageHeader& header, uint32_t bytes, const Address& from) {
                      Receive(header, bytes, from);
                  });
}

void
InferenceServer::StopApplication()
{
    m_socket.Close();
}

void
InferenceServer::Receive(const MessageHeader& header, uint32_t bytes, const Address& from)
{
    RequestLog::Entry* entry = m_log->Find(header.request);
    if (entry == nullptr || entry->record.uploaded)
    {
        return;
    }
    entry->uploadedBytes += bytes;
    if (entry->uploadedBytes != header.totalBytes)
    {
        return;
    }
    entry->record.uploaded = Simulator::Now();
    m_clients[entry->task.user] = from;
    if (!m_loop->Submit(entry->task))
    {
        m_log->Drop(header.request, DropReason::SERVER_QUEUE_FULL);
    }
}

} // namespace ns3::edge
