// SPDX-License-Identifier: GPL-2.0-only

#include "power-history.h"

#include "ns3/edge-energy-model.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <functional>
#include <ostream>

namespace ns3::edge
{

namespace
{

constexpr std::size_t USERS = 4; //!< Places among the parts.
constexpr std::size_t CLOUD = 5;

double
StepsToSeconds(int64_t steps)
{
    return static_cast<double>(steps) / static_cast<double>(Seconds(1).GetTimeStep());
}

} // namespace

/// Reads one node's ledger whenever its power changes, so that power is constant between readings.
class PowerHistory::Follower
{
  public:
    Follower(PowerHistory& history, const Ptr<Object>& node, SiteKind kind)
        : m_history(history),
          m_ledger(node->GetObject<EnergyModel>()),
          m_kind(kind)
    {
        m_ledger->TraceConnectWithoutContext("PowerW", MakeCallback(&Follower::OnChange, this));
    }

    ~Follower()
    {
        m_ledger->TraceDisconnectWithoutContext("PowerW", MakeCallback(&Follower::OnChange, this));
    }

    Follower(const Follower&) = delete;
    Follower& operator=(const Follower&) = delete;

    void CatchUp()
    {
        const int64_t now = Simulator::Now().GetTimeStep();
        if (now <= m_lastRead)
        {
            return;
        }
        const Parts totalJ = Read();
        Parts addedJ{};
        std::transform(totalJ.begin(), totalJ.end(), m_lastJ.begin(), addedJ.begin(), std::minus());
        m_history.Add(m_lastRead, now, addedJ);
        m_lastRead = now;
        m_lastJ = totalJ;
    }

  private:
    void OnChange(double /* oldW */, double /* newW */)
    {
        CatchUp();
    }

    Parts Read() const
    {
        if (m_kind != SiteKind::STATION)
        {
            Parts parts{};
            parts[m_kind == SiteKind::DEVICE ? USERS : CLOUD] =
                m_ledger->GetTotalEnergyConsumption();
            return parts;
        }
        return {m_ledger->GetEnergyJ(EnergyPart::COMPUTE),
                m_ledger->GetEnergyJ(EnergyPart::TRANSMIT),
                m_ledger->GetEnergyJ(EnergyPart::STATIC),
                m_ledger->GetEnergyJ(EnergyPart::BACKHAUL),
                0,
                0};
    }

    PowerHistory& m_history;
    Ptr<EnergyModel> m_ledger;
    SiteKind m_kind;
    int64_t m_lastRead{0};
    Parts m_lastJ{};
};

PowerHistory::PowerHistory(const InferenceNetwork& network)
    : m_interval(network.GetEpoch().GetTimeStep()),
      m_energyJ(MAX_INTERVALS)
{
    for (uint32_t n = 0; n < network.GetStations().GetN(); ++n)
    {
        m_followers.emplace_back(*this, network.GetStations().Get(n), SiteKind::STATION);
    }
    for (uint32_t k = 0; k < network.GetUsers().GetN(); ++k)
    {
        m_followers.emplace_back(*this, network.GetUsers().Get(k), SiteKind::DEVICE);
    }
    if (network.GetCloud())
    {
        m_followers.emplace_back(*this, network.GetCloud(), SiteKind::CLOUD);
    }
}

PowerHistory::~PowerHistory() = default;

void
PowerHistory::Add(int64_t from, int64_t to, const Parts& energyJ)
{
    while ((to - 1) / m_interval >= MAX_INTERVALS)
    {
        DoubleInterval();
    }
    if (energyJ == Parts{})
    {
        return;
    }
    for (int64_t start = from; start < to;)
    {
        const int64_t length = std::min(to - start, m_interval - start % m_interval);
        const double share = static_cast<double>(length) / static_cast<double>(to - from);
        Parts& sumJ = m_energyJ.at(static_cast<std::size_t>(start / m_interval));
        for (std::size_t part = 0; part < sumJ.size(); ++part)
        {
            sumJ.at(part) += share * energyJ.at(part);
        }
        start += length;
    }
}

void
PowerHistory::DoubleInterval()
{
    std::vector<Parts> merged(m_energyJ.size());
    for (std::size_t i = 0; i < m_energyJ.size(); ++i)
    {
        Parts& sumJ = merged[i / 2];
        std::transform(sumJ.begin(), sumJ.end(), m_energyJ[i].begin(), sumJ.begin(), std::plus());
    }
    m_energyJ = std::move(merged);
    m_interval *= 2;
}

void
PowerHistory::Write(std::ostream& out)
{
    for (Follower& follower : m_followers)
    {
        follower.CatchUp();
    }
    out.precision(15);
    out << "start_s,end_s,compute_power_w,transmit_power_w,static_power_w,backhaul_power_w,"
           "users_power_w,total_power_w,cloud_power_w\n";
    const int64_t now = Simulator::Now().GetTimeStep();
    for (int64_t start = 0; start < now;)
    {
        const int64_t length = std::min(m_interval, now - start);
        out << StepsToSeconds(start) << ',' << StepsToSeconds(start + length);
        Parts powerW = m_energyJ.at(static_cast<std::size_t>(start / m_interval));
        double totalW = 0;
        for (double& partW : powerW)
        {
            partW /= StepsToSeconds(length);
            totalW += partW;
        }
        for (std::size_t part = 0; part < CLOUD; ++part)
        {
            out << ',' << powerW.at(part);
        }
        out << ',' << totalW << ',' << powerW[CLOUD] << '\n';
        start += length;
    }
}

} // namespace ns3::edge
