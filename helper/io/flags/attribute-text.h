// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ATTRIBUTE_TEXT_H
#define EDGE_ATTRIBUTE_TEXT_H

#include "ns3/attribute.h"
#include "ns3/type-id.h"

#include <functional>
#include <optional>
#include <string>

namespace ns3::edge
{

/// Which texts may be handed to ns-3 as an attribute's value.
struct TextRule
{
    /// What is valid, to follow the words "it must be".
    std::string valid;
    /// Gives a text as ns-3 reads it rightly, or nothing if it is not valid.
    std::function<std::optional<std::string>(const std::string&)> clean;
    /// Whether the attribute's name alone means true.
    bool isSwitch{false};
};

/// \return the rule of an attribute; one of an unfamiliar type lets through all but empty text
TextRule GetTextRule(const Ptr<const AttributeChecker>& checker);

/// \return the rule for the name of a subclass that can be created
TextRule GetSubclassRule(TypeId base);

} // namespace ns3::edge

#endif // EDGE_ATTRIBUTE_TEXT_H
