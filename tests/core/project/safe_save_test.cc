#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <csignal>

#include "core/base/atomic_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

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

 private slots:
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
