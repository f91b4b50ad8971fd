// SPDX-License-Identifier: GPL-2.0-only

#include "edge-accelerator-model.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(AcceleratorModel);

TypeId
AcceleratorModel::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::AcceleratorModel").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

uint32_t
AcceleratorModel::GetMaxBatch() const
{
    return 1;
}

double
AcceleratorModel::GetIdlePowerW() const
{
    return 0;
}

bool
AcceleratorModel::IsWholeSystemPower() const
{
    return false;
}

std::string
AcceleratorModel::GetName() const
{
    return GetInstanceTypeId().GetName();
}

} // namespace ns3::edge
