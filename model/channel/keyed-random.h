// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_KEYED_RANDOM_H
#define EDGE_KEYED_RANDOM_H

#include "ns3/random-variable-stream.h"

#include <cmath>
#include <complex>
#include <initializer_list>

namespace ns3::edge
{

/**
 * Random numbers that are looked up, not drawn in turn: each is a hash of the seed, the run, a
 * stream and the caller's coordinates. Asking changes nothing, and what nobody asks for costs
 * nothing.
 */
class KeyedRandom
{
  public:
    using Coordinates = std::initializer_list<uint64_t>;

    /// \param stream an ns-3 stream number, or -1 for the next automatic one
    explicit KeyedRandom(int64_t stream = -1)
    {
        const Ptr<UniformRandomVariable> source = CreateObject<UniformRandomVariable>();
        if (stream >= 0)
        {
            source->SetStream(stream);
        }
        for (int draw = 0; draw < 3; ++draw)
        {
            m_key = Mix(m_key + static_cast<uint64_t>(source->GetValue(0, 0x1p32)));
        }
    }

    /// \return a circular complex normal number of unit variance
    std::complex<double> GetComplexNormal(Coordinates coordinates) const
    {
        const uint64_t hash = Hash(coordinates);
        return std::polar(std::sqrt(-std::log(ToUniform(hash))), 2 * M_PI * ToUniform(Mix(hash)));
    }

    /// \return a real normal number of unit variance
    double GetNormal(Coordinates coordinates) const
    {
        return M_SQRT2 * GetComplexNormal(coordinates).real();
    }

    /// \return a number strictly between 0 and 1
    double GetUniform(Coordinates coordinates) const
    {
        return ToUniform(Hash(coordinates));
    }

    /// \return the first of 256 ns-3 streams, far above those that a script counts up to
    int64_t GetStreams(Coordinates coordinates) const
    {
        return static_cast<int64_t>((Hash(coordinates) >> 10U << 8U) | (uint64_t{1} << 62U));
    }

  private:
    /// One step of SplitMix64, a bijection in which every input bit reaches every output bit.
    static uint64_t Mix(uint64_t x)
    {
        x += 0x9e3779b97f4a7c15U;
        x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
        x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
        return x ^ (x >> 31U);
    }

    /// \return a number strictly between 0 and 1
    static double ToUniform(uint64_t hash)
    {
        return (static_cast<double>(hash >> 12U) + 0.5) * 0x1p-52;
    }

    uint64_t Hash(Coordinates coordinates) const
    {
        uint64_t hash = m_key;
        for (const uint64_t coordinate : coordinates)
        {
            hash = Mix(hash ^ Mix(coordinate));
        }
        return hash;
    }

    uint64_t m_key{0};
};

} // namespace ns3::edge

#endif // EDGE_KEYED_RANDOM_H
