// SPDX-License-Identifier: GPL-2.0-only

#include "../model/optimizer/user-subset.h"
#include "checked-test-case.h"

#include "ns3/edge-problem-file.h"

#include <cmath>
#include <sstream>
#include <tuple>

namespace ns3::edge
{
namespace
{

/// \return the problem in data/problem-v1.json
Problem
MakeSample()
{
    Problem p;
    p.name = "caf\xC3\xA9";
    p.stations = 2;
    p.users = 3;
    p.antennas = 2;
    p.channel = {{1e-5, -1e-6},
                 {2e-6, 0},
                 {3e-7, 2e-7},
                 {-4e-7, 1e-7},
                 {-5e-6, 4e-6},
                 {6e-6, -3e-6},
                 {7e-7, 5e-7},
                 {8e-7, -6e-7},
                 {9e-6, 7e-6},
                 {-1e-6, 8e-6},
                 {2e-6, -9e-6},
                 {3e-6, 1.5e-6}};
    p.noiseW = {2e-13, 2e-13, 2e-13};
    p.sinrTargetDb = {4, -2.5, 0};
    p.maxPowerW = {1, 2};
    p.paEfficiency = {0.25, 0.25};
    p.computePowerW = {0.45, 0.5, 0.55, 0.6, 0.65, 0.7};
    p.allowed = {1, 0, 1, 1, 1, 1};
    p.maxTasks = {2, 3};
    p.wakePowerW = {0.125, 1.5};
    p.priority = {1, 2, 4};
    return p;
}

bool
IsOnly(const std::vector<ProblemRecord>& records, const Problem& expected)
{
    const auto tie = [](const Problem& p) {
        return std::tie(p.name,
                        p.stations,
                        p.users,
                        p.antennas,
                        p.channel,
                        p.noiseW,
                        p.sinrTargetDb,
                        p.maxPowerW,
                        p.paEfficiency,
                        p.computePowerW,
                        p.allowed,
                        p.maxTasks,
                        p.wakePowerW,
                        p.priority);
    };
    return records.size() == 1 && tie(records[0].problem) == tie(expected);
}

std::vector<ProblemRecord>
Read(const std::string& text)
{
    std::istringstream stream(text);
    return ReadProblems(stream, "f");
}

std::string
Write(const Problem& problem)
{
    std::ostringstream stream;
    WriteProblem(stream, problem);
    return stream.str();
}

struct VersionOneTest : CheckedTestCase
{
    VersionOneTest()
        : CheckedTestCase("a file of version 1 with every key is read")
    {
    }

    void DoRun() override
    {
        SetDataDir(NS_TEST_SOURCEDIR);
        const auto records = ReadProblems(CreateDataDirFilename("data/problem-v1.json"));
        NS_TEST_EXPECT_MSG_EQ(IsOnly(records, MakeSample()), true, "every field");
    }
};

struct RoundTripTest : CheckedTestCase
{
    RoundTripTest()
        : CheckedTestCase("a problem that is written is read back exactly")
    {
    }

    void ExpectSame(const Problem& problem)
    {
        NS_TEST_EXPECT_MSG_EQ(IsOnly(Read(Write(problem)), problem), true, Write(problem));
    }

    void DoRun() override
    {
        Problem problem = MakeSample();
        problem.name = "a \"name\"\nof two lines";
        problem.maxTasks = {0, UINT32_MAX};
        problem.channel[0] = {5e-324, 2.2250738585072014e-308};
        for (int exponent = -300; exponent < 30; exponent += 3)
        {
            const double value = std::pow(10.0, exponent) / 3;
            problem.channel[1] = {value, -std::nextafter(value, 0.0)};
            ExpectSame(problem);
        }
        ExpectSame(SelectUsers(problem, {0, 0, 0}));
        ExpectSame(Problem{});
        problem.allowed.clear();
        problem.maxTasks.clear();
        problem.wakePowerW.clear();
        problem.priority.clear();
        ExpectSame(problem);

        problem.noiseW[1] = NAN;
        ExpectRefusal([&] { Write(problem); }, "noise_w[1]");
    }
};

struct CutShortTest : CheckedTestCase
{
    CutShortTest()
        : CheckedTestCase("a line that is cut anywhere is the one that is blamed")
    {
    }

    void DoRun() override
    {
        Problem problem = MakeSample();
        const std::string accented = Write(problem);
        const std::string halfLetter = accented.substr(0, accented.find('\xA9'));
        ExpectRefusal<std::runtime_error>([&] { Read(accented + halfLetter); },
                                          "f, line 2: the encoding is mixed, cut short");

        problem.name = "plain";
        const std::string line = Write(problem);
        NS_TEST_EXPECT_MSG_EQ(Read(line + "\n \n" + line).at(1).place, "f, line 4", "whole lines");
        const std::vector<std::string> rests{"", "\n" + line, "\n\n" + line + line};
        for (std::size_t length = 1; length + 1 < line.size(); ++length)
        {
            const std::string cut = line + line.substr(0, length);
            for (const std::string& rest : rests)
            {
                ExpectRefusal<std::runtime_error>([&] { Read(cut + rest); },
                                                  "f, line 2: the object is cut short");
            }
        }
    }
};

struct AnswerTest : CheckedTestCase
{
    AnswerTest()
        : CheckedTestCase("an answer has the documented keys")
    {
    }

    void DoRun() override
    {
        Problem problem;
        problem.name = "p";
        problem.stations = 1;
        problem.users = 2;
        problem.antennas = 1;
        const auto write = [&problem](const Solution& solution, const AnswerOptions& options) {
            std::ostringstream stream;
            WriteAnswer(stream, problem, solution, options);
            return stream.str();
        };

        Solution s;
        NS_TEST_EXPECT_MSG_EQ(write(s, {0.5, true, true}),
                              R"({"name":"p","status":"not_converged","solve_seconds":0.5})"
                              "\n",
                              "unsolved");

        s.status = SolveStatus::SOLVED;
        s.admitted = {1, 0};
        s.tasks = {1, 0};
        s.beams = {{0.5, -0.25}, {0, 0}};
        s.transmitPowerW = 1.25;
        s.computePowerW = 2;
        s.wakePowerW = 4;
        s.iterations = {{1, 2, 3, 4}};
        s.lowerBoundW = 7;
        const std::string expected =
            R"({"name":"p","status":"solved","lower_bound_w":7.0,"optimal":false,)"
            R"("total_power_w":7.25,"transmit_power_w":1.25,"compute_power_w":2.0,)"
            R"("wake_power_w":4.0,"admitted":[1,0],"tasks":[[1,0]],"beam_re":[[[0.5],[0.0]]],)"
            R"("beam_im":[[[-0.25],[0.0]]],"objective_trace":[1.0],"step_trace":[2.0],)"
            R"("residual_trace":[3.0],"duality_gap_trace":[4.0]})";
        NS_TEST_EXPECT_MSG_EQ(write(s, {}), expected + "\n", "solved, with no wall-clock time");

        s.beams.pop_back();
        ExpectRefusal([&] { write(s, {}); }, "beam_re");
    }
};

struct ProblemFileTestSuite : TestSuite
{
    ProblemFileTestSuite()
        : TestSuite("edge-inference-problem-file")
    {
        AddTestCase(new VersionOneTest);
        AddTestCase(new RoundTripTest);
        AddTestCase(new CutShortTest);
        AddTestCase(new AnswerTest);
    }
};

ProblemFileTestSuite g_problemFileTestSuite;

} // namespace
} // namespace ns3::edge
