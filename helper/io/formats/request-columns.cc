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
    PRIORITY,
    MIN_ACCURACY,
    PROMPT_TOKENS,
    OUTPUT_TOKENS
};

constexpr std::array NAMES{"dnn",
                           "request_bytes",
                           "result_bytes",
                           "deadline_ms",
                           "priority",
                           "min_accuracy",
                           "prompt_tokens",
                           "output_tokens"};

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
    for (std::size_t column = 0; column < PROMPT_TOKENS; ++column)
    {
        columns.push_back({NAMES.at(column)});
    }
    // As Azure, BurstGPT, Mooncake and LLMServingSim head them.
    columns.push_back(
        {NAMES[PROMPT_TOKENS],
         {"ContextTokens", "Request tokens", "input_length", "input_tokens", "input_toks"}});
    columns.push_back({NAMES[OUTPUT_TOKENS],
                       {"GeneratedTokens", "Response tokens", "output_length", "output_toks"}});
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
    std::shared_ptr<const RequestOptions> shared = ReadShared(row);
    const std::optional<double> prompt = ReadIfValid(row, PROMPT_TOKENS, TOKENS_RANGE);
    const std::optional<double> output = ReadIfValid(row, OUTPUT_TOKENS, TOKENS_RANGE);
    if (!prompt && !output)
    {
        return shared;
    }
    const auto options = std::make_shared<RequestOptions>(shared ? *shared : RequestOptions());
    options->promptTokens = prompt;
    options->outputTokens = output;
    return options;
}

std::optional<double>
RequestColumns::ReadIfValid(const TableRow& row, std::size_t column, const Range& range)
{
    if (!m_isRead.at(column) || row.GetText(NAMES.at(column)).empty())
    {
        return std::nullopt;
    }
    const std::string& text = row.GetText(NAMES.at(column));
    const bool isCount = column >= PROMPT_TOKENS;
    const double number = ParseTableNumber(text).value_or(-1);
    m_isRead.at(column) = range.Holds(number) && (!isCount || number == std::floor(number));
    if (!m_isRead.at(column))
    {
        row.Doubt(DescribeBadValue(NAMES.at(column),
                                   Quote(text),
                                   DescribeNumbers(range.low, range.high) +
                                       (isCount ? ", and whole" : "")) +
                  "; the whole column is ignored");
        return std::nullopt;
    }
    return isCount ? static_cast<double>(row.GetCount(NAMES.at(column), 0, UINT32_MAX))
                   : row.GetNumber(NAMES.at(column));
}

std::shared_ptr<const RequestOptions>
RequestColumns::ReadShared(const TableRow& row)
{
    const std::optional<double> priority = ReadIfValid(row, PRIORITY, PRIORITY_RANGE);
    const std::optional<double> minAccuracy = ReadIfValid(row, MIN_ACCURACY, ACCURACY_RANGE);
    Fields fields;
    for (std::size_t column = 0; column < fields.size(); ++column)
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
    options->priority = priority;
    options->minAccuracy = minAccuracy;
    if (m_known.size() < MAX_KNOWN)
    {
        m_known.emplace(fields, options);
    }
    return options;
}

} // namespace ns3::edge
