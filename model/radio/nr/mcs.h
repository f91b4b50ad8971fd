// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_MCS_H
#define EDGE_MCS_H

// NR's modulations and codes: the sizes of transport blocks, and their errors.

#include <cstdint>

namespace ns3::edge
{

/// A row of an MCS table.
struct Mcs
{
    uint32_t order;  //!< Bits in a symbol.
    double rate1024; //!< The code's rate, times 1024.
    double beta;     //!< Of the exponential effective SINR.

    /// \return the bits in a resource element
    double GetEfficiency() const
    {
        return order * rate1024 / 1024;
    }
};

/// The equal parts of a transport block that are decoded apart.
struct CodeBlocks
{
    double count;
    double bits; //!< In each, with its checksums.
};

/// \param table 1, up to 64-QAM, or 2, up to 256-QAM; here and below
uint32_t CountMcs(uint32_t table);
const Mcs& GetMcs(uint32_t table, uint32_t mcs);

/// \return those of one resource block that count towards a block's size
double CountResourceElements(uint32_t symbols, uint32_t overheadPerPrb);

/// By TS 38.214, 5.1.3.2. \param resourceElements over all resource blocks and layers
double GetTransportBlockBits(const Mcs& mcs, double resourceElements);

CodeBlocks SplitBlock(const Mcs& mcs, double transportBits);

/// \return the chance that any of the code blocks fails
double GetErrorRate(uint32_t table, uint32_t mcs, const CodeBlocks& blocks, double sinrDb);

/// The inverse of GetErrorRate().
double GetRequiredSinrDb(uint32_t table, uint32_t mcs, const CodeBlocks& blocks, double errorRate);

} // namespace ns3::edge

#endif // EDGE_MCS_H
