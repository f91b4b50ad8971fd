// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SITE_GRID_H
#define EDGE_SITE_GRID_H

#include "ns3/rectangle.h"
#include "ns3/vector.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::edge
{

/// The regular layouts of TR 38.901, 7.2, centred on the origin.
class SiteGrid
{
  public:
    /// \param kind hexagonal or office \param spacingM zero for the usual one
    SiteGrid(const std::string& kind, uint32_t sites, double spacingM);

    const std::vector<Vector>& GetSites() const;
    Rectangle GetArea() const;

    /// \return the way to a copy of the sites that joins them without a seam, if there is one
    std::optional<Vector> GetWrapAround() const;

    /// \return places drawn evenly from the sites' cells, but for those too near a site outdoors
    std::vector<Vector> DrawUsers(uint32_t count, int64_t stream) const;

  private:
    bool m_isHexagonal;
    double m_spacingM;
    std::vector<Vector> m_sites;
};

} // namespace ns3::edge

#endif // EDGE_SITE_GRID_H
