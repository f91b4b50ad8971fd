// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TDD_PATTERN_H
#define EDGE_TDD_PATTERN_H

#include "ns3/edge-direction.h"

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::edge
{

constexpr uint32_t SYMBOLS_IN_SLOT = 14;

/// Which symbols of which slots each direction has. Slots are counted from time zero.
class TddPattern
{
  public:
    /**
     * \param pattern such as DDDSU, or fdd
     * \param special the special slot's symbols, such as 10:2:2; empty for the pattern's usual ones
     * \throws std::invalid_argument with the valid choices
     */
    explicit TddPattern(const std::string& pattern = "fdd", const std::string& special = "");

    bool IsFdd() const;
    int64_t GetLength() const;
    std::string Describe() const;

    uint32_t CountSymbols(Direction direction, int64_t slot) const;

    /// A special slot carries data down, but only sounding up.
    bool Carries(Direction direction, int64_t slot) const;

    /// \return the first slot from one on that carries a direction's data and control
    int64_t FindNext(Direction direction, int64_t slot) const;

  private:
    char GetKind(int64_t slot) const;

    std::string m_slots; //!< F for both directions.
    uint32_t m_specialDown{10};
    uint32_t m_specialUp{2};
};

} // namespace ns3::edge

#endif // EDGE_TDD_PATTERN_H
