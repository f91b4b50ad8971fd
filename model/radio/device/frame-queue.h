// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FRAME_QUEUE_H
#define EDGE_FRAME_QUEUE_H

#include "edge-frame.h"

#include <deque>
#include <set>

namespace ns3::edge
{

/// A frame in a queue, and how far it has come.
struct QueuedFrame : Frame
{
    explicit QueuedFrame(Frame frame);

    Time queued;
    double bitsLeft;     //!< Not yet received.
    double blockBits{0}; //!< Its part of the block.
    bool inBlock{false}; //!< Whether it is in the block that is on the air, or that has failed.
    bool begun{false};   //!< Whether any of it has been on the air.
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

    /// \return how many frames, from the front, are in a block
    std::size_t CountInBlock() const;

    /// \param filter asked once about each frame, from the front
    /// \return the frames that it chose, which leave the queue
    std::vector<QueuedFrame> Remove(const FrameFilter& filter);

  private:
    void Forget(const Frame& frame);

    std::deque<QueuedFrame> m_frames;
    std::multiset<Time> m_deadlines; //!< Of the frames that have one.
    uint64_t m_bytes{0};
};

} // namespace ns3::edge

#endif // EDGE_FRAME_QUEUE_H
