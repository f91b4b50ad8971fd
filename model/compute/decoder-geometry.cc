// SPDX-License-Identifier: GPL-2.0-only

#include "decoder-geometry.h"

namespace ns3::edge
{

DnnProfile
MakeLanguageModel(const std::string& name, const DecoderGeometry& shape)
{
    const uint64_t queries = shape.heads * shape.headWidth;
    const uint64_t keysAndValues = 2 * shape.keyValueHeads * shape.headWidth;
    const uint64_t matrices =
        shape.width * (2 * queries + keysAndValues + 3 * shape.feedForwardWidth);
    const uint64_t vectors = 2 * shape.width + (shape.hasQkvBiases ? queries + keysAndValues : 0) +
                             shape.extraParameters;
    const uint64_t embedding = shape.vocabulary * shape.width;
    const uint64_t outsideBlocks = (shape.tiesEmbeddings ? 1 : 2) * embedding + shape.width;

    DnnProfile dnn{name, shape.blocks * matrices + embedding};
    dnn.language = {shape.blocks * (matrices + vectors) + outsideBlocks,
                    2 * shape.blocks * keysAndValues,
                    shape.contextTokens};
    return dnn;
}

} // namespace ns3::edge
