// SPDX-License-Identifier: GPL-2.0-only

#include "io-test-case.h"

#include "ns3/edge-output-file.h"

#include <csignal>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sys/resource.h>
#include <sys/stat.h>

namespace ns3::edge
{
namespace
{

namespace fs = std::filesystem;

/// While it lives, writes fail as on a full disk once a file has 1,000 bytes.
class SmallDisk
{
  public:
    SmallDisk()
        : m_handler(std::signal(SIGXFSZ, SIG_IGN))
    {
        getrlimit(RLIMIT_FSIZE, &m_before);
        const rlimit small{1000, m_before.rlim_max};
        setrlimit(RLIMIT_FSIZE, &small);
    }

    ~SmallDisk()
    {
        setrlimit(RLIMIT_FSIZE, &m_before);
        std::signal(SIGXFSZ, m_handler);
    }

    SmallDisk(const SmallDisk&) = delete;
    SmallDisk& operator=(const SmallDisk&) = delete;

  private:
    void (*m_handler)(int);
    rlimit m_before{};
};

/// A test in a folder of its own, which starts with the files a and b.
class FolderTestCase : public IoTestCase
{
  protected:
    using IoTestCase::IoTestCase;

    std::string Path(const std::string& name) const
    {
        return (m_folder / name).string();
    }

    std::string Read(const std::string& name) const
    {
        std::ifstream file(Path(name));
        std::string line;
        std::getline(file, line);
        return line;
    }

    std::ptrdiff_t CountFiles() const
    {
        return std::distance(fs::directory_iterator(m_folder), fs::directory_iterator());
    }

  private:
    void DoSetup() override
    {
        m_folder = CreateTempDirFilename("output");
        fs::create_directories(m_folder);
        std::ofstream(Path("a")) << "old a";
        std::ofstream(Path("b")) << "old b";
    }

    void DoTeardown() override
    {
        fs::remove_all(m_folder);
    }

    fs::path m_folder;
};

struct CommitTest : FolderTestCase
{
    CommitTest()
        : FolderTestCase("a file takes its name only on commit")
    {
    }

    void DoRun() override
    {
        {
            OutputFile abandoned(Path("a"));
            OutputFile kept(Path("a"));
            abandoned.GetStream() << "abandoned" << std::flush;
            kept.GetStream() << "new " << 1.5 << '\n' << std::flush;
            NS_TEST_EXPECT_MSG_EQ(Read("a"), "old a", "before the commit");
            kept.Commit();
            ExpectError([&] { kept.GetStream() << "late"; }, "already committed");
        }
        NS_TEST_EXPECT_MSG_EQ(Read("a"), "new 1.5", "after the commit");
        NS_TEST_EXPECT_MSG_EQ(CountFiles(), 2, "no temporary file stays");

        fs::create_symlink("b", Path("link"));
        OutputFile linked(Path("link"));
        linked.GetStream() << "through the link";
        linked.Commit();
        NS_TEST_EXPECT_MSG_EQ(Read("b"), "through the link", "the link is followed");
    }
};

struct UnwritableTest : FolderTestCase
{
    UnwritableTest()
        : FolderTestCase("an unwritable path is refused at once")
    {
    }

    void DoRun() override
    {
        fs::create_directory(Path("folder"));
        mkfifo(Path("pipe").c_str(), S_IRWXU);
        const auto expect = [this](const std::string& path, const std::string& cause) {
            ExpectError([&] { const OutputFile file(path); },
                        "cannot write " + path + ": " + cause);
        };
        expect(Path("absent/a"), "No such file");
        expect(Path("absent/"), "it has no file name");
        expect(Path("a/inside"), "Not a directory");
        expect(Path("folder"), "it is a folder");
        expect(Path("pipe"), "it is not an ordinary file");
        expect("", "it has no file name");
    }
};

struct FullDiskTest : FolderTestCase
{
    FullDiskTest()
        : FolderTestCase("a full disk leaves all earlier results whole")
    {
    }

    void DoRun() override
    {
        {
            OutputFile fits(Path("a"));
            OutputFile failsAtClose(Path("b"));
            OutputFile failsAtWrite(Path("c"));
            {
                const SmallDisk disk;
                fits.GetStream() << "new a";
                failsAtClose.GetStream() << std::string(1001, 'x');
                ExpectError(
                    [&] {
                        OutputFile::CommitAll({&fits, &failsAtClose});
                    },
                    "cannot write " + Path("b"));
                ExpectError([&] { failsAtWrite.GetStream() << std::string(1000000, 'x'); },
                            "cannot write " + Path("c"));
            }
            // There is room again, but what was lost stays lost.
            ExpectError([&] { failsAtClose.Commit(); }, "cannot write " + Path("b"));
            ExpectError([&] { failsAtWrite.Commit(); }, "cannot write " + Path("c"));
        }
        NS_TEST_EXPECT_MSG_EQ(Read("a"), "old a", "not renamed without its partner");
        NS_TEST_EXPECT_MSG_EQ(Read("b"), "old b", "not replaced");
        NS_TEST_EXPECT_MSG_EQ(CountFiles(), 2, "nothing half-written stays");
    }
};

struct OutputFileTestSuite : TestSuite
{
    OutputFileTestSuite()
        : TestSuite("edge-inference-output-file")
    {
        AddTestCase(new CommitTest);
        AddTestCase(new UnwritableTest);
        AddTestCase(new FullDiskTest);
    }
};

OutputFileTestSuite g_outputFileTestSuite;

} // namespace
} // namespace ns3::edge
