// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_REQUEST_COLUMNS_H
#define EDGE_REQUEST_COLUMNS_H

#include "../../../model/optimizer/range-check.h"
#include "../input/table-input.h"

#include "ns3/edge-request.h"

#include <array>

namespace ns3::edge
{

/// The columns by which a row of arrivals has its own network, sizes, limits and tokens. An
/// empty field leaves the client's.
class RequestColumns
{
  public:
    static void AddTo(std::vector<TableColumn>& columns);

    explicit RequestColumns(const TableInput& table);

    /// \return a row's options, or null if it has none; its priority, accuracy and tokens hold only
    /// once every row has been read before
    std::shared_ptr<const RequestOptions> Read(const TableRow& row);

  private:
    using Fields = std::array<std::string, 6>;

    std::shared_ptr<const RequestOptions> ReadShared(const TableRow& row);

    /// Public traces use some headings for other things, and they must still open.
    /// \return a column's number, unless it is empty or any so far was out of the range
    std::optional<double> ReadIfValid(const TableRow& row, std::size_t column, const Range& range);

    std::array<bool, 8> m_isRead{};                                  //!< By column.
    std::map<Fields, std::shared_ptr<const RequestOptions>> m_known; //!< So that rows share them.
};

} // namespace ns3::edge

#endif // EDGE_REQUEST_COLUMNS_H
