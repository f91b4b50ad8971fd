// SPDX-License-Identifier: GPL-2.0-only

#include "message-text.h"
#include "number-text.h"
#include "table-input.h"

#include <boost/algorithm/string/predicate.hpp>
#include <cmath>

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_TOTALS_ROWS = 16;

bool
IsTotalsWord(std::string_view text)
{
    constexpr std::string_view WORDS =
        " total totals grandtotal subtotal sum average avg mean median summe gesamt gesamtsumme "
        "ergebnis gesamtergebnis mittelwert durchschnitt somme moyenne totalgnral totalgeneral "
        "suma promedio totale totaal ";
    return !text.empty() && WORDS.find(' ' + Fold(text) + ' ') != std::string_view::npos;
}

/// \return the first field that is not empty, unless it is long or starts as a number does
std::string_view
GetLabel(const Record& record)
{
    const std::string_view label =
        *std::find_if_not(record.fields.begin(), record.fields.end(), [](const auto& field) {
            return field.empty();
        });
    return label.size() <= 100 && (label[0] < '0' || label[0] > '9') ? label : "";
}

/// \return whether the label is such as "Total:" or "Total (2 sites)", unlike "Total (Main St)"
bool
IsTotalsLabel(std::string_view label)
{
    const std::size_t note = label.find_first_of("(:");
    const bool hasCount = label.find_first_of("0123456789", note) != std::string::npos;
    return IsTotalsWord(hasCount ? label.substr(0, note) : label);
}

const std::string&
GetKin(const TableColumn& column)
{
    return column.kin.empty() ? column.name : column.kin;
}

} // namespace

TableRow::TableRow(const TableInput& table, bool showsProgress)
    : m_table(table),
      m_text(table.m_input, showsProgress),
      m_account(table.m_title)
{
    m_text.Fill();
    m_text.rest.remove_prefix(std::min(table.m_bodyOffset, m_text.rest.size()));
    m_text.line = table.m_bodyLine;
    if (table.m_isJson)
    {
        m_json.emplace(table.m_input, table.m_header.fields);
    }
}

bool
TableRow::Next()
{
    if (m_json)
    {
        return m_json->Next(m_text, m_record) && ++m_account.rows > 0;
    }
    const std::vector<std::string>& headings = m_table.m_header.fields;
    while (m_text.Fill())
    {
        if (!ReadRecord(m_text.rest, m_text.line, m_table.m_separator, m_record))
        {
            Refuse("a quotation mark is never closed, or the row is over 1 MiB long");
        }
        if (m_record.hasLoneQuotes &&
            (m_text.line > GetLine() + 1 || m_record.width < headings.size()))
        {
            Refuse("a quotation mark stands alone; write out what ditto marks repeat");
        }
        if (m_record.fields.empty())
        {
            continue;
        }
        if (IsRemark(m_record))
        {
            m_table.PassOver(m_record,
                             "starts with #; put its first field in quotes to have it read",
                             m_account);
            continue;
        }
        m_isInTotals = m_isInTotals || (m_table.m_dropsTotals && StartsTotals());
        if (m_isInTotals)
        {
            m_table.PassOver(m_record,
                             "is labelled as a total; rename it to have it read",
                             m_account);
            continue;
        }
        CheckWidth();
        ++m_account.rows;
        return true;
    }
    return false;
}

// Also Markdown's fence, separators under a lone column, and the header again.
bool
TableRow::IsRemark(const Record& record) const
{
    // A field such as #3, #N/A or a quoted "# 3" is data, unless it stands alone.
    const std::vector<std::string>& headings = m_table.m_header.fields;
    const std::string& first = record.fields.front();
    const bool isAlone = record.fields.size() == 1;
    return (first[0] == '#' && first[1] == ' ' && (!record.startsQuoted || isAlone)) ||
           (isAlone && (first.find_first_not_of("`,;") == std::string::npos ||
                        (first[0] == '#' && headings.size() > 1))) ||
           record.fields == headings;
}

bool
TableRow::StartsTotals() const
{
    if (!IsTotalsLabel(GetLabel(m_record)))
    {
        return false;
    }
    // Above a row of data, Total is taken for a name. So is Max, unless it follows a total.
    std::string_view rest = m_text.rest;
    Record next;
    for (std::size_t rows = 0, line = 0; !rest.empty();)
    {
        if (!ReadRecord(rest, line, m_table.m_separator, next) ||
            (!next.fields.empty() && !IsRemark(next) &&
             (++rows == MAX_TOTALS_ROWS ||
              (!IsTotalsLabel(GetLabel(next)) &&
               !Contains({"min", "max", "minimum", "maximum", "count", "std", "stdev"},
                         Fold(GetLabel(next)))))))
        {
            return false;
        }
    }
    return true;
}

std::string
TableRow::FindTotalsLabel() const
{
    const std::string_view label = m_json ? "" : GetLabel(m_record);
    for (std::size_t start = 0, end = 0; start < label.size(); start = end + 1)
    {
        end = std::min(label.find_first_of(" (:_-", start), label.size());
        if (IsTotalsWord(label.substr(start, end - start)))
        {
            return std::string(label);
        }
    }
    return "";
}

void
TableRow::CheckWidth() const
{
    const std::vector<std::string>& fields = m_record.fields;
    const std::size_t width = m_table.m_header.fields.size();
    if (m_table.m_dropsTotals && m_record.width < width)
    {
        const std::string fault = "there are fewer fields than headings, so values may stand under "
                                  "the wrong ones; give each row all its separators";
        const std::vector<std::string>& sample = m_table.m_sample;
        for (std::size_t i = 0; i < std::min(fields.size(), sample.size()); ++i)
        {
            if (ParseTableNumber(fields[i]) && !sample[i].empty() && !ParseTableNumber(sample[i]))
            {
                Refuse(Shorten(m_table.m_header.fields[i]) + " is " + Quote(fields[i]) + ", and " +
                       fault);
            }
        }
        Doubt(fault);
    }
    // A column with an empty heading may hold notes. Anything else can be a row that has shifted.
    if (m_table.m_ordered == 0 && fields.size() > width &&
        !boost::starts_with(fields[width], "# ") &&
        (m_record.width > m_table.m_header.width || ParseTableNumber(fields[width])))
    {
        Refuse("the row has " + std::to_string(fields.size()) + " fields, but the header " +
               std::to_string(width) +
               "; name every column, quote text that holds the separator, and do not use one mark "
               "for fields and decimals");
    }
}

std::size_t
TableRow::GetLine() const
{
    return m_record.line;
}

const std::string&
TableRow::GetText(std::string_view column) const
{
    static const std::string none;
    const TableInput::Place* place = m_table.FindPlace(column);
    if (place == nullptr)
    {
        return none;
    }
    place->isUsed = true;
    return place->index < m_record.fields.size() ? m_record.fields[place->index] : none;
}

double
TableRow::GetNumber(std::string_view column, double least, double most) const
{
    const std::string& text = GetText(column);
    const std::optional<double> value = ParseTableNumber(text);
    if (!value || *value < least || *value > most)
    {
        RefuseField(column, DescribeNumbers(least, most));
    }
    if (!m_json)
    {
        ObserveMark(*m_table.FindPlace(column)->column, text, std::abs(*value));
    }
    return *value;
}

void
TableRow::ObserveMark(const TableColumn& column, const std::string& field, double value) const
{
    const char mark = GetDecimalMark(field);
    if (mark == 0)
    {
        double& largest = m_wholes[GetKin(column)];
        largest = std::max(largest, value);
    }
    else if (!CouldBeThousands(field))
    {
        (mark == '.' ? m_hasPoint : m_hasComma) = true;
    }
    else
    {
        const auto whole = m_wholes.find(GetKin(column));
        const bool isDwarfed = whole != m_wholes.end() && whole->second > 10 * value;
        const std::tuple key(&column, mark, field.back() == '0', isDwarfed);
        if (m_grouped.count(key) == 0)
        {
            m_grouped[key] = {GetLine(), Describe(column.name)};
        }
    }
}

void
TableRow::CheckMarks() const
{
    const char separator = m_table.m_separator;
    std::map<std::size_t, std::string> unclear;
    for (const auto& [key, field] : m_grouped)
    {
        // Whole numbers can read 850, 1.200, above all where the comma is free to mark decimals.
        const auto [column, mark, endsInZero, isDwarfed] = key;
        const bool amongWholes = !m_hasPoint && m_wholes.count(GetKin(*column)) != 0;
        const bool commaIsFree = separator != ',' && separator != NO_SEPARATOR;
        if (mark == ','
                ? m_hasPoint || (!m_hasComma && separator != ';')
                : m_hasComma || (amongWholes && (commaIsFree || (isDwarfed && column->rises))))
        {
            unclear.emplace(field.line, field.given);
        }
        else if (mark == '.' && amongWholes && (endsInZero || isDwarfed))
        {
            m_account
                .doubts[field.given + " among whole numbers, and its point is taken as decimal; "
                                      "remove points that part thousands"]
                .Add(field.line);
        }
    }
    if (!unclear.empty())
    {
        m_table.m_input.Refuse(unclear.begin()->first,
                               unclear.begin()->second +
                                   "; it must be clear whether its mark is decimal or parts "
                                   "thousands: save the file with commas "
                                   "between fields, no thousands separators, and a decimal point "
                                   "in every number or in none");
    }
}

uint64_t
TableRow::GetCount(std::string_view column, uint64_t least, uint64_t most) const
{
    const std::string& text = GetText(column);
    if (CouldBeThousands(text))
    {
        RefuseField(column, "a whole number with no decimal mark or thousands separator");
    }
    const double value = ParseTableNumber(text).value_or(-1);
    if (value != std::floor(value) || value < static_cast<double>(least) ||
        value > static_cast<double>(most))
    {
        RefuseField(column,
                    "a whole number" + DescribeEnds(std::to_string(least), std::to_string(most)));
    }
    return static_cast<uint64_t>(value);
}

void
TableRow::CheckFormat(std::string_view format) const
{
    // Other programs' tables have columns of this name too, for other things.
    const std::string& given = GetText("format");
    if (!given.empty() && given != format && boost::istarts_with(given, "edge-inference"))
    {
        RefuseField("format", std::string(format));
    }
}

void
TableRow::Doubt(const std::string& sentence) const
{
    m_account.doubts[sentence].Add(GetLine());
}

std::string
TableRow::Describe(std::string_view column) const
{
    const std::string& text = GetText(column);
    const bool hasHeading = m_table.m_ordered == 0 && m_table.Has(column);
    return Shorten(hasHeading ? m_table.GetHeading(column) : column) + " is " +
           (text.empty() ? "empty" : Quote(text));
}

void
TableRow::RefuseField(std::string_view column, const std::string& valid) const
{
    Refuse(Describe(column) + "; it must be " + valid);
}

void
TableRow::Refuse(const std::string& message) const
{
    m_table.m_input.Refuse(GetLine(), message);
}

} // namespace ns3::edge
