// SPDX-License-Identifier: GPL-2.0-only

#include "table-number.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <cmath>
#include <string_view>

namespace ns3::edge
{
namespace
{

constexpr const char* DIGITS = "0123456789";

/// \return the field with ASCII signs, no leading plus, and _ for each space or apostrophe
std::string
MakePlain(std::string field)
{
    if (field.find_first_not_of("0123456789.,-eE") == std::string::npos)
    {
        return field;
    }
    for (const char* minus : {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014", "\uFF0D"})
    {
        boost::replace_all(field, minus, "-");
    }
    for (const char* gap : {" ", "\u00A0", "\u2009", "\u202F", "'", "\u2019"})
    {
        boost::replace_all(field, gap, "_");
    }
    return field.size() > 1 && field[0] == '+' && field[1] != '-' ? field.substr(1) : field;
}

/// \return whether the text is such as -12,345,678, with one kind of mark
bool
IsGrouped(std::string_view text)
{
    text.remove_prefix(!text.empty() && text[0] == '-' ? 1 : 0);
    const std::size_t first = text.find_first_not_of(DIGITS);
    if (first == 0 || first > 3 || text[0] == '0' || (text.size() - first) % 4 != 0 ||
        std::string_view(".,_").find(text[first]) == std::string_view::npos)
    {
        return false;
    }
    for (std::size_t at = first; at < text.size(); at += 4)
    {
        if (text[at] != text[first] ||
            text.substr(at + 1, 3).find_first_not_of(DIGITS) != std::string_view::npos)
        {
            return false;
        }
    }
    return true;
}

/// \return where the decimal mark is: the last point or comma, unless it is one of several
std::size_t
FindDecimalMark(const std::string& text)
{
    const std::size_t last = std::max(text.rfind('.') + 1, text.rfind(',') + 1) - 1;
    return last != std::string::npos && text.find(text[last]) == last ? last : std::string::npos;
}

std::optional<double>
ParsePlainNumber(const std::string& text)
{
    double value = 0;
    const char* end = text.data() + text.size();
    const std::from_chars_result result = std::from_chars(text.data(), end, value);
    const bool isNumber = result.ec == std::errc() && result.ptr == end && std::isfinite(value);
    return isNumber ? std::optional(value) : std::nullopt;
}

} // namespace

std::optional<double>
ParseTableNumber(const std::string& field)
{
    if (const std::optional<double> value = ParsePlainNumber(field))
    {
        return value;
    }
    const std::string text = MakePlain(field);
    const std::size_t mark = FindDecimalMark(text);
    std::string whole = text.substr(0, mark);
    if (IsGrouped(whole))
    {
        const char gap = whole[whole.size() - 4];
        whole.erase(std::remove(whole.begin(), whole.end(), gap), whole.end());
    }
    return ParsePlainNumber(mark == std::string::npos ? whole
                                                      : whole + '.' + text.substr(mark + 1));
}

char
GetDecimalMark(const std::string& field)
{
    const std::size_t mark = FindDecimalMark(field);
    return mark == std::string::npos ? '\0' : field[mark];
}

bool
CouldBeThousands(const std::string& field)
{
    return field.size() > 4 && FindDecimalMark(field) == field.size() - 4 &&
           IsGrouped(MakePlain(field));
}

} // namespace ns3::edge
