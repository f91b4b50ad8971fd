// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_CHECKED_TEST_CASE_H
#define EDGE_CHECKED_TEST_CASE_H

#include "ns3/test.h"

#include <cmath>
#include <cstdlib>
#include <functional>
#include <sstream>
#include <stdexcept>

namespace ns3::edge
{

/// As a default argument, the place of the call. C++17 has no std::source_location.
struct SourceLocation
{
    explicit SourceLocation(const char* callerFile = __builtin_FILE(),
                            int callerLine = __builtin_LINE())
        : file(callerFile),
          line(callerLine)
    {
    }

    const char* file;
    int line;
};

/// A test case with checks that can be called from any function, and report their caller's line.
class CheckedTestCase : public TestCase
{
  public:
    explicit CheckedTestCase(const std::string& name)
        : TestCase(name)
    {
    }

  protected:
    void Expect(bool holds, const std::string& what, SourceLocation where = SourceLocation())
    {
        if (!holds)
        {
            ReportAt(where, "the condition holds", false, true, what);
        }
    }

    void ExpectCount(uint64_t actual,
                     uint64_t expected,
                     const std::string& what,
                     SourceLocation where = SourceLocation())
    {
        if (actual != expected)
        {
            ReportAt(where, "actual == limit", actual, expected, what);
        }
    }

    /// Unlike ns-3's check with a tolerance, this fails on NaN.
    void ExpectNear(double actual,
                    double expected,
                    double relative,
                    const std::string& what,
                    SourceLocation where = SourceLocation())
    {
        if (!(std::abs(actual - expected) <= relative * std::abs(expected)))
        {
            ReportAt(where, "within a relative " + ToText(relative), actual, expected, what);
        }
    }

    /// Expects the action to throw an Error, with a message that holds the words.
    template <typename Error = std::logic_error>
    void ExpectRefusal(const std::function<void()>& action,
                       const std::string& words,
                       SourceLocation where = SourceLocation())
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
        Expect(message.find(words) != std::string::npos,
               "expected " + words + "; got " + message,
               where);
    }

  private:
    template <typename Value>
    static std::string ToText(Value value)
    {
        std::ostringstream text;
        text.precision(15);
        text << std::boolalpha << value;
        return text.str();
    }

    template <typename Value>
    void ReportAt(SourceLocation where,
                  const std::string& condition,
                  Value actual,
                  Value expected,
                  const std::string& what)
    {
        if (MustAssertOnFailure())
        {
            std::abort();
        }
        ReportTestFailure(condition,
                          ToText(actual),
                          ToText(expected),
                          what,
                          where.file,
                          where.line);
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
