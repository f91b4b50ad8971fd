// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MESSAGE_SOCKET_H
#define EDGE_MESSAGE_SOCKET_H

#include "../radio/device/frame-queue.h"

#include "ns3/header.h"
#include "ns3/socket.h"

#include <functional>

namespace ns3::edge
{

/// Starts every datagram of a request or a result. Its fields are in network byte order.
class MessageHeader : public Header
{
  public:
    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& out) const override;

    uint64_t request{0};
    uint32_t totalBytes{0}; //!< Of the whole message, without headers.
};

/// A UDP socket that cuts a message of any size into datagrams that fit the MTU.
class MessageSocket
{
  public:
    using Receiver = std::function<void(const MessageHeader&, uint32_t bytes, const Address& from)>;

    /// \param port the local port, or 0 for any
    void Open(const Ptr<Node>& node, uint16_t port, Receiver receiver);
    void Close();

    /// \return false if the socket is closed or has no route
    bool Send(const MessageTag& message, uint32_t bytes, const Address& to);

    /// Lets go of the socket without touching the node, which may be disposed of already.
    void Release();

  private:
    void Receive(Ptr<Socket> socket);

    Ptr<Socket> m_socket;
    Receiver m_receiver;
};

} // namespace ns3::edge

#endif // EDGE_MESSAGE_SOCKET_H
