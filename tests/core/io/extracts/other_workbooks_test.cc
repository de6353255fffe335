#include "core/io/sheets/biff.h"
#include "core/io/zip_writer.h"
#include "tests/core/io/extracts/samples.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class OtherWorkbooksTest : public QObject {
  Q_OBJECT

  static std::string odsOf(const std::string& rows, const std::string& manifest = "") {
    return zipBytes({{"mimetype", "application/vnd.oasis.opendocument.spreadsheet"},
                     {"META-INF/manifest.xml", manifest},
                     {"content.xml", "<o:d><t:table t:name='A'>" + rows + "</t:table></o:d>"}});
  }

 private slots:
  void readsWhatAnotherProgramWrote() {
    for (const char* name : {"book.xls", "book-95.xls", "book.ods"}) {
      const Table table = tableIn(sampleFile(name));
      CHECK_CELLS(table,
                  "family: '007' '007' '008' | name: 'Muñoz  y Paz' 'Öckert' 'Berg' | "
                  "wage: -12.34 -7 2490000000 | born: 1990-05-24 . 2000-02-29 12:00:00 | "
                  "twin: 1 0 . | twice: -24.68 . 4980000000");
      CHECK_CONTAINS(warningsOf(table), "“#DIV/0!” in F3");
      CHECK_CONTAINS(notesOf(table), "This is the sheet “People”");
    }
  }

  void joinsTextThatRecordsPart() {
    using namespace std::string_view_literals;
    // Five letters with one run of formatting: two narrow ones, and three wide ones that continue.
    ByteCursor stream(
        "\xFC\0\7\0\5\0\x08\1\0M\xF1"
        "\x3C\0\x0F\0\1\x41\1o\0z\0....\1\0\0!"sv);
    BiffRecord record(stream);
    QCOMPARE(record.text(2, {}), "MñŁoz");
    QCOMPARE(record.text(2, {}), "!");
  }

  void expandsRepeatedRowsAndCellsButNotEmptyOnes() {
    CHECK_CELLS(
        tableIn(odsOf("<table-row><table-cell><annotation><p>Note</p></annotation>"
                      "<p>a<span>g</span>e</p></table-cell><table-cell><p>b</p></table-cell>"
                      "<table-cell number-columns-repeated='16382'/></table-row>"
                      "<table-row number-rows-repeated='2'><table-cell value-type='percentage' "
                      "value='0.5' number-columns-repeated='2'><p>50%</p></table-cell></table-row>"
                      "<table-row number-rows-repeated='1048573'>"
                      "<table-cell number-columns-repeated='16384'/></table-row>")),
        "age: 0.5 0.5 | b: 0.5 0.5");
    CHECK_ERROR(tableIn(odsOf("<table-row number-rows-repeated='9999999'><table-cell "
                              "number-columns-repeated='99'><p>" +
                              std::string(9999, 'x') + "</p></table-cell></table-row>")),
                "limit");
  }

  void refusesCutDamagedAndEncryptedFiles() {
    QCOMPARE(cutsThatPass(sampleFile("book.xls")), 0);
    QCOMPARE(cutsThatPass(sampleFile("book.ods")), 0);
    QVERIFY(damagedCopiesRefused(sampleFile("book.xls")) > 10);
    CHECK_ERROR(tableIn(odsOf("", "<manifest:encryption-data/>")), "is encrypted");

    // Its record of the code page becomes that of a password.
    std::string locked = sampleFile("book.xls");
    locked[locked.find(std::string("\x42\0\2\0", 4))] = '\x2F';
    CHECK_ERROR(tableIn(locked), "is encrypted");
    // A protected .xlsx file is the same container, with other streams.
    std::string wrapped = sampleFile("book.xls"), name;
    for (const char letter : std::string_view("EncryptionInfo")) name += {letter, '\0'};
    wrapped.replace(wrapped.find(std::string("W\0o\0r\0k\0b", 9)), name.size(), name);
    CHECK_ERROR(tableIn(wrapped), "is encrypted");
  }
};

KINSCOPE_SUITE(OtherWorkbooksTest)

}  // namespace kinscope

#include "other_workbooks_test.moc"
