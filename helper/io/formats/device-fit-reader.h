// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DEVICE_FIT_READER_H
#define EDGE_DEVICE_FIT_READER_H

#include "../../../model/compute/device-fit.h"
#include "../input/json-fields.h"

namespace ns3::edge
{

/// Reads the keys "networks" and "language" of an accelerator file whose model is "fitted".
DeviceFit ReadDeviceFit(const JsonFields& fields, const std::string& name);

} // namespace ns3::edge

#endif // EDGE_DEVICE_FIT_READER_H
