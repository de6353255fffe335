#include "core/io/archives/unpack.h"
#include "core/io/file_outline.h"
#include "tests/core/io/extracts/samples.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class RFilesTest : public QObject {
  Q_OBJECT

 private slots:
  void readsEachKindOfColumnInEachFormOfFile() {
    for (const char* name : {"people.rds", "people-v2-bzip2.rds", "people-native.rds"}) {
      const Table table = tableIn(sampleFile(name));
      CHECK_CELLS(table,
                  "id: 1 2 3 4 | wage: 1.5 . . -2 | name: 'Muñoz' . 'Öckert' 'NA' | "
                  "city: 'b' 'a' . 'b' | school: 2 1 1 . | twin: 1 0 . 1 | "
                  "born: 1969-12-31 2000-02-29 . 1800-01-01 | seen: 2020-01-02 03:04:05 . . . | "
                  "long_id: '9007199254740993' '9007199254740992' . '-5' | "
                  "short_id: 1 2 . 2490000000 | spelled: '11' '12' '13' '14' | "
                  "sorted: 1.5 2 3 4 | scaled: -1 -1 1 1 | health: 1 2 . 1 | age: 30 . . 41");
      CHECK_CONTAINS(warningsOf(table), "“visits” and “pair”");
      CHECK_CONTAINS(notesOf(table), "Infinite values are missing: 1 in “wage”");
    }
  }

  void keepsLabelsAndWhyValuesAreMissing() {
    const Table table = tableIn(sampleFile("people.rds"));
    const auto reason = [&](const char* name, std::size_t row) {
      const Categories& reasons = table.column(name).reasons();
      return reasons.labels[reasons.codes[row]];
    };
    QCOMPARE(table.column("health").title(), "Own health");
    QCOMPARE(table.column("health").labels().values.at(2), "poor");
    QCOMPARE(table.column("school").labels().values.at(2), "high");
    QCOMPARE(reason("health", 2), "refused (.a)");
    QCOMPARE(reason("age", 1), "unknown (99)");
    QCOMPARE(reason("age", 2), "-1");
  }

  void findsTheDataFramesAmongFunctionsAndModels() {
    const std::string bytes = sampleFile("workspace.RData");
    const Table largest = tableIn(bytes);
    CHECK_CELLS(largest, "a: 5 6 7 | b: 'p' 'q' 'r'");
    CHECK_CONTAINS(notesOf(largest), "also offer “small” and “waves$one”");
    CHECK_CELLS(tableIn(bytes, {.sheet = "waves$one"}), "row: 'first' 'second' | x: 1 2");
    CHECK_CELLS(tableIn(bytes, {.columns = {"b"}}), "b: 'p' 'q' 'r'");
    CHECK_ERROR(tableIn(bytes, {.sheet = "smal"}), "Did you mean “small”");
    Progress progress;
    QCOMPARE(outlineOf(sourceFile("tests/data/formats/workspace.RData"), progress).sheets,
             (std::vector<std::string>{"small", "table", "waves$one"}));
  }

  void refusesCutAndDamagedFiles() {
    Progress progress;
    for (const char* name : {"people.rds", "people-v2-bzip2.rds", "workspace.RData"}) {
      const std::string packed = sampleFile(name), plain = unpack(packed, progress);
      QCOMPARE(cutsThatPass(packed), 0);
      QCOMPARE(cutsThatPass(plain), 0);
      QVERIFY(damagedCopiesRefused(plain) > 30);
    }
  }
};

KINSCOPE_SUITE(RFilesTest)

}  // namespace kinscope

#include "r_files_test.moc"
