// SPDX-License-Identifier: GPL-2.0-only

#include "edge-dnn-report.h"

#include "../../model/compute/dnn-builder.h"
#include "../../model/compute/layer-accelerator-model.h"
#include "../scenario/compute-flags.h"
#include "edge-compute-profiles.h"
#include "edge-flags.h"
#include "input/message-text.h"
#include "token-report.h"

#include "ns3/edge-warnings.h"

#include <iomanip>
#include <iostream>
#include <nlohmann/json.hpp>

namespace ns3::edge
{
namespace
{

using Json = nlohmann::ordered_json;

constexpr uint32_t USUAL_PROMPT_TOKENS = 512;

/// One line of the report: a layer, or all of them.
struct Row
{
    std::string name;
    uint64_t macs{0};
    uint64_t weights{0};
    double seconds{0};
    double energyJ{0};
    std::optional<LayerCost> split{};
    uint64_t activations{0};
    std::optional<uint64_t> cutElements{}; //!< Of the cut after the layer, if there is one.
};

/// The whole network, as another variant of its family or at another clock.
struct Alternative
{
    std::shared_ptr<const DnnProfile> dnn;
    double clockHz{0};
    TaskCost cost;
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
    std::optional<double> accuracy{};
    std::vector<Alternative> variants{};
    std::vector<Alternative> clocks{};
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
        row.activations = CountActivations(layer);
        rows.push_back(row);
    }
    for (const DnnCut& cut : dnn.cuts)
    {
        rows.at(cut.layers - 1).cutElements = cut.elements;
    }
    return rows;
}

Report
MakeReport(const std::shared_ptr<const DnnProfile>& dnn,
           const Ptr<AcceleratorModel>& model,
           uint32_t batch,
           const std::string& selection)
{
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
        total.activations += row.activations;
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
    report.accuracy = dnn->accuracy;
    for (const auto& variant : dnn->variants)
    {
        report.variants.push_back({variant, 0, model->GetCost(*variant, batch)});
    }
    for (const double clockHz : model->GetClocksHz())
    {
        const auto level = static_cast<uint32_t>(report.clocks.size());
        report.clocks.push_back({dnn, clockHz, model->GetCostAtClock(*dnn, batch, level)});
    }
    return report;
}

void
AddFigures(Json& object, const Row& row)
{
    object["macs"] = row.macs;
    object["weights"] = row.weights;
    object["activations"] = row.activations;
    if (row.cutElements)
    {
        object["cut_elements"] = *row.cutElements;
    }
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

Json
WithCost(Json object, const TaskCost& cost)
{
    object["latency_s"] = cost.duration.GetSeconds();
    object["energy_j"] = cost.duration.GetSeconds() * cost.powerW;
    return object;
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
    if (report.accuracy)
    {
        object["accuracy"] = *report.accuracy;
    }
    for (const auto& [dnn, clockHz, cost] : report.variants)
    {
        object["variants"].push_back(WithCost(
            {{"name", dnn->name}, {"macs", dnn->macs}, {"accuracy", dnn->accuracy.value_or(0)}},
            cost));
    }
    for (const auto& [dnn, clockHz, cost] : report.clocks)
    {
        object["clocks"].push_back(WithCost({{"hz", clockHz}}, cost));
    }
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
    std::cout << ' ' << std::setw(FIGURE_WIDTH)
              << (row.cutElements ? std::to_string(*row.cutElements) : "-");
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
              << std::setw(COUNT_WIDTH + 1) << "weights" << std::setw(FIGURE_WIDTH + 1) << "cut"
              << std::setw(FIGURE_WIDTH + 1) << "ms" << std::setw(FIGURE_WIDTH + 1) << "mJ";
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
PrintAlternatives(const Report& report)
{
    const auto printCost = [](const TaskCost& cost) {
        const double ms = cost.duration.GetSeconds() * 1e3;
        std::cout << ms << " ms, " << ms * cost.powerW << " mJ\n";
    };
    std::cout << (report.variants.empty() ? "" : "\nThat is the most accurate of these:\n");
    for (const auto& [dnn, clockHz, cost] : report.variants)
    {
        std::cout << dnn->name << ": " << dnn->accuracy.value_or(0) << "% top-1, " << dnn->macs
                  << " MACs, ";
        printCost(cost);
    }
    std::cout << (report.clocks.empty() ? "" : "\nThe whole network at each clock:\n");
    for (const auto& [dnn, clockHz, cost] : report.clocks)
    {
        std::cout << clockHz / 1e6 << " MHz: ";
        printCost(cost);
    }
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
    std::cout << "MACs are of one inference.\nA cut is the elements that cross if the network is "
                 "split after that layer.\n";
    if (report.accuracy)
    {
        std::cout << "Top-1 accuracy: " << *report.accuracy << "%\n";
    }
    PrintAlternatives(report);
}

} // namespace

int
RunDnnReport(const std::string& file, int argc, char** argv)
{
    return RunProgram(argc, argv, [&file](int count, char** arguments) {
        ComputeFlags names;
        uint32_t batch = 1;
        uint32_t promptTokens = USUAL_PROMPT_TOKENS;
        std::string selection;
        bool json = false;
        Flags flags(file, "Prints the time and energy of each layer of a network.");
        names.AddTo(flags);
        flags.Add("batch",
                  "Inferences that run together",
                  batch,
                  1,
                  BuiltInAcceleratorModel::MAX_BATCH);
        flags.Add("promptTokens",
                  "The length of each prompt to a language model",
                  promptTokens,
                  1,
                  1000000);
        flags.Add("layers", "Count only the layers whose names hold this text", selection);
        flags.Add("json", "Write JSON, not a table", json);
        flags.Parse(count, arguments);
        const auto dnn = LoadDnn(names.dnn);
        const Ptr<AcceleratorModel> model = LoadAccelerator(names.accelerator);
        if (dnn->language ? !selection.empty() : promptTokens != USUAL_PROMPT_TOKENS)
        {
            Warn((dnn->language ? "--layers" : "--promptTokens") +
                 (" has no effect on " + dnn->name));
        }
        if (dnn->language)
        {
            PrintTokenReport(*dnn, *model, batch, promptTokens, json);
            return;
        }
        (json ? PrintJson : PrintTable)(MakeReport(dnn, model, batch, selection));
    });
}

} // namespace ns3::edge
