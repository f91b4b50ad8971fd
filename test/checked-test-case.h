// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CHECKED_TEST_CASE_H
#define EDGE_CHECKED_TEST_CASE_H

#include "ns3/test.h"

#include <cmath>
#include <functional>
#include <stdexcept>

namespace ns3::edge
{

/// A test case with checks that can be called from any function.
class CheckedTestCase : public TestCase
{
  public:
    explicit CheckedTestCase(const std::string& name)
        : TestCase(name)
    {
    }

  protected:
    void Expect(bool holds, const std::string& what)
    {
        NS_TEST_EXPECT_MSG_EQ(holds, true, what);
    }

    void ExpectCount(uint64_t actual, uint64_t expected, const std::string& what)
    {
        NS_TEST_EXPECT_MSG_EQ(actual, expected, what);
    }

    /// Unlike ns-3's check with a tolerance, this fails on NaN.
    void ExpectNear(double actual, double expected, double relative, const std::string& what)
    {
        const bool near = std::abs(actual - expected) <= relative * std::abs(expected);
        NS_TEST_EXPECT_MSG_EQ(near, true, what << ": " << actual << ", not " << expected);
    }

    /// Expects the action to throw an Error, with a message that holds the words.
    template <typename Error = std::logic_error>
    void ExpectRefusal(const std::function<void()>& action, const std::string& words)
    {
        std::string message = "nothing";
        try
        {
            action();
        }
        catch (const Error& error)
        {
            message = error.what();
        }
        Expect(message.find(words) != std::string::npos, "expected " + words + "; got " + message);
    }
};

/// A suite with one test case for each of some methods of a CheckedTestCase.
template <typename Checks>
class MethodSuite : public TestSuite
{
  public:
    using Method = void (Checks::*)();

    MethodSuite(const std::string& name,
                std::initializer_list<std::pair<const char*, Method>> cases)
        : TestSuite(name)
    {
        for (const auto& [title, method] : cases)
        {
            AddTestCase(new Case(title, method));
        }
    }

  private:
    class Case : public Checks
    {
      public:
        Case(const std::string& title, Method method)
            : Checks(title),
              m_method(method)
        {
        }

      private:
        void DoRun() override
        {
            (this->*m_method)();
        }

        Method m_method;
    };
};

} // namespace ns3::edge

#endif // EDGE_CHECKED_TEST_CASE_H
