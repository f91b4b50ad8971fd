// SPDX-License-Identifier: GPL-2.0-only

#include "message-text.h"

#include <algorithm>
#include <cctype>
#include <iostream>

namespace ns3::edge
{
namespace
{

/// \return the length of the start that two texts share
std::size_t
CountSharedStart(std::string_view a, std::string_view b)
{
    return std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
}

/// \return whether so many letters added, dropped, changed or swapped turn one text into the other
bool
IsWithinSlips(std::string_view a, std::string_view b, std::size_t slips)
{
    const std::size_t shared = CountSharedStart(a, b);
    a.remove_prefix(shared);
    b.remove_prefix(shared);
    if (a.empty() || b.empty() || slips == 0)
    {
        return a.size() + b.size() <= slips;
    }
    const auto skip = [&](std::size_t ofA, std::size_t ofB) {
        return IsWithinSlips(a.substr(ofA), b.substr(ofB), slips - 1);
    };
    const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
    return skip(1, 0) || skip(0, 1) || skip(1, 1) || (swapped && skip(2, 2));
}

} // namespace

std::string
Fold(std::string_view text)
{
    std::string folded;
    for (std::size_t i = 0; i < text.size(); ++i)
    {
        const bool isMicro = text.substr(i, 2) == "\u00B5" || text.substr(i, 2) == "\u03BC";
        const auto c = static_cast<unsigned char>(isMicro ? 'u' : text[i]);
        if (std::isalnum(c) != 0)
        {
            folded += static_cast<char>(std::tolower(c));
        }
    }
    return folded;
}

std::string
Shorten(std::string_view text)
{
    std::size_t length = 100;
    if (text.size() <= length)
    {
        return std::string(text);
    }
    while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U)
    {
        --length; // Keeps a UTF-8 character whole.
    }
    return std::string(text.substr(0, length)) + "...";
}

std::string
Quote(std::string_view text)
{
    return '"' + Shorten(text) + '"';
}

std::string
ListChoices(const std::vector<std::string>& choices)
{
    std::string list;
    for (std::size_t i = 0; i < choices.size(); ++i)
    {
        if (i > 0)
        {
            list += i + 1 == choices.size() ? " or " : ", ";
        }
        list += choices[i];
    }
    return list;
}

std::string
DescribeBadValue(const std::string& name, const std::string& given, const std::string& valid)
{
    return name + " is " + given + "; it must be " + valid;
}

std::string
DescribeMissingValue(const std::string& name, const std::string& valid)
{
    return "--" + name + " has no value; write --" + name + "=VALUE" +
           (valid.empty() ? "" : ", with " + valid);
}

bool
Contains(const std::vector<std::string>& names, const std::string& name)
{
    return std::find(names.begin(), names.end(), name) != names.end();
}

std::optional<std::string>
FindMisspelt(const std::string& text, const std::vector<std::string>& names)
{
    // Two slips turn a short word into another word: "name" into "date".
    constexpr std::size_t LONG_NAME = 7;
    const std::string folded = Fold(text);
    for (std::size_t slips = 0; slips <= 2; ++slips)
    {
        for (const std::string& name : names)
        {
            const std::string known = Fold(name);
            if ((slips < 2 || known.size() >= LONG_NAME) && IsWithinSlips(folded, known, slips))
            {
                return name;
            }
        }
    }
    return std::nullopt;
}

std::optional<std::string>
FindSimilar(const std::string& text, const std::vector<std::string>& names)
{
    if (auto misspelt = FindMisspelt(text, names))
    {
        return misspelt;
    }
    std::optional<std::string> similar;
    std::size_t longest = 4; // A start this short is shared by chance.
    for (const std::string& name : names)
    {
        const std::size_t shared = CountSharedStart(Fold(text), Fold(name));
        if (shared > longest)
        {
            longest = shared;
            similar = name;
        }
    }
    return similar;
}

std::string
Suggest(const std::string& text, const std::vector<std::string>& names)
{
    const std::optional<std::string> meant = FindMisspelt(text, names);
    return meant ? " (did you mean " + *meant + "?)" : "";
}

void
PrintError(const std::string& program, const std::string& message)
{
    std::string line = program + ": " + message;
    std::replace_if(
        line.begin(),
        line.end(),
        [](unsigned char c) { return c < ' '; },
        ' ');
    std::cerr << line + '\n' << std::flush;
}

} // namespace ns3::edge
