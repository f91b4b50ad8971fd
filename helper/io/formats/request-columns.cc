// SPDX-License-Identifier: GPL-2.0-only

#include "request-columns.h"

#include "../../../model/core/request-limits.h"
#include "ns3/edge-warnings.h"
#include "../compute-names.h"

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

double
ReadPriority(const TableRow& row)
{
    return row.GetNumber(NAMES[PRIORITY], PRIORITY_RANGE.low, PRIORITY_RANGE.high);
}

/// Public traces use this heading for classes, such as 0 or "high", and version 1 must still open.
bool
HasWeights(const TableInput& table)
{
    std::string fault;
    table.ForEachRow([&fault](const TableRow& row) {
        try
        {
            if (fault.empty() && !row.GetText(NAMES[PRIORITY]).empty())
            {
                ReadPriority(row);
            }
        }
        catch (const std::runtime_error& error)
        {
            fault = error.what();
        }
    });
    if (!fault.empty())
    {
        Warn(fault + "; the whole column is ignored");
    }
    return fault.empty();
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
    m_isRead[PRIORITY] = m_isRead[PRIORITY] && HasWeights(table);
}

std::shared_ptr<const RequestOptions>
RequestColumns::Read(const TableRow& row)
{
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
        options->priority = ReadPriority(row);
    }
    if (m_known.size() < MAX_KNOWN)
    {
        m_known.emplace(fields, options);
    }
    return options;
}

} // namespace ns3::edge
