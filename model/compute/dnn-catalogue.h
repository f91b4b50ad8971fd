// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DNN_CATALOGUE_H
#define EDGE_DNN_CATALOGUE_H

#include "edge-accelerator-model.h"

#include <memory>
#include <vector>

namespace ns3::edge
{

/// \return the names of the built-in networks
inline std::vector<std::string>
ListDnns()
{
    return {"googlenet"};
}

/// \return a network of ListDnns()
inline std::shared_ptr<const DnnProfile>
FindDnn(const std::string& name)
{
    // Convolution and fully connected layers of the ONNX model zoo's inception_v1.
    static const auto googlenet =
        std::make_shared<const DnnProfile>(DnnProfile{"googlenet", 1431556352});
    return name == googlenet->name ? googlenet : nullptr;
}

} // namespace ns3::edge

#endif // EDGE_DNN_CATALOGUE_H
