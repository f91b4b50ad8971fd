// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TIME_COLUMN_H
#define EDGE_TIME_COLUMN_H

// A table's times, in whichever of the usual ways it gives them.

#include "table-input.h"

namespace ns3::edge
{

/// \return the columns that can hold times, for the TableInput
std::vector<TableColumn> ListTimeColumns();

/**
 * Numbers under time or time_ms count from zero. Dates, times of day, Unix times and anything under
 * timestamp count from the earliest.
 *
 * \return each row's time in nanoseconds, at most 1e8 seconds
 * \throws std::runtime_error if there are no rows, or their times are bad or ambiguous
 */
std::vector<int64_t> ReadTimeColumn(const TableInput& table);

} // namespace ns3::edge

#endif // EDGE_TIME_COLUMN_H
