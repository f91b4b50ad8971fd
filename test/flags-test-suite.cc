// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/io/flags/flag-value.h"
#include "checked-test-case.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/edge-algorithm-names.h"
#include "ns3/edge-flags.h"
#include "ns3/integer.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/vector.h"

#include <algorithm>
#include <array>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::edge
{
namespace
{

/// An object with an attribute of each common type.
struct Knobs : Object
{
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::FlagsTestKnobs")
                                      .SetParent<Object>()
                                      .HideFromDocumentation()
                                      .AddConstructor<Knobs>()
                                      .AddAttribute("Count",
                                                    "",
                                                    UintegerValue(1),
                                                    MakeUintegerAccessor(&Knobs::count),
                                                    MakeUintegerChecker<uint64_t>())
                                      .AddAttribute("Offset",
                                                    "",
                                                    IntegerValue(0),
                                                    MakeIntegerAccessor(&Knobs::offset),
                                                    MakeIntegerChecker<int32_t>(-5, 5))
                                      .AddAttribute("Share",
                                                    "",
                                                    DoubleValue(0),
                                                    MakeDoubleAccessor(&Knobs::share),
                                                    MakeDoubleChecker<double>(0, 1))
                                      .AddAttribute("Delay",
                                                    "",
                                                    TimeValue(Seconds(1)),
                                                    MakeTimeAccessor(&Knobs::delay),
                                                    MakeTimeChecker(MilliSeconds(1), Seconds(2)))
                                      .AddAttribute("On",
                                                    "",
                                                    BooleanValue(false),
                                                    MakeBooleanAccessor(&Knobs::on),
                                                    MakeBooleanChecker())
                                      .AddAttribute("Label",
                                                    "",
                                                    StringValue("a"),
                                                    MakeStringAccessor(&Knobs::label),
                                                    MakeStringChecker())
                                      .AddAttribute("Factory",
                                                    "",
                                                    ObjectFactoryValue(),
                                                    MakeObjectFactoryAccessor(&Knobs::factory),
                                                    MakeObjectFactoryChecker())
                                      .AddAttribute("Place",
                                                    "",
                                                    VectorValue(),
                                                    MakeVectorAccessor(&Knobs::place),
                                                    MakeVectorChecker())
                                      .AddAttribute("Size",
                                                    "",
                                                    StringValue("ns3::ConstantRandomVariable"),
                                                    MakePointerAccessor(&Knobs::size),
                                                    MakePointerChecker<RandomVariableStream>());
        return tid;
    }

    uint64_t count{0};
    int32_t offset{0};
    double share{0};
    Time delay;
    bool on{false};
    std::string label;
    ObjectFactory factory;
    Vector place;
    Ptr<RandomVariableStream> size;
};

/// A program with a flag of each kind.
struct Program
{
    Program()
    {
        flags.Add("users", "Users", users, 1, 300);
        flags.Add("side", "Side", side, 0.5);
        flags.Add("epoch", "Epoch", epoch, MicroSeconds(500));
        flags.Add("pcap", "Capture", pcap);
        flags.Add("file", "File", file);
        flags.Add("label", "Label", label);
        flags.AddChoice("objective", "Objective", objective, {"power", "energy"});
    }

    uint32_t users{15};
    double side{1000};
    Time epoch{MilliSeconds(100)};
    bool pcap{true};
    std::string file;
    std::string label{"run"};
    std::string objective{"power"};
    Flags flags{"program.cc"};
};

struct GoodFlagsTest : CheckedTestCase
{
    GoodFlagsTest()
        : CheckedTestCase("flags set their variables, in every spelling")
    {
    }

    void DoRun() override
    {
        Program p;
        p.flags.Apply({"--users=300", "-side=2.5e1", "--epoch=0.5ms", "--file=a b=c", "--pcap"});
        NS_TEST_EXPECT_MSG_EQ(p.users, 300, "a limit is in the range");
        NS_TEST_EXPECT_MSG_EQ(p.side, 25, "one dash will do");
        NS_TEST_EXPECT_MSG_EQ(p.epoch, MicroSeconds(500), "a fraction of a unit");
        NS_TEST_EXPECT_MSG_EQ(p.file, "a b=c", "text is taken whole");
        NS_TEST_EXPECT_MSG_EQ(p.pcap, true, "a name alone sets, and does not toggle");
        NS_TEST_EXPECT_MSG_EQ(p.flags.WasGiven("users"), true, "given");
        NS_TEST_EXPECT_MSG_EQ(p.flags.WasGiven("objective"), false, "not given");

        p.flags.Apply(
            {"--users=8.0", "--file=None", "--label=None", "--pcap=False", "--epoch=0.3"});
        NS_TEST_EXPECT_MSG_EQ(p.users, 8, "SEM's whole number");
        NS_TEST_EXPECT_MSG_EQ(p.file, "", "SEM's empty default");
        NS_TEST_EXPECT_MSG_EQ(p.label, "None", "None is a word where the default is not empty");
        NS_TEST_EXPECT_MSG_EQ(p.pcap, false, "SEM's false");
        NS_TEST_EXPECT_MSG_EQ(p.epoch, MilliSeconds(300), "no unit means seconds");
    }
};

struct BadFlagsTest : CheckedTestCase
{
    BadFlagsTest()
        : CheckedTestCase("a bad flag is named, with its value and what is valid")
    {
    }

    void ExpectRefused(const std::string& name,
                       const std::vector<std::string>& values,
                       const std::string& valid)
    {
        const auto expect = [&](const std::string& value) {
            ExpectRefusal([&] { Program().flags.Apply({name + "=" + value}); },
                          name + " is \"" + value + "\"; it must be " + valid);
        };
        std::for_each(values.begin(), values.end(), expect);
    }

    void DoRun() override
    {
        ExpectRefused("--users",
                      {"0", "301", "-1", "8.5", "8x", "", " 8", "0x10", "4294967304", "None"},
                      "a whole number from 1 to 300");
        ExpectRefused("--side",
                      {"nan", "inf", "1e999", "1,5", "1.2.3", "3m", "1e", "0.4", ""},
                      "a number of at least 0.5");
        ExpectRefused("--epoch",
                      {"10sec", "ms", "1 s", "-1s", "499us", "1e30s", "585y", "1.2.3s", ""},
                      "a time from 500us to");
        ExpectRefused("--pcap", {"2", "maybe", ""}, "true or false");
        ExpectRefused("--objective", {"Power", ""}, "power or energy");
        ExpectRefused("--RngRun", {"-1", "1.5", "x"}, "a whole number from 0 to");
        ExpectRefused("--RngSeed", {"0", "4294967295"}, "a whole number from 1 to 4294944442");
        ExpectRefused("--SchedulerType", {"ns3::Nothing", "ns3::Object"}, "ns3::");

        const std::string knobs = "--" + Knobs::GetTypeId().GetName();
        ExpectRefused(knobs + "::Count", {"-1", "2x", ""}, "a whole number from 0 to");
        ExpectRefused(knobs + "::Offset", {"-6", "0.5"}, "a whole number from -5 to 5");
        ExpectRefused(knobs + "::Share", {"nan", "1.5", "0.5W"}, "a number from 0 to 1");
        ExpectRefused(knobs + "::Delay", {"3s", "1sec"}, "a time from 1ms to 2s");
        ExpectRefused(knobs + "::Factory", {"ns3::Nothing", ""}, "a subclass of ns3::Object");
        ExpectRefused(knobs + "::Size",
                      {"ns3::Nothing",
                       "ns3::RandomVariableStream",
                       "ns3::FlagsTestKnobs",
                       "ns3::UniformRandomVariable[Max=2",
                       "ns3::UniformRandomVariable[Most=2]",
                       "ns3::UniformRandomVariable[Max=2x]"},
                      "a subclass of ns3::RandomVariableStream");

        Program p;
        const auto expect = [&](const std::string& argument, const std::string& words) {
            ExpectRefusal([&] { p.flags.Apply({argument}); }, words);
        };
        expect("--user=3", "\"--user=3\" is not a known flag (did you mean --users?)");
        expect("--rngrun=3", "(did you mean --RngRun?)");
        expect("--file", "--file has no value");
        expect("users=3", "\"users=3\" is not a flag");
        expect("--", "\"--\" is not a flag");
        expect("--ns3::FlagsTestKnob::On=1", "no type \"ns3::FlagsTestKnob\" (did you mean");
        expect(knobs + "::Shore=1", "(did you mean Share?); use Count, Offset, Share");
        ExpectRefusal([&] { p.flags.Add("users", "Again", p.users); }, "added twice");
        ExpectRefusal([&] { p.flags.Add("x", "Unlike --users=3", p.users); }, "SEM misreads");
        ExpectRefusal([&] { p.flags.Add("x", "Length [m]", p.side); }, "SEM misreads");
    }
};

struct AttributeFlagsTest : CheckedTestCase
{
    AttributeFlagsTest()
        : CheckedTestCase("flags set global values and attribute defaults")
    {
    }

    void DoRun() override
    {
        const uint64_t run = RngSeedManager::GetRun();
        const std::string knobs = "--" + Knobs::GetTypeId().GetName();
        Flags("program.cc")
            .Apply({"--RngRun=7.0",
                    knobs + "::Count=18446744073709551615",
                    knobs + "::Offset=-3.0",
                    knobs + "::Share=0.30000000000000004",
                    knobs + "::Delay=1.000000001s",
                    knobs + "::On",
                    knobs + "::Label=",
                    knobs + "::Factory=ns3::NormalRandomVariable",
                    knobs + "::Size=ns3::ConstantRandomVariable[Constant=4]"});
        const Ptr<Knobs> object = CreateObject<Knobs>();
        NS_TEST_EXPECT_MSG_EQ(RngSeedManager::GetRun(), 7, "global value");
        NS_TEST_EXPECT_MSG_EQ(object->count, UINT64_MAX, "all 64 bits");
        NS_TEST_EXPECT_MSG_EQ(object->offset, -3, "signed");
        NS_TEST_EXPECT_MSG_EQ(object->share, 0.30000000000000004, "all digits");
        NS_TEST_EXPECT_MSG_EQ(object->delay, NanoSeconds(1000000001), "all nanoseconds");
        NS_TEST_EXPECT_MSG_EQ(object->label, "", "empty text");
        NS_TEST_EXPECT_MSG_EQ(object->factory.GetTypeId().GetName(),
                              "ns3::NormalRandomVariable",
                              "type");
        NS_TEST_EXPECT_MSG_EQ(object->on, true, "a name alone");
        NS_TEST_EXPECT_MSG_EQ(object->size->GetValue(), 4, "an object with attributes");
        Config::Reset();
        RngSeedManager::SetRun(run);
    }
};

struct AbortingFlagTest : CheckedTestCase
{
    AbortingFlagTest()
        : CheckedTestCase("a value on which ns-3 aborts gets one line and status 1")
    {
    }

    void DoRun() override
    {
        const std::string flag = "--" + Knobs::GetTypeId().GetName() + "::Place";
        std::array<int, 2> ends{};
        NS_TEST_ASSERT_MSG_EQ(pipe(ends.data()), 0, "a pipe");
        const pid_t child = fork();
        if (child == 0)
        {
            dup2(ends[1], STDERR_FILENO);
            close(STDOUT_FILENO); // ns-3 flushes it, with the parent's pending text, as it aborts.
            Flags("program.cc").Apply({flag + "=1:2:3m"});
            _exit(0);
        }
        close(ends[1]);
        int status = 0;
        waitpid(child, &status, 0);
        std::string text(1000, '\0');
        text.resize(std::max<ssize_t>(0, read(ends[0], text.data(), text.size())));
        close(ends[0]);
        NS_TEST_EXPECT_MSG_EQ((WIFEXITED(status) && WEXITSTATUS(status) == 1), true, status);
        NS_TEST_EXPECT_MSG_EQ(text.find("program: " + flag + " is \"1:2:3m\""), 0, text);
        NS_TEST_EXPECT_MSG_EQ(text.find('\n') + 1, text.size(), text);
    }
};

struct NamesTest : CheckedTestCase
{
    NamesTest()
        : CheckedTestCase("algorithms and prefix rules have their documented names")
    {
    }

    void DoRun() override
    {
        NS_TEST_EXPECT_MSG_EQ(GetAlgorithmName(Algorithm::COORDINATED), "coordinated", "name");
        NS_TEST_EXPECT_MSG_EQ(GetAlgorithmName(Algorithm::MIXED_L12), "mixed-l12", "name");
        NS_TEST_EXPECT_MSG_EQ(GetAlgorithmName(Algorithm::LOG_SUM), "log-sum", "name");
        NS_TEST_EXPECT_MSG_EQ(GetAlgorithmName(Algorithm::LOCAL_SEARCH), "local-search", "name");
        NS_TEST_EXPECT_MSG_EQ(GetAlgorithmName(Algorithm::EXACT), "exact", "name");
        NS_TEST_EXPECT_MSG_EQ(GetPrefixRuleName(PrefixRule::SHORTEST), "shortest", "name");
        NS_TEST_EXPECT_MSG_EQ(GetPrefixRuleName(PrefixRule::CHEAPEST), "cheapest", "name");
        NS_TEST_EXPECT_MSG_EQ((FindAlgorithm("exact") == Algorithm::EXACT), true, "found");
        NS_TEST_EXPECT_MSG_EQ((FindPrefixRule("cheapest") == PrefixRule::CHEAPEST), true, "found");
        NS_TEST_EXPECT_MSG_EQ(FindAlgorithm("nearest").has_value(), false, "no algorithm");
    }
};

struct LongTimeTest : CheckedTestCase
{
    LongTimeTest()
        : CheckedTestCase("a long or negative time keeps every nanosecond")
    {
    }

    void DoRun() override
    {
        for (const int64_t count : {123456789123456789, -123456789123456789})
        {
            const std::string text = std::to_string(count) + "ns";
            const Time time = ParseTime(text).value_or(Time());
            Expect(time.GetNanoSeconds() == count && FormatTime(time) == text, text);
        }
        Expect(FormatTime(Seconds(-2)) == "-2s", "a negative time in its largest unit");
    }
};

struct FlagsTestSuite : TestSuite
{
    FlagsTestSuite()
        : TestSuite("edge-inference-flags")
    {
        AddTestCase(new LongTimeTest);
        AddTestCase(new GoodFlagsTest);
        AddTestCase(new BadFlagsTest);
        AddTestCase(new AttributeFlagsTest);
        AddTestCase(new AbortingFlagTest);
        AddTestCase(new NamesTest);
    }
};

FlagsTestSuite g_flagsTestSuite;

} // namespace
} // namespace ns3::edge
