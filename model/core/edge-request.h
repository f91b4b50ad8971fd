// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_H
#define EDGE_REQUEST_H

#include "ns3/nstime.h"

#include <memory>
#include <optional>
#include <string>

namespace ns3::edge
{

struct DnnProfile;

/// \ingroup edge-inference
/// What one request asks for. Whatever is missing comes from its client's attributes.
struct RequestOptions
{
    std::optional<std::string> dnn{};       //!< The network's name or file.
    std::optional<uint32_t> requestBytes{}; //!< The input's size, without headers.
    std::optional<uint32_t> resultBytes{};  //!< The result's size, without headers.
    std::optional<Time> deadline{};         //!< From the request's generation; zero for none.
    std::optional<double> priority{};       //!< A weight, from 0.001 to 1000.
    std::optional<uint32_t> promptTokens{}; //!< For a language model.
    std::optional<uint32_t> outputTokens{}; //!< Likewise.
    std::optional<double> minAccuracy{};    //!< In per cent.
};

/// \ingroup edge-inference
/// What is known of a language model's output before it is made.
struct ExpectedOutput
{
    double tokens{1};           //!< The mean of the outputs so far, and not this one's length.
    Time deadline{Time::Max()}; //!< For the last token.
    Time gap{Time::Max()};      //!< The longest allowed between two tokens.
};

/// \ingroup edge-inference
/// One inference that a user waits for.
struct Request
{
    uint64_t id{0};                        //!< Counted from 0, in the order of generation.
    uint32_t user{0};                      //!< The user's index.
    std::shared_ptr<const DnnProfile> dnn; //!< The network to run.
    uint32_t requestBytes{0};              //!< The input's size.
    uint32_t resultBytes{0};               //!< The result's size.
    double priority{1};                    //!< Its weight when not all can be served.
    Time generated;                        //!< When the client made it.
    Time deadline{Time::Max()};            //!< By when the user must have the result.
    Time due{Time::Max()};                 //!< The deadline, less the time to deliver the result.

    /// Not 0 for a language model. The result, with its size and deadline, is then the first token.
    uint32_t promptTokens{0};
    ExpectedOutput output{};   //!< Of a language model.
    double minAccuracy{0};     //!< The least that it accepts, in per cent.
    double bytesPerElement{1}; //!< Of the tensors that cross a cut.
    uint32_t clockLevel{0};    //!< At which costs and forecasts take it to run; 0 is the fastest.
};

/// \ingroup edge-inference
/// The kinds of place that have an accelerator.
enum class SiteKind : uint8_t
{
    STATION, //!< An edge server, behind the backhaul.
    DEVICE,  //!< The user's own.
    CLOUD    //!< A data centre, behind a delay.
};

/// \ingroup edge-inference
/// \return the kind as the result files spell it, such as "station"
constexpr const char*
GetName(SiteKind kind)
{
    switch (kind)
    {
    case SiteKind::STATION:
        return "station";
    case SiteKind::DEVICE:
        return "device";
    case SiteKind::CLOUD:
        return "cloud";
    }
    return "unknown";
}

/// \ingroup edge-inference
/// A place where a request can run.
struct Site
{
    SiteKind kind{SiteKind::STATION}; //!< What it is.
    uint32_t index{0};                //!< The station's or the user's; 0 for the cloud.

    /// \return whether both are one site
    bool operator==(const Site& other) const
    {
        return kind == other.kind && index == other.index;
    }

    /// \return an order, by kind and then by index
    bool operator<(const Site& other) const
    {
        return kind != other.kind ? kind < other.kind : index < other.index;
    }
};

} // namespace ns3::edge

#endif // EDGE_REQUEST_H
