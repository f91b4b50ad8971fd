// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_RECORD_H
#define EDGE_REQUEST_RECORD_H

#include "edge-drop-reason.h"
#include "edge-request.h"

#include <optional>
#include <vector>

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * One request's life. It is completed, dropped, or else pending. A time is missing if the request
 * did not get that far. One that stays on its device counts as uploaded and scheduled at once.
 */
struct RequestRecord
{
    uint64_t id{0};   //!< Counted from 0, in the order of generation.
    uint32_t user{0}; //!< The user's index.

    Time generated;                   //!< The client made it.
    std::optional<Time> uploaded;     //!< The server had all of it.
    std::optional<Time> scheduled;    //!< It was placed.
    std::optional<Time> computeStart; //!< The copy that finished last was begun.
    std::optional<Time> computeEnd;   //!< All its sites held the result.
    std::optional<Time> completed;    //!< The client had all of the result.

    std::optional<Time> dropped;          //!< It was given up.
    std::optional<DropReason> dropReason; //!< Why it was given up.

    std::vector<uint32_t> stations; //!< The stations that run it.
    double computeEnergyJ{0};       //!< Spent on it so far, over all its sites.
    double transmitEnergyJ{0};      //!< Its share of the beams so far, failed blocks included.
    double backhaulEnergyJ{0};      //!< Spent on carrying its input and its result so far.

    std::string dnn{};               //!< Its network's name.
    std::optional<Time> deadline{};  //!< By when the result had to arrive.
    double priority{1};              //!< Its weight.
    std::optional<SiteKind> site{};  //!< Where it was last placed.
    std::vector<uint32_t> senders{}; //!< The stations that its result was given to, to send.
    uint32_t placements{0};          //!< How often it was placed.

    uint32_t requestBytes{1}; //!< The input's size.
    uint32_t resultBytes{1};  //!< The result's size.
    double uploadEnergyJ{0};  //!< Of its user's amplifier, for its packets or slots so far.
    std::optional<double> energyBoundJ{}; //!< Its part of Summary::energyBoundJ.
    std::optional<Time> inputArrived{};   //!< The latest copy of its input crossed the backhaul.
    std::optional<Time> resultSent{};     //!< Its result was given to the access network.

    uint32_t promptTokens{0};         //!< 0 unless it is for a language model.
    uint32_t outputTokens{0};         //!< That it asks for. The result's size is that of one.
    uint32_t madeTokens{0};           //!< Those of them that its sites have made.
    uint32_t receivedTokens{0};       //!< Those of them that the client has.
    std::optional<Time> firstToken{}; //!< The client had the first.
    std::optional<Time> lastToken{};  //!< The client had the latest.
    Time tokenDeadline{Time::Max()};  //!< The longest allowed between two.
    double minAccuracy{0};            //!< That it asks for, in per cent.
    std::optional<double> accuracy{}; //!< Of the network that runs it, if known.
    uint32_t deviceLayers{0};         //!< Of a split request: those that run on its device.
    Time deviceTime{};                //!< From its generation until they were done; 0 until then.
};

} // namespace ns3::edge

#endif // EDGE_REQUEST_RECORD_H
