// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RADIO_HELPER_H
#define EDGE_RADIO_HELPER_H

#include "../model/network/service-network.h"
#include "model-choices.h"

namespace ns3::edge
{

/// Builds the cooperative radio, and the IP network on it.
class RadioHelper
{
  public:
    /**
     * Makes the channel and the clusters. It touches no node.
     * \param choices must outlive the helper, as must the parts, which have their stations and
     * users \throws std::exception if they cannot serve a network of this size
     */
    RadioHelper(const ModelChoices& choices, NetworkParts& parts);

    /// Gives the controller, the stations and the users their devices, and the last two their
    /// ledgers.
    void InstallDevices();

    /// Installs the internet stack where it is missing, with addresses and default routes.
    void InstallInternet(Ipv4Address subnet, Ipv4Mask mask);

    /// Gives the radio's newer models the last random streams, so that no other model's shift.
    void Finish();

  private:
    void InstallLinks(const Ptr<RadioChannel>& radio);
    Ptr<SlotScheduler> MakeSlotScheduler() const;

    const ModelChoices& m_choices;
    NetworkParts& m_parts;
    Ptr<AirInterface> m_air;
    Ptr<Precoder> m_precoder;
    Ptr<Clusters> m_clusters;
};

} // namespace ns3::edge

#endif // EDGE_RADIO_HELPER_H
