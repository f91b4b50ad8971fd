// SPDX-License-Identifier: GPL-2.0-only

#include "device-fit-reader.h"

#include "../../../model/compute/fitted-accelerator-model.h"
#include "dnn-reader.h"

#include <algorithm>

namespace ns3::edge
{
namespace
{

double
GetOrZero(const JsonFields& fields, const std::string& key, double most)
{
    return fields.Has(key) ? fields.GetNumber(key, 0, most) : 0;
}

std::string
ReadAssumed(const JsonFields& fields)
{
    return fields.Has("assumed") ? fields.GetText("assumed") : "";
}

NetworkTerms
ReadTerms(const JsonFields& fields, double most)
{
    const std::vector<std::string> keys{"inferences", "layers", "macs", "weights", "activations"};
    fields.CheckKeys(keys);
    NetworkTerms terms{};
    std::transform(keys.begin(), keys.end(), terms.begin(), [&](const std::string& key) {
        return GetOrZero(fields, key, most);
    });
    return terms;
}

std::vector<ClockLevel>
ReadClocks(const JsonFields& fields)
{
    std::vector<ClockLevel> clocks;
    for (const JsonFields& level : fields.GetObjects("clocks"))
    {
        level.CheckKeys({"hz", "time_factor", "power_factor"});
        const ClockLevel clock{level.GetNumber("hz", 1e3, 1e12),
                               level.GetNumber("time_factor", 1, 1e6),
                               level.GetNumber("power_factor", 0, 1e3)};
        if (clocks.empty() && (clock.timeFactor != 1 || clock.powerFactor != 1))
        {
            level.Refuse("both factors must be 1, as the others are relative to this level");
        }
        if (!clocks.empty() && clock.hz >= clocks.back().hz)
        {
            level.RefuseValue("hz", "below that of the level before");
        }
        clocks.push_back(clock);
    }
    return clocks;
}

NetworkFit
ReadNetworkFit(const JsonFields& fields)
{
    fields.CheckKeys({"seconds", "joules", "least", "most", "clocks", "assumed"});
    NetworkFit fit{ReadTerms(fields.GetObject("seconds"), 1e6),
                   ReadTerms(fields.GetObject("joules"), 1e9)};
    if (*std::max_element(fit.seconds.begin(), fit.seconds.end()) < 1e-18)
    {
        fields.RefuseValue("seconds", "an object with a term of at least 1e-18");
    }
    if (fields.Has("least"))
    {
        fit.least = ReadTerms(fields.GetObject("least"), 1e18);
    }
    if (fields.Has("most"))
    {
        fit.most = ReadTerms(fields.GetObject("most"), 1e18);
    }
    if (fields.Has("clocks"))
    {
        fit.clocks = ReadClocks(fields);
    }
    fit.assumed = ReadAssumed(fields);
    return fit;
}

std::vector<StepKnot>
ReadCurve(const JsonFields& fields)
{
    std::vector<StepKnot> curve;
    for (const JsonFields& point : fields.GetObjects("curve"))
    {
        point.CheckKeys({"tokens", "seconds"});
        const StepKnot last = curve.empty() ? StepKnot{0, 1e-9} : curve.back();
        curve.push_back({point.GetNumber("tokens", last.tokens + 1, 1e9),
                         point.GetNumber("seconds", last.seconds, 1e6)});
    }
    return curve;
}

LanguageFit
ReadLanguageFit(const JsonFields& fields)
{
    fields.CheckKeys({"name",
                      "parameters",
                      "cache_bytes_per_token",
                      "curve",
                      "sequence_s",
                      "prefill_context_s",
                      "cached_token_s",
                      "mixed_cached_token_s",
                      "base_power_w",
                      "load_power_w",
                      "assumed"});
    return {fields.GetText("name"),
            {fields.GetCount("parameters", 1, MAX_DNN_MACS),
             fields.GetCount("cache_bytes_per_token", 1, MAX_DNN_MACS)},
            ReadCurve(fields),
            GetOrZero(fields, "sequence_s", 1e6),
            GetOrZero(fields, "prefill_context_s", 1e6),
            GetOrZero(fields, "cached_token_s", 1e6),
            GetOrZero(fields, "mixed_cached_token_s", 1e6),
            fields.GetNumber("base_power_w", 0, FittedAcceleratorModel::MAX_POWER_W),
            fields.GetNumber("load_power_w", 0, FittedAcceleratorModel::MAX_POWER_W),
            ReadAssumed(fields)};
}

ServingFit
ReadServingFit(const JsonFields& fields)
{
    using Model = FittedAcceleratorModel;
    fields.CheckKeys(
        {"step_tokens", "sequences", "cache_tokens", "memory_bytes", "weight_bits", "models"});
    ServingFit engine;
    engine.limits.stepTokens =
        static_cast<uint32_t>(fields.GetCount("step_tokens", 1, Model::MAX_STEP_TOKENS));
    engine.limits.sequences =
        static_cast<uint32_t>(fields.GetCount("sequences", 1, Model::MAX_BATCH));
    if (fields.Has("cache_tokens"))
    {
        engine.limits.cacheTokens = fields.GetCount("cache_tokens", 1, Model::MAX_CACHE_TOKENS);
    }
    engine.memoryBytes = fields.GetNumber("memory_bytes", 1, 1e15);
    engine.weightBits = fields.GetNumber("weight_bits", 1, 64);
    for (const JsonFields& model : fields.GetObjects("models"))
    {
        engine.fits.push_back(ReadLanguageFit(model));
    }
    return engine;
}

} // namespace

DeviceFit
ReadDeviceFit(const JsonFields& fields, const std::string& name)
{
    DeviceFit device{name};
    if (fields.Has("networks"))
    {
        device.networks = ReadNetworkFit(fields.GetObject("networks"));
    }
    if (fields.Has("language"))
    {
        device.language = ReadServingFit(fields.GetObject("language"));
    }
    if (!device.networks && !device.language)
    {
        fields.Refuse("a fitted model needs the key networks, the key language, or both");
    }
    return device;
}

} // namespace ns3::edge
