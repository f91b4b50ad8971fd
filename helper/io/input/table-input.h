// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TABLE_INPUT_H
#define EDGE_TABLE_INPUT_H

// The one reader of tables: CSV as spreadsheets and scripts save it, and rows of JSON.

#include "json-rows.h"
#include "reading.h"
#include "table-number.h"

#include <cstdint>
#include <functional>
#include <limits>

namespace ns3::edge
{

/// A column that a format knows. Headings match by their letters and digits alone, in any case, so
/// the alias "x_m" also stands for "X (m)".
struct TableColumn
{
    std::string name;                   //!< What the code calls it.
    std::vector<std::string> aliases{}; //!< Its other headings.
    std::string kin{}; //!< A column whose numbers are written like this one's, as x is for y.
    bool rises{false}; //!< Whether its numbers mostly rise from row to row, as times do.
};

/// \return the column that goes by the heading, or null
const TableColumn* FindColumn(const std::vector<TableColumn>& columns, const std::string& heading);

/// \return such as "x, y or id"
std::string ListNames(const std::vector<TableColumn>& columns);

/// Lines of a file, of which a message names the first ten.
struct LineList
{
    std::size_t count{0};
    std::string text{"none"};

    void Add(std::size_t line);
    std::string Describe() const;
};

class TableRow;

/// A table whose fields are parted by commas, semicolons, tabs or what a sep= line names. Its
/// header is whichever of its first lines has the most known headings.
class TableInput
{
  public:
    /**
     * \param ordered how many of the first columns the format defines by their places. Where the
     * header does not contradict that order, these need not be named rightly, and rows may be of
     * any length. Such a format finds its own totals.
     * \param reading null for a format that --columns does not serve, which warns at once
     * \throws std::runtime_error if no line has a known heading, or a column is there twice
     */
    TableInput(TextInput input,
               std::vector<TableColumn> columns,
               std::size_t ordered = 0,
               std::shared_ptr<Reading> reading = nullptr);

    const TextInput& GetInput() const;

    /// \return whether the header has the column
    bool Has(std::string_view column) const;

    /// \return what --columns called the column, if it settled it; else nothing
    std::string GetChoice(const std::string& column) const;

    /// \return the heading of a column that the header has, as the file spells it
    const std::string& GetHeading(std::string_view column) const;

    /// \return the headings of the columns that have been read, or of the others
    std::vector<std::string> ListHeadings(bool used) const;

    /// Refuses a table that lacks any of these columns.
    void Require(const std::vector<std::string>& columns) const;

    /// Refuses with the header's line, the message and the headings that were found.
    [[noreturn]] void RefuseHeader(const std::string& message) const;

    /// Hands over each row, and then warns of what was doubtful. \return how many there were
    std::size_t ForEachRow(const std::function<void(const TableRow&)>& use) const;

    /// \return after ForEachRow(), the file's name, and which rows and columns were used
    std::string Describe() const;

  private:
    friend class TableRow;

    /// A known column that the header has.
    struct Place
    {
        const TableColumn* column;
        std::size_t index;
        mutable bool isUsed{false};
    };

    enum class Kind
    {
        NUMBER,
        DATE,
        OTHER
    };

    /// What became of the lines.
    struct Account
    {
        std::size_t rows{0};
        LineList passedOver;
        std::map<std::string, LineList> doubts;
    };

    const Place* FindPlace(std::string_view column) const;
    static Kind GetKind(const std::string& field);
    /// Counts a record that is no row, as a doubt if it is like the first row. \return if it is
    bool PassOver(const Record& record, const std::string& why, Account& account) const;

    // In table-header.cc.
    const TableColumn* FindHeaded(const std::string& heading) const;
    /// \return whether the fields are free of a title's labels, and how many columns they head
    std::pair<bool, std::size_t> CountHeadings(const std::vector<std::string>& fields) const;
    void FindHeader();
    bool FollowsOrder() const;
    void PlaceColumns();
    void PassOverTitle();

    TextInput m_input;
    std::vector<TableColumn> m_columns;
    std::size_t m_ordered;
    bool m_dropsTotals;
    std::shared_ptr<Reading> m_reading;
    bool m_isJson;
    std::map<std::string, const TableColumn*> m_known; //!< By each folded heading.
    std::map<std::string, std::string> m_choices;      //!< For GetChoice().
    char m_separator{','};
    Record m_header;
    std::size_t m_bodyOffset{0};
    std::size_t m_bodyLine{1};
    std::vector<Place> m_places;
    std::vector<std::string> m_sample; //!< The first row, which shows what data looks like.
    Account m_title;
    mutable Account m_account; //!< Of the last ForEachRow().
};

/// Moves through a table's rows, past empty ones, remarks, repeats of the header and last rows of
/// totals. Each refusal is a std::runtime_error that names file, line and column.
class TableRow
{
  public:
    /// Starts before the first row.
    explicit TableRow(const TableInput& table, bool showsProgress = false);

    /// \return whether there is another row
    bool Next();

    std::size_t GetLine() const;

    /// \return the field without its padding and quotes; empty if the row or the table lacks it
    const std::string& GetText(std::string_view column) const;

    /// \return a finite number, in the range
    double GetNumber(std::string_view column,
                     double least = std::numeric_limits<double>::lowest(),
                     double most = std::numeric_limits<double>::max()) const;

    /// \return a whole number, in the range, which must end below 2^53
    uint64_t GetCount(std::string_view column, uint64_t least, uint64_t most) const;

    /// \return the row's first field, if it has a word such as Total; else nothing
    std::string FindTotalsLabel() const;

    /// Refuses a row whose column format, if it has one, names another format or version.
    void CheckFormat(std::string_view format) const;

    /// Adds the row to those that one warning names, before this sentence.
    void Doubt(const std::string& sentence) const;

    /// Refuses with "FILE, line N: COLUMN is FIELD; it must be VALID".
    [[noreturn]] void RefuseField(std::string_view column, const std::string& valid) const;

    /// Refuses with "FILE, line N: MESSAGE".
    [[noreturn]] void Refuse(const std::string& message) const;

  private:
    friend class TableInput;

    /// A field such as 1.200, whose mark could part thousands.
    struct Grouped
    {
        std::size_t line;
        std::string given; //!< Such as: x is "1.200".
    };

    bool IsRemark(const Record& record) const;
    /// \return whether this record and all that follow are rows of totals
    bool StartsTotals() const;
    void CheckWidth() const;
    void ObserveMark(const TableColumn& column, const std::string& field, double value) const;
    /// Once all rows are read, refuses or doubts a mark that the other numbers leave unclear.
    void CheckMarks() const;
    std::string Describe(std::string_view column) const;

    const TableInput& m_table;
    TextWindow m_text;
    std::optional<JsonRows> m_json;
    Record m_record;
    bool m_isInTotals{false};
    mutable TableInput::Account m_account;
    mutable bool m_hasPoint{false}; //!< Whether a number proves the decimal mark to be a point.
    mutable bool m_hasComma{false};
    mutable std::map<std::string, double> m_wholes; //!< Each kin's largest number with no mark.
    /// The first of each column and mark; by whether it ends in 0, and is dwarfed by a whole one.
    mutable std::map<std::tuple<const TableColumn*, char, bool, bool>, Grouped> m_grouped;
};

} // namespace ns3::edge

#endif // EDGE_TABLE_INPUT_H
