// SPDX-License-Identifier: GPL-2.0-only

#include "time-column.h"

#include "message-text.h"
#include "number-text.h"

#include <boost/algorithm/string/predicate.hpp>
#include <cmath>
#include <utility>

namespace ns3::edge
{
namespace
{

constexpr double MAX_SPAN_S = 1e8;
constexpr int64_t DAY_NS = 86400 * SECOND_NS;

std::string
ChooseColumn(const TableInput& table)
{
    const bool hasTime = table.Has("time") && table.GetChoice("timestamp").empty();
    if (hasTime && table.Has("timestamp") && table.GetChoice("time").empty())
    {
        table.RefuseHeader("two columns could be the time: " + Quote(table.GetHeading("time")) +
                           " and " + Quote(table.GetHeading("timestamp")) +
                           "; name the right one with --columns=time=HEADING");
    }
    if (!table.Has("time") && !table.Has("timestamp") && !table.Has("date"))
    {
        table.RefuseHeader(
            "it needs a column time or timestamp; name it with --columns=time=HEADING");
    }
    const bool isTime = table.Has("time") && (hasTime || !table.Has("timestamp"));
    return isTime ? "time" : (table.Has("timestamp") ? "timestamp" : "date");
}

/// \return how many make a second, of the unit that ends a text such as "Time (ms)"; 0 for none
double
FindTimeUnit(const std::string& text)
{
    const std::string word = Fold(text.substr(text.find_last_of("_ ([/-") + 1));
    const std::string all = Fold(text);
    for (const auto& [prefix, symbol, perSecond] :
         {std::tuple<std::string, std::string, double>("nano", "ns", 1e9),
          {"micro", "us", 1e6},
          {"milli", "ms", 1e3},
          {"", "s", 1}})
    {
        if (Contains({symbol, symbol + "ec"}, word) ||
            Contains({"time" + symbol, "time" + symbol + "ec"}, all) ||
            boost::ends_with(all, prefix + "seconds") ||
            (!prefix.empty() && all.find(prefix + "s") != std::string::npos))
        {
            return perSecond;
        }
    }
    return 0;
}

/// \return how many of a Unix time's units make a second, from its size; 0 if it is no Unix time
double
FindUnixUnit(double value)
{
    for (const double perSecond : {1.0, 1e3, 1e6, 1e9})
    {
        if (value >= 9e8 * perSecond && value <= 5e9 * perSecond) // From 1998 to 2128.
        {
            return perSecond;
        }
    }
    return 0;
}

} // namespace

std::vector<TableColumn>
TimeColumn::ListColumns()
{
    const std::vector<std::string> aliases{"time_s",
                                           "time_sec",
                                           "time_seconds",
                                           "time_ms",
                                           "t",
                                           "arrival_time",
                                           "generated_s",
                                           "time_utc",
                                           "utc_time",
                                           "time_gmt",
                                           "time_of_day",
                                           "time_hh_mm_ss"};
    return {{"time", aliases, "", true},
            {"timestamp", {"datetime", "timestamp_utc"}, "", true},
            {"date", {"date_utc"}}};
}

TimeColumn::TimeColumn(const TableInput& table, Reading& reading)
    : m_table(table),
      m_column(ChooseColumn(table))
{
    TableRow row(table);
    if (!row.Next())
    {
        table.RefuseHeader("there are no rows below the header");
    }
    const std::string& first = row.GetText(m_column);
    const std::optional<double> number = ParseTableNumber(first);
    double headed = FindTimeUnit(table.GetChoice(m_column));
    headed = headed > 0 ? headed : FindTimeUnit(table.GetHeading(m_column));
    const double named = headed > 0 ? headed : FindTimeUnit(reading.timeUnit);
    // 20231116 and 20231116181703 are numbers too.
    const std::size_t digits = std::min(first.find_first_not_of("0123456789"), first.size());
    const bool isCompactDate = (digits == 14 || (digits == 8 && m_column == "timestamp")) &&
                               (headed > 0 || named == 0) && ParseDateText(first);
    if (m_column != "date" && !isCompactDate && (number || (headed > 1 && !ParseDateText(first))))
    {
        m_hasUnit = named > 0;
        m_perSecond = m_hasUnit ? named : 1;
        m_isUnix = FindUnixUnit(number.value_or(0)) > 0 && number > MAX_SPAN_S * m_perSecond;
        m_perSecond = m_isUnix ? FindUnixUnit(number.value_or(0)) : m_perSecond;
        if (reading.usedTimeUnit && headed == 0 && m_perSecond > 1 && !m_isUnix)
        {
            reading.warnings.push_back("--timeUnit=" + reading.timeUnit +
                                       " applies to the times of both the moving users and the "
                                       "arrivals; a heading such as time_s exempts a file");
        }
        reading.usedTimeUnit =
            reading.usedTimeUnit || FindTimeUnit(reading.timeUnit) == m_perSecond;
    }
}

int64_t
TimeColumn::Read(const TableRow& row)
{
    const int64_t time = m_perSecond > 0 ? ReadNumber(row) : ReadDate(row);
    if (time < m_earliest)
    {
        m_earliest = time;
        m_earliestText = row.GetText(m_column);
    }
    m_latest = std::max(m_latest, time);
    if (static_cast<double>(m_latest) - static_cast<double>(m_earliest) > MAX_SPAN_S * 1e9)
    {
        row.RefuseField(
            m_column,
            "nearer to the other times, as they span more than the limit of 100000000 seconds");
    }
    return time;
}

int64_t
TimeColumn::ReadNumber(const TableRow& row)
{
    if (m_isUnix)
    {
        const double value = row.GetNumber(m_column);
        if (FindUnixUnit(value) != m_perSecond)
        {
            row.RefuseField(m_column, "a Unix time in the same unit as the first row's");
        }
        m_isRound =
            m_isRound && row.GetText(m_column).find_first_of("eE") < 8; // As in 1.70016E+12.
        // A double holds such a time to a microsecond, and no better.
        return std::llround(value * (1e6 / m_perSecond)) * 1000;
    }
    // Beside a date, a number could count seconds of that day, be 181703, or a share of the day.
    const std::string& date = row.GetText("date");
    m_idleDate = m_idleDate.value_or(date);
    if (date != *m_idleDate || (!m_hasUnit && !date.empty()))
    {
        row.RefuseField(
            m_column,
            "a time of day such as 18:17:03 beside a date; if it counts from the start, "
            "give --timeUnit, and --columns=date= to ignore the dates");
    }
    const double value = row.GetNumber(m_column, 0);
    if (value > MAX_SPAN_S * m_perSecond)
    {
        row.RefuseField(
            m_column,
            "within the limit of 100000000 seconds; if it is in another unit, give --timeUnit");
    }
    m_isRound = m_isRound && value == std::floor(value);
    return std::llround(value * (1e9 / m_perSecond));
}

DateText
TimeColumn::ParseDate(const TableRow& row) const
{
    const std::string& text = row.GetText(m_column);
    std::optional<DateText> date = ParseDateText(text);
    if ((!date || !date->hasDate) && !text.empty() && m_column != "date" && m_table.Has("date"))
    {
        date = ParseDateText(row.GetText("date") + " " + text);
        if (!ParseDateText(row.GetText("date")))
        {
            row.RefuseField("date", "a date such as 2023-11-16");
        }
    }
    if (!date)
    {
        row.RefuseField(
            m_column,
            "a date and time such as 2023-11-16 18:17:03.98, or seconds, in every row alike");
    }
    return *date;
}

int64_t
TimeColumn::ReadDate(const TableRow& row)
{
    const DateText date = ParseDate(row);
    if (std::exchange(m_lastLine, row.GetLine()) > row.GetLine()) // The rows are read again.
    {
        m_last.reset();
    }
    if (m_last && date.hasDate != m_last->hasDate)
    {
        row.RefuseField(m_column, "given with a date in every row or in none");
    }
    if (m_last && date.zone != m_last->zone)
    {
        row.RefuseField(
            m_column,
            "in the time zone of the rows above, unless every row has an offset such as +01:00");
    }
    if (m_last && !date.hasDate && std::abs(date.nanoseconds - m_last->nanoseconds) > DAY_NS / 2)
    {
        row.RefuseField(m_column, "given with its date, as the rows may pass midnight");
    }
    m_last = date;
    m_isRound = m_isRound && date.nanoseconds == 0; // Programs write a bare date with 00:00:00.
    if (!m_order && (date.days[0] != date.days[1] || date.days[0] != date.days[2]))
    {
        m_order = FindOrder();
    }
    return date.days.at(m_order.value_or(0)).value_or(0) * DAY_NS + date.nanoseconds;
}

std::size_t
TimeColumn::FindOrder() const
{
    // Each different date once, with its first line, so that a long trace makes a short list.
    std::map<decltype(DateText::days), std::pair<std::size_t, std::string>> dates;
    std::array<bool, DATE_ORDERS> fits{true, true, true};
    const std::string column = m_table.Has("date") ? "date" : m_column;
    for (TableRow row(m_table, true); row.Next();)
    {
        const DateText date = ParseDate(row);
        dates.try_emplace(date.days, row.GetLine(), row.GetText(column));
        std::transform(fits.begin(),
                       fits.end(),
                       date.days.begin(),
                       fits.begin(),
                       [](bool fit, auto days) { return fit && days; });
        if (fits == decltype(fits){})
        {
            row.RefuseField(m_column, "a date with day and month in the order of the rows above");
        }
    }
    const auto since = [&dates](const auto& date, std::size_t order) {
        return date.first.at(order).value_or(0) - dates.begin()->first.at(order).value_or(0);
    };
    std::array<int32_t, DATE_ORDERS> spans{}; // In days.
    for (std::size_t order = 0; order < DATE_ORDERS; ++order)
    {
        const auto [first, last] =
            std::minmax_element(dates.begin(), dates.end(), [&](auto& a, auto& b) {
                return since(a, order) < since(b, order);
            });
        spans.at(order) = fits.at(order) ? since(*last, order) - since(*first, order) : INT32_MAX;
    }
    const std::size_t best = std::min_element(spans.begin(), spans.end()) - spans.begin();
    for (std::size_t order = 0; order < DATE_ORDERS; ++order)
    {
        // Mistaking the day for a two-digit year turns a night into a year, and a month into more
        // years than a trace may span. The usual orders may well span a year.
        const int32_t span = spans.at(order);
        const bool isFarFetched =
            (order == DATE_ORDERS - 1 && span >= 360 && spans.at(best) < 28) ||
            (span > MAX_SPAN_S / 86400 && spans.at(best) < span / 10);
        const auto other = std::find_if(dates.begin(), dates.end(), [&](const auto& date) {
            return since(date, order) != since(date, best);
        });
        if (!isFarFetched && other != dates.end())
        {
            m_table.GetInput().Refuse(
                other->second.first,
                DescribeBadValue(
                    column,
                    Quote(other->second.second),
                    "clear whether the day or the month comes first, or a two-digit year, which is "
                    "ambiguous in every row: write dates as YYYY-MM-DD"));
        }
    }
    return best;
}

std::string
TimeColumn::Finish(Reading& reading, std::size_t rows) const
{
    const std::string heading = Quote(m_table.GetHeading(m_column));
    const std::string origin =
        GetOrigin() == 0 && m_perSecond > 0 ? "" : ", with time 0 at " + Quote(m_earliestText);
    if (m_perSecond == 0)
    {
        if (m_isRound && (m_column == "date" || (m_earliest == m_latest && rows > 1)))
        {
            m_table.RefuseHeader("the dates have no time of day; add it to them, or name its "
                                 "column with --columns=time=HEADING");
        }
        return "times are dates" + origin;
    }
    if (m_isUnix && m_isRound)
    {
        m_table.RefuseHeader(
            heading + " needs all the digits of its Unix times, which a spreadsheet cut off");
    }
    if (m_isUnix || m_hasUnit)
    {
        const std::array units{"seconds", "milliseconds", "microseconds", "nanoseconds"};
        return std::string(m_isUnix ? "times are Unix " : "times are ") +
               units.at(std::lround(std::log10(m_perSecond) / 3)) + origin;
    }
    if (m_earliest >= 36526 * SECOND_NS && m_latest < 54789 * SECOND_NS) // From 2000 to 2050.
    {
        m_table.RefuseHeader(heading + " could be in seconds or in a spreadsheet's days; format it "
                                       "as dates, or give --timeUnit, or call the column time_s");
    }
    // The format defines the heading time as seconds, but large whole numbers are often not.
    if (!Contains({"time", "t"}, Fold(heading)) || (m_isRound && m_latest >= 1000 * SECOND_NS))
    {
        reading.warnings.push_back(m_table.GetInput().name + ": " + heading +
                                   " names no unit, so seconds are assumed, and the times span " +
                                   FormatDouble(static_cast<double>(m_latest - m_earliest) / 1e9) +
                                   " s; give --timeUnit=s, ms or us");
    }
    return "times are assumed to be seconds, which --timeUnit can change" + origin;
}

int64_t
TimeColumn::GetOrigin() const
{
    return m_column == "time" && m_perSecond > 0 && !m_isUnix ? 0 : m_earliest;
}

} // namespace ns3::edge
