// SPDX-License-Identifier: GPL-2.0-only

#include "time-column.h"

#include "date-text.h"
#include "message-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

using Times = std::vector<int64_t>;

constexpr double MAX_SPAN_S = 1e8;
constexpr int64_t DAY_NS = 86400 * SECOND_NS;

std::string
ChooseColumn(const TableInput& table)
{
    std::vector<std::string> found;
    for (const char* column : {"time", "time_ms", "timestamp"})
    {
        if (table.Has(column))
        {
            found.emplace_back(column);
        }
    }
    if (found.size() > 1)
    {
        table.RefuseHeader("two columns could be the time: " + Quote(table.GetHeading(found[0])) +
                           " and " + Quote(table.GetHeading(found[1])) + "; rename one");
    }
    if (found.empty() && !table.Has("date"))
    {
        table.RefuseHeader("it needs a column time in seconds, or a column timestamp");
    }
    return found.empty() ? "date" : found[0];
}

/// Counts the times from the earliest. \return the latest
int64_t
ShiftToZero(Times& times)
{
    const int64_t earliest = *std::min_element(times.begin(), times.end());
    for (int64_t& time : times)
    {
        // Three centuries of nanoseconds would overflow.
        const uint64_t span = static_cast<uint64_t>(time) - static_cast<uint64_t>(earliest);
        time = static_cast<int64_t>(std::min<uint64_t>(span, INT64_MAX));
    }
    return *std::max_element(times.begin(), times.end());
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

Times
ReadUnixTimes(const TableInput& table, const std::string& column, double perSecond)
{
    Times times;
    bool isRounded = true;
    table.ForEachRow([&](const TableRow& row) {
        const double value = row.GetNumber(column);
        if (FindUnixUnit(value) != perSecond)
        {
            row.RefuseField(column, "a Unix time in the same unit as the first row's");
        }
        isRounded = isRounded && row.GetText(column).find_first_of("eE") < 8; // As in 1.70016E+12.
        // A double holds such a time to a microsecond, and no better.
        times.push_back(std::llround(value * (1e6 / perSecond)) * 1000);
    });
    if (isRounded)
    {
        table.RefuseHeader(column +
                           " needs all the digits of its Unix times, which a spreadsheet cut off");
    }
    ShiftToZero(times);
    return times;
}

/// Beside a date, a plain number could count seconds of that day, be 181703, or a share of the day.
void
CheckDateIsIdle(const TableInput& table, const std::string& column, bool namesUnit)
{
    std::optional<std::string> first;
    table.ForEachRow([&](const TableRow& row) {
        const std::string date = row.GetText("date");
        first = first.value_or(date);
        if (date != first || (!namesUnit && !date.empty()))
        {
            row.RefuseField(column,
                            "a time of day such as 18:17:03 beside a date; if it counts seconds "
                            "from the start, call it time_s and remove the column date");
        }
    });
}

Times
ReadPlainTimes(const TableInput& table, const std::string& column)
{
    const bool namesUnit =
        table.IsHeaded(column, {"time_s", "time_sec", "time_seconds", "generated_s", "time_ms"});
    if (table.Has("date"))
    {
        CheckDateIsIdle(table, column, namesUnit);
    }
    const double perSecond = column == "time_ms" ? 1e3 : 1;
    Times times;
    bool couldBeDays = !namesUnit; // Spreadsheets count days from 1900.
    table.ForEachRow([&](const TableRow& row) {
        const double value = row.GetNumber(column, 0, MAX_SPAN_S * perSecond);
        couldBeDays = couldBeDays && value >= 36526 && value < 54789; // From 2000 to 2050.
        times.push_back(std::llround(value * (1e9 / perSecond)));
    });
    if (couldBeDays)
    {
        table.RefuseHeader(column + " could be in seconds or in a spreadsheet's days; format it as "
                                    "dates, or call the column time_s if it is in seconds");
    }
    if (column == "timestamp")
    {
        ShiftToZero(times);
    }
    return times;
}

/// Reads dates in each order of day, month and year, until the rows rule an order out.
class DateColumn
{
  public:
    DateColumn(const TableInput& table, std::string column)
        : m_table(table),
          m_column(std::move(column))
    {
        m_readings.fill(Times());
        table.ForEachRow([this](const TableRow& row) { Add(row); });
    }

    /// \return the times on which all the orders that are left agree
    Times Settle()
    {
        std::vector<std::pair<int64_t, Times*>> left;
        for (std::optional<Times>& reading : m_readings)
        {
            if (reading)
            {
                left.emplace_back(ShiftToZero(*reading), &*reading);
            }
        }
        const auto [shortestSpan, shortest] = *std::min_element(left.begin(), left.end());
        const std::optional<Times>& yearFirst = m_readings.back();
        for (const auto& [span, times] : left)
        {
            // Mistaking the day for a two-digit year turns a night into a year, and a month
            // into more years than a trace may span. The usual orders may well span a year.
            const bool isYearFirst = yearFirst && times == &*yearFirst;
            const bool isFarFetched =
                (isYearFirst && span >= 360 * DAY_NS && shortestSpan < 28 * DAY_NS) ||
                (static_cast<double>(span) > MAX_SPAN_S * 1e9 && shortestSpan < span / 10);
            if (!isFarFetched && *times != *shortest)
            {
                RefuseOrder(*times, *shortest);
            }
        }
        if (!m_hasClock && (m_column == "date" || (shortestSpan == 0 && shortest->size() > 1)))
        {
            m_table.RefuseHeader(
                "the dates have no time of day; add it to them, or call its column time");
        }
        return std::move(*shortest);
    }

  private:
    DateText Parse(const TableRow& row) const
    {
        const std::string text = row.GetText(m_column);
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
            row.RefuseField(m_column,
                            "a date and time such as 2023-11-16 18:17:03.98, or seconds, in every "
                            "row alike");
        }
        return *date;
    }

    void Add(const TableRow& row)
    {
        const DateText date = Parse(row);
        CheckAgainstLast(row, date);
        m_last = date;
        m_hasClock = m_hasClock || date.nanoseconds != 0;
        for (std::size_t order = 0; order < DATE_ORDERS; ++order)
        {
            std::optional<Times>& reading = m_readings.at(order);
            const std::optional<int32_t> days = date.days.at(order);
            if (reading && days)
            {
                reading->push_back(*days * DAY_NS + date.nanoseconds);
            }
            else
            {
                reading.reset();
            }
        }
        if (!m_readings[0] && !m_readings[1] && !m_readings[2])
        {
            row.RefuseField(m_column, "a date with day and month in the order of the rows above");
        }
    }

    void CheckAgainstLast(const TableRow& row, const DateText& date) const
    {
        if (!m_last)
        {
            return;
        }
        if (date.hasDate != m_last->hasDate)
        {
            row.RefuseField(m_column, "given with a date in every row or in none");
        }
        if (date.zone != m_last->zone)
        {
            row.RefuseField(m_column,
                            "in the time zone of the rows above, unless every row has an offset "
                            "such as +01:00");
        }
        if (!date.hasDate && std::abs(date.nanoseconds - m_last->nanoseconds) > DAY_NS / 2)
        {
            row.RefuseField(m_column, "given with its date, as the rows may pass midnight");
        }
    }

    /// Refuses at the first row that two orders put at different times after the first row.
    [[noreturn]] void RefuseOrder(const Times& one, const Times& other) const
    {
        std::size_t index = 0;
        m_table.ForEachRow([&](const TableRow& row) {
            if (one[index] - one[0] != other[index] - other[0])
            {
                row.RefuseField(m_table.Has("date") ? "date" : m_column, ORDER_ADVICE);
            }
            ++index;
        });
        m_table.RefuseHeader(std::string("the dates must be ") + ORDER_ADVICE);
    }

    static constexpr const char* ORDER_ADVICE = "clear whether the day or the month comes first, "
                                                "or a two-digit year, which is ambiguous in "
                                                "every row: write dates as YYYY-MM-DD";

    const TableInput& m_table;
    std::string m_column;
    std::array<std::optional<Times>, DATE_ORDERS> m_readings;
    std::optional<DateText> m_last;
    bool m_hasClock{
        false}; //!< Programs write a bare date with 00:00:00, so midnight does not count.
};

/// The first row tells how the column is written.
Times
ReadTimes(const TableInput& table, const std::string& column, const std::string& first)
{
    const std::optional<double> number = ParseTableNumber(first);
    // 20231116 and 20231116181703 are numbers too.
    const std::size_t digits = std::min(first.find_first_not_of("0123456789"), first.size());
    const bool isCompactDate =
        (digits == 14 || (digits == 8 && column == "timestamp")) && ParseDateText(first);
    if (column == "date" || isCompactDate || (!number && column != "time_ms"))
    {
        return DateColumn(table, column).Settle();
    }
    const double perSecond = FindUnixUnit(number.value_or(0));
    const bool isUnix = column == "time_ms" ? perSecond == 1e3 : perSecond != 0;
    return isUnix ? ReadUnixTimes(table, column, perSecond) : ReadPlainTimes(table, column);
}

} // namespace

std::vector<TableColumn>
ListTimeColumns()
{
    return {{"time",
             {"time_s",
              "time_sec",
              "time_seconds",
              "t",
              "arrival_time",
              "generated_s",
              "time_utc",
              "utc_time",
              "time_gmt",
              "time_of_day",
              "time_hh_mm_ss"}},
            {"time_ms"},
            {"timestamp", {"datetime", "timestamp_utc"}},
            {"date", {"date_utc"}}};
}

std::vector<int64_t>
ReadTimeColumn(const TableInput& table)
{
    const std::string column = ChooseColumn(table);
    const std::optional<TableRow> first = table.GetFirstRow();
    if (!first)
    {
        table.RefuseHeader("there are no rows below the header");
    }
    Times times = ReadTimes(table, column, first->GetText(column));
    if (static_cast<double>(*std::max_element(times.begin(), times.end())) > MAX_SPAN_S * 1e9)
    {
        table.RefuseHeader("the times span more than the limit of 100000000 seconds");
    }
    return times;
}

} // namespace ns3::edge
