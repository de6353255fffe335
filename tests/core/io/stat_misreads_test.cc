#include <csignal>

#include "core/io/isolated.h"
#include "core/io/readstat_parser.h"
#include "tests/core/io/stat_bytes.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using testing::bytesOf;
using testing::doubleBytes;
using testing::notesOf;
using testing::padded;
using testing::SasFile;
using testing::SpssFile;
using testing::StataFile;
using testing::tableIn;
using testing::tableOtherwise;
using testing::warningsOf;

// Sound files that ReadStat alone refuses or misreads.
class StatMisreadsTest : public QObject {
  Q_OBJECT

  static StataFile stataColumn(const StataFile::Variable& variable,
                               const std::vector<double>& values) {
    StataFile file{.variables = {variable}, .rows = values.size()};
    for (const double value : values) {
      file.data +=
          variable.type == StataFile::kFloat  ? testing::floatBytes(static_cast<float>(value))
          : variable.type == StataFile::kLong ? bytesOf(static_cast<std::int64_t>(value), 4)
                                              : doubleBytes(value);
    }
    return file;
  }

 private slots:
  void readsEveryStataFormatWithItsLongStrings() {
    for (const auto& [release, bits] :
         {std::pair(118, 16), {119, 24}, {119, 16}, {120, 16}, {121, 24}}) {
      StataFile file{release, {{"n"}, {"name", StataFile::kStrL}}, 4};
      file.addLongString(2, 1, "Ruiz");
      file.addLongString(2, 2, "Lind");
      for (const std::uint64_t row : {1, 2, 0, 1}) {
        file.data +=
            doubleBytes(static_cast<double>(row)) + bytesOf(row == 0 ? 0 : 2 | row << bits, 8);
      }
      const Table table = tableIn(file.bytes());
      CHECK_CELLS(table, "n: 1 2 0 1 | name: 'Ruiz' 'Lind' . 'Ruiz'");
      QCOMPARE(warningsOf(table), "");
      CHECK_CELLS(tableIn(file.bytes(), {.columns = {"n"}}), "n: 1 2 0 1");
    }
  }

  void namesWhatIsUnsupported() {
    CHECK_ERROR(tableIn(StataFile{120, {{"a", StataFile::kAlias}}}.bytes()), "alias variables");
    CHECK_ERROR(tableIn(StataFile{122, {{"a"}}}.bytes()), "format 122 is newer");
    CHECK_ERROR(tableIn(padded(bytesOf(28, 8) + "ENCRYPTEDSAV", 64)), "is encrypted");
  }

  void floatsAreTheDecimalsThatWereTyped() {
    const std::vector<double> typed = {0.1, -999.9, 12345.67, 0.000977, 16'000'000, 0};
    const Table table = tableIn(stataColumn({"w", StataFile::kFloat}, typed).bytes());
    QVERIFY(std::equal(typed.begin(), typed.end(), table.column("w").numbers().begin()));
    CHECK_CONTAINS(warningsOf(tableIn(stataColumn({"famid", StataFile::kFloat}, {2e7}).bytes())),
                   "“famid” with too few digits");
  }

  void periodsAreDates() {
    const auto read = [](const char* format) {
      return tableIn(stataColumn({"t", StataFile::kDouble, format}, {-1, 0, 53}).bytes());
    };
    CHECK_CELLS(read("%tm"), "t: 1959-12-01 1960-01-01 1964-06-01");
    CHECK_CELLS(read("%-tqCCYY"), "t: 1959-10-01 1960-01-01 1973-04-01");
    CHECK_CELLS(read("%tw"), "t: 1959-12-24 1960-01-01 1961-01-08");
    CHECK_CELLS(read("%th"), "t: 1959-07-01 1960-01-01 1986-07-01");
    CHECK_CELLS(read("%ty"), "t: -1 0 53");
  }

  void labelsShowCodesAndSayWhyAValueIsMissing() {
    constexpr std::int32_t kDot = 2'147'483'621, kDotA = kDot + 1;
    StataFile file = stataColumn({"educ", StataFile::kLong}, {12, 14, 15, 15, kDotA, kDot, 16});
    file.labels = {
        {14, "Father unknown"}, {15, "Don’t know"}, {17, "Refusal"}, {kDotA, "Not asked"}};
    CHECK_CONTAINS(warningsOf(tableIn(file.bytes())), "answer: 15 in “educ”.");
    const Table table = tableOtherwise(file.bytes(), "Declare the codes");
    CHECK_CELLS(table, "educ: 12 14 . . . . 16");
    const Report report = testing::runAnalysis(
        "describe", R"({"data": "d", "frequencies": ["educ"]})", {{"d", table}});
    const auto countOf = [&](const char* value) {
      return testing::cellOf(report.table("frequencies"), {{"value", value}}, "count");
    };
    QCOMPARE(countOf("Missing: Don’t know (15)"), 2);
    QCOMPARE(countOf("Missing: Not asked (.a)"), 1);
    QCOMPARE(countOf("Missing: other"), 1);
  }

  void guessesTheCodePageOfAnOldStataFile() {
    const StataFile file{117, {{"name", 8}}, 2, padded("Mu\xA4oz", 8) + padded("P\x82rez", 8)};
    CHECK_CELLS(tableIn(file.bytes()), "name: 'Muñoz' 'Pérez'");
    CHECK_CONTAINS(warningsOf(tableIn(file.bytes())), "CP850 is a guess");
  }

  void readsAGermanSpssFileAndNamesItsWeight() {
    SpssFile file{.created = "01 Dez 24", .rows = 1, .data = doubleBytes(5) + doubleBytes(2)};
    file.addVariable("X");
    file.addVariable("W");
    CHECK_CELLS(tableIn(file.bytes()), "X: 5 | W: 2");
    QCOMPARE(warningsOf(tableIn(file.bytes())), "");
    file.weight = 2;
    CHECK_CONTAINS(warningsOf(tableIn(file.bytes())), "weights the cases of this file by “W”");
  }

  void keepsLongSpssStringsWhole() {
    SpssFile file{.rows = 1, .longWidths = std::string("Q2=00300\0\tQ21=00300\0\t", 21)};
    // The second segment of Q2 has the name of the next variable.
    for (const auto& [name, width] :
         {std::pair("Q2", 255), {"Q21", 48}, {"Q21", 255}, {"Q211", 48}}) {
      file.addVariable(name, width);
    }
    for (const char letter : {'a', 'b'}) {
      file.data += std::string(255, letter) + ' ' + padded(std::string(45, letter), 48, ' ');
    }
    CHECK_CELLS(tableIn(file.bytes()),
                fmt::format("Q2: '{}' | Q21: '{}'", std::string(300, 'a'), std::string(300, 'b')));
  }

  void leavesOutRowsDeletedInSas() {
    for (const bool compressed : {false, true}) {
      SasFile file{{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, {0, 3, 8}, compressed};
      const Table table = tableIn(file.bytes());
      CHECK_CELLS(table, "x: 2 3 5 6 7 8 10");
      CHECK_CONTAINS(notesOf(table), "Left out 3 rows that were deleted");
      Progress progress;
      QCOMPARE(readBytes(file.bytes(), {}, progress, 1).table.column("x").numbers()[0], 2);
      file.uncountedDeletions = 1;
      CHECK_CONTAINS(warningsOf(tableIn(file.bytes())), "4 rows that were deleted in SAS");
    }
  }

  void tellsSasDatesByTheWholeNameOfTheirFormat() {
    const auto read = [](const char* format) {
      return tableIn(SasFile{.values = {86'400}, .format = format}.bytes());
    };
    for (const char* format : {"", "DATEGRP", "YEARS", "DDMMYYGRP", "TIME"}) {
      CHECK_CELLS(read(format), "x: 86400");
    }
    for (const char* format : {"DATE9", "NLDATE", "EURDFDD", "YYQ6", "DDMMYYS", "YEAR4"}) {
      CHECK_CELLS(read(format), "x: 2196-07-21");
    }
    for (const char* format : {"DATETIME", "E8601DN", "NLDATM"}) {
      CHECK_CELLS(read(format), "x: 1960-01-02");
    }
  }

  void readsOneDataSetOfATransportFile() {
    const std::string sons = testing::transportMember("SONS", "A", 3);
    const std::string bytes =
        testing::transportFile(sons + testing::transportMember("DADS", "B", 2));
    CHECK_CELLS(tableIn(bytes), "A: 1 2 3");
    CHECK_CONTAINS(warningsOf(tableIn(bytes)), "also offer “DADS”");
    CHECK_CELLS(tableOtherwise(bytes, "Read “DADS”"), "B: 1 2");
    CHECK_ERROR(tableIn(bytes, {.sheet = "DAD"}), "Did you mean “DADS”?");
    QCOMPARE(warningsOf(tableIn(testing::transportFile(sons))), "");
  }

  void progressFollowsTheBytesHoweverFewCellsAreLoaded() {
    constexpr std::size_t kRows = 3000, kWidth = 2000;
    const std::string bytes =
        StataFile{118, {{"x"}, {"wide", kWidth}}, kRows, padded("", kRows * (8 + kWidth))}.bytes();
    std::vector<double> reports;
    parseWithReadStat({bytes}, FileFormat::Stata, {.columns = {"x"}}, kAllRows,
                      [&](double done) { reports.push_back(done); });
    QVERIFY(reports.size() >= 5 && reports.back() > 0.8);
  }

  void aFailedDriveIsNotCalledADamagedFile() {
#ifdef _WIN32
    QSKIP("Readers run in the same process on Windows.");
#else
    Progress progress;
    char byte = 0;
    Isolated failing([](const Isolated::Send&) { std::raise(SIGBUS); }, progress);
    CHECK_ERROR(failing.receive(&byte, 1), "Check its drive");
#endif
  }
};

KINSCOPE_SUITE(StatMisreadsTest)

}  // namespace kinscope

#include "stat_misreads_test.moc"
