// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TABLE_INPUT_H
#define EDGE_TABLE_INPUT_H

// The one reader of tables: CSV as spreadsheets and scripts save it.

#include "table-number.h"
#include "table-record.h"
#include "text-input.h"

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <vector>

namespace ns3::edge
{

/// A column that a format knows. Headings match by their letters and digits alone, in any case, so
/// the alias "x_m" also stands for "X (m)".
struct TableColumn
{
    std::string name;                   //!< What the code and the messages call it.
    std::vector<std::string> aliases{}; //!< Its other headings.
    std::string kin{}; //!< A column whose numbers are written like this one's, as x is for y.
};

/// \return the heading's letters and digits in lower case; the micro sign counts as u
std::string FoldHeading(const std::string& heading);

class TableInput;

/// One row of a table. Each refusal is a std::runtime_error that names file, line and column.
class TableRow
{
  public:
    TableRow(const TableInput& table, std::size_t line, std::vector<std::string> fields);

    std::size_t GetLine() const;

    /// \return the field without its padding and quotes; empty if the row or the table lacks it
    std::string GetText(const std::string& column) const;

    /// \return a finite number, in the range
    double GetNumber(const std::string& column,
                     double least = std::numeric_limits<double>::lowest(),
                     double most = std::numeric_limits<double>::max()) const;

    /// \return a whole number, in the range, which must end below 2^53
    uint64_t GetCount(const std::string& column, uint64_t least, uint64_t most) const;

    /// Refuses a row whose column format, if it has one, names another format or version.
    void CheckFormat(const std::string& format) const;

    /// Refuses with "FILE, line N: COLUMN is FIELD; it must be VALID".
    [[noreturn]] void RefuseField(const std::string& column, const std::string& valid) const;

    /// Refuses with "FILE, line N: MESSAGE".
    [[noreturn]] void Refuse(const std::string& message) const;

  private:
    friend class TableInput;

    const TableInput& m_table;
    std::size_t m_line;
    std::vector<std::string> m_fields;
};

/**
 * A table whose fields are parted by commas, semicolons, tabs or what a sep= line names. Its header
 * is whichever of its first lines has the most known headings. Titles above it, unknown columns,
 * empty rows, remarks that start with #, repeats of the header and last rows of totals are passed
 * over.
 */
class TableInput
{
  public:
    /**
     * \param ordered how many of the first columns the format defines by their places. Where the
     * header does not contradict that order, these need not be named rightly, and rows may go on
     * past the header's end. Such a format finds its own totals.
     * \throws std::runtime_error if no line has a known heading, a column is there twice, or the
     * rows are not those of one table
     */
    TableInput(TextInput input, std::vector<TableColumn> columns, std::size_t ordered = 0);

    const TextInput& GetInput() const;

    /// \return whether the header has the column
    bool Has(const std::string& column) const;

    /// \return the heading of a column that the header has, as the file spells it
    const std::string& GetHeading(const std::string& column) const;

    /// \return whether a column that the header has goes by one of these headings
    bool IsHeaded(const std::string& column, const std::vector<std::string>& headings) const;

    /// \return all the headings, known or not, as the file spells them
    const std::vector<std::string>& GetHeadings() const;

    /// Refuses a table that lacks any of these columns.
    void Require(const std::vector<std::string>& columns) const;

    /// Refuses with the header's line, the message and the headings that were found.
    [[noreturn]] void RefuseHeader(const std::string& message) const;

    /// \return the first row below the header, if there is one
    std::optional<TableRow> GetFirstRow() const;

    /// Hands over each row below the header. \return how many there were
    std::size_t ForEachRow(const std::function<void(const TableRow&)>& use) const;

  private:
    friend class TableRow;

    using Cursor = RecordCursor;

    /// \return the next row that holds data
    std::optional<TableRow> ReadRow(Cursor& cursor) const;
    /// \return the next record that is not empty, a remark or the header again, and sets its line
    std::optional<Record> ReadFields(Cursor& cursor, std::size_t& line) const;
    void CheckWidth(std::size_t line, const Record& record) const;
    const std::string& GetKin(const std::string& column) const;

    // In table-header.cc.
    const TableColumn* FindColumn(const std::string& heading) const;
    /// \return whether the fields are free of a title's labels, and how many columns they head
    std::pair<bool, std::size_t> CountHeadings(const std::vector<std::string>& fields) const;
    void FindHeader();
    /// Refuses if a line of the title, which has a known heading, is the header of rows of its own.
    void CheckTitleLine(Cursor cursor, char separator) const;
    bool FollowsOrder() const;
    void PlaceColumns();

    // In table-totals.cc.
    /// \return whether this record and all from the cursor on are rows of totals
    bool StartsTotals(const Record& record, Cursor cursor) const;
    static bool MentionsTotal(const TableRow& row);
    /// Refuses a row that would be read, but is labelled as a total and adds up the rows above.
    void CheckSubtotals() const;

    TextInput m_input;
    std::vector<TableColumn> m_columns;
    std::map<std::string, std::size_t> m_known; //!< Each folded heading's index in m_columns.
    std::size_t m_ordered;
    bool m_dropsTotals;
    char m_separator{','};
    std::size_t m_headerLine{1};
    std::vector<std::string> m_headings;
    std::size_t m_headerWidth{0};                //!< With the empty headings at the end.
    std::map<std::string, std::size_t> m_places; //!< Of the known columns, by name.
    Cursor m_body;
    DecimalMarks m_marks;
};

} // namespace ns3::edge

#endif // EDGE_TABLE_INPUT_H
