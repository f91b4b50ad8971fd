// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_INPUT_FILES_H
#define EDGE_INPUT_FILES_H

#include "layout.h"

#include "ns3/nstime.h"

#include <optional>

namespace ns3::edge
{

class ArrivalTrace;
class InferenceNetwork;

/// The scenario's flags for places, motion, arrivals and gains, and the files that they name.
class InputFiles
{
  public:
    /// Adds the flags, which this object must outlive.
    void AddTo(Flags& flags);

    /**
     * Reads the files, and refuses flags that contradict them.
     * \param end when the last request may be made, unless the arrival file is to decide
     */
    void Read(const Flags& flags, const std::optional<Time>& end);

    const Layout& GetLayout() const;

    /// \return the time of the arrival file's last request, if there is such a file
    std::optional<Time> GetLastArrival() const;

    /// Has the users make the arrival file's requests, if there is one. The file is read on during
    /// the run, which this object must outlive.
    void Replay(const InferenceNetwork& network) const;

  private:
    void ReadArrivalFile(const std::shared_ptr<Reading>& reading);

    Layout m_layout;
    std::string m_arrivalFile;
    std::string m_channelFile;
    std::string m_columns;
    std::string m_timeUnit{"auto"};
    std::shared_ptr<ArrivalTrace> m_trace;
    Time m_end{Time::Max()};
};

} // namespace ns3::edge

#endif // EDGE_INPUT_FILES_H
