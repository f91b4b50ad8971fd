// SPDX-License-Identifier: GPL-2.0-only

#include "dnn-catalogue.h"

#include <array>

namespace ns3::edge
{
namespace
{

/// A square feature map.
struct Map
{
    uint64_t side;
    uint64_t channels;
};

/// A square sliding window.
struct Window
{
    uint64_t size;
    uint64_t stride{1};
    uint64_t padding{0}; //!< On both sides together.

    uint64_t Slide(uint64_t side) const
    {
        return (side + padding - size) / stride + 1;
    }
};

/// \return a window that is padded so that only its stride shrinks the map
Window
Same(uint64_t size, uint64_t stride = 1)
{
    return {size, stride, size - 1};
}

Map
Pool(Map input, Window window = {3, 2})
{
    return {window.Slide(input.side), input.channels};
}

/// Collects a network's layers, and works out each one's output.
class Builder
{
  public:
    Map Conv(const std::string& name, Map in, uint64_t filters, Window window, uint64_t groups = 1)
    {
        const DnnAxis axis{in.side, window.size, window.stride, window.Slide(in.side)};
        Add({name, axis, axis, in.channels, filters, groups, 1, true, std::nullopt});
        return {axis.output, filters};
    }

    Map Dense(const std::string& name, Map in, uint64_t outputs)
    {
        Add(MakeProduct(name, 1, in.side * in.side * in.channels, outputs));
        return {1, outputs};
    }

    void Add(const DnnLayer& layer)
    {
        m_dnn.layers.push_back(layer);
        m_dnn.macs += layer.GetMacs();
    }

    /// \param zerosPercent measured in the inputs of the first layers, in order
    std::shared_ptr<const DnnProfile> Finish(const std::string& name,
                                             const std::vector<double>& zerosPercent = {})
    {
        m_dnn.name = name;
        for (std::size_t i = 0; i < zerosPercent.size(); ++i)
        {
            m_dnn.layers.at(i).inputZeros = zerosPercent[i] / 100;
        }
        return std::make_shared<const DnnProfile>(std::move(m_dnn));
    }

  private:
    DnnProfile m_dnn;
};

Builder
BuildAlexNet(uint64_t side)
{
    Builder net;
    Map x = Pool(net.Conv("conv1", {side, 3}, 96, {11, 4}));
    x = Pool(net.Conv("conv2", x, 256, Same(5), 2));
    x = net.Conv("conv3", x, 384, Same(3));
    x = net.Conv("conv4", x, 384, Same(3), 2);
    x = Pool(net.Conv("conv5", x, 256, Same(3), 2), {3, 2, 1});
    net.Dense("fc8", net.Dense("fc7", net.Dense("fc6", x, 4096), 4096), 1000);
    return net;
}

/// \param depth the convolutions in each of the last three stages
Builder
BuildVgg(int depth)
{
    Builder net;
    Map x{224, 3};
    int stage = 0;
    for (const uint64_t filters : {64, 128, 256, 512, 512})
    {
        const std::string prefix = "conv" + std::to_string(++stage) + "_";
        for (int i = 1; i <= (stage <= 2 ? 2 : depth); ++i)
        {
            x = net.Conv(prefix + std::to_string(i), x, filters, Same(3));
        }
        x = Pool(x, {2, 2});
    }
    net.Dense("fc8", net.Dense("fc7", net.Dense("fc6", x, 4096), 4096), 1000);
    return net;
}

/// Its pooling rounds down, as in the ONNX model zoo's inception_v1.
Builder
BuildGoogLeNet()
{
    Builder net;
    Map x = Pool(net.Conv("conv1", {224, 3}, 64, Same(7, 2)));
    x = Pool(net.Conv("conv2", net.Conv("conv2_reduce", x, 64, {1}), 192, Same(3)));
    const auto inception = [&](const std::string& id, const std::array<uint64_t, 6>& filters) {
        const auto [plain, before3, with3, before5, with5, afterPool] = filters;
        const std::string name = "conv" + id + "_";
        const Map narrow3 = net.Conv(name + "3x3_reduce", x, before3, {1});
        const Map narrow5 = net.Conv(name + "5x5_reduce", x, before5, {1});
        net.Conv(name + "1x1", x, plain, {1});
        net.Conv(name + "3x3", narrow3, with3, Same(3));
        net.Conv(name + "5x5", narrow5, with5, Same(5));
        net.Conv(name + "pool_proj", x, afterPool, {1});
        x.channels = plain + with3 + with5 + afterPool;
    };
    inception("3a", {64, 96, 128, 16, 32, 32});
    inception("3b", {128, 128, 192, 32, 96, 64});
    x = Pool(x);
    inception("4a", {192, 96, 208, 16, 48, 64});
    inception("4b", {160, 112, 224, 24, 64, 64});
    inception("4c", {128, 128, 256, 24, 64, 64});
    inception("4d", {112, 144, 288, 32, 64, 64});
    inception("4e", {256, 160, 320, 32, 128, 128});
    x = Pool(x);
    inception("5a", {256, 160, 320, 32, 128, 128});
    inception("5b", {384, 192, 384, 48, 128, 128});
    net.Dense("fc", {1, x.channels}, 1000);
    return net;
}

/// Version 1.5, which strides in the 3 x 3 convolutions.
Builder
BuildResNet50()
{
    Builder net;
    Map x = Pool(net.Conv("conv1", {224, 3}, 64, Same(7, 2)), Same(3, 2));
    int stage = 2;
    uint64_t width = 64;
    for (const int blocks : {3, 4, 6, 3})
    {
        for (int block = 1; block <= blocks; ++block)
        {
            const std::string name = "conv" + std::to_string(stage) + "_" + std::to_string(block);
            const uint64_t stride = block == 1 && stage > 2 ? 2 : 1;
            if (block == 1)
            {
                net.Conv(name + "_shortcut", x, 4 * width, {1, stride});
            }
            x = net.Conv(name + "a", x, width, {1});
            x = net.Conv(name + "b", x, width, Same(3, stride));
            x = net.Conv(name + "c", x, 4 * width, {1});
        }
        ++stage;
        width *= 2;
    }
    net.Dense("fc", {1, x.channels}, 1000);
    return net;
}

/// Version 1, at full width.
Builder
BuildMobileNet()
{
    Builder net;
    Map x = net.Conv("conv1", {224, 3}, 32, Same(3, 2));
    int block = 1;
    for (const uint64_t filters :
         {64, 128, 128, 256, 256, 512, 512, 512, 512, 512, 512, 1024, 1024})
    {
        const std::string name = "conv" + std::to_string(++block);
        const uint64_t stride = block > 2 && filters > x.channels ? 2 : 1;
        x = net.Conv(name + "_depthwise", x, x.channels, Same(3, stride), x.channels);
        x = net.Conv(name + "_pointwise", x, filters, {1});
    }
    net.Dense("fc", {1, x.channels}, 1000);
    return net;
}

/// Version 1.1.
Builder
BuildSqueezeNet()
{
    Builder net;
    Map x = net.Conv("conv1", {224, 3}, 64, {3, 2});
    for (uint64_t fire = 2; fire <= 9; ++fire)
    {
        const std::string name = "conv" + std::to_string(fire);
        const bool pools = fire == 2 || fire == 4 || fire == 6;
        const Map narrow = net.Conv(name + "_squeeze", pools ? Pool(x) : x, fire / 2 * 16, {1});
        net.Conv(name + "_expand1x1", narrow, 4 * narrow.channels, {1});
        x = net.Conv(name + "_expand3x3", narrow, 4 * narrow.channels, Same(3));
        x.channels *= 2;
    }
    net.Conv("conv10", x, 1000, {1});
    return net;
}

/// The encoder alone, on 128 tokens.
Builder
BuildBertBase()
{
    constexpr uint64_t TOKENS = 128;
    constexpr uint64_t WIDTH = 768;
    constexpr uint64_t HEADS = 12;
    Builder net;
    for (int block = 1; block <= 12; ++block)
    {
        const std::string name = "block" + std::to_string(block) + "_";
        net.Add(MakeProduct(name + "qkv", TOKENS, WIDTH, 3 * WIDTH));
        for (DnnLayer layer : {MakeProduct(name + "scores", TOKENS, WIDTH / HEADS, TOKENS, HEADS),
                               MakeProduct(name + "context", TOKENS, TOKENS, WIDTH / HEADS, HEADS)})
        {
            layer.hasWeights = false;
            net.Add(layer);
        }
        net.Add(MakeProduct(name + "output", TOKENS, WIDTH, WIDTH));
        net.Add(MakeProduct(name + "widen", TOKENS, WIDTH, 4 * WIDTH));
        net.Add(MakeProduct(name + "narrow", TOKENS, 4 * WIDTH, WIDTH));
    }
    return net;
}

const std::vector<std::shared_ptr<const DnnProfile>>&
GetCatalogue()
{
    // The zeros of AlexNet and VGG-16 are from Chen et al., JSSC 52(1), 2017 (second-hand), and
    // those of GoogLeNet and SqueezeNet from CNNergy (Manasi et al., TVLSI 28(8), 2020), rounded.
    static const std::vector<double> alexNetZeros{0, 38.7, 72.5, 79.3, 77.6};
    static const std::vector<std::shared_ptr<const DnnProfile>> catalogue{
        BuildAlexNet(224).Finish("alexnet", alexNetZeros),
        BuildAlexNet(227).Finish("alexnet-227", alexNetZeros),
        BuildGoogLeNet().Finish("googlenet",
                                {0,  17, 46, 45, 45, 45, 45, 22, 18, 52, 52, 52, 55, 43, 19,
                                 60, 60, 60, 46, 32, 27, 81, 81, 81, 42, 31, 53, 56, 56, 56,
                                 49, 42, 25, 62, 62, 62, 61, 44, 35, 79, 79, 79, 41, 35, 57,
                                 63, 63, 63, 41, 37, 33, 69, 69, 69, 75, 59, 46, 37}),
        BuildVgg(3).Finish(
            "vgg16",
            {1.6, 47.7, 24.8, 38.7, 39.7, 58.1, 58.7, 64.3, 74.7, 85.4, 79.4, 87.4, 88.5}),
        BuildVgg(4).Finish("vgg19"),
        BuildResNet50().Finish("resnet50"),
        BuildMobileNet().Finish("mobilenet"),
        BuildSqueezeNet().Finish("squeezenet",
                                 {0,  18, 15, 15, 55, 19, 19, 26, 23, 23, 62, 28, 28,
                                  42, 27, 27, 71, 33, 33, 79, 47, 47, 62, 43, 43, 93}),
        BuildBertBase().Finish("bert-base"),
    };
    return catalogue;
}

} // namespace

std::vector<std::string>
ListDnns()
{
    std::vector<std::string> names;
    for (const auto& dnn : GetCatalogue())
    {
        names.push_back(dnn->name);
    }
    return names;
}

std::shared_ptr<const DnnProfile>
FindDnn(const std::string& name)
{
    for (const auto& dnn : GetCatalogue())
    {
        if (dnn->name == name)
        {
            return dnn;
        }
    }
    return nullptr;
}

DnnLayer
MakeProduct(std::string name, uint64_t m, uint64_t k, uint64_t n, uint64_t groups)
{
    return {std::move(name),
            {m, 1, 1, m},
            {},
            k * groups,
            n * groups,
            groups,
            1,
            true,
            std::nullopt};
}

} // namespace ns3::edge
