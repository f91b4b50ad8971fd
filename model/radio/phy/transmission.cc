// SPDX-License-Identifier: GPL-2.0-only

#include "transmission.h"

#include "../../access/link-budget.h"
#include "../../core/model-fault.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::edge
{

Transmission::Transmission(RadioChannel& channel,
                           RadioListener& listener,
                           const std::vector<uint32_t>& stations,
                           std::vector<Allocation> allocations,
                           const std::vector<const BeamPlan*>& beams,
                           Time end)
    : m_channel(&channel),
      m_listener(&listener),
      m_stations(&stations),
      m_allocations(std::move(allocations)),
      m_beamsW(stations.size() * m_allocations.size(), 0),
      m_radiatedW(stations.size(), 0),
      m_timeShares(stations.size(), 0),
      m_start(Simulator::Now()),
      m_end(std::move(end))
{
    for (std::size_t subband = 0; subband < beams.size(); ++subband)
    {
        m_layers.push_back(beams[subband] == nullptr ? Layer()
                                                     : MakeLayer(subband, *beams[subband]));
    }
}

Transmission::Layer
Transmission::MakeLayer(std::size_t subband, const BeamPlan& plan)
{
    const AirInterface& air = m_channel->GetAir();
    Layer layer;
    Problem& truth = layer.truth;
    std::vector<uint32_t> planned;
    for (uint32_t block = 0; block < m_allocations.size(); ++block)
    {
        if (const uint32_t user = m_allocations[block].block.user;
            m_allocations[block].prbs[subband] > 0)
        {
            layer.blocks.push_back(block);
            planned.push_back(std::lower_bound(plan.users.begin(), plan.users.end(), user) -
                              plan.users.begin());
            truth.noiseW.push_back(m_channel->GetUser(user).GetNoiseW(m_channel->GetBandwidthHz()));
        }
    }
    truth.stations = plan.problem.stations;
    truth.users = layer.blocks.size();
    truth.antennas = plan.problem.antennas;
    truth.channel.resize(std::size_t{truth.stations} * truth.users * truth.antennas);
    layer.beams.resize(truth.channel.size());
    for (uint32_t n = 0; n < truth.stations; ++n)
    {
        const std::complex<double> turn = air.GetPhaseError((*m_stations)[n]);
        bool radiates = false;
        for (uint32_t k = 0; k < truth.users; ++k)
        {
            const std::complex<double>* beam =
                &plan.solution.beams[plan.problem.Antenna(n, planned[k], 0)];
            const Allocation& allocation = m_allocations[layer.blocks[k]];
            const double beamW = GetPowerGain(beam, truth.antennas) * allocation.timeShare *
                                 allocation.prbs[subband] / air.GetPrbs();
            if (beamW > 0)
            {
                std::transform(beam,
                               beam + truth.antennas,
                               &layer.beams[truth.Antenna(n, k, 0)],
                               [turn](auto weight) { return turn * weight; });
                GetBeamW(n, layer.blocks[k]) += beamW;
                m_radiatedW[n] += beamW;
                m_timeShares[n] = std::max(m_timeShares[n], allocation.timeShare);
                radiates = true;
            }
        }
        layer.sources.insert(layer.sources.end(), radiates ? 1 : 0, n);
        for (uint32_t k = 0; k < truth.users && radiates; ++k)
        {
            m_channel->GetGains((*m_stations)[n],
                                m_allocations[layer.blocks[k]].block.user,
                                air.GetSubbands(Direction::DOWN)[subband],
                                &truth.channel[truth.Antenna(n, k, 0)]);
        }
    }
    return layer;
}

std::vector<Allocation>&
Transmission::GetAllocations()
{
    return m_allocations;
}

void
Transmission::Charge(uint32_t block, const std::vector<Segment>& segments)
{
    double bits = 0;
    for (const Segment& segment : segments)
    {
        bits += segment.bits;
    }
    if (bits == 0)
    {
        m_shares.push_back({block, std::nullopt, 1});
    }
    for (std::size_t i = 0; bits > 0 && i < segments.size(); ++i)
    {
        if (i == 0 || m_shares.back().message != segments[i].message)
        {
            m_shares.push_back({block, segments[i].message, 0});
        }
        m_shares.back().fraction += segments[i].bits / bits;
    }
}

// One beam's parts add as amplitudes, and the beams, which carry unrelated data, as powers.
double
Transmission::Overhear(const Transmission& other, std::size_t subband, uint32_t user) const
{
    const Layer& sent = other.m_layers[subband];
    thread_local std::vector<std::complex<double>> gains;
    thread_local std::vector<std::complex<double>> heard;
    gains.resize(sent.truth.antennas);
    heard.assign(sent.truth.users, 0.0);
    for (const uint32_t place : sent.sources)
    {
        m_channel->GetGains((*other.m_stations)[place],
                            user,
                            m_channel->GetAir().GetSubbands(Direction::DOWN)[subband],
                            gains.data());
        const std::complex<double>* beam = &sent.beams[sent.truth.Antenna(place, 0, 0)];
        for (std::complex<double>& amplitude : heard)
        {
            for (const std::complex<double>& gain : gains)
            {
                amplitude += *beam == 0.0 ? 0.0 : std::conj(gain) * *beam;
                ++beam;
            }
        }
    }
    return GetPowerGain(heard.data(), heard.size());
}

void
Transmission::Hear(const Transmission& other)
{
    for (std::size_t subband = 0; subband < m_layers.size(); ++subband)
    {
        Layer& layer = m_layers[subband];
        for (uint32_t k = 0; k < layer.truth.users; ++k)
        {
            Allocation& allocation = m_allocations[layer.blocks[k]];
            Block& block = allocation.block;
            const double powerW = Overhear(other, subband, block.user);
            const double noiseW =
                m_channel->GetUser(block.user).GetNoiseW(m_channel->GetBandwidthHz());
            layer.truth.noiseW[k] += powerW;
            block.interference += powerW / noiseW * allocation.prbs[subband] / block.prbs;
        }
    }
}

std::vector<double>
Transmission::ComputeBlockSinr() const
{
    std::vector<std::vector<double>> bySubband(m_allocations.size(),
                                               std::vector<double>(m_layers.size()));
    for (std::size_t subband = 0; subband < m_layers.size(); ++subband)
    {
        const Layer& layer = m_layers[subband];
        const std::vector<double> sinr =
            layer.blocks.empty() ? std::vector<double>() : ComputeSinr(layer.truth, layer.beams);
        for (std::size_t k = 0; k < sinr.size(); ++k)
        {
            bySubband[layer.blocks[k]][subband] = sinr[k];
        }
    }
    std::vector<double> sinr(m_allocations.size());
    for (std::size_t i = 0; i < sinr.size(); ++i)
    {
        sinr[i] = GetEffectiveSinr(m_allocations[i].beta, bySubband[i], m_allocations[i].prbs);
    }
    return sinr;
}

void
Transmission::Radiate()
{
    const std::vector<double> sinr = ComputeBlockSinr();
    std::vector<double> drawnW(sinr.size(), 0);
    for (uint32_t i = 0; i < sinr.size(); ++i)
    {
        Block& block = m_allocations[i].block;
        block.sinr = sinr[i];
        for (uint32_t n = 0; n < m_stations->size(); ++n)
        {
            block.radiatedW += GetBeamW(n, i);
            drawnW[i] += GetDrawnW(n, i);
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
    for (uint32_t n = 0; n < m_stations->size(); ++n)
    {
        GetStation(n).Radiate(m_radiatedW[n], m_timeShares[n]);
    }
    for (const Allocation& allocation : m_allocations)
    {
        m_channel->GetUser(allocation.block.user).Listen(true);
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
    for (const Share& share : m_shares)
    {
        m_listener->OnAirtime(share.message, -share.fraction * GetDrawnW(place, share.block), left);
    }
    for (Layer& layer : m_layers)
    {
        const std::size_t weights = std::size_t{layer.truth.users} * layer.truth.antennas;
        std::fill_n(layer.beams.data() + place * weights, weights, 0.0);
    }
    const double lost = left.GetSeconds() / (m_end - m_start).GetSeconds();
    const std::vector<double> sinr = ComputeBlockSinr();
    for (uint32_t i = 0; i < sinr.size(); ++i)
    {
        Block& block = m_allocations[i].block;
        block.radiatedW -= lost * GetBeamW(place, i);
        m_radiatedW[place] -= lost * std::exchange(GetBeamW(place, i), 0);
        block.sinr = std::min(block.sinr, sinr[i]);
    }
    GetStation(place).Radiate(0);
}

void
Transmission::End(SlotReport& report)
{
    for (const Allocation& allocation : m_allocations)
    {
        report.blocks.push_back(allocation.block);
        m_channel->GetUser(allocation.block.user).Listen(false);
    }
    for (uint32_t n = 0; n < m_stations->size(); ++n)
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

double&
Transmission::GetBeamW(uint32_t place, uint32_t block)
{
    return m_beamsW[place * m_allocations.size() + block];
}

double
Transmission::GetDrawnW(uint32_t place, uint32_t block)
{
    const double beamW = GetBeamW(place, block);
    return beamW == 0
               ? 0
               : GetStation(place).GetDrawnW(beamW,
                                             m_timeShares[place] * beamW / m_radiatedW[place]);
}

} // namespace ns3::edge
