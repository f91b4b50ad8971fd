// SPDX-License-Identifier: GPL-2.0-only

// Written by edge_inference_study.validate.bler_fit, from the error curves of 5G-LENA
// (copyright CTTC, GPL-2.0-only). The formula is in doc/nr.rst.

#ifndef EDGE_BLER_FIT_H
#define EDGE_BLER_FIT_H

#include <array>

namespace ns3::edge::blerfit
{

// clang-format off
constexpr std::array THRESHOLD_1_DB{
    -1.202, -0.539, 0.131, 0.983, 1.765, 2.543, 3.223, 3.977, 4.655, 5.418,
    5.932, 6.632, 7.431, 8.234, 9.137, 10.090, 10.569, 11.279, 11.815, 12.778,
    13.654, 14.501, 15.407, 16.370, 17.284, 18.191, 19.391, 20.086, 22.771,
};
constexpr std::array THRESHOLD_2_DB{
    -1.202, 0.131, 1.765, 3.223, 4.655, 6.632, 7.431, 8.234, 9.137, 10.090,
    10.569, 11.815, 12.778, 13.654, 14.501, 15.407, 16.370, 17.284, 18.191, 19.391,
    20.049, 20.900, 21.696, 22.646, 23.752, 24.829, 25.572, 28.085,
};
constexpr std::array RISE_DB{
    5.316, 6.522,
};
constexpr std::array WIDTH_DB{
    0.054, 4.740, 1.336,
};
// clang-format on

} // namespace ns3::edge::blerfit

#endif // EDGE_BLER_FIT_H
