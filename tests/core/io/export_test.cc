#include <cmath>
#include <random>

#include "core/io/csv_writer.h"
#include "core/io/file_outline.h"
#include "core/io/write_table.h"
#include "core/io/xlsx_writer.h"
#include "core/io/zip_reader.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using testing::cellsOf;
using testing::tableIn;

class ExportTest : public QObject {
  Q_OBJECT

  testing::ScratchFolder folder_;
  Progress progress_;

  Table savedAs(const std::string& extension, const Table& table) {
    writeTable(table, folder_.path("data" + extension), progress_);
    return readTable(folder_.path("data" + extension), {}, progress_);
  }

 private slots:
  void everyFormatGivesTheTableBack() {
    Table table = tableIn(
        "id,name,n,born,seen\n"
        "007,\"Muñoz, \"\"M\"\"\n<&>\",2490000000,1819-05-24,2024-01-31 14:30:05\n"
        "7,_x0041_,,1990-05-24,\n"
        "9007199254740993,,-3,,1960-01-01\n");
    table.set(Column::text("essay", {std::string(3000, 'x'), "", "y"}));
    for (const char* extension : {".csv", ".dta", ".XLSX"}) {
      CHECK_CELLS(savedAs(extension, table), cellsOf(table));
    }
    CHECK_ERROR(savedAs(".txt", table), "End it with .csv, .dta or .xlsx");
  }

  void numbersAreExact() {
    std::mt19937_64 random(1);
    std::vector<double> values(2000);
    for (int i = 0; i < std::ssize(values); ++i) {
      values[i] = std::normal_distribution()(random) * std::pow(10, i % 60 - 30);
    }
    for (const char* extension : {".csv", ".dta", ".xlsx"}) {
      const Numbers back =
          savedAs(extension, Table({Column::numeric("x", values)})).column("x").numbers();
      QVERIFY(std::equal(back.begin(), back.end(), values.begin(), values.end()));
    }
  }

  void stataGetsLabelsAndNamesThatItAllows() {
    const std::vector one{1.0};
    const Table back =
        savedAs(".dta", Table({Column::numeric("sex", one, {"Sex", {{1, "male"}}}),
                               Column::numeric("Net income", one),
                               Column::numeric("Net.income", one), Column::numeric("1st", one),
                               Column::numeric("if", one), Column::numeric("año", one)}));
    CHECK_CELLS(back, "sex: 1 | Net_income: 1 | Net_income_2: 1 | v_1st: 1 | v_if: 1 | año: 1");
    QCOMPARE(back.column("sex").labels().values.at(1), "male");
    QCOMPARE(back.column("Net_income").title(), "Net income");
  }

  void textNeverBecomesAFormula() {
    const Table table({Column::text("=A1", {"=1+1", "+x", " @x", "-5", "-x", ""})});
    QCOMPARE(csvBytes(table, progress_),
             "\"'=A1\"\n\"'=1+1\"\n\"'+x\"\n\"' @x\"\n\"-5\"\n\"'-x\"\nNA\n");
    const std::string bytes = xlsxBytes({{"a", table}}, progress_);
    std::string sheet;
    ZipReader(bytes).read("xl/worksheets/sheet1.xml", [&](std::string_view block) {
      sheet += block;
      return true;
    });
    CHECK_CONTAINS(sheet, "t=\"inlineStr\"><is><t xml:space=\"preserve\">=1+1</t>");
    QVERIFY(sheet.find("<f>") == std::string::npos);
  }

  void sheetsGetNamesThatExcelAllows() {
    const Table table = tableIn("a\n1\n");
    const std::string bytes = xlsxBytes(
        {{"a/b", table}, {"A B", table}, {"", table}, {std::string(40, 'x'), table}}, progress_);
    QCOMPARE(outlineOf(folder_.write("sheets.xlsx", bytes), progress_).sheets,
             (std::vector<std::string>{"a b", "A B 2", "Sheet", std::string(31, 'x')}));
    const Table tall({Column::numeric("x", std::vector(1'048'576, 1.0))});
    CHECK_ERROR(xlsxBytes({{"a", tall}}, progress_), "Excel's limit");
  }
};

KINSCOPE_SUITE(ExportTest)

}  // namespace kinscope

#include "export_test.moc"
