// SPDX-License-Identifier: GPL-2.0-only

#include "edge-compute-profiles.h"

#include "../../model/compute/dnn-catalogue.h"
#include "../../model/compute/measured-accelerator-model.h"
#include "compute-names.h"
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

std::string
GetStem(const std::string& path)
{
    return std::filesystem::path(path).stem().string();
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

} // namespace

std::string
DescribeDnns()
{
    return ListChoices(ListDnns()) + ", or a file that exists";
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
        const std::string given = Quote(nameOrFile) + Suggest(nameOrFile, ListDnns());
        throw std::invalid_argument(DescribeBadValue("the network", given, DescribeDnns()));
    }
    if (std::filesystem::path(nameOrFile).extension() == ".onnx")
    {
        throw std::runtime_error("cannot read " + nameOrFile +
                                 ": convert it first, with edge-inference-study import-onnx");
    }
    DnnProfile dnn = ReadDnn(ReadText(nameOrFile, MAX_SMALL_BYTES, MAX_SMALL_LINES));
    dnn.name = dnn.name.empty() ? GetStem(nameOrFile) : dnn.name;
    return std::make_shared<const DnnProfile>(std::move(dnn));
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
    if (!IsFile(nameOrFile))
    {
        const std::string given = Quote(nameOrFile) + Suggest(nameOrFile, ListAccelerators());
        throw std::invalid_argument(
            DescribeBadValue("the accelerator", given, DescribeAccelerators()));
    }
    return ReadAccelerator(ReadText(nameOrFile, MAX_SMALL_BYTES, MAX_SMALL_LINES),
                           GetStem(nameOrFile));
}

} // namespace ns3::edge
