// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_READING_H
#define EDGE_READING_H

#include "../../../model/core/notes.h"

#include "ns3/edge-warnings.h"

#include <algorithm>

namespace ns3::edge
{

/// An entry of --columns.
struct ColumnChoice
{
    std::string column;
    std::string heading; //!< Empty to leave the column unread.
    bool isUsed{false};
};

/// What the user has settled about some files, and what there is to say once all of them are read.
/// A refusal thus stays the only message.
struct Reading
{
    std::vector<ColumnChoice> columns;
    std::string timeUnit; //!< Empty if none was given.
    bool usedTimeUnit{false};
    std::vector<std::string> notes;
    std::vector<std::string> warnings;

    void Say() const
    {
        std::for_each(notes.begin(), notes.end(), Note);
        std::for_each(warnings.begin(), warnings.end(), Warn);
    }
};

} // namespace ns3::edge

#endif // EDGE_READING_H
