// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SECTOR_ANTENNA_H
#define EDGE_SECTOR_ANTENNA_H

#include "ns3/three-gpp-antenna-model.h"
#include "ns3/vector.h"

namespace ns3::edge
{

/// The pattern behind each antenna port of a site's sectors, by TR 38.901, 7.3.
class SectorAntenna
{
  public:
    /**
     * \param sectors of a site; the elements of a site with one are isotropic
     * \param elements in a column, half a wavelength apart
     * \param tiltDeg from the zenith, to which the column is steered
     */
    SectorAntenna(uint32_t sectors, uint32_t elements, double tiltDeg);

    /// \return where a sector faces, in radians from the x axis
    double GetBearing(uint32_t sector) const;

    /// \return the amplitude gain in a direction
    double GetAmplitude(uint32_t sector, const Vector& way) const;

  private:
    uint32_t m_sectors;
    uint32_t m_elements;
    double m_tiltCosine;
    Ptr<ThreeGppAntennaModel> m_element; //!< Null if isotropic.
};

} // namespace ns3::edge

#endif // EDGE_SECTOR_ANTENNA_H
