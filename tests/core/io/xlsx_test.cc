#include <xlsxwriter.h>

#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"
#include "tests/support/workbooks.h"

namespace kinscope {

using testing::notesOf;
using testing::tableIn;
using testing::warningsOf;
using testing::workbookOf;

class XlsxTest : public QObject {
  Q_OBJECT

  // A sheet of notes, then one with a title above a table that starts in column B.
  static std::string fromAnotherProgram() {
    const testing::ScratchFolder folder;
    lxw_workbook* book = workbook_new(folder.path("a.xlsx").string().c_str());
    worksheet_write_string(workbook_add_worksheet(book, "Notes"), 0, 0, "Read me", nullptr);
    lxw_worksheet* sheet = workbook_add_worksheet(book, "People");
    lxw_format* dateFormat = workbook_add_format(book);
    format_set_num_format(dateFormat, "dd/mm/yyyy");
    lxw_format* money = workbook_add_format(book);
    format_set_num_format(money, "[Red]0\" dollars\"");
    worksheet_write_string(sheet, 0, 1, "Wave 1", nullptr);
    lxw_col_t column = 1;
    for (const char* name : {"name", "wage", "born", "twin", "id"}) {
      worksheet_write_string(sheet, 2, column++, name, nullptr);
    }
    lxw_datetime born = {1990, 5, 24, 0, 0, 0};
    worksheet_write_string(sheet, 3, 1, "Muñoz\r\n\"M\"", nullptr);
    worksheet_write_number(sheet, 3, 2, 1234, money);
    worksheet_write_datetime(sheet, 3, 3, &born, dateFormat);
    worksheet_write_boolean(sheet, 3, 4, 1, nullptr);
    worksheet_write_string(sheet, 3, 5, "007", nullptr);
    worksheet_write_formula_num(sheet, 5, 2, "=C4*2", nullptr, 2468);
    worksheet_write_boolean(sheet, 5, 4, 0, nullptr);
    worksheet_write_number(sheet, 5, 5, 7, nullptr);
    workbook_close(book);
    return testing::contentsOf(folder.path("a.xlsx"));
  }

  static std::string text(const std::string& cell) { return "<c t='str'><v>" + cell + "</v></c>"; }
  // A header, a numbering, and one of the cells in each row.
  static std::string rowsOf(const std::vector<std::string>& cells) {
    std::string rows = "<row>" + text("n") + text("x") + "</row>";
    for (const std::string& cell : cells) rows += "<row><c><v>1</v></c>" + cell + "</row>";
    return rows;
  }

 private slots:
  void readsAWorkbookOfAnotherProgram() {
    const std::string bytes = fromAnotherProgram();
    const Table table = tableIn(bytes);
    CHECK_CELLS(table,
                "name: 'Muñoz\n\"M\"' . | wage: 1234 2468 | born: 1990-05-24 . | twin: 1 0 | id: "
                "'007' '7'");
    CHECK_CONTAINS(notesOf(table), "This is the sheet “People”");
    CHECK_ERROR(tableIn(bytes, {.sheet = "Notes"}), "no rows");
    CHECK_ERROR(tableIn(bytes, {.sheet = "Persons"}), "Did you mean “People”?");
    CHECK_ERROR(tableIn(bytes.substr(0, bytes.size() - 40)), "cut short");
  }

  void readsEveryKindOfString() {
    const std::string rich =
        "<r><t>Ö</t></r><r><rPr><b/></rPr><t>ckert</t></r><rPh><t>oh</t></rPh>";
    const std::string rows =
        rowsOf({"<c t='s'><v>1</v></c>", "<c t='inlineStr'><is>" + rich + "</is></c>",
                "<c t='s'><v>0</v></c>", "<c t='str'><f>A1</f><v>a&amp;_x000D_b</v></c>"});
    CHECK_CELLS(
        tableIn(workbookOf({rows, "<si><t>_x005F_x0041__x0042_</t></si><si>" + rich + "</si>"}))
            .column("x"),
        "'Öckert' 'Öckert' '_x0041_B' 'a&\nb'");
  }

  void readsBothEpochs() {
    const std::string styles =
        "<cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/><xf numFmtId='14'/></cellXfs>";
    const std::string rows = rowsOf({"<c s='1'><v>1</v></c>", "<c s='1'><v>36526.5</v></c>"});
    CHECK_CELLS(tableIn(workbookOf({rows, "", styles})).column("x"),
                "1900-01-01 2000-01-01 12:00:00");
    CHECK_CELLS(tableIn(workbookOf({rows, "", styles, "<workbookPr date1904='1'/>"})).column("x"),
                "1904-01-02 2004-01-02 12:00:00");
  }

  void readsEastAsianDates() {
    for (const std::string format : {"27", "34", "55", "58"}) {
      const std::string styles = "<cellXfs><xf numFmtId='" + format + "'/></cellXfs>";
      const std::string rows = "<row>" + text("x") + "</row><row><c><v>36526</v></c></row>";
      CHECK_CELLS(tableIn(workbookOf({rows, "", styles})), "x: 2000-01-01");
    }
  }

  void repeatsTheValueOfMergedCells() {
    testing::WorkbookParts parts{rowsOf({text("a\tb"), "", "", "<c><v>7</v></c>", "", ""})};
    parts.belowRows = "<mergeCell ref='B5:B6'/><mergeCell ref='B2:B4'/>";
    CHECK_CELLS(tableIn(workbookOf(parts), {.types = {{"x", ColumnType::Text}}}).column("x"),
                "'a\tb' 'a\tb' 'a\tb' '7' '7' .");
    parts.belowRows = "<mergeCell ref='A3:B3'/>";
    CHECK_CONTAINS(warningsOf(tableIn(workbookOf(parts))), "merged across columns in A3:B3");
  }

  void warnsOfCellsWithNoValue() {
    const Table table =
        tableIn(workbookOf({rowsOf({"<c><v>1.234</v></c>", "<c t='e'><v>#DIV/0!</v></c>",
                                    "<c><f>1+1</f></c>", text("2.5")})}));
    CHECK_CELLS(table.column("x"), "1.234 . . 2.5");
    CHECK_CONTAINS(warningsOf(table), "“#DIV/0!” in B3");
    CHECK_CONTAINS(warningsOf(table), "no stored result and read as missing; the first is in B4");
  }

  void refusesDamageAndExcess() {
    CHECK_ERROR(tableIn(workbookOf({rowsOf({"<c t='s'><v>5</v></c>"})})), "damaged at row 2");
    CHECK_ERROR(tableIn(workbookOf({"<row r='2'/><row r='1'/>"})), "damaged at row 2");
    CHECK_ERROR(tableIn(workbookOf({"<row>"})), "mismatched tag");
    CHECK_ERROR(tableIn(workbookOf({"<row><c r='ZZZZZZZZZZZZZZZ1'/></row>"})), "32,767 columns");
    CHECK_ERROR(tableIn(workbookOf({QByteArray("<a>").repeated(200).toStdString()})),
                "limit of 100");
    CHECK_ERROR(tableIn(zipBytes({{"_rels/.rels", "<r/>"}})), "Unpack it first");
    CHECK_ERROR(tableIn(zipBytes({{"_rels/.rels", "<!DOCTYPE r [<!ENTITY a 'b'>]><r/>"}})),
                "document type");
    const std::vector<std::string> references(2000, "<c t='s'><v>0</v></c>");
    CHECK_ERROR(tableIn(workbookOf(
                    {rowsOf(references), "<si><t>" + std::string(900'000, 'x') + "</t></si>"})),
                "limit of 200 times");
  }
};

KINSCOPE_SUITE(XlsxTest)

}  // namespace kinscope

#include "xlsx_test.moc"
