// SPDX-License-Identifier: GPL-2.0-only

#include "edge-flags.h"

#include "../../model/core/notes.h"
#include "../../model/core/type-ids.h"
#include "../../model/core/version.h"
#include "flags/attribute-flag.h"
#include "flags/flag-value.h"
#include "flags/run-settings.h"
#include "flags/stored-settings.h"
#include "input/message-text.h"

#include "ns3/command-line.h"
#include "ns3/global-value.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <filesystem>
#include <iostream>
#include <optional>
#include <stdexcept>

namespace ns3::edge
{
namespace
{

/// An argument, cut as ns-3 cuts it: after one dash or two, and at the first equals sign.
struct Argument
{
    std::string name; //!< Empty if the argument is no flag.
    std::optional<std::string> value;
};

Argument
Split(const std::string& text)
{
    const std::size_t dashes = text.find_first_not_of('-');
    if (dashes != 1 && dashes != 2)
    {
        return {};
    }
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
    {
        return {text.substr(dashes), std::nullopt};
    }
    return {text.substr(dashes, equals - dashes), text.substr(equals + 1)};
}

std::optional<std::string>
FindLastValue(const std::vector<std::string>& arguments, const std::string& name)
{
    const auto last = std::find_if(arguments.rbegin(), arguments.rend(), [&name](const auto& text) {
        return Split(text).name == name;
    });
    return last == arguments.rend() ? std::nullopt : Split(*last).value;
}

/// \return whether a value is the default, as Python would write that back
bool
RepeatsDefault(const std::string& text, const std::string& defaultText)
{
    const std::optional<double> number = ParseDouble(text);
    const std::optional<bool> truth = ParseBool(text);
    return text == defaultText || (text == "None" && defaultText.empty()) ||
           (number && number == ParseDouble(defaultText)) ||
           (truth && truth == ParseBool(defaultText));
}

/// \return one spelling for all that mean the same to a flag with this default
std::string
Normalise(const std::string& text, const std::string& defaultText)
{
    const std::optional<double> number = ParseDouble(text);
    const std::optional<Time> time = ParseTime(text);
    if (RepeatsDefault(text, defaultText))
    {
        return defaultText;
    }
    if ((defaultText == "true" || defaultText == "false") && ParseBool(text))
    {
        return defaultText == "true" ? "false" : "true";
    }
    if (time && !ParseDouble(defaultText) && ParseTime(defaultText))
    {
        return FormatTime(*time);
    }
    return number && ParseDouble(defaultText) ? FormatDouble(*number) : text;
}

/// \return the names of the flags that ns-3 answers by printing something
std::vector<std::string>
GetQueryNames()
{
    return {"PrintHelp",
            "help",
            "PrintVersion",
            "version",
            "PrintGlobals",
            "PrintGroups",
            "PrintGroup",
            "PrintTypeIds",
            "PrintAttributes"};
}

/// Refuses a query about a type or a group that does not exist.
void
CheckQuery(const Argument& query)
{
    const bool ofType = query.name == "PrintAttributes";
    if (!ofType && query.name != "PrintGroup")
    {
        return;
    }
    std::vector<std::string> names;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        names.push_back(ofType ? type.GetName() : type.GetGroupName());
    }
    const std::string value = query.value.value_or("");
    if (!Contains(names, value))
    {
        const std::string valid =
            ofType ? "a type that --PrintTypeIds lists" : "a group that --PrintGroups lists";
        throw std::invalid_argument(
            DescribeBadValue("--" + query.name, Quote(value), valid + Suggest(value, names)));
    }
}

} // namespace

Flags::Flags(const std::string& file, std::string usage)
    : m_program(std::filesystem::path(file).stem().string()),
      m_usage(std::move(usage))
{
}

void
Flags::Add(const std::string& name,
           const std::string& help,
           uint32_t& value,
           uint32_t low,
           uint32_t high)
{
    const auto set = [&value, low, high](const std::string& text) {
        const std::optional<uint64_t> number = ParseUnsigned(text);
        if (!number || *number < low || *number > high)
        {
            return false;
        }
        value = static_cast<uint32_t>(*number);
        return true;
    };
    const std::string valid =
        "a whole number from " + std::to_string(low) + " to " + std::to_string(high);
    AddCustom(name, help, std::to_string(value), valid, set);
}

void
Flags::Add(const std::string& name, const std::string& help, double& value, double low, double high)
{
    const auto set = [&value, low, high](const std::string& text) {
        const std::optional<double> number = ParseDouble(text);
        if (!number || *number < low || *number > high)
        {
            return false;
        }
        value = *number;
        return true;
    };
    AddCustom(name, help, FormatDouble(value), DescribeNumbers(low, high), set);
}

void
Flags::Add(const std::string& name,
           const std::string& help,
           Time& value,
           const Time& low,
           const Time& high)
{
    const auto set = [&value, low, high](const std::string& text) {
        const std::optional<Time> time = ParseTime(text);
        if (!time || *time < low || *time > high)
        {
            return false;
        }
        value = *time;
        return true;
    };
    AddCustom(name, help, FormatTime(value), DescribeTimes(low, high), set);
}

void
Flags::Add(const std::string& name, const std::string& help, bool& value)
{
    AddCustom(name, help, value ? "true" : "false", "true or false", [&value](const auto& text) {
        const std::optional<bool> truth = ParseBool(text);
        value = truth.value_or(value);
        return truth.has_value();
    });
}

void
Flags::Add(const std::string& name, const std::string& help, std::string& value)
{
    AddCustom(name, help, value, "", [&value](const std::string& text) {
        value = text;
        return true;
    });
}

void
Flags::AddChoice(const std::string& name,
                 const std::string& help,
                 std::string& value,
                 const std::vector<std::string>& choices)
{
    const auto set = [&value, choices, none = value.empty()](const std::string& text) {
        if (!Contains(choices, text) && !(none && text.empty()))
        {
            return false;
        }
        value = text;
        return true;
    };
    AddCustom(name, help, value, ListChoices(choices), set);
}

void
Flags::AddCustom(const std::string& name,
                 const std::string& help,
                 const std::string& defaultText,
                 const std::string& valid,
                 std::function<bool(const std::string&)> set)
{
    if (std::any_of(m_flags.begin(), m_flags.end(), [&](const Flag& f) { return f.name == name; }))
    {
        throw std::logic_error("the flag --" + name + " is added twice");
    }
    const std::string words = help + " " + valid;
    if (words.find("--") != std::string::npos || words.find_first_of("[]") != std::string::npos)
    {
        throw std::logic_error("the help of --" + name +
                               " must hold no double dash or square bracket, which SEM misreads");
    }
    m_flags.push_back({name, help, defaultText, valid, std::move(set)});
    m_flags.back().isSwitch = valid == "true or false";
}

void
Flags::Parse(int argc, char** argv)
{
    const std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
    try
    {
        AnswerQueries(arguments);
        Apply(arguments);
    }
    catch (const std::exception& error)
    {
        PrintError(m_program, error.what());
        std::exit(EXIT_FAILURE);
    }
}

void
Flags::Apply(const std::vector<std::string>& given)
{
    const std::vector<std::string> arguments = ExpandRepeat(given);
    GetRunSettings().program = m_program;
    for (const std::string& argument : arguments)
    {
        ApplyOne(argument);
    }
    const bool passesAllBack =
        FindLastValue(arguments, "RngRun") &&
        std::all_of(m_flags.begin(), m_flags.end(), [](const Flag& flag) { return flag.given; });
    if (passesAllBack)
    {
        for (Flag& flag : m_flags)
        {
            const std::optional<std::string> text = FindLastValue(arguments, flag.name);
            flag.given = !text || !RepeatsDefault(*text, flag.defaultText);
        }
    }
    for (const Flag& flag : m_flags)
    {
        GetRunSettings().SetFlag(flag.name, flag.text);
    }
    for (const std::string& argument : arguments)
    {
        CheckUnit(argument);
    }
}

std::vector<std::string>
Flags::ExpandRepeat(std::vector<std::string> arguments) const
{
    std::vector<NamedText> defaults;
    for (const Flag& flag : m_flags)
    {
        if (flag.name == "repeat")
        {
            return arguments;
        }
        defaults.push_back({flag.name, flag.defaultText});
    }
    const std::optional<std::string> path = FindLastValue(arguments, "repeat");
    if (path)
    {
        const auto isRepeat = [](const std::string& text) { return Split(text).name == "repeat"; };
        arguments.erase(std::remove_if(arguments.begin(), arguments.end(), isRepeat),
                        arguments.end());
        const std::vector<std::string> first = ReadArguments(*path, m_program, defaults);
        arguments.insert(arguments.begin(), first.begin(), first.end());
    }
    return arguments;
}

void
Flags::CheckUnit(const std::string& argument) const
{
    const Argument parts = Split(argument);
    std::string usual;
    if (parts.name.find("::") != std::string::npos)
    {
        const TypeId::AttributeInformation about = LookUpAttribute(parts.name);
        usual = DescribeValue(*about.originalInitialValue, about.checker);
    }
    for (const Flag& flag : m_flags)
    {
        usual = flag.name == parts.name ? flag.defaultText : usual;
    }
    WarnIfUnitIsMissing("the flag --" + parts.name, parts.value.value_or(""), usual);
}

bool
Flags::WasGiven(const std::string& name) const
{
    const auto flag = std::find_if(m_flags.begin(), m_flags.end(), [&name](const Flag& each) {
        return each.name == name && each.given;
    });
    if (flag != m_flags.end() && flag->text == flag->defaultText)
    {
        GetRunSettings().explicitDefaults.insert(name);
    }
    return flag != m_flags.end();
}

void
Flags::ApplyOne(const std::string& argument)
{
    const Argument parts = Split(argument);
    const std::string& name = parts.name;
    if (name.empty())
    {
        throw std::invalid_argument("the argument " + Quote(argument) +
                                    " is not a flag; write each as --name=value");
    }
    const auto flag = std::find_if(m_flags.begin(), m_flags.end(), [&name](const Flag& candidate) {
        return candidate.name == name;
    });
    if (flag == m_flags.end())
    {
        if (!SetGlobalOrDefault(m_program, name, parts.value))
        {
            throw std::invalid_argument(Quote(argument) + DescribeUnknown(name));
        }
        return;
    }
    if (!parts.value && !flag->isSwitch)
    {
        throw std::invalid_argument(DescribeMissingValue(name, flag->valid));
    }
    const std::string text = parts.value.value_or("true");
    if (!flag->set(flag->defaultText.empty() && text == "None" ? "" : text))
    {
        throw std::invalid_argument(DescribeBadValue("--" + name, Quote(text), flag->valid));
    }
    flag->given = true;
    flag->text = Normalise(text, flag->defaultText);
}

void
Flags::AnswerQueries(const std::vector<std::string>& arguments) const
{
    std::vector<std::string> queries{m_program};
    for (const std::string& argument : arguments)
    {
        const Argument parts = Split(argument);
        if (parts.name == "version" || parts.name == "PrintVersion")
        {
            std::cout << "edge-inference " << MODULE_VERSION << '\n';
            std::exit(EXIT_SUCCESS);
        }
        if (Contains(GetQueryNames(), parts.name))
        {
            CheckQuery(parts);
            queries.push_back(argument);
        }
    }
    CommandLine commandLine(m_program + ".cc");
    commandLine.Usage(m_usage);
    std::deque<std::string> defaults; // CommandLine keeps their addresses.
    for (const Flag& flag : m_flags)
    {
        const bool plain = flag.valid.empty() || flag.isSwitch;
        commandLine.AddValue(flag.name,
                             plain ? flag.help : flag.help + " (" + flag.valid + ")",
                             defaults.emplace_back(flag.defaultText));
    }
    commandLine.Parse(queries);
}

std::string
Flags::DescribeUnknown(const std::string& name) const
{
    std::vector<std::string> names;
    names.reserve(m_flags.size());
    for (const Flag& flag : m_flags)
    {
        names.push_back("--" + flag.name);
    }
    names.emplace_back("--PrintHelp");
    const std::string choices = ListChoices(names);
    for (const std::string& query : GetQueryNames())
    {
        names.push_back("--" + query);
    }
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        names.push_back("--" + (*global)->GetName());
    }
    if (name == "repeat")
    {
        return " needs the path of a summary.json";
    }
    if (FindMisspelt(name, {"seed", "run", "rng", "randomSeed"}))
    {
        return " is not a known flag; --RngRun=N draws another world";
    }
    return " is not a known flag" + Suggest("--" + name, names) + "; use " + choices;
}

int
RunProgram(int argc, char** argv, const std::function<void(int, char**)>& body)
{
    const std::string program = std::filesystem::path(argc > 0 ? argv[0] : "").filename().string();
    try
    {
        body(argc, argv);
        WarnOfUnusedSettings();
        if (std::cout.flush())
        {
            return EXIT_SUCCESS;
        }
        PrintError(program, "cannot write to standard output");
    }
    catch (const std::bad_alloc&)
    {
        PrintError(program, "out of memory");
    }
    catch (const std::exception& error)
    {
        PrintError(program, error.what());
    }
    return EXIT_FAILURE;
}

} // namespace ns3::edge
