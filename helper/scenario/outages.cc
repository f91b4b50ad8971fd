// SPDX-License-Identifier: GPL-2.0-only

#include "outages.h"

#include "../../model/optimizer/range-check.h"
#include "../io/flags/flag-value.h"

#include "ns3/edge-node-state.h"
#include "ns3/edge-warnings.h"
#include "ns3/simulator.h"

#include <cctype>
#include <sstream>

namespace ns3::edge
{

void
Outages::AddTo(Flags& flags, const std::string& name, const std::string& help)
{
    m_flag = "--" + name;
    flags.AddCustom(name,
                    help,
                    "",
                    "a list such as 2@1s-3s,5@4s: an index, a start and, if it ends, a later end",
                    [this](const std::string& text) { return Parse(text); });
}

void
Outages::Schedule(const NodeContainer& nodes, const Time& end) const
{
    for (const auto& [index, changes] : m_changes)
    {
        Range{0, nodes.GetN() - 1.0}.Check(("an index in " + m_flag).c_str(),
                                           static_cast<double>(index));
        const auto state = nodes.Get(static_cast<uint32_t>(index))->GetObject<NodeState>();
        int underWay = 0; // Outages may overlap.
        for (const auto& [time, change] : changes)
        {
            if (change > 0 && time >= end)
            {
                Warn("the flag " + m_flag + " has an entry with no effect, as it starts at " +
                     FormatTime(time) + " and the run ends at " + FormatTime(end));
            }
            underWay += change;
            Simulator::Schedule(time,
                                underWay > 0 ? &NodeState::TurnOff : &NodeState::TurnOn,
                                state);
        }
    }
}

bool
Outages::Parse(const std::string& text)
{
    m_changes.clear();
    std::istringstream items(text);
    for (std::string item; std::getline(items, item, ',');)
    {
        const std::size_t at = item.find('@');
        if (at == std::string::npos)
        {
            return false;
        }
        // A dash after an e belongs to an exponent.
        std::size_t dash = item.find('-', at);
        while (dash != std::string::npos &&
               std::tolower(static_cast<unsigned char>(item[dash - 1])) == 'e')
        {
            dash = item.find('-', dash + 1);
        }
        const bool ends = dash != std::string::npos;
        const std::optional<uint64_t> index = ParseUnsigned(item.substr(0, at));
        const std::optional<Time> start =
            ParseTime(item.substr(at + 1, ends ? dash - at - 1 : dash));
        const std::optional<Time> end = ends ? ParseTime(item.substr(dash + 1)) : Time::Max();
        if (!index || !start || !end || *end <= *start)
        {
            return false;
        }
        ++m_changes[*index][*start];
        if (ends)
        {
            --m_changes[*index][*end];
        }
    }
    return true;
}

} // namespace ns3::edge
