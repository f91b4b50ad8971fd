// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TABLE_NUMBER_H
#define EDGE_TABLE_NUMBER_H

// Numbers as spreadsheets write them, in any country.

#include <optional>
#include <set>
#include <string>

namespace ns3::edge
{

/// \return the value of a field such as 1.5, 1,5, 1,234.5, 1.234,5 or 2E-3, with any kind of minus
/// sign. A lone point or comma is taken for the decimal mark.
std::optional<double> ParseTableNumber(const std::string& field);

/// \return whether the field's only mark could as well part thousands, as in 1,234 and 1.234
bool CouldBeThousands(const std::string& field);

/// The decimal marks that a table's other numbers prove it to use.
class DecimalMarks
{
  public:
    /// \param column the field's column, or one name for all the columns that are written alike
    void Observe(const std::string& column, const std::string& field);

    /// \return whether the table leaves open that the field's mark parts thousands
    bool IsAmbiguous(const std::string& column, const std::string& field, char separator) const;

  private:
    bool m_point{false};
    bool m_comma{false};
    std::set<std::string> m_withWholes; //!< The columns that hold a number with no mark.
};

} // namespace ns3::edge

#endif // EDGE_TABLE_NUMBER_H
