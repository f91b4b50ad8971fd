// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_STORED_SETTINGS_H
#define EDGE_STORED_SETTINGS_H

// A run's settings as summary.json holds them.

#include "run-settings.h"

#include <nlohmann/json_fwd.hpp>

namespace ns3::edge
{

constexpr const char* SUMMARY_FORMAT = "edge-inference-summary/1";

/// \return a number or a truth if the text is how we write one, and otherwise the text
nlohmann::json ToJson(const std::string& text);

/**
 * \param path a summary.json
 * \param program which must have written it
 * \param defaults the program's flags, which need no argument where the run left them alone
 * \return the arguments that repeat its run
 * \throws std::runtime_error if it holds no settings
 */
std::vector<std::string> ReadArguments(const std::string& path,
                                       const std::string& program,
                                       const std::vector<NamedText>& defaults);

} // namespace ns3::edge

#endif // EDGE_STORED_SETTINGS_H
