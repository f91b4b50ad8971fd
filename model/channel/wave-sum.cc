// SPDX-License-Identifier: GPL-2.0-only

#include "wave-sum.h"

namespace ns3::edge
{

namespace
{

// The library's sine and cosine take one angle at a time, and most of a fading run. Here a quarter
// of each angle, less its whole turns, goes into Taylor's series, and is then doubled twice.
EDGE_KERNEL void
SumWaves(const std::vector<WaveSum::Waves>& all,
         double stationPath,
         double userPath,
         std::complex<double>& sum)
{
    constexpr double rounder = 0x1.8p52;
    Pack re{};
    Pack im{};
    for (const WaveSum::Waves& waves : all)
    {
        const Pack turns =
            (waves.phase + waves.stationCosine * stationPath + waves.userCosine * userPath) *
            (0.5 / M_PI);
        const Pack x = (turns - ((turns + rounder) - rounder)) * M_PI_2;
        const Pack square = x * x;
        Pack sine = Pack{} + 1;
        Pack cosine = sine;
#pragma GCC unroll 8
        for (int n = 16; n > 0; n -= 2)
        {
            sine = 1 - sine * (square * (1.0 / (n * (n + 1))));
            cosine = 1 - cosine * (square * (1.0 / (n * (n - 1))));
        }
        sine *= x;
        const Pack halfSine = 2 * sine * cosine;
        const Pack halfCosine = cosine * cosine - sine * sine;
        re += waves.amplitude * (halfCosine * halfCosine - halfSine * halfSine);
        im += waves.amplitude * (2 * halfSine * halfCosine);
    }
    sum = {Sum(re), Sum(im)};
}

} // namespace

void
WaveSum::Add(double phase, double stationCosine, double userCosine)
{
    const int lane = m_count++ % LANES;
    Waves& waves = lane == 0 ? m_waves.emplace_back(Waves{}) : m_waves.back();
    waves.amplitude[lane] = 1;
    waves.phase[lane] = phase;
    waves.stationCosine[lane] = stationCosine;
    waves.userCosine[lane] = userCosine;
}

std::complex<double>
WaveSum::Sum(double stationPath, double userPath) const
{
    std::complex<double> sum;
    SumWaves(m_waves, stationPath, userPath, sum);
    return sum;
}

} // namespace ns3::edge
