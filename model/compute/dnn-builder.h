// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_BUILDER_H
#define EDGE_DNN_BUILDER_H

#include "edge-dnn-profile.h"

namespace ns3::edge
{

/// A square feature map, as a DnnBuilder made it.
struct FeatureMap
{
    uint64_t side;
    uint64_t channels;
    std::size_t step; //!< The builder's step that made it.
};

/// A square sliding window.
struct SlidingWindow
{
    uint64_t size;
    uint64_t stride{1};
    uint64_t padding{0}; //!< On both sides together.

    /// \return a window that is padded so that only its stride shrinks the map
    static SlidingWindow Same(uint64_t size, uint64_t stride = 1);

    uint64_t Slide(uint64_t side) const;
};

/// Collects a network's layers, and works out each one's output and what crosses each cut.
class DnnBuilder
{
  public:
    using Map = FeatureMap;

    Map Input(uint64_t side, uint64_t channels = 3);
    Map Conv(const std::string& name,
             Map in,
             uint64_t filters,
             SlidingWindow window,
             uint64_t groups = 1);
    Map Dense(const std::string& name, Map in, uint64_t outputs);

    /// Adds any layer. Its output is flat.
    Map Layer(const DnnLayer& layer, const std::vector<Map>& inputs);

    // These steps are not layers, as they have no MACs.
    Map Pool(Map in, SlidingWindow window = {3, 2});
    Map PoolAll(Map in);
    Map Sum(Map a, Map b);
    Map Concatenate(const std::vector<Map>& parts);
    Map Slice(Map in, uint64_t channels);

    /// \param zerosPercent measured in the inputs of the first layers, in order
    std::shared_ptr<const DnnProfile> Finish(const std::string& name,
                                             std::optional<double> accuracy = std::nullopt,
                                             const std::vector<double>& zerosPercent = {});

  private:
    struct Step
    {
        uint32_t layers;        //!< So far, with this step's own.
        uint64_t elements;      //!< Of its output.
        std::size_t lastReader; //!< The last step that needs its output.
    };

    Map AddStep(const std::vector<Map>& inputs, uint64_t side, uint64_t channels);
    std::vector<DnnCut> FindCuts() const;

    DnnProfile m_dnn;
    std::vector<Step> m_steps;
};

/// \return the layer that multiplies an m x k input by a k x n matrix, once for each group
DnnLayer MakeProduct(std::string name, uint64_t m, uint64_t k, uint64_t n, uint64_t groups = 1);

/// \return the elements of a layer's output
uint64_t CountActivations(const DnnLayer& layer);

/// \param variants at least one, each with an accuracy, in any order
DnnProfile MakeFamily(const std::string& name,
                      std::vector<std::shared_ptr<const DnnProfile>> variants);

} // namespace ns3::edge

#endif // EDGE_DNN_BUILDER_H
