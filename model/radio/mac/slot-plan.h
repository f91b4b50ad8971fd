// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SLOT_PLAN_H
#define EDGE_SLOT_PLAN_H

#include "../phy/beam-planner.h"
#include "../phy/transmission.h"
#include "flow-table.h"
#include "subband-load.h"

namespace ns3::edge
{

/// \return the SNR that some stations give a user at full power, in each sub-band
std::vector<double> ListBestSnr(const Transmitters& cluster,
                                const UserLink& link,
                                const std::vector<uint32_t>& stations);

/// \return the SINR that a block over these resource blocks has, if each sub-band has its own
double CombineSubbands(const MacContext& mac,
                       const SlotFormat& format,
                       const std::vector<double>& sinr,
                       const std::vector<uint32_t>& prbs);

/// A slot scheduler's decision for one cluster: checked, and then given its blocks and its beams.
class SlotPlan
{
  public:
    /**
     * Has the scheduler decide.
     * \param planners the cluster's, by sub-band; they and the context must outlive the plan
     * \throws std::invalid_argument naming the scheduler, if its decision is invalid
     */
    SlotPlan(SlotScheduler& scheduler,
             const SlotState& state,
             const MacContext& mac,
             const FlowTable& flows,
             std::vector<BeamPlanner>& planners);

    bool IsEmpty() const;
    uint32_t GetCluster() const;

    /// Runs on any thread, if the precoder can.
    void FindBeams();

    /// These are known once the beams are.
    std::vector<const BeamPlan*> ListBeams() const;
    std::vector<Allocation> ListAllocations() const;
    bool ReusesBeams() const;
    double GetMarginPowerW() const;

  private:
    /// A grant, as a block on its sub-bands.
    struct Draft
    {
        Allocation allocation;
        double targetDb;            //!< What its rate needs.
        std::vector<double> aimsDb; //!< By sub-band, without the margin.
        bool isRepeat;
        const SlotUser* user;
        double weight;
    };

    /// The question of one sub-band, and its answer.
    struct Layer
    {
        std::vector<uint32_t> users; //!< In rising order.
        std::vector<SinrRequirement> requirements;
        PrecoderState state;
        const BeamPlan* beams{nullptr};
    };

    Draft MakeDraft(const SlotState& state,
                    const SlotUser& user,
                    const SlotGrant& grant,
                    const FlowTable& flows,
                    SubbandLoad& load) const;
    Layer MakeLayer(const SlotState& state, std::size_t subband, bool isOrdered) const;

    /// \return a draft with the sub-bands in which it has a beam; without any, if it cannot be sent
    Allocation Admit(const Draft& draft) const;

    const MacContext* m_mac;
    std::vector<BeamPlanner>* m_planners;
    uint32_t m_cluster;
    Time m_start;
    SlotFormat m_format;
    std::vector<Draft> m_drafts; //!< In the order of admission.
    std::vector<Layer> m_layers; //!< By sub-band.
    bool m_reusesBeams{true};
    double m_marginPowerW{0};
};

} // namespace ns3::edge

#endif // EDGE_SLOT_PLAN_H
