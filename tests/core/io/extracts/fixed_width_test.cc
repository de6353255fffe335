#include "core/io/file_outline.h"
#include "core/project/data_import_json.h"
#include "tests/core/io/extracts/samples.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class FixedWidthTest : public QObject {
  Q_OBJECT

  // In the form of an IPUMS codebook.
  static constexpr const char* kDdi = R"(<?xml version="1.0"?><codeBook xmlns="ddi:codebook:2_5">
<fileDscr><fileTxt><fileStrc type="hierarchical">
<recGrp keyvar="SERIAL" recidvar="RECTYPE" rectype="P"><labl>Person Record</labl></recGrp>
<recGrp recidvar="RECTYPE" rectype="H"><labl>Household Record</labl></recGrp>
</fileStrc><fileType charset="ISO-8859-1"/></fileTxt></fileDscr><dataDscr>
<var name="RECTYPE" rectype="H P"><location StartPos="1" EndPos="1"/><varFormat type="character"/></var>
<var name="SERIAL" rectype="H P"><location StartPos="2" EndPos="3"/></var>
<var name="STATE" rectype="H"><location StartPos="4" EndPos="5"/><labl>State</labl>
<catgry><catValu>01</catValu><labl>Alabama</labl></catgry></var>
<var name="WT" dcml="2" rectype="P"><location StartPos="4" EndPos="7"/></var>
<var name="INC" rectype="P"><location StartPos="8" EndPos="10"/>
<codInstr><![CDATA[Codes999 = N.I.U.
Values can be negative.]]></codInstr></var></dataDscr></codeBook>)";
  static constexpr const char* kRecords =
      "H0101\nP011234-05\nP010050120\nH0202\nH0303\nP030100007\n";

  static Table beside(std::string_view data, const std::map<std::string, std::string>& files,
                      const ReadOptions& options = {}, const char* name = "a.dat") {
    const ScratchFolder folder;
    for (const auto& [own, contents] : files) folder.write(own, contents);
    Progress progress;
    return readTable(folder.write(name, data), options, progress);
  }

 private slots:
  void joinsEachPersonToTheHousehold() {
    const Table table = beside(gzipped(kRecords), {{"a.xml", kDdi}}, {}, "a.dat.gz");
    CHECK_CELLS(
        table,
        "RECTYPE: 'P' 'P' 'P' | SERIAL: 1 1 3 | STATE: 1 1 3 | WT: 12.34 0.5 1 | INC: -5 120 7");
    QCOMPARE(table.column("STATE").title(), "State");
    QCOMPARE(table.column("STATE").labels().values.at(1), "Alabama");
    QCOMPARE(table.column("INC").labels().values.at(999), "N.I.U.");
    CHECK_CONTAINS(notesOf(table), "Left out 1 household record");
    CHECK_CELLS(beside(kRecords, {{"a.xml", kDdi}}, {.recordType = "H"}),
                "RECTYPE: 'H' 'H' 'H' | SERIAL: 1 2 3 | STATE: 1 2 3");
  }

  void refusesDataThatDoNotFitTheCodebook() {
    const auto read = [](const char* data) { return beside(data, {{"a.xml", kDdi}}); };
    CHECK_ERROR(read("H0101\nP011234-05\nP0100"), "Line 3 has 5 characters");
    CHECK_ERROR(read("H0101\nP011234-0599\n"), "codebook of another extract");
    CHECK_ERROR(read("H0101\nP021234-05\n"), "Line 2 has another “SERIAL”");
    CHECK_ERROR(read("H0101\nX011234-05\n"), "record type “X”");
    CHECK_ERROR(read("P011234-05\nH0202\nP021234-05\n"), "Line 1");
    CHECK_ERROR(beside(kRecords, {{"a.xml", std::string(kDdi).substr(0, 500)}}), "“a.xml”");
    CHECK_ERROR(tableIn(kDdi), "layout of a fixed-width file");
  }

  void readsAStataDictionaryWithTheLabelsOfItsDoFile() {
    const Table table = beside(
        "title\n007 1234\n2\n008 1.50\n1\n",
        {{"A.DCT",
          "* Note\ninfile dictionary {\n_firstlineoffile(2) _lines(2)\n"
          "_column(1) str3 id %3s \"Person\"\n_skip(1) float pay %4.2f\n_line(2) byte sex "
          "%1f\n}\n"},
         {"A.DO",
          "#delimit ;\nlabel define s\n 1 \"Man\" -9 `\"Said \"no\"\"';\nlabel values sex s;"}});
    CHECK_CELLS(table, "id: '007' '008' | pay: 12.34 1.5 | sex: 2 1");
    QCOMPARE(table.column("id").title(), "Person");
    QCOMPARE(table.column("sex").labels().values,
             (std::map<double, std::string>{{-9, "Said \"no\""}, {1, "Man"}}));
  }

  void readsAnInfixCommand() {
    const std::string file =
        "clear\nquietly infix ///\n  int year 1-4 /* to */ double wt 5 - 8 ///\n  str s 9 ///\n"
        "  using `\"data/a.dat\"'\nreplace wt = wt / 100\nlabel var wt `\"Weight\"'\n";
    const Table table = beside("199012345\n", {{"a.do", file}});
    CHECK_CELLS(table, "year: 1990 | wt: 12.34 | s: '5'");
    QCOMPARE(table.column("wt").title(), "Weight");
    QCOMPARE(warningsOf(table), "");
    CHECK_CONTAINS(warningsOf(beside("199012345\n", {{"a.do", file + "recode wt 0=.\n"}})),
                   "“recode” in line 8");
    CHECK_CELLS(beside("199012345\n", {{"b.do", file}}, {.layoutFile = "b.do"}), cellsOf(table));
    CHECK_ERROR(beside("12\n", {{"a.do", "infix a 1-x using a.dat"}}), "Line 1 has “x”");
    CHECK_ERROR(beside("12\n", {{"a.do", "infix a 1 b 2 if a == 1 using a.dat"}}), "only a part");
  }

  void leavesDelimitedFilesAlone() {
    const std::map<std::string, std::string> files = {{"a.do", "infix x 1-2 using raw.dat"}};
    CHECK_CELLS(beside("a,b\n1,2\n", files, {}, "a.txt"), "a: 1 | b: 2");
    CHECK_CELLS(beside("a,b\n1,2\n", {{"a.do", "infix x 1 if y using raw.dat"}}, {}, "a.txt"),
                "a: 1 | b: 2");
    CHECK_CELLS(beside("a,b\n1,2\n", {{"a.xml", "<other/>"}}), "a: 1 | b: 2");
    CHECK_CELLS(beside("a,b\n1,2\n", {{"a.xml", kDdi}}, {.separator = ','}), "a: 1 | b: 2");
    QCOMPARE(beside("STATE,b\n1,2\n", {{"a.xml", kDdi}}, {}, "a.csv").column("STATE").title(),
             "State");
  }

  void readsARuledLayout() {
    const ReadOptions options{.layout = {{"id", 1, 17}, {"pay", 18, 22, 1}, {"town", 23, 30}}};
    CHECK_CELLS(tableIn("0900719925474099300125Vigo\r\n09007199254740992-  15\r\n"
                        "00000000000000001    .Oslo\r\n",
                        options),
                "id: '09007199254740993' '09007199254740992' '00000000000000001' | "
                "pay: 12.5 -1.5 . | town: 'Vigo' . 'Oslo'");
    QVERIFY(readImportOptions(writeImportOptions(options), "a") == options);
    const ReadOptions stray{.layout = {{"pay", 1, 3, 1}}};
    CHECK_CELLS(tableIn("012\n  x\n034\n", stray), "pay: 1.2 . 3.4");
    CHECK_CONTAINS(warningsOf(tableIn("012\n  x\n034\n", stray)), "row 2 is “x”");
    CHECK_CELLS(tableIn("012\n −5\n034\n", stray), "pay: 1.2 -0.5 3.4");
    CHECK_CELLS(tableIn("012\n \n034\n   \n", stray), "pay: 1.2 3.4 .");
    CHECK_ERROR(tableIn("012\n034\n05", stray), "cut short in line 3");
    CHECK_CONTAINS(warningsOf(tableIn("012\n03\n056\n078\n", stray)), "Line 2 is shorter");
    CHECK_ERROR(tableIn("012\n", {.layout = {{"a", 3, 2}}}), "end cannot come before");
  }

  void countsCharactersOrBytesAsTheFileDoes() {
    const ReadOptions options{.layout = {{"name", 1, 6}, {"age", 7, 8}}};
    for (const char* text :
         {"Muñoz 31\nBerg  42\n", "Muñoz31\nBerg  42\n", "Mu\xF1oz 31\nBerg  42\n"}) {
      CHECK_CELLS(tableIn(text, options), "name: 'Muñoz' 'Berg' | age: 31 42");
    }
  }

  void warnsOfAFileThatLacksItsLayout() {
    const std::string text =
        "1100010030  12\n1369310131 134\n1100210232  62\n1240010333  14\n1100410434  31\n";
    CHECK_CONTAINS(warningsOf(tableIn(text)), "looks like a fixed-width file");
    CHECK_CELLS(tableOtherwise(text, "Rule").column("v2"), "12 134 62 14 31");
    QCOMPARE(warningsOf(tableOtherwise(text, "Keep these")), "");
  }

  void givesBackRandomNumbersInRandomLayouts() {
    std::mt19937 random(2);
    for (int trial = 0; trial < 200; ++trial) {
      const int width = 2 + random() % 14, decimals = random() % 5, start = 1 + random() % 4;
      std::string text;
      std::vector<double> values;
      for (int row = 0; row < 20; ++row) {
        const auto size =
            static_cast<long long>(std::pow(10, random() % width) * (random() % 1000) / 1000);
        const long long digits = random() % 3 == 0 ? -size : size;
        text +=
            std::string(start - 1, '7') + (trial % 2 == 0 ? fmt::format("{:0{}}7\n", digits, width)
                                                          : fmt::format("{:{}}7\n", digits, width));
        values.push_back(std::strtod(fmt::format("{}e-{}", digits, decimals).c_str(), nullptr));
      }
      const FixedField field{"x", static_cast<std::size_t>(start),
                             static_cast<std::size_t>(start + width - 1),
                             static_cast<std::size_t>(decimals)};
      CHECK_CELLS(tableIn(text, {.layout = {field}}).column("x"),
                  cellsOf(Column::numeric("x", values)));
    }
  }
};

KINSCOPE_SUITE(FixedWidthTest)

}  // namespace kinscope

#include "fixed_width_test.moc"
