// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CHANNEL_SPAN_H
#define EDGE_CHANNEL_SPAN_H

#include "../algebra/table.h"
#include "../edge-problem.h"

namespace ns3::edge
{

/**
 * Nobody hears the part of a beam that lies outside the span of its station's K channels. So a
 * problem with more antennas than users equals one with K antennas: the channels' coordinates in an
 * orthonormal basis of that span, from a Householder QR factorization for each station.
 */
class ChannelSpan
{
  public:
    /// \return the equal problem, valid until the next call; the argument if it has no spare
    /// antenna
    const Problem& Reduce(const Problem& problem);
    const Problem& Reduce(Problem&&) = delete;

    /// Replaces the N x K x K beams of the last reduced problem by the original's N x K x L.
    void Expand(std::vector<std::complex<double>>& beams);

  private:
    using Complex = std::complex<double>;

    void Read(const Complex* vectors, int length);
    void Write(Complex* vectors, int length) const;
    Complex* GetReflector(int station, int index);
    void FindReflector(int index, Complex* reflector) const;
    void Reflect(const Complex* reflector, int index, int firstUser);

    int m_antennas{0}; ///< L, or 0 if nothing was reduced.
    Problem m_reduced;
    std::vector<Complex> m_reflectors; ///< N x K x L: each u of I - u u^H, from entry k on.
    Table m_vectors; ///< A column for each user; rows 2 l and 2 l + 1 are antenna l's two parts.
};

} // namespace ns3::edge

#endif // EDGE_CHANNEL_SPAN_H
