// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SETTING_USE_H
#define EDGE_SETTING_USE_H

// Finds the settings that have no effect: those that reach no object of the run, and those that the
// run replaces in every object that they reach.

#include "ns3/object.h"

namespace ns3::edge
{

/// From now on, a setting is unused until RecordUse() names it.
/// \param cause why it would be unused
void ExpectUse(const std::string& setting, const std::string& cause);

void RecordUse(const std::string& setting, const Object& object);

/**
 * Watches an attribute's default in the objects that are made from now on.
 * \param path such as ns3::edge::Downlink::Slot
 * \param label what the user called it
 */
void WatchDefault(const std::string& path, const std::string& label);

/// \return whether an attribute's default differs from the built-in one
bool IsDefaultChanged(const std::string& path);

/// Watches the changed defaults of this module's types and of users' models, however they were set.
/// \param isInstalling if so, the helper is made already, and any later default comes too late
void WatchOwnDefaults(bool isInstalling);

/// An object that took a default has been given another value.
void RecordOverride(const Object& object, const std::string& attribute);

/// Counts an object that may be older than the watch on its defaults.
void RecordObject(const Object& object);

/// Takes back the uses by an object that will have no part in the run.
void RecordDiscard(const Object& object);

/// \return a sentence on each setting that is unused so far. From now on, none is watched.
std::vector<std::string> TakeUnusedSettings();

} // namespace ns3::edge

#endif // EDGE_SETTING_USE_H
