// SPDX-License-Identifier: GPL-2.0-only

#include "layer-cost.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

// Counts are doubles here, since traffic can pass the range of any integer.

/// \return how many tiles cover the total
double
Cover(double total, double tile)
{
    return std::ceil(total / tile);
}

/// \return the smallest tile that needs no more pieces than a tile of the limit does
double
Balance(double total, double limit)
{
    return Cover(total, Cover(total, limit));
}

/// \return tile sizes from the limit down to 1, each about half of the last
std::vector<double>
ListTiles(double total, double limit)
{
    std::vector<double> tiles;
    for (double tile = std::min(total, std::floor(limit)); tile >= 1;)
    {
        tiles.push_back(Balance(total, tile));
        tile = tiles.back() > 1 ? Cover(tiles.back(), 2) : 0;
    }
    return tiles;
}

struct Axis
{
    double filter{1};
    double stride{1};
    double output{1};

    /// \return how many inputs so many neighbouring outputs need
    double Span(double outputs) const
    {
        return (outputs - 1) * std::min(stride, filter) + filter;
    }
};

/// One group of a layer, in a form that the array can hold.
struct Work
{
    Axis height;
    Axis width;
    double channels{1};
    double filters{1};
    double images{1}; //!< Inputs that share the filters.
    double copies{1}; //!< Groups, which share nothing.
    double macs{0};   //!< Of all copies.
    double weights{0};
    double outputs{0};
};

/// Taps beyond the limit become channels, and so do all taps of a filter that does not slide.
Axis
Fold(const DnnAxis& given, uint64_t limit, double& channels)
{
    const auto taps = static_cast<double>(given.filter);
    const double filter = given.output == 1 ? 1 : Balance(taps, static_cast<double>(limit));
    channels *= Cover(taps, filter);
    return {filter, static_cast<double>(given.stride), static_cast<double>(given.output)};
}

Work
Shape(const Chip& chip, const DnnLayer& layer, uint32_t batch)
{
    const uint64_t channels = layer.channels / layer.groups;
    const uint64_t filters = layer.filters / layer.groups;
    Work work;
    work.channels = static_cast<double>(channels);
    work.filters = static_cast<double>(filters);
    work.height = Fold(layer.height, chip.rows, work.channels);
    work.width = Fold(layer.width, std::min(chip.inputWords, chip.filterWords), work.channels);
    work.images = static_cast<double>(layer.repeats) * (layer.hasWeights ? batch : 1);
    work.copies = static_cast<double>(layer.groups) * (layer.hasWeights ? 1 : batch);
    work.macs = static_cast<double>(layer.GetMacs()) * batch;
    const double positions = work.height.output * work.width.output * work.images;
    work.weights = work.macs / positions;
    work.outputs = positions * work.filters * work.copies;
    if (work.height.filter == 1 && work.width.filter == 1)
    {
        // Positions that share no input can be laid out in any way: across the columns.
        work.height.output = Balance(positions, static_cast<double>(chip.columns));
        work.width.output = Cover(positions, work.height.output);
        work.images = 1;
    }
    return work;
}

/// What the array works on in one pass, and what the buffer keeps between passes.
struct Tiling
{
    double rows{1};            //!< Output rows; each takes a column of elements.
    double elementChannels{1}; //!< In each element.
    double elementFilters{1};  //!< In each element.
    double channelSets{1};     //!< Sets of elements that add up different channels.
    double filterSets{1};      //!< Sets of elements that share inputs.
    double images{1};
    double keptFilters{1}; //!< Whose partial sums stay in the buffer.
    double columns{1};     //!< Output columns.
};

class Mapper
{
  public:
    /// \param inStrips whether to keep to Chip::passInputWords
    Mapper(const Chip& chip, const Work& work, Zeros zeros, bool inStrips)
        : m_chip(chip),
          m_work(work),
          m_zeros(zeros),
          m_inStrips(inStrips),
          m_wordBytes(static_cast<double>(chip.wordBits) / 8),
          m_bufferWords(static_cast<double>(chip.bufferBytes) / m_wordBytes),
          m_imageTiles(ListTiles(work.images, work.images))
    {
    }

    std::optional<LayerCost> Search()
    {
        // A set of elements is as tall as the filter. One wider than the array is cut and stacked.
        const auto columns = static_cast<double>(m_chip.columns);
        const double stack = std::floor(static_cast<double>(m_chip.rows) / m_work.height.filter);
        std::vector<double> rowTiles = ListTiles(m_work.height.output, columns);
        for (const double pieces : ListTiles(Cover(m_work.height.output, columns), stack))
        {
            if (pieces > 1)
            {
                rowTiles.push_back(Balance(m_work.height.output, pieces * columns));
            }
        }
        for (const double rows : rowTiles)
        {
            const double abreast = std::max(1.0, std::floor(columns / rows));
            if (!m_inStrips || rows >= GetLeastStrip())
            {
                FillArray(rows, std::floor(stack / Cover(rows, columns)) * abreast);
            }
        }
        return m_best;
    }

  private:
    /// \return the rows of output that fill the array's width, or half of it under a stride
    double GetLeastStrip() const
    {
        const auto columns = static_cast<double>(m_chip.columns);
        const Axis& height = m_work.height;
        return Balance(height.output, height.stride > 1 ? Cover(columns, 2) : columns);
    }

    bool FitsPass(const Tiling& tiling) const
    {
        const double channels = tiling.elementChannels * tiling.channelSets;
        const double words =
            channels * m_work.height.Span(tiling.rows) * m_work.width.Span(m_work.width.output);
        return channels == 1 || words <= static_cast<double>(m_chip.passInputWords);
    }

    void FillArray(double rows, double sets)
    {
        const double taps = m_work.width.filter;
        const auto filterWords = static_cast<double>(m_chip.filterWords);
        const double inputWords = std::min(static_cast<double>(m_chip.inputWords), filterWords);
        for (const double channels : ListTiles(m_work.channels, inputWords / taps))
        {
            const double room =
                std::min(static_cast<double>(m_chip.sumWords), filterWords / (channels * taps));
            for (const double filters : ListTiles(m_work.filters, room))
            {
                for (const double channelSets : ListTiles(Cover(m_work.channels, channels), sets))
                {
                    const double filterSets =
                        Balance(Cover(m_work.filters, filters), std::floor(sets / channelSets));
                    FillBuffer({rows, channels, filters, channelSets, filterSets});
                }
            }
        }
    }

    void FillBuffer(Tiling tiling)
    {
        if (m_inStrips && !FitsPass(tiling))
        {
            return;
        }
        const double passFilters = tiling.elementFilters * tiling.filterSets;
        const double passes = Cover(m_work.filters, passFilters);
        for (const double keptPasses : ListTiles(passes, passes))
        {
            tiling.keptFilters = std::min(m_work.filters, keptPasses * passFilters);
            for (const double images : m_imageTiles)
            {
                tiling.images = images;
                if (GetBufferWords(tiling, m_inStrips ? m_work.width.output : 1) <= m_bufferWords)
                {
                    const double first = GetBufferWords(tiling, 1);
                    const double each = GetBufferWords(tiling, 2) - first;
                    const double most = 1 + std::floor((m_bufferWords - first) / each);
                    tiling.columns = Balance(m_work.width.output, most);
                    const LayerCost cost = Evaluate(tiling);
                    m_best = m_best && m_best->GetEnergyJ() <= cost.GetEnergyJ() ? m_best : cost;
                }
            }
        }
    }

    /// \return the inputs of a pass, and the partial sums that are kept
    double GetBufferWords(const Tiling& tiling, double columns) const
    {
        const double inputs = tiling.elementChannels * tiling.channelSets *
                              m_work.height.Span(tiling.rows) * m_work.width.Span(columns);
        return tiling.images * (inputs + tiling.keptFilters * tiling.rows * columns);
    }

    /// \return the share of activations that crosses to DRAM. Run lengths add a third to the rest.
    double Compress(double zeros) const
    {
        return m_chip.compressesZeros ? std::min(1.0, (1 - zeros) * 4 / 3) : 1;
    }

    LayerCost Evaluate(const Tiling& tiling) const
    {
        const Work& work = m_work;
        const double rowTiles = Cover(work.height.output, tiling.rows);
        const double columnTiles = Cover(work.width.output, tiling.columns);
        const double tiles = rowTiles * columnTiles * Cover(work.images, tiling.images);
        const double channelPasses =
            Cover(work.channels, tiling.elementChannels * tiling.channelSets);
        const double filterPasses = Cover(work.filters, tiling.elementFilters * tiling.filterSets);

        // Words. Neighbouring tiles each read the inputs that they share.
        const double inputs = work.copies * work.images * work.channels * rowTiles *
                              work.height.Span(work.height.output / rowTiles) * columnTiles *
                              work.width.Span(work.width.output / columnTiles);
        const double inputFetches = inputs * Cover(work.filters, tiling.keptFilters);
        const double filterLoads = work.weights * tiles;
        const bool filtersStay =
            work.weights / work.copies + GetBufferWords(tiling, tiling.columns) <= m_bufferWords;
        const double filterFetches = filtersStay ? work.weights : filterLoads;
        const double sums = work.outputs * channelPasses;
        const double elementInputs = inputs * filterPasses * tiling.filterSets * tiling.rows *
                                     work.height.filter / work.height.Span(tiling.rows);
        const double elementFills = elementInputs + filterLoads * tiling.rows;

        Levels count;
        count.mac = work.macs * (m_chip.skipsZeros ? 1 - m_zeros.input : 1);
        count.registerFile = work.macs + 3 * count.mac + elementFills;
        count.array = elementFills + sums * work.height.filter * tiling.channelSets;
        count.buffer =
            inputFetches + inputs * filterPasses + filterFetches + filterLoads + 2 * sums;
        count.dram = inputFetches * Compress(m_zeros.input) + filterFetches +
                     work.outputs * Compress(m_zeros.output);

        const double macCycles = work.copies * work.images * rowTiles * work.width.output *
                                 channelPasses * filterPasses * tiling.elementChannels *
                                 tiling.elementFilters * work.width.filter;
        const double cycles = std::max({macCycles,
                                        inputs * filterPasses / m_chip.inputWordsPerCycle,
                                        sums / m_chip.sumWordsPerCycle});
        return Price(count, cycles + filterLoads / m_chip.filterWordsPerCycle);
    }

    LayerCost Price(const Levels& count, double cycles) const
    {
        const Levels& relative = m_chip.relativeEnergy;
        const double unitJ = m_chip.macEnergyJ;
        LayerCost cost;
        cost.dramBytes = count.dram * m_wordBytes;
        cost.seconds = cycles / m_chip.clockHz + cost.dramBytes / m_chip.dramBytesPerSecond;
        cost.energyJ = {unitJ * relative.mac * count.mac,
                        unitJ * relative.registerFile * count.registerFile,
                        unitJ * relative.array * count.array,
                        unitJ * relative.buffer * count.buffer,
                        unitJ * relative.dram * count.dram};
        cost.clockEnergyJ = m_chip.clockPowerW * cost.seconds;
        return cost;
    }

    const Chip& m_chip;
    Work m_work;
    Zeros m_zeros;
    bool m_inStrips;
    double m_wordBytes;
    double m_bufferWords;
    std::vector<double> m_imageTiles;
    std::optional<LayerCost> m_best;
};

} // namespace

double
LayerCost::GetChipEnergyJ() const
{
    return energyJ.mac + energyJ.registerFile + energyJ.array + energyJ.buffer + clockEnergyJ;
}

double
LayerCost::GetEnergyJ() const
{
    return GetChipEnergyJ() + energyJ.dram;
}

LayerCost&
LayerCost::operator+=(const LayerCost& other)
{
    seconds += other.seconds;
    energyJ.mac += other.energyJ.mac;
    energyJ.registerFile += other.energyJ.registerFile;
    energyJ.array += other.energyJ.array;
    energyJ.buffer += other.energyJ.buffer;
    energyJ.dram += other.energyJ.dram;
    clockEnergyJ += other.clockEnergyJ;
    dramBytes += other.dramBytes;
    return *this;
}

LayerCost
FindLayerCost(const Chip& chip, const DnnLayer& layer, uint32_t batch, Zeros zeros)
{
    const Work work = Shape(chip, layer, batch);
    std::optional<LayerCost> cost;
    if (chip.passInputWords > 0 && work.height.filter * work.width.filter > 1)
    {
        cost = Mapper(chip, work, zeros, true).Search();
    }
    // Rows that are too long for the buffer must be cut after all.
    cost = cost ? cost : Mapper(chip, work, zeros, false).Search();
    if (!cost)
    {
        throw std::invalid_argument("the buffer of " + chip.name +
                                    " is too small for the least tile of the layer " + layer.name);
    }
    return *cost;
}

} // namespace ns3::edge
