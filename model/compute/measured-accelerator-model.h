// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MEASURED_ACCELERATOR_MODEL_H
#define EDGE_MEASURED_ACCELERATOR_MODEL_H

#include "built-in-accelerator-model.h"

#include <map>

namespace ns3::edge
{

/// The time and energy of some work.
struct Measurement
{
    double seconds{0};
    double energyJ{0};
};

/// What was measured with one network.
struct BatchTable
{
    std::map<uint32_t, Measurement> batches; //!< By size; at least one.
    std::optional<Measurement> saturated;    //!< Of each inference, at the highest throughput.
};

struct MeasuredSystem
{
    std::string name;
    std::map<uint64_t, BatchTable> tables; //!< By the network's MACs; at least one.
};

/// \return the MLPerf systems that are built in
const std::vector<MeasuredSystem>& GetMlperfSystems();

/// Looks costs up in measurements. What it interpolates, or scales by MACs, is an estimate.
class MeasuredAcceleratorModel : public BuiltInAcceleratorModel
{
  public:
    static TypeId GetTypeId();

    explicit MeasuredAcceleratorModel(MeasuredSystem system);

    TaskCost GetCost(const DnnProfile& dnn, uint32_t batch) const override;
    bool IsWholeSystemPower() const override;
    std::string GetName() const override;

    /// \return the attribute, but no more than the tables reach
    uint32_t GetMaxBatch() const override;

  private:
    MeasuredSystem m_system;
    bool m_wholeSystem{true};
};

} // namespace ns3::edge

#endif // EDGE_MEASURED_ACCELERATOR_MODEL_H
