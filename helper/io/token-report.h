// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TOKEN_REPORT_H
#define EDGE_TOKEN_REPORT_H

#include "ns3/edge-accelerator-model.h"

namespace ns3::edge
{

/**
 * Prints a language model's sizes and, if the accelerator runs it, its limits and the cost of a
 * batch of requests that begin together.
 * \throws std::invalid_argument if their prompts do not fit the cache
 */
void PrintTokenReport(const DnnProfile& dnn,
                      const AcceleratorModel& model,
                      uint32_t batch,
                      uint32_t promptTokens,
                      bool asJson);

} // namespace ns3::edge

#endif // EDGE_TOKEN_REPORT_H
