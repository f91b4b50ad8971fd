// SPDX-License-Identifier: GPL-2.0-only

#include "edge-warnings.h"

#include "notes.h"
#include "setting-use.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <iostream>
#include <mutex>

namespace ns3::edge
{

namespace
{

/// The distinct sentences of one kind, of one simulation.
class Sentences
{
  public:
    explicit Sentences(const char* label)
        : m_label(label)
    {
    }

    void Add(const std::string& sentence)
    {
        const std::scoped_lock lock(m_mutex);
        std::string kept = m_all.size() < MAX_KEPT ? sentence : "there are more than these";
        std::replace_if(
            kept.begin(),
            kept.end(),
            [](unsigned char c) { return c < ' '; },
            ' ');
        if (std::find(m_all.begin(), m_all.end(), kept) != m_all.end())
        {
            return;
        }
        if (m_all.empty())
        {
            Simulator::ScheduleDestroy(&Sentences::Clear, this);
        }
        m_all.push_back(kept);
        *m_out << m_label << kept << '\n' << std::flush;
    }

    std::vector<std::string> Get()
    {
        const std::scoped_lock lock(m_mutex);
        return m_all;
    }

    void PrintOn(std::ostream& out)
    {
        m_out = &out;
    }

  private:
    /// A model that warns at every event must not fill the memory.
    static constexpr std::size_t MAX_KEPT = 200;

    void Clear()
    {
        m_all.clear();
    }

    const char* m_label;
    std::ostream* m_out{&std::cerr};
    std::vector<std::string> m_all;
    std::mutex m_mutex;
};

Sentences&
TheWarnings()
{
    static Sentences warnings("warning: ");
    return warnings;
}

Sentences&
TheNotes()
{
    static Sentences notes("note: ");
    return notes;
}

} // namespace

void
Warn(const std::string& sentence)
{
    TheWarnings().Add(sentence);
}

std::vector<std::string>
GetWarnings()
{
    if (!Simulator::Now().IsZero())
    {
        WarnOfUnusedSettings();
    }
    return TheWarnings().Get();
}

void
WarnOfUnusedSettings()
{
    for (const std::string& sentence : TakeUnusedSettings())
    {
        Warn(sentence);
    }
}

void
Note(const std::string& sentence)
{
    TheNotes().Add(sentence);
}

std::vector<std::string>
GetNotes()
{
    return TheNotes().Get();
}

void
PrintNotesOn(std::ostream& out)
{
    TheNotes().PrintOn(out);
}

} // namespace ns3::edge
