#include <grp.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>
#include <csignal>

#include "core/base/atomic_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace {
thread_local ino_t lastFlushed = 0;
}

// Stands before the C library's, since a flush leaves no other trace.
extern "C" int fsync(int fd) {
  struct stat flushed {};
  if (fstat(fd, &flushed) == 0) lastFlushed = flushed.st_ino;
  return static_cast<int>(syscall(SYS_fsync, fd));
}

namespace kinscope {

using namespace testing;

class SafeSaveTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;

  static pid_t inChild(const std::function<bool()>& work) {
    const pid_t child = fork();
    if (child == 0) _exit(work() ? 0 : 1);
    return child;
  }

  static bool succeeds(pid_t child) {
    int status = 1;
    return waitpid(child, &status, 0) == child && status == 0;
  }

  static bool refusal(const std::filesystem::path& file, const char* cause) {
    return errorOf([&] { writeAtomically(file, std::string(5000, 'n')); }).find(cause) !=
           std::string::npos;
  }

  static struct stat statusOf(const std::filesystem::path& file) {
    struct stat status {};
    stat(file.c_str(), &status);
    return status;
  }

  // In the kernel's form: the owner may do all, the user 4321 may read, and nobody else anything.
  static std::string listWithOneReader() {
    const std::uint32_t words[] = {2,   0x70001, ~0U, 0x40002, 4321, 0x4,
                                   ~0U, 0x40010, ~0U, 0x20,    ~0U};
    return {reinterpret_cast<const char*>(words), sizeof words};
  }

  static std::string accessListOf(const std::filesystem::path& file) {
    std::string list(200, '\0');
    const ssize_t size = getxattr(file.c_str(), "system.posix_acl_access", list.data(), 200);
    return list.substr(0, std::max<ssize_t>(size, 0));
  }

 private slots:
  void theAccessListStaysAsItWas() {
    const ScratchFolder shared;
    const auto plain = shared.write("plain", "old");
    const auto listed = shared.write("listed", "old");
    const std::string list = listWithOneReader();
    if (setxattr(listed.c_str(), "system.posix_acl_access", list.data(), list.size(), 0) != 0) {
      QSKIP("The file system has no access lists.");
    }
    writeAtomically(listed, "new");
    QCOMPARE(accessListOf(listed), list);
    // The folder's list is for new files only.
    QVERIFY(setxattr(shared.path().c_str(), "system.posix_acl_default", list.data(), list.size(),
                     0) == 0);
    writeAtomically(plain, "new");
    writeAtomically(shared.path("fresh"), "new");
    QCOMPARE(accessListOf(plain), "");
    QCOMPARE(accessListOf(shared.path("fresh")), accessListOf(shared.write("usual", "")));
  }

  void theGroupStaysOrElseNothingIsWritten() {
    constexpr gid_t kTeam = 4321;
    constexpr uid_t kUser = 65534;
    const ScratchFolder shared;
    const auto file = shared.write("project", "old");
    if (chown(file.c_str(), kUser, kTeam) != 0) QSKIP("Only root can set up another group.");
    QVERIFY(chmod(file.c_str(), 0640) == 0 && chmod(shared.path().c_str(), 0777) == 0);
    const auto become = [&](std::size_t teams) {
      return setgroups(teams, &kTeam) == 0 && setgid(kUser) == 0 && setuid(kUser) == 0;
    };
    QVERIFY(succeeds(inChild([&] { return become(0) && refusal(file, "its group"); })));
    QCOMPARE(contentsOf(file), "old");
    QVERIFY(succeeds(inChild([&] { return become(1) && refusal(file, "(no error)"); })));
    QCOMPARE(statusOf(file).st_gid, kTeam);
    writeAtomically(file, "by root");
    QCOMPARE(statusOf(file).st_uid, kUser);
    QCOMPARE(statusOf(file).st_gid, kTeam);
    QCOMPARE(statusOf(file).st_mode & 0777, 0640U);
  }

  void aHalfWrittenFileIsPrivateAndAWholeOneAsUsual() {
    const ScratchFolder disk;
    QVERIFY(succeeds(inChild([&] {
      const rlimit small{1000, 1000};
      umask(0);
      signal(SIGXFSZ, [](int) { _exit(0); });
      if (setrlimit(RLIMIT_FSIZE, &small) == 0) refusal(disk.path("data"), "");
      return false;
    })));
    const auto half = std::filesystem::directory_iterator(disk.path())->path();
    QCOMPARE(statusOf(half).st_size, 1000);
    QCOMPARE(statusOf(half).st_mode & 0777, 0600U);
    writeAtomically(disk.path("data"), "whole");
    QCOMPARE(statusOf(disk.path("data")).st_mode, statusOf(disk.write("usual", "")).st_mode);
  }

  void theFolderIsFlushedLast() {
    writeAtomically(folder_.path("flushed"), "new");
    QCOMPARE(lastFlushed, statusOf(folder_.path()).st_ino);
  }

  void aKillLeavesOneWholeVersion() {
    const std::string versions[] = {std::string(1 << 20, 'a'), std::string(1 << 19, 'b')};
    const auto file = folder_.write("killed", versions[0]);
    for (int round = 1; round <= 20; ++round) {
      const pid_t child = inChild([&] {
        for (int i = 0; i < 10000; ++i) writeAtomically(file, versions[i % 2]);
        return true;
      });
      usleep(round * 1500);
      kill(child, SIGKILL);
      QVERIFY(!succeeds(child));
      QVERIFY(contentsOf(file) == versions[0] || contentsOf(file) == versions[1]);
    }
  }

  // A limit on the size of files fails a write halfway, as a full disk does.
  void aFullDiskLeavesTheOldFileAndNoLitter() {
    const ScratchFolder disk;
    const auto file = disk.write("project", "old");
    QVERIFY(succeeds(inChild([&] {
      const rlimit small{1000, 1000};
      signal(SIGXFSZ, SIG_IGN);
      return setrlimit(RLIMIT_FSIZE, &small) == 0 && refusal(file, "too large");
    })));
    QCOMPARE(contentsOf(file), std::string("old"));
    QCOMPARE(std::distance(std::filesystem::directory_iterator(disk.path()), {}), 1);
  }

  void aReadOnlyFolderLeavesTheOldFile() {
    const ScratchFolder locked;
    const auto file = locked.write("project", "old");
    std::filesystem::permissions(locked.path(), std::filesystem::perms(0555));
    // Permissions do not bind root.
    const bool refused = succeeds(inChild([&] {
      return (geteuid() != 0 || setuid(65534) == 0) && refusal(file, "permission denied");
    }));
    std::filesystem::permissions(locked.path(), std::filesystem::perms::owner_all);
    QVERIFY(refused);
    QCOMPARE(contentsOf(file), std::string("old"));
  }
};

KINSCOPE_SUITE(SafeSaveTest)

}  // namespace kinscope

#include "safe_save_test.moc"
