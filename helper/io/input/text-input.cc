// SPDX-License-Identifier: GPL-2.0-only

#include "text-input.h"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iconv.h>
#include <iostream>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string_view>

namespace ns3::edge
{
namespace
{

using namespace std::string_view_literals;

constexpr std::string_view BYTE_ORDER_MARK = "\xEF\xBB\xBF";

[[noreturn]] void
RefuseFile(const std::string& name, const std::string& cause)
{
    throw std::runtime_error("cannot read " + name + ": " + cause);
}

void
CheckSize(const std::string& name, std::uintmax_t bytes, std::size_t maxBytes)
{
    if (bytes > maxBytes)
    {
        RefuseFile(name, "it is larger than the limit of " + std::to_string(maxBytes) + " bytes");
    }
}

void
CheckLines(const std::string& name, std::size_t lines, std::size_t maxLines)
{
    if (lines > maxLines)
    {
        RefuseFile(name, "it has more lines than the limit of " + std::to_string(maxLines));
    }
}

bool
StartsWith(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

/// Refuses, by its first bytes, a file that is no text in any encoding.
void
CheckStart(const std::string& name, std::string_view start)
{
    if (StartsWith(start, "\x1F\x8B"))
    {
        RefuseFile(name, "it is compressed with gzip; unpack it first");
    }
    if (StartsWith(start, "PK\x03\x04"))
    {
        RefuseFile(name, "it is a zip archive or a workbook; unpack it or save it as text");
    }
    if (StartsWith(start, "\xD0\xCF\x11\xE0"))
    {
        RefuseFile(name, "it is a workbook; save it as CSV");
    }
    if (StartsWith(start, "\0\0\0\0"sv))
    {
        RefuseFile(name, "it is not text: it begins with zero bytes");
    }
}

std::string
ReadBytes(std::istream& stream, const std::string& name, std::size_t maxBytes, std::size_t maxLines)
{
    std::size_t lines = 0;
    std::string bytes;
    std::string block(std::size_t{1} << 16U, '\0');
    while (stream)
    {
        stream.read(block.data(), static_cast<std::streamsize>(block.size()));
        const auto count = static_cast<std::size_t>(stream.gcount());
        CheckSize(name, bytes.size() + count, maxBytes);
        lines += std::count(block.data(), block.data() + count, '\n');
        CheckLines(name, lines, maxLines);
        bytes.append(block, 0, count);
        CheckStart(name, bytes);
    }
    if (stream.bad())
    {
        RefuseFile(name, std::strerror(errno));
    }
    return bytes;
}

/// \return the name of UTF-16 or UTF-32, from a byte-order mark or the zeros in a first character
const char*
FindWideEncoding(std::string_view bytes)
{
    std::string zeros; // Such as "x0x0".
    for (const char byte : bytes.substr(0, 4))
    {
        zeros += byte == '\0' ? '0' : 'x';
    }
    if (zeros == "x000" || zeros == "xx00")
    {
        return "UTF-32LE";
    }
    if (StartsWith(zeros, "00"))
    {
        return "UTF-32BE";
    }
    if (StartsWith(bytes, "\xFF\xFE") || StartsWith(zeros, "x0"))
    {
        return "UTF-16LE";
    }
    if (StartsWith(bytes, "\xFE\xFF") || StartsWith(zeros, "0x"))
    {
        return "UTF-16BE";
    }
    return nullptr;
}

/// \return whether a valid character was next
bool
SkipUtf8Character(std::string::const_iterator& next, std::string::const_iterator end)
{
    namespace utf = boost::locale::utf;
    const utf::code_point point = utf::utf_traits<char>::decode(next, end);
    return point != utf::illegal && point != utf::incomplete;
}

/// \return the offset of the first byte that is not UTF-8, if there is one
std::optional<std::size_t>
FindNonUtf8(const std::string& bytes)
{
    for (auto next = bytes.begin(); next != bytes.end();)
    {
        const std::size_t offset = next - bytes.begin();
        if (!SkipUtf8Character(next, bytes.end()))
        {
            return offset;
        }
    }
    return std::nullopt;
}

/**
 * Nothing in a file names its code page, so Windows-1252 is a guess. Two signs speak against
 * it: a character in UTF-8, or a run of bytes above ASCII, as in Cyrillic or Chinese.
 * \return whether the bytes show neither
 */
bool
LooksWestern(const std::string& bytes)
{
    constexpr std::size_t FOREIGN_RUN = 4;
    std::size_t run = 0;
    for (auto at = bytes.begin(); at != bytes.end(); ++at)
    {
        run = static_cast<unsigned char>(*at) < 0x80U ? 0 : run + 1;
        auto next = at;
        if (run == FOREIGN_RUN || (run > 0 && SkipUtf8Character(next, bytes.end())))
        {
            return false;
        }
    }
    return true;
}

/// Turns the text into UTF-8. \return false if it stopped at bytes that are not in the encoding
bool
ConvertToUtf8(TextInput& input, const char* encoding)
{
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(opened) == -1)
    {
        RefuseFile(input.name, std::string("this system lacks ") + encoding + "; save it as UTF-8");
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string bytes;
    bytes.swap(input.text);
    char* next = bytes.data();
    std::size_t left = bytes.size();
    while (left > 0)
    {
        std::array<char, 4096> block{};
        char* end = block.data();
        std::size_t room = block.size();
        const bool stopped = iconv(opened, &next, &left, &end, &room) == SIZE_MAX && errno != E2BIG;
        input.text.append(block.data(), end);
        if (stopped)
        {
            return false;
        }
    }
    return true;
}

/// Turns the text into UTF-8, as far as it can. \return why it stopped early, if it did
std::optional<std::string>
Decode(TextInput& input)
{
    if (const char* wide = FindWideEncoding(input.text))
    {
        return ConvertToUtf8(input, wide)
                   ? std::nullopt
                   : std::optional(std::string("the ") + wide + " text is cut short or broken");
    }
    const std::optional<std::size_t> offset = FindNonUtf8(input.text);
    if (!offset)
    {
        return std::nullopt;
    }
    if (!LooksWestern(input.text))
    {
        input.text.resize(*offset);
    }
    else if (ConvertToUtf8(input, "WINDOWS-1252"))
    {
        return std::nullopt;
    }
    return "the encoding is mixed, cut short, or a code page other than Windows-1252";
}

/// Makes each line end \n, and drops the byte-order mark that starts a file or a joined-on file.
void
NormalizeLines(std::string& text)
{
    // CR CR LF is one line end: it comes from writing CR LF to a file in Windows' text mode.
    const std::string_view whole = text;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < whole.size(); ++i)
    {
        const bool atLineStart = kept == 0 || text[kept - 1] == '\n';
        if (atLineStart && StartsWith(whole.substr(i), BYTE_ORDER_MARK))
        {
            i += BYTE_ORDER_MARK.size() - 1;
        }
        else if (whole[i] != '\r')
        {
            text[kept++] = whole[i];
        }
        else if (!StartsWith(whole.substr(i), "\r\n") && !StartsWith(whole.substr(i), "\r\r\n"))
        {
            text[kept++] = '\n';
        }
    }
    // MS-DOS tools end a file with Ctrl-Z.
    text.resize(kept > 0 && text[kept - 1] == '\x1A' ? kept - 1 : kept);
}

} // namespace

std::string
TextInput::GetPlace(std::size_t line) const
{
    return name + ", line " + std::to_string(line);
}

void
TextInput::Refuse(std::size_t line, const std::string& message) const
{
    throw std::runtime_error(GetPlace(line) + ": " + message);
}

TextInput
ReadText(const std::string& path, std::size_t maxBytes, std::size_t maxLines)
{
    if (path == "-")
    {
        TextInput input = ReadText(std::cin, "standard input", maxBytes, maxLines);
        if (std::ferror(stdin) != 0) // std::cin takes a failed read for the end of the file.
        {
            RefuseFile(input.name, std::strerror(errno));
        }
        return input;
    }
    std::error_code notOrdinary;
    const std::uintmax_t size = std::filesystem::file_size(path, notOrdinary);
    CheckSize(path, notOrdinary ? 0 : size, maxBytes);
    std::ifstream file(path, std::ios::binary);
    if (!file)
    {
        RefuseFile(path, std::strerror(errno));
    }
    return ReadText(file, path, maxBytes, maxLines);
}

TextInput
ReadText(std::istream& stream, const std::string& name, std::size_t maxBytes, std::size_t maxLines)
{
    TextInput input{name, ReadBytes(stream, name, maxBytes, maxLines)};
    const std::optional<std::string> fault = Decode(input);
    NormalizeLines(input.text);
    // Lines that end with CR alone show only now.
    CheckLines(name, std::count(input.text.begin(), input.text.end(), '\n'), maxLines);
    const auto zero = std::find(input.text.begin(), input.text.end(), '\0');
    if (fault || zero != input.text.end())
    {
        input.Refuse(1 + std::count(input.text.begin(), zero, '\n'),
                     fault.value_or("a zero byte is not text") + "; save the file as UTF-8");
    }
    return input;
}

} // namespace ns3::edge
