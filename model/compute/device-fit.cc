// SPDX-License-Identifier: GPL-2.0-only

#include "device-fit.h"

#include "dnn-builder.h"

#include <algorithm>

namespace ns3::edge
{

NetworkTerms
CountTerms(const DnnProfile& dnn)
{
    double weights = 0;
    double activations = 0;
    for (const DnnLayer& layer : dnn.layers)
    {
        weights += static_cast<double>(layer.GetWeights());
        activations += static_cast<double>(CountActivations(layer));
    }
    return {1,
            static_cast<double>(dnn.layers.size()),
            static_cast<double>(dnn.macs),
            weights,
            activations};
}

double
LanguageFit::GetSeconds(const TokenStep& step) const
{
    const double tokens = static_cast<double>(step.prefillTokens) + step.sequences;
    const auto isBefore = [](const StepKnot& knot, double count) { return knot.tokens < count; };
    const auto above = std::lower_bound(curve.begin(), curve.end(), tokens, isBefore);
    double seconds = curve.front().seconds;
    if (above == curve.end())
    {
        seconds = curve.back().seconds * tokens / curve.back().tokens;
    }
    else if (above != curve.begin())
    {
        const StepKnot& below = *std::prev(above);
        const double share = (tokens - below.tokens) / (above->tokens - below.tokens);
        seconds = below.seconds + share * (above->seconds - below.seconds);
    }
    const double perCached =
        cachedTokenSeconds + (step.prefillTokens > 0 ? mixedCachedTokenSeconds : 0);
    return seconds + sequenceSeconds * step.sequences +
           prefillContextSeconds * step.prefillContext +
           perCached * static_cast<double>(step.cachedTokens);
}

double
LanguageFit::GetPowerW(double seconds) const
{
    return loadPowerW + (basePowerW - loadPowerW) * curve.front().seconds / seconds;
}

LanguageFit
LanguageFit::ScaleTo(const LanguageModel& other) const
{
    const double byWeights =
        static_cast<double>(other.parameters) / static_cast<double>(model.parameters);
    const double byCache = static_cast<double>(other.cacheBytesPerToken) /
                           static_cast<double>(model.cacheBytesPerToken);
    LanguageFit scaled = *this;
    scaled.model = other;
    for (StepKnot& knot : scaled.curve)
    {
        knot.seconds *= byWeights;
    }
    scaled.sequenceSeconds *= byWeights;
    scaled.prefillContextSeconds *= byCache;
    scaled.cachedTokenSeconds *= byCache;
    scaled.mixedCachedTokenSeconds *= byCache;
    return scaled;
}

} // namespace ns3::edge
