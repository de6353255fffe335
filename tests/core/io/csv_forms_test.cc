#include <QStringEncoder>

#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using testing::notesOf;
using testing::tableIn;
using testing::warningsOf;

// The ways in which one table is saved.
class CsvFormsTest : public QObject {
  Q_OBJECT

  const std::string clean_ = "name,age,wage\nMuñoz,30,0.435\nÖckert,41,1234.5\nLi,52,-6\n";
  const std::string cells_ = "name: 'Muñoz' 'Öckert' 'Li' | age: 30 41 52 | wage: 0.435 1234.5 -6";

 private slots:
  void readsTheSameTable_data() {
    QTest::addColumn<QByteArray>("bytes");
    const QByteArray clean = QByteArray::fromStdString(clean_);
    const auto with = [&](const char* from, const char* to) {
      return QByteArray(clean).replace(from, to);
    };
    const auto encoded = [&](QStringEncoder::Encoding encoding, const char* mark) -> QByteArray {
      return QStringEncoder(encoding)(QString::fromUtf8(mark + clean));
    };
    const auto row = [](const char* name, const QByteArray& bytes) {
      QTest::newRow(name) << bytes;
    };
    row("comma", clean);
    row("semicolon", with(",", ";"));
    row("tab", with(",", "\t"));
    row("bar", with(",", "|"));
    row("aligned", " name   age    wage\n Muñoz   30   0.435 \n Öckert  41  1234.5\n Li  52\t-6\n");
    row("comma and space", with(",", ", "));
    row("sep line", "sep=;\n" + with(",", ";"));
    row("sep line with a rare separator", "sep=~\r\n" + with(",", "~"));
    row("byte-order mark", "\xEF\xBB\xBF" + clean);
    row("UTF-16LE", encoded(QStringEncoder::Utf16LE, "\uFEFF"));
    row("UTF-16BE", encoded(QStringEncoder::Utf16BE, "\uFEFF"));
    row("UTF-16 with no mark", encoded(QStringEncoder::Utf16LE, ""));
    row("Windows-1252", encoded(QStringEncoder::Latin1, ""));
    row("separate accents", with("ñ", "n\u0303"));
    row("CRLF", with("\n", "\r\n"));
    row("CR", with("\n", "\r"));
    row("no last line end", clean.chopped(1));
    row("empty rows", with("\n", "\n\n  \n,,\n\"\",\"\",\"\"\n"));
    row("title", "Wages by age\n\n" + clean);
    row("title with a comma", "Wages, by age\n" + clean);
    row("padded title", "Wages,,\n,,\n" + clean);
    row("export details", "Exported:,today\nRows:,3\n\n" + clean);
    row("comments", "# wages, ages, names, and more\n" + clean);
    row("group names", "Person,,Pay\n" + clean);
    row("trailing separators", with("\n", ",\n"));
    row("trailing separators below the header", with("\n", ",\n").replace("wage,", "wage"));
    row("margin", ",,,\n," + with("\n", "\n,"));
    row("all quoted", "\"" + with(",", "\",\"").replace("\n", "\"\n\"").chopped(1));
    row("decimal comma", with(",", ";").replace(".", ","));
    row("quoted decimal comma", with("0.435", "\"0,435\"").replace("1234.5", "\"1234,5\""));
    row("1.234,5", with(",", ";").replace(".", ",").replace("1234", "1.234"));
    row("1,234.5", with("1234.5", "\"1,234.5\""));
    row("1 234", with("1234", "1 234"));
    row("1 234 with no break", with("1234", "1\u00A0234"));
    row("full-width digits", with("0.435", "０．４３５").replace("41", "４１"));
    row("Unicode minus", with("-", "−"));
    row("exponent", with("1234.5", "1.2345E+03").replace("30", "30.0"));
  }
  void readsTheSameTable() {
    QFETCH(QByteArray, bytes);
    const Table table = tableIn(bytes.toStdString());
    CHECK_CELLS(table, cells_);
    QVERIFY(warningsOf(table).empty());
  }

  void unpacksGzip() {
    const std::string packed = testing::gzipped(clean_);
    CHECK_CELLS(tableIn(packed), cells_);
    CHECK_CELLS(tableIn(testing::gzipped("a\n1\n") + testing::gzipped("2\n")), "a: 1 2");
    CHECK_ERROR(tableIn(packed.substr(0, packed.size() - 6)), "cut short");
  }

  void reportsSkippedLines() {
    const Table table = tableIn("Wave 1\n\na,b\n1,2\n\n3,4\n");
    CHECK_CONTAINS(notesOf(table), "Skipped 2 lines above the table, starting with “Wave 1”");
    CHECK_CONTAINS(notesOf(table), "Skipped 1 empty line");
    const Table units = tableIn("a,b\ncm,kg\n1,2\n3,4\n5,6\n");
    CHECK_CELLS(units, "a: 1 3 5 | b: 2 4 6");
    CHECK_CONTAINS(warningsOf(units), "Skipped line 2");
    CHECK_CONTAINS(warningsOf(tableIn("a,b\nx,2\ny,4\nTotal,6\n")), "row of totals");
  }

  void readsQuotes() {
    CHECK_CELLS(tableIn("a,b\r\n\"x\r\ny\",1\r\n\"5\"\", z\",2\r\n5'11\",3\r\n\"Big\" Joe,4\r\n"),
                "a: 'x\ny' '5\", z' '5'11\"' '\"Big\" Joe' | b: 1 2 3 4");
  }

  void namesColumnsWithoutAHeader() {
    const Table table = tableIn("1\t\t\"Veer\"\t1,6\n2\t\t\"Weg\"\t20\n");
    CHECK_CELLS(table, "v1: 1 2 | v2: . . | v3: 'Veer' 'Weg' | v4: 1.6 20");
    CHECK_CONTAINS(notesOf(table), "looks like data");
    CHECK_CELLS(tableIn("Title\n1,2.5\n3,4.5\n"), "v1: 1 3 | v2: 2.5 4.5");
  }

  void findsUnusualHeaders() {
    CHECK_CELLS(tableIn("land,1990,2000\nA,1,2\nB,3,4\n"), "land: 'A' 'B' | 1990: 1 3 | 2000: 2 4");
    CHECK_CELLS(tableIn(",x\n0,5\n1,6\n"), "v1: 0 1 | x: 5 6");
    CHECK_CELLS(tableIn("\"x\" \"y\"\n\"1\" 5 6\n\"2\" 7 8\n"), "row: 1 2 | x: 5 7 | y: 6 8");
    CHECK_CELLS(tableIn("a,b\nx,y\nz,w\n"), "a: 'x' 'z' | b: 'y' 'w'");
    CHECK_CELLS(tableIn("a,b,c\n1,,\n2,NA,NA\n3,4,5\n6,7,8\n"),
                "a: 1 2 3 6 | b: . . 4 7 | c: . . 5 8");
  }

  void readsASingleColumn() {
    CHECK_CELLS(tableIn("x\n1,5\n2,5\n"), "x: 1.5 2.5");
    CHECK_CELLS(tableIn("full name\nAna Gil\nBo Li\n"), "full name: 'Ana Gil' 'Bo Li'");
    CHECK_CELLS(tableIn("net income\n1\n2\n"), "net income: 1 2");
    CHECK_CELLS(tableIn("1\n2\n"), "v1: 1 2");
  }

  void makesNamesDistinct() {
    const Table table = tableIn("Net income ,age,age,age_2,\"a\nb\"\n1,2,3,4,5\n");
    CHECK_CELLS(table, "Net income: 1 | age: 2 | age_3: 3 | age_2: 4 | a b: 5");
    CHECK_CONTAINS(notesOf(table), "“age_3”");
    CHECK_CELLS(tableIn("a,\f\n1,2\n"), "a: 1 | v2: 2");
    QCOMPARE(table.column("net INCOME").name(), "Net income");
  }

  void skipsARowOfUnitsWithAWarning() {
    for (const char* units : {",years,euros\n", ",,euros\n"}) {
      const Table table = tableIn(std::string(clean_).insert(clean_.find('\n') + 1, units));
      CHECK_CELLS(table, testing::cellsOf(tableIn(clean_)));
      CHECK_CONTAINS(warningsOf(table), "Skipped line 2");
    }
  }

  // Found by fuzzing: the detector and iconv both take this for UTF-8, past the end of Unicode.
  void aGuessedEncodingNeverLeavesBrokenText() {
    CHECK_CELLS(tableIn("a,b\n\xF6\xAB\x90\x83"
                        "al,1\n\xF6\xAB\x90\x83"
                        "al,2\n")
                    .column("a"),
                "'ö«\uFFFDƒal' 'ö«\uFFFDƒal'");
  }

  void saysWhenTheEncodingIsAGuess() {
    CHECK_CONTAINS(warningsOf(tableIn("a,b\n\xC8\xE2\xE0\xED\xEE\xE2,1\n")), "is a guess");
    CHECK_CELLS(tableIn("a,b\n\xC8\xE2\xE0\xED\xEE\xE2,1\n", {.encoding = "Windows-1251"}),
                "a: 'Иванов' | b: 1");
    CHECK_CONTAINS(warningsOf(tableIn("a\nMu\xF1oz\nP\xE9rez\n\xBB\xB9\xB5\xAD\xC1\xDD\n")),
                   "is a guess");
    CHECK_CELLS(tableIn("a,b\n\x84Herr Gro\xDF\x93,1\nM\xFCller,2\n"),
                "a: '„Herr Groß“' 'Müller' | b: 1 2");
    const Table mixed = tableIn("a,b\nMuñoz,1\nMu\xF1oz,2\n");
    CHECK_CELLS(mixed, "a: 'Muñoz' 'Muñoz' | b: 1 2");
    CHECK_CONTAINS(warningsOf(mixed), "line 3 is not UTF-8");
    CHECK_ERROR(tableIn("a\nb\n\xF1\n", {.encoding = "UTF-8"}), "Line 3 is not UTF-8");
    CHECK_ERROR(tableIn("a\n1\n", {.encoding = "Klingon"}), "“Klingon” is unknown");
  }

  void followsTheUsersChoices() {
    CHECK_CELLS(tableIn("a,b\n1,2\n", {.headerRow = 0}), "v1: 'a' '1' | v2: 'b' '2'");
    CHECK_CELLS(tableIn("x,y\n\n1,2\n3,4\n", {.headerRow = 3}), "1: 3 | 2: 4");
    CHECK_CELLS(tableIn("a;b,c\n1;2,3\n", {.separator = ','}), "a;b: '1;2' | c: 3");
    CHECK_CELLS(tableIn(clean_, {.types = {{"wage", ColumnType::Text}}, .columns = {"wage"}}),
                "wage: '0.435' '1234.5' '-6'");
    CHECK_CELLS(tableIn("sep=;\n1\n", {.separator = ',', .headerRow = 1}), "sep=;: 1");
    CHECK_ERROR(tableIn(clean_, {.columns = {"wag"}}), "Did you mean “wage”?");
    CHECK_ERROR(tableIn(clean_, {.headerRow = 9}), "Row 9 is empty");
  }
};

KINSCOPE_SUITE(CsvFormsTest)

}  // namespace kinscope

#include "csv_forms_test.moc"
