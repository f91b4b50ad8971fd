// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TIME_COLUMN_H
#define EDGE_TIME_COLUMN_H

#include "date-text.h"
#include "table-input.h"

namespace ns3::edge
{

/// A table's times, in whichever of the usual ways its first row gives them. Plain numbers under
/// time count from zero. Dates, Unix times and anything under timestamp count from the earliest.
class TimeColumn
{
  public:
    /// \return the columns that can hold times, for the TableInput
    static std::vector<TableColumn> ListColumns();

    /// \throws std::runtime_error if there is no such column, or no row
    TimeColumn(const TableInput& table, Reading& reading);

    /// \return the row's time in nanoseconds, from which GetOrigin() is yet to be taken
    int64_t Read(const TableRow& row);

    /// After the last row, refuses or warns of what is still unclear. \return how times were read
    std::string Finish(Reading& reading, std::size_t rows) const;

    /// \return what Read() gives for time zero, once it has seen every row
    int64_t GetOrigin() const;

  private:
    int64_t ReadNumber(const TableRow& row);
    int64_t ReadDate(const TableRow& row);
    DateText ParseDate(const TableRow& row) const;
    /// \return the order of day, month and year that the whole column bears out
    std::size_t FindOrder() const;

    const TableInput& m_table;
    std::string m_column;
    double m_perSecond{0}; //!< Of plain numbers and Unix times; zero for dates.
    bool m_isUnix{false};
    bool m_hasUnit{false}; //!< Whether the heading or the user has named it.
    std::optional<std::size_t> m_order;

    // What the rows so far have shown.
    int64_t m_earliest{INT64_MAX};
    int64_t m_latest{INT64_MIN};
    std::string m_earliestText;
    std::optional<std::string> m_idleDate; //!< Beside plain numbers.
    std::optional<DateText> m_last;
    std::size_t m_lastLine{0};
    bool m_isRound{true}; //!< Whether all are midnights, whole numbers, or Unix times cut short.
};

} // namespace ns3::edge

#endif // EDGE_TIME_COLUMN_H
