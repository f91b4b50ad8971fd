// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MESSAGE_SOCKET_H
#define EDGE_MESSAGE_SOCKET_H

#include "../access/message-tag.h"
#include "message-header.h"

#include "ns3/socket.h"

#include <functional>
#include <map>
#include <tuple>

namespace ns3::edge
{

/// A request or a result.
struct Message
{
    MessageHeader header;
    std::optional<RequestDescription> description{}; //!< Of a request.
};

/// A UDP socket that cuts messages of any size into datagrams, and puts them together again.
class MessageSocket
{
  public:
    /// Says whether a request's datagrams are still of use.
    using Filter = std::function<bool(uint64_t request)>;
    using Receiver = std::function<void(const Message&, const Address& from)>;

    /// \param port the local port, or 0 for any
    MessageSocket(const Ptr<Node>& node,
                  bool isIpv6,
                  uint16_t port,
                  Filter isWanted,
                  Receiver receiver);
    MessageSocket(const MessageSocket&) = delete;
    MessageSocket& operator=(const MessageSocket&) = delete;

    /// The destructor does not do this, as the node may be disposed of by then.
    void Close();

    /**
     * \param tag for the sender's device, or null
     * \return false if the socket is closed or has no route
     */
    bool Send(const Message& message, const MessageTag* tag, const Address& to);

    /// Forgets what has arrived of a message.
    void Forget(uint64_t request);

  private:
    /// What the datagrams of one message share besides their request: sender, attempt and size.
    using Origin = std::tuple<Address, uint16_t, uint32_t>;

    struct Partial
    {
        std::optional<RequestDescription> description;
        uint64_t bytes{0};
    };

    void Receive(Ptr<Socket> socket);

    Ptr<Socket> m_socket;
    uint32_t m_payloadBytes;
    Filter m_isWanted;
    Receiver m_receiver;
    std::map<uint64_t, std::map<Origin, Partial>> m_partials; //!< By request.
};

} // namespace ns3::edge

#endif // EDGE_MESSAGE_SOCKET_H
