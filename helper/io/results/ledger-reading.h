// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_LEDGER_READING_H
#define EDGE_LEDGER_READING_H

#include "ns3/edge-inference-network.h"

namespace ns3::edge
{

/// What the nodes have spent and done, from time zero or between two readings.
struct LedgerReading
{
    struct Station
    {
        uint64_t tasks;
        double computeJ;
        double transmitJ;
        double staticJ;
        double backhaulJ;
        double totalJ;
    };

    /// Reads the network now.
    explicit LedgerReading(const InferenceNetwork& network);

    /// Takes off an earlier reading.
    void Subtract(const LedgerReading& earlier);

    std::vector<Station> stations;
    std::vector<double> usersJ;
    double cloudJ{0};
    double overheadJ{0};
};

} // namespace ns3::edge

#endif // EDGE_LEDGER_READING_H
