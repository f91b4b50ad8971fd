// SPDX-License-Identifier: GPL-2.0-only

#include "mcs.h"

#include "bler-fit.h"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>

namespace ns3::edge
{

namespace
{

// TS 38.214, tables 5.1.3.1-1, 5.1.3.1-2 and 5.1.3.2-1. The betas are 5G-LENA's.
// clang-format off
constexpr std::array<Mcs, 29> MCS_TABLE_1{{
    {2, 120, 1.6}, {2, 157, 1.61}, {2, 193, 1.63}, {2, 251, 1.65}, {2, 308, 1.67},
    {2, 379, 1.7}, {2, 449, 1.73}, {2, 526, 1.76}, {2, 602, 1.79}, {2, 679, 1.82},
    {4, 340, 3.97}, {4, 378, 4.27}, {4, 434, 4.71}, {4, 490, 5.16}, {4, 553, 5.66},
    {4, 616, 6.16}, {4, 658, 6.5}, {6, 438, 9.95}, {6, 466, 10.97}, {6, 517, 12.92},
    {6, 567, 14.96}, {6, 616, 17.06}, {6, 666, 19.33}, {6, 719, 21.85}, {6, 772, 24.51},
    {6, 822, 27.14}, {6, 873, 29.94}, {6, 910, 32.05}, {6, 948, 34.28},
}};
constexpr std::array<Mcs, 28> MCS_TABLE_2{{
    {2, 120, 1.6}, {2, 193, 1.63}, {2, 308, 1.67}, {2, 449, 1.73}, {2, 602, 1.79},
    {4, 378, 4.27}, {4, 434, 4.71}, {4, 490, 5.16}, {4, 553, 5.66}, {4, 616, 6.16},
    {4, 658, 6.5}, {6, 466, 10.97}, {6, 517, 12.92}, {6, 567, 14.96}, {6, 616, 17.06},
    {6, 666, 19.33}, {6, 719, 21.85}, {6, 772, 24.51}, {6, 822, 27.14}, {6, 873, 29.94},
    {8, 682.5, 56.48}, {8, 711, 65.0}, {8, 754, 78.58}, {8, 797, 92.48}, {8, 841, 106.27},
    {8, 885, 118.74}, {8, 916.5, 126.36}, {8, 948, 132.54},
}};
constexpr std::array SMALL_BLOCK_BITS{
    24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128, 136,
    144, 152, 160, 168, 176, 184, 192, 208, 224, 240, 256, 272, 288, 304, 320,
    336, 352, 368, 384, 408, 432, 456, 480, 504, 528, 552, 576, 608, 640, 672,
    704, 736, 768, 808, 848, 888, 928, 984, 1032, 1064, 1128, 1160, 1192, 1224, 1256,
    1288, 1320, 1352, 1416, 1480, 1544, 1608, 1672, 1736, 1800, 1864, 1928, 2024, 2088, 2152,
    2216, 2280, 2408, 2472, 2536, 2600, 2664, 2728, 2792, 2856, 2976, 3104, 3240, 3368, 3496,
    3624, 3752, 3824,
};
// clang-format on

constexpr double MOST_SMALL_BLOCK_BITS = 3824;
constexpr double CRC_BITS = 24;

/// How many standard deviations above the middle of an error curve its 10% lie.
constexpr double TENTH_DEVIATIONS = 1.2815515655446004;

/// \return the SINR at which a tenth of the code blocks fail, and the curve's standard deviation
std::pair<double, double>
DescribeCurveDb(uint32_t table, uint32_t mcs, double codeBlockBits)
{
    using namespace blerfit;
    const double shortness = 1 / std::sqrt(codeBlockBits);
    const double efficiency = GetMcs(table, mcs).GetEfficiency();
    return {(table == 1 ? THRESHOLD_1_DB.at(mcs) : THRESHOLD_2_DB.at(mcs)) +
                shortness * (RISE_DB[0] + RISE_DB[1] * efficiency),
            WIDTH_DB[0] + shortness * (WIDTH_DB[1] + WIDTH_DB[2] * efficiency)};
}

} // namespace

uint32_t
CountMcs(uint32_t table)
{
    return table == 1 ? MCS_TABLE_1.size() : MCS_TABLE_2.size();
}

const Mcs&
GetMcs(uint32_t table, uint32_t mcs)
{
    return table == 1 ? MCS_TABLE_1.at(mcs) : MCS_TABLE_2.at(mcs);
}

double
CountResourceElements(uint32_t symbols, uint32_t overheadPerPrb)
{
    return std::min(156.0, 12.0 * symbols - overheadPerPrb);
}

double
GetTransportBlockBits(const Mcs& mcs, double resourceElements)
{
    const double information = resourceElements * mcs.GetEfficiency();
    if (information <= MOST_SMALL_BLOCK_BITS)
    {
        const double step = std::ldexp(1, std::max(3, std::ilogb(std::max(information, 1.0)) - 6));
        return *std::lower_bound(SMALL_BLOCK_BITS.begin(),
                                 SMALL_BLOCK_BITS.end(),
                                 step * std::floor(information / step));
    }
    const double step = std::ldexp(1, std::ilogb(information - CRC_BITS) - 5);
    const double bits =
        std::max(3840.0, step * std::floor((information - CRC_BITS) / step + 0.5)) + CRC_BITS;
    double blocks = bits - CRC_BITS > 8424 ? std::ceil(bits / 8424) : 1;
    blocks = mcs.rate1024 <= 256 ? std::ceil(bits / 3816) : blocks;
    return 8 * blocks * std::ceil(bits / (8 * blocks)) - CRC_BITS;
}

// TS 38.212, 5.2.2 and 7.2.2.
CodeBlocks
SplitBlock(const Mcs& mcs, double transportBits)
{
    const double rate = mcs.rate1024 / 1024;
    const bool isSmall = transportBits <= MOST_SMALL_BLOCK_BITS;
    const bool isGraph2 = transportBits <= 292 || (isSmall && rate <= 0.67) || rate <= 0.25;
    const double most = isGraph2 ? 3840 : 8448;
    const double bits = transportBits + (isSmall ? 16 : CRC_BITS);
    if (bits <= most)
    {
        return {1, bits};
    }
    const double count = std::ceil(bits / (most - CRC_BITS));
    return {count, bits / count + CRC_BITS};
}

double
GetErrorRate(uint32_t table, uint32_t mcs, const CodeBlocks& blocks, double sinrDb)
{
    const auto [tenthDb, widthDb] = DescribeCurveDb(table, mcs, blocks.bits);
    const double each = std::erfc(((sinrDb - tenthDb) / widthDb + TENTH_DEVIATIONS) / M_SQRT2) / 2;
    return -std::expm1(blocks.count * std::log1p(-each));
}

double
GetRequiredSinrDb(uint32_t table, uint32_t mcs, const CodeBlocks& blocks, double errorRate)
{
    using Fast = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    const auto [tenthDb, widthDb] = DescribeCurveDb(table, mcs, blocks.bits);
    const double each = -std::expm1(std::log1p(-errorRate) / blocks.count);
    return tenthDb +
           widthDb * (M_SQRT2 * boost::math::erfc_inv(2 * each, Fast()) - TENTH_DEVIATIONS);
}

} // namespace ns3::edge
