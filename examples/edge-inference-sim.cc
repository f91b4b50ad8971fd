// SPDX-License-Identifier: GPL-2.0-only

// The general scenario. Its defaults are the paper's; --PrintHelp lists the flags.

#include "ns3/edge-scenario.h"

int
main(int argc, char* argv[])
{
    return ns3::edge::RunScenario(__FILE__, argc, argv);
}
