// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FUZZ_TARGET_H
#define EDGE_FUZZ_TARGET_H

#include <functional>
#include <string>

namespace ns3::edge
{

/// What each fuzzer does with one input.
void Fuzz(const std::string& bytes);

/// Ends the process, which libFuzzer records as a finding, unless the claim holds.
void Require(bool holds, const std::string& claim);

/// Runs a reader, which may refuse only with a message that holds the words.
void AllowRefusal(const std::string& words, const std::function<void()>& read);

} // namespace ns3::edge

#endif // EDGE_FUZZ_TARGET_H
