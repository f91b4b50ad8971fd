// SPDX-License-Identifier: GPL-2.0-only

#include "date-text.h"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/container/static_vector.hpp>
#include <boost/date_time/gregorian/greg_calendar.hpp>
#include <string_view>

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_FIELD_BYTES = 100;
constexpr std::size_t UTC = 1;
constexpr std::string_view MONTHS =
    " january february march april may june july august september october november december";
constexpr std::string_view WEEKDAYS = " monday tuesday wednesday thursday friday saturday sunday";

/// \return the place, from 1, of the name that the word is or shortens; 0 for none
int
FindName(std::string_view names, std::string_view word)
{
    const std::size_t at =
        word.size() < 3 ? std::string::npos : names.find(' ' + std::string(word));
    return at == std::string::npos ? 0 : std::count(names.begin(), names.begin() + at + 1, ' ');
}

bool
IsAnyOf(std::string_view word, std::initializer_list<std::string_view> words)
{
    return std::find(words.begin(), words.end(), word) != words.end();
}

/// \param digits at most nine
int
ToNumber(std::string_view digits)
{
    int number = 0;
    for (const char digit : digits)
    {
        number = 10 * number + (digit - '0');
    }
    return number;
}

/// \return the field in lower case, with ASCII for its typographic signs and CJK date marks
std::string
FoldDate(std::string text)
{
    boost::to_lower(text, std::locale::classic());
    for (const char* dash : {"\u2212", "\u2010", "\u2011", "\u2013", "\u5E74", "\u6708"})
    {
        boost::replace_all(text, dash, "-");
    }
    for (const char* gap : {"\u00A0", "\u2009", "\u202F", "\u200E", "\u65E5"})
    {
        boost::replace_all(text, gap, " ");
    }
    boost::replace_all(text, "a.m.", "am");
    boost::replace_all(text, "p.m.", "pm");
    return text;
}

/// A number of a date, or a month's name.
struct DatePart
{
    int value;
    std::size_t digits; //!< Zero for a name.
};

std::optional<int32_t>
CountDays(const DatePart& year, const DatePart& month, const DatePart& day)
{
    using Calendar = boost::gregorian::gregorian_calendar;
    const int century = year.value < 69 ? 2000 : 1900;
    const int fullYear = year.value + (year.digits == 4 ? 0 : century);
    if ((year.digits != 2 && year.digits != 4) || fullYear < 1900 || fullYear > 2200 ||
        month.digits > 2 || month.value < 1 || month.value > 12 || day.digits == 0 ||
        day.digits > 2 || day.value < 1 ||
        day.value > Calendar::end_of_month_day(fullYear, month.value))
    {
        return std::nullopt;
    }
    constexpr int32_t UNIX_DAY = 2440588; // The Julian day of 1970-01-01.
    return static_cast<int32_t>(
               Calendar::day_number(Calendar::ymd_type(fullYear, month.value, day.value))) -
           UNIX_DAY;
}

/// Takes a field apart from left to right. Its methods return false at what is no date.
class DateScanner
{
  public:
    explicit DateScanner(std::string_view text)
        : m_rest(text)
    {
    }

    std::optional<DateText> Scan()
    {
        while (!m_rest.empty())
        {
            if (!ScanPiece() || m_parts.size() > 3)
            {
                return std::nullopt;
            }
        }
        DateText date{!m_parts.empty(), ListDays(), m_clockNs - m_offsetNs, m_zone};
        const bool isReal = date.days[0] || date.days[1] || date.days[2];
        return isReal ? std::optional(date) : std::nullopt;
    }

  private:
    /// Takes a run of characters in a range: by default, of digits.
    std::string_view Take(char low = '0', char high = '9')
    {
        std::size_t length = 0;
        while (length < m_rest.size() && m_rest[length] >= low && m_rest[length] <= high)
        {
            ++length;
        }
        m_rest.remove_prefix(length);
        return {m_rest.data() - length, length};
    }

    /// Takes either mark, if a digit follows it.
    bool TakeMark(char mark, char other = ':')
    {
        const bool isThere = m_rest.size() > 1 && (m_rest[0] == mark || m_rest[0] == other) &&
                             m_rest[1] >= '0' && m_rest[1] <= '9';
        m_rest.remove_prefix(isThere ? 1 : 0);
        return isThere;
    }

    bool ScanPiece()
    {
        const char first = m_rest.front();
        if (m_hasClock && !m_hasOffset && TakeMark('+', '-'))
        {
            return ScanOffset(first == '-' ? -1 : 1);
        }
        if (const std::string_view digits = Take(); !digits.empty())
        {
            return ScanNumber(digits);
        }
        if (first == 'T' || first == 'Z') // ISO 8601 needs no folding.
        {
            m_rest.remove_prefix(1);
            return ScanWord(first == 'T' ? "t" : "z") && (m_rest.empty() || m_rest[0] <= '9');
        }
        if (const std::string_view word = Take('a', 'z'); !word.empty())
        {
            return ScanWord(word);
        }
        m_hasDots = m_hasDots || first == '.';
        m_rest.remove_prefix(1);
        return std::string_view(" ,./-_[]").find(first) != std::string_view::npos ||
               (first == ':' && m_parts.size() == 3 && !m_hasClock);
    }

    bool ScanNumber(std::string_view digits)
    {
        if (digits.size() <= 2 && TakeMark(':'))
        {
            const std::string_view minutes = Take();
            return ScanClock(digits, minutes, TakeMark(':') ? Take() : "");
        }
        if (m_parts.size() == 3 && digits.size() == 6)
        {
            return ScanClock(digits.substr(0, 2), digits.substr(2, 2), digits.substr(4));
        }
        if (m_parts.empty() && (digits.size() == 8 || digits.size() == 14))
        {
            m_parts = {{ToNumber(digits.substr(0, 4)), 4},
                       {ToNumber(digits.substr(4, 2)), 2},
                       {ToNumber(digits.substr(6, 2)), 2}};
            return digits.size() == 8 || ScanNumber(digits.substr(8));
        }
        m_parts.push_back({ToNumber(digits.substr(0, 4)), digits.size()});
        return true;
    }

    bool ScanClock(std::string_view hours, std::string_view minutes, std::string_view seconds)
    {
        if (m_hasClock || minutes.size() != 2 || (!seconds.empty() && seconds.size() != 2) ||
            ToNumber(hours) > 23 || ToNumber(minutes) > 59 || ToNumber(seconds) > 60)
        {
            return false;
        }
        m_hasClock = true;
        m_hasSeconds = !seconds.empty();
        m_clockNs =
            ((ToNumber(hours) * 60 + ToNumber(minutes)) * 60 + ToNumber(seconds)) * SECOND_NS;
        int unitNs = SECOND_NS;
        for (const char digit : m_hasSeconds&& TakeMark('.', ',') ? Take() : "")
        {
            m_clockNs += (digit - '0') * (unitNs /= 10);
        }
        return true;
    }

    bool ScanOffset(int64_t sign)
    {
        std::string_view hours = Take();
        std::string_view minutes = hours.size() == 4 ? hours.substr(2) : "";
        hours.remove_suffix(minutes.size());
        minutes = minutes.empty() && TakeMark(':') ? Take() : minutes;
        if (hours.size() > 2 || minutes.size() > 2 || ToNumber(hours) > 14 ||
            ToNumber(minutes) > 59)
        {
            return false;
        }
        m_offsetNs = sign * (ToNumber(hours) * 60 + ToNumber(minutes)) * 60 * SECOND_NS;
        m_hasOffset = true;
        m_zone = UTC;
        return true;
    }

    bool ScanWord(std::string_view word)
    {
        if (const int month = FindName(MONTHS, word))
        {
            m_parts.push_back({month, 0});
            return true;
        }
        if (IsAnyOf(word, {"am", "pm"}))
        {
            constexpr int64_t HOUR_NS = 3600 * SECOND_NS;
            const bool fits = m_hasClock && !m_hasHalfDay && m_clockNs < 13 * HOUR_NS;
            m_clockNs = m_clockNs % (12 * HOUR_NS) + (word == "pm" ? 12 * HOUR_NS : 0);
            m_hasHalfDay = true;
            return fits;
        }
        if (FindName(WEEKDAYS, word) != 0 || IsAnyOf(word, {"t", "at", "st", "nd", "rd", "th"}))
        {
            return true;
        }
        if (!m_hasOffset)
        {
            m_zone = IsAnyOf(word, {"z", "gmt", "utc"}) ? UTC : std::hash<std::string_view>()(word);
        }
        return m_hasClock && (word == "z" || (word.size() >= 3 && word.size() <= 5));
    }

    std::array<std::optional<int32_t>, DATE_ORDERS> ListDays() const
    {
        // Alone, 17:04 could be hours and minutes, or minutes and seconds.
        if (m_parts.empty() && (m_hasSeconds || m_hasHalfDay))
        {
            return {0, 0, 0};
        }
        if (m_parts.size() != 3)
        {
            return {};
        }
        const DatePart& a = m_parts[0];
        const DatePart& b = m_parts[1];
        const DatePart& c = m_parts[2];
        // A year or a month that shows itself settles the order.
        if (a.digits == 4 || a.digits == 0 || b.digits == 0)
        {
            const bool isMonthFirst = a.digits == 0;
            const std::optional<int32_t> days =
                a.digits == 4 ? CountDays(a, b, c)
                              : CountDays(c, isMonthFirst ? a : b, isMonthFirst ? b : a);
            return {days, days, days};
        }
        if (m_hasDots) // Where dates have dots, the month is never first.
        {
            return {CountDays(c, b, a), std::nullopt, CountDays(a, b, c)};
        }
        return {CountDays(c, b, a), CountDays(c, a, b), CountDays(a, b, c)};
    }

    std::string_view m_rest;
    boost::container::static_vector<DatePart, 4> m_parts;
    int64_t m_clockNs{0};
    int64_t m_offsetNs{0};
    std::size_t m_zone{0};
    bool m_hasClock{false};
    bool m_hasSeconds{false};
    bool m_hasHalfDay{false};
    bool m_hasOffset{false};
    bool m_hasDots{false};
};

} // namespace

std::optional<DateText>
ParseDateText(const std::string& field)
{
    if (field.size() > MAX_FIELD_BYTES)
    {
        return std::nullopt;
    }
    // Most fields need no folding.
    const std::optional<DateText> date = DateScanner(field).Scan();
    return date ? date : DateScanner(FoldDate(field)).Scan();
}

} // namespace ns3::edge
