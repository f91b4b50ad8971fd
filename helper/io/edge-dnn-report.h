// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_REPORT_H
#define EDGE_DNN_REPORT_H

#include <string>

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * The body of edge-inference-dnn: reads its flags, and prints each layer's cost. A script that
 * registers an AcceleratorModel of its own can call it too.
 * \param file the program's source file, __FILE__
 * \param argc as main() got it
 * \param argv as main() got it
 * \return the exit status: 0, or 1 after an error
 */
int RunDnnReport(const std::string& file, int argc, char** argv);

} // namespace ns3::edge

#endif // EDGE_DNN_REPORT_H
