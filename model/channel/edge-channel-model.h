// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CHANNEL_MODEL_H
#define EDGE_CHANNEL_MODEL_H

#include "ns3/edge-component.h"
#include "ns3/event-id.h"
#include "ns3/mobility-model.h"
#include "ns3/nstime.h"

#include <complex>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::edge
{

class MotionTrack;

/**
 * \ingroup edge-inference
 * The true channel between every station's antennas and every user.
 *
 * A gain must depend on the seed, the link and the time alone, never on who asked before.
 * Whatever draws when it is asked belongs in Sample(), and positions come from this class.
 */
class ChannelModel : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    ChannelModel();
    ~ChannelModel() override;

    /**
     * Called once, before the nodes are added.
     * \throws std::exception if the model cannot serve this many stations and users
     */
    virtual void Prepare(uint32_t stations, uint32_t users);

    /// \internal Gives the model the epoch, which is its period unless the attribute has another.
    void SetEpoch(const Time& epoch);

    /// \return the index of a new station, counted from 0
    uint32_t AddStation(const Ptr<MobilityModel>& mobility);
    /// \return the index of a new user, counted from 0
    uint32_t AddUser(const Ptr<MobilityModel>& mobility);

    /// \return the number of stations
    uint32_t GetNStations() const;
    /// \return the number of users
    uint32_t GetNUsers() const;
    /// \return the number of antennas at each station
    uint32_t GetNAntennas() const;
    /// \return where a station is or was; unlike asking its mobility model, this changes nothing
    Vector GetStationPosition(uint32_t station, const Time& time);
    /// \return where a user is or was; unlike asking its mobility model, this changes nothing
    Vector GetUserPosition(uint32_t user, const Time& time);

    /**
     * \param station the station's index
     * \param user the user's index
     * \param time the present, or at most the attribute History before it
     * \param [out] gains receives one amplitude gain h for each antenna; the user hears h^H x
     */
    virtual void GetGains(uint32_t station,
                          uint32_t user,
                          const Time& time,
                          std::complex<double>* gains) = 0;

    /**
     * \return the power gain of one of a link's antennas without its fast fading. Unless a model
     *         knows better, it is the mean over the antennas at that time.
     */
    virtual double GetMeanGain(uint32_t station, uint32_t user, const Time& time);

    /// \return whether GetGains() goes by GetOffsetHz(); by default the channel is flat
    virtual bool IsWideband() const;

    /// \return how far from the carrier the gains are asked for, which is zero on the paper's radio
    double GetOffsetHz() const;

    /// \internal Sets that.
    void Tune(double offsetHz);

    /**
     * \return the mean power of the change in a link's gain from a time until now, over its mean
     *         gain, for robust beams; by default it is not known
     */
    virtual std::optional<double> GetDrift(uint32_t station, uint32_t user, const Time& since);

    /// \internal \return whether the distance tells which station is a user's own
    virtual bool GoesByPlace() const;

  protected:
    void DoDispose() override;

    /// \return the step of the grid on which the channel is redrawn or sampled
    const Time& GetPeriod() const;
    /// \return how far back the channel can be asked about
    const Time& GetHistory() const;

    /// Has Sample() called once a period from now on. A node that can move does so too.
    void StartSampling();
    /// \return whether Sample() is called
    bool IsSampling() const;
    /// Takes this period's sample if its event is yet to run. Call it before reading samples.
    void SampleIfDue();
    /// Called at the start of each period, after the nodes' motion has been sampled.
    virtual void Sample();

  private:
    friend class DopplerChannelModel;
    friend class FadingChannelModel;
    friend class Tr38901ChannelModel;

    /// Nodes' motion, by index.
    using Tracks = std::vector<std::unique_ptr<MotionTrack>>;

    /// \return a station's motion
    const MotionTrack& GetStationTrack(uint32_t station) const;
    /// \return a user's motion
    const MotionTrack& GetUserTrack(uint32_t user) const;
    /// \return the index of the new node
    uint32_t AddTrack(Tracks& tracks, const Ptr<MobilityModel>& mobility);
    /// The event of the grid.
    void SampleEachPeriod();

    double m_offsetHz{0};        //!< From the carrier.
    uint32_t m_antennas{0};      //!< At each station.
    Time m_period;               //!< The step of the grid.
    Time m_history;              //!< How far back the channel can be asked about.
    Time m_trackSpan;            //!< That and a period, whose start the loss needs.
    Tracks m_stations;           //!< The stations' motion.
    Tracks m_users;              //!< The users' motion.
    bool m_isSampling{false};    //!< Whether the grid has events.
    int64_t m_sampledPeriod{-1}; //!< The last one sampled.
    EventId m_sampling;          //!< The grid's next event.
};

/**
 * \ingroup edge-inference
 * What the scheduler and the beams know of the channel. This class knows it perfectly.
 */
class ChannelEstimator : public Component
{
  public:
    /// \return the TypeId
    static TypeId GetTypeId();

    /**
     * \param channel the truth
     * \param station the station's index
     * \param user the user's index
     * \param [out] gains receives the present estimate for each antenna
     */
    virtual void Estimate(ChannelModel& channel,
                          uint32_t station,
                          uint32_t user,
                          std::complex<double>* gains);

    /// \return the mean power of that estimate's error at each antenna, for robust beams
    virtual double GetErrorVariance(ChannelModel& channel, uint32_t station, uint32_t user);
};

} // namespace ns3::edge

#endif // EDGE_CHANNEL_MODEL_H
