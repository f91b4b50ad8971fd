// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_DRAFT_FILE_H
#define EDGE_DRAFT_FILE_H

#include <cstdio>
#include <filesystem>
#include <functional>

namespace ns3::edge
{

/**
 * A file that has no name while it is written, so that the system removes it however the process
 * ends. Its methods throw std::system_error.
 */
class DraftFile
{
  public:
    /**
     * \param target the name that it is meant for
     * \param mayLink false to act as on a file system that cannot give a name to a file with none
     */
    explicit DraftFile(std::filesystem::path target, bool mayLink = true);
    ~DraftFile();
    DraftFile(const DraftFile&) = delete;
    DraftFile& operator=(const DraftFile&) = delete;

    void Write(const char* bytes, std::size_t count);
    void Flush();

    /**
     * Hands the draft, while it is empty, to a writer that opens its file by name.
     * \param open is called at once, with a name that is good for that call alone
     * \param close is called by the next Sync()
     */
    void Delegate(const std::function<void(const std::string&)>& open, std::function<void()> close);

    /// Waits until all that was written is on the disk.
    void Sync();

    /// Gives it a hidden name beside the target, which is the last step that needs space.
    void Stage();

    /// Takes back the hidden name, if it has one.
    void Unstage();

    /// Moves it from the hidden name to the target.
    void Publish();

  private:
    /// Makes an empty file under a hidden name that is free. \return it, open
    std::FILE* CreateHidden();
    bool LinkHidden();
    void CopyToHidden();
    std::filesystem::path GetHiddenName(unsigned attempt) const;

    std::filesystem::path m_target;
    std::filesystem::path m_hidden; //!< Empty unless it is staged.
    std::FILE* m_file{nullptr};
    std::function<void()> m_closeDelegate;
};

} // namespace ns3::edge

#endif // EDGE_DRAFT_FILE_H
