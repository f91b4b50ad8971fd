// SPDX-License-Identifier: GPL-2.0-only

#include "token-report.h"

#include "ns3/edge-warnings.h"

#include <iostream>
#include <nlohmann/json.hpp>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

using TokenReport = nlohmann::ordered_json;

/// Adds the cost of the prompts, in iterations that each take as many tokens as they may.
void
AddPrefill(TokenReport& report,
           const DnnProfile& dnn,
           const AcceleratorModel& model,
           uint32_t stepTokens)
{
    const auto prompt = report["prompt_tokens"].get<uint64_t>();
    const uint64_t total = prompt * report["batch"].get<uint64_t>();
    // The context of the first so many tokens of the prompts, laid end to end.
    const auto getContext = [prompt](uint64_t tokens) {
        const uint64_t rest = tokens % prompt;
        return static_cast<double>((tokens - rest) * prompt + rest * rest) / 2;
    };
    double seconds = 0;
    double energyJ = 0;
    for (uint64_t done = 0; done < total; done += stepTokens)
    {
        const auto chunk = static_cast<uint32_t>(std::min<uint64_t>(stepTokens, total - done));
        const TaskCost cost =
            model.GetStepCost(dnn, {chunk, getContext(done + chunk) - getContext(done)});
        seconds += cost.duration.GetSeconds();
        energyJ += cost.duration.GetSeconds() * cost.powerW;
    }
    report["prefill"] = {{"latency_s", seconds}, {"energy_j", energyJ}};
}

void
AddTokenCosts(TokenReport& report,
              const DnnProfile& dnn,
              const AcceleratorModel& model,
              const TokenLimits& limits)
{
    const auto batch = report["batch"].get<uint32_t>();
    const uint64_t cached = batch * report["prompt_tokens"].get<uint64_t>();
    if (cached > limits.cacheTokens)
    {
        throw std::invalid_argument("--batch times --promptTokens is " + std::to_string(cached) +
                                    "; it must be at most the " +
                                    std::to_string(limits.cacheTokens) + " tokens that " +
                                    model.GetName() + " can cache");
    }
    if (batch > limits.sequences)
    {
        Warn("--batch is above the limit of " + model.GetName() + " on sequences, which is " +
             std::to_string(limits.sequences));
    }
    AddPrefill(report, dnn, model, std::max(1U, limits.stepTokens));
    const TaskCost cost = model.GetStepCost(dnn, {0, 0, batch, cached});
    report["estimate"] = cost.isEstimate;
    report["whole_system"] = model.IsWholeSystemPower();
    report["latency_s"] = cost.duration.GetSeconds();
    report["energy_j"] = cost.duration.GetSeconds() * cost.powerW;
    report["power_w"] = cost.powerW;
}

void
PrintTokenText(const TokenReport& report, const DnnProfile& dnn, const AcceleratorModel& model)
{
    const TokenReport& sizes = report["language"];
    std::cout << dnn.name << ": " << sizes["parameters"] << " parameters, a context of "
              << sizes["context_tokens"] << " tokens\nEach token: " << dnn.macs << " MACs, "
              << sizes["cache_bytes_per_token"] << " bytes of cache\n"
              << model.GetName();
    if (!report.contains("latency_s"))
    {
        std::cout << (report.contains("limits")
                          ? " has too little memory for its weights\n"
                          : " runs no language models; choose another --accelerator\n");
        return;
    }
    const TokenReport& limits = report["limits"];
    const auto batch = report["batch"].get<double>();
    std::cout << ": " << limits["step_tokens"] << " tokens an iteration, " << limits["sequences"]
              << " sequences, a cache of " << limits["cache_tokens"] << " tokens\n\nA batch of "
              << batch << " with prompts of " << report["prompt_tokens"] << " tokens"
              << (report["estimate"].get<bool>() ? " (estimate)" : "")
              << "\nPrefill: " << report["prefill"]["latency_s"].get<double>() * 1e3 << " ms, "
              << report["prefill"]["energy_j"].get<double>()
              << " J\nDecoding: " << report["latency_s"].get<double>() * 1e3 << " ms an iteration, "
              << report["energy_j"].get<double>() / batch << " J a token, "
              << report["power_w"].get<double>() << " W\n";
}

} // namespace

void
PrintTokenReport(const DnnProfile& dnn,
                 const AcceleratorModel& model,
                 uint32_t batch,
                 uint32_t promptTokens,
                 bool asJson)
{
    const LanguageModel sizes = dnn.language.value_or(LanguageModel());
    TokenReport report;
    report["format"] = "edge-inference-dnn-report/1";
    report["dnn"] = dnn.name;
    report["accelerator"] = model.GetName();
    report["batch"] = batch;
    report["prompt_tokens"] = promptTokens;
    report["macs"] = dnn.macs;
    report["language"] = {{"parameters", sizes.parameters},
                          {"cache_bytes_per_token", sizes.cacheBytesPerToken},
                          {"context_tokens", sizes.contextTokens}};
    if (const std::optional<TokenLimits> limits = model.GetTokenLimits(dnn))
    {
        report["limits"] = {{"step_tokens", limits->stepTokens},
                            {"sequences", limits->sequences},
                            {"cache_tokens", limits->cacheTokens}};
        if (limits->cacheTokens > 0)
        {
            AddTokenCosts(report, dnn, model, *limits);
        }
    }
    if (asJson)
    {
        std::cout << report.dump(2, ' ', false, TokenReport::error_handler_t::replace) << '\n';
        return;
    }
    PrintTokenText(report, dnn, model);
}

} // namespace ns3::edge
