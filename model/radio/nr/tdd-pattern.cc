// SPDX-License-Identifier: GPL-2.0-only

#include "tdd-pattern.h"

#include <algorithm>
#include <cctype>
#include <sstream>
#include <stdexcept>

namespace ns3::edge
{

namespace
{

constexpr std::size_t LONGEST_PATTERN = 80;

/// A user needs a guard between hearing and sending, and that is all that a special slot is for.
bool
IsValidPattern(const std::string& slots)
{
    const auto has = [&slots](char kind) { return slots.find(kind) != std::string::npos; };
    for (std::size_t i = 0; i < slots.size(); ++i)
    {
        const char next = slots[(i + 1) % slots.size()];
        if (slots[i] != 'U' && slots[i] != (next == 'U' ? 'S' : 'D'))
        {
            return false;
        }
    }
    return has('D') && has('U') && slots.size() <= LONGEST_PATTERN;
}

/// By TS 38.521-4, A.1.2.
std::string
GetUsualSpecialSlot(const std::string& slots)
{
    if (slots == "DSUU")
    {
        return "12:2:0";
    }
    return slots == "DDDDDDDSUU" ? "6:4:4" : "10:2:2";
}

} // namespace

TddPattern::TddPattern(const std::string& pattern, const std::string& special)
    : m_slots(pattern)
{
    std::transform(m_slots.begin(), m_slots.end(), m_slots.begin(), [](unsigned char letter) {
        return static_cast<char>(std::toupper(letter));
    });
    if (m_slots == "FDD")
    {
        m_slots = "F";
    }
    else if (!IsValidPattern(m_slots))
    {
        throw std::invalid_argument(
            "--tdd (ns3::edge::NrAirInterface::Tdd) is '" + pattern.substr(0, LONGEST_PATTERN) +
            "'; it must be fdd, DDDSU, DDDDDDDSUU, DDDSUDDSUU, DSUU, or another row of up to 80 "
            "of D, S and U that has all three, and one S just before each run of U");
    }
    std::istringstream text(special.empty() ? GetUsualSpecialSlot(m_slots) : special);
    uint32_t guard = 0;
    char first = 0;
    char second = 0;
    text >> m_specialDown >> first >> guard >> second >> m_specialUp;
    if (!text || !text.eof() || first != ':' || second != ':' || m_specialDown < 6 || guard < 1 ||
        uint64_t{m_specialDown} + guard + m_specialUp != SYMBOLS_IN_SLOT)
    {
        throw std::invalid_argument("ns3::edge::NrAirInterface::SpecialSlot is '" +
                                    special.substr(0, LONGEST_PATTERN) +
                                    "'; it must be the symbols down:guard:up, such as 10:2:2, "
                                    "with 14 in all, at least 6 down and at least 1 of guard");
    }
}

bool
TddPattern::IsFdd() const
{
    return m_slots == "F";
}

int64_t
TddPattern::GetLength() const
{
    return static_cast<int64_t>(m_slots.size());
}

std::string
TddPattern::Describe() const
{
    return IsFdd() ? "FDD"
                   : m_slots + " (" + std::to_string(m_specialDown) + ":" +
                         std::to_string(SYMBOLS_IN_SLOT - m_specialDown - m_specialUp) + ":" +
                         std::to_string(m_specialUp) + ")";
}

uint32_t
TddPattern::CountSymbols(Direction direction, int64_t slot) const
{
    if (GetKind(slot) == 'S')
    {
        return direction == Direction::DOWN ? m_specialDown : m_specialUp;
    }
    return Carries(direction, slot) ? SYMBOLS_IN_SLOT : 0;
}

bool
TddPattern::Carries(Direction direction, int64_t slot) const
{
    return IsFdd() || (GetKind(slot) == 'U') == (direction == Direction::UP);
}

int64_t
TddPattern::FindNext(Direction direction, int64_t slot) const
{
    while (!Carries(direction, slot))
    {
        ++slot;
    }
    return slot;
}

char
TddPattern::GetKind(int64_t slot) const
{
    return m_slots[slot % GetLength()];
}

} // namespace ns3::edge
