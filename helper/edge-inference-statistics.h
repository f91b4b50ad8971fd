// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_STATISTICS_H
#define EDGE_INFERENCE_STATISTICS_H

#include "ns3/edge-inference-network.h"

#include <iosfwd>
#include <map>
#include <memory>

namespace ns3::edge
{

class OutputFile;

/// \ingroup edge-inference
/// How many requests there were, and what became of them.
struct RequestCounts
{
    uint64_t completed{0}; //!< Their result arrived.
    uint64_t dropped{0};   //!< They were given up.
    uint64_t pending{0};   //!< They are still under way.

    /// \return all three together
    uint64_t GetGenerated() const
    {
        return completed + dropped + pending;
    }
};

/// \ingroup edge-inference
/// How some times are spread, in milliseconds.
struct TimeStatistics
{
    double mean{0}; //!< Their mean.
    double p50{0};  //!< The median.
    double p95{0};  //!< The 95th percentile.
    double p99{0};  //!< The 99th percentile.
};

/// \ingroup edge-inference
/// A run so far, from the end of its warm-up, in figures. A mean or a percentile of nothing is NaN.
struct Summary
{
    Time duration;                        //!< The simulated time.
    RequestCounts requests;               //!< Of all users.
    std::vector<RequestCounts> byUser;    //!< Of each user.
    std::map<DropReason, uint64_t> drops; //!< The dropped requests, by reason.
    uint32_t unservedUsers{0};            //!< Users with requests, of which none completed.

    double meanLatencyMs{0}; //!< From a completed request's generation to its whole result.
    double p50LatencyMs{0};  //!< The median.
    double p95LatencyMs{0};  //!< The 95th percentile.
    double p99LatencyMs{0};  //!< The 99th percentile.

    double computeEnergyJ{0};  //!< Of the stations' accelerators.
    double transmitEnergyJ{0}; //!< Of the stations' amplifiers.
    double staticEnergyJ{0};   //!< Of the stations, for being switched on.
    double backhaulEnergyJ{0}; //!< Of the links to the stations.
    double userEnergyJ{0};     //!< Of the users, with their devices' computing.

    uint64_t epochs{0};              //!< Those with work.
    uint64_t infeasibleEpochs{0};    //!< Those that left a waiting user unserved.
    double plannedComputePowerW{0};  //!< The mean over the epochs with work.
    double plannedTransmitPowerW{0}; //!< Likewise; NaN if the policy plans no beams.
    double plannedWakePowerW{0};     //!< The mean over the epochs with work.
    double admittedShare{0};         //!< Admitted users over waiting users, summed over epochs.

    uint64_t computeBoundEpochs{0}; //!< Those in which tasks awaited a lane or lacked the time.
    bool computeIsEstimate{false};  //!< Whether the cost of any task was an estimate.

    uint64_t slots{0};            //!< Downlink slots with data.
    uint64_t blocks{0};           //!< Blocks sent in them.
    uint64_t failedBlocks{0};     //!< Blocks that did not arrive.
    uint64_t failedFirstTries{0}; //!< Those of them that were a first attempt.
    uint64_t retries{0};          //!< Blocks that were a second or later attempt.
    double meanMarginDb{0};       //!< Over the downlink's blocks.
    double marginPowerW{0}; //!< What the margins cost the stations, as a mean over those slots.

    uint64_t uplinkSlots{0};        //!< Slots with data, if the uplink has slots.
    uint64_t uplinkBlocks{0};       //!< Blocks sent in them.
    uint64_t uplinkFailedBlocks{0}; //!< Blocks that did not arrive.
    uint64_t uplinkRetries{0};      //!< Blocks that were a second or later attempt.

    double cloudEnergyJ{0};                //!< Of the cloud's accelerator.
    std::map<SiteKind, uint64_t> bySite{}; //!< The completed requests, by where they ran.

    Time warmUp{};             //!< When the measured span begins.
    double warmUpEnergyJ{0};   //!< Spent in the span on requests that were made before it.
    double pendingEnergyJ{0};  //!< Spent on the requests that are pending.
    double overheadEnergyJ{0}; //!< See InferenceNetwork::GetOverheadEnergyJ().
    double meanUploadMs{0};    //!< The first part of the mean latency.
    double meanWaitMs{0};      //!< For a decision, the way to the site, a wake-up and a lane.
    double meanComputeMs{0};   //!< Of the copy that finished last.
    double meanDownloadMs{0};  //!< The last part.
    uint64_t epochsInTurns{0}; //!< Those whose users could not all be sent to at once.
    std::string bottleneck{};  //!< uplink, admission, backhaul, compute, downlink, or empty.

    /// Under min-energy: no scheduler could have served the completed requests at the stations, in
    /// time, for less compute and transmit energy.
    std::optional<double> energyBoundJ{};

    uint64_t splitRequests{0};        //!< Completed ones that began on their device; not in bySite.
    uint64_t promptTokens{0};         //!< Of the completed requests.
    uint64_t outputTokens{0};         //!< Likewise.
    TimeStatistics firstTokenMs{};    //!< From generation, for each request that got a token.
    TimeStatistics betweenTokensMs{}; //!< Over all their later tokens.
    double accuracy{0}; //!< In per cent: the mean of the completed requests for which it is known.
    double minAccuracy{0}; //!< The mean that those asked for.

    /// \return the joules of GetEnergyPerRequestJ(), over the output tokens
    double GetEnergyPerTokenJ() const;

    /// \return all the joules of the span, but those of warm-up and pending requests, over the
    /// completed requests
    double GetEnergyPerRequestJ() const;

    /// \return the completed requests, over those that were completed or dropped
    double GetOnTimeShare() const;

    /// \return whether compute held back more than a tenth of the epochs with work
    bool IsComputeTheBottleneck() const
    {
        return 10 * computeBoundEpochs > epochs;
    }

    /// \return the six energies together
    double GetTotalEnergyJ() const
    {
        return computeEnergyJ + transmitEnergyJ + staticEnergyJ + backhaulEnergyJ + userEnergyJ +
               cloudEnergyJ;
    }
};

/// \ingroup edge-inference
/// Prints a summary for people, on several lines.
std::ostream& operator<<(std::ostream& out, const Summary& summary);

/**
 * \ingroup edge-inference
 * Follows a network's traces, in memory that does not grow with the run. Make it before
 * Simulator::Run, and read it before Simulator::Destroy.
 */
class InferenceStatistics
{
  public:
    /// \param network what to follow
    explicit InferenceStatistics(const Ptr<InferenceNetwork>& network);
    ~InferenceStatistics();
    InferenceStatistics(const InferenceStatistics&) = delete;
    InferenceStatistics& operator=(const InferenceStatistics&) = delete;

    /// Leaves out the requests that are made before a time, and all else that happens before it.
    /// Call it before Simulator::Run.
    void SetWarmUp(const Time& end);

    /// \return the figures up to now
    Summary GetSummary() const;

    /**
     * Starts to write the result files, as yet without names. Call it before Simulator::Run.
     * \param folder made if it is missing
     * \param dumpProblems whether to add problems.jsonl and solutions.jsonl
     * \throws std::runtime_error if they cannot be written
     */
    void OpenFiles(const std::string& folder, bool dumpProblems = false);

    /**
     * Adds the pending requests and the totals, and gives the files their names. Without this call
     * no file is left behind.
     * \param others files of your own that must appear together with these, or not at all
     * \throws std::runtime_error if any write has failed
     */
    void CommitFiles(const std::vector<OutputFile*>& others = {});

  private:
    class Collector;
    std::unique_ptr<Collector> m_collector; //!< The running totals and the open files.
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_STATISTICS_H
