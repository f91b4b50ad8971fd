// SPDX-License-Identifier: GPL-2.0-only

#include "../../core/decibels.h"
#include "edge-link-model.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/random-variable-stream.h"

#include <boost/math/special_functions/erf.hpp>
#include <sstream>
#include <stdexcept>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeFiniteBlocklengthLinkModel");

namespace
{

/// \return the mean of the information in a block, in bits
double
GetCapacityBits(double sinr, double symbols)
{
    return symbols * std::log1p(sinr) / M_LN2;
}

/// \return its standard deviation
double
GetSpreadBits(double sinr, double symbols)
{
    return std::sqrt(symbols * sinr * (2 + sinr)) / (1 + sinr) / M_LN2;
}

double
GetErrorProbability(double bits, double sinr, double symbols)
{
    if (sinr <= 0)
    {
        return 1;
    }
    const double deviations =
        (GetCapacityBits(sinr, symbols) - bits) / GetSpreadBits(sinr, symbols);
    return std::erfc(deviations / M_SQRT2) / 2;
}

} // namespace

/// Rates and errors by the normal approximation for a complex Gaussian channel.
class FiniteBlocklengthLinkModel : public LinkModel
{
  public:
    static TypeId GetTypeId()
    {
        using Self = FiniteBlocklengthLinkModel;
        static const TypeId tid =
            TypeId("ns3::edge::FiniteBlocklengthLinkModel")
                .SetParent<LinkModel>()
                .SetGroupName("EdgeInference")
                .AddConstructor<Self>()
                .AddAttribute("BlockErrorRate",
                              "The share of blocks that fail when the SINR is on its target.",
                              DoubleValue(0.1),
                              MakeDoubleAccessor(&Self::SetErrorRate, &Self::GetErrorRate),
                              MakeDoubleChecker<double>(1e-12, 0.5))
                .AddAttribute("Combining",
                              "Whether the receiver adds up the attempts of a block.",
                              BooleanValue(true),
                              MakeBooleanAccessor(&Self::m_combining),
                              MakeBooleanChecker());
        return tid;
    }

    double GetBlockBits(double targetSinr, double symbols) const override
    {
        const double bits = GetCapacityBits(targetSinr, symbols) -
                            m_deviations * GetSpreadBits(targetSinr, symbols);
        if (bits <= 0)
        {
            std::ostringstream text;
            text << "a block of " << symbols << " symbols at " << ToDb(targetSinr)
                 << " dB carries no data at a BlockErrorRate of " << m_errorRate
                 << "; raise that rate, the SINR target, the slot or the bandwidth";
            throw std::invalid_argument(text.str());
        }
        return bits;
    }

    // The earlier attempts are known to have failed, so this is a conditional probability. A block
    // is then still lost after any attempt with the error probability of the summed SINR.
    bool Decode(const Block& block, double symbols) override
    {
        const double bits = GetBlockBits(block.targetSinr, symbols);
        const double before = GetErrorProbability(bits, block.earlierSinr, symbols);
        const double after = GetErrorProbability(bits, block.earlierSinr + block.sinr, symbols);
        NS_LOG_DEBUG("the block of user " << block.user << " fails with " << after / before);
        return m_random->GetValue() * before >= after;
    }

    bool IsCombining() const override
    {
        return m_combining;
    }

    int64_t AssignStreams(int64_t stream) override
    {
        m_random->SetStream(stream);
        return 1;
    }

  private:
    void SetErrorRate(double errorRate)
    {
        m_errorRate = errorRate;
        m_deviations = M_SQRT2 * boost::math::erfc_inv(2 * errorRate);
    }

    double GetErrorRate() const
    {
        return m_errorRate;
    }

    double m_errorRate{0};
    double m_deviations{0}; //!< How far below capacity the rate lies.
    bool m_combining{false};
    Ptr<UniformRandomVariable> m_random{CreateObject<UniformRandomVariable>()};
};

NS_OBJECT_ENSURE_REGISTERED(FiniteBlocklengthLinkModel);

} // namespace ns3::edge
