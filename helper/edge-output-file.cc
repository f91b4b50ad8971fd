// SPDX-License-Identifier: GPL-2.0-only

#include "edge-output-file.h"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <stdexcept>
#include <unistd.h>

namespace ns3::edge
{
namespace
{

namespace fs = std::filesystem;

/// Holds back, while it lives, the signals with which a user ends a program.
class InterruptBlock
{
  public:
    InterruptBlock()
    {
        sigset_t signals;
        sigemptyset(&signals);
        for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        {
            sigaddset(&signals, signal);
        }
        pthread_sigmask(SIG_BLOCK, &signals, &m_before);
    }

    ~InterruptBlock()
    {
        pthread_sigmask(SIG_SETMASK, &m_before, nullptr);
    }

    InterruptBlock(const InterruptBlock&) = delete;
    InterruptBlock& operator=(const InterruptBlock&) = delete;

  private:
    sigset_t m_before{};
};

} // namespace

/// The temporary file. Unlike std::filebuf it tells why a write failed, and can wait for the disk.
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
        // The rename must replace the file that a link points to, not the link.
        std::error_code error;
        m_target = fs::weakly_canonical(fs::absolute(path), error);
        Require(!error, error.value());
        CheckTarget();
        for (unsigned attempt = 0; m_file == nullptr; ++attempt)
        {
            m_temporary = m_target.parent_path() / ("." + m_target.filename().string() + "." +
                                                    std::to_string(attempt) + ".partial");
            m_file = std::fopen(m_temporary.c_str(), "wbx");
            Require(m_file != nullptr || errno == EEXIST);
        }
    }

    ~Buffer() override
    {
        if (m_file != nullptr)
        {
            static_cast<void>(std::fclose(m_file)); // Its contents are thrown away.
        }
        std::error_code ignored;
        fs::remove(m_temporary, ignored);
    }

    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;

    /// Does all that can fail for want of space, and closes the file.
    void Finish()
    {
        if (m_file != nullptr || !m_failure.empty())
        {
            sync();
            Require(fsync(fileno(m_file)) == 0 || errno == EINVAL);
            const int closed = std::fclose(m_file);
            m_file = nullptr;
            Require(closed == 0);
        }
        CheckTarget();
    }

    /// Gives a finished file its name, unless it has it already.
    void Rename()
    {
        if (!m_temporary.empty())
        {
            Require(std::rename(m_temporary.c_str(), m_target.c_str()) == 0);
            m_temporary.clear();
        }
    }

  protected:
    std::streamsize xsputn(const char* text, std::streamsize count) override
    {
        CheckOpen();
        const auto size = static_cast<std::size_t>(count);
        Require(std::fwrite(text, 1, size, m_file) == size);
        return count;
    }

    int_type overflow(int_type character) override
    {
        CheckOpen();
        Require(character == traits_type::eof() || std::fputc(character, m_file) != EOF);
        return traits_type::not_eof(character);
    }

    int sync() override
    {
        CheckOpen();
        Require(std::fflush(m_file) == 0);
        return 0;
    }

  private:
    /// Throws, and remembers: a file that has lost a write is never whole again.
    [[noreturn]] void Fail(const std::string& cause)
    {
        m_failure = cause;
        throw std::runtime_error("cannot write " + m_path + ": " + cause);
    }

    void Require(bool succeeded, int error = 0)
    {
        if (!succeeded)
        {
            Fail(std::strerror(error != 0 ? error : errno));
        }
    }

    void CheckOpen()
    {
        if (!m_failure.empty() || m_file == nullptr)
        {
            Fail(m_failure.empty() ? "it is already committed" : m_failure);
        }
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
        Require(!fs::exists(status) || access(m_target.c_str(), W_OK) == 0);
    }

    std::string m_path;         //!< The final name, as the user gave it.
    fs::path m_target;          //!< The final name, with links followed.
    fs::path m_temporary;       //!< Empty after the rename.
    std::FILE* m_file{nullptr}; //!< Null after it is finished.
    std::string m_failure;      //!< The cause of the first failure.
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
OutputFile::Commit()
{
    CommitAll({this});
}

void
OutputFile::CommitAll(const std::vector<OutputFile*>& files)
{
    for (OutputFile* file : files)
    {
        file->m_buffer->Finish();
    }
    const InterruptBlock block;
    for (OutputFile* file : files)
    {
        file->m_buffer->Rename();
    }
}

} // namespace ns3::edge
