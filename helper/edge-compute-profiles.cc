// SPDX-License-Identifier: GPL-2.0-only

#include "edge-compute-profiles.h"

#include "../model/compute/dnn-catalogue.h"
#include "message-text.h"

#include "ns3/object-factory.h"

#include <stdexcept>

namespace ns3::edge
{

std::shared_ptr<const DnnProfile>
LoadDnn(const std::string& nameOrFile)
{
    if (auto dnn = FindDnn(nameOrFile))
    {
        return dnn;
    }
    throw std::invalid_argument(
        DescribeBadValue("the network", Quote(nameOrFile), ListChoices(ListDnns())));
}

Ptr<AcceleratorModel>
LoadAccelerator(const std::string& nameOrFile)
{
    const std::string name =
        nameOrFile == "paper" ? "ns3::edge::ConstantAcceleratorModel" : nameOrFile;
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(name, &type) || !type.HasConstructor() ||
        !type.IsChildOf(AcceleratorModel::GetTypeId()))
    {
        throw std::invalid_argument(DescribeBadValue("the accelerator", Quote(name), "paper"));
    }
    return ObjectFactory(name).Create<AcceleratorModel>();
}

} // namespace ns3::edge
