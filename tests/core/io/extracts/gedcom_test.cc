#include "core/io/gedcom/gedcom_date.h"
#include "tests/core/io/extracts/samples.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class GedcomTest : public QObject {
  Q_OBJECT

  // With | between the lines.
  static std::string treeOf(std::string records) {
    std::replace(records.begin(), records.end(), '|', '\n');
    return "0 HEAD\n1 CHAR ANSEL\n" + records + "\n0 TRLR\n";
  }

  static inline const std::string kFamily =
      "0 @I1@ INDI|1 NAME Jos\xE2"
      "e  /Mu\xE4noz/|1 NAME Other /Name/|1 SEX M|1 OCCU Smith|1 BIRT|2 DATE 24 MAY 1819|2 PLAC "
      "Vigo|"
      "1 DEAT|2 DATE 22 JAN 1901|"
      "0 @I2@ INDI|1 NAME|2 GIVN \xA2sa|2 SURN Berg|1 SEX F|1 CHR|2 DATE 1820|1 DEAT|2 DATE 1880|"
      "0 @I3@ INDI|1 SEX U|1 BIRT|2 DATE 1850|1 DEAT|2 DATE 1840|1 FAMC @F1@|"
      "0 @I4@ INDI|1 DEAT|2 DATE BEF 1900|1 MARR|2 DATE 1870|"
      "0 @F1@ FAM|1 HUSB @I1@|1 WIFE @I2@|1 CHIL @I4@";

 private slots:
  void givesOneRowForEachPerson() {
    const Table table = tableIn(treeOf(kFamily));
    CHECK_CELLS(table,
                "id: 'I1' 'I2' 'I3' 'I4' | father_id: . . 'I1' 'I1' | mother_id: . . 'I2' 'I2' | "
                "sex: 'M' 'F' . . | given_name: 'José' 'Øsa' . . | surname: 'Muñoz' 'Berg' . . | "
                "birth_year: 1819 1820 1850 . | death_year: 1901 1880 1840 . | "
                "lifespan: 81.67 60 . . | dates_approximate: 0 1 0 0 | birth_place: 'Vigo' . . . | "
                "occupation: 'Smith' . . . | title: . . . . | adopted: 0 0 0 0");
    QCOMPARE(warningsOf(table), "");
    CHECK_CONTAINS(notesOf(table), "“BEF 1900”");
    CHECK_CONTAINS(notesOf(table), "123 years: “I3”");
  }

  void readsUtf16AndOldLineEnds() {
    std::string bytes = "\xFF\xFE";
    for (const char letter : std::string_view("0 HEAD\r0 @A@ INDI\r1 NAME \xD6/B/\r0 TRLR")) {
      bytes += {letter, '\0'};
    }
    CHECK_CELLS(tableIn(bytes, {.columns = {"id", "given_name"}}), "id: 'A' | given_name: 'Ö'");
  }

  void tellsAdoptiveAndStepParentsFromThoseByBirth() {
    const Table table = tableIn(
        treeOf("0 @A@ INDI|1 FAMC @F2@|2 PEDI adopted|1 FAMC @F1@|"
               "0 @B@ INDI|1 ADOP|2 FAMC @F2@|3 ADOP BOTH|"
               "0 @C@ INDI|1 FAMC @F1@|1 FAMC @F3@|1 ADOP|2 FAMC @F3@|3 ADOP HUSB|0 @D@ INDI|"
               "0 @P@ INDI|0 @Q@ INDI|0 @R@ INDI|0 @S@ INDI|0 @F1@ FAM|1 HUSB @P@|1 WIFE @Q@|"
               "0 @F2@ FAM|1 HUSB @R@|1 WIFE @S@|1 CHIL @A@|1 CHIL @B@|"
               "0 @F3@ FAM|1 HUSB @R@|1 WIFE @Q@|1 CHIL @D@|2 _FREL Step|2 _MREL Natural"),
        {.columns = {"father_id", "mother_id", "adopted", "birth_father_id"}});
    CHECK_CELLS(table.select(std::vector<Row>{0, 1, 2, 3}),
                "father_id: 'R' 'R' 'P' . | mother_id: 'S' 'S' 'Q' 'Q' | adopted: 1 1 0 0 | "
                "birth_father_id: 'P' . 'P' .");
    QCOMPARE(warningsOf(table), "");
  }

  void readsDates() {
    const std::pair<const char*, double> years[] = {
        {"ABT 1700", 1700},      {"Abt. May 1700", 1700}, {"BET 1650 AND 1654", 1652},
        {"1 FEB 1699/00", 1700}, {"1066/1070", 1068},     {"1750/1", 1750},
        {"44 B.C.", -43},        {"May 24, 1819", 1819},  {"INT 1700 (about then)", 1700},
        {"1819-05-24", 1819},    {"24.05.1819", 1819},    {"5/24/1819", 1819}};
    for (const auto& [text, year] : years) QCOMPARE(gedcom::parseDate(text).year, year);
    for (const char* text : {"", "AFT 1700", "BET 1600 AND 1700", "24 MAY", "MAY 24", "(unknown)",
                             "@#DHEBREW@ 5700", "FROM 1700"}) {
      QVERIFY2(isMissing(gedcom::parseDate(text).year), text);
    }
    QCOMPARE(gedcom::parseDate("2 JAN 1970").day, 1.0);
    QCOMPARE(gedcom::parseDate("@#DJULIAN@ 5 OCT 1582").day, gedcom::parseDate("15 OCT 1582").day);
  }

  void reportsFaultsOfTheTree() {
    CHECK_ERROR(tableIn(treeOf("0 @A@ INDI|0 @A@ INDI")), "Two records have the id “A”");
    CHECK_CONTAINS(warningsOf(tableIn(treeOf("0 @A@ INDI|1 FAMC @F9@"))), "lacks: “F9”");
    CHECK_CONTAINS(warningsOf(tableIn(treeOf("0 @A@ INDI|SEX M"))), "line 4");
    CHECK_CONTAINS(warningsOf(tableIn(treeOf(kFamily + "|0 @F2@ FAM|1 HUSB @I3@|1 CHIL @I4@"))),
                   "more than one father or mother, and the first is taken: “I4”");
    const std::string whole = treeOf(kFamily);
    QCOMPARE(cutsThatPass(whole.substr(0, whole.size() - 1)), 0);
  }
};

KINSCOPE_SUITE(GedcomTest)

}  // namespace kinscope

#include "gedcom_test.moc"
