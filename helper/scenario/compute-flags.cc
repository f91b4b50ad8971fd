// SPDX-License-Identifier: GPL-2.0-only

#include "compute-flags.h"

#include "../io/compute-names.h"

#include "ns3/boolean.h"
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

void
AddSiteAccelerator(Flags& flags,
                   const std::string& name,
                   const std::string& site,
                   std::string& value)
{
    flags.AddCustom(name,
                    "The hardware of " + site + ", if not the stations'",
                    "",
                    DescribeAccelerators(),
                    [&value](const std::string& text) {
                        value = text == "None" ? "" : text; // As SEM writes an empty default.
                        return value.empty() || NamesAccelerator(text);
                    });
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
ComputeFlags::AddSitesTo(Flags& flags)
{
    AddSiteAccelerator(flags, "deviceAccelerator", "each user's device", deviceAccelerator);
    AddSiteAccelerator(flags, "cloudAccelerator", "the cloud", cloudAccelerator);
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
    if (!deviceAccelerator.empty())
    {
        helper.ForDevices().Use(deviceAccelerator);
        helper.Set("least-loaded", "UseDevice", BooleanValue(true));
    }
    if (hasCloudDelay || !cloudAccelerator.empty())
    {
        ModelSettings cloud = helper.ForCloud();
        if (!cloudAccelerator.empty())
        {
            cloud.Use(cloudAccelerator);
        }
        helper.Set("least-loaded", "UseCloud", BooleanValue(true));
    }
}

} // namespace ns3::edge
