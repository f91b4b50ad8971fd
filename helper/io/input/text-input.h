// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TEXT_INPUT_H
#define EDGE_TEXT_INPUT_H

// The one layer through which every input file is read.

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>

namespace ns3::edge
{

/// The size of the largest file that is read, unless its format sets a lower limit.
constexpr std::size_t MAX_INPUT_BYTES = std::size_t{1} << 30U;
constexpr std::size_t MAX_INPUT_LINES = 20000000;

/// The limit of a file that is never held whole.
constexpr std::size_t MAX_STREAMED_BYTES = std::size_t{64} << 30U;

/// The longest row of a table, and so the least that a TextWindow shows.
constexpr std::size_t MAX_RECORD_BYTES = std::size_t{1} << 20U;

/// The lower limits, for positions, networks and accelerators.
constexpr std::size_t MAX_SMALL_BYTES = std::size_t{64} << 20U;
constexpr std::size_t MAX_SMALL_LINES = 2000000;

/// The contents of an input file, whichever way it was saved.
struct TextInput
{
    /// The file, as messages name it.
    std::string name;
    /// UTF-8 with no byte-order mark. Lines end with \n, and keep the numbers they had in the file.
    std::string text;
    bool isPartial{false};     //!< Whether the file goes on after this text.
    std::size_t linesAbove{0}; //!< In the file, before this text.

    /// \return such as "users.csv, line 3"
    std::string GetPlace(std::size_t line) const;

    /// \throws std::runtime_error with the place and then the message
    [[noreturn]] void Refuse(std::size_t line, const std::string& message) const;
};

/**
 * Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252. Lines may
 * end with LF, CR LF or CR.
 *
 * \param path a file, or - for standard input
 * \param maxBytes the size above which the file is refused
 * \param maxLines the same for its lines
 * \throws std::runtime_error if it cannot be read, is too large or is not text
 */
TextInput ReadText(const std::string& path,
                   std::size_t maxBytes = MAX_INPUT_BYTES,
                   std::size_t maxLines = MAX_INPUT_LINES);

/// The same for a stream, with the name that messages give it.
TextInput ReadText(std::istream& stream,
                   const std::string& name,
                   std::size_t maxBytes = MAX_INPUT_BYTES,
                   std::size_t maxLines = MAX_INPUT_LINES);

/// Like ReadText(), but keeps only the start of a large file, unless it is a pipe.
TextInput ReadTextStart(const std::string& path);

/// Moves through the whole of an input, partial or not, in bounded memory.
class TextWindow
{
  public:
    /// \param showsProgress whether to tell a terminal how much of a large file is read
    TextWindow(const TextInput& input, bool showsProgress);
    ~TextWindow();

    /// Lengthens the rest to more than a record, if the file has more. \return whether any is left
    bool Fill();

    std::string_view rest; //!< The reader removes what it has used,
    std::size_t line{1};   //!< and counts the lines.

  private:
    struct File;
    std::unique_ptr<File> m_file; //!< For a partial input.
};

} // namespace ns3::edge

#endif // EDGE_TEXT_INPUT_H
