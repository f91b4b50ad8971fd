// SPDX-License-Identifier: GPL-2.0-only

#include "transmission.h"

#include "../../core/model-fault.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::edge
{

Transmission::Transmission(RadioChannel& channel,
                           RadioListener& listener,
                           const std::vector<uint32_t>& stations,
                           const BeamPlan& plan,
                           Time end)
    : m_channel(&channel),
      m_listener(&listener),
      m_stations(&stations),
      m_beams(plan.solution.beams),
      m_radiatedW(plan.problem.stations, 0),
      m_start(Simulator::Now()),
      m_end(std::move(end))
{
    m_blocks.reserve(plan.users.size());
    m_truth.stations = plan.problem.stations;
    m_truth.users = plan.problem.users;
    m_truth.antennas = plan.problem.antennas;
    for (const uint32_t user : plan.users)
    {
        m_noiseW.push_back(channel.GetUser(user).GetNoiseW(channel.GetBandwidthHz()));
    }
    m_truth.noiseW = m_noiseW;
    m_gains.resize(m_truth.antennas);
    m_truth.channel.assign(m_beams.size(), 0.0);
    for (uint32_t n = 0; n < m_truth.stations; ++n)
    {
        for (uint32_t k = 0; k < m_truth.users; ++k)
        {
            m_radiatedW[n] += GetBeamW(n, k);
        }
        if (m_radiatedW[n] == 0)
        {
            continue;
        }
        m_sources.push_back({stations[n], m_truth.Antenna(n, 0, 0)});
        for (uint32_t k = 0; k < m_truth.users; ++k)
        {
            std::complex<double>* gains = &m_truth.channel[m_truth.Antenna(n, k, 0)];
            channel.GetGains(stations[n], plan.users[k], gains);
        }
    }
}

void
Transmission::AddBlock(Block block, const FrameQueue& queue)
{
    const auto index = static_cast<uint32_t>(m_blocks.size());
    const std::size_t frames = queue.CountInBlock();
    double bits = 0;
    for (std::size_t i = 0; i < frames; ++i)
    {
        bits += queue.Get(i).blockBits;
    }
    if (bits == 0)
    {
        m_shares.push_back({index, std::nullopt, 1});
    }
    for (std::size_t i = 0; bits > 0 && i < frames; ++i)
    {
        const QueuedFrame& frame = queue.Get(i);
        if (i == 0 || m_shares.back().message != frame.message)
        {
            m_shares.push_back({index, frame.message, 0});
        }
        m_shares.back().fraction += frame.blockBits / bits;
    }
    m_blocks.push_back(block);
}

// One beam's parts add as amplitudes, and the beams, which carry unrelated data, as powers.
void
Transmission::Hear(const Transmission& other)
{
    ChannelModel& channel = m_channel->GetModel();
    for (uint32_t k = 0; k < m_truth.users; ++k)
    {
        m_heard.assign(other.m_truth.users, 0.0);
        for (const Source& source : other.m_sources)
        {
            channel.GetGains(source.station, m_blocks[k].user, m_start, m_gains.data());
            const std::complex<double>* beam = &other.m_beams[source.firstBeam];
            for (std::complex<double>& amplitude : m_heard)
            {
                for (const std::complex<double>& gain : m_gains)
                {
                    amplitude += *beam == 0.0 ? 0.0 : std::conj(gain) * *beam;
                    ++beam;
                }
            }
        }
        double powerW = 0;
        for (const std::complex<double>& amplitude : m_heard)
        {
            powerW += std::norm(amplitude);
        }
        if (!std::isfinite(powerW))
        {
            RefuseAnswer(channel,
                         "the channel of user " + std::to_string(m_blocks[k].user) +
                             " is not finite");
        }
        m_truth.noiseW[k] += powerW;
        m_blocks[k].interference += powerW / m_noiseW[k];
    }
}

void
Transmission::Radiate()
{
    const std::vector<double> sinr = ComputeSinr(m_truth, m_beams);
    std::vector<double> drawnW(m_truth.users, 0);
    for (uint32_t k = 0; k < m_truth.users; ++k)
    {
        Block& block = m_blocks[k];
        block.sinr = sinr[k];
        for (uint32_t n = 0; n < m_truth.stations; ++n)
        {
            const double beamW = GetBeamW(n, k);
            block.radiatedW += beamW;
            drawnW[k] += beamW / GetStation(n).GetPaEfficiency();
        }
    }
    const Time slot = m_end - m_start;
    double ordinaryW = 0;
    for (const Share& share : m_shares)
    {
        const double powerW = share.fraction * drawnW[share.block];
        if (share.message)
        {
            m_listener->OnAirtime(share.message, powerW, slot);
        }
        else
        {
            ordinaryW += powerW;
        }
    }
    m_listener->OnAirtime(std::nullopt, ordinaryW, slot);
    for (uint32_t n = 0; n < m_truth.stations; ++n)
    {
        GetStation(n).Radiate(m_radiatedW[n]);
    }
}

void
Transmission::Silence(uint32_t station)
{
    const auto found = std::find(m_stations->begin(), m_stations->end(), station);
    const Time left = m_end - Simulator::Now();
    if (!left.IsStrictlyPositive() || found == m_stations->end())
    {
        return;
    }
    const auto place = static_cast<uint32_t>(found - m_stations->begin());
    StationNetDevice& device = GetStation(place);
    for (const Share& share : m_shares)
    {
        const double powerW = GetBeamW(place, share.block) / device.GetPaEfficiency();
        m_listener->OnAirtime(share.message, -share.fraction * powerW, left);
    }
    const double lost = left.GetSeconds() / (m_end - m_start).GetSeconds();
    for (uint32_t k = 0; k < m_truth.users; ++k)
    {
        m_blocks[k].radiatedW -= lost * GetBeamW(place, k);
        m_radiatedW[place] -= lost * GetBeamW(place, k);
        std::fill_n(&m_beams[m_truth.Antenna(place, k, 0)], m_truth.antennas, 0.0);
    }
    const std::vector<double> sinr = ComputeSinr(m_truth, m_beams);
    for (uint32_t k = 0; k < m_truth.users; ++k)
    {
        m_blocks[k].sinr = std::min(m_blocks[k].sinr, sinr[k]);
    }
    device.Radiate(0);
}

void
Transmission::End(SlotReport& report)
{
    report.blocks.insert(report.blocks.end(), m_blocks.begin(), m_blocks.end());
    for (uint32_t n = 0; n < m_truth.stations; ++n)
    {
        report.radiatedW[(*m_stations)[n]] = m_radiatedW[n];
        GetStation(n).Radiate(0);
    }
}

StationNetDevice&
Transmission::GetStation(uint32_t place) const
{
    return m_channel->GetStation((*m_stations)[place]);
}

double
Transmission::GetBeamW(uint32_t place, uint32_t block) const
{
    double beamW = 0;
    for (uint32_t l = 0; l < m_truth.antennas; ++l)
    {
        beamW += std::norm(m_beams[m_truth.Antenna(place, block, l)]);
    }
    return beamW;
}

} // namespace ns3::edge
