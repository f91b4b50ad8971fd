// SPDX-License-Identifier: GPL-2.0-only

#include "request-columns.h"

#include "../../../model/core/request-limits.h"
#include "../compute-names.h"
#include "../input/message-text.h"
#include "../input/number-text.h"

namespace ns3::edge
{

namespace
{

enum Column : uint8_t
{
    DNN,
    REQUEST_BYTES,
    RESULT_BYTES,
    DEADLINE_MS,
    PRIORITY
};

constexpr std::array NAMES{"dnn", "request_bytes", "result_bytes", "deadline_ms", "priority"};

/// Rows with options of their own are not worth remembering beyond this many.
constexpr std::size_t MAX_KNOWN = 4096;

uint32_t
ReadBytes(const TableRow& row, Column column)
{
    return static_cast<uint32_t>(row.GetCount(NAMES[column],
                                              static_cast<uint64_t>(MESSAGE_BYTES_RANGE.low),
                                              static_cast<uint64_t>(MESSAGE_BYTES_RANGE.high)));
}

} // namespace

void
RequestColumns::AddTo(std::vector<TableColumn>& columns)
{
    for (const char* name : NAMES)
    {
        columns.push_back({name});
    }
}

RequestColumns::RequestColumns(const TableInput& table)
{
    for (std::size_t column = 0; column < NAMES.size(); ++column)
    {
        m_isRead.at(column) = table.Has(NAMES.at(column));
    }
}

std::shared_ptr<const RequestOptions>
RequestColumns::Read(const TableRow& row)
{
    if (m_isRead == decltype(m_isRead){})
    {
        return nullptr;
    }
    // Public traces use this heading for classes, such as 0 or "high", and they must still open.
    const std::string& priority = row.GetText(NAMES[PRIORITY]);
    const double weight = priority.empty() ? 1 : ParseTableNumber(priority).value_or(0);
    if (m_isRead[PRIORITY] && (weight < PRIORITY_RANGE.low || weight > PRIORITY_RANGE.high))
    {
        row.Doubt(DescribeBadValue(NAMES[PRIORITY],
                                   Quote(priority),
                                   DescribeNumbers(PRIORITY_RANGE.low, PRIORITY_RANGE.high)) +
                  "; the whole column is ignored");
        m_isRead[PRIORITY] = false;
    }
    Fields fields;
    for (std::size_t column = 0; column < NAMES.size(); ++column)
    {
        if (m_isRead.at(column))
        {
            fields.at(column) = row.GetText(NAMES.at(column));
        }
    }
    if (fields == Fields())
    {
        return nullptr;
    }
    if (const auto found = m_known.find(fields); found != m_known.end())
    {
        return found->second;
    }
    const auto options = std::make_shared<RequestOptions>();
    if (!fields[DNN].empty())
    {
        if (fields[DNN] == "-" || !NamesDnn(fields[DNN]))
        {
            row.RefuseField(NAMES[DNN], DescribeDnns());
        }
        options->dnn = fields[DNN];
    }
    if (!fields[REQUEST_BYTES].empty())
    {
        options->requestBytes = ReadBytes(row, REQUEST_BYTES);
    }
    if (!fields[RESULT_BYTES].empty())
    {
        options->resultBytes = ReadBytes(row, RESULT_BYTES);
    }
    if (!fields[DEADLINE_MS].empty())
    {
        const double ms = row.GetNumber(NAMES[DEADLINE_MS], 0, 1e3 * DEADLINE_SECONDS_RANGE.high);
        options->deadline = NanoSeconds(ms > 0 ? std::max<int64_t>(std::llround(1e6 * ms), 1) : 0);
    }
    if (!fields[PRIORITY].empty())
    {
        options->priority = row.GetNumber(NAMES[PRIORITY]);
    }
    if (m_known.size() < MAX_KNOWN)
    {
        m_known.emplace(fields, options);
    }
    return options;
}

} // namespace ns3::edge
