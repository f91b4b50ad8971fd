// SPDX-License-Identifier: GPL-2.0-only

#include "indoor-user.h"

#include "../core/decibels.h"

namespace ns3::edge
{

namespace
{

/// \param glassShare of the wall, whose rest is concrete
double
GetWallLossDb(double glassShare, double glassDb, double gigahertz)
{
    return 5 - ToDb(glassShare * FromDb(-glassDb) + (1 - glassShare) * FromDb(-5 - 4 * gigahertz));
}

} // namespace

std::optional<IndoorUser>
IndoorUser::Draw(const KeyedRandom& random, uint32_t user, double share, double frequencyHz)
{
    const auto draw = [&](uint64_t purpose) { return random.GetUniform({user, purpose}); };
    if (draw(0) >= share)
    {
        return std::nullopt;
    }
    const double floors = 4 + std::floor(5 * draw(1));
    const double depthM = 25 * std::min(draw(2), draw(3));
    const double gigahertz = frequencyHz / 1e9;
    const double normal = random.GetNormal({user, 4});
    const double wallDb = draw(5) < 0.5
                              ? GetWallLossDb(0.3, 2 + 0.2 * gigahertz, gigahertz) + 4.4 * normal
                              : GetWallLossDb(0.7, 23 + 0.3 * gigahertz, gigahertz) + 6.5 * normal;
    return IndoorUser{1.5 + 3 * std::floor(floors * draw(6)), depthM, wallDb + 0.5 * depthM};
}

double
IndoorUser::DrawShadowingDb(const KeyedRandom& random, uint32_t site, uint32_t user)
{
    return 7 * random.GetNormal({site, user, 0, 0});
}

} // namespace ns3::edge
