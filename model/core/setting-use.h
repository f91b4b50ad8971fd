// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SETTING_USE_H
#define EDGE_SETTING_USE_H

// Finds the settings that have no effect: those that reach no object of the run, and those that the
// run replaces in every object that they reach.

#include "ns3/object.h"

namespace ns3::edge
{

/// From now on, a setting is unused until RecordUse() names it.
void ExpectUse(const std::string& setting);

void RecordUse(const std::string& setting, const Object& object);

/**
 * Watches an attribute's default, if it differs from the built-in one, in the objects that are made
 * from now on.
 * \param path such as ns3::edge::Downlink::Slot
 * \param label what the user called it
 */
void WatchDefault(const std::string& path, const std::string& label);

/// Watches the defaults of this module's types and of users' models, however they were set.
void WatchOwnDefaults();

/// Counts an object that may be older than the watch on its defaults.
void RecordObject(const Object& object);

/// Takes back the uses by an object that will have no part in the run.
void RecordDiscard(const Object& object);

/// \return a sentence on each setting that is unused so far. From now on, none is watched.
std::vector<std::string> TakeUnusedSettings();

} // namespace ns3::edge

#endif // EDGE_SETTING_USE_H
