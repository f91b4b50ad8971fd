// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/io/formats/accelerator-reader.h"
#include "checked-test-case.h"

#include "ns3/double.h"
#include "ns3/edge-compute-profiles.h"
#include "ns3/edge-warnings.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <array>

namespace ns3::edge
{
namespace
{

Ptr<AcceleratorModel>
ReadServer()
{
    return ReadAccelerator({"f", R"({"format": "edge-inference-accelerator/1", "model": "fitted",
        "language": {"step_tokens": 64, "sequences": 4, "memory_bytes": 3000, "weight_bits": 8,
          "models": [{"name": "small", "parameters": 1000, "cache_bytes_per_token": 10,
            "curve": [{"tokens": 2, "seconds": 1}, {"tokens": 12, "seconds": 3}],
            "sequence_s": 0.1, "prefill_context_s": 0.01, "cached_token_s": 0.001,
            "mixed_cached_token_s": 0.002, "base_power_w": 10, "load_power_w": 20}]}})"},
                           "server");
}

DnnProfile
MakeTalker(uint64_t parameters, uint64_t cacheBytesPerToken)
{
    DnnProfile dnn{"talker", parameters};
    dnn.language = {parameters, cacheBytesPerToken, 100};
    return dnn;
}

struct ModelChecks : CheckedTestCase
{
    using CheckedTestCase::CheckedTestCase;

    void Settings()
    {
        const auto board = ReadAccelerator({"f", R"({"format": "edge-inference-accelerator/1",
            "model": "measured", "lanes": 2, "max_batch": 3, "idle_power_w": 1.5,
            "whole_system": false,
            "tables": [{"macs": 9, "batches": [{"batch": 8, "latency_s": 1, "power_w": 2}]}]})"},
                                           "board");
        ExpectCount(board->GetLanes(), 2, "lanes");
        ExpectCount(board->GetMaxBatch(), 3, "batch");
        ExpectNear(board->GetIdlePowerW(), 1.5, 0, "idle power");
        Expect(!board->IsWholeSystemPower(), "the power adds to the idle power");

        const auto table = ReadAccelerator({"f", "macs,batch,latency_s,power_w\n9,8,1,2"}, "table");
        ExpectCount(table->GetMaxBatch(), 8, "batches end with the table");
        ExpectCount(LoadAccelerator("dell-l4")->GetMaxBatch(), 64, "but not if it saturates");
    }

    void Remembering()
    {
        DnnProfile dnn = *LoadDnn("vgg19");
        dnn.layers.resize(1);
        const auto chip = LoadAccelerator("eyeriss");
        const auto getEnergyJ = [&](uint32_t batch) {
            const TaskCost cost = chip->GetCost(dnn, batch);
            return cost.powerW * cost.duration.GetSeconds();
        };
        const double denseJ = getEnergyJ(1);
        Expect(getEnergyJ(2) > 1.5 * denseJ, "a larger batch");
        chip->SetAttribute("AssumedZeros", DoubleValue(0.9));
        Expect(getEnergyJ(1) < 0.9 * denseJ, "more zeros");
        chip->SetAttribute("AssumedZeros", DoubleValue(0));
        ExpectNear(getEnergyJ(1), denseJ, 0, "the first question again");
        dnn.layers[0].filters *= 2;
        Expect(getEnergyJ(1) > 1.5 * denseJ, "another layer under the same name");
    }

    void Steps()
    {
        const auto server = ReadServer();
        const auto expectStep = [&](const DnnProfile& dnn, const TokenStep& step, double seconds) {
            const TaskCost cost = server->GetStepCost(dnn, step);
            ExpectNear(cost.duration.GetSeconds(), seconds, 1e-8, "an iteration's time");
            return cost;
        };
        const DnnProfile small = MakeTalker(1000, 10);
        expectStep(small, {1, 0, 0, 0}, 1);
        expectStep(small, {24, 0, 0, 0}, 6);
        expectStep(small, {0, 0, 2, 100}, 1 + 0.2 + 0.1);
        const TaskCost mixed = expectStep(small, {5, 50, 2, 100}, 2 + 0.2 + 0.5 + 0.3);
        ExpectNear(mixed.powerW, (1 * 10 + 2 * 20) / 3.0, 1e-8, "base power, then load power");
        Expect(!mixed.isEstimate && GetWarnings().empty(), "the model that was fitted");

        const DnnProfile large = MakeTalker(2000, 30);
        expectStep(large, {1, 0, 0, 0}, 2);
        Expect(expectStep(large, {5, 50, 2, 100}, 2 * 2.2 + 3 * 0.8).isEstimate, "a scaled model");
        ExpectCount(GetWarnings().size(), 1, "warnings");
        Simulator::Destroy();
    }

    void Limits()
    {
        const auto server = ReadServer();
        const auto get = [&server](uint64_t parameters) {
            return server->GetTokenLimits(MakeTalker(parameters, 10)).value_or(TokenLimits());
        };
        ExpectCount(get(1000).stepTokens, 64, "the profile's tokens");
        ExpectCount(get(1000).sequences, 4, "the profile's sequences");
        ExpectCount(get(1000).cacheTokens, 200, "what the weights leave");
        server->SetAttribute("StepTokens", UintegerValue(5));
        server->SetAttribute("Sequences", UintegerValue(6));
        server->SetAttribute("CacheTokens", UintegerValue(7));
        ExpectCount(get(1000).stepTokens, 5, "the chosen tokens");
        ExpectCount(get(1000).sequences, 6, "the chosen sequences");
        ExpectCount(get(1000).cacheTokens, 7, "the chosen cache");
        ExpectCount(get(3001).cacheTokens, 0, "weights that do not fit");
        Expect(!server->GetTokenLimits(*LoadDnn("vgg16")), "no language model");
        Expect(!LoadAccelerator("raspberry-pi-4")->GetTokenLimits(MakeTalker(1, 1)), "no engine");
    }

    void Parts()
    {
        const DnnProfile whole = *LoadDnn("squeezenet");
        std::array<DnnProfile, 2> parts;
        for (std::size_t i = 0; i < whole.layers.size(); ++i)
        {
            DnnProfile& part = parts.at(i < 10 ? 0 : 1);
            part.layers.push_back(whole.layers[i]);
            part.macs += whole.layers[i].GetMacs();
        }
        for (const char* name : {"paper", "eyeriss", "dell-l4", "raspberry-pi-4"})
        {
            const auto getSeconds = [model = LoadAccelerator(name)](const DnnProfile& dnn) {
                return model->GetCost(dnn, 1).duration.GetSeconds();
            };
            ExpectNear((getSeconds(parts[0]) + getSeconds(parts[1])) / getSeconds(whole),
                       1,
                       0.05,
                       name);
        }
    }

    void Refusals()
    {
        const auto chip = LoadAccelerator("eyeriss");
        DnnProfile dnn{"bare", 1000};
        ExpectRefusal([&] { chip->GetCost(dnn, 1); }, "needs the layers of bare");
        const auto board = LoadAccelerator("raspberry-pi-4");
        ExpectRefusal([&] { board->GetCost(dnn, 1); }, "needs the layers of bare");
        ExpectRefusal([&] { board->GetCostAtClock(*LoadDnn("resnet18"), 1, 1); },
                      "no clock level 1");
        ExpectRefusal([&] { board->GetCost(MakeTalker(1, 1), 1); }, "runs no language models");
        ExpectRefusal([&] { ReadServer()->GetStepCost(dnn, {}); }, "must be a language model");
        dnn.layers.emplace_back().groups = 0;
        ExpectRefusal([&] { chip->GetCost(dnn, 1); }, "sizes of at least 1");
        dnn.macs = UINT64_MAX;
        ExpectRefusal([&] { LoadAccelerator("paper")->GetCost(dnn, 1); }, "limit of 1e8 seconds");
        ExpectRefusal([] { LoadDnn("resnet-50"); }, "did you mean resnet50");
        ExpectRefusal([] { LoadAccelerator("ns3::ObjectBase"); }, "eyeriss");
    }
};

MethodSuite<ModelChecks> g_acceleratorModelTestSuite(
    "edge-inference-accelerator-model",
    {{"a file sets lanes, batches and idle power", &ModelChecks::Settings},
     {"a remembered cost is not given for another question", &ModelChecks::Remembering},
     {"an iteration costs the sum of its terms", &ModelChecks::Steps},
     {"attributes change the limits on tokens", &ModelChecks::Limits},
     {"the parts of a network cost about as much as the whole", &ModelChecks::Parts},
     {"bad profiles and names from a script are refused", &ModelChecks::Refusals}});

} // namespace
} // namespace ns3::edge
