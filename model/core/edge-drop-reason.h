// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DROP_REASON_H
#define EDGE_DROP_REASON_H

#include <cstdint>

namespace ns3::edge
{

/// \ingroup edge-inference
/// Why a packet or a request was given up.
enum class DropReason : uint8_t
{
    NO_ROUTE,            //!< No node of the network has the destination address.
    UPLINK_QUEUE_FULL,   //!< The user's device had too many bytes to send.
    SERVER_QUEUE_FULL,   //!< Too many of the user's requests were waiting for admission.
    DOWNLINK_QUEUE_FULL, //!< The controller's device had too many bytes for the user.
    OUT_OF_REACH,        //!< The stations that held the packet could not reach the user in time.
    RETRY_LIMIT,         //!< A block failed on every attempt.
    STATION_FAILED,      //!< The stations that held it failed.
    USER_LEFT,           //!< Its user was absent.
    BATTERY_EMPTY,       //!< The battery of its user, or of the stations that held it, ran out.
    DEADLINE,            //!< It missed its deadline, or no site could have met it.
    TIMEOUT,             //!< Its client stopped waiting.
    REJECTED,            //!< A server's own rule turned it away.
    DEVICE_QUEUE_FULL,   //!< It was to run on its user's device, which had too many tasks.
    CONTEXT_TOO_LONG,    //!< Its tokens exceed the model's context, or its sites' caches.
    MODEL_DOES_NOT_FIT,  //!< Its sites cannot hold or run its language model.
    ACCURACY_UNREACHABLE //!< No variant of its network is accurate enough.
};

/// \ingroup edge-inference
/// \return the reason as the result files spell it, such as "retry-limit"
constexpr const char*
GetName(DropReason reason)
{
    switch (reason)
    {
    case DropReason::NO_ROUTE:
        return "no-route";
    case DropReason::UPLINK_QUEUE_FULL:
        return "uplink-queue-full";
    case DropReason::SERVER_QUEUE_FULL:
        return "server-queue-full";
    case DropReason::DOWNLINK_QUEUE_FULL:
        return "downlink-queue-full";
    case DropReason::OUT_OF_REACH:
        return "out-of-reach";
    case DropReason::RETRY_LIMIT:
        return "retry-limit";
    case DropReason::STATION_FAILED:
        return "station-failed";
    case DropReason::USER_LEFT:
        return "user-left";
    case DropReason::BATTERY_EMPTY:
        return "battery-empty";
    case DropReason::DEADLINE:
        return "deadline";
    case DropReason::TIMEOUT:
        return "timeout";
    case DropReason::REJECTED:
        return "rejected";
    case DropReason::DEVICE_QUEUE_FULL:
        return "device-queue-full";
    case DropReason::CONTEXT_TOO_LONG:
        return "context-too-long";
    case DropReason::MODEL_DOES_NOT_FIT:
        return "model-does-not-fit";
    case DropReason::ACCURACY_UNREACHABLE:
        return "accuracy-unreachable";
    }
    return "unknown";
}

} // namespace ns3::edge

#endif // EDGE_DROP_REASON_H
