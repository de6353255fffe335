#include "core/io/mapped_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using testing::gzipped;
using testing::tableIn;

class RefusalsTest : public QObject {
  Q_OBJECT

  static std::string repeated(std::string_view part, std::size_t times) {
    return QByteArray(part.data(), part.size()).repeated(times).toStdString();
  }

 private slots:
  void namesTheLineOfARaggedRow() {
    CHECK_ERROR(tableIn("a,b,c\n1,2,3\n4,5\n6,7,8\n"), "Line 3 has 2 cells, but the table has 3");
    CHECK_ERROR(tableIn("a,b\n1,2,5\n3,4,5\n"), "Line 2 has 3 cells");
    CHECK_ERROR(tableIn("a,b,c\n1,2\n3,4\n"), "Line 2 has 2 cells");
    CHECK_ERROR(tableIn("a,b\n1\n2\n3\n"), "Line 2 has 1 cell");
    CHECK_ERROR(tableIn("a, b\n1, 2\n3 4\n5, 6\n"), "Line 3 has 1 cell");
    CHECK_ERROR(tableIn("a,b\n\"x\ny\",2\n3,4,5\n6,7\n"), "Line 4 has 3 cells");
    CHECK_ERROR(tableIn("a,b\n" + repeated("1,2\n", 600'000) + "3\n4,5\n"), "Line 600,002 has 1");
    CHECK_CONTAINS(testing::warningsOf(tableIn("a,b\n1,2\n3,4,\n5,6\n")), "Line 3 has more cells");
  }

  void namesTheLineOfAnOpenQuote() {
    CHECK_ERROR(tableIn("a,b\n1,x\n2,\"y\n3,z\n"), "Line 3 opens a quote");
    CHECK_ERROR(tableIn("a,b\n\"x,1\n\"y\",2\n"), "Line 2 opens a quote");
    CHECK_ERROR(tableIn("\"a,b\n1,2\n"), "Line 1 opens a quote");
  }

  void refusesCutEmptyAndBinaryFiles() {
    CHECK_ERROR(tableIn("a,b,c\n1,2,3\n4,5"), "cut short");
    CHECK_ERROR(tableIn(std::string("a,b\n1,2\n3,\0\0\0", 13)), "Line 3 holds binary data");
    CHECK_ERROR(tableIn(""), "empty");
    CHECK_ERROR(tableIn("\n \n"), "empty");
    CHECK_ERROR(tableIn("a,b\n"), "no rows");
    CHECK_ERROR(tableIn("%PDF-1.4\n"), "not a table");
  }

  void saysHowToConvertOtherFormats() {
    CHECK_ERROR(tableIn(gzipped("RDA3\nA\n3\n")), "ascii = TRUE");
    CHECK_ERROR(tableIn(gzipped("RDX3\nX\n")), "cut short");
    CHECK_ERROR(tableIn("\xD0\xCF\x11\xE0\xA1\xB1"), "cut short");
    CHECK_ERROR(tableIn("7z\xBC\xAF\x27\x1C"), "unpack it first");
  }

  void namesTheFile() {
    const testing::ScratchFolder folder;
    Progress progress;
    CHECK_ERROR(readTable(folder.path("gone.csv"), {}, progress), "gone.csv” does not exist");
    CHECK_ERROR(readTable(folder.path(), {}, progress), "is a folder");
    CHECK_ERROR(readTable(folder.write("bad.csv", "a,b\n1\n"), {}, progress), "“bad.csv”");
    progress.cancel();
    QVERIFY_THROWS_EXCEPTION(Cancelled, readTable(folder.write("a.csv", "a\n1\n"), {}, progress));
  }

  void outlivesALargeFileThatIsCutWhileItIsOpen() {
    const testing::ScratchFolder folder;
    const auto file = folder.write("large.csv", repeated("1,2\n", 5'000'000));
    const MappedFile mapped(file);
    QCOMPARE(mapped.bytes().front(), '1');
    QVERIFY(mapped.intact());
    std::filesystem::resize_file(file, 0);
    QCOMPARE(mapped.bytes().back(), '\0');
    QVERIFY(!mapped.intact());
  }

  void findsTheMemoryLimitOfAContainerOrJob() {
    const testing::ScratchFolder root;
    for (const char* folder : {"proc/self", "sys/fs/cgroup/job/step", "sys/fs/cgroup/memory"}) {
      std::filesystem::create_directories(root.path(folder));
    }
    QCOMPARE(controlGroupMemory(root.path()), ~std::uint64_t{0});
    root.write("proc/self/cgroup", "0::/job/step\n");
    root.write("sys/fs/cgroup/job/step/memory.max", "max\n");
    root.write("sys/fs/cgroup/job/memory.max", "4000\n");
    QCOMPARE(controlGroupMemory(root.path()), 4000U);
    root.write("proc/self/cgroup", "5:cpu:/job\n4:memory:/docker/1\n");
    root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9000\n");
    QCOMPARE(controlGroupMemory(root.path()), 9000U);
  }

  void namesEachLimit() {
    CHECK_ERROR(tableIn(repeated("a,", 40'000) + "a\n"), "limit of 32,767 columns");
    CHECK_ERROR(tableIn("a,b\n1," + std::string(kLongestCell + 1, 'x')),
                "limit of 1,000,000 bytes");
    CHECK_ERROR(tableIn("a\n" + repeated("1\n", kMostRows + 1)), "the limit is 100,000,000");
    CHECK_ERROR(tableIn(repeated(gzipped(repeated("1", 10'000'000)), 1000)), "limit of 200 times");
    CHECK_ERROR(requireTableSize(20'000'000, 101), "limit of 2,000,000,000 cells");
    CHECK_ERROR(requireRoomFor(20'000'000, 100, 8'000'000'000), "need about 16.0 GB, past");
    CHECK_ERROR(requireRoomFor(20'000'000, 40, 8'000'000'000), "(no error)");
    CHECK_ERROR(requireUnpackedSize(9'000'000'000, 1'000'000'000), "limit of 8 GB");
    CHECK_ERROR(requireTableSize(20'000'000, 100), "(no error)");
  }

  void emptyLinesUnderAWideHeaderTakeNoMemory() {
    const std::string text =
        repeated("a,", 999) + "a\n" + repeated("1,", 999) + "1\n" + std::string(3'000'000, '\n');
    QCOMPARE(tableIn(text).rows(), 1U);
  }
};

KINSCOPE_SUITE(RefusalsTest)

}  // namespace kinscope

#include "refusals_test.moc"
