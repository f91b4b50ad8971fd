// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ATTRIBUTE_FLAG_H
#define EDGE_ATTRIBUTE_FLAG_H

#include <optional>
#include <string>

namespace ns3::edge
{

/**
 * Sets one of ns-3's global values or attribute defaults from a flag. Left to itself, ns-3 aborts
 * on some bad values and misreads others: -1 as an unsigned number, or an unknown name of an enum.
 *
 * \param program names the program, where ns-3 leaves no way out but to print and exit
 * \param name such as RngRun or ns3::Class::Attribute
 * \param value the text after the equals sign, if there was one
 * \return false if the name is not that of a global value and has no "::"
 * \throws std::invalid_argument naming the flag, the value and what is valid
 */
bool SetGlobalOrDefault(const std::string& program,
                        const std::string& name,
                        const std::optional<std::string>& value);

} // namespace ns3::edge

#endif // EDGE_ATTRIBUTE_FLAG_H
