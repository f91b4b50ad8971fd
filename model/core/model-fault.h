// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MODEL_FAULT_H
#define EDGE_MODEL_FAULT_H

#include "../optimizer/range-check.h"

#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3::edge
{

/// \return a model's TypeId's name, or its class's if that TypeId may be only its base's
std::string NameModel(const Object& model);

/// Stops the run for what a swappable model has said or done.
/// \throws std::invalid_argument with the model's name and the fault
[[noreturn]] void RefuseAnswer(const Object& model, const std::string& fault);

/// The same, for a policy. \param when such as "in epoch 3"
[[noreturn]] void RefuseDecision(const Object& policy,
                                 const std::string& when,
                                 const std::string& fault);

/// \return a time for such a message, as in "0.25 s"
std::string DescribeTime(const Time& time);

/// Refuses a model's number, if it is outside a range.
void CheckAnswer(const Object& model, const char* what, double value, const Range& range);

/// Refuses a model's delay, if it is negative or more than the clock can hold. \return the delay
Time CheckDelay(const Object& model, const char* what, const Time& delay);

} // namespace ns3::edge

#endif // EDGE_MODEL_FAULT_H
