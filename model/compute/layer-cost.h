// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LAYER_COST_H
#define EDGE_LAYER_COST_H

// The time and energy of a layer on a row-stationary array. doc/dnn.rst gives the equations.

#include "edge-dnn-profile.h"

namespace ns3::edge
{

/// One figure for the arithmetic and one for each level of memory.
struct Levels
{
    double mac{0};
    double registerFile{0};
    double array{0};
    double buffer{0};
    double dram{0};
};

/// An array of processing elements with register files, behind a buffer and DRAM.
struct Chip
{
    std::string name;
    uint64_t rows{1};
    uint64_t columns{1};
    double clockHz{1};
    uint64_t wordBits{16};
    uint64_t filterWords{1}; //!< In each element.
    uint64_t inputWords{1};  //!< In each element.
    uint64_t sumWords{1};    //!< In each element.
    uint64_t bufferBytes{1};
    double inputWordsPerCycle{1};  //!< From the buffer to the array, beside the arithmetic.
    double sumWordsPerCycle{1};    //!< From the array to the buffer, beside the arithmetic.
    double filterWordsPerCycle{1}; //!< Into the array, which waits for them.
    double dramBytesPerSecond{1};  //!< Traffic over the time for which it stalls the array.
    double macEnergyJ{0};
    Levels relativeEnergy; //!< Of an access to one word, in units of macEnergyJ.
    double clockPowerW{0}; //!< Clock network and leakage, while the chip works.
    bool skipsZeros{false};
    bool compressesZeros{false};
    /// If not 0, a filter that slides meets strips of whole rows, and at most so many input words,
    /// or else one channel, in a pass.
    uint64_t passInputWords{0};
};

/// The cost of a batch in a layer, or in several.
struct LayerCost
{
    double seconds{0};
    Levels energyJ;
    double clockEnergyJ{0};
    double dramBytes{0};

    /// \return the energy without DRAM
    double GetChipEnergyJ() const;
    double GetEnergyJ() const;
    LayerCost& operator+=(const LayerCost& other);
};

/// The shares of zeros in a layer's activations.
struct Zeros
{
    double input{0};
    double output{0};
};

/// \return the cost with the tiling that takes the least energy, among those that fit the chip
LayerCost FindLayerCost(const Chip& chip, const DnnLayer& layer, uint32_t batch, Zeros zeros);

} // namespace ns3::edge

#endif // EDGE_LAYER_COST_H
