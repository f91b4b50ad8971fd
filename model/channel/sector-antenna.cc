// SPDX-License-Identifier: GPL-2.0-only

#include "sector-antenna.h"

#include <algorithm>
#include <cmath>

namespace ns3::edge
{

SectorAntenna::SectorAntenna(uint32_t sectors, uint32_t elements, double tiltDeg)
    : m_sectors(sectors),
      m_elements(elements),
      m_tiltCosine(std::cos(tiltDeg * M_PI / 180))
{
    if (sectors > 1)
    {
        m_element = CreateObject<ThreeGppAntennaModel>();
    }
}

double
SectorAntenna::GetBearing(uint32_t sector) const
{
    return m_element ? std::remainder(M_PI / 6 + 2 * M_PI * sector / m_sectors, 2 * M_PI) : 0;
}

double
SectorAntenna::GetAmplitude(uint32_t sector, const Vector& way) const
{
    if (!m_element && m_elements == 1)
    {
        return 1;
    }
    const double cosine = way.z / way.GetLength();
    const double half = M_PI / 2 * (cosine - m_tiltCosine);
    const double sum =
        std::abs(std::sin(half)) < 1e-9 ? m_elements : std::sin(m_elements * half) / std::sin(half);
    const Angles angles(std::remainder(std::atan2(way.y, way.x) - GetBearing(sector), 2 * M_PI),
                        std::acos(cosine));
    return std::abs(sum) / std::sqrt(m_elements) *
           (m_element ? std::pow(10.0, m_element->GetGainDb(angles) / 20) : 1);
}

} // namespace ns3::edge
