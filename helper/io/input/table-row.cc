// SPDX-License-Identifier: GPL-2.0-only

#include "message-text.h"
#include "number-text.h"
#include "table-input.h"

#include <boost/algorithm/string/predicate.hpp>
#include <cmath>
#include <sstream>

namespace ns3::edge
{
namespace
{

std::string
DescribeRange(double least, double most)
{
    const auto describe = [](double end) {
        std::ostringstream text;
        text.precision(16);
        text << end;
        return std::abs(end) < std::numeric_limits<double>::max() ? text.str() : "";
    };
    return DescribeEnds(describe(least), describe(most));
}

} // namespace

TableRow::TableRow(const TableInput& table, std::size_t line, std::vector<std::string> fields)
    : m_table(table),
      m_line(line),
      m_fields(std::move(fields))
{
}

std::size_t
TableRow::GetLine() const
{
    return m_line;
}

std::string
TableRow::GetText(const std::string& column) const
{
    const auto place = m_table.m_places.find(column);
    const bool isThere = place != m_table.m_places.end() && place->second < m_fields.size();
    return isThere ? m_fields[place->second] : "";
}

double
TableRow::GetNumber(const std::string& column, double least, double most) const
{
    const std::string text = GetText(column);
    if (CouldBeThousands(text) &&
        m_table.m_marks.IsAmbiguous(m_table.GetKin(column), text, m_table.m_separator))
    {
        RefuseField(column,
                    "clear whether its mark is decimal or parts thousands: save the file with "
                    "commas between fields, decimal points and no thousands separators");
    }
    const std::optional<double> value = ParseTableNumber(text);
    if (!value || *value < least || *value > most)
    {
        RefuseField(column, "a number" + DescribeRange(least, most));
    }
    return *value;
}

uint64_t
TableRow::GetCount(const std::string& column, uint64_t least, uint64_t most) const
{
    const std::string text = GetText(column);
    if (CouldBeThousands(text))
    {
        RefuseField(column, "a whole number with no decimal mark or thousands separator");
    }
    const std::optional<double> value = ParseTableNumber(text);
    const auto low = static_cast<double>(least);
    const auto high = static_cast<double>(most);
    if (!value || *value != std::floor(*value) || *value < low || *value > high)
    {
        RefuseField(column, "a whole number" + DescribeRange(low, high));
    }
    return static_cast<uint64_t>(*value);
}

void
TableRow::CheckFormat(const std::string& format) const
{
    // Other programs' tables have columns of this name too, for other things.
    const std::string given = GetText("format");
    if (boost::istarts_with(given, "edge-inference") && given != format)
    {
        RefuseField("format", format);
    }
}

void
TableRow::RefuseField(const std::string& column, const std::string& valid) const
{
    const std::string text = GetText(column);
    Refuse(DescribeBadValue(column, text.empty() ? "empty" : Quote(text), valid));
}

void
TableRow::Refuse(const std::string& message) const
{
    m_table.m_input.Refuse(m_line, message);
}

} // namespace ns3::edge
