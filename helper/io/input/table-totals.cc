// SPDX-License-Identifier: GPL-2.0-only

// How a TableInput tells a spreadsheet's rows of totals from data.

#include "message-text.h"
#include "table-input.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

constexpr std::size_t MAX_TOTALS_ROWS = 16;
constexpr std::size_t MAX_LABEL_BYTES = 100;

bool
IsTotalsWord(const std::string& text)
{
    constexpr std::string_view WORDS =
        " total totals grandtotal subtotal sum average avg mean median summe gesamt gesamtsumme "
        "ergebnis gesamtergebnis mittelwert durchschnitt somme moyenne totalgnral totalgeneral "
        "suma promedio totale totaal ";
    return WORDS.find(' ' + FoldHeading(text) + ' ') != std::string_view::npos;
}

/// \return the first field that is not empty, unless it is long or starts as a number does
std::string
GetLabel(const std::vector<std::string>& fields)
{
    const auto label = std::find_if(fields.begin(), fields.end(), [](const std::string& field) {
        return !field.empty();
    });
    const bool isLabel =
        label->size() <= MAX_LABEL_BYTES && label->find_first_of("0123456789") != 0;
    return isLabel ? *label : "";
}

/// \return whether the label is such as "Total:" or "Total (2 sites)", unlike "Total (Main St)"
bool
IsTotalsLabel(const std::string& label)
{
    const std::size_t note = label.find_first_of("(:");
    const bool hasCount = label.find_first_of("0123456789", note) != std::string::npos;
    return !label.empty() && IsTotalsWord(hasCount ? label.substr(0, note) : label);
}

bool
HasTotalsWord(const std::string& label)
{
    for (std::size_t start = 0; start < label.size();)
    {
        const std::size_t end = std::min(label.find_first_of(" (:_-", start), label.size());
        if (IsTotalsWord(label.substr(start, end - start)))
        {
            return true;
        }
        start = end + 1;
    }
    return false;
}

} // namespace

bool
TableInput::StartsTotals(const Record& record, Cursor cursor) const
{
    // Above a row of data, Total is taken for a name. So is Max, unless it follows a total.
    bool isTotal = IsTotalsLabel(GetLabel(record.fields));
    for (std::size_t rows = 0; isTotal && rows < MAX_TOTALS_ROWS; ++rows)
    {
        std::size_t line = 0;
        const std::optional<Record> next = ReadFields(cursor, line);
        if (!next)
        {
            return true;
        }
        const std::string label = GetLabel(next->fields);
        isTotal = IsTotalsLabel(label) ||
                  Contains({"min", "max", "minimum", "maximum", "count", "std", "stdev"},
                           FoldHeading(label));
    }
    return false;
}

void
TableInput::CheckSubtotals() const
{
    std::map<std::string, double> sums;
    std::size_t rows = 0;
    ForEachRow([&](const TableRow& row) {
        bool addsUp = false;
        for (const auto& place : m_places)
        {
            const double value = ParseTableNumber(row.GetText(place.first)).value_or(0);
            double& sum = sums[place.first];
            addsUp = addsUp || (value != 0 && std::abs(value - sum) <= 1e-6 * std::abs(sum));
            sum += value;
        }
        if (++rows > 2 && addsUp && MentionsTotal(row))
        {
            row.Refuse(
                Quote(GetLabel(row.m_fields)) +
                " seems to add up the rows above; remove the row, or rename it if it is data");
        }
    });
}

bool
TableInput::MentionsTotal(const TableRow& row)
{
    return HasTotalsWord(GetLabel(row.m_fields));
}

} // namespace ns3::edge
