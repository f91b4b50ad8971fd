// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/io/results/draft-file.h"
#include "../helper/io/results/interrupt-delay.h"
#include "checked-test-case.h"

#include "ns3/edge-output-file.h"

#include <csignal>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sys/resource.h>
#include <sys/stat.h>
#include <thread>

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
class FolderTestCase : public CheckedTestCase
{
  protected:
    using CheckedTestCase::CheckedTestCase;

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
            NS_TEST_EXPECT_MSG_EQ(CountFiles(), 2, "a draft has no name");
            kept.Commit();
            ExpectRefusal<std::runtime_error>([&] { kept.GetStream() << "late"; },
                                              "already committed");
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
            ExpectRefusal<std::runtime_error>([&] { const OutputFile file(path); },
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
                ExpectRefusal<std::runtime_error>(
                    [&] {
                        OutputFile::CommitAll({&fits, &failsAtClose});
                    },
                    "cannot write " + Path("b"));
                ExpectRefusal<std::runtime_error>(
                    [&] { failsAtWrite.GetStream() << std::string(1000000, 'x'); },
                    "cannot write " + Path("c"));
            }
            // There is room again, but what was lost stays lost.
            ExpectRefusal<std::runtime_error>([&] { failsAtClose.Commit(); },
                                              "cannot write " + Path("b"));
            ExpectRefusal<std::runtime_error>([&] { failsAtWrite.Commit(); },
                                              "cannot write " + Path("c"));
        }
        NS_TEST_EXPECT_MSG_EQ(Read("a"), "old a", "not renamed without its partner");
        NS_TEST_EXPECT_MSG_EQ(Read("b"), "old b", "not replaced");
        NS_TEST_EXPECT_MSG_EQ(CountFiles(), 2, "nothing half-written stays");
    }
};

struct CopyTest : FolderTestCase
{
    CopyTest()
        : FolderTestCase("where a file with no name cannot be linked, it is copied")
    {
    }

    void DoRun() override
    {
        const std::string text(200000, 'x');
        DraftFile draft(Path("a"), false);
        draft.Write(text.data(), text.size());
        draft.Sync();
        ExpectCount(CountFiles(), 2, "a draft has no name");
        {
            const SmallDisk disk;
            ExpectRefusal<std::system_error>([&] { draft.Stage(); }, "too large");
            draft.Unstage();
        }
        Expect(Read("a") == "old a" && CountFiles() == 2, "a failed copy leaves nothing");
        draft.Stage();
        draft.Publish();
        Expect(Read("a") == text && CountFiles() == 2, "the copy is whole");
    }
};

struct InterruptTest : CheckedTestCase
{
    InterruptTest()
        : CheckedTestCase("an interrupt waits for the renames, whichever thread it reaches")
    {
    }

    void DoRun() override
    {
        static std::atomic<int> seen{0};
        const auto before = std::signal(SIGTERM, [](int) { ++seen; });
        {
            const InterruptDelay delay;
            std::thread([] { static_cast<void>(std::raise(SIGTERM)); }).join();
            ExpectCount(seen, 0, "held back");
        }
        ExpectCount(seen.exchange(0), 1, "delivered afterwards");
        std::signal(SIGTERM, before);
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
        AddTestCase(new CopyTest);
        AddTestCase(new InterruptTest);
    }
};

OutputFileTestSuite g_outputFileTestSuite;

} // namespace
} // namespace ns3::edge
