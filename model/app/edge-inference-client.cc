// SPDX-License-Identifier: GPL-2.0-only

#include "edge-inference-client.h"

#include "../core/model-fault.h"
#include "../core/notes.h"
#include "../core/request-limits.h"
#include "../core/setting-use.h"
#include "../core/time-grid.h"
#include "../energy/node-access.h"
#include "inference-service.h"
#include "message-socket.h"

#include "ns3/double.h"
#include "ns3/edge-warnings.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeInferenceClient");

NS_OBJECT_ENSURE_REGISTERED(InferenceClient);

namespace
{

constexpr double IP_TIMEOUT_S = 2;

uint32_t
CountTokens(std::optional<uint32_t> given,
            const Ptr<RandomVariableStream>& variable,
            uint32_t fixed)
{
    const double tokens = !given && variable ? variable->GetValue() : given.value_or(fixed);
    if (!Range{0.5, TOKENS_RANGE.high}.Holds(tokens))
    {
        Warn("a prompt and an output have from 1 to 1e7 tokens; other counts are taken for the "
             "nearest of those");
    }
    return tokens >= 1 ? static_cast<uint32_t>(std::llround(std::min(tokens, TOKENS_RANGE.high)))
                       : 1;
}

/// \return the earlier of a deadline and the end of a limit that starts now; zero is no limit
Time
Tighten(const Time& deadline, const Time& limit)
{
    return limit.IsZero() ? deadline : Min(deadline, Simulator::Now() + limit);
}

} // namespace

TypeId
InferenceClient::GetTypeId()
{
    constexpr auto maxBytes = static_cast<uint32_t>(MESSAGE_BYTES_RANGE.high);
    constexpr auto maxTokens = static_cast<uint32_t>(TOKENS_RANGE.high);
    static const TypeId tid =
        TypeId("ns3::edge::InferenceClient")
            .SetParent<Application>()
            .SetGroupName("EdgeInference")
            .AddConstructor<InferenceClient>()
            .AddAttribute("Dnn",
                          "The neural network that the requests ask for: a name or a file.",
                          StringValue("googlenet"),
                          MakeStringAccessor(&InferenceClient::m_dnn),
                          MakeStringChecker())
            .AddAttribute("Deadline",
                          "The time within which a result must arrive; zero for no limit.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&InferenceClient::m_deadline),
                          MakeTimeChecker(Seconds(0), Seconds(DEADLINE_SECONDS_RANGE.high)))
            .AddAttribute("Priority",
                          "The weight of each request when not all can be served.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&InferenceClient::m_priority),
                          MakeDoubleChecker<double>(PRIORITY_RANGE.low, PRIORITY_RANGE.high))
            .AddAttribute("Timeout",
                          "How long the client waits for an uploaded request. Zero is no limit, or "
                          "2 s over plain IP for a request with no deadline.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&InferenceClient::m_timeout),
                          MakeTimeChecker(Seconds(0), Seconds(DEADLINE_SECONDS_RANGE.high)))
            .AddAttribute("RequestBytes",
                          "The size of a request, without headers.",
                          UintegerValue(10000),
                          MakeUintegerAccessor(&InferenceClient::m_requestBytes),
                          MakeUintegerChecker<uint32_t>(1, maxBytes))
            .AddAttribute("ResultBytes",
                          "The size of a result, without headers.",
                          UintegerValue(1000),
                          MakeUintegerAccessor(&InferenceClient::m_resultBytes),
                          MakeUintegerChecker<uint32_t>(1, maxBytes))
            .AddAttribute("MinAccuracy",
                          "The least accuracy that a request accepts, in per cent.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&InferenceClient::m_minAccuracy),
                          MakeDoubleChecker<double>(ACCURACY_RANGE.low, ACCURACY_RANGE.high))
            .AddAttribute("BytesPerElement",
                          "The size of each element of the tensors that cross a cut.",
                          DoubleValue(1),
                          MakeDoubleAccessor(&InferenceClient::m_bytesPerElement),
                          MakeDoubleChecker<double>(1e-3, 8))
            .AddAttribute("PromptTokens",
                          "The length of a language model's prompt.",
                          UintegerValue(512),
                          MakeUintegerAccessor(&InferenceClient::m_promptTokens),
                          MakeUintegerChecker<uint32_t>(1, maxTokens))
            .AddAttribute("OutputTokens",
                          "The length of its output.",
                          UintegerValue(128),
                          MakeUintegerAccessor(&InferenceClient::m_outputTokens),
                          MakeUintegerChecker<uint32_t>(1, maxTokens))
            .AddAttribute("PromptVariable",
                          "If set, it draws each prompt's length in place of PromptTokens.",
                          PointerValue(),
                          MakePointerAccessor(&InferenceClient::m_promptVariable),
                          MakePointerChecker<RandomVariableStream>())
            .AddAttribute("OutputVariable",
                          "If set, it draws each output's length in place of OutputTokens.",
                          PointerValue(),
                          MakePointerAccessor(&InferenceClient::m_outputVariable),
                          MakePointerChecker<RandomVariableStream>())
            .AddAttribute("BytesPerToken",
                          "The size of a token, in a prompt and in the output.",
                          UintegerValue(4),
                          MakeUintegerAccessor(&InferenceClient::m_bytesPerToken),
                          MakeUintegerChecker<uint32_t>(1, 1000000))
            .AddAttribute("FirstTokenDeadline",
                          "The time within which the first token must arrive; zero for no limit.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&InferenceClient::m_firstTokenDeadline),
                          MakeTimeChecker(Seconds(0), Seconds(DEADLINE_SECONDS_RANGE.high)))
            .AddAttribute("TokenDeadline",
                          "The longest time between two tokens; zero for no limit.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&InferenceClient::m_tokenDeadline),
                          MakeTimeChecker(Seconds(0), Seconds(DEADLINE_SECONDS_RANGE.high)));
    return tid;
}

InferenceClient::InferenceClient() = default;

InferenceClient::~InferenceClient() = default;

std::optional<uint64_t>
InferenceClient::SendRequest(const RequestOptions& options)
{
    return Generate(options, false);
}

void
InferenceClient::CheckOptions(const RequestOptions& options) const
{
    GetService().GetDnns().Deploy(options.dnn.value_or(m_dnn));
    MESSAGE_BYTES_RANGE.Check("a request's requestBytes", options.requestBytes.value_or(1));
    MESSAGE_BYTES_RANGE.Check("a request's resultBytes", options.resultBytes.value_or(1));
    GetService().CheckSize(m_user,
                           std::max(options.requestBytes.value_or(m_requestBytes),
                                    options.resultBytes.value_or(m_resultBytes)));
    PRIORITY_RANGE.Check("a request's priority", options.priority.value_or(1));
    TOKENS_RANGE.Check("a request's promptTokens", options.promptTokens.value_or(1));
    TOKENS_RANGE.Check("a request's outputTokens", options.outputTokens.value_or(1));
    ACCURACY_RANGE.Check("a request's minAccuracy", options.minAccuracy.value_or(0));
    if (options.deadline)
    {
        DEADLINE_SECONDS_RANGE.Check("a request's deadline in seconds",
                                     GetSignedSeconds(*options.deadline));
    }
}

void
InferenceClient::SetArrivals(const Ptr<ArrivalProcess>& arrivals)
{
    if (m_arrivals && m_run == 0)
    {
        RecordDiscard(*m_arrivals);
    }
    if (arrivals)
    {
        RecordObject(*arrivals);
        arrivals->SetEpoch(GetService().GetParts().loop->GetEpoch());
    }
    m_arrivals = arrivals;
    if (m_isRunning)
    {
        StartArrivals();
    }
}

void
InferenceClient::Attach(const Ptr<InferenceService>& service, uint32_t user, const Address& server)
{
    m_service = service;
    m_user = user;
    m_server = server;
    service->SetClient(
        user,
        [this](const RequestRecord& record) { OnEnd(record); },
        [this](const RequestRecord& record) { return OnToken(record); });
    NodeState& state = *GetNode()->GetObject<NodeState>();
    NodeAccess::AddListener(state, [this, &state](NodeMode) {
        for (auto next = m_pending.begin(); !state.IsUp() && next != m_pending.end();)
        {
            const uint64_t request = next->first;
            GiveUp(request, NodeAccess::GetLossReason(state));
            next = m_pending.upper_bound(request);
        }
    });
}

void
InferenceClient::SetTokenStreams(int64_t stream)
{
    for (const auto& variable : {m_promptVariable, m_outputVariable})
    {
        if (variable)
        {
            variable->SetStream(stream);
        }
        ++stream;
    }
}

void
InferenceClient::DoDispose()
{
    m_socket.reset();
    m_pending.clear();
    m_arrivals = nullptr;
    m_service = nullptr;
    Application::DoDispose();
}

void
InferenceClient::StartApplication()
{
    InferenceService& service = GetService();
    m_socket = std::make_unique<MessageSocket>(
        GetNode(),
        Inet6SocketAddress::IsMatchingType(m_server),
        0,
        [this, &service](uint64_t request) {
            const RequestRecord* record = service.GetTracker().Find(request);
            return record != nullptr && record->user == m_user && record->computeStart;
        },
        [&service](const Message& result, const Address&) {
            service.Receive(result.header.request, result.header.attempt);
        });
    m_isRunning = true;
    for (const Request& request : std::exchange(m_early, {}))
    {
        Begin(request);
    }
    StartArrivals();
}

void
InferenceClient::StopApplication()
{
    m_isRunning = false;
    ++m_run;
}

void
InferenceClient::OnRequestEnd(const RequestRecord& /* record */)
{
}

InferenceService&
InferenceClient::GetService() const
{
    if (!m_service)
    {
        throw std::logic_error("the client has no service: install it with a helper, and use it "
                               "before Simulator::Destroy");
    }
    return *m_service;
}

void
InferenceClient::StartArrivals()
{
    ++m_run;
    for (auto& pending : m_pending)
    {
        pending.second.isOfLoop = false;
    }
    const uint32_t window = m_arrivals ? std::max(m_arrivals->GetWindow(), 1U) : 0;
    for (uint32_t i = 0; i < window; ++i)
    {
        CheckAnswer(*m_arrivals, "the window", window, REQUESTS_IN_SECOND_RANGE);
        ScheduleArrival(Time());
    }
}

void
InferenceClient::ScheduleArrival(const Time& leastGap)
{
    if (const std::optional<Time> given = m_arrivals->GetNextGap())
    {
        const Time gap = Max(CheckDelay(*m_arrivals, "a gap in seconds", *given), leastGap);
        const int64_t second = CountPeriods(Simulator::Now() + gap, Seconds(1));
        m_inSecond = second == std::exchange(m_second, second) ? m_inSecond + 1 : 1;
        CheckAnswer(*m_arrivals,
                    "a user's requests in a second",
                    m_inSecond,
                    REQUESTS_IN_SECOND_RANGE);
        Simulator::Schedule(gap,
                            &InferenceClient::OnArrival,
                            this,
                            m_run,
                            m_arrivals->GetOptions());
    }
}

// An open loop goes on while the user is away, so that later arrivals do not depend on its absence.
// A closed one tries again each epoch.
void
InferenceClient::OnArrival(uint64_t run, const RequestOptions& options)
{
    if (run != m_run)
    {
        return;
    }
    try
    {
        CheckOptions(options);
    }
    catch (const std::invalid_argument& fault)
    {
        CheckOptions({}); // The fault may be an attribute's.
        RefuseAnswer(*m_arrivals, fault.what());
    }
    const bool isClosed = m_arrivals->GetWindow() > 0;
    if (!Generate(options, isClosed) && isClosed)
    {
        const Time epoch = GetService().GetParts().loop->GetEpoch();
        Simulator::Schedule(epoch, &InferenceClient::OnArrival, this, run, options);
    }
    else if (!isClosed && run == m_run)
    {
        ScheduleArrival(Time());
    }
}

std::optional<uint64_t>
InferenceClient::Generate(const RequestOptions& options, bool isOfLoop)
{
    CheckOptions(options);
    const bool hasStopped = m_socket && !m_isRunning;
    if (!GetNode()->GetObject<NodeState>()->IsUp() || hasStopped)
    {
        return std::nullopt;
    }
    const uint32_t dnn = m_service->GetDnns().Deploy(options.dnn.value_or(m_dnn));
    const Time deadline = options.deadline.value_or(m_deadline);
    Request request;
    request.user = m_user;
    request.dnn = m_service->GetDnns().Find(dnn);
    request.requestBytes = options.requestBytes.value_or(m_requestBytes);
    request.resultBytes = options.resultBytes.value_or(m_resultBytes);
    request.priority = options.priority.value_or(m_priority);
    request.generated = Simulator::Now();
    request.deadline = Tighten(Time::Max(), deadline);
    request.minAccuracy = options.minAccuracy.value_or(m_minAccuracy);
    request.bytesPerElement = m_bytesPerElement;
    const uint32_t outputTokens = DrawTokens(options, request);
    RequestRecord& record = m_service->GetTracker().Open(request);
    record.outputTokens = outputTokens;
    record.tokenDeadline = m_tokenDeadline.IsZero() ? Time::Max() : m_tokenDeadline;
    request.deadline = Tighten(request.deadline, outputTokens > 0 ? m_firstTokenDeadline : Time());
    NS_LOG_INFO("user " << m_user << " makes request " << request.id << " for "
                        << request.dnn->name);

    m_pending[request.id].isOfLoop = isOfLoop;
    SetTimer(request.id, request.deadline);
    if (m_socket)
    {
        Begin(request);
    }
    else
    {
        m_early.push_back(request);
    }
    return request.id;
}

uint32_t
InferenceClient::DrawTokens(const RequestOptions& options, Request& request)
{
    if (!request.dnn->language)
    {
        if (options.promptTokens || options.outputTokens)
        {
            Note("the counts of tokens have no effect on " + request.dnn->name +
                 ", which is no language model, as --dnn=llama-3.1-8b is");
        }
        return 0;
    }
    Note("a language model's messages have BytesPerToken, and not RequestBytes or ResultBytes");
    if (options.promptTokens || options.outputTokens || m_promptVariable || m_outputVariable)
    {
        Note(
            "tokens that a request brings or draws take the place of PromptTokens or OutputTokens");
    }
    request.promptTokens = CountTokens(options.promptTokens, m_promptVariable, m_promptTokens);
    const double bytes = static_cast<double>(request.promptTokens) * m_bytesPerToken;
    MESSAGE_BYTES_RANGE.Check("a prompt's bytes", bytes);
    request.requestBytes = options.requestBytes.value_or(static_cast<uint32_t>(bytes));
    request.resultBytes = m_bytesPerToken;
    return CountTokens(options.outputTokens, m_outputVariable, m_outputTokens);
}

void
InferenceClient::Begin(const Request& request)
{
    if (m_pending.count(request.id) > 0)
    {
        m_service->Begin(request, [this](const Request& rest) { Upload(rest); });
    }
}

void
InferenceClient::SetTimer(uint64_t request, const Time& deadline)
{
    Pending& pending = m_pending.at(request);
    const bool needsDefault = pending.awaitsTimer && deadline == Time::Max();
    const Time timeout = m_timeout.IsZero() && needsDefault ? Seconds(IP_TIMEOUT_S) : m_timeout;
    const Time end = Tighten(deadline, pending.isUploaded ? timeout : Time());
    if (!pending.timer.IsExpired() && TimeStep(pending.timer.GetTs()) == end)
    {
        return;
    }
    Simulator::Remove(pending.timer);
    if (end != Time::Max())
    {
        pending.timer =
            Simulator::Schedule(end - Simulator::Now(),
                                &InferenceClient::GiveUp,
                                this,
                                request,
                                end == deadline ? DropReason::DEADLINE : DropReason::TIMEOUT);
    }
}

Time
InferenceClient::OnToken(const RequestRecord& record)
{
    const Time deadline = Tighten(record.deadline.value_or(Time::Max()), m_tokenDeadline);
    SetTimer(record.id, deadline);
    return deadline;
}

void
InferenceClient::Upload(const Request& request)
{
    Pending& pending = m_pending.at(request.id);
    pending.isUploaded = true;
    pending.awaitsTimer = m_service->GetParts().access->IsPlainIp();
    SetTimer(request.id, request.deadline);

    Message message;
    message.header.request = request.id;
    message.header.totalBytes = request.requestBytes;
    RequestDescription& description = message.description.emplace();
    description.user = m_user;
    description.dnn = m_service->GetDnns().Deploy(request.dnn);
    description.resultBytes = request.resultBytes;
    description.priority = request.priority;
    description.generated = request.generated;
    description.deadline = request.deadline;
    const MessageTag tag(request.id, request.deadline, request.priority, {});
    if (!m_socket->Send(message, pending.awaitsTimer ? nullptr : &tag, m_server))
    {
        GiveUp(request.id, DropReason::NO_ROUTE);
    }
}

void
InferenceClient::GiveUp(uint64_t request, DropReason reason)
{
    const auto found = m_pending.find(request);
    if (found == m_pending.end())
    {
        return;
    }
    found->second.awaitsTimer = false;
    if (const std::optional<RequestRecord> record = found->second.record)
    {
        OnEnd(*record);
    }
    else
    {
        m_service->End(request, reason);
    }
}

void
InferenceClient::OnEnd(const RequestRecord& record)
{
    const auto found = m_pending.find(record.id);
    NS_ASSERT_MSG(found != m_pending.end(), "request " << record.id << " has ended twice");
    if (m_socket)
    {
        m_socket->Forget(record.id);
    }
    if (record.dropped && found->second.awaitsTimer)
    {
        found->second.record = record;
        return;
    }
    Simulator::Remove(found->second.timer);
    const bool goesOn = found->second.isOfLoop && m_isRunning;
    m_pending.erase(found);
    if (goesOn)
    {
        // A request that took no time would otherwise stop the clock.
        const bool tookTime = Simulator::Now() > record.generated;
        ScheduleArrival(tookTime ? Time() : m_service->GetParts().loop->GetEpoch());
    }
    OnRequestEnd(record);
}

} // namespace ns3::edge
