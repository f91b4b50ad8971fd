// SPDX-License-Identifier: GPL-2.0-only

#include "built-in-accelerator-model.h"

#include "ns3/double.h"
#include "ns3/log.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeConstantAcceleratorModel");

/// The paper's assumption: every task draws the same power and runs at the same rate.
class ConstantAcceleratorModel : public BuiltInAcceleratorModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            Register("ns3::edge::ConstantAcceleratorModel", 0, 1)
                .AddConstructor<ConstantAcceleratorModel>()
                .AddAttribute("TaskPowerW",
                              "The power of each running task.",
                              DoubleValue(0.45),
                              MakeDoubleAccessor(&ConstantAcceleratorModel::m_taskPowerW),
                              MakeDoubleChecker<double>(0, MAX_POWER_W))
                .AddAttribute("MacsPerSecond",
                              "The speed of each running task.",
                              DoubleValue(33.6e9),
                              MakeDoubleAccessor(&ConstantAcceleratorModel::m_macsPerSecond),
                              MakeDoubleChecker<double>(1e6, 1e18));
        return tid;
    }

    TaskCost GetCost(const DnnProfile& dnn, uint32_t batch) const override
    {
        const double seconds = static_cast<double>(dnn.macs) * batch / m_macsPerSecond;
        NS_LOG_DEBUG(batch << " x " << dnn.name << ": " << seconds << " s at " << m_taskPowerW
                           << " W");
        return MakeCost(dnn, seconds, m_taskPowerW, false);
    }

    std::string GetName() const override
    {
        return "paper";
    }

  private:
    double m_taskPowerW{0};
    double m_macsPerSecond{0};
};

NS_OBJECT_ENSURE_REGISTERED(ConstantAcceleratorModel);

} // namespace ns3::edge
