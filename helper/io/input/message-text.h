// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MESSAGE_TEXT_H
#define EDGE_MESSAGE_TEXT_H

// The pieces from which messages about bad input are made.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::edge
{

/// \return the text's letters and digits in lower case; the micro sign counts as u
std::string Fold(std::string_view text);

/// \return the user's text, cut short if it is long
std::string Shorten(std::string_view text);

/// \return the user's text, shortened and in quotation marks
std::string Quote(std::string_view text);

/// \return such as "a, b or c"
std::string ListChoices(const std::vector<std::string>& choices);

/// \return such as "noise_w is null; it must be a number"
std::string DescribeBadValue(const std::string& name,
                             const std::string& given,
                             const std::string& valid);

/// \return the message for a flag that came without the value that it needs
std::string DescribeMissingValue(const std::string& name, const std::string& valid);

/// \return whether the name is among the names
bool Contains(const std::vector<std::string>& names, const std::string& name);

/// \return the name that the text is a slip or two away from, case and punctuation aside
std::optional<std::string> FindMisspelt(const std::string& text,
                                        const std::vector<std::string>& names);

/// \return the name that the text misspells or, failing that, one that begins as the text does
std::optional<std::string> FindSimilar(const std::string& text,
                                       const std::vector<std::string>& names);

/// \return such as " (did you mean x?)", or nothing if the text misspells none of the names
std::string Suggest(const std::string& text, const std::vector<std::string>& names);

/// Prints a message on standard error, as one line whatever it holds.
void PrintError(const std::string& program, const std::string& message);

} // namespace ns3::edge

#endif // EDGE_MESSAGE_TEXT_H
