// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SUBSET_PRICER_H
#define EDGE_SUBSET_PRICER_H

#include "../beams/covariance.h"
#include "../beams/prices.h"

namespace ns3::edge
{

/**
 * Values the sets of stations that could serve one user, at the prices of a relaxation in which the
 * user has them all. A set's value is its cost plus f(set) - lambda, and the relaxation's dual
 * value plus one value for each undecided user is a lower bound. See "Branch and bound" in the
 * manual.
 */
class SubsetPricer
{
  public:
    /// A set of stations with its value.
    struct Subset
    {
        double valueW;
        std::size_t first; ///< Where its stations start in Listing::stations.
        int size;
    };

    /// Some of a user's sets.
    struct Listing
    {
        std::vector<Subset> subsets;
        std::vector<int> stations;
    };

    /// Sizes the pricer for a problem, which must outlive it.
    void Load(const ScaledProblem& problem);

    void SetPrices(const Prices& prices);

    /**
     * \param user the user to value from now on
     * \param open its links in this set are the ones to choose from
     * \param wakeShareW for each station, what one more task there adds to its compute power
     */
    void SetUser(int user, const TaskSet& open, const Values& wakeShareW);

    /// \return the cost of the user's cheapest link
    double GetLeastCostW() const
    {
        return m_leastCostW;
    }

    /// \return a lower bound on the least value of a set, or the ceiling if none is below it
    double FindLeast(double ceilingW);

    /// Lists the sets with a value below a ceiling. \return false if the visits did not suffice
    bool List(double ceilingW, uint64_t visits, Listing& listing);

    /// \return the number of sets valued since Load()
    uint64_t CountVisits() const
    {
        return m_visits;
    }

  private:
    /// A station that may serve the user.
    struct Option
    {
        int station;
        double costW;
        double gain;  ///< Roughly what it adds to q, for the order of the search.
        double reach; ///< The largest amplitude that it can give the user.
    };

    /// What the stations on the search's path add up to.
    struct Totals
    {
        double costW;
        double gain;
        double reach;
    };

    bool Visit(std::size_t firstOption, const Totals& before);
    double Append(int station);

    const ScaledProblem* m_problem{nullptr};
    Covariance m_covariance;
    Values m_lambda;
    Values m_weight;
    int m_user{0};
    std::vector<Option> m_options;
    double m_leastCostW{0};
    double m_ceilingW{0};
    Listing* m_listing{nullptr}; ///< Null while only the least value is sought.
    uint64_t m_visits{0};
    uint64_t m_visitLimit{0};
    std::vector<int> m_path;
    Table m_factor; ///< The complex Cholesky factor on the path's antennas, by rows.
    std::vector<double> m_inversePivot;
    Table m_whitened;
};

} // namespace ns3::edge

#endif // EDGE_SUBSET_PRICER_H
