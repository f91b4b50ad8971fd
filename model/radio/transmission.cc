// SPDX-License-Identifier: GPL-2.0-only

#include "transmission.h"

#include "ns3/simulator.h"

namespace ns3::edge
{

Transmission::Transmission(RadioChannel& radio)
    : m_radio(radio)
{
}

void
Transmission::Begin(const BeamPlan& plan, SlotReport report, const Time& slot)
{
    m_report = std::move(report);
    m_report.radiatedW.assign(plan.problem.stations, 0);
    m_report.blocks.reserve(plan.users.size());
    m_end = m_report.start + slot;
    m_beams = plan.solution.beams;
    m_shares.clear();

    m_truth.stations = plan.problem.stations;
    m_truth.users = plan.problem.users;
    m_truth.antennas = plan.problem.antennas;
    m_truth.noiseW = plan.problem.noiseW;
    m_truth.channel.assign(m_beams.size(), 0.0);
    for (uint32_t n = 0; n < m_truth.stations; ++n)
    {
        for (uint32_t k = 0; k < m_truth.users; ++k)
        {
            m_report.radiatedW[n] += GetBeamW(n, k);
        }
        for (uint32_t k = 0; m_report.radiatedW[n] > 0 && k < m_truth.users; ++k)
        {
            std::complex<double>* gains = &m_truth.channel[m_truth.Antenna(n, k, 0)];
            m_radio.GetModel().GetGains(n, plan.users[k], m_report.start, gains);
        }
    }
}

void
Transmission::AddBlock(Block block, const FrameQueue& queue)
{
    const auto index = static_cast<uint32_t>(m_report.blocks.size());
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
        const Frame& frame = queue.Get(i);
        if (i == 0 || m_shares.back().request != frame.request)
        {
            m_shares.push_back({index, frame.request, 0});
        }
        m_shares.back().fraction += frame.blockBits / bits;
    }
    m_report.blocks.push_back(block);
}

void
Transmission::Radiate()
{
    const std::vector<double> sinr = ComputeSinr(m_truth, m_beams);
    std::vector<double> drawnW(m_truth.users, 0);
    for (uint32_t k = 0; k < m_truth.users; ++k)
    {
        Block& block = m_report.blocks[k];
        block.sinr = sinr[k];
        for (uint32_t n = 0; n < m_truth.stations; ++n)
        {
            const double beamW = GetBeamW(n, k);
            block.radiatedW += beamW;
            drawnW[k] += beamW / m_radio.GetStation(n).GetPaEfficiency();
        }
    }
    const Time slot = m_end - m_report.start;
    double ordinaryW = 0;
    for (const Share& share : m_shares)
    {
        const double powerW = share.fraction * drawnW[share.block];
        if (share.request)
        {
            m_radio.GetListener().OnAirtime(share.request, powerW, slot);
        }
        else
        {
            ordinaryW += powerW;
        }
    }
    m_radio.GetListener().OnAirtime(std::nullopt, ordinaryW, slot);
    for (uint32_t n = 0; n < m_truth.stations; ++n)
    {
        m_radio.GetStation(n).Radiate(m_report.radiatedW[n]);
    }
}

void
Transmission::Silence(uint32_t station)
{
    const Time left = m_end - Simulator::Now();
    if (!left.IsStrictlyPositive())
    {
        return;
    }
    StationNetDevice& device = m_radio.GetStation(station);
    for (const Share& share : m_shares)
    {
        const double powerW = GetBeamW(station, share.block) / device.GetPaEfficiency();
        m_radio.GetListener().OnAirtime(share.request, -share.fraction * powerW, left);
    }
    const double lost = left.GetSeconds() / (m_end - m_report.start).GetSeconds();
    for (uint32_t k = 0; k < m_truth.users; ++k)
    {
        m_report.blocks[k].radiatedW -= lost * GetBeamW(station, k);
        m_report.radiatedW[station] -= lost * GetBeamW(station, k);
        std::fill_n(&m_beams[m_truth.Antenna(station, k, 0)], m_truth.antennas, 0.0);
    }
    const std::vector<double> sinr = ComputeSinr(m_truth, m_beams);
    for (uint32_t k = 0; k < m_truth.users; ++k)
    {
        m_report.blocks[k].sinr = std::min(m_report.blocks[k].sinr, sinr[k]);
    }
    device.Radiate(0);
}

SlotReport
Transmission::End()
{
    for (uint32_t n = 0; n < m_truth.stations; ++n)
    {
        m_radio.GetStation(n).Radiate(0);
    }
    return std::move(m_report);
}

double
Transmission::GetBeamW(uint32_t station, uint32_t block) const
{
    double beamW = 0;
    for (uint32_t l = 0; l < m_truth.antennas; ++l)
    {
        beamW += std::norm(m_beams[m_truth.Antenna(station, block, l)]);
    }
    return beamW;
}

} // namespace ns3::edge
