// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INFERENCE_CLIENT_H
#define EDGE_INFERENCE_CLIENT_H

#include "edge-arrival-process.h"

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/edge-request-record.h"
#include "ns3/random-variable-stream.h"

#include <map>
#include <memory>

namespace ns3::edge
{

class InferenceService;
class MessageSocket;

/**
 * \ingroup edge-inference
 * Makes a user's requests, sends them to the server over UDP, and takes in the results. It is
 * silent while its node is not up. A helper installs it; give that helper's Use() a subclass to
 * have your own.
 */
class InferenceClient : public Application
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    InferenceClient();
    ~InferenceClient() override;

    /**
     * Makes a request now, besides those of the arrival process. Before the client starts, it waits
     * for that.
     * \return its id, or nothing if the node is not up or the client has stopped
     * \throws std::exception if the options are invalid
     */
    std::optional<uint64_t> SendRequest(const RequestOptions& options = {});

    /// Loads the network that some options name, and checks the rest.
    /// \throws std::exception if they are invalid
    void CheckOptions(const RequestOptions& options) const;

    /// Replaces the arrival process. If the client runs, its first gap counts from now.
    /// \param arrivals null for no requests but those of SendRequest()
    void SetArrivals(const Ptr<ArrivalProcess>& arrivals);

    /// \internal Makes it the client of a user. Its node has a NodeState.
    void Attach(const Ptr<InferenceService>& service, uint32_t user, const Address& server);

    /// \internal Gives the variables of its tokens this stream and the next.
    void SetTokenStreams(int64_t stream);

  protected:
    void DoDispose() override;
    void StartApplication() override;

    /// The requests under way can still complete.
    void StopApplication() override;

    /// Called when the client learns that a request has ended. Over plain IP, it learns of a drop
    /// at the server only when it stops waiting.
    virtual void OnRequestEnd(const RequestRecord& record);

  private:
    /// A request under way.
    struct Pending
    {
        EventId timer;                       //!< Ends it, at its deadline or its timeout.
        bool isOfLoop{false};                //!< Whether its end lets a closed loop go on.
        bool isUploaded{false};              //!< Whether it has left its device.
        bool awaitsTimer{false};             //!< Whether only that tells of a drop elsewhere.
        std::optional<RequestRecord> record; //!< Of such a drop.
    };

    /// \return the service
    InferenceService& GetService() const;
    /// Starts the arrival process from now.
    void StartArrivals();
    /// Asks it for a request, which comes no sooner than a delay.
    void ScheduleArrival(const Time& leastGap);
    /// Makes that request, unless the process has been stopped since.
    void OnArrival(uint64_t run, const RequestOptions& options);
    /// \return the id of a new request, if the node is up
    std::optional<uint64_t> Generate(const RequestOptions& options, bool isOfLoop);
    /// Sets a language model's prompt and sizes. \return the output's length
    uint32_t DrawTokens(const RequestOptions& options, Request& request);
    /// Hands a request to the service, unless it has ended.
    void Begin(const Request& request);
    /// Sends what does not run on the device.
    void Upload(const Request& request);
    /// Has a request given up at a deadline, or at its timeout if that is sooner.
    void SetTimer(uint64_t request, const Time& deadline);
    /// Hears from the service of a token. \return the deadline for the next
    Time OnToken(const RequestRecord& record);
    /// Ends a request for a reason of the client's own.
    void GiveUp(uint64_t request, DropReason reason);
    /// Hears from the service that a request has ended.
    void OnEnd(const RequestRecord& record);

    std::string m_dnn;                          //!< The network's name or file.
    uint32_t m_requestBytes{0};                 //!< The input's size.
    uint32_t m_resultBytes{0};                  //!< The result's size.
    Time m_deadline;                            //!< Zero for none.
    Time m_timeout;                             //!< Zero for the default.
    double m_priority{1};                       //!< Of each request.
    double m_minAccuracy{0};                    //!< In per cent.
    double m_bytesPerElement{1};                //!< At a cut.
    uint32_t m_promptTokens{0};                 //!< Unless they are drawn.
    uint32_t m_outputTokens{0};                 //!< Likewise.
    Ptr<RandomVariableStream> m_promptVariable; //!< May be null.
    Ptr<RandomVariableStream> m_outputVariable; //!< Likewise.
    uint32_t m_bytesPerToken{0};                //!< In both directions.
    Time m_firstTokenDeadline;                  //!< Zero for none.
    Time m_tokenDeadline;                       //!< Likewise.
    uint32_t m_user{0};                         //!< The user's index.
    Address m_server;                           //!< With its port.
    Ptr<InferenceService> m_service;            //!< Null until Attach().
    Ptr<ArrivalProcess> m_arrivals;             //!< May be null.
    std::unique_ptr<MessageSocket> m_socket;    //!< Null until the client starts.
    std::map<uint64_t, Pending> m_pending;      //!< By request.
    std::vector<Request> m_early;               //!< Made before the start.
    bool m_isRunning{false};                    //!< Between the start and the stop.
    uint64_t m_run{0};                          //!< Counts the starts and stops of arrivals.
    int64_t m_second{0};                        //!< That of the latest arrival.
    uint32_t m_inSecond{0};                     //!< How many arrivals it has had.
};

} // namespace ns3::edge

#endif // EDGE_INFERENCE_CLIENT_H
