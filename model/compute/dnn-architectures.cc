// SPDX-License-Identifier: GPL-2.0-only

#include "dnn-architectures.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{
namespace
{

using Map = FeatureMap;

/// \return the nearest multiple of 8 to the scaled channels, but at most a tenth below them
uint64_t
Widen(uint64_t channels, double width)
{
    const double exact = static_cast<double>(channels) * width;
    const double near = std::max(8.0, 8 * std::floor(exact / 8 + 0.5));
    return static_cast<uint64_t>(near < 0.9 * exact ? near + 8 : near);
}

Map
AddResidualBlock(DnnBuilder& net,
                 const std::string& name,
                 Map in,
                 uint64_t width,
                 uint64_t stride,
                 bool isBottleneck)
{
    const uint64_t filters = isBottleneck ? 4 * width : width;
    const Map shortcut =
        filters == in.channels ? in : net.Conv(name + "_shortcut", in, filters, {1, stride});
    Map x = net.Conv(name + "a",
                     in,
                     width,
                     isBottleneck ? SlidingWindow{1} : SlidingWindow::Same(3, stride));
    x = net.Conv(name + "b", x, width, SlidingWindow::Same(3, isBottleneck ? stride : 1));
    return net.Sum(isBottleneck ? net.Conv(name + "c", x, filters, {1}) : x, shortcut);
}

/// A run of inverted residual blocks, of which the first may stride.
struct InvertedStage
{
    uint64_t expansion;
    uint64_t filters;
    int blocks;
    uint64_t stride;
    uint64_t kernel{3};
};

DnnBuilder
BuildInvertedResiduals(uint64_t side,
                       uint64_t stem,
                       const std::vector<InvertedStage>& stages,
                       double width,
                       uint64_t head)
{
    DnnBuilder net;
    Map x = net.Conv("conv1", net.Input(side), stem, SlidingWindow::Same(3, 2));
    int count = 1;
    for (const InvertedStage& stage : stages)
    {
        for (int block = 0; block < stage.blocks; ++block)
        {
            const std::string name = "conv" + std::to_string(++count);
            const uint64_t wide = stage.expansion * x.channels;
            const SlidingWindow window =
                SlidingWindow::Same(stage.kernel, block == 0 ? stage.stride : 1);
            Map y = stage.expansion == 1 ? x : net.Conv(name + "_expand", x, wide, {1});
            y = net.Conv(name + "_depthwise", y, wide, window, wide);
            y = net.Conv(name + "_project", y, Widen(stage.filters, width), {1});
            x = y.side == x.side && y.channels == x.channels ? net.Sum(x, y) : y;
        }
    }
    net.Dense("fc", net.PoolAll(net.Conv("conv_head", x, head, {1})), 1000);
    return net;
}

} // namespace

DnnBuilder
BuildAlexNet(uint64_t side)
{
    DnnBuilder net;
    Map x = net.Pool(net.Conv("conv1", net.Input(side), 96, {11, 4}));
    x = net.Pool(net.Conv("conv2", x, 256, SlidingWindow::Same(5), 2));
    x = net.Conv("conv3", x, 384, SlidingWindow::Same(3));
    x = net.Conv("conv4", x, 384, SlidingWindow::Same(3), 2);
    x = net.Pool(net.Conv("conv5", x, 256, SlidingWindow::Same(3), 2), {3, 2, 1});
    net.Dense("fc8", net.Dense("fc7", net.Dense("fc6", x, 4096), 4096), 1000);
    return net;
}

DnnBuilder
BuildVgg(int depth)
{
    DnnBuilder net;
    Map x = net.Input(224);
    int stage = 0;
    for (const uint64_t filters : {64, 128, 256, 512, 512})
    {
        const std::string prefix = "conv" + std::to_string(++stage) + "_";
        for (int i = 1; i <= (stage <= 2 ? 2 : depth); ++i)
        {
            x = net.Conv(prefix + std::to_string(i), x, filters, SlidingWindow::Same(3));
        }
        x = net.Pool(x, {2, 2});
    }
    net.Dense("fc8", net.Dense("fc7", net.Dense("fc6", x, 4096), 4096), 1000);
    return net;
}

DnnBuilder
BuildGoogLeNet()
{
    DnnBuilder net;
    Map x = net.Pool(net.Conv("conv1", net.Input(224), 64, SlidingWindow::Same(7, 2)));
    x = net.Pool(
        net.Conv("conv2", net.Conv("conv2_reduce", x, 64, {1}), 192, SlidingWindow::Same(3)));
    const auto inception = [&](const std::string& id, const std::array<uint64_t, 6>& filters) {
        const auto [plain, before3, with3, before5, with5, afterPool] = filters;
        const std::string name = "conv" + id + "_";
        const Map narrow3 = net.Conv(name + "3x3_reduce", x, before3, {1});
        const Map narrow5 = net.Conv(name + "5x5_reduce", x, before5, {1});
        x = net.Concatenate({net.Conv(name + "1x1", x, plain, {1}),
                             net.Conv(name + "3x3", narrow3, with3, SlidingWindow::Same(3)),
                             net.Conv(name + "5x5", narrow5, with5, SlidingWindow::Same(5)),
                             net.Conv(name + "pool_proj", x, afterPool, {1})});
    };
    inception("3a", {64, 96, 128, 16, 32, 32});
    inception("3b", {128, 128, 192, 32, 96, 64});
    x = net.Pool(x);
    inception("4a", {192, 96, 208, 16, 48, 64});
    inception("4b", {160, 112, 224, 24, 64, 64});
    inception("4c", {128, 128, 256, 24, 64, 64});
    inception("4d", {112, 144, 288, 32, 64, 64});
    inception("4e", {256, 160, 320, 32, 128, 128});
    x = net.Pool(x);
    inception("5a", {256, 160, 320, 32, 128, 128});
    inception("5b", {384, 192, 384, 48, 128, 128});
    net.Dense("fc", net.PoolAll(x), 1000);
    return net;
}

DnnBuilder
BuildResNet(const std::array<int, 4>& blocks, bool hasBottlenecks)
{
    DnnBuilder net;
    Map x = net.Pool(net.Conv("conv1", net.Input(224), 64, SlidingWindow::Same(7, 2)),
                     SlidingWindow::Same(3, 2));
    int stage = 2;
    uint64_t width = 64;
    for (const int count : blocks)
    {
        for (int block = 1; block <= count; ++block)
        {
            const std::string name = "conv" + std::to_string(stage) + "_" + std::to_string(block);
            x = AddResidualBlock(net,
                                 name,
                                 x,
                                 width,
                                 block == 1 && stage > 2 ? 2 : 1,
                                 hasBottlenecks);
        }
        ++stage;
        width *= 2;
    }
    net.Dense("fc", net.PoolAll(x), 1000);
    return net;
}

DnnBuilder
BuildMobileNetV1(double width, uint64_t side)
{
    DnnBuilder net;
    Map x = net.Conv("conv1", net.Input(side), Widen(32, width), SlidingWindow::Same(3, 2));
    int block = 1;
    for (const uint64_t full : {64, 128, 128, 256, 256, 512, 512, 512, 512, 512, 512, 1024, 1024})
    {
        const std::string name = "conv" + std::to_string(++block);
        const uint64_t filters = Widen(full, width);
        const uint64_t stride = block > 2 && filters > x.channels ? 2 : 1;
        x = net.Conv(name + "_depthwise",
                     x,
                     x.channels,
                     SlidingWindow::Same(3, stride),
                     x.channels);
        x = net.Conv(name + "_pointwise", x, filters, {1});
    }
    net.Dense("fc", net.PoolAll(x), 1000);
    return net;
}

DnnBuilder
BuildMobileNetV2(double width, uint64_t side)
{
    const std::vector<InvertedStage> stages{{1, 16, 1, 1},
                                            {6, 24, 2, 2},
                                            {6, 32, 3, 2},
                                            {6, 64, 4, 2},
                                            {6, 96, 3, 1},
                                            {6, 160, 3, 2},
                                            {6, 320, 1, 1}};
    return BuildInvertedResiduals(side,
                                  Widen(32, width),
                                  stages,
                                  width,
                                  Widen(1280, std::max(1.0, width)));
}

DnnBuilder
BuildEfficientNetLite(double width, double depth, uint64_t side)
{
    const auto deepen = [depth](int blocks) { return static_cast<int>(std::ceil(blocks * depth)); };
    const std::vector<InvertedStage> stages{{1, 16, 1, 1},
                                            {6, 24, deepen(2), 2},
                                            {6, 40, deepen(2), 2, 5},
                                            {6, 80, deepen(3), 2},
                                            {6, 112, deepen(3), 1, 5},
                                            {6, 192, deepen(4), 2, 5},
                                            {6, 320, 1, 1}};
    return BuildInvertedResiduals(side, 32, stages, width, 1280);
}

DnnBuilder
BuildSqueezeNet()
{
    DnnBuilder net;
    Map x = net.Conv("conv1", net.Input(224), 64, {3, 2});
    for (uint64_t fire = 2; fire <= 9; ++fire)
    {
        const std::string name = "conv" + std::to_string(fire);
        const bool pools = fire == 2 || fire == 4 || fire == 6;
        const Map narrow = net.Conv(name + "_squeeze", pools ? net.Pool(x) : x, fire / 2 * 16, {1});
        const uint64_t wide = 4 * narrow.channels;
        x = net.Concatenate({net.Conv(name + "_expand1x1", narrow, wide, {1}),
                             net.Conv(name + "_expand3x3", narrow, wide, SlidingWindow::Same(3))});
    }
    net.Conv("conv10", x, 1000, {1});
    return net;
}

DnnBuilder
BuildBertBase()
{
    constexpr uint64_t TOKENS = 128;
    constexpr uint64_t WIDTH = 768;
    constexpr uint64_t HEADS = 12;
    DnnBuilder net;
    const auto attend =
        [&net](const std::string& name, uint64_t k, uint64_t n, const std::vector<Map>& inputs) {
            DnnLayer layer = MakeProduct(name, TOKENS, k, n, HEADS);
            layer.hasWeights = false;
            return net.Layer(layer, inputs);
        };
    const auto project = [&net](const std::string& name, Map in, uint64_t outputs) {
        return net.Layer(MakeProduct(name, TOKENS, in.channels / TOKENS, outputs), {in});
    };
    Map x = net.Input(1, TOKENS * WIDTH);
    for (int block = 1; block <= 12; ++block)
    {
        const std::string name = "block" + std::to_string(block) + "_";
        const Map qkv = project(name + "qkv", x, 3 * WIDTH);
        const Map values = net.Slice(qkv, TOKENS * WIDTH);
        const Map queriesAndKeys = net.Slice(qkv, 2 * TOKENS * WIDTH);
        const Map scores = attend(name + "scores", WIDTH / HEADS, TOKENS, {queriesAndKeys});
        const Map context = attend(name + "context", TOKENS, WIDTH / HEADS, {scores, values});
        x = net.Sum(x, project(name + "output", context, WIDTH));
        x = net.Sum(x, project(name + "narrow", project(name + "widen", x, 4 * WIDTH), WIDTH));
    }
    return net;
}

} // namespace ns3::edge
