// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_PROFILE_H
#define EDGE_DNN_PROFILE_H

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::edge
{

/// \ingroup edge-inference
/// A layer's geometry along its rows or along its columns.
struct DnnAxis
{
    uint64_t input{1};  //!< The input's size, without padding.
    uint64_t filter{1}; //!< The filter's taps.
    uint64_t stride{1}; //!< The step between outputs.
    uint64_t output{1}; //!< The output's size.
};

/**
 * \ingroup edge-inference
 * One layer, as a convolution. The product of an M x K input and a K x N matrix is a convolution of
 * M rows with K channels and N filters; independent products are its groups.
 */
struct DnnLayer
{
    std::string name;                 //!< What tables call it.
    DnnAxis height;                   //!< Along the rows.
    DnnAxis width;                    //!< Along the columns.
    uint64_t channels{1};             //!< Of the input, in all groups together.
    uint64_t filters{1};              //!< The output's channels, in all groups together.
    uint64_t groups{1};               //!< Each filter sees channels / groups of the channels.
    uint64_t repeats{1};              //!< How many inputs of one inference meet the same filters.
    bool hasWeights{true};            //!< False if the filters are activations, as in attention.
    std::optional<double> inputZeros; //!< The share of its inputs that are zero, if known.

    /// \return the multiply-accumulates of one inference
    uint64_t GetMacs() const;

    /// \return the number of weights, without biases
    uint64_t GetWeights() const;
};

/// \ingroup edge-inference
/// A place where a network can be split between two machines.
struct DnnCut
{
    uint32_t layers{0}; //!< How many of the network's layers come before it: neither none nor all.
    uint64_t elements{0}; //!< Of all the tensors that cross it, after pooling and activation.
};

/// \ingroup edge-inference
/// The sizes of a model that generates tokens one by one.
struct LanguageModel
{
    uint64_t parameters{0};         //!< All of them, embeddings included.
    uint64_t cacheBytesPerToken{0}; //!< Of the key-value cache, at 16 bits.
    uint32_t contextTokens{0};      //!< The most tokens of a prompt and its output together.
};

/// \ingroup edge-inference
/// The work of one inference on a neural network.
struct DnnProfile
{
    std::string name;                 //!< What the results call it.
    uint64_t macs{0};                 //!< Multiply-accumulate operations, in all layers together.
    std::vector<DnnLayer> layers{};   //!< In order. Only a layer-level model needs them.
    std::vector<DnnCut> cuts{};       //!< Where it can be split, by rising count of layers.
    std::optional<double> accuracy{}; //!< Top-1, in per cent, if known.

    /// Set for a language model. Its MACs are then those of one token, and it may have no layers.
    std::optional<LanguageModel> language{};

    /// A family's networks, by rising MACs, each with an accuracy; empty for a single network. The
    /// family's own MACs, layers, cuts and accuracy are those of its most accurate variant.
    std::vector<std::shared_ptr<const DnnProfile>> variants{};
};

} // namespace ns3::edge

#endif // EDGE_DNN_PROFILE_H
