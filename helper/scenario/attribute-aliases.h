// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ATTRIBUTE_ALIASES_H
#define EDGE_ATTRIBUTE_ALIASES_H

#include <map>
#include <string>

namespace ns3::edge
{

class Flags;

/// Flags that are short names for the defaults of this module's attributes.
class AttributeAliases
{
  public:
    explicit AttributeAliases(Flags& flags);

    /// \param attribute such as Downlink::Slot
    void Add(const std::string& name, const std::string& help, const std::string& attribute);

    /// Records each flag with the value that its attribute has in the end.
    void Record() const;

  private:
    Flags* m_flags;
    std::map<std::string, std::string> m_paths; //!< By flag.
};

} // namespace ns3::edge

#endif // EDGE_ATTRIBUTE_ALIASES_H
