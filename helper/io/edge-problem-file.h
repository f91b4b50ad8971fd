// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_PROBLEM_FILE_H
#define EDGE_PROBLEM_FILE_H

#include "ns3/edge-solution.h"

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace ns3::edge
{

/// \ingroup edge-inference
/// A problem that was read, and where it stood.
struct ProblemRecord
{
    Problem problem;   //!< A valid problem.
    std::string place; //!< Such as "epochs.jsonl, line 3", for messages.
};

/**
 * \ingroup edge-inference
 * Reads problems in the format edge-inference-problem/1: JSON objects, each on a line or indented.
 * \param path a file, or - for standard input
 * \return the problems, in order; none if the file is blank
 * \throws std::runtime_error naming the file, the line, the field, its value and what is valid
 */
std::vector<ProblemRecord> ReadProblems(const std::string& path);

/**
 * \ingroup edge-inference
 * Reads problems from a stream, as ReadProblems(path) does from a file.
 * \param stream the bytes
 * \param name stands for the file's name in messages
 * \return the problems
 */
std::vector<ProblemRecord> ReadProblems(std::istream& stream, const std::string& name);

/**
 * \ingroup edge-inference
 * Writes a problem as one line, from which ReadProblems() gets every number back exactly.
 * \throws std::invalid_argument if the problem is not valid; nothing is written then
 */
void WriteProblem(std::ostream& stream, const Problem& problem);

/// \ingroup edge-inference
/// What an answer holds beyond its solution.
struct AnswerOptions
{
    std::optional<double> solveSeconds; //!< Wall-clock time; leave it out for repeatable bytes.
    bool alwaysAdmitted{false};         //!< List the admitted users even if all are.
    bool alwaysTraces{false};           //!< Write stage 1's traces even if they are empty.
};

/**
 * \ingroup edge-inference
 * Writes the answer to a problem as one line.
 * \throws std::invalid_argument if a solved answer does not have the problem's shape
 */
void WriteAnswer(std::ostream& stream,
                 const Problem& problem,
                 const Solution& solution,
                 const AnswerOptions& options = {});

} // namespace ns3::edge

#endif // EDGE_PROBLEM_FILE_H
