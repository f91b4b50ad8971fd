// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RUN_SETTINGS_H
#define EDGE_RUN_SETTINGS_H

#include "ns3/attribute.h"

#include <set>
#include <string>
#include <vector>

namespace ns3::edge
{

/// A flag or an attribute, as it would be written on a command line.
struct NamedText
{
    std::string name;
    std::string text;
};

/// What the flags and the helpers have set, for summary.json.
struct RunSettings
{
    std::vector<NamedText> flags;           //!< All of them, and the global values given.
    std::set<std::string> explicitDefaults; //!< Flags that count for having been given at all.
    std::set<std::string> toldByFlags;      //!< Attributes whose defaults need no entry.
    std::vector<NamedText> ofHelpers;       //!< Until Simulator::Destroy.

    /// Adds or replaces a flag.
    void SetFlag(const std::string& name, const std::string& text);

    /// \return the flags, the seeds, and each default that has been set
    std::vector<NamedText> List() const;
};

RunSettings& GetRunSettings();

/// \return a value as a text that gives it back, which ns-3's own text does not always
std::string DescribeValue(const AttributeValue& value, const Ptr<const AttributeChecker>& checker);

/// \return the present default of an attribute such as ns3::edge::Downlink::Slot
std::string DescribeDefault(const std::string& path);

} // namespace ns3::edge

#endif // EDGE_RUN_SETTINGS_H
