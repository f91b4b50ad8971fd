// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ACCELERATOR_QUEUE_H
#define EDGE_ACCELERATOR_QUEUE_H

#include "edge-accelerator-model.h"

#include "ns3/edge-energy-model.h"

#include <deque>
#include <functional>
#include <map>
#include <memory>

namespace ns3::edge
{

/// Runs one station's tasks on the lanes of its accelerator, first come first served.
class AcceleratorQueue : public Object
{
  public:
    struct Job
    {
        std::shared_ptr<const DnnProfile> dnn;
        std::function<void(const TaskCost&)> started;
        std::function<void()> finished;
    };

    static TypeId GetTypeId();

    AcceleratorQueue(const Ptr<AcceleratorModel>& model, const Ptr<EnergyModel>& energy);

    void Submit(Job job);

    /// \throws std::invalid_argument if the model's answer is negative or not finite
    TaskCost GetCost(const DnnProfile& dnn) const;

    uint64_t GetNStarted() const;

  protected:
    void DoDispose() override;

  private:
    void StartJobs();
    void Finish(double powerW, const std::function<void()>& finished);
    void UpdatePower();

    Ptr<AcceleratorModel> m_model;
    Ptr<EnergyModel> m_energy;
    std::deque<Job> m_waiting;
    std::map<double, uint32_t> m_runningByPowerW; //!< Counts, so that the sum cannot drift.
    uint32_t m_running{0};
    uint64_t m_started{0};
};

} // namespace ns3::edge

#endif // EDGE_ACCELERATOR_QUEUE_H
