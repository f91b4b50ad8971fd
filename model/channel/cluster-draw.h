// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CLUSTER_DRAW_H
#define EDGE_CLUSTER_DRAW_H

#include "ns3/vector.h"

#include <complex>
#include <vector>

namespace ns3::edge
{

/// One draw of a link's clusters, which holds for small moves around the place of the draw.
class ClusterDraw
{
  public:
    Vector station;                                 //!< Where it was at the draw.
    Vector user;                                    //!< Where it was at the draw.
    std::vector<Vector> departures;                 //!< Wave vectors, in radians per metre.
    std::vector<Vector> arrivals;                   //!< Wave vectors, in radians per metre.
    std::vector<double> delaysS;                    //!< After the first.
    std::vector<std::complex<double>> coefficients; //!< Clusters x antennas.

    /**
     * \param offsetHz from the carrier
     * \param [out] fading receives h for each antenna, with the ends at these places
     */
    void Sum(const Vector& stationNow,
             const Vector& userNow,
             double offsetHz,
             std::complex<double>* fading);

  private:
    using Turns = std::vector<std::complex<double>>; //!< By cluster.

    /// The turns of the clusters' phases, kept to save time.
    const Turns& GetTurns(const Vector& stationNow, const Vector& userNow);
    const Turns& GetTurns(double offsetHz);

    Vector m_station;
    Vector m_user;
    Turns m_ofMotion; //!< With the ends at those places.
    std::vector<std::pair<double, Turns>> m_ofOffsets;
};

} // namespace ns3::edge

#endif // EDGE_CLUSTER_DRAW_H
