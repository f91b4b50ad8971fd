// SPDX-License-Identifier: GPL-2.0-only

#include "radio-statistics.h"

namespace ns3::edge
{

RadioStatistics::RadioStatistics(const Ptr<InferenceNetwork>& network)
    : m_network(network)
{
    m_network->TraceConnectWithoutContext("Slot", MakeCallback(&Totals::Add, &m_down));
    m_network->TraceConnectWithoutContext("UplinkSlot", MakeCallback(&Totals::Add, &m_up));
}

RadioStatistics::~RadioStatistics()
{
    m_network->TraceDisconnectWithoutContext("Slot", MakeCallback(&Totals::Add, &m_down));
    m_network->TraceDisconnectWithoutContext("UplinkSlot", MakeCallback(&Totals::Add, &m_up));
}

void
RadioStatistics::Reset()
{
    m_down = m_up = {};
}

void
RadioStatistics::Fill(Summary& summary) const
{
    summary.slots = m_down.slots;
    summary.blocks = m_down.blocks;
    summary.failedBlocks = m_down.failedBlocks;
    summary.failedFirstTries = m_down.failedFirstTries;
    summary.retries = m_down.retries;
    summary.meanMarginDb = Divide(m_down.marginDb, m_down.blocks);
    summary.marginPowerW = Divide(m_down.marginPowerW, m_down.slots);
    summary.uplinkSlots = m_up.slots;
    summary.uplinkBlocks = m_up.blocks;
    summary.uplinkFailedBlocks = m_up.failedBlocks;
    summary.uplinkRetries = m_up.retries;
}

void
RadioStatistics::Totals::Add(const SlotReport& report)
{
    ++slots;
    marginPowerW += report.marginPowerW;
    for (const Block& block : report.blocks)
    {
        ++blocks;
        failedBlocks += block.decoded ? 0 : 1;
        failedFirstTries += !block.decoded && block.attempt == 1 ? 1 : 0;
        retries += block.attempt > 1 ? 1 : 0;
        marginDb += block.marginDb;
    }
}

} // namespace ns3::edge
