// SPDX-License-Identifier: GPL-2.0-only

#include "dnn-reader.h"

#include "../../../model/compute/dnn-builder.h"
#include "../input/json-fields.h"
#include "../input/message-text.h"
#include "../input/table-input.h"
#include "decoder-config-reader.h"

#include "ns3/edge-warnings.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

namespace ns3::edge
{
namespace
{

/// Adds a layer, or has its place in the file refuse it if the counts pass their limits.
template <typename Place>
void
Append(DnnProfile& dnn, DnnLayer layer, const Place& place)
{
    if (dnn.layers.size() == MAX_DNN_LAYERS)
    {
        place.Refuse("there are more layers than the limit of " + std::to_string(MAX_DNN_LAYERS));
    }
    layer.name = layer.name.empty() ? "layer" + std::to_string(dnn.layers.size() + 1) : layer.name;
    uint64_t room = MAX_DNN_MACS - dnn.macs;
    for (const uint64_t factor : {layer.repeats,
                                  layer.height.output,
                                  layer.width.output,
                                  layer.height.filter,
                                  layer.width.filter,
                                  layer.filters,
                                  layer.channels / layer.groups})
    {
        room /= factor;
    }
    if (room == 0)
    {
        place.Refuse("the sizes of " + Quote(layer.name) +
                     " overflow the count of MACs, whose limit for a network is 1e18");
    }
    dnn.macs += layer.GetMacs();
    dnn.layers.push_back(std::move(layer));
}

uint64_t
GetSize(const JsonFields& fields, const std::string& key)
{
    return fields.GetCount(key, 1, MAX_DNN_SIZE);
}

uint64_t
GetSizeOrOne(const JsonFields& fields, const std::string& key)
{
    return fields.Has(key) ? GetSize(fields, key) : 1;
}

/// \param index 0 for the height, 1 for the width
DnnAxis
ReadAxis(const JsonFields& fields, std::size_t index)
{
    const auto get = [&](const std::string& key) {
        const std::vector<uint64_t> sizes = fields.GetCounts(key, {2}, 1, MAX_DNN_SIZE);
        return sizes[index % sizes.size()];
    };
    const std::vector<uint64_t> padding = fields.Has("padding")
                                              ? fields.GetCounts("padding", {2, 4}, 0, MAX_DNN_SIZE)
                                              : std::vector<uint64_t>{0};
    DnnAxis axis{get("input"), get("kernel"), fields.Has("stride") ? get("stride") : 1};
    const uint64_t padded =
        axis.input + padding[index % padding.size()] + padding[(index + 2) % padding.size()];
    const uint64_t reach = (axis.filter - 1) * (fields.Has("dilation") ? get("dilation") : 1) + 1;
    if (reach > padded)
    {
        fields.RefuseValue("kernel",
                           "no larger, with any dilation, than the padded input's " +
                               std::string(index == 0 ? "height" : "width") + " of " +
                               std::to_string(padded));
    }
    axis.output = (padded - reach) / axis.stride + 1;
    return axis;
}

DnnLayer
ReadConvolution(const JsonFields& fields)
{
    DnnLayer layer;
    layer.height = ReadAxis(fields, 0);
    layer.width = ReadAxis(fields, 1);
    layer.channels = GetSize(fields, "channels");
    layer.filters = GetSize(fields, "filters");
    layer.groups = GetSizeOrOne(fields, "groups");
    if (layer.channels % layer.groups != 0 || layer.filters % layer.groups != 0)
    {
        fields.RefuseValue("groups", "a divisor of both channels and filters");
    }
    return layer;
}

DnnLayer
ReadJsonLayer(const JsonFields& fields)
{
    const bool isConvolution = fields.GetChoice("type", {"conv", "dense"}) == "conv";
    std::vector<std::string> keys{"inputs", "outputs", "rows"};
    if (isConvolution)
    {
        keys = {"input", "channels", "filters", "kernel", "stride", "padding", "dilation"};
    }
    keys.insert(keys.end(), {"groups", "repeats", "has_weights", "input_zeros", "name", "type"});
    fields.CheckKeys(keys);

    DnnLayer layer;
    if (isConvolution)
    {
        layer = ReadConvolution(fields);
    }
    else
    {
        const uint64_t inputs = GetSize(fields, "inputs");
        const uint64_t outputs = GetSize(fields, "outputs");
        const uint64_t rows = GetSizeOrOne(fields, "rows");
        layer = MakeProduct("", rows, inputs, outputs, GetSizeOrOne(fields, "groups"));
    }
    layer.name = fields.Has("name") ? fields.GetText("name") : "";
    layer.repeats = GetSizeOrOne(fields, "repeats");
    layer.hasWeights = !fields.Has("has_weights") || fields.GetBool("has_weights");
    if (fields.Has("input_zeros"))
    {
        layer.inputZeros = fields.GetNumber("input_zeros", 0, 1);
    }
    return layer;
}

std::vector<DnnCut>
ReadCuts(const JsonFields& fields, std::size_t layers)
{
    std::vector<DnnCut> cuts;
    for (const JsonFields& cut : fields.GetObjects("cuts"))
    {
        cut.CheckKeys({"layers", "elements"});
        const uint64_t before = cut.GetCount("layers", 1, MAX_DNN_LAYERS);
        if (before >= layers || (!cuts.empty() && before <= cuts.back().layers))
        {
            cut.RefuseValue("layers",
                            "above that of the cut before, and below the network's " +
                                std::to_string(layers));
        }
        cuts.push_back(
            {static_cast<uint32_t>(before), cut.GetCount("elements", 1, MAX_CUT_ELEMENTS)});
    }
    return cuts;
}

double
ReadAccuracy(const JsonFields& fields, const TextInput& input)
{
    const double accuracy = fields.GetNumber("accuracy", 0, 100);
    if (accuracy > 0 && accuracy <= 1)
    {
        Warn(input.name + ": an accuracy of 1 or less is read as per cent, not as a share");
    }
    return accuracy;
}

DnnProfile
ReadFamily(const JsonFields& fields, const TextInput& input, const VariantLoader& load)
{
    if (!load)
    {
        fields.RefuseValue("variants", "absent, as a variant cannot itself be a family");
    }
    for (const char* key : {"cuts", "accuracy"})
    {
        if (fields.Has(key))
        {
            fields.RefuseValue(key, "absent from a family, whose variants have their own");
        }
    }
    std::vector<std::shared_ptr<const DnnProfile>> variants;
    std::vector<std::string> names;
    for (const JsonFields& entry : fields.GetObjects("variants"))
    {
        entry.CheckKeys({"dnn", "accuracy"});
        auto variant = load(entry.GetText("dnn"));
        if (!variant || !variant->variants.empty() || variant->language)
        {
            entry.RefuseValue("dnn",
                              "a network of the catalogue or a file that exists, and no family or "
                              "language model");
        }
        if (Contains(names, variant->name))
        {
            entry.RefuseValue("dnn", "a network whose name no other variant has");
        }
        if (entry.Has("accuracy") || !variant->accuracy)
        {
            DnnProfile rated = *variant;
            rated.accuracy = ReadAccuracy(entry, input);
            variant = std::make_shared<const DnnProfile>(std::move(rated));
        }
        names.push_back(variant->name);
        variants.push_back(variant);
    }
    return MakeFamily("", variants);
}

DnnProfile
ReadNetwork(const JsonFields& fields, const TextInput& input)
{
    DnnProfile dnn;
    for (const JsonFields& layer : fields.GetObjects("layers"))
    {
        Append(dnn, ReadJsonLayer(layer), layer);
    }
    if (fields.Has("variants"))
    {
        Warn(input.name + ": variants is ignored, as the file has layers of its own");
    }
    if (fields.Has("cuts"))
    {
        dnn.cuts = ReadCuts(fields, dnn.layers.size());
    }
    if (fields.Has("accuracy"))
    {
        dnn.accuracy = ReadAccuracy(fields, input);
    }
    return dnn;
}

DnnProfile
ReadJsonDnn(const TextInput& input, const VariantLoader& load)
{
    DnnProfile dnn;
    JsonFields::ReadOnly(input, "edge-inference-dnn/1", [&](const JsonFields& fields) {
        // Keys that came later are not listed, so that a user's own "variant" is still no slip.
        fields.CheckKeys({"format", "name", "layers", "note", "uncounted"});
        const bool isFamily = fields.Has("variants") && !fields.Has("layers");
        dnn = isFamily ? ReadFamily(fields, input, load) : ReadNetwork(fields, input);
        dnn.name = fields.Has("name") ? fields.GetText("name") : "";
        if (const std::vector<std::string> missing = fields.GetTexts("uncounted"); !missing.empty())
        {
            Warn(input.name + ": layers are missing, so its time and energy are too low; " +
                 std::to_string(missing.size()) + " uncounted, the first being " +
                 Quote(missing.front()));
        }
    });
    return dnn;
}

uint64_t
GetSize(const TableRow& row, const std::string& column)
{
    return row.GetCount(column, 1, MAX_DNN_SIZE);
}

/// \param side Height or Width
DnnAxis
ReadAxis(const TableRow& row, const std::string& side)
{
    const std::string stride = "Stride " + side;
    DnnAxis axis{GetSize(row, "IFMAP " + side),
                 GetSize(row, "Filter " + side),
                 GetSize(row, row.GetText(stride).empty() ? "Strides" : stride)};
    if (axis.filter > axis.input)
    {
        row.RefuseField("Filter " + side,
                        "at most the IFMAP " + side + " of " + std::to_string(axis.input));
    }
    axis.output = (axis.input - axis.filter + axis.stride - 1) / axis.stride + 1; // Rounds up.
    return axis;
}

DnnLayer
ReadConvolution(const TableRow& row)
{
    DnnLayer layer;
    layer.name = row.GetText("Layer name");
    layer.height = ReadAxis(row, "Height");
    layer.width = ReadAxis(row, "Width");
    layer.channels = GetSize(row, "Channels");
    layer.groups = layer.name.find("DP") == std::string::npos ? 1 : layer.channels;
    layer.filters = GetSize(row, "Num Filter") * layer.groups;
    return layer;
}

DnnLayer
ReadProduct(const TableRow& row)
{
    const uint64_t m = GetSize(row, "M");
    const uint64_t n = GetSize(row, "N");
    return MakeProduct(row.GetText("Layer name"), m, GetSize(row, "K"), n);
}

/// \return whether a row of this name is a spreadsheet's sum
bool
IsTotal(std::string name)
{
    name.erase(name.find_last_not_of("sS:") + 1);
    return boost::iequals(name, "total") || boost::iequals(name, "grand total") ||
           boost::iequals(name, "subtotal");
}

DnnProfile
ReadTopology(const TextInput& input)
{
    const std::vector<TableColumn> columns{
        {"Layer name", {"layer", "name"}},
        {"IFMAP Height", {"ifmap_h", "input height"}},
        {"IFMAP Width", {"ifmap_w", "input width"}},
        {"Filter Height", {"filter_h", "kernel height"}},
        {"Filter Width", {"filter_w", "kernel width"}},
        {"Channels", {"channel", "num channels", "input channels"}},
        {"Num Filter", {"num filters", "filters", "output channels"}},
        {"Strides", {"stride", "stride height", "stride_h"}},
        {"Stride Width", {"stride_w"}},
        {"M"},
        {"N"},
        {"K"},
    };
    const TableInput table(input, columns, 8);
    const bool isProduct = !table.Has("IFMAP Height") && (table.Has("M") || table.Has("K"));
    std::vector<std::string> sizes{"M", "N", "K"};
    if (!isProduct)
    {
        sizes = {"IFMAP Height",
                 "IFMAP Width",
                 "Filter Height",
                 "Filter Width",
                 "Channels",
                 "Num Filter",
                 "Strides"};
    }
    table.Require(sizes);

    DnnProfile dnn;
    table.ForEachRow([&](const TableRow& row) {
        const auto isEmpty = [&row](const std::string& size) { return row.GetText(size).empty(); };
        const bool isHeading = std::all_of(sizes.begin(), sizes.end(), isEmpty);
        if (!isHeading && !IsTotal(row.GetText("Layer name")))
        {
            Append(dnn, isProduct ? ReadProduct(row) : ReadConvolution(row), row);
        }
    });
    if (dnn.layers.empty())
    {
        table.RefuseHeader("there are no layers");
    }
    return dnn;
}

} // namespace

DnnProfile
ReadDnn(const TextInput& input, const VariantLoader& load)
{
    if (const std::optional<DnnProfile> decoder = ReadDecoderConfig(input))
    {
        return *decoder;
    }
    return LooksLikeJson(input) ? ReadJsonDnn(input, load) : ReadTopology(input);
}

} // namespace ns3::edge
