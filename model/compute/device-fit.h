// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DEVICE_FIT_H
#define EDGE_DEVICE_FIT_H

// What `edge-inference-study fit` finds for a device. doc/devices.rst gives the equations.

#include "edge-accelerator-model.h"

#include <array>

namespace ns3::edge
{

/// One figure for each count of a network: inferences, layers, MACs, weights and activations.
using NetworkTerms = std::array<double, 5>;

/// \return the counts of one inference
NetworkTerms CountTerms(const DnnProfile& dnn);

struct ClockLevel
{
    double hz{0};
    double timeFactor{1};  //!< Over the fastest level.
    double powerFactor{1}; //!< Over the fastest level.
};

/// Time and energy, each linear in a network's counts.
struct NetworkFit
{
    NetworkTerms seconds{};
    NetworkTerms joules{};
    std::optional<NetworkTerms> least{}; //!< Of each count, among the networks measured.
    std::optional<NetworkTerms> most{};
    std::vector<ClockLevel> clocks{}; //!< Fastest first.
    std::string assumed{};            //!< What was not measured, for a warning.
};

/// The time of an iteration with so many tokens, before attention.
struct StepKnot
{
    double tokens{0};
    double seconds{0};
};

/// The cost of one language model's iterations.
struct LanguageFit
{
    std::string name;
    LanguageModel model;
    std::vector<StepKnot> curve; //!< At least one, by rising tokens. It never falls.
    double sequenceSeconds{0};
    double prefillContextSeconds{0};
    double cachedTokenSeconds{0};
    double mixedCachedTokenSeconds{0}; //!< More, in an iteration that also prefills.
    double basePowerW{0};              //!< For as long as the curve's first knot lasts.
    double loadPowerW{0};              //!< For the rest of the iteration.
    std::string assumed{};             //!< What was not measured, for a warning.

    double GetSeconds(const TokenStep& step) const;
    double GetPowerW(double seconds) const;

    /// \return the fit for another model: by parameters, and attention by the cache's bytes
    LanguageFit ScaleTo(const LanguageModel& other) const;
};

/// The engine that serves language models on a device.
struct ServingFit
{
    TokenLimits limits;    //!< Its cacheTokens is a cap, or 0 for none.
    double memoryBytes{0}; //!< For the weights and the cache.
    double weightBits{16};
    std::vector<LanguageFit> fits; //!< At least one.
};

struct DeviceFit
{
    std::string name;
    std::optional<NetworkFit> networks{};
    std::optional<ServingFit> language{};
};

} // namespace ns3::edge

#endif // EDGE_DEVICE_FIT_H
