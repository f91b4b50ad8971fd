// SPDX-License-Identifier: GPL-2.0-only

#include "site-grid.h"

#include "ns3/random-variable-stream.h"

#include <algorithm>
#include <complex>

namespace ns3::edge
{

namespace
{

/// \return a unit step to one of a site's six neighbours. The sectors face every second one.
std::complex<double>
GetStep(int side)
{
    return std::polar(1.0, M_PI / 6 + side * M_PI / 3);
}

Vector
ToPlace(std::complex<double> point)
{
    return {point.real(), point.imag(), 0};
}

/// \return the sites ring by ring, a unit apart
std::vector<std::complex<double>>
ListHexagonalSites(std::size_t count)
{
    std::vector<std::complex<double>> sites{0.0};
    for (int ring = 1; sites.size() < count; ++ring)
    {
        for (int i = 0; i < 6 * ring && sites.size() < count; ++i)
        {
            const int side = i / ring;
            sites.push_back(1.0 * ring * GetStep(side) + 1.0 * (i % ring) * GetStep(side + 2));
        }
    }
    return sites;
}

bool
IsInCell(std::complex<double> point)
{
    return std::max({std::abs((point / GetStep(0)).real()),
                     std::abs((point / GetStep(1)).real()),
                     std::abs((point / GetStep(2)).real())}) <= 0.5;
}

} // namespace

SiteGrid::SiteGrid(const std::string& kind, uint32_t sites, double spacingM)
    : m_isHexagonal(kind == "hexagonal"),
      m_spacingM(m_isHexagonal ? 200 : 20)
{
    m_spacingM = spacingM > 0 ? spacingM : m_spacingM;
    const std::vector<std::complex<double>> hexagons =
        ListHexagonalSites(m_isHexagonal ? sites : 0);
    const uint32_t columns = (sites + 1) / 2;
    for (uint32_t n = 0; n < sites; ++n)
    {
        const uint32_t column = n / 2;
        const std::complex<double> inOffice(column - (columns - 1) / 2.0, n % 2 - 0.5);
        m_sites.push_back(ToPlace(m_spacingM * (m_isHexagonal ? hexagons[n] : inOffice)));
    }
}

const std::vector<Vector>&
SiteGrid::GetSites() const
{
    return m_sites;
}

Rectangle
SiteGrid::GetArea() const
{
    const double acrossM = m_spacingM * (m_isHexagonal ? 0.58 : 0.5);
    const double alongM = m_spacingM * (m_isHexagonal ? 0.58 : 0.75);
    Rectangle area(HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL);
    for (const Vector& site : m_sites)
    {
        area = {std::min(area.xMin, site.x - acrossM),
                std::max(area.xMax, site.x + acrossM),
                std::min(area.yMin, site.y - alongM),
                std::max(area.yMax, site.y + alongM)};
    }
    return area;
}

std::optional<Vector>
SiteGrid::GetWrapAround() const
{
    for (std::size_t rings = 1; m_isHexagonal && 3 * rings * (rings + 1) < m_sites.size(); ++rings)
    {
        if (const auto steps = static_cast<double>(rings);
            3 * rings * (rings + 1) + 1 == m_sites.size())
        {
            return ToPlace(m_spacingM * ((steps + 1) * GetStep(0) + steps * GetStep(1)));
        }
    }
    return std::nullopt;
}

std::vector<Vector>
SiteGrid::DrawUsers(uint32_t count, int64_t stream) const
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    const Rectangle area = GetArea();
    const double leastM = m_spacingM < 500 ? std::min(10.0, m_spacingM / 10) : 35;
    std::vector<Vector> places;
    while (places.size() < count)
    {
        const std::complex<double> draw{random->GetValue(), random->GetValue()};
        if (!m_isHexagonal)
        {
            places.emplace_back(area.xMin + draw.real() * (area.xMax - area.xMin),
                                area.yMin + draw.imag() * (area.yMax - area.yMin),
                                0);
        }
        else if (const auto point = 1.16 * (draw - std::complex(0.5, 0.5));
                 IsInCell(point) && m_spacingM * std::abs(point) >= leastM)
        {
            places.push_back(m_sites[random->GetInteger(0, m_sites.size() - 1)] +
                             ToPlace(m_spacingM * point));
        }
    }
    return places;
}

} // namespace ns3::edge
