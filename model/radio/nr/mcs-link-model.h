// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MCS_LINK_MODEL_H
#define EDGE_MCS_LINK_MODEL_H

#include "../phy/link-adaptation.h"

#include "ns3/random-variable-stream.h"

#include <map>
#include <memory>

namespace ns3::edge
{

/// NR's rates and errors. Its blocks need resource blocks, so it works on NR's frame alone.
class McsLinkModel : public LinkModel
{
  public:
    static TypeId GetTypeId();

    /// \param air must outlive what is made, as must this model
    std::unique_ptr<LinkAdaptation> MakeAdaptation(const AirInterface& air);

    /// \return the rate of failed first attempts to which the margins adapt; zero if they do not
    double GetOuterLoopRate() const;

    double GetBlockBits(double targetSinr, double symbols) const override;
    bool Decode(const Block& block, double symbols) override;
    bool IsCombining() const override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    class Adaptation;

    const std::vector<double>& ListRequiredDb(double resourceElements) const;
    uint32_t FindMcs(double targetSinr, double resourceElements) const;
    double GetErrorRateAfter(const Block& block, uint32_t attempts, double summedSinr) const;

    uint32_t m_table{0};
    double m_errorRate{0};
    bool m_hasOuterLoop{false};
    std::string m_harq;

    /// What each MCS needs, by table, error rate and resource elements. It only saves time.
    mutable std::map<std::tuple<uint32_t, double, double>, std::vector<double>> m_requiredDb;

    Ptr<UniformRandomVariable> m_random{CreateObject<UniformRandomVariable>()};
};

} // namespace ns3::edge

#endif // EDGE_MCS_LINK_MODEL_H
