// SPDX-License-Identifier: GPL-2.0-only

#include "setting-use.h"

#include "edge-component.h"
#include "type-ids.h"

#include "ns3/boolean.h"
#include "ns3/scheduler.h"
#include "ns3/simulator-impl.h"
#include "ns3/simulator.h"

#include <map>
#include <optional>
#include <set>
#include <utility>

namespace ns3::edge
{

namespace
{

struct Watch
{
    std::string label;
    std::optional<TypeId> type;          //!< Whose default it is, unless it is a helper's setting.
    std::set<const ObjectBase*> users{}; //!< For identity alone; they may be gone.
    Ptr<Object> unchecked{};             //!< A user whose maker may yet replace the value.
    bool wasReplaced{false};
};

/// By the setting's name, which for a default is its path.
std::map<std::string, Watch>&
GetWatches()
{
    static std::map<std::string, Watch> watches;
    return watches;
}

bool
IsOwnType(TypeId type)
{
    return type.GetGroupName() == "EdgeInference" || IsA(type, Component::GetTypeId());
}

bool
DiffersFromBuiltIn(const TypeId::AttributeInformation& about)
{
    return Serialize(*about.initialValue, about.checker) !=
           Serialize(*about.originalInitialValue, about.checker);
}

/// Runs when the event that made an object is over, and so its maker has had its say.
void
CheckValue(const std::string& path, const Ptr<Object>& object)
{
    const auto found = GetWatches().find(path);
    if (found == GetWatches().end())
    {
        return;
    }
    found->second.unchecked = nullptr;
    const TypeId::AttributeInformation about = LookUpAttribute(path);
    const Ptr<AttributeValue> value = about.checker->Create();
    if (about.accessor->HasGetter() && about.accessor->Get(PeekPointer(object), *value) &&
        Serialize(*value, about.checker) != Serialize(*about.initialValue, about.checker))
    {
        found->second.wasReplaced = true;
        return;
    }
    found->second.users.insert(PeekPointer(object));
}

/**
 * ns-3 does not say when it makes an object, but it does set each attribute of the object's type.
 * So a watched type gains an attribute with this accessor, which no tool lists as it has no setter.
 */
class ConstructionListener : public AttributeAccessor
{
  public:
    explicit ConstructionListener(TypeId type)
        : m_type(type)
    {
    }

    bool Set(ObjectBase* made, const AttributeValue& /* value */) const override
    {
        // This module's own getters may tell a state, and the simulator cannot schedule its birth.
        auto* object = dynamic_cast<Object*>(made);
        const bool isTrusted = object == nullptr || IsOwnType(m_type) ||
                               IsA(m_type, SimulatorImpl::GetTypeId()) ||
                               IsA(m_type, Scheduler::GetTypeId());
        for (auto& [path, watch] : GetWatches())
        {
            if (watch.type == m_type && isTrusted)
            {
                watch.users.insert(made);
            }
            else if (watch.type == m_type && watch.users.empty())
            {
                watch.unchecked = object;
                Simulator::ScheduleNow(&CheckValue, path, watch.unchecked);
            }
        }
        return true;
    }

    bool Get(const ObjectBase* /* object */, AttributeValue& /* value */) const override
    {
        return false;
    }

    bool HasGetter() const override
    {
        return false;
    }

    bool HasSetter() const override
    {
        return false;
    }

  private:
    TypeId m_type;
};

void
ListenToConstruction(TypeId type)
{
    static std::set<TypeId> heard;
    if (heard.insert(type).second)
    {
        type.AddAttribute("EdgeListener" + std::to_string(type.GetUid()),
                          "Tells edge-inference that an object was made.",
                          TypeId::ATTR_CONSTRUCT,
                          BooleanValue(),
                          Create<ConstructionListener>(type),
                          MakeBooleanChecker());
    }
}

} // namespace

void
ExpectUse(const std::string& setting)
{
    GetWatches().insert({setting, {setting, std::nullopt}});
}

void
RecordUse(const std::string& setting, const Object& object)
{
    if (const auto found = GetWatches().find(setting); found != GetWatches().end())
    {
        found->second.users.insert(&object);
    }
}

void
WatchDefault(const std::string& path, const std::string& label)
{
    if (DiffersFromBuiltIn(LookUpAttribute(path)))
    {
        const TypeId type = TypeId::LookupByName(path.substr(0, path.rfind("::")));
        GetWatches().insert({path, {label, type}});
        ListenToConstruction(type);
    }
}

void
WatchOwnDefaults()
{
    ForEachSetDefault([](TypeId type, const std::string& path) {
        // A helper is no Object, and may be older than the watch.
        if (IsOwnType(type) && IsA(type, Object::GetTypeId()))
        {
            WatchDefault(path, path);
        }
    });
}

void
RecordObject(const Object& object)
{
    for (auto& [path, watch] : GetWatches())
    {
        if (watch.type && IsA(object.GetInstanceTypeId(), *watch.type))
        {
            watch.users.insert(&object);
        }
    }
}

void
RecordDiscard(const Object& object)
{
    for (auto& [name, watch] : GetWatches())
    {
        watch.users.erase(&object);
    }
}

std::vector<std::string>
TakeUnusedSettings()
{
    std::vector<std::string> sentences;
    for (const auto& [name, watch] : std::exchange(GetWatches(), {}))
    {
        if (!watch.users.empty() || watch.unchecked)
        {
            continue;
        }
        if (!watch.type)
        {
            sentences.push_back(watch.label + " has no effect, as this run has no such part");
        }
        else if (DiffersFromBuiltIn(LookUpAttribute(name)))
        {
            sentences.push_back(watch.label + " has no effect, as this run " +
                                (watch.wasReplaced ? "sets another value in each " : "uses no ") +
                                watch.type->GetName());
        }
    }
    return sentences;
}

} // namespace ns3::edge
