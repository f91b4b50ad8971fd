// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DECODER_GEOMETRY_H
#define EDGE_DECODER_GEOMETRY_H

#include "edge-dnn-profile.h"

namespace ns3::edge
{

/// A decoder-only transformer with grouped-query attention and a gated feed-forward network.
struct DecoderGeometry
{
    uint64_t blocks{1};
    uint64_t width{1};
    uint64_t feedForwardWidth{1};
    uint64_t heads{1};
    uint64_t keyValueHeads{1};
    uint64_t headWidth{1};
    uint64_t vocabulary{1};
    uint32_t contextTokens{1};
    bool tiesEmbeddings{false}; //!< Whether the output's matrix is the input's.
    bool hasQkvBiases{false};
    uint64_t extraParameters{0}; //!< In each block, beyond these biases and two normalisations.
};

/// \return the model, whose MACs are those of one token with the weights, without attention
DnnProfile MakeLanguageModel(const std::string& name, const DecoderGeometry& shape);

} // namespace ns3::edge

#endif // EDGE_DECODER_GEOMETRY_H
