// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_NOTES_H
#define EDGE_NOTES_H

// The parts of edge-warnings.h that are this module's own.

#include <iosfwd>
#include <string>
#include <vector>

namespace ns3::edge
{

/// Warns of each setting that is unused so far.
void WarnOfUnusedSettings();

/// Says how an input was understood, where nothing is amiss. Otherwise it is like Warn().
void Note(const std::string& sentence);

/// \return this simulation's notes so far
std::vector<std::string> GetNotes();

/// Notes go to standard error unless a program whose output is for people sends them elsewhere.
void PrintNotesOn(std::ostream& out);

} // namespace ns3::edge

#endif // EDGE_NOTES_H
