// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_CLIENT_H
#define EDGE_INFERENCE_CLIENT_H

#include "arrival-process.h"
#include "message-socket.h"
#include "request-log.h"

#include "ns3/application.h"

namespace ns3::edge
{

/// Sends a user's requests to the server, and takes in the results. It is silent while its
/// node is not up.
class InferenceClient : public Application
{
  public:
    /// Gives the network of a name or a file, and the same object each time.
    using DnnLoader = std::function<std::shared_ptr<const DnnProfile>(const std::string&)>;

    static TypeId GetTypeId();

    InferenceClient(uint32_t user,
                    const Address& server,
                    const Ptr<ArrivalProcess>& arrivals,
                    const Ptr<RequestLog>& log,
                    DnnLoader loadDnn);

    /// \throws std::exception if the Dnn attribute names no network
    std::shared_ptr<const DnnProfile> GetDnn() const;

    /// Replaces the model of arrivals, before the client starts.
    void SetArrivals(const Ptr<ArrivalProcess>& arrivals);

  protected:
    void DoDispose() override;

  private:
    void StartApplication() override;
    void StopApplication() override;
    void ScheduleRequest();
    void SendRequest();
    void Receive(const MessageHeader& header, uint32_t bytes);

    std::string m_dnn;
    uint32_t m_requestBytes{0};
    uint32_t m_resultBytes{0};
    Time m_deadline;
    uint32_t m_user;
    Address m_server;
    Ptr<ArrivalProcess> m_arrivals;
    Ptr<RequestLog> m_log;
    DnnLoader m_loadDnn;
    MessageSocket m_socket;
    EventId m_nextRequest;
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_CLIENT_H
