// SPDX-License-Identifier: GPL-2.0-only

/**
 * \file
 * \ingroup edge-inference
 * Solves saved epochs without a simulation: JSON problems in, one JSON answer per line out.
 */

#include "ns3/edge-algorithm-names.h"
#include "ns3/edge-flags.h"
#include "ns3/edge-optimizer.h"
#include "ns3/edge-problem-file.h"

#include <chrono>
#include <iostream>
#include <sstream>
#include <stdexcept>

using namespace ns3::edge;

namespace
{

struct Settings
{
    std::string input;
    OptimizerOptions options;
};

Settings
ReadFlags(int argc, char** argv)
{
    Settings settings;
    OptimizerOptions& options = settings.options;
    std::string algorithm = GetAlgorithmName(options.algorithm);
    std::string prefix = GetPrefixRuleName(options.prefix);

    Flags flags(__FILE__, "Solves saved epochs, and writes one JSON answer per line.");
    flags.Add("input", "The file of JSON problems, or - for standard input", settings.input);
    flags.AddChoice("algorithm", "How tasks are chosen", algorithm, GetAlgorithmNames());
    flags.Add("admit", "Serve as many users as possible if not all can be served", options.admit);
    flags.Add("sharpness", "The log-sum's p, per square-root watt", options.sharpness, 1e-12, 1e12);
    flags.Add("proximalWeight", "The log-sum's beta", options.proximalWeight, 0, 1e12);
    flags.Add("maxReweightings", "The most iterations of stage 1", options.maxReweightings, 1);
    flags.Add("weightTolerance",
              "The change in weights that ends stage 1",
              options.weightTolerance,
              0,
              1e30);
    flags.AddChoice("prefix", "Where stage 2 cuts the task list", prefix, GetPrefixRuleNames());
    flags.Add("effort", "Scales the work of local search and admission", options.effort);
    flags.Add("nodeLimit", "Nodes after which exact stops", options.nodeLimit, 1);
    flags.Add("iterationLimit", "The most iterations for one task set", options.iterationLimit, 1);
    flags.Parse(argc, argv);

    if (settings.input.empty())
    {
        throw std::invalid_argument(
            "--input is missing; it must be a file, or - for standard input");
    }
    options.algorithm = FindAlgorithm(algorithm).value_or(options.algorithm);
    options.prefix = FindPrefixRule(prefix).value_or(options.prefix);
    return settings;
}

void
SolveAndWrite(Optimizer& optimizer,
              const Problem& problem,
              const OptimizerOptions& options,
              std::ostream& answers)
{
    const auto start = std::chrono::steady_clock::now();
    const Solution solution = optimizer.Solve(problem, options);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    AnswerOptions answer;
    answer.solveSeconds = elapsed.count();
    answer.alwaysAdmitted = options.admit;
    answer.alwaysTraces =
        options.algorithm == Algorithm::MIXED_L12 || options.algorithm == Algorithm::LOG_SUM;
    WriteAnswer(answers, problem, solution, answer);
}

void
Run(int argc, char** argv)
{
    const Settings settings = ReadFlags(argc, argv);
    const std::vector<ProblemRecord> records = ReadProblems(settings.input);
    if (records.empty())
    {
        throw std::runtime_error("--input=" + settings.input + " is empty; it must hold a problem");
    }
    Optimizer optimizer;
    std::ostringstream answers; // Held back, so that an error leaves standard output empty.
    answers.exceptions(std::ios::badbit);
    for (const ProblemRecord& record : records)
    {
        try
        {
            SolveAndWrite(optimizer, record.problem, settings.options, answers);
        }
        catch (const std::invalid_argument& error)
        {
            throw std::runtime_error(record.place + ": " + error.what());
        }
    }
    std::cout << answers.str();
}

} // namespace

int
main(int argc, char* argv[])
{
    return RunProgram(argc, argv, Run);
}
