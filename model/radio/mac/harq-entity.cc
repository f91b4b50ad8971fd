// SPDX-License-Identifier: GPL-2.0-only

#include "harq-entity.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

bool
CanRetry(const HarqProcess& process, uint32_t symbols)
{
    return process.state == HarqProcess::State::FAILED && process.block.symbols <= symbols;
}

} // namespace

HarqProcess&
HarqEntity::Get(uint32_t number)
{
    m_processes.resize(std::max<std::size_t>(m_processes.size(), number + 1));
    return m_processes[number];
}

std::optional<uint32_t>
HarqEntity::FindIdle(uint32_t count) const
{
    uint32_t number = 0;
    while (number < m_processes.size() && m_processes[number].state != HarqProcess::State::IDLE)
    {
        ++number;
    }
    return number < count ? std::optional(number) : std::nullopt;
}

const HarqProcess*
HarqEntity::FindRetry(uint32_t symbols) const
{
    const HarqProcess* oldest = nullptr;
    for (const HarqProcess& process : m_processes)
    {
        if (CanRetry(process, symbols) && (oldest == nullptr || process.built < oldest->built))
        {
            oldest = &process;
        }
    }
    return oldest;
}

double
HarqEntity::CountHeldBits(uint32_t symbols, std::optional<uint64_t> frame) const
{
    double bits = 0;
    for (const HarqProcess& process : m_processes)
    {
        for (const Segment& segment : process.segments)
        {
            const bool counts =
                !CanRetry(process, symbols) && frame.value_or(segment.frame) == segment.frame;
            bits += counts ? segment.bits : 0;
        }
    }
    return bits;
}

bool
HarqEntity::HasBlockSince(const Time& time) const
{
    return std::any_of(m_processes.begin(), m_processes.end(), [&time](const HarqProcess& process) {
        return !process.segments.empty() && process.built >= time;
    });
}

void
HarqEntity::Forget(uint64_t frame)
{
    for (HarqProcess& process : m_processes)
    {
        std::vector<Segment>& segments = process.segments;
        segments.erase(
            std::remove_if(segments.begin(),
                           segments.end(),
                           [frame](const Segment& segment) { return segment.frame == frame; }),
            segments.end());
        if (segments.empty() && process.state == HarqProcess::State::FAILED)
        {
            process.state = HarqProcess::State::IDLE;
        }
    }
}

} // namespace ns3::edge
