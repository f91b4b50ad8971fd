// SPDX-License-Identifier: GPL-2.0-only

// Problems' JSON. Whatever is read must come back the same after it is written.

#include "fuzz-target.h"

#include "ns3/edge-problem-file.h"

#include <sstream>

namespace ns3::edge
{
namespace
{

std::string
Rewrite(const std::string& bytes, const std::string& name)
{
    std::istringstream in(bytes);
    std::ostringstream out;
    for (const ProblemRecord& record : ReadProblems(in, name))
    {
        WriteProblem(out, record.problem);
    }
    return out.str();
}

} // namespace

void
Fuzz(const std::string& bytes)
{
    AllowRefusal("the-file", [&bytes] {
        const std::string written = Rewrite(bytes, "the-file");
        Require(Rewrite(written, "the copy") == written, "a problem is read back as written");
    });
}

} // namespace ns3::edge
