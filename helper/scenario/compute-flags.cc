// SPDX-License-Identifier: GPL-2.0-only

#include "compute-flags.h"

#include "../../model/core/type-ids.h"
#include "../io/compute-names.h"
#include "../io/flags/run-settings.h"

#include "ns3/boolean.h"
#include "ns3/edge-flags.h"
#include "ns3/edge-inference-helper.h"
#include "ns3/string.h"

namespace ns3::edge
{
namespace
{

constexpr const char* DNN_PATH = "ns3::edge::InferenceClient::Dnn";
constexpr const char* ACCELERATOR_PATH = "ns3::edge::InferenceHelper::Accelerator";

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
                        m_dnnDefault = LookUpAttribute(DNN_PATH).initialValue;
                        return NamesDnn(text);
                    });
    flags.AddCustom("accelerator",
                    "The hardware that runs it",
                    accelerator,
                    DescribeAccelerators(),
                    [this](const std::string& text) {
                        accelerator = text;
                        m_acceleratorDefault = LookUpAttribute(ACCELERATOR_PATH).initialValue;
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
    if (m_dnnDefault == LookUpAttribute(DNN_PATH).initialValue)
    {
        helper.Set("ns3::edge::InferenceClient", "Dnn", StringValue(dnn));
        GetRunSettings().toldByFlags.insert(DNN_PATH);
    }
    if (m_acceleratorDefault == LookUpAttribute(ACCELERATOR_PATH).initialValue)
    {
        helper.Use(accelerator);
        GetRunSettings().toldByFlags.insert(ACCELERATOR_PATH);
    }
    if (!deviceAccelerator.empty())
    {
        helper.ForDevices().Use(deviceAccelerator);
    }
    if (!cloudAccelerator.empty())
    {
        helper.ForCloud().Use(cloudAccelerator);
    }
    StringValue policy;
    helper.GetAttribute("Scheduler", policy);
    for (const auto& [attribute, isDescribed] :
         {std::pair("UseDevice", !deviceAccelerator.empty()),
          std::pair("UseCloud", hasCloudDelay || !cloudAccelerator.empty())})
    {
        TypeId::AttributeInformation about;
        if (isDescribed && policy.Get().rfind("ns3::edge::", 0) == 0 &&
            TypeId::LookupByName(policy.Get()).LookupAttributeByName(attribute, &about) &&
            !IsDefaultSet(about))
        {
            helper.Set(policy.Get(), attribute, BooleanValue(true));
        }
    }
}

} // namespace ns3::edge
