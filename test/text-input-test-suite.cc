// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/io/input/text-input.h"
#include "checked-test-case.h"

#include <sstream>

namespace ns3::edge
{
namespace
{

using namespace std::string_literals;

std::string
Decode(const std::string& bytes, std::size_t maxBytes = MAX_INPUT_BYTES)
{
    std::istringstream stream(bytes);
    return ReadText(stream, "f", maxBytes).text;
}

struct EncodingTest : CheckedTestCase
{
    EncodingTest()
        : CheckedTestCase("every encoding and line end gives the same text")
    {
    }

    void DoRun() override
    {
        // x, a euro sign and a line end.
        for (const std::string& bytes : {"x\xE2\x82\xAC\n"s,
                                         "\xEF\xBB\xBFx\xE2\x82\xAC\r\n"s,
                                         "x\x80\r"s,
                                         "x\x80\r\r\n\x1A"s,
                                         "\xFF\xFEx\0\xAC\x20\r\0\n\0"s,
                                         "x\0\xAC\x20\n\0"s,
                                         "\xFE\xFF\0x\x20\xAC\0\n"s,
                                         "\0x\x20\xAC\0\n"s,
                                         "\xFF\xFE\0\0x\0\0\0\xAC\x20\0\0\n\0\0\0"s,
                                         "\0\0\xFE\xFF\0\0\0x\0\0\x20\xAC\0\0\0\n"s})
        {
            NS_TEST_EXPECT_MSG_EQ(Decode(bytes),
                                  "x\xE2\x82\xAC\n",
                                  "of " << bytes.size() << " bytes");
        }
        NS_TEST_EXPECT_MSG_EQ(Decode("x\r\ry\r\n\r\nz"), "x\n\ny\n\nz", "lines keep their numbers");
        NS_TEST_EXPECT_MSG_EQ(Decode("x\n\xEF\xBB\xBFy"), "x\ny", "two files joined");
        NS_TEST_EXPECT_MSG_EQ(Decode(""), "", "an empty file");
        NS_TEST_EXPECT_MSG_EQ(Decode(std::string(99999, 'x') + "\x80").size(), 100002, "long");

        // The text is decoded in blocks, and lines of odd lengths meet their ends at every byte.
        for (const std::string& line : {"x\xF0\x9F\x98\x80\r\n"s, "x\0\x3D\xD8\0\xDE\r\0\n\0"s})
        {
            std::string bytes;
            std::string text;
            for (int i = 0; i < 70000; ++i)
            {
                bytes += line;
                text += "x\xF0\x9F\x98\x80\n";
            }
            NS_TEST_EXPECT_MSG_EQ((Decode(bytes) == text), true, line.size() << " bytes a line");
        }
    }
};

struct NotTextTest : CheckedTestCase
{
    NotTextTest()
        : CheckedTestCase("what is not text, or is too large, is refused")
    {
    }

    void DoRun() override
    {
        ExpectRefusal<std::runtime_error>([] { Decode("\xFF\xFEx\0\n\0y"s); },
                                          "f, line 2: the UTF-16LE text is cut short");
        ExpectRefusal<std::runtime_error>([] { Decode("one\ntwo\n\0"s); }, "f, line 3");
        ExpectRefusal<std::runtime_error>([] { Decode("\xEF\xBB\xBFx\x80"); },
                                          "the encoding is mixed");
        ExpectRefusal<std::runtime_error>([] { Decode("\xC3\xA9\n\xE9 "); },
                                          "f, line 2: the encoding is mixed");
        ExpectRefusal<std::runtime_error>([] { Decode("\xCC\xEE\xF1\xEA\xE2\xE0"); },
                                          "a code page other than");
        ExpectRefusal<std::runtime_error>(
            [] { Decode("\xC3\xA9" + std::string(99999, '\n') + "\xE9 "); },
            "f, line 100000: the encoding is mixed");
        ExpectRefusal<std::runtime_error>([] { Decode("x\x81"); }, "a code page other than");
        ExpectRefusal<std::runtime_error>([] { Decode("\x1F\x8B\x08"); }, "gzip");
        ExpectRefusal<std::runtime_error>([] { Decode("12345", 4); },
                                          "larger than the limit of 4 bytes");
        NS_TEST_EXPECT_MSG_EQ(Decode("1234", 4), "1234", "at the limit");
    }
};

struct TextInputTestSuite : TestSuite
{
    TextInputTestSuite()
        : TestSuite("edge-inference-text-input")
    {
        AddTestCase(new EncodingTest);
        AddTestCase(new NotTextTest);
    }
};

TextInputTestSuite g_textInputTestSuite;

} // namespace
} // namespace ns3::edge
