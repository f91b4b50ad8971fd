// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_AIRTIME_PROBLEM_H
#define EDGE_AIRTIME_PROBLEM_H

// The problem of sending some results in time for the fewest joules. See doc/min-energy.rst.

#include "rate-table.h"

#include <complex>
#include <cstdint>
#include <optional>

namespace ns3::edge
{

/// The slots from one up to another, counted from the present.
struct Window
{
    int ready{0};
    int due{0};

    int GetLength() const
    {
        return due - ready;
    }
};

/// One result, or a user's queue.
struct Delivery
{
    std::vector<std::complex<double>> gains; //!< N x L.
    double noiseW{0};                        //!< With the interference that is expected.
    double marginDb{0};
    double bits{0};
    Window window;
    int limit{0}; //!< The latest that the window may be stretched to, if not all can be served.
    double weight{1};

    /// N: what it costs to make a station one of its senders, if that may be.
    std::vector<std::optional<double>> senderJ;
    bool isPlaced{false};   //!< Whether all that may send it hold it already.
    bool needsLanes{false}; //!< Whether each sender counts against AirtimeProblem::maxTasks.
};

struct AirtimeProblem
{
    uint32_t antennas{0};             //!< L.
    std::vector<double> maxPowerW;    //!< N.
    std::vector<double> paEfficiency; //!< N.
    std::vector<uint32_t> maxTasks;   //!< N.
    std::vector<double> wakeJ;        //!< N: paid once by a station that sends anything.
    std::vector<double> awakeW;       //!< N: paid by the same for as long as the air is in use.
    double waitW{0};                  //!< A small price on time, so that it is not used in vain.
    double slotS{0};
    const RateTable* rates{nullptr};
    std::vector<Delivery> deliveries;

    uint32_t GetNStations() const
    {
        return static_cast<uint32_t>(maxPowerW.size());
    }

    /// \return the squared length of a station's gains to a delivery's user, over the noise
    double GetSnrPerW(const Delivery& delivery, uint32_t station) const
    {
        double gain = 0;
        for (uint32_t l = 0; l < antennas; ++l)
        {
            gain += std::norm(delivery.gains[std::size_t{station} * antennas + l]);
        }
        return gain / delivery.noiseW;
    }
};

/// Deliveries that share slots, each at the one rate that fills them.
struct Group
{
    struct Member
    {
        uint32_t delivery;
        std::vector<uint32_t> senders; //!< In rising order, from 0 to N - 1.
    };

    std::vector<Member> members;
    int slots{0};
    double transmitW{0};
};

struct AirtimePlan
{
    std::vector<Group> groups; //!< A delivery that is in none is not served.
    double servedWeight{0};
    double energyJ{0};

    /// \return whether it serves more, or as much for fewer joules
    bool Beats(const AirtimePlan& other) const
    {
        constexpr double tolerance = 1e-9;
        return servedWeight > other.servedWeight * (1 + tolerance) ||
               (servedWeight >= other.servedWeight * (1 - tolerance) &&
                energyJ < other.energyJ * (1 - tolerance));
    }
};

} // namespace ns3::edge

#endif // EDGE_AIRTIME_PROBLEM_H
