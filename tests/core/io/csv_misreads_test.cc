#include <fmt/core.h>

#include "core/base/text.h"
#include "core/io/suspected_codes.h"
#include "core/prepare/append.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using testing::notesOf;
using testing::tableIn;
using testing::tableOtherwise;
using testing::warningsOf;

// Delimited text that has two readings, or whose likeliest reading is not the first at hand.
class CsvMisreadsTest : public QObject {
  Q_OBJECT

  // Lines in which {0} counts from `first`.
  static std::string lines(const char* pattern, int count, int first = 1) {
    std::string text;
    for (int i = first; i < first + count; ++i)
      text += fmt::format(fmt::runtime(pattern), i) + '\n';
    return text;
  }

  // The hints for `times` of each whole number from `low` to `high`, and three of each extra.
  static std::string hints(int low, int high, const std::vector<double>& extras, int times = 10) {
    std::vector<double> values;
    for (int value = low; value <= high; ++value) values.insert(values.end(), times, value);
    for (const double extra : extras) values.insert(values.end(), 3, extra);
    return join(suspectedCodes(Column::numeric("x", values)), " ");
  }

 private slots:
  void aRemarkOrAListDoesNotChooseTheDecimalMark() {
    for (const char* separator : {",", ";", "\t"}) {
      const auto read = [&](const std::string& text) {
        return tableIn(join(split(text, '|'), separator));
      };
      const Table remark = read("y|z\n" + lines("9.{:03}|ok", 40) + "9.5001|\"2,3\"\n");
      QCOMPARE(remark.column("y").numbers()[0], 9.001);
      QCOMPARE(warningsOf(remark), "");
      const Table ticked =
          read("y|z\n" + lines("9.{0:03}|\"1,2\"\n8.{0:03}|3\n7.{0:03}|\"4,1\"", 20));
      QCOMPARE(ticked.column("y").numbers()[0], 9.001);
      QVERIFY(ticked.column("z").isText());
      const Table slip = read("y|z\n" + lines("9.{:03}|1", 60) + "\"0,5\"|1\n");
      QCOMPARE(slip.column("y").numbers()[0], 9.001);
      CHECK_CONTAINS(warningsOf(slip), "“0,5”");
    }
    CHECK_CONTAINS(warningsOf(tableIn("n\tz\n" + lines("{}\t1,2", 9))), "may be lists of answers");
    const Table german = tableIn("pay;hours\n" + lines("{0}.250;{0},5", 30));
    QCOMPARE(german.column("pay").numbers()[0], 1250);
    QCOMPARE(warningsOf(german), "");
    CHECK_CELLS(tableOtherwise("a;b\n1.234;x\n", "Use the decimal comma").column("a"), "1234");
  }

  void dittoMarksSwallowNoRows() {
    for (const auto& [rows, names] :
         {std::pair("2,\",21\n3,Li,22\n4,\",23\n", "'Doe' '\"' 'Li' '\"'"),
          {"2,\",21\n3,\"Li, B\",22\n", "'Doe' '\"' 'Li, B'"},
          {"2,\",\"\n3,Li,22\n4,Li,23\n", "'Doe' '\"' 'Li' 'Li'"}}) {
      const Table table = tableIn(std::string("id,name,age\n1,Doe,20\n") + rows);
      CHECK_CELLS(table.column("name"), names);
      CHECK_CONTAINS(warningsOf(table), "A quote stands alone in line 3");
    }
    const std::string inches = "id,name,age\n1,\"Big,20\n2,Li,21\n3,Al\",22\n4,Bo,23\n";
    CHECK_CONTAINS(warningsOf(tableIn(inches)), "A quote in line 2 joins lines");
    QCOMPARE(tableOtherwise(inches, "Read stray quotes").rows(), 4U);
    QCOMPARE(warningsOf(tableIn("id,address\n1,\"Main St\nLund, SE\"\n2,x\n")), "");
  }

  void readsBackslashEscapes() {
    CHECK_CELLS(tableIn("a,b\n\"say \\\"hi\\\", then\",1\n\"5\\\"\",2\n"),
                "a: 'say \"hi\", then' '5\"' | b: 1 2");
    CHECK_CELLS(tableIn("a,b\nDoe\\, J,1\n\\N,\\N\nLi,3\n"), "a: 'Doe, J' . 'Li' | b: 1 . 3");
    CHECK_CELLS(tableIn("a,b\n\"C:\\\",1\nM\\\"uller,2\n"), "a: 'C:\\' 'M\\\"uller' | b: 1 2");
  }

  void skipsNotesBelowTheTable() {
    const std::string rows = "name,x,y\nAl,1,2\nBo,3,5\n", cells = testing::cellsOf(tableIn(rows));
    for (const char* footer : {"# end\n", "# a, b, c", "\n# one\n# two\n\n"}) {
      CHECK_CELLS(tableIn(rows + footer), cells);
      QCOMPARE(warningsOf(tableIn(rows + footer)), "");
      CHECK_CONTAINS(notesOf(tableIn(rows + footer)), "below the table");
    }
    for (const char* footer :
         {"Source: ONS, 2020\n", "(2 rows)\n", "Note: rounded,,\nSee also,,\n"}) {
      CHECK_CELLS(tableIn(rows + footer), cells);
      CHECK_CONTAINS(warningsOf(tableIn(rows + footer)), "below the table");
    }
    CHECK_CELLS(tableIn("a;b\n1;2\n3;4\n5;6\nEnd of report"), "a: 1 3 5 | b: 2 4 6");
    QCOMPARE(tableOtherwise(rows + "Note: x,,\n", "Keep the last rows").rows(), 3U);
    QCOMPARE(tableIn(rows + "#7,4,4\nLi,,\n").rows(), 4U);
    CHECK_ERROR(tableIn(rows + "Ana Gi"), "cut short");
  }

  void findsARowOfSums() {
    const std::string last = "id,sons\n1,4\n2,5\n3,7\n,16\n";
    CHECK_CONTAINS(warningsOf(tableIn(last)), "last row holds the sum of the other rows in “sons”");
    CHECK_CELLS(tableOtherwise(last, "Leave out the last"), "id: 1 2 3 | sons: 4 5 7");
    CHECK_CELLS(tableOtherwise("a,b,c\nAll,6,15\nx,1,4\ny,2,5\nz,3,6\n", "Leave out the first"),
                "a: 'x' 'y' 'z' | b: 1 2 3 | c: 4 5 6");
  }

  void doubtsAHeaderThatMayBeData() {
    const std::string bare = "1,unknown,12\n" + lines("{0},10{0},1{0}", 8, 2);
    QCOMPARE(tableIn(bare).rows(), 9U);
    CHECK_CONTAINS(warningsOf(tableIn(bare)), "It may be the header");
    QCOMPARE(tableOtherwise(bare, "Use row 1").rows(), 8U);
    QCOMPARE(tableOtherwise("Ana,F\nBo,M\nEva,F\n", "Read with no header").rows(), 3U);
    for (const std::string header : {"land,2020,2000,2010\n", "land,1,2,3\n", "land,x,1990,y\n"}) {
      QCOMPARE(join(tableIn(header + lines("C{0},{0}.5,7,{0}", 9)).names(), ",") + '\n', header);
    }
  }

  void skipsSeveralRowsBelowTheHeader() {
    const std::string text = "Q1,Q2\nAge?,School?\n{a},{b}\n" + lines("3{0},{0}", 4);
    CHECK_CELLS(tableIn(text), "Q1: 31 32 33 34 | Q2: 1 2 3 4");
    QCOMPARE(tableOtherwise(text, "Keep line 2 to line 3").rows(), 6U);
  }

  void readsRowNamesAndShortRows() {
    const Table counted = tableIn("a\tb\n" + lines("{0}\t1{0}\t5", 3));
    CHECK_CELLS(counted, "row: 1 2 3 | a: 11 12 13 | b: 5 5 5");
    QCOMPARE(warningsOf(counted), "");
    CHECK_CELLS(tableOtherwise("a,b\n" + lines("{0},1{0},5", 3), "Leave the last column"),
                "a: 1 2 3 | b: 11 12 13 | v3: 5 5 5");
    const std::string cut = "id\tx\tnote\n1\t5\tok\n" + lines("{}\t6", 3, 2);
    CHECK_CELLS(tableIn(cut), "id: 1 2 3 4 | x: 5 6 6 6 | note: 'ok' . . .");
    CHECK_CONTAINS(warningsOf(tableIn(cut)), "Line 3 has fewer cells");
    QCOMPARE(warningsOf(tableOtherwise(cut, "Accept short rows")), "");
    CHECK_ERROR(tableIn(cut, {.padShortRows = false}), "Line 3 has 2 cells");
  }

  void dottedIdsNeverMerge() {
    const std::string rows = lines("1,7.{}", 12);
    QCOMPARE(tableIn("n,family\n" + rows).column("family").texts().count(), 12U);
    QCOMPARE(warningsOf(tableIn("n,family\n" + rows)), "");
    const std::string late = "n,x\n" + lines("1,{}.1", 900) + "1,1.10\n";
    QCOMPARE(tableIn(late).column("x").texts().count(), 901U);
    QVERIFY(!tableOtherwise(late, "Read “x” as numbers").column("x").isText());
    CHECK_CELLS(tableIn("n,x\n1,7.1\n1,7.10\n1,7.05\n").column("x"), "7.1 7.1 7.05");
    CHECK_CONTAINS(warningsOf(tableIn("famid,x\n1.23457E+17,1\n1.23458E+17,2\n")), "“famid” has");
    QCOMPARE(warningsOf(tableIn("gdp,x\n1.23457E+12,1\n1.23458E+12,2\n")), "");
  }

  void paddedAmountsAreNumbers() {
    const Table table =
        tableIn("father_educ,income,x,zip,id\n06,00450,01,01234,01\n12,12000,11,12345,02\n");
    CHECK_CELLS(
        table,
        "father_educ: 6 12 | income: 450 12000 | x: 1 11 | zip: '01234' '12345' | id: '01' '02'");
    QCOMPARE(warningsOf(table), "");
    CHECK_CELLS(tableOtherwise("n,x\n1,0450\n2,1200\n", "Read “x” as").column("x"), "450 1200");
  }

  void noneMayBeZero() {
    const std::string text = "n,kids\n1,None\n2,2\n3,1\n";
    CHECK_CONTAINS(warningsOf(tableIn(text)),
                   "“None” in 1 row was read as missing, but may mean 0");
    CHECK_CELLS(tableOtherwise(text, "Read “None” as 0").column("kids"), "0 2 1");
    QCOMPARE(warningsOf(tableIn(text + "4,0\n")), "");
  }

  void hintsAtTheCodesOfSurveys() {
    QCOMPARE(hints(0, 20, {-1, -2}), "-2 -1");
    QCOMPARE(hints(1900, 1950, {-1, -2, -3, -4, -5}), "-5 -4 -3 -2 -1");
    QCOMPARE(hints(0, 1, {-4, -5}), "-5 -4");
    QCOMPARE(hints(1, 2, {-1}), "-1");
    QCOMPARE(hints(0, 10, {77, 88, 99}), "77 88 99");
    QCOMPARE(hints(1, 5, {7, 8, 9}), "7 8 9");
    QCOMPARE(hints(100, 400, {6666, 7777, 8888}), "6666 7777 8888");
    QCOMPARE(hints(714'000, 714'020, {999'998, 999'999}), "999998 999999");
    QCOMPARE(hints(1'200'000, 1'200'020, {999'999}), "999999");
    QCOMPARE(hints(1, 40, {999.9}), "999.9");
    for (const auto& [low, high] :
         {std::pair(-1, 1), {-3, 3}, {-2, 6}, {-9, 9}, {0, 99}, {1, 9}, {1, 999}, {18, 88}}) {
      QCOMPARE(hints(low, high, {}), "");
    }
    QCOMPARE(hints(1, 1, {-1}), "");
    CHECK_CELLS(tableOtherwise("n,died\n1,9999-12-31\n2,1990-01-02\n", "Declare").column("died"),
                ". 1990-01-02");
  }

  void declaredCodesMatchOrAreReported() {
    const std::string text = "b;zip\n999,9;099\n3,5;003\n";
    const Table table = tableIn(text, {.missingCodes = {{{"999,9", "99"}}}});
    CHECK_CELLS(table, "b: . 3.5 | zip: . '003'");
    QCOMPARE(warningsOf(table), "");
    CHECK_CONTAINS(warningsOf(tableIn(text, {.missingCodes = {{{"999.9", "-9"}, {"b"}}}})),
                   "No cell matches the declared missing code “-9” in “b”");
  }

  void reasonsForMissingFollowTheirRows() {
    const Table first = tableIn("n,x\n1,.a\n2,-9\n3,NA\n4,5\n", {.missingCodes = {{{"-9"}}}});
    const Table both = appendTables(first, tableIn("n,x\n1,.b\n2,.a\n3,4\n"), {"b"});
    const Column picked = both.column("x").select(std::vector<Row>{5, 4, 3, 2, 1, 0});
    CHECK_CELLS(Column::text("", picked.reasons()), "'.a' '.b' . . '-9' '.a'");
  }

  void guessesLatinCodePagesAndShowsTheOthers() {
    for (const auto& [bytes, cells] : {std::pair("Mu\xA4oz\nMart\xA1n\n", "'Muñoz' 'Martín'"),
                                       {"P\x8Erez\nM\x9Fller\n", "'Pérez' 'Müller'"},
                                       {"Dvo\xF8\xE1k\nN\xECmec\n", "'Dvořák' 'Němec'"},
                                       {"\xA3ukasz\nW\xF3jcik\n", "'Łukasz' 'Wójcik'"}}) {
      const Table table = tableIn(std::string("name\n") + bytes);
      CHECK_CELLS(table.column("name"), cells);
      CHECK_CONTAINS(warningsOf(table), "does not state its encoding");
    }
    CHECK_CELLS(tableOtherwise("name\nY\xFDlmaz\n", "Windows-1254: Yılmaz"), "name: 'Yılmaz'");
    QCOMPARE(warningsOf(tableIn("a\nMu\xF1oz\nS\xF8ren\nO\x92Neil\n\xC9mile\n20 \xB0\n\xB5mol\n")),
             "");
  }
};

KINSCOPE_SUITE(CsvMisreadsTest)

}  // namespace kinscope

#include "csv_misreads_test.moc"
