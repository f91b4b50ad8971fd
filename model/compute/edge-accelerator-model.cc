// SPDX-License-Identifier: GPL-2.0-only

#include "edge-accelerator-model.h"

#include "ns3/double.h"
#include "ns3/uinteger.h"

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

/// The paper's assumption: every task draws the same power and runs at the same rate.
class ConstantAcceleratorModel : public AcceleratorModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::ConstantAcceleratorModel")
                .SetParent<AcceleratorModel>()
                .SetGroupName("EdgeInference")
                .AddConstructor<ConstantAcceleratorModel>()
                .AddAttribute("TaskPowerW",
                              "The power of each running task.",
                              DoubleValue(0.45),
                              MakeDoubleAccessor(&ConstantAcceleratorModel::m_taskPowerW),
                              MakeDoubleChecker<double>(0, 1e6))
                .AddAttribute("MacsPerSecond",
                              "The speed of each running task.",
                              DoubleValue(33.6e9),
                              MakeDoubleAccessor(&ConstantAcceleratorModel::m_macsPerSecond),
                              MakeDoubleChecker<double>(1e6, 1e18))
                .AddAttribute("Lanes",
                              "How many tasks can run at once; 0 for any number.",
                              UintegerValue(0),
                              MakeUintegerAccessor(&ConstantAcceleratorModel::m_lanes),
                              MakeUintegerChecker<uint32_t>(0, 1000000));
        return tid;
    }

    TaskCost GetCost(const DnnProfile& dnn) const override
    {
        return {Seconds(static_cast<double>(dnn.macs) / m_macsPerSecond), m_taskPowerW};
    }

    uint32_t GetLanes() const override
    {
        return m_lanes;
    }

  private:
    double m_taskPowerW{0};
    double m_macsPerSecond{0};
    uint32_t m_lanes{0};
};

NS_OBJECT_ENSURE_REGISTERED(ConstantAcceleratorModel);

} // namespace ns3::edge
