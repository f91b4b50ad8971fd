// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/io/input/table-input.h"
#include "checked-test-case.h"

namespace ns3::edge
{
namespace
{

/// \return the numbers of the column x
std::vector<double>
ReadColumn(const std::string& text)
{
    const TableInput table({"f", text}, {{"x", {"x_m"}}, {"y"}});
    table.Require({"x"});
    std::vector<double> values;
    table.ForEachRow([&values](const TableRow& row) {
        values.push_back(row.GetNumber("x"));
        if (ParseTableNumber(row.GetText("y")))
        {
            row.GetNumber("y"); // Its marks bear on those of x.
        }
    });
    return values;
}

struct DialectTest : CheckedTestCase
{
    DialectTest()
        : CheckedTestCase("every way of saving a table gives the same numbers")
    {
    }

    void DoRun() override
    {
        for (const char* text :
             {"x,y\n-1.5,0\n2000,0",
              "y;x\n0;-1,5\n0;2E3\n",
              "x;y\n-1,500;0\n2.000,0;0\n",
              "sep=|\ny|x\n0|-1.5\n0|+2000\n",
              "Y\t X (m) \n\t\u22121.5\n0\t2\u202F000\n",
              "x\n-1,5\n2000\n",
              "x,y\n\"-1,5\",0\n\"2,000.0\",0\n",
              "Sites, \"new\n\n,,\nx,y,\n,,\n-1.5,0,\n# moved\nx,y\n2000,0,far\n",
              "site,x\n\"a,\n\"\"b\"\"\",-1.5\n5\" mast \\,2000\n",
              "site,x\n#1,-1.5\n#2,2000\n",
              "site,x\nTotal,-1.5\nb,2000\nTotal:,1998.5\n\n",
              "```csv\nx,y\n-1.5,0\n2000,0\n```\n",
              "x;y\n-1.500;7\n2000.000;8\n"})
        {
            const bool same = ReadColumn(text) == std::vector<double>{-1.5, 2000};
            NS_TEST_EXPECT_MSG_EQ(same, true, text);
        }
    }
};

struct RefusalTest : CheckedTestCase
{
    RefusalTest()
        : CheckedTestCase("a bad or ambiguous table is refused with its line and field")
    {
    }

    void DoRun() override
    {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"1,2\n", "f, line 1: there is no header"},
            {"title\nx (km),y\n1,2\n", "f, line 2: the column x is missing"},
            {"x,x_m\n1,2\n", "line 1: two columns could be x"},
            {"x,y\n1,5,2,5\n", "line 2: the row has 4 fields"},
            {"x,y\n\"1,234\",2\n", "line 2: x is \"1,234\"; it must be clear"},
            {"x;y\n1.234;2,5\n", "line 2: x is \"1.234\"; it must be clear"},
            {"x;y\n850;1\n1.200;2\n", "line 3: x is \"1.200\"; it must be clear"},
            {"y,x\n\"a\nb\",1\n\n2,\n", "line 5: x is empty"},
            {"x,y\nnan,1\n", "line 2: x is \"nan\""},
            {"x,y\n1e999,1\n", "line 2: x is \"1e999\""},
            {"x,y\n1 2,1\n", "line 2: x is \"1 2\""},
            {"x,y\n1.2.3,1\n", "line 2: x is \"1.2.3\""},
            {"x,y\n1,\"2\n3,4\n", "line 2: a quotation mark is never closed"},
        };
        for (const auto& entry : cases)
        {
            ExpectRefusal<std::runtime_error>([&entry] { ReadColumn(entry.first); }, entry.second);
        }
    }
};

struct TableInputTestSuite : TestSuite
{
    TableInputTestSuite()
        : TestSuite("edge-inference-table-input")
    {
        AddTestCase(new DialectTest);
        AddTestCase(new RefusalTest);
    }
};

TableInputTestSuite g_tableInputTestSuite;

} // namespace
} // namespace ns3::edge
