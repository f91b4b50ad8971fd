// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/io/formats/accelerator-reader.h"
#include "checked-test-case.h"

#include "ns3/double.h"
#include "ns3/edge-compute-profiles.h"

namespace ns3::edge
{
namespace
{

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

    void Refusals()
    {
        const auto chip = LoadAccelerator("eyeriss");
        DnnProfile dnn{"bare", 1000};
        ExpectRefusal([&] { chip->GetCost(dnn, 1); }, "needs the layers of bare");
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
     {"bad profiles and names from a script are refused", &ModelChecks::Refusals}});

} // namespace
} // namespace ns3::edge
