// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FRAME_QUEUE_H
#define EDGE_FRAME_QUEUE_H

#include "edge-frame.h"

#include <deque>
#include <set>

namespace ns3::edge
{

/// Less than this much of a frame is rounding, not data.
constexpr double NEGLIGIBLE_BITS = 1e-6;

/// A frame's part of a block.
struct Segment
{
    uint64_t frame; //!< Its id.
    std::optional<uint64_t> message;
    double bits;
};

/// A frame in a queue, and how far it has come.
struct QueuedFrame : Frame
{
    explicit QueuedFrame(Frame frame);

    /// \return the bits that are neither received nor in a block
    double GetUnsentBits() const;

    /// \return whether all of it is received
    bool IsWhole() const;

    /// \return a segment of those bits, up to a limit
    Segment Cut(double mostBits);

    uint64_t id{0}; //!< Rises along its queue.
    Time queued;
    Time granted; //!< From when slots are planned for it; Time::Max() until it is reported.
    std::optional<Time> requested; //!< When its scheduling request brings a first grant.
    double bitsLeft;               //!< Not yet received.
    double heldBits{0};            //!< Those of them that are in blocks.
    uint32_t holds{0};             //!< The number of those blocks.
    bool begun{false};             //!< Whether any of it has been on the air.
};

/**
 * A bounded first-in first-out queue that takes a message whole or not at all. Otherwise a full
 * queue would cut the tail off every message, and none would arrive.
 */
class FrameQueue
{
  public:
    /// \return whether the queue is below the limit, or the frame continues the last message
    bool Accepts(const Frame& frame, uint64_t limitBytes) const;

    void Push(Frame frame);
    Frame Pop();
    bool IsEmpty() const;
    QueuedFrame& GetFront();
    std::size_t GetSize() const;
    QueuedFrame& Get(std::size_t index);
    const QueuedFrame& Get(std::size_t index) const;

    /// \return the bits that have yet to be received
    double GetBits() const;

    /// \return the earliest of the frames' deadlines, or Time::Max()
    Time GetDeadline() const;

    /// \return the unsent bits that are granted only after a time
    double CountBitsAfter(const Time& time) const;

    /// \return the index of the first frame with unsent bits, or the size if there is none
    std::size_t FindUnsent() const;

    const QueuedFrame& Find(uint64_t id) const;

    /// Grants the frames that were queued by one time from another, at the latest.
    void Grant(const Time& reported, const Time& from);

    /// Ends a block, whose segments are received or else are unsent again.
    void Release(std::vector<Segment>& segments, bool areReceived);

    /// \param filter asked once about each frame, from the front
    /// \return the frames that it chose, which leave the queue
    std::vector<QueuedFrame> Remove(const FrameFilter& filter);

  private:
    std::size_t FindIndex(uint64_t id) const;
    void Forget(const Frame& frame);

    std::deque<QueuedFrame> m_frames;
    std::multiset<Time> m_deadlines; //!< Of the frames that have one.
    uint64_t m_bytes{0};
    uint64_t m_nextId{0};
};

} // namespace ns3::edge

#endif // EDGE_FRAME_QUEUE_H
