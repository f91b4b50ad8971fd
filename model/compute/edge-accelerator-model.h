// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_ACCELERATOR_MODEL_H
#define EDGE_ACCELERATOR_MODEL_H

#include "edge-dnn-profile.h"

#include "ns3/edge-component.h"
#include "ns3/nstime.h"

namespace ns3::edge
{

/// \ingroup edge-inference
/// What a batch of inferences on one network costs on an accelerator.
struct TaskCost
{
    Time duration;          //!< How long the whole batch holds a lane.
    double powerW{0};       //!< The power that the lane draws for that long.
    bool isEstimate{false}; //!< Modelled, interpolated or scaled, rather than measured or given.
    double fixedEnergyJ{0}; //!< In a sequence's added cost: what others that join it need not pay.
};

/// \ingroup edge-inference
/// The work of one iteration of a language model, over all the sequences in its batch.
struct TokenStep
{
    uint32_t prefillTokens{0}; //!< New tokens of prompts.
    /// The sum, over the prompts' chunks, of chunk x (tokens already cached + chunk / 2).
    double prefillContext{0};
    uint32_t sequences{0};    //!< How many sequences decode one token each.
    uint64_t cachedTokens{0}; //!< The tokens that those sequences have cached, in all.
};

/// \ingroup edge-inference
/// How much of a language model's work an accelerator takes on at once.
struct TokenLimits
{
    uint32_t stepTokens{0}; //!< The most tokens in one iteration, prefilled or decoded.
    uint32_t sequences{0};  //!< The most sequences that run at once.
    uint64_t cacheTokens{
        0}; //!< The key-value cache's size; 0 if the weights do not fit the memory.
};

/// \ingroup edge-inference
/// Says what inference costs on a station's hardware. It keeps no load, so stations may share one.
class AcceleratorModel : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * \param dnn the network
     * \param batch how many inferences run together on one lane, at least 1
     * \return the cost of them all
     */
    virtual TaskCost GetCost(const DnnProfile& dnn, uint32_t batch) const = 0;

    /// \return how many batches can run at once, or 0 for any number
    virtual uint32_t GetLanes() const = 0;

    /// \return the most inferences that a queue puts in one batch; 1 unless overridden
    virtual uint32_t GetMaxBatch() const;

    /// \return the power of the whole accelerator when it has no work; 0 unless overridden
    virtual double GetIdlePowerW() const;

    /// \return whether a cost's power is the whole system's, so that it replaces the idle power
    /// rather than adds to it; false unless overridden
    virtual bool IsWholeSystemPower() const;

    /// \return what the results call it; its TypeId's name unless overridden
    virtual std::string GetName() const;

    /**
     * \param dnn a language model
     * \return its limits here; unless overridden nothing, which means that it cannot run here
     */
    virtual std::optional<TokenLimits> GetTokenLimits(const DnnProfile& dnn) const;

    /**
     * Called for every iteration, so it should be quick.
     * \param dnn a language model for which GetTokenLimits() has an answer
     * \param step the iteration's work
     * \return its cost, whose power means the same as that of GetCost()
     * \throws std::invalid_argument unless overridden
     */
    virtual TaskCost GetStepCost(const DnnProfile& dnn, const TokenStep& step) const;

    /// \return the clock of each level, fastest first; unless overridden none, as there is no
    /// choice
    virtual std::vector<double> GetClocksHz() const;

    /**
     * \param dnn the network
     * \param batch as for GetCost()
     * \param level an index into GetClocksHz(), or 0
     * \return the cost at that clock; that of GetCost() at level 0, and unless overridden
     */
    virtual TaskCost GetCostAtClock(const DnnProfile& dnn, uint32_t batch, uint32_t level) const;
};

} // namespace ns3::edge

#endif // EDGE_ACCELERATOR_MODEL_H
