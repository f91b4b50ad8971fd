// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_REGISTRY_H
#define EDGE_DNN_REGISTRY_H

#include "ns3/edge-dnn-profile.h"

#include <algorithm>
#include <functional>
#include <map>
#include <memory>

namespace ns3::edge
{

/// The networks that a service has deployed, by the numbers that requests call them. Each is loaded
/// once, so that its tasks can share batches.
class DnnRegistry
{
  public:
    using Loader = std::function<std::shared_ptr<const DnnProfile>(const std::string& nameOrFile)>;

    explicit DnnRegistry(Loader load)
        : m_load(std::move(load))
    {
    }

    /// \return a network's number \throws std::exception if there is no such name or file
    uint32_t Deploy(const std::string& nameOrFile)
    {
        auto found = m_numbers.find(nameOrFile);
        if (found == m_numbers.end())
        {
            m_dnns.push_back(m_load(nameOrFile));
            found = m_numbers.emplace(nameOrFile, m_dnns.size() - 1).first;
        }
        return found->second;
    }

    /// The same, for a variant or a part of a network.
    uint32_t Deploy(const std::shared_ptr<const DnnProfile>& dnn)
    {
        auto found = std::find(m_dnns.begin(), m_dnns.end(), dnn);
        found = found == m_dnns.end() ? m_dnns.insert(found, dnn) : found;
        return static_cast<uint32_t>(found - m_dnns.begin());
    }

    /// \return the network of a number, or null
    std::shared_ptr<const DnnProfile> Find(uint32_t number) const
    {
        return number < m_dnns.size() ? m_dnns[number] : nullptr;
    }

  private:
    Loader m_load;
    std::map<std::string, uint32_t> m_numbers;
    std::vector<std::shared_ptr<const DnnProfile>> m_dnns;
};

} // namespace ns3::edge

#endif // EDGE_DNN_REGISTRY_H
