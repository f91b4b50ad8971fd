// SPDX-License-Identifier: GPL-2.0-only

/**
 * \file
 * \ingroup edge-inference
 * Answers the questions that `edge-inference-study validate` puts to the radio's own code.
 */

#include "ns3/edge-model-check.h"

int
main(int argc, char* argv[])
{
    return ns3::edge::RunModelCheck(__FILE__, argc, argv);
}
