// SPDX-License-Identifier: GPL-2.0-only

// Whatever a user's model gets wrong stops the run, with the model's name and the fault.

#include "policy-test-case.h"

#include "ns3/edge-backhaul.h"
#include "ns3/edge-uplink.h"

namespace ns3::edge
{

namespace
{

class BadSlots : public SlotScheduler
{
  public:
    explicit BadSlots(std::vector<SlotGrant> grants, double minSinrDb = 0)
        : m_grants(std::move(grants)),
          m_minSinrDb(minSinrDb)
    {
    }

    std::vector<SlotGrant> Schedule(const SlotState& /* state */) override
    {
        return m_grants;
    }

    double GetMinSinrDb(double /* ownTargetDb */) const override
    {
        return m_minSinrDb;
    }

  private:
    std::vector<SlotGrant> m_grants;
    double m_minSinrDb;
};

class BadQueue : public QueuePolicy
{
  public:
    explicit BadQueue(Batch batch)
        : m_batch(std::move(batch))
    {
    }

    Batch PickBatch(const QueueState& /* state */) const override
    {
        return m_batch;
    }

  private:
    Batch m_batch;
};

class BadArrivals : public ArrivalProcess
{
  public:
    BadArrivals(Time gap, RequestOptions options)
        : m_gap(std::move(gap)),
          m_options(std::move(options))
    {
    }

    std::optional<Time> GetNextGap() override
    {
        return m_gap;
    }

    RequestOptions GetOptions() override
    {
        return m_options;
    }

  private:
    Time m_gap;
    RequestOptions m_options;
};

class BadBackhaul : public Backhaul
{
  public:
    explicit BadBackhaul(Time delay)
        : m_delay(std::move(delay))
    {
    }

    void Send(Transfer transfer) override
    {
        SetPowerW(transfer.link, transfer.request, -1);
    }

    Time Predict(const BackhaulLink& /* link */, uint32_t /* bytes */) const override
    {
        return m_delay;
    }

  private:
    Time m_delay;
};

class BadUplink : public Uplink
{
  public:
    bool Send(uint32_t user, Frame frame) override
    {
        Deliver(user, frame, Seconds(-1));
        return true;
    }
};

class BadLink : public LinkModel
{
  public:
    double GetBlockBits(double /* targetSinr */, double /* symbols */) const override
    {
        return 0;
    }

    bool Decode(const Block& /* block */, double /* symbols */) override
    {
        return true;
    }
};

class BadAccelerator : public AcceleratorModel
{
  public:
    TaskCost GetCost(const DnnProfile& /* dnn */, uint32_t /* batch */) const override
    {
        return {MilliSeconds(1), std::nan(""), false};
    }

    uint32_t GetLanes() const override
    {
        return 1;
    }
};

class BadEstimator : public ChannelEstimator
{
  public:
    void Estimate(ChannelModel&, uint32_t, uint32_t, std::complex<double>* gains) override
    {
        *gains = INFINITY;
    }
};

class BadDecisionChecks : public PolicyTestCase
{
  public:
    using PolicyTestCase::PolicyTestCase;

    void OfAPlacementPolicy()
    {
        const Site own{SiteKind::DEVICE, 0};
        const Placement good{0, {Station(0)}};
        PowerPlan loud;
        loud.beams = {
            {0},
            {"", 3, 1, 1, {1, 1, 1}, {1}, {0}, {1, 1, 1}, {1, 1, 1}, {0, 0, 0}, {}, {}, {}, {}},
            {}};
        loud.beams.solution.admitted = {1};
        loud.beams.solution.tasks = {1, 0, 0};
        loud.beams.solution.beams = {2, 0, 0};
        const std::vector<std::pair<PlacementDecision, std::string>> cases{
            {{{{7, {Station(0)}}}}, "request 7 is not among those that wait"},
            {{{good, good}}, "request 0 is named twice"},
            {{{good}, {0}}, "request 0 is named twice"},
            {{{}, {0}}, "request 0 is called hopeless, but has no deadline"},
            {{{{0, {}}}}, "request 0 has no site"},
            {{{{0, {Station(3)}}}}, "request 0 is placed at station 3, which is not among"},
            {{{{0, {Station(2)}}}}, "request 0 is placed at station 2, which is not open"},
            {{{{0, {Station(0), Station(0)}}}}, "request 0 is placed at station 0 twice"},
            {{{{0, {CLOUD, Station(0)}}}}, "request 0 is placed at the cloud and elsewhere"},
            {{{{0, {{SiteKind::CLOUD, 1}}}}}, "request 0 is placed at cloud 1, which has no"},
            {{{{0, {{SiteKind::DEVICE, 1}}}}}, "request 0 is placed at the device of user 1, but"},
            {{{{0, {own}, {0}}}}, "request 0 is to be sent by station 0, but no station sends"},
            {{{{0, {Station(0)}, {1}}}}, "request 0 is to be sent by station 1, which does not"},
            {{{{0, {CLOUD}, {3}}}}, "request 0 is to be sent by station 3, which is not among"},
            {{{{0, {CLOUD}, {1, 1}}}}, "request 0 is to be sent by station 1 twice"},
            {{{}, {}, Seconds(-1)}, "its duration in seconds is -1"},
            {{{good}, {}, Time(), loud}, "in the planned beams, "}};
        for (const auto& each : cases)
        {
            Prepare();
            Dictate([&each](const PlacementState&) { return each.first; });
            Install(3, 2);
            GetStation(2)->TurnOff();
            Send(0);
            ExpectRefusal([] { RunUntil(1); },
                          "DictatedPlacement made an invalid decision at 0.009224 s: " +
                              each.second);
        }
    }

    void OfASlotScheduler()
    {
        const std::vector<std::pair<std::vector<SlotGrant>, std::string>> cases{
            {{{5}}, "user 5 has a grant, but is not among the slot's users"},
            {{{0}, {0}}, "user 0 has two grants"},
            {{{0, 25}}, "the SINR target of user 0 is 25; it must be from -50 to 19.99"},
            {{{0, std::nan("")}}, "the SINR target of user 0 is nan"},
            {{{0, {}, 0}}, "the weight of user 0 is 0"},
            {{{0, {}, 1}, {1}}, "some grants have a weight and some have none"}};
        for (const auto& [grants, fault] : cases)
        {
            ExpectStop(CreateObject<BadSlots>(grants),
                       "BadSlots made an invalid decision in the slot at 0.052 s: " + fault);
        }
        ExpectStop(CreateObject<BadSlots>(std::vector<SlotGrant>{}, -99),
                   "BadSlots: the lowest SINR target is -99");
    }

    void OfAQueuePolicy()
    {
        const std::vector<std::pair<Batch, std::string>> cases{
            {{}, "a batch must have from one task up to"},
            {{{0, 0, 0}}, "a batch must have from one task up to"},
            {{{0, 0}}, "a batch must name different places"},
            {{{9}}, "a batch must name different places"},
            {{{0}, Time::Max()}, "a batch must start within"}};
        for (const auto& [batch, fault] : cases)
        {
            ExpectStop(CreateObject<BadQueue>(batch),
                       "BadQueue made an invalid decision at 0.009232 s: " + fault);
        }

        class Mixing : public QueuePolicy
        {
            Batch PickBatch(const QueueState& state) const override
            {
                return state.tasks.size() == 1 ? Batch{{0}, Seconds(1)} : Batch{{0, 1}};
            }
        };

        ExpectStop(CreateObject<Mixing>(), "the tasks of a batch must be for one network");
    }

    void OfAnArrivalProcess()
    {
        const std::vector<std::pair<Ptr<BadArrivals>, std::string>> cases{
            {CreateObject<BadArrivals>(Seconds(-1), RequestOptions{}), "a gap in seconds is -1"},
            {CreateObject<BadArrivals>(Time(), RequestOptions{{}, 0}),
             "a request's requestBytes is 0"},
            {CreateObject<BadArrivals>(Time(), RequestOptions{}),
             "a user's requests in a second is"}};
        for (const auto& [arrivals, fault] : cases)
        {
            Prepare();
            Install(1, 1);
            GetUser(0)->TurnOff();
            m_network->GetClient(0)->SetArrivals(arrivals);
            ExpectRefusal([] { RunUntil(1); }, "BadArrivals: " + fault);
        }
    }

    void OfAnyOtherModel()
    {
        ExpectStop(CreateObject<BadBackhaul>(Seconds(-1)), "BadBackhaul: a transfer's delay");
        ExpectStop(CreateObject<BadBackhaul>(Time()), "BadBackhaul: a link's power in watts is -1");
        ExpectStop(CreateObject<BadUplink>(), "BadUplink: a frame's delay in seconds is -1");
        ExpectStop(CreateObject<BadLink>(), "BadLink: a link model's bits in a block is 0");
        ExpectStop(CreateObject<BadAccelerator>(), "BadAccelerator: an accelerator's watts");
        ExpectStop(CreateObject<BadEstimator>(),
                   "BadEstimator: the channel of user 0 is not finite");
        ExpectStop(CreateObject<DictatedChannel>([](uint32_t, uint32_t, double) { return -1.0; }),
                   "DictatedChannel: the channel of user 0 is not finite");
    }

  private:
    /// Two users each send a request to one station. A queue gets different networks.
    void ExpectStop(const Ptr<Object>& model,
                    const std::string& words,
                    SourceLocation where = SourceLocation())
    {
        Prepare();
        PlaceAt({Station(0)});
        Set("ConstantAcceleratorModel", "MaxBatch", "2");
        m_helper->UseObject(model);
        Install(1, 2);
        Send(0);
        Send(1, {DynamicCast<QueuePolicy>(model) ? "vgg16" : "googlenet"});
        ExpectRefusal([] { RunUntil(1); }, words, where);
    }
};

MethodSuite<BadDecisionChecks> g_suite(
    "edge-inference-bad-decisions",
    {{"of a placement policy", &BadDecisionChecks::OfAPlacementPolicy},
     {"of a slot scheduler", &BadDecisionChecks::OfASlotScheduler},
     {"of a queue policy", &BadDecisionChecks::OfAQueuePolicy},
     {"of an arrival process", &BadDecisionChecks::OfAnArrivalProcess},
     {"of any other model", &BadDecisionChecks::OfAnyOtherModel}});

} // namespace

} // namespace ns3::edge
