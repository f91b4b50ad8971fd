// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_PARTS_H
#define EDGE_DNN_PARTS_H

#include "ns3/edge-dnn-profile.h"
#include "ns3/edge-request.h"

#include <map>

namespace ns3::edge
{
/// Cuts networks in two. Each part is made once, so that its tasks can share batches.
class DnnParts
{
  public:
    /// As PlacementState::Split().
    std::pair<Request, Request> Split(const Request& request, uint32_t layers);

  private:
    using Profile = std::shared_ptr<const DnnProfile>;

    std::map<std::pair<Profile, uint32_t>, std::pair<Profile, Profile>> m_parts;
};

} // namespace ns3::edge

#endif // EDGE_DNN_PARTS_H
