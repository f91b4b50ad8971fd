// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_JSON_INPUT_H
#define EDGE_JSON_INPUT_H

#include "text-input.h"

#include <functional>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

namespace ns3::edge
{

constexpr std::size_t MAX_JSON_DEPTH = 32;       //!< The deepest nesting of lists and objects.
constexpr std::size_t MAX_JSON_VALUES = 1000000; //!< The most values in one outermost object.
constexpr std::size_t MAX_JSON_KEYS = 1000;      //!< The most keys in any one object.

/// One outermost object of a JSON file, with what is needed to point into it.
struct JsonRecord
{
    const TextInput& input;                      //!< The file.
    const nlohmann::json& object;                //!< The contents.
    std::size_t line;                            //!< Where it begins.
    std::map<std::string, std::size_t> keyLines; //!< Where each of its own keys stands.
    /// Where each inner object and its keys stand, by names such as layers[2].stride.
    std::map<std::string, std::size_t> innerLines{};

    /// \throws std::runtime_error with the line of the key, or else of the object, and the message
    [[noreturn]] void Refuse(const std::string& key, const std::string& message) const;

    /// Refuses an object whose "format" is missing or is not the given one.
    void CheckFormat(const std::string& format) const;

    /// Refuses a key that looks like a slip for a known one. Other unknown keys are the user's own.
    void CheckSpelling(const std::vector<std::string>& knownKeys) const;
};

/**
 * Hands each outermost object of a file to a function. The objects may share a line or take many.
 * \throws std::runtime_error naming the line and the field, for bad syntax, a number that is not
 * finite, a key given twice, or a limit passed
 */
void ForEachJsonRecord(const TextInput& input, const std::function<void(const JsonRecord&)>& use);

/// \return a value as a message shows it, such as null or "a list of 3"
std::string DescribeJson(const nlohmann::json& value);

} // namespace ns3::edge

#endif // EDGE_JSON_INPUT_H
