// SPDX-License-Identifier: GPL-2.0-only

#include "../core/time-grid.h"
#include "carrier.h"
#include "fading-channel-model.h"

#include "ns3/log.h"

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeBlockRayleighChannelModel");

/// Rayleigh fading that is independent between antennas, links and periods.
class BlockRayleighChannelModel : public FadingChannelModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::BlockRayleighChannelModel")
                                      .SetParent<FadingChannelModel>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<BlockRayleighChannelModel>();
        return tid;
    }

    std::optional<double> GetDrift(uint32_t /* station */,
                                   uint32_t /* user */,
                                   const Time& since) override
    {
        return since >= FloorToGrid(Simulator::Now(), GetPeriod()) ? 0 : UNRELATED_DRIFT;
    }

  protected:
    void GetFading(uint32_t station,
                   uint32_t user,
                   const Time& time,
                   std::complex<double>* fading) override
    {
        const auto block = static_cast<uint64_t>(CountPeriods(time, GetPeriod()));
        NS_LOG_DEBUG("station " << station << ", user " << user << ": block " << block);
        for (uint32_t antenna = 0; antenna < GetNAntennas(); ++antenna)
        {
            fading[antenna] = GetRandom().GetComplexNormal({station, user, antenna, block});
        }
    }
};

NS_OBJECT_ENSURE_REGISTERED(BlockRayleighChannelModel);

} // namespace ns3::edge
