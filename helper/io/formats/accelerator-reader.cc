// SPDX-License-Identifier: GPL-2.0-only

#include "accelerator-reader.h"

#include "../../../model/compute/dnn-catalogue.h"
#include "../../../model/compute/fitted-accelerator-model.h"
#include "../../../model/compute/layer-accelerator-model.h"
#include "../../../model/compute/measured-accelerator-model.h"
#include "../../../model/core/setting-use.h"
#include "../input/json-fields.h"
#include "../input/message-text.h"
#include "../input/table-input.h"
#include "device-fit-reader.h"
#include "dnn-reader.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/edge-warnings.h"
#include "ns3/uinteger.h"

namespace ns3::edge
{
namespace
{

constexpr double MAX_POWER_W = BuiltInAcceleratorModel::MAX_POWER_W;
constexpr uint64_t MAX_BATCH = BuiltInAcceleratorModel::MAX_BATCH;

void
CheckKeys(const JsonFields& fields, std::vector<std::string> keys)
{
    keys.insert(keys.end(),
                {"format", "model", "name", "note", "lanes", "max_batch", "idle_power_w"});
    fields.CheckKeys(keys);
}

Levels
ReadRelativeEnergy(const JsonFields& fields)
{
    fields.CheckKeys({"register_file", "array", "buffer", "dram"});
    const auto get = [&fields](const char* key) { return fields.GetNumber(key, 0, 1e6); };
    return {1, get("register_file"), get("array"), get("buffer"), get("dram")};
}

Ptr<AcceleratorModel>
ReadChip(const JsonFields& fields, const std::string& name)
{
    // Each key is noted as it is read. A misspelt one is reported as missing.
    std::vector<std::string> keys{"relative_energy", "skips_zeros", "compresses_zeros"};
    const auto count = [&](const char* key, uint64_t most) {
        return fields.GetCount(keys.emplace_back(key), 1, most);
    };
    const auto number = [&](const char* key, double least, double most) {
        return fields.GetNumber(keys.emplace_back(key), least, most);
    };
    Chip chip;
    chip.name = name;
    chip.rows = count("array_rows", 65536);
    chip.columns = count("array_columns", 65536);
    chip.clockHz = number("clock_hz", 1e3, 1e12);
    chip.wordBits = count("word_bits", 64);
    chip.filterWords = count("element_filter_words", 65536);
    chip.inputWords = count("element_input_words", 65536);
    chip.sumWords = count("element_sum_words", 65536);
    chip.bufferBytes = count("buffer_bytes", uint64_t{1} << 40U);
    chip.inputWordsPerCycle = number("input_words_per_cycle", 1e-3, 1e9);
    chip.sumWordsPerCycle = number("sum_words_per_cycle", 1e-3, 1e9);
    chip.filterWordsPerCycle = number("filter_words_per_cycle", 1e-3, 1e9);
    chip.dramBytesPerSecond = number("dram_bytes_per_s", 1e3, 1e18);
    chip.macEnergyJ = number("mac_energy_j", 1e-18, 1e-6);
    chip.clockPowerW = number("clock_power_w", 0, MAX_POWER_W);
    chip.relativeEnergy = ReadRelativeEnergy(fields.GetObject("relative_energy"));
    chip.skipsZeros = fields.GetBool("skips_zeros");
    chip.compressesZeros = fields.GetBool("compresses_zeros");
    chip.passInputWords =
        fields.Has("pass_input_words") ? count("pass_input_words", MAX_DNN_SIZE) : 0;
    CheckKeys(fields, keys);
    return CreateObject<LayerAcceleratorModel>(chip);
}

std::string
DescribeNetworks()
{
    return ListChoices(ListDnns()) + ", or a variant of a family, unless macs is given";
}

/// Adds a JSON object's or a row's measurement. \return false if that batch is there already
template <typename Place>
bool
AddBatch(BatchTable& table, const Place& place, double seconds)
{
    const auto batch = static_cast<uint32_t>(place.GetCount("batch", 1, MAX_BATCH));
    const double powerW = place.GetNumber("power_w", 0, MAX_POWER_W);
    return table.batches.emplace(batch, Measurement{seconds, seconds * powerW}).second;
}

BatchTable
ReadBatchTable(const JsonFields& fields)
{
    BatchTable table;
    for (const JsonFields& point : fields.GetObjects("batches"))
    {
        point.CheckKeys({"batch", "latency_s", "power_w"});
        if (!AddBatch(table, point, point.GetNumber("latency_s", 1e-9, 1e6)))
        {
            point.RefuseValue("batch", "given once for each network");
        }
    }
    if (fields.Has("saturated"))
    {
        const JsonFields point = fields.GetObject("saturated");
        point.CheckKeys({"inferences_per_s", "power_w"});
        const double seconds = 1 / point.GetNumber("inferences_per_s", 1e-6, 1e12);
        table.saturated = {seconds, seconds * point.GetNumber("power_w", 0, MAX_POWER_W)};
    }
    return table;
}

Ptr<AcceleratorModel>
ReadMeasurements(const JsonFields& fields, const std::string& name)
{
    CheckKeys(fields, {"tables", "whole_system"});
    MeasuredSystem system{name, {}};
    for (const JsonFields& table : fields.GetObjects("tables"))
    {
        table.CheckKeys({"dnn", "macs", "batches", "saturated"});
        const auto dnn = table.Has("dnn") ? FindDnn(table.GetText("dnn")) : nullptr;
        if (!dnn && !table.Has("macs"))
        {
            table.RefuseValue("dnn", DescribeNetworks());
        }
        const uint64_t macs =
            table.Has("macs") ? table.GetCount("macs", 1, MAX_DNN_MACS) : dnn->macs;
        if (!system.tables.emplace(macs, ReadBatchTable(table)).second)
        {
            table.Refuse("an earlier table is for the same count of MACs; keep one");
        }
    }
    const auto model = CreateObject<MeasuredAcceleratorModel>(system);
    if (fields.Has("whole_system"))
    {
        model->SetAttribute("WholeSystem", BooleanValue(fields.GetBool("whole_system")));
    }
    return model;
}

Ptr<AcceleratorModel>
ReadFitted(const JsonFields& fields, const std::string& name)
{
    CheckKeys(fields, {"networks", "language"});
    return CreateObject<FittedAcceleratorModel>(ReadDeviceFit(fields, name));
}

Ptr<AcceleratorModel>
ReadJsonAccelerator(const JsonFields& fields, const std::string& defaultName)
{
    std::string name = fields.Has("name") ? fields.GetText("name") : "";
    name = name.empty() ? defaultName : name;
    const std::string kind = fields.GetChoice("model", {"layer", "measured", "fitted"});
    const auto read = kind == "measured" ? ReadMeasurements : ReadFitted;
    Ptr<AcceleratorModel> model = kind == "layer" ? ReadChip(fields, name) : read(fields, name);
    for (const auto& [key, attribute] : {std::pair("lanes", "::Lanes"),
                                         std::pair("max_batch", "::MaxBatch"),
                                         std::pair("idle_power_w", "::IdlePowerW")})
    {
        const std::string path = model->GetInstanceTypeId().GetName() + attribute;
        if (fields.Has(key) && IsDefaultChanged(path))
        {
            Warn(path + " has no effect on an accelerator whose file gives " + key);
        }
    }
    if (fields.Has("lanes"))
    {
        const uint64_t lanes = fields.GetCount("lanes", 0, BuiltInAcceleratorModel::MAX_LANES);
        model->SetAttribute("Lanes", UintegerValue(lanes));
    }
    if (fields.Has("max_batch"))
    {
        model->SetAttribute("MaxBatch", UintegerValue(fields.GetCount("max_batch", 1, MAX_BATCH)));
    }
    if (fields.Has("idle_power_w"))
    {
        const double powerW = fields.GetNumber("idle_power_w", 0, MAX_POWER_W);
        model->SetAttribute("IdlePowerW", DoubleValue(powerW));
    }
    return model;
}

uint64_t
ReadMacs(const TableRow& row)
{
    if (!row.GetText("macs").empty())
    {
        return row.GetCount("macs", 1, 1000000000000000);
    }
    const auto dnn = FindDnn(row.GetText("dnn"));
    if (!dnn)
    {
        row.RefuseField("dnn", DescribeNetworks());
    }
    return dnn->macs;
}

Ptr<AcceleratorModel>
ReadTableAccelerator(const TextInput& input, const std::string& name)
{
    const TableInput table(input,
                           {{"dnn", {"network", "model"}},
                            {"macs"},
                            {"batch", {"batch_size"}},
                            {"latency_s", {"time_s"}},
                            {"latency_ms", {"time_ms"}},
                            {"power_w", {"watts"}}});
    table.Require({"batch", "power_w"});
    if (table.Has("latency_s") == table.Has("latency_ms"))
    {
        table.RefuseHeader("there must be one column latency_s or latency_ms");
    }
    MeasuredSystem system{name, {}};
    table.ForEachRow([&](const TableRow& row) {
        const double seconds = table.Has("latency_s")
                                   ? row.GetNumber("latency_s", 1e-9, 1e6)
                                   : row.GetNumber("latency_ms", 1e-6, 1e9) / 1e3;
        if (!AddBatch(system.tables[ReadMacs(row)], row, seconds))
        {
            row.RefuseField("batch", "given once for each network");
        }
    });
    if (system.tables.empty())
    {
        table.RefuseHeader("there are no measurements");
    }
    return CreateObject<MeasuredAcceleratorModel>(system);
}

} // namespace

Ptr<AcceleratorModel>
ReadAccelerator(const TextInput& input, const std::string& name)
{
    if (!LooksLikeJson(input))
    {
        return ReadTableAccelerator(input, name);
    }
    Ptr<AcceleratorModel> model;
    JsonFields::ReadOnly(input, "edge-inference-accelerator/1", [&](const JsonFields& fields) {
        model = ReadJsonAccelerator(fields, name);
    });
    return model;
}

} // namespace ns3::edge
