// SPDX-License-Identifier: GPL-2.0-only

#include "fuzz-target.h"

#include "ns3/simulator.h"

#include <cstdlib>
#include <iostream>

namespace ns3::edge
{

void
Require(bool holds, const std::string& claim)
{
    if (!holds)
    {
        std::cerr << "It does not hold that " << claim << '\n';
        std::abort();
    }
}

void
AllowRefusal(const std::string& words, const std::function<void()>& read)
{
    try
    {
        read();
    }
    catch (const std::exception& error)
    {
        const std::string message = error.what();
        Require(message.find(words) != std::string::npos, words + " is named in: " + message);
    }
}

} // namespace ns3::edge

extern "C" int
LLVMFuzzerInitialize(int* /* argc */, char*** /* argv */)
{
    ns3::Simulator::Run(); // Until a first run, ns-3 keeps a list of every Time.
    return 0;
}

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    ns3::edge::Fuzz(std::string(reinterpret_cast<const char*>(data), size));
    return 0;
}
