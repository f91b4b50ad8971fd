// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ATTRIBUTE_ALIASES_H
#define EDGE_ATTRIBUTE_ALIASES_H

#include <map>
#include <set>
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

    /// The same, for an attribute whose default goes by the radio. The flag's own is then auto.
    void AddAuto(const std::string& name, const std::string& help, const std::string& attribute);

    /// Records each flag with the value that its attribute has in the end.
    /// \param isPaperRadio if not, a flag that was left to the radio stays auto
    void Record(bool isPaperRadio) const;

  private:
    Flags* m_flags;
    std::map<std::string, std::string> m_paths; //!< By flag.
    std::set<std::string> m_autos;
};

} // namespace ns3::edge

#endif // EDGE_ATTRIBUTE_ALIASES_H
