// SPDX-License-Identifier: GPL-2.0-only

#include "edge-accelerator-model.h"

#include <stdexcept>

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

std::optional<TokenLimits>
AcceleratorModel::GetTokenLimits(const DnnProfile& /* dnn */) const
{
    return std::nullopt;
}

TaskCost
AcceleratorModel::GetStepCost(const DnnProfile& dnn, const TokenStep& /* step */) const
{
    throw std::invalid_argument(GetName() + " runs no language models, such as " + dnn.name);
}

std::vector<double>
AcceleratorModel::GetClocksHz() const
{
    return {};
}

TaskCost
AcceleratorModel::GetCostAtClock(const DnnProfile& dnn, uint32_t batch, uint32_t /* level */) const
{
    return GetCost(dnn, batch);
}

} // namespace ns3::edge
