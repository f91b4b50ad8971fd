// SPDX-License-Identifier: GPL-2.0-only

#include "attribute-flag.h"

#include "../../../model/core/setting-use.h"
#include "../input/message-text.h"
#include "attribute-text.h"
#include "run-settings.h"

#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cstdlib>
#include <exception>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

/// While it lives, an abort inside ns-3 prints the given message in place of its own, and exits.
class AbortGuard
{
  public:
    AbortGuard(std::string program, std::string message)
        : m_program(std::move(program)),
          m_message(std::move(message)),
          m_standardError(std::cerr.rdbuf(&m_discarded)),
          m_log(std::clog.rdbuf(&m_discarded)),
          m_handler(std::set_terminate(Exit))
    {
        g_active = this;
    }

    ~AbortGuard()
    {
        g_active = nullptr;
        std::set_terminate(m_handler);
        std::cerr.rdbuf(m_standardError);
        std::clog.rdbuf(m_log);
    }

    AbortGuard(const AbortGuard&) = delete;
    AbortGuard& operator=(const AbortGuard&) = delete;

  private:
    [[noreturn]] static void Exit()
    {
        std::cerr.rdbuf(g_active->m_standardError);
        PrintError(g_active->m_program, g_active->m_message);
        std::_Exit(EXIT_FAILURE);
    }

    static inline const AbortGuard* g_active{nullptr};

    std::string m_program;
    std::string m_message;
    std::stringbuf m_discarded;
    std::streambuf* m_standardError;
    std::streambuf* m_log;
    std::terminate_handler m_handler;
};

/// \return the rule of a global value, which for some is narrower than its checker tells
std::optional<TextRule>
FindGlobalRule(const std::string& name)
{
    if (name == "RngSeed")
    {
        // The generator needs a seed above 0 and below both of its moduli.
        return GetTextRule(MakeUintegerChecker<uint32_t>(1, 4294944442));
    }
    if (name == "SchedulerType" || name == "SimulatorImplementationType")
    {
        return GetSubclassRule(TypeId::LookupByName(
            name == "SchedulerType" ? "ns3::Scheduler" : "ns3::SimulatorImpl"));
    }
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        if ((*global)->GetName() == name)
        {
            return GetTextRule((*global)->GetChecker());
        }
    }
    return std::nullopt;
}

TypeId
FindType(const std::string& flag, const std::string& typeName)
{
    TypeId type;
    if (TypeId::LookupByNameFailSafe(typeName, &type))
    {
        return type;
    }
    std::vector<std::string> names;
    names.reserve(TypeId::GetRegisteredN());
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        names.push_back(TypeId::GetRegistered(i).GetName());
    }
    throw std::invalid_argument(flag + ": there is no type " + Quote(typeName) +
                                Suggest(typeName, names) + "; --PrintTypeIds lists the types");
}

/// \return the attribute that a name such as ns3::Class::Attribute stands for
TypeId::AttributeInformation
FindAttribute(const std::string& flag, const std::string& fullName)
{
    const std::size_t colons = fullName.rfind("::");
    const std::string name = fullName.substr(colons + 2);
    const TypeId type = FindType(flag, fullName.substr(0, colons));
    std::vector<std::string> choices;
    for (TypeId owner = type;; owner = owner.GetParent())
    {
        for (std::size_t i = 0; i < owner.GetAttributeN(); ++i)
        {
            TypeId::AttributeInformation attribute = owner.GetAttribute(i);
            if ((attribute.flags & TypeId::ATTR_CONSTRUCT) == 0 || !attribute.accessor->HasSetter())
            {
                continue; // A default would have no effect.
            }
            if (owner == type && attribute.name == name)
            {
                return attribute;
            }
            // A default is set on the class that declares the attribute.
            choices.push_back(owner == type ? attribute.name : owner.GetAttributeFullName(i));
        }
        if (!owner.HasParent() || owner.GetParent().GetUid() == 0)
        {
            break;
        }
    }
    throw std::invalid_argument(flag + ": " + type.GetName() + " has no attribute " + Quote(name) +
                                " to set" + Suggest(name, choices) +
                                (choices.empty() ? "" : "; use " + ListChoices(choices)));
}

} // namespace

bool
SetGlobalOrDefault(const std::string& program,
                   const std::string& name,
                   const std::optional<std::string>& value)
{
    const bool isAttribute = name.find("::") != std::string::npos;
    const std::string flag = Quote("--" + name + (value ? "=" + *value : ""));
    const std::optional<TextRule> rule =
        isAttribute ? GetTextRule(FindAttribute(flag, name).checker) : FindGlobalRule(name);
    if (!rule)
    {
        return false;
    }
    if (!value && !rule->isSwitch)
    {
        throw std::invalid_argument(DescribeMissingValue(name, rule->valid));
    }
    const std::string given = value.value_or("true");
    const std::string message = DescribeBadValue("--" + name, Quote(given), rule->valid);
    const AbortGuard guard(program, message);
    const std::optional<std::string> text = rule->clean(given);
    const bool set = text && (isAttribute ? Config::SetDefaultFailSafe(name, StringValue(*text))
                                          : Config::SetGlobalFailSafe(name, StringValue(*text)));
    if (!set)
    {
        throw std::invalid_argument(message);
    }
    if (isAttribute)
    {
        GetRunSettings().toldByFlags.erase(name);
        WatchDefault(name, "the flag --" + name);
    }
    else if (name != "RngSeed" && name != "RngRun") // Those are always recorded.
    {
        GetRunSettings().SetFlag(name, *text);
    }
    return true;
}

} // namespace ns3::edge
