// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_SERVER_H
#define EDGE_INFERENCE_SERVER_H

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/edge-request.h"

#include <map>
#include <memory>

namespace ns3::edge
{

class InferenceService;
class MessageSocket;
struct Message;

/**
 * \ingroup edge-inference
 * Takes in requests over UDP, hands each to the placement policy when it is whole, and sends the
 * results back. A helper installs it; give that helper's Use() a subclass to have your own.
 */
class InferenceServer : public Application
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    InferenceServer();
    ~InferenceServer() override;

    /**
     * \internal Makes it the server of a service.
     * \param service the service
     * \param host its node's IPv4 or IPv6 address
     * \return that address, with the server's port
     */
    Address Attach(const Ptr<InferenceService>& service, const Address& host);

  protected:
    void DoDispose() override;
    void StartApplication() override;
    void StopApplication() override;

    /// \return whether a request that has arrived may wait to be placed; by default it may.
    /// Otherwise it is dropped as rejected.
    virtual bool Admit(const Request& request);

  private:
    /// Takes a whole request.
    void Receive(const Message& message, const Address& from);

    /// \return false if a result has no route
    bool SendResult(const Request& request, const std::vector<uint32_t>& senders, uint16_t attempt);

    uint16_t m_port{0};                      //!< Takes the requests.
    bool m_isIpv6{false};                    //!< Otherwise IPv4.
    Ptr<InferenceService> m_service;         //!< Null until Attach().
    std::unique_ptr<MessageSocket> m_socket; //!< Null until the server starts.
    std::map<uint64_t, Address> m_clients;   //!< By request.
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_SERVER_H
