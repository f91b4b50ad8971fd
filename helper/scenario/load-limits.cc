// SPDX-License-Identifier: GPL-2.0-only

#include "load-limits.h"

#include "../../model/core/type-ids.h"
#include "../../model/optimizer/range-check.h"
#include "../io/flags/run-settings.h"

#include "ns3/edge-inference-helper.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"

#include <algorithm>
#include <limits>

namespace ns3::edge
{

namespace
{

constexpr Range REQUESTS_OF_USER_IN_SECOND{0, 1e5};
constexpr Range REQUESTS_IN_SECOND{0, 2e6};
constexpr Range REQUESTS_IN_RUN{0, 1e10};

template <typename Value>
auto
GetDefaultOf(const std::string& path)
{
    const TypeId::AttributeInformation about = LookUpAttribute(path);
    return DynamicCast<Value>(about.checker->CreateValidValue(*about.initialValue))->Get();
}

/// Draws from a copy, so that the run's own variable is left as it was.
double
EstimateMeanS(const std::string& path)
{
    constexpr int draws = 1000;
    PointerValue copy;
    copy.DeserializeFromString(DescribeDefault(path), nullptr);
    const auto variable = copy.Get<RandomVariableStream>();
    double sumS = 0;
    for (int i = 0; variable && i < draws; ++i)
    {
        sumS += variable->GetValue();
    }
    return sumS / draws;
}

} // namespace

void
CheckLoad(uint32_t users, const Time& duration)
{
    StringValue chosen;
    InferenceHelper().GetAttribute("Arrivals", chosen);
    const std::string type = chosen.Get();
    std::string cause;
    double gapS = 0;
    double most = std::numeric_limits<double>::infinity();
    if (type == "ns3::edge::PeriodicArrivals" || type == "ns3::edge::PoissonArrivals")
    {
        const bool isEpoch = GetDefaultOf<TimeValue>(type + "::Period").IsZero();
        cause = isEpoch ? "--epoch, which is the requests' period too" : type + "::Period";
        gapS = GetDefaultOf<TimeValue>(isEpoch ? "ns3::edge::EpochLoop::Epoch" : type + "::Period")
                   .GetSeconds();
        if (type == "ns3::edge::PeriodicArrivals")
        {
            most = std::stod(DescribeDefault(type + "::MaxRequests"));
        }
    }
    else if (type == "ns3::edge::RandomArrivals")
    {
        cause = type + "::Gap";
        gapS = EstimateMeanS(cause);
    }
    else if (type == "ns3::edge::ClosedLoopArrivals")
    {
        REQUESTS_IN_SECOND.Check("--users x ns3::edge::ClosedLoopArrivals::Window",
                                 users * std::stod(DescribeDefault(type + "::Window")));
    }
    if (gapS <= 0 || users == 0)
    {
        return;
    }
    const double inRun = std::min(duration.GetSeconds() / gapS, most);
    const double inSecond = std::min(1 / gapS, inRun);
    cause = "by " + cause + ", the number of ";
    REQUESTS_OF_USER_IN_SECOND.Check((cause + "a user's requests in a second").c_str(), inSecond);
    REQUESTS_IN_SECOND.Check((cause + "--users x requests in a second").c_str(), users * inSecond);
    REQUESTS_IN_RUN.Check((cause + "--users x requests in --duration").c_str(), users * inRun);
}

} // namespace ns3::edge
