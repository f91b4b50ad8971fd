// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_OUTPUT_FILE_H
#define EDGE_OUTPUT_FILE_H

#include <functional>
#include <memory>
#include <ostream>
#include <string>
#include <vector>

namespace ns3::edge
{

class DraftFile;

/**
 * \ingroup edge-inference
 * A file that appears under its name only when it is whole. Until Commit() it has no name at all,
 * so an earlier file of that name is untouched, and a program that stops first leaves nothing.
 */
class OutputFile
{
  public:
    /**
     * \param path the final name, in a folder that exists
     * \throws std::runtime_error if it cannot be written, naming the path and the cause
     */
    explicit OutputFile(const std::string& path);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    /// \return the stream, where a failed write throws std::runtime_error naming the path
    std::ostream& GetStream();

    /**
     * Puts the file on the disk and gives it its name. Nothing can be written after that.
     * \throws std::runtime_error if any write has failed
     */
    void Commit();

    /**
     * Commits files that belong together. None is renamed until all are whole on the disk, and
     * Ctrl-C waits until all are renamed.
     * \throws std::runtime_error if any write to any of them has failed
     */
    static void CommitAll(const std::vector<OutputFile*>& files);

  private:
    friend class PcapOutput;
    class Buffer;

    /// Runs a step that writes by other means. A std::system_error from it is a failed write.
    void UseDraft(const std::function<void(DraftFile&)>& step);

    std::unique_ptr<Buffer> m_buffer; //!< The file that has no name yet.
    std::ostream m_stream;            //!< Writes to the buffer.
};

} // namespace ns3::edge

#endif // EDGE_OUTPUT_FILE_H
