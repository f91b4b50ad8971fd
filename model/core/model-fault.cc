// SPDX-License-Identifier: GPL-2.0-only

#include "model-fault.h"

#include "time-grid.h"

#include <boost/core/demangle.hpp>
#include <typeinfo>

namespace ns3::edge
{

std::string
NameModel(const Object& model)
{
    const std::string type = model.GetInstanceTypeId().GetName();
    return type.rfind("ns3::edge::", 0) != 0 ? type : boost::core::demangle(typeid(model).name());
}

void
RefuseAnswer(const Object& model, const std::string& fault)
{
    throw std::invalid_argument(NameModel(model) + ": " + fault);
}

void
RefuseDecision(const Object& policy, const std::string& when, const std::string& fault)
{
    throw std::invalid_argument(NameModel(policy) + " made an invalid decision " + when + ": " +
                                fault);
}

std::string
DescribeTime(const Time& time)
{
    std::ostringstream text;
    text.precision(12);
    text << GetSignedSeconds(time) << " s";
    return text.str();
}

void
CheckAnswer(const Object& model, const char* what, double value, const Range& range)
{
    if (!range.Holds(value))
    {
        range.Refuse(NameModel(model) + ": " + what, value);
    }
}

Time
CheckDelay(const Object& model, const char* what, const Time& delay)
{
    constexpr Range rangeS{0, 1e9};
    if (delay.IsStrictlyNegative() || delay.GetTimeStep() > INT64_MAX / 8)
    {
        CheckAnswer(model, what, GetSignedSeconds(delay), rangeS);
    }
    return delay;
}

} // namespace ns3::edge
