// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FITTED_ACCELERATOR_MODEL_H
#define EDGE_FITTED_ACCELERATOR_MODEL_H

#include "built-in-accelerator-model.h"
#include "device-fit.h"

#include <set>

namespace ns3::edge
{

/// Costs any network or language model from coefficients that were fitted to measurements.
class FittedAcceleratorModel : public BuiltInAcceleratorModel
{
  public:
    static TypeId GetTypeId();

    explicit FittedAcceleratorModel(DeviceFit device);

    /// For a language model, this is one iteration in which the batch decodes from empty caches.
    TaskCost GetCost(const DnnProfile& dnn, uint32_t batch) const override;
    bool IsWholeSystemPower() const override;
    std::string GetName() const override;
    std::optional<TokenLimits> GetTokenLimits(const DnnProfile& dnn) const override;
    TaskCost GetStepCost(const DnnProfile& dnn, const TokenStep& step) const override;
    std::vector<double> GetClocksHz() const override;
    TaskCost GetCostAtClock(const DnnProfile& dnn, uint32_t batch, uint32_t level) const override;

    static constexpr uint32_t MAX_STEP_TOKENS = 10000000;
    static constexpr uint64_t MAX_CACHE_TOKENS = 1000000000000;

  private:
    /// A language model that has been asked about.
    struct Served
    {
        LanguageFit fit;
        bool isScaled;
    };

    const Served& Serve(const DnnProfile& dnn) const;
    void WarnOfNetwork(const NetworkFit& fit,
                       const DnnProfile& dnn,
                       const NetworkTerms& counts) const;

    DeviceFit m_device;
    uint32_t m_stepTokens{0};
    uint32_t m_sequences{0};
    uint64_t m_cacheTokens{0};
    mutable std::vector<Served> m_served;
    mutable bool m_hasRunNetwork{false};
    mutable std::set<std::string> m_outliers; //!< The networks that have had their warning.
};

} // namespace ns3::edge

#endif // EDGE_FITTED_ACCELERATOR_MODEL_H
