// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TASK_OPTIONS_H
#define EDGE_TASK_OPTIONS_H

#include "ns3/edge-placement-policy.h"

namespace ns3::edge
{

/// When, and for how many joules, each of a cluster's stations could hold each request's result.
/// Stations are counted within the cluster.
class TaskOptions
{
  public:
    struct Senders
    {
        std::vector<std::optional<double>> energyJ; //!< For each that is in time.
        double taskJ{0};                            //!< The least that computing it costs.
        Time ready;                                 //!< When all of those would hold it.
        bool forwards{false};                       //!< Whether one computes for all.
    };

    /// \param state must outlive the options
    /// \param budget the latency for a request with no deadline
    TaskOptions(const PlacementState& state, const Time& budget);

    /// \return those that some station could finish in time, the most urgent first
    const std::vector<Request>& GetRequests() const;
    const std::vector<uint64_t>& ListHopeless() const;

    /// \return about how long all the results need on the air, when in haste
    const Time& GetAirtime() const;

    /// \return the waits for a lane that are worth a plan: one that makes room for all, and a
    /// longer one that leaves more choice
    std::vector<Time> ListWaits() const;

    /// \return how many tasks each station could begin within a wait
    std::vector<uint32_t> CountRoom(const Time& wait) const;

    Senders GetSenders(std::size_t request, const Time& wait) const;
    /// \return what a station spends on decoding at all, however many of the requests it takes
    double GetFixedEnergyJ(std::size_t station) const;

    Time GetLongestTask(std::size_t station) const;

    /// Takes the lanes for a request. \return its placement, unless it has come to be too late
    std::optional<Placement> Place(std::size_t request,
                                   const std::vector<uint32_t>& senders,
                                   bool forwards);

  private:
    struct Task
    {
        Time duration;       //!< To the result, or to its first token.
        double energyJ;      //!< With its input's way.
        double fixedEnergyJ; //!< On top, for the first sequence at its station.
    };

    /// \param room how many of the requests each station may take
    void KeepWaits(const std::vector<std::size_t>& room);
    std::vector<uint32_t> FindCheapest(std::size_t request, const std::vector<uint32_t>& senders);
    std::optional<Time> Predict(const Request& request, std::size_t station);

    const PlacementState& m_state;
    Time m_budget;
    std::vector<Request> m_requests;
    std::vector<uint64_t> m_hopeless;
    std::vector<std::vector<Task>> m_tasks;    //!< By request and station.
    std::vector<std::vector<Time>> m_waits;    //!< By station, if it took all requests; rising.
    std::vector<std::vector<Request>> m_added; //!< By station.
    double m_resultBytes{0};                   //!< Of all requests.
    Time m_airtime;
};

} // namespace ns3::edge

#endif // EDGE_TASK_OPTIONS_H
