// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TOKEN_ENGINE_H
#define EDGE_TOKEN_ENGINE_H

#include "edge-queue-policy.h"

#include <functional>
#include <map>

namespace ns3::edge
{
/**
 * Continuous batching of one language model on one accelerator, as vLLM does it. Each iteration
 * gives its token budget to the running sequences first, and then to new prompts, in chunks. When
 * the key-value cache is full, the newest sequence gives up its part, and computes again what is
 * overwritten.
 */
class TokenEngine
{
  public:
    /// \return the place of the waiting task to begin next
    using Picker = std::function<std::size_t(const std::deque<QueuedTask>&)>;

    struct Sequence
    {
        uint64_t request{0};
        uint32_t length{0}; //!< The prompt, and the output so far.
        uint32_t left{0};   //!< Output tokens to come.
        ExpectedOutput output{};
        uint32_t made{0};
        uint32_t cached{0};
        uint32_t chunk{0}; //!< Its tokens in the iteration under way.
    };

    struct Token
    {
        uint64_t request;
        bool isLast;
    };

    /// \param model must outlive the engine
    TokenEngine(const AcceleratorModel& model,
                std::shared_ptr<const DnnProfile> dnn,
                const TokenLimits& limits);

    const DnnProfile& GetDnn() const;

    /// The prompt and the output together must fit the cache.
    void Add(QueuedTask task, uint32_t outputTokens);
    void Remove(uint64_t request);
    void Clear();

    /// \return whether it has work, and no iteration is under way
    bool IsReady() const;

    /// Begins an iteration. \return its cost
    TaskCost Begin(const Picker& pick);

    const std::vector<Sequence>& GetRunning() const;
    std::size_t GetNWaiting() const;
    uint64_t GetNStarted() const;

    /// Ends the iteration. \return what it has made
    std::vector<Token> End();

    /// \return the time to a prompt's first token, beside the running sequences
    Time GetPrefillTime(uint32_t promptTokens) const;

    /**
     * \param idleW the part of an iteration's power that would be drawn anyway
     * \return how long one more sequence would run, and the mean power that it would add
     */
    TaskCost GetAddedCost(const QueuedTask& task, double idleW) const;

    /// Adds the first tokens of the waiting tasks, and of those to come that are for this model.
    void Predict(const std::vector<QueuedTask>& coming, Time time, Forecast& forecast) const;

  private:
    TaskCost GetCost(const TokenStep& step) const;
    TokenStep GetDecodeStep() const;
    std::pair<double, double> GetPrefillSecondsAndJ(uint32_t promptTokens, double idleW) const;
    Time GetStepTime(std::size_t sequences, uint64_t tokens, uint32_t promptTokens) const;
    void Schedule(Sequence& sequence, TokenStep& step);
    bool Admit(const Picker& pick);
    uint32_t GetBudget(const TokenStep& step) const;

    const AcceleratorModel& m_model;
    std::shared_ptr<const DnnProfile> m_dnn;
    TokenLimits m_limits;
    std::deque<QueuedTask> m_waiting;
    std::map<uint64_t, uint32_t> m_outputTokens; //!< Of those, and hidden from every policy.
    std::deque<Sequence> m_preempted;
    std::vector<Sequence> m_running; //!< The oldest first.
    uint64_t m_cached{0};
    bool m_isBusy{false};
    Time m_end; //!< Of the latest iteration.
    uint64_t m_started{0};
};

} // namespace ns3::edge

#endif // EDGE_TOKEN_ENGINE_H
