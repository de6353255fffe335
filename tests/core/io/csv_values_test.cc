#include <fmt/core.h>

#include <cmath>
#include <random>

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using testing::tableIn;
using testing::warningsOf;

// What cells become.
class CsvValuesTest : public QObject {
  Q_OBJECT

  // The table of a numbering and one column with these cells.
  static Table withCells(const std::string& name, const std::vector<std::string>& cells,
                         const ReadOptions& options = {}, char separator = ',') {
    std::string text = fmt::format("n{}{}\n", separator, name);
    for (const std::string& cell : cells) text += fmt::format("1{}{}\n", separator, cell);
    return tableIn(text, options);
  }
  static Column columnOf(const std::vector<std::string>& cells, const ReadOptions& options = {}) {
    return withCells("x", cells, options).column("x");
  }

 private slots:
  void missingWordsAreMissingAmongNumbersOnly() {
    CHECK_CELLS(columnOf({"1", "", "NA", ".", ".a", "NaN", "#N/A", "n/a", "2"}),
                "1 . . . . . . . 2");
    CHECK_CELLS(columnOf({"Na", "Null", "Nan", "Li", ""}), "'Na' 'Null' 'Nan' 'Li' .");
    CHECK_CELLS(columnOf({"\"Li\"", "NA", "\"NA\""}), "'Li' . 'NA'");
    CHECK_CELLS(columnOf({"F12", "NA", "F13"}), "'F12' . 'F13'");
    CHECK_CONTAINS(warningsOf(withCells("x", {"LI", "NA"})), "“NA” in 1 row counts as a value");
  }

  void surveyCodesAreDeclaredOrHintedAt() {
    const std::string text = "a,b,c\n1,30,x\n-9,999,-9\n2,-9.0,y\nrefused,41,z\n";
    CHECK_CONTAINS(warningsOf(tableIn(text)), "-9 in “a” and -9/999 in “b”");
    const Table table =
        tableIn(text, {.missingCodes = {{.codes = {"-9", "refused"}}, {{"999"}, {"b"}}}});
    CHECK_CELLS(table, "a: 1 . 2 . | b: 30 . . 41 | c: 'x' . 'y' 'z'");
    QVERIFY(warningsOf(table).empty());
    QVERIFY(warningsOf(withCells("age", {"30", "85", "99"})).empty());
  }

  void aStrayWordIsCited() {
    for (const std::size_t row : {0, 7, 4000}) {
      std::vector<std::string> cells(5000);
      for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = fmt::format("{}.5", i);
      cells[row] = "ten";
      const Table table = withCells("x", cells);
      QCOMPARE(table.rows(), 5000U);
      QVERIFY(table.column("x").missingAt(row));
      QCOMPARE(table.column("x").numbers()[4999], 4999.5);
      CHECK_CONTAINS(warningsOf(table), "row " + withCommas(row + 1) + " is “ten”");
    }
    const Table many = withCells("x", {"1", "2", "3", "more", "more"});
    QVERIFY(many.column("x").isText());
    CHECK_CONTAINS(warningsOf(many), "row 4 is “more”");
    CHECK_CONTAINS(warningsOf(withCells("x", {"1", "2", "Inf"})), "row 3 is “Inf”");
    CHECK_CONTAINS(warningsOf(tableIn("a;b\n1;0,5\n2;1,25\n3;1.60\n")),
                   "row 3 is “1.60”. The decimal mark of this file is the comma.");
  }

  void idsStayExact() {
    CHECK_CELLS(columnOf({"000123", "123", "NA"}), "'000123' '123' .");
    CHECK_CELLS(columnOf({"9007199254740993", "9007199254740992"}),
                "'9007199254740993' '9007199254740992'");
    CHECK_CELLS(columnOf({"1E2", "100"}), "'1E2' '100'");
    CHECK_CELLS(columnOf({"2490000000", "9007199254740992"}), "2490000000 9007199254740992");
    CHECK_CELLS(withCells("family", {"135", "136", "136A"}).column("family"), "'135' '136' '136A'");
    CHECK_CELLS(columnOf({"01", "02"}, {.types = {{"x", ColumnType::Numeric}}}), "1 2");
    CHECK_CELLS(columnOf({"01", "02.5"}), "1 2.5");
  }

  void oneDecimalMarkServesTheWholeFile() {
    CHECK_CELLS(tableIn("a;b\n1.234;0,5\n2;1,234\n"), "a: 1234 2 | b: 0.5 1.234");
    CHECK_CELLS(tableIn("a;b\n1.234;0.5\n2;1,234\n"), "a: 1.234 2 | b: 0.5 1234");
    const Table mixed = withCells("x", {"0,5", "1,5", "2,5", "3.5"}, {}, ';');
    CHECK_CELLS(mixed.column("x"), "0.5 1.5 2.5 .");
    CHECK_CONTAINS(warningsOf(mixed), "row 4 is “3.5”");

    std::vector<std::string> late(3000, "1.234");
    late.emplace_back("0,5");
    QCOMPARE(withCells("x", late, {}, ';').column("x").numbers()[0], 1.234);
    late.insert(late.end(), 500, "0,5");
    QCOMPARE(withCells("x", late, {}, ';').column("x").numbers()[0], 1234.0);
  }

  void anAmbiguousMarkIsNamedAndCanBeChosen() {
    CHECK_CONTAINS(warningsOf(withCells("x", {"1.234"}, {}, ';')), "1.234, but could be 1234");
    const Table chosen = withCells("x", {"1.234"}, {.decimalMark = ','}, ';');
    CHECK_CELLS(chosen.column("x"), "1234");
    QVERIFY(warningsOf(chosen).empty());
    CHECK_CELLS(tableIn("a,b\n1,5\n", {.decimalMark = ','}), "a: 1 | b: 5");
  }

  void readsDates() {
    CHECK_CELLS(columnOf({"1819-05-24", "2024/01/31", "31.01.2024", "31 Jan 2024", "31jan2024",
                          "\"Jan 31, 2024\"", "2024-01-31T14:30:05", "NA"}),
                "1819-05-24 2024-01-31 2024-01-31 2024-01-31 2024-01-31 2024-01-31 "
                "2024-01-31 14:30:05 .");
    CHECK_CELLS(columnOf({"1/2/2024", "13/2/2024"}), "2024-02-01 2024-02-13");
    CHECK_CELLS(columnOf({"1/2/2024", "2/13/2024"}), "2024-01-02 2024-02-13");
    CHECK_CONTAINS(warningsOf(withCells("x", {"1/2/2024"})), "the day or the month may come first");
    CHECK_CELLS(columnOf({"1/2/2024"}, {.dateOrder = DateOrder::MonthFirst}), "2024-01-02");
    CHECK_CELLS(columnOf({"20240131"}, {.types = {{"x", ColumnType::Date}}}), "2024-01-31");
    CHECK_CELLS(columnOf({"2023-02-29"}), "'2023-02-29'");
  }

  void citesTwoSpellingsOfOneValue() {
    CHECK_CONTAINS(warningsOf(withCells("x", {"Öl", "no", "öl."})), "both “Öl” and “öl.”");
  }

  void readsTruthValues() { CHECK_CELLS(columnOf({"TRUE", "false", "NA"}), "1 0 ."); }

  void roundsEveryNumberCorrectly() {
    std::mt19937_64 random(1);
    std::vector<std::string> cells;
    for (int i = 0; i < 20000; ++i) {
      const double value = std::normal_distribution()(random) * std::pow(10, i % 24 - 10);
      cells.push_back(i % 5 == 0 ? fmt::format("{:e}", value)
                                 : fmt::format("{:.{}f}", value, i % 19));
    }
    const Numbers numbers = columnOf(cells).numbers();
    for (std::size_t i = 0; i < cells.size(); ++i) QVERIFY(numbers[i] == *parseNumber(cells[i]));
  }

  // Several pieces, with cuts that fall inside quoted cells, among empty lines and within CR LF.
  void aLargeFileReadsTheSameOnAnyNumberOfThreads() {
    for (const std::string inside : {" ", "\n7,8\n", "\n\"\"\n"}) {
      constexpr int kRows = 150'000;
      std::string text = "n,word\r\n";
      for (int i = 0; i < kRows; ++i) {
        text +=
            fmt::format("{},\"w{}{}end\"\r\n{}", i, i % 1000, inside, i % 97 == 0 ? "\r\n" : "");
      }
      for (const int threads : {1, 2}) {
        Table table;
        withThreads(threads, [&] { table = tableIn(text); });
        QCOMPARE(table.rows(), std::size_t{kRows});
        const Categories& words = table.column("word").texts();
        QCOMPARE(words.count(), 1000U);
        const Numbers& numbers = table.column("n").numbers();
        for (int i = 0; i < kRows; ++i) QVERIFY(numbers[i] == i && words.codes[i] == i % 1000);
      }
    }
  }
};

KINSCOPE_SUITE(CsvValuesTest)

}  // namespace kinscope

#include "csv_values_test.moc"
