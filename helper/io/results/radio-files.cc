// SPDX-License-Identifier: GPL-2.0-only

#include "radio-files.h"

#include "../../../model/radio/device/radio-channel.h"
#include "time-units.h"

#include "ns3/simulator.h"

namespace ns3::edge
{

BlockFile::BlockFile(const Ptr<InferenceNetwork>& network, std::ostream& out, Time from)
    : m_network(network),
      m_out(out),
      m_from(std::move(from))
{
    out.precision(12);
    out << "time_s,direction,user,harq_process,attempt,prbs,symbols,dmrs_re_per_prb,mcs_table,mcs,"
           "tbs_bits,sinr_db,ok,data_bits,required_sinr_db,margin_db,radiated_w\n";
    network->TraceConnectWithoutContext("Slot", MakeCallback(&BlockFile::OnDown, this));
    network->TraceConnectWithoutContext("UplinkSlot", MakeCallback(&BlockFile::OnUp, this));
}

BlockFile::~BlockFile()
{
    m_network->TraceDisconnectWithoutContext("Slot", MakeCallback(&BlockFile::OnDown, this));
    m_network->TraceDisconnectWithoutContext("UplinkSlot", MakeCallback(&BlockFile::OnUp, this));
}

void
BlockFile::OnDown(const SlotReport& report)
{
    Write("down", report);
}

void
BlockFile::OnUp(const SlotReport& report)
{
    Write("up", report);
}

// What a radio or a link model does not have is left empty.
void
BlockFile::Write(const char* direction, const SlotReport& report)
{
    if (Simulator::Now() <= m_from)
    {
        return;
    }
    for (const Block& block : report.blocks)
    {
        m_out << ToSeconds(report.start) << ',' << direction << ',' << block.user << ','
              << block.harqProcess << ',' << block.attempt << ',';
        (block.symbols > 0
             ? m_out << block.prbs << ',' << block.symbols << ',' << block.dmrsRePerPrb
             : m_out << ",,")
            << ',';
        (block.mcsTable > 0 ? m_out << block.mcsTable << ',' << block.mcs : m_out << ',') << ',';
        m_out << block.capacityBits << ',' << ToDb(std::max(block.sinr, 1e-30)) << ','
              << block.decoded << ',' << block.bits << ',' << ToDb(block.targetSinr) << ','
              << block.marginDb << ',' << block.radiatedW << '\n';
    }
}

void
WriteCoverage(const InferenceNetwork& network, std::ostream& out)
{
    const auto radio = DynamicCast<RadioChannel>(network.GetDevices().Get(0)->GetChannel());
    ChannelModel& channel = radio->GetModel();
    out.precision(9);
    out << "user,x_m,y_m,station,coupling_gain_db,sinr_db,joint_snr_db\n";
    for (uint32_t k = 0; k < radio->GetNUsers(); ++k)
    {
        std::vector<double> gains(radio->GetNStations());
        std::vector<double> heardW(gains.size());
        for (uint32_t n = 0; n < gains.size(); ++n)
        {
            gains[n] = channel.GetMeanGain(n, k, Simulator::Now());
            heardW[n] = gains[n] * radio->GetStation(n).GetMaxPowerW();
        }
        const auto best =
            static_cast<uint32_t>(std::max_element(heardW.begin(), heardW.end()) - heardW.begin());
        const double noiseW = radio->GetUser(k).GetNoiseW(radio->GetBandwidthHz());
        double othersW = 0;
        double amplitude = 0;
        for (uint32_t n = 0; n < gains.size(); ++n)
        {
            othersW += n == best ? 0 : heardW[n];
            const bool isJoint = network.GetStationCluster(n) == network.GetStationCluster(best);
            amplitude += isJoint ? std::sqrt(heardW[n] * channel.GetNAntennas()) : 0;
        }
        const Vector place = channel.GetUserPosition(k, Simulator::Now());
        out << k << ',' << place.x << ',' << place.y << ',' << best;
        for (const double ratio :
             {gains[best], heardW[best] / (noiseW + othersW), amplitude * amplitude / noiseW})
        {
            out << ',' << ToDb(std::max(ratio, 1e-30));
        }
        out << '\n';
    }
}

} // namespace ns3::edge
