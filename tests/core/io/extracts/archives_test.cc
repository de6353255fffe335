#include <zstd.h>

#include "core/io/file_outline.h"
#include "core/io/zip_writer.h"
#include "tests/core/io/extracts/samples.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class ArchivesTest : public QObject {
  Q_OBJECT

 private slots:
  void findsTheOneDataFile() {
    const Table table = tableIn(zipBytes({{"x/README.txt", std::string(99, 'r')},
                                          {"x/guide.pdf", "%PDF-"},
                                          {"__MACOSX/x/._a.csv", std::string(99, 'm')},
                                          {"x/a.csv.gz", gzipped("a,b\n1,2\n")}}));
    CHECK_CELLS(table, "a: 1 | b: 2");
    QCOMPARE(warningsOf(table), "");
    QCOMPARE(tableIn(zipBytes({{"b.ods", sampleFile("book.ods")}})).rows(), 3U);
    CHECK_ERROR(tableIn(zipBytes({{"guide.pdf", "%PDF-"}})), "no data file");
  }

  void warnsIfThereAreSeveral() {
    const std::string bytes = zipBytes({{"a.csv", "a\n1\n"}, {"b.csv", "b\n1\n2\n"}});
    CHECK_CONTAINS(warningsOf(tableIn(bytes)), "only the largest, “b.csv”");
    QCOMPARE(warningsOf(tableOtherwise(bytes, "Keep")), "");
    CHECK_CELLS(tableIn(bytes, {.member = "a.csv"}), "a: 1");
    CHECK_ERROR(tableIn(bytes, {.member = "c.csv"}), "has no file “c.csv”");
    const ScratchFolder folder;
    Progress progress;
    QCOMPARE(outlineOf(folder.write("a.zip", bytes), progress, {.member = "gone"}).members.size(),
             2U);
  }

  void findsALayoutInTheArchive() {
    CHECK_CELLS(tableIn(zipBytes({{"IR/A.DAT", "12345\n"},
                                  {"IR/A.DCT", "infix dictionary {\n a 1-2\n b 3-5\n}\n"}})),
                "a: 12 | b: 345");
  }

  void unpacksZstdInSeveralFrames() {
    const auto packed = [](std::string_view text) {
      std::string bytes(200, '\0');
      bytes.resize(ZSTD_compress(bytes.data(), bytes.size(), text.data(), text.size(), 3));
      return bytes;
    };
    CHECK_CELLS(tableIn(packed("a,b\n1,") + packed("2\n")), "a: 1 | b: 2");
    QCOMPARE(cutsThatPass(packed("a,b\n1,2\n3,4\n"), 4), 0);
  }

  void refusesACutArchive() { QCOMPARE(cutsThatPass(zipBytes({{"a.csv", "a\n1\n"}}), 4), 0); }
};

KINSCOPE_SUITE(ArchivesTest)

}  // namespace kinscope

#include "archives_test.moc"
