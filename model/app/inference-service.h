// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_SERVICE_H
#define EDGE_INFERENCE_SERVICE_H

#include "../placement/epoch-loop.h"
#include "../placement/result-forwarder.h"
#include "dnn-registry.h"
#include "request-tracker.h"

namespace ns3::edge
{

/// Takes each request through its stages, between the client and the server that carry it.
class InferenceService : public SimpleRefCount<InferenceService>,
                         public TaskListener,
                         public AccessListener
{
  public:
    using EndCallback = std::function<void(const RequestRecord&)>;

    /// \param wait since the token before, or for the first since the request's generation
    using TokenCallback = std::function<void(const RequestRecord&, const Time& wait)>;

    /// Sends the part of a request that does not run on its device.
    using Uploader = std::function<void(const Request&)>;

    /// Sends a result or a token. Returns false if it has no route.
    using ResultSender =
        std::function<bool(const Request&, const std::vector<uint32_t>& senders, uint16_t attempt)>;

    /// The stages.
    struct Parts
    {
        Ptr<AccessNetwork> access;
        Ptr<RequestEnergy> energy;
        Ptr<TaskDispatcher> dispatcher;
        Ptr<ResultForwarder> forwarder;
        Ptr<EpochLoop> loop;
    };

    InferenceService(Parts parts, DnnRegistry dnns);
    InferenceService(const InferenceService&) = delete;
    InferenceService& operator=(const InferenceService&) = delete;

    /// Each hears of every end of its own requests: first the server, then the trace, then the
    /// client.
    void SetServer(ResultSender send, EndCallback ended);
    void SetTrace(EndCallback ended, TokenCallback token);

    /// \param token returns by when the client needs the next one
    void SetClient(uint32_t user,
                   EndCallback ended,
                   std::function<Time(const RequestRecord&)> token);

    const Parts& GetParts() const;
    DnnRegistry& GetDnns();
    RequestTracker& GetTracker();

    /// \throws std::invalid_argument if a user's message of this size takes all users past a limit
    void CheckSize(uint32_t user, uint32_t bytes);

    /// Gives a request what is known of its tokens and its accuracy, which is not on the wire.
    void AddFromRecord(const RequestRecord& record, Request& request) const;

    /// Takes a new request: drops it, runs it on its device, has it uploaded, or both in turn.
    void Begin(Request request, Uploader upload);

    /// Takes a result or a token that the client has all of.
    void Receive(uint64_t request, uint16_t attempt);

    /// Takes a request that the server has all of.
    void Accept(const Request& request);

    /// Completes a request, or drops it for a reason. It does nothing to one that has ended.
    void End(uint64_t request, std::optional<DropReason> reason);

    uint32_t OnPlaced(const Request& request, const Placement& placement) override;
    void OnInput(uint64_t request) override;
    void OnToken(uint64_t request, const std::vector<Site>& sites, const Time& start) override;
    void OnComputed(uint64_t request, const std::vector<Site>& sites, const Time& start) override;
    void OnLost(uint64_t request, DropReason reason) override;

    void OnLoss(uint64_t message, Direction direction, DropReason reason) override;
    void OnUpload(uint64_t message, double energyJ) override;
    void OnAirtime(std::optional<uint64_t> message, double powerW, const Time& duration) override;
    std::vector<uint32_t> PickSenders(uint32_t cluster, uint32_t user) const override;

  private:
    /// A request between its placement and its end.
    struct Placed
    {
        Request request;
        std::vector<uint32_t> senders;
        std::vector<uint32_t> handedTo{}; //!< Those that send its tokens in this epoch.
        std::optional<int64_t> epoch{};
    };

    struct Client
    {
        EndCallback ended;
        std::function<Time(const RequestRecord&)> token;
    };

    void PassOn(RequestRecord& record, const std::vector<Site>& sites);
    void SendResult(uint64_t request, const std::vector<uint32_t>& senders);

    Parts m_parts;
    DnnRegistry m_dnns;
    RequestTracker m_tracker;
    std::map<uint32_t, uint32_t> m_largestBytes; //!< By user.
    double m_allBytes{0};                        //!< Their sum.
    std::map<uint64_t, Placed> m_placed;
    std::map<uint64_t, std::function<void()>> m_heads; //!< What follows a part on its device.
    ResultSender m_send;
    EndCallback m_server;
    EndCallback m_trace;
    TokenCallback m_tokenTrace;
    std::map<uint32_t, Client> m_clients; //!< By user.
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_SERVICE_H
