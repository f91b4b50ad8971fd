// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_USER_COLUMN_H
#define EDGE_USER_COLUMN_H

#include "../input/table-input.h"

namespace ns3::edge
{

/// \return the column by which arrivals and positions name the same user
inline TableColumn
GetUserColumn()
{
    return {"user",
            {"user_id",
             "user_index",
             "user_name",
             "user_no",
             "user_nr",
             "user_num",
             "user_number",
             "uid",
             "ue",
             "ue_id"}};
}

} // namespace ns3::edge

#endif // EDGE_USER_COLUMN_H
