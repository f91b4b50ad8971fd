// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RESULT_FILES_H
#define EDGE_RESULT_FILES_H

#include "ledger-reading.h"
#include "power-history.h"

#include "ns3/edge-inference-statistics.h"
#include "ns3/edge-output-file.h"

#include <filesystem>

namespace ns3::edge
{

/// The files of one run. Rows are written as they come, and all the files appear together.
class ResultFiles
{
  public:
    ResultFiles(const InferenceNetwork& network, const std::string& folder, bool dumpProblems);

    void Write(const RequestRecord& record);
    void Write(const EpochReport& report);
    /// Call it after the pending requests are written.
    /// \param files others that appear together with these
    void Commit(const InferenceNetwork& network,
                const Summary& summary,
                const LedgerReading& spent,
                std::vector<OutputFile*> files);

  private:
    void WriteStations(const InferenceNetwork& network, const LedgerReading& spent);
    void WriteUsers(const InferenceNetwork& network,
                    const Summary& summary,
                    const LedgerReading& spent);

    std::filesystem::path m_folder;
    OutputFile m_summary;
    OutputFile m_epochs;
    OutputFile m_requests;
    OutputFile m_stations;
    OutputFile m_users;
    OutputFile m_power;
    PowerHistory m_powerHistory;
    std::optional<OutputFile> m_problems;
    std::optional<OutputFile> m_solutions;
};

} // namespace ns3::edge

#endif // EDGE_RESULT_FILES_H
