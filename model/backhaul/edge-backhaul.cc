// SPDX-License-Identifier: GPL-2.0-only

#include "edge-backhaul.h"

#include "../core/model-fault.h"
#include "../energy/node-access.h"
#include "../energy/request-energy.h"

namespace ns3::edge
{

NS_OBJECT_ENSURE_REGISTERED(Backhaul);

struct Backhaul::Meters
{
    struct Draw
    {
        uint64_t request{0};
        double powerW{0};
    };

    struct Station
    {
        Ptr<NodeState> state;
        Ptr<EnergyModel> ledger;
        std::array<Draw, 2> draws{}; //!< By Direction.
    };

    Ptr<RequestEnergy> energy;
    std::vector<Station> stations;
};

TypeId
Backhaul::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::edge::Backhaul").SetParent<Component>().SetGroupName("EdgeInference");
    return tid;
}

Backhaul::Backhaul()
    : m_meters(std::make_unique<Meters>())
{
}

Backhaul::~Backhaul() = default;

double
Backhaul::GetEnergyJ(const BackhaulLink& /* link */, uint32_t /* bytes */) const
{
    return 0;
}

Time
Backhaul::Cancel(const BackhaulLink& /* link */, uint64_t /* request */)
{
    return {};
}

void
Backhaul::Attach(const Ptr<Node>& controller,
                 const NodeContainer& stations,
                 const Ptr<RequestEnergy>& energy)
{
    if (m_meters->energy)
    {
        throw std::invalid_argument("the backhaul belongs to another network");
    }
    m_meters->energy = energy;
    for (uint32_t n = 0; n < stations.GetN(); ++n)
    {
        const Ptr<NodeState> state = stations.Get(n)->GetObject<NodeState>();
        m_meters->stations.push_back({state, stations.Get(n)->GetObject<EnergyModel>()});
        NodeAccess::AddListener(*state, [this, n](NodeMode) {
            if (!m_meters->stations[n].state->IsUp())
            {
                SetPowerW({n, Direction::DOWN}, 0, 0);
                SetPowerW({n, Direction::UP}, 0, 0);
            }
        });
    }
    Connect(controller, stations);
}

void
Backhaul::Connect(const Ptr<Node>& /* controller */, const NodeContainer& /* stations */)
{
}

void
Backhaul::SetPowerW(const BackhaulLink& link, uint64_t request, double powerW)
{
    const auto stations = static_cast<double>(m_meters->stations.size());
    CheckAnswer(*this, "a link's station", link.station, {0, stations - 1});
    CheckAnswer(*this, "a link's power in watts", powerW, {0, 1e15});
    Meters::Station& station = m_meters->stations[link.station];
    const auto direction = static_cast<uint32_t>(link.direction);
    const uint32_t payer = 2 * link.station + direction;
    Meters::Draw& draw = station.draws[direction];
    if (draw.powerW > 0)
    {
        m_meters->energy->GetAccount(draw.request, EnergyPart::BACKHAUL).Cut(payer);
    }
    draw = {request, station.state->IsUp() ? powerW : 0};
    if (draw.powerW > 0)
    {
        m_meters->energy->GetAccount(request, EnergyPart::BACKHAUL).ChargeUntilCut(powerW, payer);
    }
    NodeAccess::SetPowerW(*station.ledger,
                          EnergyPart::BACKHAUL,
                          station.draws[0].powerW + station.draws[1].powerW);
}

} // namespace ns3::edge
