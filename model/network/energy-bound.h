// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ENERGY_BOUND_H
#define EDGE_ENERGY_BOUND_H

#include "service-network.h"

#include <map>

namespace ns3::edge
{

/// The least compute and transmit energy in which the stations could have served a request, under
/// any scheduler. doc/min-energy.rst has the argument.
class EnergyBound
{
  public:
    /// \param parts of a network with a radio; they must outlive the bound
    explicit EnergyBound(const NetworkParts& parts);

    /// \param record of a request that has just been completed
    double GetJ(const RequestRecord& record);

  private:
    struct Tasks
    {
        std::vector<double> energyJ; //!< The least at each station, rising.
        Time shortest{Time::Max()};
    };

    const Tasks& GetTasks(const std::string& dnn);

    /// \return falling, what each station's drawn watt adds to a user's SNR; none if that changes
    std::vector<double> GetYields(uint32_t user);

    const NetworkParts& m_parts;
    bool m_canForward{false};
    bool m_isChannelKnown{false};
    std::map<std::string, Tasks> m_tasks;
    std::map<uint32_t, std::vector<double>> m_yields; //!< As they were first seen.
};

} // namespace ns3::edge

#endif // EDGE_ENERGY_BOUND_H
