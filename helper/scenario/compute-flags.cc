// SPDX-License-Identifier: GPL-2.0-only

#include "compute-flags.h"

#include "../io/compute-names.h"

#include "ns3/edge-flags.h"
#include "ns3/edge-inference-helper.h"
#include "ns3/string.h"

namespace ns3::edge
{
namespace
{

Ptr<const AttributeValue>
GetDefault(const std::string& type, const std::string& attribute)
{
    TypeId::AttributeInformation about;
    TypeId::LookupByName("ns3::edge::" + type).LookupAttributeByName(attribute, &about);
    return about.initialValue;
}

} // namespace

void
ComputeFlags::AddTo(Flags& flags)
{
    flags.AddCustom("dnn",
                    "The neural network",
                    dnn,
                    DescribeDnns(),
                    [this](const std::string& text) {
                        dnn = text;
                        m_dnnDefault = GetDefault("InferenceClient", "Dnn");
                        return NamesDnn(text);
                    });
    flags.AddCustom("accelerator",
                    "The hardware that runs it",
                    accelerator,
                    DescribeAccelerators(),
                    [this](const std::string& text) {
                        accelerator = text;
                        m_acceleratorDefault = GetDefault("InferenceHelper", "Accelerator");
                        return NamesAccelerator(text);
                    });
}

void
ComputeFlags::ApplyTo(InferenceHelper& helper) const
{
    if (m_dnnDefault == GetDefault("InferenceClient", "Dnn"))
    {
        helper.Set("ns3::edge::InferenceClient", "Dnn", StringValue(dnn));
    }
    if (m_acceleratorDefault == GetDefault("InferenceHelper", "Accelerator"))
    {
        helper.Use(accelerator);
    }
}

} // namespace ns3::edge
