// SPDX-License-Identifier: GPL-2.0-only

#include "edge-compute-profiles.h"

#include "../../model/compute/dnn-catalogue.h"
#include "../../model/compute/measured-accelerator-model.h"
#include "../../model/core/type-ids.h"
#include "compute-names.h"
#include "fitted-devices.h"
#include "formats/accelerator-reader.h"
#include "formats/dnn-reader.h"
#include "input/message-text.h"

#include "ns3/object-factory.h"

#include <filesystem>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

bool
IsFile(const std::string& path)
{
    std::error_code ignored;
    return path == "-" || std::filesystem::exists(path, ignored);
}

std::optional<TypeId>
FindAcceleratorType(std::string name)
{
    name = name == "paper" ? "ns3::edge::ConstantAcceleratorModel" : name;
    name = name == "eyeriss" ? "ns3::edge::LayerAcceleratorModel" : name;
    TypeId type;
    const bool found = TypeId::LookupByNameFailSafe(name, &type) && type.HasConstructor() &&
                       type.GetParent().GetUid() != 0 &&
                       type.IsChildOf(AcceleratorModel::GetTypeId());
    return found ? std::optional(type) : std::nullopt;
}

std::shared_ptr<const DnnProfile>
ReadDnnFile(const std::filesystem::path& path, const VariantLoader& load)
{
    if (path.extension() == ".onnx")
    {
        throw std::runtime_error("cannot read " + path.string() +
                                 ": convert it first, with edge-inference-study import-onnx");
    }
    DnnProfile dnn = ReadDnn(ReadText(path.string(), MAX_SMALL_BYTES, MAX_SMALL_LINES), load);
    if (dnn.language && path.filename() == "config.json")
    {
        dnn.name =
            std::filesystem::absolute(path).lexically_normal().parent_path().filename().string();
    }
    dnn.name = dnn.name.empty() ? path.stem().string() : dnn.name;
    return std::make_shared<const DnnProfile>(std::move(dnn));
}

Ptr<AcceleratorModel>
LoadFittedDevice(const FittedDevice& device)
{
    Ptr<AcceleratorModel> model = ReadAccelerator({device.name, device.profile}, device.name);
    // A user's file overrides the attribute's default, but a built-in profile gives way to it.
    const auto idlePower = LookUpAttribute("ns3::edge::FittedAcceleratorModel::IdlePowerW");
    if (IsDefaultSet(idlePower))
    {
        model->SetAttribute("IdlePowerW", *idlePower.initialValue);
    }
    return model;
}

} // namespace

std::string
DescribeDnns()
{
    return ListChoices(ListDnns()) +
           ", a variant of a family such as mobilenet-v2-1.0-224, or a file that exists";
}

std::string
DescribeAccelerators()
{
    return ListChoices(ListAccelerators()) + ", a registered type, or a file that exists";
}

bool
NamesDnn(const std::string& text)
{
    return FindDnn(text) || IsFile(text);
}

std::vector<std::string>
ListAccelerators()
{
    std::vector<std::string> names{"paper", "eyeriss"};
    for (const MeasuredSystem& system : GetMlperfSystems())
    {
        names.push_back(system.name);
    }
    for (const FittedDevice& device : FITTED_DEVICES)
    {
        names.emplace_back(device.name);
    }
    return names;
}

bool
NamesAccelerator(const std::string& text)
{
    return Contains(ListAccelerators(), text) || FindAcceleratorType(text) || IsFile(text);
}

std::shared_ptr<const DnnProfile>
LoadDnn(const std::string& nameOrFile)
{
    if (auto dnn = FindDnn(nameOrFile))
    {
        return dnn;
    }
    if (!IsFile(nameOrFile))
    {
        const std::string given = Quote(nameOrFile) + Suggest(nameOrFile, ListDnns(true));
        throw std::invalid_argument(DescribeBadValue("the network", given, DescribeDnns()));
    }
    return ReadDnnFile(nameOrFile, [&nameOrFile](const std::string& variant) {
        const auto path = std::filesystem::path(nameOrFile).parent_path() / variant;
        const auto known = FindDnn(variant);
        std::error_code ignored;
        return known || !std::filesystem::is_regular_file(path, ignored)
                   ? known
                   : ReadDnnFile(path, nullptr);
    });
}

Ptr<AcceleratorModel>
LoadAccelerator(const std::string& nameOrFile)
{
    if (const std::optional<TypeId> type = FindAcceleratorType(nameOrFile))
    {
        return ObjectFactory(type->GetName()).Create<AcceleratorModel>();
    }
    for (const MeasuredSystem& system : GetMlperfSystems())
    {
        if (system.name == nameOrFile)
        {
            return CreateObject<MeasuredAcceleratorModel>(system);
        }
    }
    for (const FittedDevice& device : FITTED_DEVICES)
    {
        if (device.name == nameOrFile)
        {
            return LoadFittedDevice(device);
        }
    }
    if (!IsFile(nameOrFile))
    {
        const std::string given = Quote(nameOrFile) + Suggest(nameOrFile, ListAccelerators());
        throw std::invalid_argument(
            DescribeBadValue("the accelerator", given, DescribeAccelerators()));
    }
    return ReadAccelerator(ReadText(nameOrFile, MAX_SMALL_BYTES, MAX_SMALL_LINES),
                           std::filesystem::path(nameOrFile).stem().string());
}

} // namespace ns3::edge
