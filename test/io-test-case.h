// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_IO_TEST_CASE_H
#define EDGE_IO_TEST_CASE_H

#include "ns3/test.h"

#include <exception>
#include <functional>
#include <string>

namespace ns3::edge
{

/// A test case that holds error messages to their wording.
class IoTestCase : public TestCase
{
  protected:
    explicit IoTestCase(const std::string& name)
        : TestCase(name)
    {
    }

    /// Expects the action to throw, with a message that holds the words.
    void ExpectError(const std::function<void()>& action, const std::string& words)
    {
        std::string message = "nothing was thrown";
        try
        {
            action();
        }
        catch (const std::exception& error)
        {
            message = error.what();
        }
        const bool found = message.find(words) != std::string::npos;
        NS_TEST_EXPECT_MSG_EQ(found, true, "expected <" << words << "> in <" << message << ">");
    }
};

} // namespace ns3::edge

#endif // EDGE_IO_TEST_CASE_H
