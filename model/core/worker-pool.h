// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_WORKER_POOL_H
#define EDGE_WORKER_POOL_H

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>

namespace ns3::edge
{

/// Runs independent jobs on several threads, the caller's among them. No thread starts before there
/// is work for it.
class WorkerPool
{
  public:
    /// \param threads 0 for as many as this process has cores
    explicit WorkerPool(uint32_t threads);
    ~WorkerPool();
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;

    /**
     * Calls a job with each index below a count, and waits for all. Of the exceptions, it passes on
     * the one with the lowest index, as a single thread would.
     * \param job must not touch ns-3, whose objects and reference counts are not thread-safe
     */
    void ForEach(std::size_t count, const std::function<void(std::size_t)>& job);

  private:
    class Threads;

    uint32_t m_size;
    std::unique_ptr<Threads> m_threads;
};

} // namespace ns3::edge

#endif // EDGE_WORKER_POOL_H
