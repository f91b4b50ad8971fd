// SPDX-License-Identifier: GPL-2.0-only

#include "json-input.h"

#include "message-text.h"

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>

namespace ns3::edge
{
namespace
{

using Json = nlohmann::json;

/// Lets the parser read a text while we watch how far it is.
class Cursor : public std::streambuf
{
  public:
    explicit Cursor(const std::string& text)
        : m_counted(text.data())
    {
        char* start = const_cast<char*>(text.data()); // A stream buffer only reads it.
        setg(start, start, start + text.size());
    }

    /// \return the text that is not read yet
    std::string_view GetRest() const
    {
        return {gptr(), static_cast<std::size_t>(egptr() - gptr())};
    }

    /// \return the text that is read
    std::string_view GetRead() const
    {
        return {eback(), static_cast<std::size_t>(gptr() - eback())};
    }

    /// \return the line of the last character read
    std::size_t GetLine()
    {
        for (; m_counted + 1 < gptr(); ++m_counted)
        {
            m_line += *m_counted == '\n' ? 1 : 0;
        }
        return m_line;
    }

    /// \return whether anything but white space is left, which is then next
    bool SkipSpace()
    {
        const std::size_t count = std::min(GetRest().find_first_not_of(" \t\n"), GetRest().size());
        setg(eback(), gptr() + count, egptr());
        return gptr() != egptr();
    }

  private:
    const char* m_counted; //!< The line ends before this are counted.
    std::size_t m_line{1};
};

/// \return the word or the punctuation mark that holds the last character read
std::string
GetLastWord(const Cursor& cursor)
{
    constexpr std::string_view BREAKS = " \t\n,:[]{}";
    const std::string_view read = cursor.GetRead();
    const std::size_t start = read.find_last_of(BREAKS) + 1;
    if (start == read.size())
    {
        return {read.back()};
    }
    const std::string_view rest = cursor.GetRest();
    return Shorten(read.substr(start)) + Shorten(rest.substr(0, rest.find_first_of(BREAKS)));
}

/// \return the text with each typographic minus or en dash outside quotation marks made a hyphen
std::string
MendMinusSigns(std::string_view text)
{
    std::string mended;
    bool quoted = false;
    while (!text.empty())
    {
        const std::string_view three = text.substr(0, 3);
        if (!quoted && (three == "\xE2\x88\x92" || three == "\xE2\x80\x93"))
        {
            mended += '-';
            text.remove_prefix(three.size());
            continue;
        }
        const std::string_view next = text.substr(0, text.front() == '\\' ? 2 : 1);
        quoted = quoted != (next == "\"");
        mended += next;
        text.remove_prefix(next.size());
    }
    return mended;
}

/// \return the parser's reason, without its codes, its position and its echo of the text
std::string
GetReason(const Json::exception& error)
{
    const std::string what = error.what();
    const std::size_t dash = what.find(" - ");
    const std::string reason = dash == std::string::npos ? what : what.substr(dash + 3);
    const std::size_t echo = reason.find("; last read:");
    return reason.substr(0, echo);
}

/// Builds one outermost object from the parser's events, and knows at each where it is.
class RecordBuilder : public nlohmann::json_sax<Json>
{
  public:
    RecordBuilder(const TextInput& input, Cursor& cursor)
        : m_cursor(cursor),
          m_start(cursor.GetRead().size()),
          m_record{input, m_root, 0, {}}
    {
    }

    const JsonRecord& Build()
    {
        std::istream stream(&m_cursor);
        Json::sax_parse(stream, this, Json::input_format_t::json, false);
        return m_record;
    }

    bool null() override
    {
        return Add(nullptr);
    }

    bool boolean(bool value) override
    {
        return Add(value);
    }

    bool number_integer(number_integer_t value) override
    {
        return Add(value);
    }

    bool number_unsigned(number_unsigned_t value) override
    {
        return Add(value);
    }

    bool number_float(number_float_t value, const string_t& /* text */) override
    {
        return Add(value);
    }

    bool string(string_t& value) override
    {
        return Add(std::move(value));
    }

    bool binary(binary_t& value) override
    {
        return Add(Json::binary(std::move(value)));
    }

    bool start_object(std::size_t /* count */) override
    {
        return Add(Json::object());
    }

    bool start_array(std::size_t /* count */) override
    {
        return Add(Json::array());
    }

    bool end_object() override
    {
        m_open.pop_back();
        return true;
    }

    bool end_array() override
    {
        return end_object();
    }

    bool key(string_t& name) override
    {
        m_open.back().key = name;
        if (m_open.back().value->contains(name))
        {
            Refuse(GetField() + " is given twice; keep one");
        }
        if (m_open.back().value->size() == MAX_JSON_KEYS)
        {
            Refuse(GetField() + " takes its object past the limit of " +
                   std::to_string(MAX_JSON_KEYS) + " keys");
        }
        if (m_open.size() == 1)
        {
            m_record.keyLines[name] = m_cursor.GetLine();
        }
        else
        {
            m_record.innerLines[GetField()] = m_cursor.GetLine();
        }
        return true;
    }

    bool parse_error(std::size_t /* position */,
                     const std::string& token,
                     const Json::exception& error) override
    {
        constexpr int NUMBER_OVERFLOW = 406;
        if (error.id == NUMBER_OVERFLOW)
        {
            Refuse(DescribeBadValue(GetField(), Shorten(token), "within the range of a double"));
        }
        const std::string word = GetLastWord(m_cursor);
        if (m_open.empty())
        {
            RefuseOutermost(Quote(word));
        }
        if (Contains({"NaN",
                      "-NaN",
                      "nan",
                      "-nan",
                      "Infinity",
                      "-Infinity",
                      "Inf",
                      "-Inf",
                      "inf",
                      "-inf"},
                     word))
        {
            Refuse(DescribeBadValue(GetField(), word, "a finite number"));
        }
        CheckCutShort();
        Refuse("bad JSON" + GetWhere() + " at " + Quote(word) + ": " + GetReason(error));
    }

  private:
    /// A list or an object that is not closed yet.
    struct Level
    {
        Json* value;
        std::string key; //!< An object's latest key.
    };

    bool Add(Json value)
    {
        Json* added = &m_root;
        if (m_open.empty())
        {
            if (!value.is_object())
            {
                RefuseOutermost(value.is_array() ? "a list" : DescribeJson(value));
            }
            m_record.line = m_cursor.GetLine();
        }
        else
        {
            if (value.is_object())
            {
                m_record.innerLines[GetField()] = m_cursor.GetLine();
            }
            Json& parent = *m_open.back().value;
            added = parent.is_array() ? &parent.emplace_back() : &parent[m_open.back().key];
        }
        *added = std::move(value);
        if (added->is_structured())
        {
            m_open.push_back({added, ""});
        }
        CheckLimits();
        return true;
    }

    void CheckLimits()
    {
        if (m_open.size() > MAX_JSON_DEPTH)
        {
            Refuse(Shorten(m_open.front().key) + " is nested deeper than the limit of " +
                   std::to_string(MAX_JSON_DEPTH) + " levels");
        }
        if (++m_values > MAX_JSON_VALUES)
        {
            Refuse(Shorten(m_open.front().key) + " takes the object past the limit of " +
                   std::to_string(MAX_JSON_VALUES) + " values");
        }
    }

    /// Blames the object's own line if the text ended, or the next object began, inside it.
    void CheckCutShort() const
    {
        const std::string_view read = m_cursor.GetRead().substr(m_start);
        const std::string_view rest = m_cursor.GetRest();
        const std::size_t next = rest.find_first_not_of(" \t\n");
        const bool lineEnded =
            read.back() == '\n' && (next == std::string_view::npos || rest[next] == '{');
        const bool unclosed = read.back() != '}' && rest.empty();
        // An open list swallows the next object, so on a single line the fault may show late.
        const bool indented = read.substr(0, 2) == "{\n";
        const bool overran =
            read.find("\n{", indented ? read.size() - 2 : 0) != std::string_view::npos;
        if (lineEnded || unclosed || overran)
        {
            m_record.input.Refuse(m_record.line, "the object is cut short" + GetWhere());
        }
    }

    /// \return the name of the value that is being read, such as noise_w[2]
    std::string GetField() const
    {
        std::string field;
        for (const Level& level : m_open)
        {
            const std::size_t done = level.value->size() - (&level == &m_open.back() ? 0 : 1);
            field += level.value->is_array() ? "[" + std::to_string(done) + "]"
                                             : (field.empty() ? "" : ".") + Shorten(level.key);
        }
        return Shorten(field);
    }

    std::string GetWhere() const
    {
        const std::string& key = m_open.front().key;
        return key.empty() ? "" : (m_open.size() > 1 ? " in " : " after ") + Shorten(key);
    }

    [[noreturn]] void RefuseOutermost(const std::string& found) const
    {
        Refuse("found " + found + " where an object in { } must begin");
    }

    [[noreturn]] void Refuse(const std::string& message) const
    {
        m_record.input.Refuse(m_cursor.GetLine(), message);
    }

    Cursor& m_cursor;
    std::size_t m_start; //!< The offset at which the object begins.
    Json m_root;
    JsonRecord m_record;
    std::vector<Level> m_open;
    std::size_t m_values{0};
};

} // namespace

void
ForEachJsonRecord(const TextInput& input, const std::function<void(const JsonRecord&)>& use)
{
    const bool mayHaveDashes = input.text.find('\xE2') != std::string::npos;
    const std::string mended = mayHaveDashes ? MendMinusSigns(input.text) : "";
    Cursor cursor(mayHaveDashes ? mended : input.text);
    while (cursor.SkipSpace())
    {
        RecordBuilder builder(input, cursor);
        use(builder.Build());
    }
}

} // namespace ns3::edge
