// SPDX-License-Identifier: GPL-2.0-only

#include "model-choices.h"

#include "../model/core/notes.h"
#include "../model/core/setting-use.h"
#include "../model/radio/device/air-interface.h"
#include "io/compute-names.h"
#include "io/flags/attribute-text.h"
#include "io/flags/flag-value.h"
#include "io/input/message-text.h"

#include "ns3/edge-accelerator-model.h"
#include "ns3/edge-arrival-process.h"
#include "ns3/edge-backhaul.h"
#include "ns3/edge-channel-model.h"
#include "ns3/edge-compute-profiles.h"
#include "ns3/edge-inference-client.h"
#include "ns3/edge-inference-server.h"
#include "ns3/edge-link-model.h"
#include "ns3/edge-placement-policy.h"
#include "ns3/edge-precoder.h"
#include "ns3/edge-slot-scheduler.h"
#include "ns3/edge-uplink.h"
#include "ns3/object-factory.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <array>
#include <set>
#include <stdexcept>

namespace ns3::edge
{

namespace
{

struct ShortName
{
    const char* name;
    const char* type;
    bool needsRole{false}; //!< Whether, with no role given, the name is another model's.
};

constexpr std::array SHORT_NAMES{
    ShortName{"coordinated", "ns3::edge::CoordinatedScheduler"},
    ShortName{"mixed-l12", "ns3::edge::MixedL12Scheduler"},
    ShortName{"log-sum", "ns3::edge::LogSumScheduler"},
    ShortName{"local-search", "ns3::edge::LocalSearchScheduler"},
    ShortName{"exact", "ns3::edge::ExactScheduler"},
    ShortName{"nearest", "ns3::edge::NearestScheduler"},
    ShortName{"least-loaded", "ns3::edge::LeastLoadedPolicy"},
    ShortName{"split", "ns3::edge::SplitPolicy"},
    ShortName{"min-energy", "ns3::edge::MinEnergyPolicy"},
    ShortName{"device", "ns3::edge::DevicePolicy"},
    ShortName{"cloud", "ns3::edge::CloudPolicy"},
    ShortName{"priority", "ns3::edge::PrioritySlotScheduler"},
    ShortName{"round-robin", "ns3::edge::RoundRobinSlotScheduler"},
    ShortName{"proportional-fair", "ns3::edge::ProportionalFairSlotScheduler"},
    ShortName{"earliest-deadline", "ns3::edge::EarliestDeadlineSlotScheduler"},
    ShortName{"fifo", "ns3::edge::FifoQueuePolicy"},
    ShortName{"earliest-deadline", "ns3::edge::EarliestDeadlineQueuePolicy"},
    ShortName{"threshold", "ns3::edge::ThresholdLinkModel"},
    ShortName{"finite-blocklength", "ns3::edge::FiniteBlocklengthLinkModel"},
    ShortName{"mcs", "ns3::edge::McsLinkModel"},
    ShortName{"paper", "ns3::edge::AirInterface", true},
    ShortName{"nr", "ns3::edge::NrAirInterface"},
    ShortName{"sounding", "ns3::edge::SoundingEstimator"},
    ShortName{"min-power", "ns3::edge::LeastPowerPrecoder"},
    ShortName{"robust", "ns3::edge::RobustPrecoder"},
    ShortName{"rzf", "ns3::edge::ZeroForcingPrecoder"},
    ShortName{"mr", "ns3::edge::MaximumRatioPrecoder"},
    ShortName{"rate", "ns3::edge::RateUplink"},
    ShortName{"slotted", "ns3::edge::SlottedUplink"},
    ShortName{"block-rayleigh", "ns3::edge::BlockRayleighChannelModel"},
    ShortName{"doppler", "ns3::edge::DopplerChannelModel"},
    ShortName{"3gpp-umi", "ns3::edge::UmiChannelModel"},
    ShortName{"3gpp-uma", "ns3::edge::UmaChannelModel"},
    ShortName{"3gpp-office", "ns3::edge::OfficeChannelModel"},
    ShortName{"replay", "ns3::edge::ReplayChannelModel"},
    ShortName{"ideal", "ns3::edge::RateBackhaul"},
    ShortName{"point-to-point", "ns3::edge::PointToPointBackhaul"},
    ShortName{"periodic", "ns3::edge::PeriodicArrivals"},
    ShortName{"poisson", "ns3::edge::PoissonArrivals"},
    ShortName{"random", "ns3::edge::RandomArrivals"},
    ShortName{"closed-loop", "ns3::edge::ClosedLoopArrivals"},
    ShortName{"paper", "ns3::edge::ConstantAcceleratorModel"},
};

/// \param role settles a short name that two models have
std::optional<TypeId>
FindType(const std::string& name, const Role* role = nullptr)
{
    std::vector<std::string> types;
    for (const ShortName& entry : SHORT_NAMES)
    {
        if (name == entry.name &&
            (role == nullptr ? !entry.needsRole
                             : IsA(TypeId::LookupByName(entry.type), role->base)))
        {
            types.emplace_back(entry.type);
        }
    }
    if (types.size() > 1)
    {
        throw std::invalid_argument(Quote(name) + " names more than one model; use " +
                                    ListChoices(types));
    }
    TypeId type;
    return TypeId::LookupByNameFailSafe(types.empty() ? name : types.front(), &type)
               ? std::optional(type)
               : std::nullopt;
}

const Role*
FindRole(TypeId type)
{
    const std::vector<Role>& roles = GetRoles();
    const auto found = std::find_if(roles.begin(), roles.end(), [type](const Role& role) {
        return IsA(type, role.base);
    });
    return found == roles.end() ? nullptr : &*found;
}

[[noreturn]] void
RefuseModel(const std::string& model)
{
    std::vector<std::string> names;
    std::vector<std::string> bases;
    for (const Role& role : GetRoles())
    {
        const std::vector<std::string> models = ListModels(role);
        names.insert(names.end(), models.begin(), models.end());
        bases.push_back(role.base.GetName());
    }
    std::vector<std::string> shortNames;
    shortNames.reserve(SHORT_NAMES.size());
    for (const ShortName& entry : SHORT_NAMES)
    {
        if (!Contains(shortNames, entry.name))
        {
            shortNames.emplace_back(entry.name);
        }
    }
    throw std::invalid_argument(
        DescribeBadValue("the model",
                         Quote(model) + Suggest(model, names),
                         ListChoices(shortNames) +
                             ", or a registered type that has a constructor and derives from " +
                             ListChoices(bases)));
}

/// A simulation that was refused, or never run, has had no chance to use its settings.
void
EndRun()
{
    if (!Simulator::Now().IsZero())
    {
        WarnOfUnusedSettings();
    }
    TakeUnusedSettings();
    GetRunSettings().ofHelpers.clear();
}

std::string
Describe(const NamedText& setting)
{
    return "the setting " + setting.name + "=" + setting.text;
}

std::vector<std::string>
ListAttributes(TypeId type)
{
    std::vector<std::string> names;
    for (;; type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if ((type.GetAttribute(i).flags & TypeId::ATTR_SET) != 0)
            {
                names.push_back(type.GetAttribute(i).name);
            }
        }
        if (!type.HasParent() || type.GetParent().GetUid() == 0)
        {
            return names;
        }
    }
}

} // namespace

const std::vector<Role>&
GetRoles()
{
    static const std::vector<Role> roles{
        {"Scheduler", "Places each request.", PlacementPolicy::GetTypeId(), "log-sum"},
        {"Radio", "Divides time and frequency.", AirInterface::GetTypeId(), "paper", true},
        {"Channel", "The true channel.", ChannelModel::GetTypeId(), "block-rayleigh", true},
        {"PropagationLoss",
         "The loss under the fading.",
         PropagationLossModel::GetTypeId(),
         "ns3::edge::FlatPropagationLossModel",
         true},
        {"Estimator",
         "What is known of the channel.",
         ChannelEstimator::GetTypeId(),
         "ns3::edge::DelayedEstimator",
         true},
        {"Link", "The rates and errors of blocks.", LinkModel::GetTypeId(), "threshold", true},
        {"SlotScheduler", "Picks each slot's users.", SlotScheduler::GetTypeId(), "priority", true},
        {"Precoder", "Finds each slot's beams.", Precoder::GetTypeId(), "min-power", true},
        {"Uplink", "Carries the users' packets.", Uplink::GetTypeId(), "rate", true},
        {"Backhaul", "Joins the stations to the controller.", Backhaul::GetTypeId(), "ideal"},
        {"Accelerator", "Each site's hardware.", AcceleratorModel::GetTypeId(), "paper"},
        {"Queue", "Picks what an accelerator runs next.", QueuePolicy::GetTypeId(), "fifo"},
        {"Arrivals",
         "When each user makes requests.",
         ArrivalProcess::GetTypeId(),
         "periodic",
         false,
         true},
        {"Client",
         "Each user's application.",
         InferenceClient::GetTypeId(),
         "ns3::edge::InferenceClient",
         false,
         true},
        {"Server",
         "The controller's application.",
         InferenceServer::GetTypeId(),
         "ns3::edge::InferenceServer"},
    };
    return roles;
}

std::vector<std::string>
ListModels(const Role& role)
{
    std::vector<std::string> names;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.HasConstructor() && IsA(type, role.base))
        {
            names.push_back(type.GetName());
        }
    }
    std::sort(names.begin(), names.end());
    for (auto entry = SHORT_NAMES.rbegin(); entry != SHORT_NAMES.rend(); ++entry)
    {
        if (Contains(names, entry->type))
        {
            names.insert(names.begin(), entry->name);
        }
    }
    for (const std::string& name : ListAccelerators())
    {
        if (role.base == AcceleratorModel::GetTypeId() && !Contains(names, name))
        {
            names.push_back(name);
        }
    }
    return names;
}

std::string
GetShortName(TypeId model)
{
    for (const ShortName& entry : SHORT_NAMES)
    {
        if (model.GetName() == entry.type)
        {
            return entry.name;
        }
    }
    return model.GetName();
}

TypeId
ModelChoices::Choose(const std::string& model, const Role* role)
{
    const std::optional<TypeId> type = FindType(model, role);
    if (!type && NamesAccelerator(model))
    {
        const TypeId loaded = LoadAccelerator(model)->GetInstanceTypeId();
        m_choices[AcceleratorModel::GetTypeId()] = {loaded,
                                                    nullptr,
                                                    model,
                                                    {scope + "Accelerator", model}};
        Expect({scope + "Accelerator", model});
        return loaded;
    }
    role = type && type->HasConstructor() ? FindRole(*type) : nullptr;
    if (type && role == nullptr)
    {
        throw std::invalid_argument("the model " + model + " cannot be used, as its TypeId " +
                                    (type->HasConstructor()
                                         ? "has no SetParent to the base class of a role, such as "
                                           "ns3::edge::PlacementPolicy"
                                         : "has no AddConstructor"));
    }
    if (!type || role == nullptr)
    {
        RefuseModel(model);
    }
    const bool isDefault = scope.empty() && type == FindType(role->defaultModel, role);
    m_choices[role->base] = {*type,
                             nullptr,
                             "",
                             {isDefault ? "" : scope + role->name, GetShortName(*type)}};
    Expect(m_choices[role->base].given);
    return *type;
}

void
ModelChoices::Choose(const Ptr<Object>& model)
{
    const Role* role = model ? FindRole(model->GetInstanceTypeId()) : nullptr;
    if (role == nullptr)
    {
        RefuseModel(model ? model->GetInstanceTypeId().GetName() : "null");
    }
    if (role->oneForEachUser)
    {
        throw std::invalid_argument("each user needs its own " + role->base.GetName() +
                                    "; give its type, not an object");
    }
    const TypeId type = model->GetInstanceTypeId();
    m_choices[role->base] = {type, model, "", {scope + role->name, GetShortName(type)}};
    Expect(m_choices[role->base].given);
}

void
ModelChoices::Set(const std::string& type, const std::string& name, const AttributeValue& value)
{
    const std::optional<TypeId> found = FindType(type);
    if (!found)
    {
        throw std::invalid_argument("there is no type " + Quote(type));
    }
    const std::vector<std::string> names = ListAttributes(*found);
    TypeId::AttributeInformation attribute;
    if (!Contains(names, name) || !found->LookupAttributeByName(name, &attribute))
    {
        throw std::invalid_argument(found->GetName() + " has no attribute " + Quote(name) +
                                    (names.empty() ? "" : "; use " + ListChoices(names)));
    }

    // Text is cleaned first, because ns-3 aborts on some that is malformed.
    const TextRule rule = GetTextRule(attribute.checker);
    const std::string given = value.SerializeToString(attribute.checker);
    Ptr<AttributeValue> kept = value.Copy();
    const bool isText = dynamic_cast<const StringValue*>(&value) != nullptr;
    if (isText)
    {
        const std::optional<std::string> text = rule.clean(given);
        kept = text ? StringValue(*text).Copy() : Ptr<AttributeValue>();
    }
    if (!kept || !attribute.checker->CreateValidValue(*kept))
    {
        throw std::invalid_argument(
            DescribeBadValue(found->GetName() + "::" + name,
                             Quote(given),
                             rule.valid + (isText ? ""
                                                  : ", in a StringValue or a " +
                                                        attribute.checker->GetValueTypeName())));
    }
    const NamedText record{scope + found->GetName() + "::" + name,
                           DescribeValue(*kept, attribute.checker)};
    m_settings.push_back({*found, name, kept, record});
    Expect(record);
    if (isText)
    {
        WarnIfUnitIsMissing("the setting " + record.name,
                            given,
                            DescribeValue(*attribute.originalInitialValue, attribute.checker));
    }
}

bool
ModelChoices::Has(TypeId base) const
{
    return m_choices.count(base) > 0;
}

TypeId
ModelChoices::GetType(TypeId base) const
{
    return m_choices.at(base).type;
}

bool
ModelChoices::IsMade(TypeId base) const
{
    return static_cast<bool>(m_choices.at(base).object);
}

Ptr<Object>
ModelChoices::MakeModel(TypeId base) const
{
    const Choice& choice = m_choices.at(base);
    Ptr<Object> model = choice.object;
    if (!choice.accelerator.empty())
    {
        model = LoadAccelerator(choice.accelerator);
    }
    if (!model)
    {
        ObjectFactory factory;
        factory.SetTypeId(choice.type);
        model = factory.Create();
    }
    Adopt(base, *model);
    return model;
}

void
ModelChoices::Adopt(TypeId base, Object& model) const
{
    RecordUse(Describe(m_choices.at(base).given), model);
    RecordObject(model);
    Apply(model);
}

ModelChoices
ModelChoices::ForStation(uint32_t station) const
{
    return Overlay(byStation, station);
}

ModelChoices
ModelChoices::ForUser(uint32_t user) const
{
    return Overlay(byUser, user);
}

ModelChoices
ModelChoices::ForDevice(uint32_t user) const
{
    return Overlay(ofDevices).Overlay(byUser, user);
}

ModelChoices
ModelChoices::ForCloud() const
{
    return Overlay(ofCloud);
}

void
ModelChoices::Announce() const
{
    WatchOwnDefaults(true);
    AnnounceOwn();
    for (const ByNode* nodes : {&byStation, &byUser})
    {
        for (const auto& node : *nodes)
        {
            node.second->AnnounceOwn();
        }
    }
    for (const auto& sites : {ofDevices, ofCloud})
    {
        if (sites)
        {
            sites->AnnounceOwn();
        }
    }
    Simulator::ScheduleDestroy(&EndRun);
}

void
ModelChoices::AnnounceOwn() const
{
    const auto announce = [this](const NamedText& given) {
        if (!given.name.empty())
        {
            GetRunSettings().ofHelpers.push_back(given);
            Expect(given);
        }
    };
    for (const auto& choice : m_choices)
    {
        announce(choice.second.given);
    }
    for (const Setting& setting : m_settings)
    {
        announce(setting.given);
    }
}

void
ModelChoices::Expect(const NamedText& given) const
{
    const bool mayCompute = !scope.empty() && scope.rfind("station", 0) != 0;
    if (!given.name.empty())
    {
        ExpectUse(
            Describe(given),
            std::string("Install made no such part after it was set") +
                (mayCompute ? "; devices and the cloud compute only if the policy uses them" : ""));
    }
}

bool
ModelChoices::IsSet(const Object& object, const std::string& name) const
{
    const TypeId type = object.GetInstanceTypeId();
    return IsDefaultSet(LookUpAttribute(type.GetName() + "::" + name)) ||
           std::any_of(m_settings.begin(), m_settings.end(), [&](const Setting& setting) {
               return setting.name == name && IsA(type, setting.type) &&
                      !setting.given.name.empty();
           });
}

void
ModelChoices::SetUnlessSet(Object& object,
                           const std::string& name,
                           const AttributeValue& value) const
{
    if (!IsSet(object, name))
    {
        object.SetAttribute(name, value);
    }
}

Ptr<const AttributeValue>
ModelChoices::Find(const std::string& path) const
{
    const TypeId::AttributeInformation about = LookUpAttribute(path);
    Ptr<const AttributeValue> value = about.initialValue;
    for (const Setting& setting : m_settings)
    {
        if (setting.type.GetName() + "::" + setting.name == path)
        {
            value = setting.value;
        }
    }
    return about.checker->CreateValidValue(*value);
}

bool
ModelChoices::IsChanged(const std::string& path) const
{
    const TypeId::AttributeInformation about = LookUpAttribute(path);
    return Find(path)->SerializeToString(about.checker) !=
           about.originalInitialValue->SerializeToString(about.checker);
}

void
ModelChoices::LeaveOpen(TypeId helper)
{
    for (const Role& role : GetRoles())
    {
        Choice& choice = m_choices.at(role.base);
        choice.isOpen = choice.given.name.empty() &&
                        !IsDefaultSet(LookUpAttribute(helper.GetName() + "::" + role.name));
    }
}

void
ModelChoices::Prefer(const std::string& model)
{
    const TypeId type = FindType(model).value_or(TypeId());
    if (Choice& choice = m_choices.at(FindRole(type)->base); choice.isOpen)
    {
        choice.type = type;
    }
}

void
ModelChoices::Prefer(const std::string& path, const AttributeValue& value)
{
    const std::size_t colons = path.rfind("::");
    if (!IsDefaultSet(LookUpAttribute(path)))
    {
        m_settings.insert(m_settings.begin(),
                          {TypeId::LookupByName(path.substr(0, colons)),
                           path.substr(colons + 2),
                           value.Copy(),
                           {}});
    }
}

std::optional<TypeId>
ModelChoices::FindOtherThan(const std::vector<TypeId>& types) const
{
    std::set<TypeId> used;
    for (const auto& choice : m_choices)
    {
        used.insert(choice.second.type);
    }
    for (const Setting& setting : m_settings)
    {
        used.insert(setting.type);
    }
    for (const TypeId& type : used)
    {
        const auto isKin = [&type](TypeId other) { return IsA(type, other) || IsA(other, type); };
        if (std::none_of(types.begin(), types.end(), isKin))
        {
            return type;
        }
    }
    return std::nullopt;
}

ModelChoices
ModelChoices::Overlay(const ByNode& nodes, uint32_t index) const
{
    const auto found = nodes.find(index);
    return Overlay(found == nodes.end() ? nullptr : found->second);
}

ModelChoices
ModelChoices::Overlay(const std::shared_ptr<ModelChoices>& own) const
{
    ModelChoices both = own ? *own : ModelChoices();
    both.m_choices.insert(m_choices.begin(), m_choices.end());
    both.m_settings.insert(both.m_settings.begin(), m_settings.begin(), m_settings.end());
    return both;
}

void
ModelChoices::Apply(Object& object) const
{
    for (const Setting& setting : m_settings)
    {
        if (IsA(object.GetInstanceTypeId(), setting.type))
        {
            object.SetAttribute(setting.name, *setting.value);
            RecordUse(Describe(setting.given), object);
            RecordOverride(object, setting.name);
        }
    }
}

} // namespace ns3::edge
