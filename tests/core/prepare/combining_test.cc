#include <map>
#include <random>

#include "core/prepare/append.h"
#include "core/prepare/look_up.h"
#include "core/prepare/merge.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using testing::notesOf;
using testing::tableIn;
using testing::warningsOf;

class CombiningTest : public QObject {
  Q_OBJECT

  const Table people_ = tableIn("id,town,y\n1,a,10\n2,b,20\n3,a,30\n4,,40\n5,z,50\n");
  const Table towns_ = tableIn("town,size,y\nb,200,1\na,100,2\nc,300,3\n,400,4\n");
  // 2, 3, 4 and 5 are the children of 1; 6 and 7 of 2 and 3. The fathers of 1, 8 and 9 are unknown.
  const Table family_ = tableIn(
      "id,dad,sex,y\n1,0,M,5\n2,1,M,10\n3,1,M,20\n4,1,F,99\n5,1,M,40\n6,2,M,1\n7,3,F,2\n8,0,M,3\n"
      "9,,M,4\n10,8,M,6\n11,77,M,7\n");

 private slots:
  void mergesManyToOneAndReports() {
    const Table merged = mergeTables(people_, towns_, {"towns", {"town"}});
    CHECK_CELLS(merged,
                "id: 1 2 3 4 5 | town: 'a' 'b' 'a' . 'z' | y: 10 20 30 40 50 | size: 100 200 100 . "
                ". | y_towns: 2 1 2 . .");
    CHECK_CONTAINS(
        notesOf(merged),
        "3 of 5 rows matched; 2 did not (1 with no key), kept; 2 rows are only there, left out");
  }

  void keepsTheRowsThatAreAskedFor() {
    MergeOptions options{"towns", {"town"}};
    options.columns = {"size"};
    options.keep = MergeOptions::Keep::Matched;
    CHECK_CELLS(mergeTables(people_, towns_, options),
                "id: 1 2 3 | town: 'a' 'b' 'a' | y: 10 20 30 | size: 100 200 100");
    options.keep = MergeOptions::Keep::Both;
    CHECK_CELLS(mergeTables(people_, towns_, options),
                "id: 1 2 3 4 5 . . | town: 'a' 'b' 'a' . 'z' 'c' . | y: 10 20 30 40 50 . . | size: "
                "100 200 100 . . 300 400");
  }

  void citesARepeatedKey() {
    CHECK_ERROR(mergeTables(towns_, people_, {"people", {"town"}}),
                "not unique in “people”: rows 1 and 3 both have town = a");
    CHECK_ERROR(
        mergeTables(people_, towns_, {"towns", {"town"}, {}, MergeOptions::Match::OneToOne}),
        "not unique here");
    CHECK_ERROR(mergeTables(people_, towns_, {"towns", {"id"}}),
                "In “towns”: There is no column “id”");
  }

  void matchesIdsAsTheyAreWritten() {
    const Table merged =
        mergeTables(tableIn("k\n7\n8\n"), tableIn("id,v\n7,1\n008,2\n"), {"b", {"k"}, {"id"}});
    CHECK_CELLS(merged, "k: 7 8 | v: 1 .");
    CHECK_CONTAINS(warningsOf(merged), "compared as text");
  }

  void agreesWithAMapOnTwoKeys() {
    std::mt19937 random(1);
    std::map<std::pair<int, int>, double> truth;
    while (truth.size() < 300) truth[{random() % 25, random() % 25}] = random() % 1000;
    std::string right = "a,b,v\n";
    for (const auto& [key, value] : truth)
      right += fmt::format("{},t{},{}\n", key.first, key.second, value);
    std::string left = "a,b\n";
    for (int i = 0; i < 625; ++i) left += fmt::format("{},t{}\n", i / 25, i % 25);
    const Numbers found =
        mergeTables(tableIn(left), tableIn(right), {"r", {"a", "b"}}).column("v").numbers();
    for (int i = 0; i < 625; ++i) {
      const auto entry = truth.find({i / 25, i % 25});
      QVERIFY(entry == truth.end() ? isMissing(found[i]) : found[i] == entry->second);
    }
  }

  void appendsByName() {
    const Table both = appendTables(tableIn("a,b,c\n1,x,5\n"), tableIn("B,a,d\ny,2,7\nx,3,8\n"),
                                    {"wave2", "later"});
    CHECK_CELLS(both, "a: 1 2 3 | b: 'x' 'y' 'x' | c: 5 . . | d: . 7 8 | later: 0 1 1");
    QCOMPARE(both.column("b").texts().count(), 2U);
    CHECK_CONTAINS(notesOf(both), "Only one of the two has “c” and “d”");
    CHECK_CONTAINS(warningsOf(appendTables(tableIn("a\n1\n"), tableIn("a\nx\n"), {"b"})),
                   "became text");
    CHECK_ERROR(appendTables(tableIn("a\n1\n"), tableIn("b\n1\n"), {"b"}), "no column in common");
  }

  void looksUpAFather() {
    const Table table = lookUpRelatives(family_, {"id", "dad", {"y"}, "father_"});
    CHECK_CELLS(table.column("father_y"), ". 5 5 5 5 10 20 . . 3 .");
    CHECK_CONTAINS(notesOf(table),
                   "found in 7 of 11 rows; the id is empty or 0 in 3, and not in the file in 1");
    CHECK_ERROR(lookUpRelatives(family_, {"sex", "dad", {"y"}, "f_"}),
                "rows 1 and 2 both have sex = M");
  }

  void looksUpIdsThatLostTheirZeros() {
    const Table table = lookUpRelatives(tableIn("id,dad,y\n007,,1\n010,7,2\n100,10,3\n101,100,4\n"),
                                        {"id", "dad", {"y"}, "f_"});
    CHECK_CELLS(table.column("f_y"), ". 1 2 3");
    CHECK_CONTAINS(warningsOf(table), "only by leading zeros, such as “7” and “007”");
    const Table apart = tableIn("id,dad,y\n007,,1\n07,,2\n8,7,3\n9,07,4\n");
    CHECK_CELLS(lookUpRelatives(apart, {"id", "dad", {"y"}, "f_"}).column("f_y"), ". . . 2");
    CHECK_CONTAINS(
        warningsOf(mergeTables(tableIn("id\n07\n"), tableIn("id,v\n007,1\n"), {"b", {"id"}})),
        "only by leading zeros");
  }

  void minusOneIsNobodysFather() {
    const LookUpOptions uncles{"id",   "dad", {"y"}, "u_", LookUpOptions::Take::FirstSibling,
                               {"dad"}};
    CHECK_CELLS(lookUpRelatives(tableIn("id,dad,y\n1,-1,5\n2,-1,6\n3,1,7\n"), uncles).column("u_y"),
                ". . .");
  }

  void unknownParentsMakeNoFamily() {
    LookUpOptions uncles{"id",    "dad",         {"y"}, "uncle_", LookUpOptions::Take::FirstSibling,
                         {"dad"}, "sex == \"M\""};
    CHECK_CELLS(lookUpRelatives(family_, uncles).column("uncle_y"), ". . . . . 20 10 . . . .");
    uncles.take = LookUpOptions::Take::SiblingMean;
    CHECK_CELLS(lookUpRelatives(family_, uncles).column("uncle_y"), ". . . . . 30 25 . . . .");
    const Table padded = tableIn("id,dad,y\n000,000,1\n001,000,2\n002,001,3\n");
    CHECK_CELLS(lookUpRelatives(padded, {"id", "dad", {"y"}, "f_"}).column("f_y"), ". . 2");
  }
};

KINSCOPE_SUITE(CombiningTest)

}  // namespace kinscope

#include "combining_test.moc"
