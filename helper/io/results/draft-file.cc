// SPDX-License-Identifier: GPL-2.0-only

#include "draft-file.h"

#include "interrupt-delay.h"

#include <array>
#include <cerrno>
#include <fcntl.h>
#include <memory>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace ns3::edge
{
namespace
{

void
Require(bool succeeded)
{
    if (!succeeded)
    {
        throw std::system_error(errno, std::generic_category());
    }
}

void
SyncFile(std::FILE* file)
{
    Require(std::fflush(file) == 0);
    Require(fsync(fileno(file)) == 0 || errno == EINVAL);
}

/// \return the path by which Linux reaches an open file, even one with no name
std::string
GetProcPath(std::FILE* file)
{
    return "/proc/self/fd/" + std::to_string(fileno(file));
}

/// \return a file that never had a name, or null where the system or the folder has none such
std::FILE*
OpenNameless([[maybe_unused]] const std::filesystem::path& folder)
{
#ifdef O_TMPFILE
    const int descriptor = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    return descriptor < 0 ? nullptr : fdopen(descriptor, "w+b");
#else
    return nullptr;
#endif
}

} // namespace

DraftFile::DraftFile(std::filesystem::path target, bool mayLink)
    : m_target(std::move(target)),
      m_file(mayLink ? OpenNameless(m_target.parent_path()) : nullptr)
{
    if (m_file == nullptr)
    {
        const InterruptDelay delay;
        m_file = CreateHidden();
        Unstage();
    }
}

DraftFile::~DraftFile()
{
    static_cast<void>(std::fclose(m_file)); // It is on the disk already, or is thrown away.
    Unstage();
}

void
DraftFile::Write(const char* bytes, std::size_t count)
{
    Require(std::fwrite(bytes, 1, count, m_file) == count);
}

void
DraftFile::Flush()
{
    Require(std::fflush(m_file) == 0);
}

void
DraftFile::Delegate(const std::function<void(const std::string&)>& open,
                    std::function<void()> close)
{
    m_closeDelegate = std::move(close);
    if (const std::string path = GetProcPath(m_file); access(path.c_str(), W_OK) == 0)
    {
        open(path);
        return;
    }
    const InterruptDelay delay;
    static_cast<void>(std::fclose(std::exchange(m_file, CreateHidden())));
    open(m_hidden);
    Unstage();
}

void
DraftFile::Sync()
{
    if (const auto close = std::exchange(m_closeDelegate, nullptr))
    {
        close();
    }
    SyncFile(m_file);
}

void
DraftFile::Stage()
{
    if (!LinkHidden())
    {
        CopyToHidden();
    }
}

void
DraftFile::Unstage()
{
    std::error_code ignored;
    std::filesystem::remove(m_hidden, ignored);
    m_hidden.clear();
}

void
DraftFile::Publish()
{
    Require(std::rename(m_hidden.c_str(), m_target.c_str()) == 0);
    m_hidden.clear();
}

std::FILE*
DraftFile::CreateHidden()
{
    for (unsigned attempt = 0;; ++attempt)
    {
        const std::filesystem::path name = GetHiddenName(attempt);
        if (std::FILE* file = std::fopen(name.c_str(), "w+bx"))
        {
            m_hidden = name;
            return file;
        }
        Require(errno == EEXIST);
    }
}

bool
DraftFile::LinkHidden()
{
    const std::string self = GetProcPath(m_file);
    for (unsigned attempt = 0;; ++attempt)
    {
        const std::filesystem::path name = GetHiddenName(attempt);
        if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0)
        {
            m_hidden = name;
            return true;
        }
        if (errno != EEXIST)
        {
            return false;
        }
    }
}

void
DraftFile::CopyToHidden()
{
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> copy(CreateHidden(), std::fclose);
    Require(std::fseek(m_file, 0, SEEK_SET) == 0);
    std::array<char, 65536> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), m_file))
    {
        Require(std::fwrite(block.data(), 1, count, copy.get()) == count);
    }
    Require(std::ferror(m_file) == 0);
    SyncFile(copy.get());
}

std::filesystem::path
DraftFile::GetHiddenName(unsigned attempt) const
{
    return m_target.parent_path() /
           ("." + m_target.filename().string() + "." + std::to_string(attempt) + ".partial");
}

} // namespace ns3::edge
