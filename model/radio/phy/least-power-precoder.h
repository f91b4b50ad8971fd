// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LEAST_POWER_PRECODER_H
#define EDGE_LEAST_POWER_PRECODER_H

#include "edge-precoder.h"

#include <functional>
#include <optional>

namespace ns3::edge
{

using Beams = std::vector<std::complex<double>>;

/// Gives the beams for all of a state's users, if they fit together.
using ServeAll = std::function<std::optional<Beams>(const PrecoderState&)>;

/// \return the beams of each user that fits beside those before it, in order or else by priority
Beams AdmitInOrder(const PrecoderState& state, const ServeAll& serve);

/// \return the least-power beams that meet every target on the estimate, if there are any
std::optional<Beams> FindLeastPowerBeams(const Problem& problem);

/// Meets the targets with the least power, and takes the estimate for the truth.
class LeastPowerPrecoder : public Precoder
{
  public:
    static TypeId GetTypeId();

    Beams Precode(const PrecoderState& state) override;
    bool IsThreadSafe() const override;
};

} // namespace ns3::edge

#endif // EDGE_LEAST_POWER_PRECODER_H
