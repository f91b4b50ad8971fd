// SPDX-License-Identifier: GPL-2.0-only

#include "dnn-catalogue.h"

#include "decoder-geometry.h"
#include "dnn-architectures.h"

#include <algorithm>
#include <map>
#include <sstream>

// Accuracies are top-1 on ImageNet, in per cent. doc/dnn.rst names their sources.

namespace ns3::edge
{
namespace
{

using Dnns = std::vector<std::shared_ptr<const DnnProfile>>;

/// For each factor on the channels, the accuracy at each side of the image.
using AccuracyTable = std::map<double, std::map<uint64_t, double>>;

std::shared_ptr<const DnnProfile>
Share(DnnProfile dnn)
{
    return std::make_shared<const DnnProfile>(std::move(dnn));
}

std::shared_ptr<const DnnProfile>
MakeMobileNets(const std::string& family,
               DnnBuilder (*build)(double, uint64_t),
               const AccuracyTable& table)
{
    Dnns variants;
    for (const auto& [width, accuracies] : table)
    {
        for (const auto& [side, accuracy] : accuracies)
        {
            std::ostringstream name;
            name.imbue(std::locale::classic());
            name << family << '-' << width << (width == 1 ? ".0-" : "-") << side;
            variants.push_back(build(width, side).Finish(name.str(), accuracy));
        }
    }
    return Share(MakeFamily(family, variants));
}

Dnns
MakeFamilies(const std::shared_ptr<const DnnProfile>& resNet50)
{
    const AccuracyTable version1{
        {0.25, {{128, 44.116}, {160, 47.808}, {192, 49.478}, {224, 51.848}}},
        {0.5, {{128, 57.918}, {160, 60.842}, {192, 63.246}, {224, 64.348}}},
        {0.75, {{128, 63.716}, {160, 66.384}, {192, 68.242}, {224, 69.262}}},
        {1.0, {{128, 66.604}, {160, 69.106}, {192, 70.626}, {224, 71.676}}},
    };
    const AccuracyTable version2{
        {0.35, {{96, 47.140}, {128, 52.172}, {160, 56.988}, {192, 59.322}, {224, 60.976}}},
        {0.5, {{96, 52.446}, {128, 58.402}, {160, 61.668}, {192, 64.282}, {224, 65.750}}},
        {0.75, {{96, 59.822}, {128, 64.038}, {160, 66.750}, {192, 68.834}, {224, 70.122}}},
        {1.0, {{96, 61.224}, {128, 66.036}, {160, 69.016}, {192, 70.738}, {224, 71.770}}},
        {1.3, {{224, 75.012}}},
        {1.4, {{224, 75.690}}},
    };
    const Dnns efficientNets{
        BuildEfficientNetLite(1.0, 1.0, 224).Finish("efficientnet-lite0", 75.068),
        BuildEfficientNetLite(1.0, 1.1, 240).Finish("efficientnet-lite1", 76.642),
        BuildEfficientNetLite(1.1, 1.2, 260).Finish("efficientnet-lite2", 77.542),
        BuildEfficientNetLite(1.2, 1.4, 280).Finish("efficientnet-lite3", 79.268),
        BuildEfficientNetLite(1.4, 1.8, 300).Finish("efficientnet-lite4", 80.676),
    };
    const Dnns resNets{
        BuildResNet({2, 2, 2, 2}, false).Finish("resnet18", 69.752),
        BuildResNet({3, 4, 6, 3}, false).Finish("resnet34", 73.298),
        resNet50,
        BuildResNet({3, 4, 23, 3}, true).Finish("resnet101", 77.404),
        BuildResNet({3, 8, 36, 3}, true).Finish("resnet152", 78.330),
    };
    return {MakeMobileNets("mobilenet-v1", BuildMobileNetV1, version1),
            MakeMobileNets("mobilenet-v2", BuildMobileNetV2, version2),
            Share(MakeFamily("efficientnet-lite", efficientNets)),
            Share(MakeFamily("resnet", resNets))};
}

Dnns
MakeNetworks(const std::shared_ptr<const DnnProfile>& resNet50)
{
    // The zeros of AlexNet and VGG-16 are from Chen et al., JSSC 52(1), 2017 (second-hand), and
    // those of GoogLeNet and SqueezeNet from CNNergy (Manasi et al., TVLSI 28(8), 2020), rounded.
    const std::vector<double> alexNetZeros{0, 38.7, 72.5, 79.3, 77.6};
    return {
        BuildAlexNet(224).Finish("alexnet", std::nullopt, alexNetZeros),
        BuildAlexNet(227).Finish("alexnet-227", std::nullopt, alexNetZeros),
        BuildGoogLeNet().Finish("googlenet", 68.0, {0,  17, 46, 45, 45, 45, 45, 22, 18, 52, 52, 52,
                                                    55, 43, 19, 60, 60, 60, 46, 32, 27, 81, 81, 81,
                                                    42, 31, 53, 56, 56, 56, 49, 42, 25, 62, 62, 62,
                                                    61, 44, 35, 79, 79, 79, 41, 35, 57, 63, 63, 63,
                                                    41, 37, 33, 69, 69, 69, 75, 59, 46, 37}),
        BuildVgg(3).Finish(
            "vgg16",
            71.594,
            {1.6, 47.7, 24.8, 38.7, 39.7, 58.1, 58.7, 64.3, 74.7, 85.4, 79.4, 87.4, 88.5}),
        BuildVgg(4).Finish("vgg19", 72.400),
        resNet50,
        BuildMobileNetV1(1, 224).Finish("mobilenet", 71.676),
        BuildSqueezeNet().Finish("squeezenet", 59.5, {0,  18, 15, 15, 55, 19, 19, 26, 23,
                                                      23, 62, 28, 28, 42, 27, 27, 71, 33,
                                                      33, 79, 47, 47, 62, 43, 43, 93}),
        BuildBertBase().Finish("bert-base"),
    };
}

Dnns
MakeLanguageModels()
{
    const auto make = [](const char* name, const DecoderGeometry& shape) {
        return Share(MakeLanguageModel(name, shape));
    };
    return {
        make("llama-3.2-1b", {16, 2048, 8192, 32, 8, 64, 128256, 131072, true}),
        make("llama-3.2-3b", {28, 3072, 8192, 24, 8, 128, 128256, 131072, true}),
        make("llama-3.1-8b", {32, 4096, 14336, 32, 8, 128, 128256, 131072}),
        make("llama-2-70b", {80, 8192, 28672, 64, 8, 128, 32000, 4096}),
        make("deepseek-r1-1.5b", {28, 1536, 8960, 12, 2, 128, 151936, 131072, false, true}),
        make("deepseek-r1-8b", {32, 4096, 14336, 32, 8, 128, 128256, 131072}),
        make("deepseek-r1-14b", {48, 5120, 13824, 40, 8, 128, 152064, 131072, false, true}),
    };
}

const Dnns&
GetCatalogue()
{
    static const Dnns catalogue = [] {
        const auto resNet50 = BuildResNet({3, 4, 6, 3}, true).Finish("resnet50", 76.156);
        Dnns all;
        for (const Dnns& part :
             {MakeNetworks(resNet50), MakeFamilies(resNet50), MakeLanguageModels()})
        {
            all.insert(all.end(), part.begin(), part.end());
        }
        return all;
    }();
    return catalogue;
}

} // namespace

std::vector<std::string>
ListDnns(bool withVariants)
{
    std::vector<std::string> names;
    for (const auto& dnn : GetCatalogue())
    {
        names.push_back(dnn->name);
        for (const auto& variant : withVariants ? dnn->variants : Dnns())
        {
            names.push_back(variant->name);
        }
    }
    return names;
}

std::shared_ptr<const DnnProfile>
FindDnn(const std::string& name)
{
    const auto isNamed = [&name](const auto& dnn) { return dnn->name == name; };
    for (const auto& dnn : GetCatalogue())
    {
        const auto variant = std::find_if(dnn->variants.begin(), dnn->variants.end(), isNamed);
        if (isNamed(dnn) || variant != dnn->variants.end())
        {
            return isNamed(dnn) ? dnn : *variant;
        }
    }
    return nullptr;
}

} // namespace ns3::edge
