// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_FLAGS_H
#define EDGE_FLAGS_H

#include "ns3/nstime.h"

#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace ns3::edge
{

/**
 * \ingroup edge-inference
 * A program's flags. They work as those of ns-3's CommandLine do, with --PrintHelp,
 * --PrintAttributes, global values such as --RngRun, and --ns3::Class::Attribute. The difference is
 * that every value is checked, and a bad one gets a single line that says what is valid.
 *
 * A setting that has no effect gets a warning, and all are recorded in summary.json.
 * --repeat=summary.json reads them back, unless the program has a flag of that name.
 *
 * Each flag is tied to a variable, which must outlive the parse. Its value when the flag is added
 * is the default. The help gains the valid values by itself. The campaign manager SEM misreads help
 * that holds two dashes in a row or square brackets, so such help is refused.
 */
class Flags
{
  public:
    /**
     * \param file the program's source file, __FILE__, which gives the program's name
     * \param usage what the program does, for --PrintHelp
     */
    explicit Flags(const std::string& file, std::string usage = "");

    /// Adds a whole number from low to high. It may be written as 8, 8.0 or 8e0.
    void Add(const std::string& name,
             const std::string& help,
             uint32_t& value,
             uint32_t low = 0,
             uint32_t high = std::numeric_limits<uint32_t>::max());

    /// Adds a finite number from low to high.
    void Add(const std::string& name,
             const std::string& help,
             double& value,
             double low = std::numeric_limits<double>::lowest(),
             double high = std::numeric_limits<double>::max());

    /// Adds a time from low to high, such as 100ms. A number with no unit is in seconds.
    void Add(const std::string& name,
             const std::string& help,
             Time& value,
             const Time& low = Time(0),
             const Time& high = Time::Max());

    /// Adds a switch. Its name alone means true.
    void Add(const std::string& name, const std::string& help, bool& value);

    /// Adds any text. If the default is empty, None means empty too, as SEM writes it.
    void Add(const std::string& name, const std::string& help, std::string& value);

    /// Adds a text that must be one of the choices.
    void AddChoice(const std::string& name,
                   const std::string& help,
                   std::string& value,
                   const std::vector<std::string>& choices);

    /**
     * Adds a flag of any other kind. If what is valid is "true or false", its name alone means
     * true.
     *
     * \param name the name, without dashes
     * \param help what the flag sets
     * \param defaultText the default, as the user would write it
     * \param valid what is valid, to follow the words "it must be"; empty if anything is
     * \param set takes the user's text, and returns false if it is not valid
     */
    void AddCustom(const std::string& name,
                   const std::string& help,
                   const std::string& defaultText,
                   const std::string& valid,
                   std::function<bool(const std::string&)> set);

    /**
     * Reads the arguments of main(). After a bad one it prints one line on standard error and exits
     * with status 1. After --PrintHelp and the like it exits with status 0.
     */
    void Parse(int argc, char** argv);

    /**
     * Sets flags, global values and attribute defaults, in order.
     *
     * ns-3 cannot recover from malformed text for some attribute types, such as DataRate and
     * Vector. For those this prints the message and exits, as Parse() does.
     *
     * \param given the arguments, each as --name=value
     * \throws std::invalid_argument naming the flag, the value and what is valid
     */
    void Apply(const std::vector<std::string>& given);

    /**
     * A campaign manager such as SEM passes RngRun and every flag, with the default where its user
     * chose nothing. In such arguments, a flag that repeats its default counts as absent.
     * \return whether the arguments held the flag of this name
     */
    bool WasGiven(const std::string& name) const;

  private:
    /// One flag of the program.
    struct Flag
    {
        std::string name;                            //!< Without dashes.
        std::string help;                            //!< What it sets.
        std::string defaultText;                     //!< Its default.
        std::string valid;                           //!< What it must be.
        std::function<bool(const std::string&)> set; //!< Checks and stores a value.
        bool isSwitch{false};                        //!< Whether its name alone means true.
        bool given{false};                           //!< Whether the arguments held it.
        std::string text{defaultText};               //!< Its value, written as the default is.
    };

    /// Sets the flag, global value or attribute default of one argument.
    void ApplyOne(const std::string& argument);

    /// \return the arguments, with the settings of a summary before them in place of --repeat
    std::vector<std::string> ExpandRepeat(std::vector<std::string> arguments) const;

    /// Warns if an argument gives whole seconds, with no unit, for what is usually far shorter.
    void CheckUnit(const std::string& argument) const;

    /// Lets ns-3's CommandLine answer --PrintHelp and the like, and exit, if one is there.
    void AnswerQueries(const std::vector<std::string>& arguments) const;

    /// \return the message for a name that is no flag, global value or attribute
    std::string DescribeUnknown(const std::string& name) const;

    std::string m_program;     //!< The program's name.
    std::string m_usage;       //!< What the program does.
    std::vector<Flag> m_flags; //!< In the order of the help.
};

/**
 * \ingroup edge-inference
 * Runs the body of main(). An exception from it, or a failed write to standard output, becomes one
 * line on standard error.
 *
 * \code
 * int main(int argc, char* argv[]) { return RunProgram(argc, argv, Run); }
 * \endcode
 *
 * \param argc as main() got it
 * \param argv as main() got it
 * \param body the program, which takes the same two
 * \return the exit status: 0, or 1 after an error
 */
int RunProgram(int argc, char** argv, const std::function<void(int, char**)>& body);

} // namespace ns3::edge

#endif // EDGE_FLAGS_H
