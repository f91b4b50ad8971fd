// SPDX-License-Identifier: GPL-2.0-only

#include "../input/json-input.h"
#include "../input/message-text.h"
#include "problem-format.h"

#include "ns3/edge-problem-file.h"

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

using Json = nlohmann::json;

/// One index of an array.
struct Axis
{
    uint32_t extent;
    const char* noun; //!< What it counts.
};

using Shape = std::vector<Axis>;

/// \return the value, if it is one that an array of T can hold
template <typename T>
std::optional<T>
Convert(const Json& value)
{
    constexpr bool IS_FLAG = std::is_same_v<T, uint8_t>;
    if (IS_FLAG && value.is_boolean())
    {
        return static_cast<T>(value.get<bool>());
    }
    if (!value.is_number())
    {
        return std::nullopt;
    }
    const auto number = value.get<double>();
    const double most = IS_FLAG ? 1 : std::numeric_limits<T>::max();
    if (std::is_integral_v<T> && (number < 0 || number > most || number != std::floor(number)))
    {
        return std::nullopt;
    }
    return static_cast<T>(number);
}

/// \return what Convert() takes
template <typename T>
std::string
DescribeValid()
{
    if (std::is_floating_point_v<T>)
    {
        return "a number";
    }
    return std::is_same_v<T, uint8_t> ? "0 or 1"
                                      : "a whole number from 0 to " + std::to_string(UINT32_MAX);
}

/// Reads the value of one key into a flat array, holding it to a shape.
template <typename T>
class ArrayReader
{
  public:
    ArrayReader(const JsonRecord& record, std::string key, Shape shape)
        : m_record(record),
          m_key(std::move(key)),
          m_shape(std::move(shape))
    {
    }

    /// \return the values of nested lists
    std::vector<T> ReadLists()
    {
        const auto found = m_record.object.find(m_key);
        if (found == m_record.object.end())
        {
            Refuse("missing");
        }
        Append(*found);
        return std::move(m_values);
    }

    /// \return the values of nested lists, or a single number repeated to fill the shape
    std::vector<T> Read()
    {
        const auto found = m_record.object.find(m_key);
        if (found == m_record.object.end() || found->is_array())
        {
            return ReadLists();
        }
        std::size_t count = 1;
        for (const Axis& axis : m_shape)
        {
            count *= axis.extent;
        }
        const std::optional<T> value = Convert<T>(*found);
        if (!value)
        {
            const std::string valid = DescribeValid<T>() + ", or " + DescribeExpected();
            m_record.Refuse(m_key, DescribeBadValue(m_key, DescribeJson(*found), valid));
        }
        return std::vector<T>(count, *value);
    }

    /// \return the same, or nothing if the key is absent
    std::vector<T> ReadOptional()
    {
        return m_record.object.contains(m_key) ? Read() : std::vector<T>();
    }

  private:
    void Append(const Json& value)
    {
        if (m_indices.size() == m_shape.size())
        {
            const std::optional<T> number = Convert<T>(value);
            if (!number)
            {
                Refuse(DescribeJson(value));
            }
            m_values.push_back(*number);
            return;
        }
        if (!value.is_array() || value.size() != m_shape[m_indices.size()].extent)
        {
            Refuse(DescribeJson(value));
        }
        m_indices.push_back(0);
        for (const Json& entry : value)
        {
            Append(entry);
            ++m_indices.back();
        }
        m_indices.pop_back();
    }

    /// \return what must stand at the present indices
    std::string DescribeExpected() const
    {
        if (m_indices.size() == m_shape.size())
        {
            return DescribeValid<T>();
        }
        const Axis& axis = m_shape[m_indices.size()];
        return "a list of " + std::to_string(axis.extent) + ", one for each " + axis.noun;
    }

    [[noreturn]] void Refuse(const std::string& given) const
    {
        std::string field = m_key;
        for (const std::size_t index : m_indices)
        {
            field += "[" + std::to_string(index) + "]";
        }
        m_record.Refuse(m_key, DescribeBadValue(field, given, DescribeExpected()));
    }

    const JsonRecord& m_record;
    std::string m_key;
    Shape m_shape;
    std::vector<std::size_t> m_indices; //!< Of the value that is being read.
    std::vector<T> m_values;
};

/// \return N, K and L, from the first lists of channel_re; only those that it shows
std::vector<uint32_t>
MeasureChannel(const JsonRecord& record)
{
    const std::string valid = "lists of numbers nested as stations x users x antennas";
    std::string field = "channel_re";
    if (!record.object.contains(field))
    {
        record.Refuse(field, DescribeBadValue(field, "missing", valid));
    }
    std::vector<uint32_t> extents;
    for (const Json* list = &record.object.at(field);; list = &list->front())
    {
        if (!list->is_array())
        {
            record.Refuse("channel_re",
                          field.append(" is ")
                              .append(DescribeJson(*list))
                              .append("; channel_re must be ")
                              .append(valid));
        }
        extents.push_back(static_cast<uint32_t>(list->size()));
        if (list->empty() || extents.size() == 3)
        {
            return extents;
        }
        field += "[0]";
    }
}

void
ReadSizes(const JsonRecord& record, Problem& problem)
{
    const std::vector<uint32_t> extents = MeasureChannel(record);
    const bool showsAntennas = extents.size() == 3;
    problem.stations = extents[0];
    problem.users = extents.size() > 1 ? extents[1] : 0;
    problem.antennas = showsAntennas ? extents[2] : 1;

    const auto stated = record.object.find("antennas");
    if (stated == record.object.end())
    {
        return;
    }
    const std::optional<uint32_t> antennas = Convert<uint32_t>(*stated);
    if (!antennas || (showsAntennas && *antennas != problem.antennas))
    {
        const std::string valid = showsAntennas
                                      ? std::to_string(problem.antennas) + ", as in channel_re"
                                      : DescribeValid<uint32_t>();
        record.Refuse("antennas", DescribeBadValue("antennas", DescribeJson(*stated), valid));
    }
    problem.antennas = *antennas;
}

std::string
ReadName(const JsonRecord& record)
{
    const auto name = record.object.find("name");
    if (name == record.object.end() || name->is_null())
    {
        return "";
    }
    if (!name->is_string())
    {
        record.Refuse("name", DescribeBadValue("name", DescribeJson(*name), "a text in quotes"));
    }
    return name->get<std::string>();
}

void
ReadArrays(const JsonRecord& record, Problem& problem)
{
    using Numbers = ArrayReader<double>;
    const Axis n{problem.stations, "station"};
    const Axis k{problem.users, "user"};
    const Axis l{problem.antennas, "antenna"};

    // The channel comes first: once it is whole, no array that a single number fills is larger.
    const std::vector<double> real = Numbers(record, "channel_re", {n, k, l}).ReadLists();
    const std::vector<double> imaginary = Numbers(record, "channel_im", {n, k, l}).ReadLists();
    problem.channel.reserve(real.size());
    for (std::size_t i = 0; i < real.size(); ++i)
    {
        problem.channel.emplace_back(real[i], imaginary[i]);
    }
    problem.noiseW = Numbers(record, "noise_w", {k}).Read();
    problem.sinrTargetDb = Numbers(record, "sinr_target_db", {k}).Read();
    problem.maxPowerW = Numbers(record, "max_power_w", {n}).Read();
    problem.paEfficiency = Numbers(record, "pa_efficiency", {n}).Read();
    problem.computePowerW = Numbers(record, "compute_power_w", {n, k}).Read();
    problem.allowed = ArrayReader<uint8_t>(record, "allowed", {n, k}).ReadOptional();
    problem.maxTasks = ArrayReader<uint32_t>(record, "max_tasks", {n}).ReadOptional();
    problem.wakePowerW = Numbers(record, "wake_power_w", {n}).ReadOptional();
    problem.priority = Numbers(record, "priority", {k}).ReadOptional();
}

/// Validates a problem, and ties a fault to the line of the key with which its message begins.
void
CheckValues(const JsonRecord& record, const Problem& problem)
{
    try
    {
        Validate(problem);
    }
    catch (const std::invalid_argument& error)
    {
        std::string message = error.what();
        const std::string key = message.substr(0, message.find_first_of("[ "));
        if (record.object.contains(key) && record.object.at(key).is_number())
        {
            // The file has a single number here, so an index would point at nothing.
            message.erase(key.size(), message.find(' ') - key.size());
        }
        record.Refuse(key, message);
    }
}

std::vector<ProblemRecord>
ReadAll(const TextInput& input)
{
    const std::vector<std::string> keys{"format",
                                        "name",
                                        "antennas",
                                        "channel_re",
                                        "channel_im",
                                        "noise_w",
                                        "sinr_target_db",
                                        "max_power_w",
                                        "pa_efficiency",
                                        "compute_power_w",
                                        "allowed",
                                        "max_tasks",
                                        "wake_power_w",
                                        "priority"};
    std::vector<ProblemRecord> problems;
    ForEachJsonRecord(input, [&](const JsonRecord& record) {
        record.CheckFormat(PROBLEM_FORMAT);
        record.CheckSpelling(keys);
        Problem problem;
        problem.name = ReadName(record);
        ReadSizes(record, problem);
        ReadArrays(record, problem);
        CheckValues(record, problem);
        problems.push_back({std::move(problem), input.GetPlace(record.line)});
    });
    return problems;
}

} // namespace

std::vector<ProblemRecord>
ReadProblems(const std::string& path)
{
    return ReadAll(ReadText(path));
}

std::vector<ProblemRecord>
ReadProblems(std::istream& stream, const std::string& name)
{
    return ReadAll(ReadText(stream, name));
}

} // namespace ns3::edge
