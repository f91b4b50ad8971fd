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
    if (StartsWith(start, "\0\0\0\0"sv))
    {
        RefuseFile(name, "it is not text: it begins with zero bytes");
    }
}

std::string
ReadBytes(std::istream& stream, const std::string& name, std::size_t maxBytes)
{
    std::string bytes;
    std::string block(std::size_t{1} << 16U, '\0');
    while (stream)
    {
        stream.read(block.data(), static_cast<std::streamsize>(block.size()));
        const auto count = static_cast<std::size_t>(stream.gcount());
        CheckSize(name, bytes.size() + count, maxBytes);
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

bool
IsUtf8(const std::string& bytes)
{
    namespace utf = boost::locale::utf;
    for (auto next = bytes.begin(); next != bytes.end();)
    {
        const utf::code_point point = utf::utf_traits<char>::decode(next, bytes.end());
        if (point == utf::illegal || point == utf::incomplete)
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
ReadText(const std::string& path, std::size_t maxBytes)
{
    if (path == "-")
    {
        TextInput input = ReadText(std::cin, "standard input", maxBytes);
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
    return ReadText(file, path, maxBytes);
}

TextInput
ReadText(std::istream& stream, const std::string& name, std::size_t maxBytes)
{
    TextInput input{name, ReadBytes(stream, name, maxBytes)};
    const char* encoding = FindWideEncoding(input.text);
    if (encoding == nullptr && !IsUtf8(input.text))
    {
        encoding = StartsWith(input.text, BYTE_ORDER_MARK) ? "UTF-8" : "WINDOWS-1252";
    }
    const bool whole = encoding == nullptr || ConvertToUtf8(input, encoding);
    NormalizeLines(input.text);

    const auto zero = std::find(input.text.begin(), input.text.end(), '\0');
    if (!whole || zero != input.text.end())
    {
        input.Refuse(1 + std::count(input.text.begin(), zero, '\n'),
                     std::string("the bytes are cut short or are not text in ") +
                         (encoding == nullptr ? "UTF-8" : encoding) + "; save the file as UTF-8");
    }
    return input;
}

} // namespace ns3::edge
