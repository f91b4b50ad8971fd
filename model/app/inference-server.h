// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_SERVER_H
#define EDGE_INFERENCE_SERVER_H

#include "../placement/epoch-loop.h"
#include "message-socket.h"
#include "request-log.h"

#include "ns3/application.h"

namespace ns3::edge
{

/// Hands whole requests to the epoch loop, and sends each result from the stations that hold it.
class InferenceServer : public Application, public TaskListener
{
  public:
    static TypeId GetTypeId();

    InferenceServer(const Ptr<EpochLoop>& loop, const Ptr<RequestLog>& log);

    uint16_t GetPort() const;

    void OnScheduled(const Task& task, const std::vector<uint32_t>& stations) override;
    void OnStarted(const Task& task, uint32_t station, const TaskCost& share) override;
    void OnFinished(const Task& task,
                    const std::vector<uint32_t>& stations,
                    const Time& start) override;
    void OnLost(const Task& task, DropReason reason) override;

  protected:
    void DoDispose() override;

  private:
    void StartApplication() override;
    void StopApplication() override;
    void Receive(const MessageHeader& header, uint32_t bytes, const Address& from);

    uint16_t m_port{0};
    Ptr<EpochLoop> m_loop;
    Ptr<RequestLog> m_log;
    MessageSocket m_socket;
    std::map<uint32_t, Address> m_clients; //!< By user.
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_SERVER_H
