// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ACCELERATOR_QUEUE_H
#define EDGE_ACCELERATOR_QUEUE_H

#include "../energy/station-state.h"
#include "edge-accelerator-model.h"

#include "ns3/edge-energy-model.h"

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <set>

namespace ns3::edge
{

/**
 * Runs one station's tasks on the lanes of its accelerator, while the station works. A free lane
 * takes the oldest task, and with it the next ones for the same network, up to a full batch.
 */
class AcceleratorQueue : public Object
{
  public:
    struct Job
    {
        uint64_t id{0};
        std::shared_ptr<const DnnProfile> dnn;
        Time arrival;          //!< When its input is at the station.
        Time due{Time::Max()}; //!< When it should be finished.
    };

    /// What will become of the jobs if no more are added.
    struct Forecast
    {
        std::set<uint64_t> late;   //!< Those that finish after they are due.
        std::set<uint64_t> queued; //!< Those that could start sooner, but for busy lanes.
        Time laneFree;             //!< When a lane is free and they have all begun.
    };

    /// \param share the batch's duration, and the job's part of its power
    using StartCallback = std::function<void(uint64_t id, const TaskCost& share)>;
    using FinishCallback = std::function<void(uint64_t id)>;

    static TypeId GetTypeId();

    /// When the station goes down, its jobs vanish without a callback.
    AcceleratorQueue(const Ptr<AcceleratorModel>& model,
                     const Ptr<EnergyModel>& energy,
                     const Ptr<StationState>& state);

    void SetCallbacks(StartCallback started, FinishCallback finished);

    /// Adds a job that arrives now.
    void Submit(Job job);

    /// Takes out a job, unless it has begun.
    void Remove(uint64_t id);

    /// \param coming jobs that have yet to arrive, in order
    Forecast Foresee(const std::vector<Job>& coming) const;

    /// \return a task's time when alone, and the power that it adds to that of the idle accelerator
    TaskCost GetAddedCost(const DnnProfile& dnn) const;

    double GetIdlePowerW() const;

    /// \return the joules that belong to no job
    double GetIdleEnergyJ() const;

    std::size_t GetNWaiting() const;
    std::size_t GetNRunning() const;
    uint64_t GetNStarted() const;

    /// \return whether the cost of any batch so far was an estimate
    bool HasEstimates() const;

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    struct Batch
    {
        std::vector<Job> jobs;
        double powerW{0};
        Time end;
        EventId finish;
    };

    TaskCost GetCost(const DnnProfile& dnn, std::size_t batch) const;
    Time GetReadyTime(const std::deque<Job>& jobs) const;
    std::vector<Job> TakeBatch(std::deque<Job>& jobs, const Time& time) const;
    bool CanStart() const;
    void OnMode();
    void ScheduleStart();
    void StartBatches();
    void Finish(uint64_t key);
    void UpdatePower();

    Time m_batchWindow;
    Ptr<AcceleratorModel> m_model;
    Ptr<EnergyModel> m_energy;
    Ptr<StationState> m_state;
    StartCallback m_onStart;
    FinishCallback m_onFinish;
    std::deque<Job> m_waiting;
    std::map<uint64_t, Batch> m_batches; //!< The running ones, by the count of earlier jobs.
    std::map<double, uint32_t> m_batchesByPowerW; //!< Counts, so that the sum cannot drift.
    std::size_t m_running{0};
    uint64_t m_started{0};
    bool m_estimates{false};
    EventId m_nextStart;
    double m_idleSettledJ{0};
    double m_idleW{0};
    Time m_idleSince;
};

} // namespace ns3::edge

#endif // EDGE_ACCELERATOR_QUEUE_H
