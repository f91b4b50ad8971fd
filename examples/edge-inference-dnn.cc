// SPDX-License-Identifier: GPL-2.0-only

/**
 * \file
 * \ingroup edge-inference
 * Prints the time and energy of each layer of a network on an accelerator.
 */

#include "ns3/edge-dnn-report.h"

int
main(int argc, char* argv[])
{
    return ns3::edge::RunDnnReport(__FILE__, argc, argv);
}
