// SPDX-License-Identifier: GPL-2.0-only

#include "channel-span.h"

#include <cmath>

namespace ns3::edge
{

/// Takes one station's K vectors of a length, and fills them up to L with zeros.
void
ChannelSpan::Read(const Complex* vectors, int length)
{
    const auto users = static_cast<int>(m_reduced.users);
    m_vectors.Reset(2 * m_antennas, users);
    for (int k = 0; k < users; ++k)
    {
        for (int l = 0; l < length; ++l, ++vectors)
        {
            m_vectors[2 * l][k] = vectors->real();
            m_vectors[2 * l + 1][k] = vectors->imag();
        }
    }
}

void
ChannelSpan::Write(Complex* vectors, int length) const
{
    for (uint32_t k = 0; k < m_reduced.users; ++k)
    {
        for (int l = 0; l < length; ++l)
        {
            *vectors++ = {m_vectors[2 * l][k], m_vectors[2 * l + 1][k]};
        }
    }
}

ChannelSpan::Complex*
ChannelSpan::GetReflector(int station, int index)
{
    return &m_reflectors[m_reduced.Link(station, index) * m_antennas];
}

/// Finds the reflection that zeroes user `index`'s vector beyond its entry `index`.
void
ChannelSpan::FindReflector(int index, Complex* reflector) const
{
    double squaredNorm = 0;
    for (int l = index; l < m_antennas; ++l)
    {
        reflector[l] = {m_vectors[2 * l][index], m_vectors[2 * l + 1][index]};
        squaredNorm += std::norm(reflector[l]);
    }
    const double norm = std::sqrt(squaredNorm);
    const double head = std::abs(reflector[index]);
    reflector[index] += std::isnormal(head) ? reflector[index] / head * norm : norm;
    // What is too small to square is far below any noise, and is left out.
    const double scale = std::isnormal(squaredNorm) ? 1 / std::sqrt(squaredNorm + norm * head) : 0;
    for (int l = index; l < m_antennas; ++l)
    {
        reflector[l] *= scale;
    }
}

/// Reflects the vectors of the users from the pack of a first one on.
EDGE_KERNEL void
ChannelSpan::Reflect(const Complex* reflector, int index, int firstUser)
{
    for (int k = firstUser / LANES * LANES; k < m_vectors.GetWidth(); k += LANES)
    {
        ComplexPack along{};
        for (int l = index; l < m_antennas; ++l)
        {
            const Pack re = PackAt(m_vectors[2 * l] + k);
            const Pack im = PackAt(m_vectors[2 * l + 1] + k);
            along.re += reflector[l].real() * re + reflector[l].imag() * im;
            along.im += reflector[l].real() * im - reflector[l].imag() * re;
        }
        for (int l = index; l < m_antennas; ++l)
        {
            const Complex u = reflector[l];
            PackAt(m_vectors[2 * l] + k) -= u.real() * along.re - u.imag() * along.im;
            PackAt(m_vectors[2 * l + 1] + k) -= u.real() * along.im + u.imag() * along.re;
        }
    }
}

const Problem&
ChannelSpan::Reduce(const Problem& problem)
{
    m_antennas = problem.antennas > problem.users ? static_cast<int>(problem.antennas) : 0;
    if (m_antennas == 0)
    {
        return problem;
    }
    const auto users = static_cast<int>(problem.users);
    m_reduced = problem;
    m_reduced.antennas = users;
    m_reduced.channel.resize(problem.computePowerW.size() * users);
    m_reflectors.resize(problem.channel.size());
    for (int n = 0; n < static_cast<int>(problem.stations); ++n)
    {
        Read(&problem.channel[problem.Antenna(n, 0, 0)], m_antennas);
        for (int k = 0; k < users; ++k)
        {
            FindReflector(k, GetReflector(n, k));
            Reflect(GetReflector(n, k), k, k);
        }
        Write(&m_reduced.channel[m_reduced.Antenna(n, 0, 0)], users);
    }
    return m_reduced;
}

void
ChannelSpan::Expand(std::vector<Complex>& beams)
{
    if (m_antennas == 0)
    {
        return;
    }
    // In place, so the last station goes first.
    const auto users = static_cast<int>(m_reduced.users);
    beams.resize(m_reflectors.size());
    for (int n = static_cast<int>(m_reduced.stations) - 1; n >= 0; --n)
    {
        Read(&beams[m_reduced.Antenna(n, 0, 0)], users);
        for (int k = users - 1; k >= 0; --k)
        {
            Reflect(GetReflector(n, k), k, 0);
        }
        Write(&beams[m_reduced.Link(n, 0) * m_antennas], m_antennas);
    }
}

} // namespace ns3::edge
