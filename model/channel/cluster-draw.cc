// SPDX-License-Identifier: GPL-2.0-only

#include "cluster-draw.h"

#include <algorithm>

namespace ns3::edge
{

namespace
{

double
Dot(const Vector& a, const Vector& b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

} // namespace

void
ClusterDraw::Sum(const Vector& stationNow,
                 const Vector& userNow,
                 double offsetHz,
                 std::complex<double>* fading)
{
    const Turns& ofMotion = GetTurns(stationNow, userNow);
    const Turns& ofOffset = GetTurns(offsetHz);
    const std::size_t antennas = coefficients.size() / arrivals.size();
    std::fill_n(fading, antennas, 0);
    for (std::size_t cluster = 0; cluster < arrivals.size(); ++cluster)
    {
        const std::complex<double> turn = ofMotion[cluster] * ofOffset[cluster];
        for (std::size_t antenna = 0; antenna < antennas; ++antenna)
        {
            // The standard's user hears H x, and this module's h^H x.
            fading[antenna] += std::conj(turn * coefficients[cluster * antennas + antenna]);
        }
    }
}

const ClusterDraw::Turns&
ClusterDraw::GetTurns(const Vector& stationNow, const Vector& userNow)
{
    if (m_ofMotion.empty() || stationNow != m_station || userNow != m_user)
    {
        m_station = stationNow;
        m_user = userNow;
        const Vector stationMove = stationNow - station;
        const Vector userMove = userNow - user;
        m_ofMotion.resize(arrivals.size());
        for (std::size_t i = 0; i < arrivals.size(); ++i)
        {
            m_ofMotion[i] =
                std::polar(1.0, Dot(departures[i], stationMove) + Dot(arrivals[i], userMove));
        }
    }
    return m_ofMotion;
}

const ClusterDraw::Turns&
ClusterDraw::GetTurns(double offsetHz)
{
    for (const auto& [knownHz, turns] : m_ofOffsets)
    {
        if (knownHz == offsetHz)
        {
            return turns;
        }
    }
    Turns& turns = m_ofOffsets.emplace_back(offsetHz, Turns()).second;
    for (const double delayS : delaysS)
    {
        turns.push_back(std::polar(1.0, -2 * M_PI * offsetHz * delayS));
    }
    return turns;
}

} // namespace ns3::edge
