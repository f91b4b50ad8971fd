// SPDX-License-Identifier: GPL-2.0-only

#include "edge-dnn-report.h"

#include "../../model/compute/layer-accelerator-model.h"
#include "../scenario/compute-flags.h"
#include "edge-compute-profiles.h"
#include "edge-flags.h"
#include "input/message-text.h"

#include <iomanip>
#include <iostream>
#include <nlohmann/json.hpp>

namespace ns3::edge
{
namespace
{

using Json = nlohmann::ordered_json;

/// One line of the report: a layer, or all of them.
struct Row
{
    std::string name;
    uint64_t macs{0};
    uint64_t weights{0};
    double seconds{0};
    double energyJ{0};
    std::optional<LayerCost> split{};
};

struct Report
{
    std::string dnn;
    std::string accelerator;
    uint32_t batch{1};
    bool isEstimate{false};
    bool isWholeSystem{false};
    std::vector<Row> layers;
    Row total;
};

std::vector<std::pair<std::string, double>>
ListParts(const LayerCost& cost)
{
    return {{"mac", cost.energyJ.mac},
            {"register_file", cost.energyJ.registerFile},
            {"array", cost.energyJ.array},
            {"buffer", cost.energyJ.buffer},
            {"clock", cost.clockEnergyJ},
            {"dram", cost.energyJ.dram}};
}

/// \return every layer. A model that knows no layers has its cost shared out by MACs.
std::vector<Row>
ListLayers(const DnnProfile& dnn, const AcceleratorModel& model, uint32_t batch, TaskCost cost)
{
    const auto* chip = dynamic_cast<const LayerAcceleratorModel*>(&model);
    const auto splits =
        chip != nullptr ? chip->GetLayerCosts(dnn, batch) : std::vector<LayerCost>();
    std::vector<Row> rows;
    for (const DnnLayer& layer : dnn.layers)
    {
        Row row{layer.name, layer.GetMacs(), layer.GetWeights()};
        const double share = static_cast<double>(row.macs) / static_cast<double>(dnn.macs);
        row.seconds = share * cost.duration.GetSeconds();
        row.energyJ = row.seconds * cost.powerW;
        if (chip != nullptr)
        {
            const LayerCost& split = splits[rows.size()];
            row.seconds = split.seconds;
            row.energyJ = split.GetEnergyJ();
            row.split = split;
        }
        rows.push_back(row);
    }
    return rows;
}

Report
MakeReport(const ComputeFlags& names, uint32_t batch, const std::string& selection)
{
    const auto dnn = LoadDnn(names.dnn);
    const Ptr<AcceleratorModel> model = LoadAccelerator(names.accelerator);
    const TaskCost cost = model->GetCost(*dnn, batch);
    Report report{dnn->name,
                  model->GetName(),
                  batch,
                  cost.isEstimate,
                  model->IsWholeSystemPower(),
                  {},
                  {"total"}};
    Row& total = report.total;
    for (const Row& row : ListLayers(*dnn, *model, batch, cost))
    {
        if (row.name.find(selection) == std::string::npos)
        {
            report.isEstimate = true; // Nobody measured a part of the network.
            continue;
        }
        report.layers.push_back(row);
        total.macs += row.macs;
        total.weights += row.weights;
        total.seconds += row.seconds;
        total.energyJ += row.energyJ;
        if (row.split)
        {
            total.split = total.split.value_or(LayerCost()) += *row.split;
        }
    }
    if (report.layers.empty())
    {
        throw std::invalid_argument(
            DescribeBadValue("--layers",
                             Quote(selection),
                             "a part of a layer's name, such as " + Quote(dnn->layers[0].name)));
    }
    return report;
}

void
AddFigures(Json& object, const Row& row)
{
    object["macs"] = row.macs;
    object["weights"] = row.weights;
    object["latency_s"] = row.seconds;
    object["energy_j"] = row.energyJ;
    object["power_w"] = row.seconds > 0 ? row.energyJ / row.seconds : 0;
    if (row.split)
    {
        object["chip_energy_j"] = row.split->GetChipEnergyJ();
        object["dram_bytes"] = row.split->dramBytes;
        for (const auto& [part, energyJ] : ListParts(*row.split))
        {
            object["energy_by_level_j"][part] = energyJ;
        }
    }
}

void
PrintJson(const Report& report)
{
    Json object;
    object["format"] = "edge-inference-dnn-report/1";
    object["dnn"] = report.dnn;
    object["accelerator"] = report.accelerator;
    object["batch"] = report.batch;
    object["estimate"] = report.isEstimate;
    object["whole_system"] = report.isWholeSystem;
    AddFigures(object, report.total);
    for (const Row& row : report.layers)
    {
        Json& layer = object["layers"].emplace_back();
        layer["name"] = row.name;
        AddFigures(layer, row);
    }
    std::cout << object.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
}

constexpr int COUNT_WIDTH = 14;
constexpr int FIGURE_WIDTH = 10;

int
GetWidth(const std::string& heading)
{
    return std::max(FIGURE_WIDTH, static_cast<int>(heading.size()));
}

/// \return the name on one line, padded to so many UTF-8 characters
std::string
Pad(std::string name, int width)
{
    for (char& c : name)
    {
        const auto byte = static_cast<unsigned char>(c);
        c = byte < ' ' ? ' ' : c;
        width -= (byte & 0xC0U) == 0x80U ? 0 : 1;
    }
    return name + std::string(width, ' ');
}

void
PrintRow(const Row& row, int nameWidth)
{
    std::cout << Pad(row.name, nameWidth);
    for (const uint64_t count : {row.macs, row.weights})
    {
        std::cout << ' ' << std::setw(COUNT_WIDTH) << count;
    }
    for (const double figure : {row.seconds, row.energyJ})
    {
        std::cout << ' ' << std::setw(FIGURE_WIDTH) << figure * 1e3;
    }
    if (row.split)
    {
        for (const auto& [part, energyJ] : ListParts(*row.split))
        {
            std::cout << ' ' << std::setw(GetWidth(part)) << energyJ * 1e3;
        }
    }
    std::cout << '\n';
}

void
PrintLayers(const Report& report)
{
    int nameWidth = 5;
    for (const Row& row : report.layers)
    {
        nameWidth = std::max(nameWidth, static_cast<int>(row.name.size()));
    }
    std::cout << Pad("layer", nameWidth) << std::setw(COUNT_WIDTH + 1) << "MACs"
              << std::setw(COUNT_WIDTH + 1) << "weights" << std::setw(FIGURE_WIDTH + 1) << "ms"
              << std::setw(FIGURE_WIDTH + 1) << "mJ";
    if (report.total.split)
    {
        for (const auto& part : ListParts({}))
        {
            std::cout << ' ' << std::setw(GetWidth(part.first)) << part.first;
        }
    }
    std::cout << '\n' << std::fixed << std::setprecision(4);
    for (const Row& row : report.layers)
    {
        PrintRow(row, nameWidth);
    }
    PrintRow(report.total, nameWidth);
}

void
PrintTable(const Report& report)
{
    const Row& total = report.total;
    PrintLayers(report);
    std::cout << std::defaultfloat << std::setprecision(5) << '\n'
              << report.dnn << " on " << report.accelerator << ", batch of " << report.batch << ": "
              << total.seconds * 1e3 << " ms, " << total.energyJ * 1e3 << " mJ, "
              << (total.seconds > 0 ? total.energyJ / total.seconds : 0) << " W"
              << (report.isWholeSystem ? " for the whole system" : "")
              << (report.isEstimate ? " (estimate)" : "") << '\n';
    if (total.split)
    {
        const double chipJ = total.split->GetChipEnergyJ();
        std::cout << "The chip alone, without DRAM: " << chipJ * 1e3 << " mJ, "
                  << chipJ / total.seconds << " W\nThe last six columns split the mJ. ";
    }
    else
    {
        std::cout << "The layers' time and energy are shares of the total, by MACs. ";
    }
    std::cout << "MACs are of one inference.\n";
}

} // namespace

int
RunDnnReport(const std::string& file, int argc, char** argv)
{
    return RunProgram(argc, argv, [&file](int count, char** arguments) {
        ComputeFlags names;
        uint32_t batch = 1;
        std::string selection;
        bool json = false;
        Flags flags(file, "Prints the time and energy of each layer of a network.");
        names.AddTo(flags);
        flags.Add("batch",
                  "Inferences that run together",
                  batch,
                  1,
                  BuiltInAcceleratorModel::MAX_BATCH);
        flags.Add("layers", "Count only the layers whose names hold this text", selection);
        flags.Add("json", "Write JSON, not a table", json);
        flags.Parse(count, arguments);
        const Report report = MakeReport(names, batch, selection);
        (json ? PrintJson : PrintTable)(report);
    });
}

} // namespace ns3::edge
