// SPDX-License-Identifier: GPL-2.0-only

#include "text-input.h"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iconv.h>
#include <iostream>
#include <numeric>
#include <stdexcept>
#include <unistd.h>
#include <utility>

namespace ns3::edge
{
namespace
{

using namespace std::string_view_literals;

constexpr std::size_t BLOCK_BYTES = std::size_t{1} << 16U;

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

/// \return the size of an ordinary file, and 0 for anything else
std::uintmax_t
GetFileSize(const std::string& path)
{
    std::error_code notOrdinary;
    const std::uintmax_t size = std::filesystem::file_size(path, notOrdinary);
    return notOrdinary || path == "-" ? 0 : size;
}

std::ifstream
OpenFile(const std::string& path, std::size_t maxBytes)
{
    CheckSize(path, GetFileSize(path), maxBytes);
    std::ifstream file(path, std::ios::binary);
    if (!file)
    {
        RefuseFile(path, std::strerror(errno));
    }
    return file;
}

/// Refuses, by its first bytes, a file that is no text in any encoding.
void
CheckStart(const std::string& name, std::string_view start)
{
    for (const auto& [magic, cause] :
         {std::pair("\x1F\x8B"sv, "it is compressed with gzip; unpack it first"),
          {"PK\x03\x04"sv, "it is a zip archive or a workbook; unpack it or save it as text"},
          {"\xD0\xCF\x11\xE0"sv, "it is a workbook; save it as CSV"},
          {"\0\0\0\0"sv, "it is not text: it begins with zero bytes"}})
    {
        if (boost::starts_with(start, magic))
        {
            RefuseFile(name, cause);
        }
    }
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
    if (zeros == "x000" || zeros == "xx00" || boost::starts_with(zeros, "00"))
    {
        return zeros[0] == 'x' ? "UTF-32LE" : "UTF-32BE";
    }
    if (boost::starts_with(bytes, "\xFF\xFE") || boost::starts_with(zeros, "x0"))
    {
        return "UTF-16LE";
    }
    const bool isBig = boost::starts_with(bytes, "\xFE\xFF") || boost::starts_with(zeros, "0x");
    return isBig ? "UTF-16BE" : nullptr;
}

bool
IsAscii(std::string_view text)
{
    uint64_t bits = 0;
    for (uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word))
    {
        std::memcpy(&word, text.data(), sizeof word);
        bits |= word;
    }
    return (std::accumulate(text.begin(), text.end(), bits, std::bit_or()) & 0x8080808080808080U) ==
           0;
}

/// Makes each line end \n. CR CR LF is one: it comes from writing CR LF in Windows' text mode.
void
NormalizeLineEnds(std::string& text)
{
    char* kept = text.data() + std::min(text.find('\r'), text.size());
    for (const char* at = kept; at != text.data() + text.size(); ++at)
    {
        if (*at != '\r' || (at[1] != '\n' && (at[1] != '\r' || at[2] != '\n')))
        {
            *kept++ = *at == '\r' ? '\n' : *at;
        }
    }
    text.resize(kept - text.data());
}

/// Turns a stream into the text of a TextInput, a block at a time.
class Decoder
{
  public:
    Decoder(std::istream& stream, const std::string& name)
        : m_stream(stream),
          m_name(name)
    {
    }

    /// \return false at the stream's end
    bool AppendTo(std::string& text)
    {
        if (!m_stream)
        {
            return false;
        }
        std::string block = ReadBlock();
        NormalizeLineEnds(block);
        RefuseAt(block, block.find('\0'), "a zero byte is not text");
        if (!IsAscii(block))
        {
            DecodeNonAscii(block);
        }
        for (std::size_t at = 0; (at = block.find('\n', at) + 1) != 0;)
        {
            ++lines;
        }
        text += block;
        return true;
    }

    std::size_t bytes{0}; //!< Read so far.
    std::size_t lines{0}; //!< Ended so far.

  private:
    /// \return bytes that end neither within a character nor within a line end
    std::string ReadBlock()
    {
        std::string block(BLOCK_BYTES, '\0');
        block.resize(m_stream.read(block.data(), BLOCK_BYTES).gcount());
        if (m_stream.bad())
        {
            RefuseFile(m_name, std::strerror(errno));
        }
        if (bytes == 0)
        {
            CheckStart(m_name, block);
            m_wide = FindWideEncoding(block);
        }
        bytes += block.size();
        if (m_wide != nullptr)
        {
            block = TakeAsUtf8(m_heldWide += block, m_wide);
            if (m_heldWide.size() > (m_stream ? 3 : 0))
            {
                RefuseAt(block,
                         block.size(),
                         std::string("the ") + m_wide + " text is cut short or broken");
            }
        }
        block.insert(0, m_held);
        const auto last = std::find_if(block.rbegin(), block.rend(), [](unsigned char c) {
            return c < 0x80U && c != '\r';
        });
        m_held.assign(m_stream && last != block.rend() ? last.base() : block.end(), block.end());
        // MS-DOS tools end a file with Ctrl-Z.
        const bool hasEndMark = !m_stream && boost::ends_with(block, "\x1A");
        block.resize(block.size() - m_held.size() - (hasEndMark ? 1 : 0));
        return block;
    }

    /// Nothing in a file names its code page, so Windows-1252 is a guess. Two signs speak against
    /// it: a character in UTF-8, or a run of four bytes above ASCII, as in Cyrillic or Chinese.
    void DecodeNonAscii(std::string& block)
    {
        namespace utf = boost::locale::utf;
        const char* fault =
            "the encoding is mixed, cut short, or a code page other than Windows-1252";
        std::size_t run = 0;
        for (auto at = block.cbegin(); at != block.cend();)
        {
            auto next = at;
            const bool isValid =
                utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, block.cend()));
            run = isValid ? 0 : run + 1;
            m_isWestern = m_isWestern || !isValid;
            m_isUtf8 = m_isUtf8 || (isValid && next - at > 1);
            if (run == 4 || (m_isWestern && m_isUtf8))
            {
                RefuseAt(block, at - block.cbegin(), fault);
            }
            at = isValid ? next : at + 1;
        }
        if (m_isWestern)
        {
            std::string left = block;
            block = TakeAsUtf8(left, "WINDOWS-1252");
            RefuseAt(block, left.empty() ? std::string::npos : block.size(), fault);
        }
        // A byte-order mark starts a file, or a file that was joined on.
        while (boost::starts_with(block, "\uFEFF"))
        {
            block.erase(0, 3);
        }
        boost::replace_all(block, "\n\uFEFF", "\n");
    }

    /// Converts the bytes, and leaves those from the first that is not in the encoding.
    std::string TakeAsUtf8(std::string& encoded, const char* encoding) const
    {
        std::string text(3 * encoded.size(), '\0');
        iconv_t converter = iconv_open("UTF-8", encoding);
        if (reinterpret_cast<std::intptr_t>(converter) == -1)
        {
            RefuseFile(m_name, std::string("this system lacks ") + encoding + "; save it as UTF-8");
        }
        char* from = encoded.data();
        char* to = text.data();
        std::size_t left = encoded.size();
        std::size_t room = text.size();
        iconv(converter, &from, &left, &to, &room);
        iconv_close(converter);
        encoded.erase(0, encoded.size() - left);
        return text.substr(0, text.size() - room);
    }

    /// Does nothing if the offset is npos.
    void RefuseAt(std::string_view block, std::size_t offset, const std::string& fault) const
    {
        if (offset != std::string::npos)
        {
            const std::size_t line =
                1 + lines + std::count(block.begin(), block.begin() + offset, '\n');
            TextInput{m_name, ""}.Refuse(line, fault + "; save the file as UTF-8");
        }
    }

    std::istream& m_stream;
    const std::string& m_name;
    const char* m_wide{nullptr};
    std::string m_heldWide; //!< The start of a wide character that the next block ends.
    std::string m_held;     //!< What goes with the next block.
    bool m_isUtf8{false};
    bool m_isWestern{false};
};

} // namespace

std::string
TextInput::GetPlace(std::size_t line) const
{
    return name + ", line " + std::to_string(linesAbove + line);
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
    std::ifstream file = OpenFile(path, maxBytes);
    return ReadText(file, path, maxBytes, maxLines);
}

TextInput
ReadText(std::istream& stream, const std::string& name, std::size_t maxBytes, std::size_t maxLines)
{
    TextInput input{name, ""};
    for (Decoder decoder(stream, name); decoder.AppendTo(input.text);)
    {
        CheckSize(name, decoder.bytes, maxBytes);
        if (decoder.lines > maxLines)
        {
            RefuseFile(name, "it has more lines than the limit of " + std::to_string(maxLines));
        }
    }
    return input;
}

TextInput
ReadTextStart(const std::string& path)
{
    if (GetFileSize(path) <= 4 * MAX_RECORD_BYTES)
    {
        return ReadText(path);
    }
    const TextInput unread{path, "", true};
    TextWindow window(unread, false);
    window.Fill();
    return {path, std::string(window.rest), true};
}

struct TextWindow::File
{
    const std::string& name;
    bool showsProgress;
    std::uintmax_t size{GetFileSize(name)};
    std::ifstream stream{OpenFile(name, MAX_STREAMED_BYTES)};
    Decoder decoder{stream, name};
    std::string text{};
    std::uintmax_t percent{100}; //!< As last shown.
};

TextWindow::TextWindow(const TextInput& input, bool showsProgress)
    : rest(input.isPartial ? std::string_view() : input.text),
      m_file(input.isPartial ? new File{input.name, showsProgress && isatty(STDERR_FILENO) != 0}
                             : nullptr)
{
}

TextWindow::~TextWindow()
{
    if (m_file && m_file->showsProgress)
    {
        std::cerr << "\033[K" << std::flush;
    }
}

bool
TextWindow::Fill()
{
    if (m_file && rest.size() <= MAX_RECORD_BYTES && m_file->stream)
    {
        File& file = *m_file;
        file.text.erase(0, file.text.size() - rest.size());
        while (file.text.size() < 3 * MAX_RECORD_BYTES && file.decoder.AppendTo(file.text))
        {
        }
        rest = file.text;
        const std::uintmax_t percent = 100 * file.decoder.bytes / (file.size + 1);
        if (file.showsProgress && std::exchange(file.percent, percent) != percent)
        {
            std::cerr << "Reading: " << percent << "%\033[K\r" << std::flush;
        }
    }
    return !rest.empty();
}

} // namespace ns3::edge
