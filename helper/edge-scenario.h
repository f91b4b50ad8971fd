// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_SCENARIO_H
#define EDGE_SCENARIO_H

#include <string>

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * The whole of edge-inference-sim: reads the flags, places the nodes, runs, writes the result files
 * and prints the summary. A program that registers models of its own can return this from main(),
 * and its flags then accept them by name.
 *
 * \param file the program's source file, __FILE__, which gives the program's name
 * \param argc as main() got it
 * \param argv as main() got it
 * \return the exit status: 0, or 1 after an error, which has been printed
 */
int RunScenario(const std::string& file, int argc, char** argv);

} // namespace ns3::edge

#endif // EDGE_SCENARIO_H
