// SPDX-License-Identifier: GPL-2.0-only

#include "edge-output-file.h"

#include "results/draft-file.h"
#include "results/interrupt-delay.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <optional>
#include <stdexcept>
#include <unistd.h>

namespace ns3::edge
{

namespace fs = std::filesystem;

/// The draft, as a stream buffer. Unlike std::filebuf it tells why a write failed.
class OutputFile::Buffer : public std::streambuf
{
  public:
    explicit Buffer(const std::string& path)
        : m_path(path)
    {
        if (!fs::path(path).has_filename())
        {
            Fail("it has no file name");
        }
        Attempt([this] {
            // The rename must replace the file that a link points to, not the link.
            m_target = fs::weakly_canonical(fs::absolute(m_path));
            CheckTarget();
            m_draft.emplace(m_target);
        });
    }

    bool IsCommitted() const
    {
        return !m_draft;
    }

    void UseDraft(const std::function<void(DraftFile&)>& step)
    {
        Attempt([&] { step(GetDraft()); });
    }

    void Finish()
    {
        Attempt([this] { GetDraft().Sync(); });
        CheckTarget();
    }

    void Stage()
    {
        Attempt([this] { GetDraft().Stage(); });
    }

    void Unstage()
    {
        if (m_draft)
        {
            m_draft->Unstage();
        }
    }

    void Publish()
    {
        Attempt([this] { GetDraft().Publish(); });
        m_draft.reset();
    }

  protected:
    std::streamsize xsputn(const char* text, std::streamsize count) override
    {
        Attempt([&] { GetDraft().Write(text, static_cast<std::size_t>(count)); });
        return count;
    }

    int_type overflow(int_type character) override
    {
        const char byte = traits_type::to_char_type(character);
        xsputn(&byte, character == traits_type::eof() ? 0 : 1);
        return traits_type::not_eof(character);
    }

    int sync() override
    {
        Attempt([this] { GetDraft().Flush(); });
        return 0;
    }

  private:
    /// Throws, and remembers: a file that has lost a write is never whole again.
    [[noreturn]] void Fail(const std::string& cause)
    {
        m_failure = cause;
        throw std::runtime_error("cannot write " + m_path + ": " + cause);
    }

    template <typename Step>
    void Attempt(const Step& step)
    {
        try
        {
            step();
        }
        catch (const std::system_error& error)
        {
            Fail(error.code().message());
        }
    }

    DraftFile& GetDraft()
    {
        if (!m_failure.empty() || !m_draft)
        {
            Fail(m_failure.empty() ? "it is already committed" : m_failure);
        }
        return *m_draft;
    }

    /// Refuses to replace a folder, a device or a write-protected file.
    void CheckTarget()
    {
        std::error_code ignored;
        const fs::file_status status = fs::status(m_target, ignored);
        if (fs::exists(status) && !fs::is_regular_file(status))
        {
            Fail(fs::is_directory(status) ? "it is a folder" : "it is not an ordinary file");
        }
        if (access(m_target.c_str(), W_OK) != 0 && errno != ENOENT)
        {
            Fail(std::strerror(errno));
        }
    }

    std::string m_path;               //!< The final name, as the user gave it.
    fs::path m_target;                //!< The final name, with links followed.
    std::optional<DraftFile> m_draft; //!< Empty after the commit.
    std::string m_failure;            //!< The cause of the first failure.
};

OutputFile::OutputFile(const std::string& path)
    : m_buffer(std::make_unique<Buffer>(path)),
      m_stream(m_buffer.get())
{
    m_stream.imbue(std::locale::classic());
    m_stream.exceptions(std::ios::badbit); // Lets the buffer's exceptions through.
}

OutputFile::~OutputFile() = default;

std::ostream&
OutputFile::GetStream()
{
    return m_stream;
}

void
OutputFile::UseDraft(const std::function<void(DraftFile&)>& step)
{
    m_buffer->UseDraft(step);
}

void
OutputFile::Commit()
{
    CommitAll({this});
}

void
OutputFile::CommitAll(const std::vector<OutputFile*>& files)
{
    std::vector<Buffer*> open;
    for (OutputFile* file : files)
    {
        Buffer* buffer = file->m_buffer.get();
        if (!buffer->IsCommitted() && std::find(open.begin(), open.end(), buffer) == open.end())
        {
            buffer->Finish();
            open.push_back(buffer);
        }
    }
    const InterruptDelay delay;
    try
    {
        std::for_each(open.begin(), open.end(), std::mem_fn(&Buffer::Stage));
        std::for_each(open.begin(), open.end(), std::mem_fn(&Buffer::Publish));
    }
    catch (...)
    {
        std::for_each(open.begin(), open.end(), std::mem_fn(&Buffer::Unstage));
        throw;
    }
}

} // namespace ns3::edge
