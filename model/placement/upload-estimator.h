// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_UPLOAD_ESTIMATOR_H
#define EDGE_UPLOAD_ESTIMATOR_H

#include "../access/access-network.h"
#include "../core/notes.h"
#include "edge-placement-state.h"

namespace ns3::edge
{
/// What an upload would take: as the access network says, or else as the user's last ones went.
class UploadEstimator
{
  public:
    void Learn(uint32_t user, uint32_t bytes, const TransferCost& cost)
    {
        constexpr double fading = 0.8;
        Sums& sums = m_users[user];
        sums = {fading * sums.bytes + bytes,
                fading * sums.seconds + cost.delay.GetSeconds(),
                fading * sums.energyJ + cost.energyJ};
    }

    TransferCost Predict(const AccessNetwork& access, uint32_t user, uint32_t bytes) const
    {
        if (const auto known = access.PredictUpload(user, bytes))
        {
            return {known->first, known->second};
        }
        const auto found = m_users.find(user);
        if (found == m_users.end())
        {
            Note("until a user has uploaded, its uplink is taken to have 10 Mbit/s for 0.2 W");
        }
        const Sums sums = found == m_users.end() ? Sums{1.25e6, 1, 0.2} : found->second;
        return {Seconds(sums.seconds * bytes / sums.bytes), sums.energyJ * bytes / sums.bytes};
    }

  private:
    struct Sums
    {
        double bytes{0};
        double seconds{0};
        double energyJ{0};
    };

    std::map<uint32_t, Sums> m_users;
};

} // namespace ns3::edge

#endif // EDGE_UPLOAD_ESTIMATOR_H
