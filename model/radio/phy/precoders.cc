// SPDX-License-Identifier: GPL-2.0-only

// The precoders that do not stop at the least power on the estimate.

#include "../../access/beam-problem.h"
#include "../../access/link-budget.h"
#include "../../core/decibels.h"
#include "beam-powers.h"

#include "ns3/double.h"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>

namespace ns3::edge
{

namespace
{

/// A user that is alone, and needs more than one station's limit, gets the least-power beam.
Beams
PrecodeAlong(const PrecoderState& state, Beams (*point)(const Problem&))
{
    return AdmitInOrder(state, [point](const PrecoderState& some) -> std::optional<Beams> {
        std::optional<Beams> beams = MeetTargets(some.problem, point(some.problem));
        if (beams && IsWithinLimits(some.problem, *beams))
        {
            return beams;
        }
        return some.problem.users == 1 ? FindLeastPowerBeams(some.problem) : std::nullopt;
    });
}

} // namespace

/// Points each beam at its user, whatever that does to the others.
class MaximumRatioPrecoder : public Precoder
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::MaximumRatioPrecoder")
                                      .SetParent<Precoder>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<MaximumRatioPrecoder>();
        return tid;
    }

    Beams Precode(const PrecoderState& state) override
    {
        return PrecodeAlong(state, &PointByMaximumRatio);
    }

    bool IsThreadSafe() const override
    {
        return true;
    }
};

/// Regularised zero-forcing.
class ZeroForcingPrecoder : public Precoder
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::ZeroForcingPrecoder")
                                      .SetParent<Precoder>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<ZeroForcingPrecoder>();
        return tid;
    }

    Beams Precode(const PrecoderState& state) override
    {
        return PrecodeAlong(state, &PointByZeroForcing);
    }

    bool IsThreadSafe() const override
    {
        return true;
    }
};

/// The least-power directions, at the least powers that keep the targets in spite of the errors.
class RobustPrecoder : public Precoder
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::edge::RobustPrecoder")
                .SetParent<Precoder>()
                .SetGroupName("EdgeInference")
                .AddConstructor<RobustPrecoder>()
                .AddAttribute("OutageRate",
                              "The chance that the errors may take a block below its target.",
                              DoubleValue(0.05),
                              MakeDoubleAccessor(&RobustPrecoder::m_outageRate),
                              MakeDoubleChecker<double>(1e-6, 0.5));
        return tid;
    }

    Beams Precode(const PrecoderState& state) override
    {
        const double deviations = M_SQRT2 * boost::math::erfc_inv(2 * m_outageRate);
        return AdmitInOrder(state, [deviations](const PrecoderState& some) {
            return Serve(some, deviations);
        });
    }

    bool IsThreadSafe() const override
    {
        return true;
    }

  private:
    static std::optional<Beams> Serve(const PrecoderState& state, double deviations)
    {
        const std::optional<Beams> bare = FindLeastPowerBeams(state.problem);
        std::optional<Beams> beams =
            bare ? MeetTargetsRobustly(state, *bare, deviations) : std::nullopt;
        if (!beams || IsWithinLimits(state.problem, *beams))
        {
            return beams;
        }
        // Other stations may have the power that one lacks. Nobody is promised more than it could
        // get alone.
        Problem raised = state.problem;
        const std::vector<double> sinr = ComputeSinr(raised, *beams);
        for (uint32_t k = 0; k < raised.users; ++k)
        {
            const double bestDb = ToDb(GetBestSignalW(raised, k) / raised.noiseW[k]) - HEADROOM_DB;
            double& targetDb = raised.sinrTargetDb[k];
            targetDb = std::max(targetDb, std::min({ToDb(sinr[k]), bestDb, MAX_SINR_DB}));
        }
        beams = FindLeastPowerBeams(raised);
        return beams || raised.users > 1 ? beams : bare;
    }

    double m_outageRate{0};
};

NS_OBJECT_ENSURE_REGISTERED(MaximumRatioPrecoder);
NS_OBJECT_ENSURE_REGISTERED(ZeroForcingPrecoder);
NS_OBJECT_ENSURE_REGISTERED(RobustPrecoder);

} // namespace ns3::edge
