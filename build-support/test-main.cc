// SPDX-License-Identifier: GPL-2.0-only

// The test runner of the standalone build: an installed ns-3 has none.

#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
