// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_WAVE_SUM_H
#define EDGE_WAVE_SUM_H

#include "../optimizer/algebra/pack.h"

#include <complex>
#include <vector>

namespace ns3::edge
{

/// Waves of unit amplitude, whose phases follow the paths of a link's two ends.
class WaveSum
{
  public:
    /// \param stationCosine of the angle to the station's heading; likewise for the user
    void Add(double phase, double stationCosine, double userCosine);

    /// \param stationPath in radians of the carrier, as is the user's
    std::complex<double> Sum(double stationPath, double userPath) const;

    /// Four waves. Those that pad the last four have no amplitude.
    struct alignas(sizeof(Pack)) Waves
    {
        Pack amplitude;
        Pack phase;
        Pack stationCosine;
        Pack userCosine;
    };

  private:
    std::vector<Waves> m_waves;
    int m_count{0};
};

} // namespace ns3::edge

#endif // EDGE_WAVE_SUM_H
