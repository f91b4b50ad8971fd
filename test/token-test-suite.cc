// SPDX-License-Identifier: GPL-2.0-only

// Streams of tokens on an accelerator whose iterations can be added up by hand.

#include "energy-test-case.h"

#include "ns3/edge-inference-client.h"

namespace ns3::edge
{
namespace
{

/// An iteration takes 10 ms, 0.1 ms for each prefilled token and 1 ms for each sequence, at 100 W.
class LinearServer : public AcceleratorModel
{
  public:
    explicit LinearServer(const TokenLimits& limits)
        : m_limits(limits)
    {
    }

    TaskCost GetCost(const DnnProfile& /* dnn */, uint32_t /* batch */) const override
    {
        return {MilliSeconds(5), 10};
    }

    uint32_t GetLanes() const override
    {
        return 1;
    }

    std::optional<TokenLimits> GetTokenLimits(const DnnProfile& /* dnn */) const override
    {
        return m_limits;
    }

    TaskCost GetStepCost(const DnnProfile& /* dnn */, const TokenStep& step) const override
    {
        return {MicroSeconds(10000 + 100 * step.prefillTokens + 1000 * step.sequences), 100};
    }

  private:
    TokenLimits m_limits;
};

class TokenChecks : public EnergyTestCase
{
  public:
    using EnergyTestCase::EnergyTestCase;

    void PromptsArePrefilledInChunks()
    {
        RunOnDevice({100, 8, 1000}, {{0, 250, 4}});
        ExpectTokens(0, {55, 66, 77, 88});
        ExpectNear(m_ended.at(0).computeEnergyJ, 8.8, 1e-9, "88 ms at 100 W");
        const Summary summary = Summarise();
        ExpectNear(summary.firstTokenMs.mean, 55, 1e-9, "the time to the first token");
        ExpectNear(summary.betweenTokensMs.p99, 11, 1e-9, "the time between tokens");
        ExpectNear(summary.GetEnergyPerTokenJ(), 2.2, 1e-9, "the joules per token");
    }

    void PromptsJoinTheRunningBatch()
    {
        RunOnDevice({100, 8, 1000}, {{0, 50, 5}, {20, 100, 2}});
        ExpectTokens(0, {15, 26, 46.9, 58, 70});
        ExpectTokens(1, {58, 70});
        ExpectNear(m_ended.at(1).computeEnergyJ,
                   2.09 * 99 / 100 + 1.11 / 2 + 1.2 / 2,
                   1e-9,
                   "an iteration's joules are shared by its tokens");
        ExpectBalance("two sequences");

        Reset();
        RunOnDevice({100, 1, 1000}, {{0, 50, 2}, {0, 50, 1}});
        ExpectTokens(1, {41});
    }

    // The fourth iteration would need 26 tokens. The first sequence grows to 15, which leaves the
    // second 10 of its 13.
    void AFullCachePreemptsTheNewest()
    {
        RunOnDevice({100, 8, 25}, {{0, 10, 6}, {0, 10, 6}});
        ExpectTokens(0, {12, 24, 36, 47, 58, 69});
        ExpectTokens(1, {12, 24, 36, 79.3, 90.3, 101.3});

        Reset();
        RunOnDevice({100, 8, 25}, {{0, 20, 6}});
        ExpectDrop(0, DropReason::CONTEXT_TOO_LONG, 0, "26 tokens in a cache of 25");
    }

    void BatchesAndIterationsTakeTurns()
    {
        RunOnDevice({100, 8, 1000}, {{0, 50, 3}, {1, 0, 0}, {1, 0, 0}});
        ExpectTokens(0, {15, 31, 47});
        ExpectNear(GetMs(m_ended.at(1).completed), 36, 1e-9, "the second batch");
    }

    void LateTokensEndTheStream()
    {
        m_helper->Set("ns3::edge::InferenceClient", "TokenDeadline", StringValue("15ms"));
        RunOnDevice({100, 8, 1000}, {{0, 50, 5}, {20, 100, 2}});
        ExpectDrop(0, DropReason::DEADLINE, 41, "20.9 ms between tokens");
        ExpectTokens(1, {57, 68});
        ExpectBalance("a stream that stops");

        Reset();
        m_helper->Set("ns3::edge::InferenceClient", "FirstTokenDeadline", StringValue("30ms"));
        RunOnDevice({100, 8, 1000}, {{0, 50, 5}, {20, 100, 2}});
        ExpectDrop(0, DropReason::DEADLINE, 50, "38 ms to the first token");
        Expect(m_ended.at(1).completed.has_value(), "later tokens are not held to that limit");
    }

    // Fifty tokens take 15 + 49 x 11 ms from the decision at 100 ms, and the prompt 160 ns on its
    // link.
    void CopiesOutliveAFailure()
    {
        UseChannel(100);
        Prepare({100, 8, 1000}, 2, {{0, 50, 50}});
        TurnOff(GetStation(0), 0.3);
        RunUntil(1);
        ExpectCount(m_ended.at(0).receivedTokens, 50, "each token arrives once");
        ExpectNear(GetMs(m_ended[0].computeEnd), 654, 1e-6, "the other copy goes on");
        ExpectNear(m_ended[0].computeEnergyJ,
                   100 * (0.554 + 0.2 - 160e-9),
                   1e-9,
                   "both are paid for");
    }

    // By 300 ms, 17 tokens have arrived. From 400 ms, 67 are prefilled and 32 more are decoded.
    void AFailedStreamIsResumed()
    {
        UseChannel([](uint32_t n, uint32_t, double) { return n == 0 ? 200 : 100; });
        m_helper->Use("least-loaded");
        m_helper->Set("ns3::edge::EpochLoop", "MaxRetries", UintegerValue(1));
        Prepare({100, 8, 1000}, 2, {{0, 50, 50}});
        TurnOff(GetStation(0), 0.301);
        RunUntil(1);
        ExpectCount(m_times.at(0).size(), 50, "each token arrives once");
        ExpectNear(GetMs(m_ended.at(0).computeEnd), 400 + 16.7 + 32 * 11, 1e-6, "the rest");
        ExpectBalance("a resumed stream");
    }

    void TokensFollowTheirUser()
    {
        UseChannel([](uint32_t n, uint32_t, double timeS) {
            return (n == 0) == (timeS < 0.3) ? 100 : 0.01;
        });
        m_helper->Use("least-loaded");
        Prepare({100, 8, 1000}, 2, {{0, 50, 50}});
        RunUntil(1);
        const RequestRecord& record = m_ended.at(0);
        Expect(record.completed && record.stations == std::vector<uint32_t>{0} &&
                   record.senders == std::vector<uint32_t>{1},
               "the cache stays, and the other station sends");
        Expect(Summarise().betweenTokensMs.p99 < 12, "no token waits");
    }

  private:
    /// With no prompt, it is for GoogLeNet.
    struct Ask
    {
        uint32_t timeMs;
        uint32_t prompt;
        uint32_t output;
    };

    void Prepare(const TokenLimits& limits, uint32_t stations, const std::vector<Ask>& asks)
    {
        m_times.clear();
        m_helper->UseObject(CreateObject<LinearServer>(limits));
        LimitRequests(0);
        Install(stations, 1);
        m_network->TraceConnectWithoutContext("Token", MakeCallback(&TokenChecks::OnToken, this));
        for (const Ask& ask : asks)
        {
            RequestOptions options;
            options.dnn = ask.prompt > 0 ? "llama-3.1-8b" : "googlenet";
            options.promptTokens = ask.prompt;
            options.outputTokens = ask.output;
            Simulator::Schedule(MilliSeconds(ask.timeMs),
                                &InferenceClient::SendRequest,
                                m_network->GetClient(0),
                                options);
        }
    }

    void RunOnDevice(const TokenLimits& limits, const std::vector<Ask>& asks)
    {
        m_helper->Use("device");
        Prepare(limits, 1, asks);
        RunUntil(1);
    }

    void OnToken(const RequestRecord& record, const Time& /* wait */)
    {
        m_times[record.id].push_back(Simulator::Now());
    }

    void ExpectTokens(uint64_t request,
                      const std::vector<double>& timesMs,
                      SourceLocation where = SourceLocation())
    {
        const std::vector<Time>& times = m_times[request];
        ExpectCount(times.size(), timesMs.size(), "the tokens", where);
        for (std::size_t i = 0; i < std::min(times.size(), timesMs.size()); ++i)
        {
            ExpectNear(GetMs(times[i]), timesMs[i], 1e-9, "token " + std::to_string(i), where);
        }
    }

    std::map<uint64_t, std::vector<Time>> m_times; //!< By request.
};

MethodSuite<TokenChecks> g_suite(
    "edge-inference-tokens",
    {{"prompts are prefilled in chunks", &TokenChecks::PromptsArePrefilledInChunks},
     {"prompts join the running batch", &TokenChecks::PromptsJoinTheRunningBatch},
     {"a full cache preempts the newest", &TokenChecks::AFullCachePreemptsTheNewest},
     {"batches and iterations take turns", &TokenChecks::BatchesAndIterationsTakeTurns},
     {"late tokens end the stream", &TokenChecks::LateTokensEndTheStream},
     {"copies outlive a failure", &TokenChecks::CopiesOutliveAFailure},
     {"a failed stream is resumed", &TokenChecks::AFailedStreamIsResumed},
     {"tokens follow their user", &TokenChecks::TokensFollowTheirUser}});

} // namespace

} // namespace ns3::edge
