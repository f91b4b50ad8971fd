// SPDX-License-Identifier: GPL-2.0-only

#include "ns2-trace.h"

#include "../input/message-text.h"
#include "../input/number-text.h"

#include <array>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/tokenizer.hpp>
#include <cmath>
#include <sstream>

namespace ns3::edge
{
namespace
{

constexpr double MAX_TIME_S = 1e8;
constexpr double MAX_SPEED_MPS = 1e6;
constexpr double MAX_TRAVEL_S = 1e9; //!< The arrival must fit ns-3's clock.

/// ns-3 leaves a node at its old velocity if it is sent to where it is.
constexpr double LEAST_MOVE_M = 1e-6;

struct Ns2Command
{
    std::size_t line;
    double timeS;
    double Vector::*axis; //!< What a set changes; null for a setdest.
    Vector target;
    double speedMps;
};

/// The words of one line.
class Ns2Line
{
  public:
    Ns2Line(const TextInput& input, std::size_t line, std::string_view text)
        : m_input(input),
          m_line(line),
          m_text(text)
    {
        static const boost::char_separator<char> gaps(" \t\";");
        const std::string_view code = text.substr(0, text.find('#'));
        const boost::tokenizer<boost::char_separator<char>, std::string_view::const_iterator> words(
            code,
            gaps);
        for (auto word = words.begin(); word != words.end() && m_words.size() < 10; ++word)
        {
            m_words.push_back(*word);
        }
        m_first = m_words.size() > 3 && m_words[0] == "$ns_" && m_words[1] == "at" ? 3 : 0;
    }

    /// \return whether it is empty, a comment, Markdown's fence, or for ns-2's routing oracle
    bool IsIdle() const
    {
        return m_words.empty() || boost::starts_with(m_words[0], "```") ||
               m_words[m_first] == "$god_" ||
               (m_words.size() > 1 && m_words[0] == "set" && m_words[1] == "god_");
    }

    uint32_t GetNode() const
    {
        constexpr std::string_view START = "$node_(";
        const std::string& word = m_words[m_first];
        const std::size_t end = word.find_first_not_of("0123456789", START.size());
        if (!boost::starts_with(word, START) || end == START.size() || end > START.size() + 9 ||
            word.substr(end) != ")")
        {
            RefuseForm();
        }
        return static_cast<uint32_t>(std::stoul(word.substr(START.size())));
    }

    Ns2Command GetCommand() const
    {
        Ns2Command command{m_line,
                           m_first == 0 ? 0 : GetNumber(2, "the time", 0, MAX_TIME_S),
                           nullptr,
                           {},
                           0};
        if (m_first > 0 && m_words.size() == 8 && m_words[4] == "setdest")
        {
            command.target.x = GetNumber(5, "x", -MAX_COORDINATE_M, MAX_COORDINATE_M);
            command.target.y = GetNumber(6, "y", -MAX_COORDINATE_M, MAX_COORDINATE_M);
            command.speedMps = GetNumber(7, "the speed", 0, MAX_SPEED_MPS);
            return command;
        }
        if (m_words.size() != m_first + 4 || m_words[m_first + 1] != "set" ||
            !Contains({"X_", "Y_", "Z_"}, m_words[m_first + 2]))
        {
            RefuseForm();
        }
        const std::string& name = m_words[m_first + 2];
        command.axis = std::array{&Vector::x, &Vector::y, &Vector::z}.at(name[0] - 'X');
        command.target.*command.axis =
            name == "Z_" ? GetNumber(m_first + 3, name, 0, MAX_HEIGHT_M)
                         : GetNumber(m_first + 3, name, -MAX_COORDINATE_M, MAX_COORDINATE_M);
        return command;
    }

  private:
    double GetNumber(std::size_t index, const std::string& name, double least, double most) const
    {
        const std::string& word = m_words[index];
        const bool hasComma = word.find(',') != std::string::npos;
        const std::optional<double> value = ParseTableNumber(word);
        if (hasComma || !value || *value < least || *value > most)
        {
            m_input.Refuse(m_line,
                           DescribeBadValue(name,
                                            Quote(word),
                                            DescribeNumbers(least, most) +
                                                (hasComma ? ", with a decimal point" : "")));
        }
        return *value;
    }

    [[noreturn]] void RefuseForm() const
    {
        m_input.Refuse(
            m_line,
            DescribeBadValue(
                "the command",
                Quote(m_text),
                R"(such as $node_(0) set X_ 10, or $ns_ at 1.5 "$node_(0) setdest 20 30 1.2")"));
    }

    const TextInput& m_input;
    std::size_t m_line;
    std::string_view m_text;
    std::vector<std::string> m_words;
    std::size_t m_first; //!< The word that names the node.
};

/// \return the start, from the sets at time 0
Vector
FindNs2Start(const TextInput& input, uint32_t node, const std::vector<Ns2Command>& commands)
{
    Vector start(NAN, NAN, 0);
    for (const Ns2Command& command : commands)
    {
        if (command.timeS == 0 && command.axis != nullptr)
        {
            start.*command.axis = command.target.*command.axis;
        }
    }
    if (std::isnan(start.x) || std::isnan(start.y))
    {
        const std::string name = "$node_(" + std::to_string(node) + ")";
        input.Refuse(commands.front().line,
                     name + " has no start; add a line " + name + " set " +
                         (std::isnan(start.x) ? "X_" : "Y_") + " with its metres");
    }
    return start;
}

/// Follows one node through its commands, and writes them out for ns-3.
void
WriteNs2Node(const TextInput& input,
             const std::vector<Ns2Command>& commands,
             Deployment& deployment,
             std::ostream& out)
{
    Vector place = deployment.positions.users.back();
    const std::string node =
        "$node_(" + std::to_string(deployment.positions.users.size() - 1) + ") ";
    out << node << "set X_ " << place.x << '\n' << node << "set Y_ " << place.y << '\n';
    deployment.visited.push_back(place);
    Ns2Command last{0, 0, nullptr, place, 0};
    const auto getDistanceM = [&] {
        return std::hypot(last.target.x - place.x, last.target.y - place.y);
    };
    for (const Ns2Command& command : commands)
    {
        const auto write = [&]() -> std::ostream& {
            return out << "$ns_ at " << command.timeS << " \"" << node;
        };
        if (command.timeS == 0 && command.axis != nullptr)
        {
            continue;
        }
        const double goneM = last.speedMps * (command.timeS - last.timeS);
        const double share = goneM > 0 ? std::min(goneM / getDistanceM(), 1.0) : 0;
        place.x += share * (last.target.x - place.x);
        place.y += share * (last.target.y - place.y);
        last = command;
        if (command.axis != nullptr)
        {
            place.*command.axis = command.target.*command.axis;
            write() << "set X_ " << place.x << "\"\n";
            write() << "set Y_ " << place.y << "\"\n";
            if (command.axis == &Vector::z && place.z > 0)
            {
                write() << "set Z_ " << place.z << "\"\n";
            }
            deployment.visited.push_back(place);
            continue;
        }
        last.speedMps = getDistanceM() < LEAST_MOVE_M ? 0 : last.speedMps;
        if (last.speedMps > 0 && getDistanceM() > MAX_TRAVEL_S * last.speedMps)
        {
            input.Refuse(command.line,
                         DescribeBadValue("the speed",
                                          FormatDouble(last.speedMps),
                                          "0, or enough to arrive within 1e9 seconds"));
        }
        write() << "setdest " << last.target.x << ' ' << last.target.y << ' ' << last.speedMps
                << "\"\n";
        deployment.visited.push_back(last.speedMps > 0 ? last.target : place);
    }
}

} // namespace

bool
IsNs2Trace(const TextInput& input)
{
    for (const char* word : {"$node_(", "$ns_ "})
    {
        for (std::size_t at = input.text.find(word); at != std::string::npos;
             at = input.text.find(word, at + 1))
        {
            const std::size_t before =
                at == 0 ? std::string::npos : input.text.find_last_not_of(" \t\"", at - 1);
            if (before == std::string::npos || input.text[before] == '\n')
            {
                return true;
            }
        }
    }
    return false;
}

Deployment
ReadNs2Trace(const TextInput& input, Reading& reading)
{
    std::map<uint32_t, std::vector<Ns2Command>> nodes;
    std::size_t used = 0;
    LineList passedOver;
    std::string_view rest = input.text;
    for (std::size_t line = 1; !rest.empty(); ++line)
    {
        const std::string_view text = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(text.size() + 1, rest.size()));
        if (const Ns2Line words(input, line, text); !words.IsIdle())
        {
            std::vector<Ns2Command>& commands = nodes[words.GetNode()];
            commands.push_back(words.GetCommand());
            ++used;
        }
        else if (text.find_first_not_of(" \t") != std::string::npos)
        {
            passedOver.Add(line);
        }
        if (nodes.size() > MAX_NODES)
        {
            input.Refuse(line,
                         "there are more nodes than the limit of " + std::to_string(MAX_NODES));
        }
    }
    if (nodes.empty())
    {
        input.Refuse(1, "the ns-2 trace has no command for a node");
    }
    Deployment deployment;
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out.precision(17);
    for (auto& [node, commands] : nodes)
    {
        std::stable_sort(
            commands.begin(),
            commands.end(),
            [](const Ns2Command& a, const Ns2Command& b) { return a.timeS < b.timeS; });
        deployment.positions.users.push_back(FindNs2Start(input, node, commands));
        deployment.positions.userNames.push_back(std::to_string(node));
        WriteNs2Node(input, commands, deployment, out);
    }
    deployment.ns2Commands = out.str();
    reading.notes.push_back(input.name + ": ns-2 commands used: " + std::to_string(used) +
                            "; passed over: " + passedOver.Describe() +
                            "; places are metres, and times are seconds; moving users: " +
                            std::to_string(nodes.size()));
    return deployment;
}

} // namespace ns3::edge
