// SPDX-License-Identifier: GPL-2.0-only

#include "accelerator-queue.h"

#include "../optimizer/range-check.h"

#include "ns3/simulator.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(AcceleratorQueue);

TypeId
AcceleratorQueue::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::AcceleratorQueue").SetParent<Object>().SetGroupName("EdgeInference");
    return tid;
}

AcceleratorQueue::AcceleratorQueue(const Ptr<AcceleratorModel>& model,
                                   const Ptr<EnergyModel>& energy)
    : m_model(model),
      m_energy(energy)
{
}

void
AcceleratorQueue::Submit(Job job)
{
    m_waiting.push_back(std::move(job));
    StartJobs();
}

TaskCost
AcceleratorQueue::GetCost(const DnnProfile& dnn) const
{
    TaskCost cost = m_model->GetCost(dnn, 1);
    Range{0, 1e8}.Check("an accelerator's seconds for a task", cost.duration.GetSeconds());
    Range{0, 1e9}.Check("an accelerator's watts for a task", cost.powerW);
    return cost;
}

uint64_t
AcceleratorQueue::GetNStarted() const
{
    return m_started;
}

void
AcceleratorQueue::DoDispose()
{
    m_waiting.clear();
    m_model = nullptr;
    m_energy = nullptr;
    Object::DoDispose();
}

void
AcceleratorQueue::StartJobs()
{
    const uint32_t lanes = m_model->GetLanes();
    while (!m_waiting.empty() && (lanes == 0 || m_running < lanes))
    {
        const Job job = std::move(m_waiting.front());
        m_waiting.pop_front();
        const TaskCost cost = GetCost(*job.dnn);
        ++m_running;
        ++m_started;
        ++m_runningByPowerW[cost.powerW];
        Simulator::Schedule(cost.duration,
                            &AcceleratorQueue::Finish,
                            this,
                            cost.powerW,
                            job.finished);
        job.started(cost);
    }
    UpdatePower();
}

void
AcceleratorQueue::Finish(double powerW, const std::function<void()>& finished)
{
    --m_running;
    if (--m_runningByPowerW[powerW] == 0)
    {
        m_runningByPowerW.erase(powerW);
    }
    StartJobs();
    finished();
}

void
AcceleratorQueue::UpdatePower()
{
    double totalW = 0;
    for (const auto& [powerW, count] : m_runningByPowerW)
    {
        totalW += powerW * count;
    }
    m_energy->SetPowerW(EnergyPart::COMPUTE, totalW);
}

} // namespace ns3::edge
