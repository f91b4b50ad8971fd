// SPDX-License-Identifier: GPL-2.0-only

#include "worker-pool.h"

#include <algorithm>
#include <atomic>
#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <future>
#include <thread>
#include <utility> // Some releases of Asio rely on it.
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace ns3::edge
{

namespace
{

/// A batch system grants a job only some of its machine's cores.
uint32_t
CountCores()
{
#ifdef __linux__
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof(cores), &cores) == 0)
    {
        return static_cast<uint32_t>(CPU_COUNT(&cores));
    }
#endif
    return std::max(std::thread::hardware_concurrency(), 1U);
}

} // namespace

class WorkerPool::Threads : public boost::asio::thread_pool
{
  public:
    using thread_pool::thread_pool;
};

WorkerPool::WorkerPool(uint32_t threads)
    : m_size(threads == 0 ? CountCores() : threads)
{
}

WorkerPool::~WorkerPool() = default;

void
WorkerPool::ForEach(std::size_t count, const std::function<void(std::size_t)>& job)
{
    std::vector<std::exception_ptr> faults(count);
    std::atomic<std::size_t> next{0};
    const auto work = [&] {
        for (std::size_t i = next++; i < count; i = next++)
        {
            try
            {
                job(i);
            }
            catch (...)
            {
                faults[i] = std::current_exception();
            }
        }
    };
    std::vector<std::future<void>> others;
    while (others.size() + 1 < std::min<std::size_t>(count, m_size))
    {
        if (!m_threads)
        {
            m_threads = std::make_unique<Threads>(m_size - 1);
        }
        const auto task = std::make_shared<std::packaged_task<void()>>(work);
        others.push_back(task->get_future());
        boost::asio::post(m_threads->get_executor(), [task] { (*task)(); });
    }
    work();
    for (const std::future<void>& other : others)
    {
        other.wait();
    }
    for (const std::exception_ptr& fault : faults)
    {
        if (fault)
        {
            std::rethrow_exception(fault);
        }
    }
}

} // namespace ns3::edge
