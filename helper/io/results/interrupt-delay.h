// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INTERRUPT_DELAY_H
#define EDGE_INTERRUPT_DELAY_H

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

namespace ns3::edge
{

/// Holds back, while it lives, the signals with which a user ends a program. A signal mask would
/// not do, as the system hands a signal to any thread that does not block it.
class InterruptDelay
{
  public:
    InterruptDelay()
        : m_lock(g_mutex)
    {
        Action note{};
        note.sa_handler = [](int signal) { g_held = signal; };
        note.sa_flags = SA_RESTART;
        for (std::size_t i = 0; i < SIGNALS.size(); ++i)
        {
            sigaction(SIGNALS.at(i), &note, &m_before.at(i));
        }
    }

    ~InterruptDelay()
    {
        for (std::size_t i = 0; i < SIGNALS.size(); ++i)
        {
            sigaction(SIGNALS.at(i), &m_before.at(i), nullptr);
        }
        if (const int signal = g_held.exchange(0))
        {
            static_cast<void>(std::raise(signal));
        }
    }

    InterruptDelay(const InterruptDelay&) = delete;
    InterruptDelay& operator=(const InterruptDelay&) = delete;

  private:
    using Action = struct sigaction;

    static constexpr std::array SIGNALS{SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    static inline std::mutex g_mutex;
    static inline std::atomic<int> g_held{0};

    std::lock_guard<std::mutex> m_lock;
    std::array<Action, SIGNALS.size()> m_before{};
};

} // namespace ns3::edge

#endif // EDGE_INTERRUPT_DELAY_H
