#include <cmath>

#include "core/pedigree/correlation_origin.h"
#include "core/project/json_text.h"
#include "core/stats/summary.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope::pedigree {

using namespace testing;

// Twins, half, step and adoptive kin, as a file records them.
class RecordedKinTest : public QObject {
  Q_OBJECT

  static Report count(const Table& table, const std::string& options) {
    return runAnalysis("kinship-correlations",
                       R"({"data": "d", "sex": "sex", "outcome": "outcome", )" + options + "}",
                       {{"d", table}});
  }
  // `rows` are pair, zygosity, sex and outcome.
  static Report ofTwins(const std::string& rows, const std::string& more = {}) {
    return count(tableIn("pair,zygosity,sex,outcome\n" + rows),
                 R"("twin_pair": "pair", "zygosity": "zygosity")" + more);
  }
  // `rows` are id, father, mother, pair, adopted, sex and outcome.
  static Report ofFamilies(const std::string& rows, const std::string& paths) {
    return count(tableIn("id,father,mother,pair,adopted,sex,outcome\n" + rows),
                 R"("id": "id", "father": "father", "mother": "mother", "twin_pair": "pair",
                    "adopted": "adopted", "paths": [)" +
                     paths + "]");
  }
  static double cell(const Report& report, const std::string& path, const char* column = "pairs") {
    return cellOf(report.table("correlations"), {{"path", path}}, column);
  }
  // So many pairs of twins, with ids from `first` on.
  static std::string pairs(int first, int count, const char* zygosity, const char* sexes) {
    std::string rows;
    for (int pair = first; pair < first + count; ++pair) {
      for (const int twin : {0, 1}) {
        rows += fmt::format("{},{},{},{}\n", pair, zygosity, sexes[twin],
                            (pair * 7 + twin * pair) % 11);
      }
    }
    return rows;
  }

 private slots:
  void tellsTheKindsOfSiblingsApart() {
    // F has a, the twins b and c, and the adopted d with M, and e with N, who has g with G.
    const Report report = ofFamilies(
        "F,,,,,M,1\nM,,,,,F,2\nN,,,,,F,3\nG,,,,,M,4\n"
        "b,F,M,1,no,M,6\na,F,M,,no,F,5\nc,F,,1,no,F,7\nd,F,M,,yes,M,8\ne,F,N,,no,M,9\ng,G,N,,no,F,"
        "1\n",
        R"("person.sibling", "man.twin-sister", "person.paternal-half-sibling", "person.stepsibling",
           "person.maternal-half-sibling", "person.stepmother", "person.mother",
           "adopted-man.sibling", "adopted-man.parent")");
    CHECK_NEAR(cell(report, "person.sibling"), 2, 0);
    CHECK_NEAR(cell(report, "man.twin-sister"), 1, 0);
    CHECK_NEAR(cell(report, "person.paternal-half-sibling"), 3, 0);
    CHECK_NEAR(cell(report, "person.maternal-half-sibling"), 1, 0);
    CHECK_NEAR(cell(report, "person.stepsibling"), 3, 0);
    CHECK_NEAR(cell(report, "person.stepmother"), 4, 0);
    CHECK_NEAR(cell(report, "person.mother"), 5, 0);
    CHECK_NEAR(cell(report, "adopted-man.sibling"), 3, 0);
    CHECK_NEAR(cell(report, "adopted-man.parent"), 2, 0);
  }

  void countsAFileOfTwinsWithNoIdOrParents() {
    const Report report =
        ofTwins("1,mz,F,1\n2,Identical,F,4\n3,MZ,F,9\n3,,F,7\n2,MZ,F,5\n1,MZ,F,2\n4,DZ,M,3\n");
    QCOMPARE(report.table("correlations").rows.size(), 1U);
    const std::vector<double> x = {1, 2, 4, 5, 9, 7}, y = {2, 1, 5, 4, 7, 9};
    CHECK_NEAR(cell(report, "woman.identical-twin", "correlation"), correlation(x, y), 1e-12);
    CHECK_CONTAINS(notesOf(report),
                   "3 pairs of identical twins and 1 person whose twin has no row");
  }

  void takesSiblingsFromMothersAlone() {
    const Table table =
        tableIn("id,mother,sex,outcome\n1,,F,1\n2,1,M,2\n3,1,M,4\n4,1,F,3\n5,,M,1\n6,,M,7\n");
    const Report report =
        count(table, R"("id": "id", "mother": "mother", "paths": ["close-kin", "half-siblings"])");
    CHECK_NEAR(cell(report, "man.brother"), 1, 0);
    CHECK_NEAR(cell(report, "man.mother"), 2, 0);
    CHECK_CONTAINS(notesOf(report),
                   "Siblings share their mother, so half-siblings are among them.");
    CHECK_CONTAINS(warningsOf(report), "“Half-siblings”, Kinscope needs the ids of both parents");
    CHECK_ERROR(count(table, R"("id": "id", "mother": "mother", "paths": "twins")"), "twin_pair");
    CHECK_ERROR(count(table, R"("id": "id")"), "the mother’s id");
    CHECK_ERROR(count(table, R"("mother": "mother")"), "person’s id");
    CHECK_CONTAINS(
        warningsOf(count(table, R"("id": "id", "mother": "mother", "paths": "man.son")")),
        "needs the father’s id");
    const Report children = count(tableIn("id,mother,sex,outcome\n1,8,M,1\n2,8,M,2\n"),
                                  R"("id": "id", "mother": "mother")");
    CHECK_CONTAINS(notesOf(children), "A parent has no row");
  }

  void poolsThePairsOfUnknownZygosity() {
    const std::string unknown = pairs(1, 20, "", "MM"), twoSexes = pairs(30, 12, "UZ", "MF");
    const std::string known = pairs(50, 10, "MZ", "FF") + pairs(60, 30, "DZ", "FF");
    const auto pooled = [](double share) {
      return fmt::format("{}*man.identical-twin + {}*man.twin-brother", share, 1 - share);
    };
    CHECK_NEAR(cell(ofTwins(unknown + known + twoSexes), pooled(0.25)), 20, 0);
    const Report weinberg = ofTwins(unknown + twoSexes);
    CHECK_NEAR(cell(weinberg, pooled(0.4)), 20, 0);
    CHECK_NEAR(cell(weinberg, "man.twin-sister"), 12, 0);
    CHECK_CONTAINS(notesOf(weinberg), "Weinberg");
    CHECK_CONTAINS(warningsOf(ofTwins(unknown)), "nothing in the file tells their share");
    CHECK_NEAR(cell(ofTwins(unknown, R"(, "unknown_identical": 0.75)"), pooled(0.75)), 20, 0);
    CHECK_NEAR(cell(ofTwins(unknown, R"(, "paths": "twin-sibling")"),
                    "0.5*person.identical-twin + 0.25*man.twin-brother + 0.25*woman.twin-sister"),
               20, 0);
    CHECK_ERROR(ofTwins(unknown, R"(, "paths": "man.brother + man.sister")"), "one by one");
  }

  void reportsFlawedTwinsWithTheirRows() {
    const std::string sound = pairs(10, 20, "MZ", "MM");
    const auto warned = [&](const char* rows) { return warningsOf(ofTwins(rows + sound)); };
    QCOMPARE(warned("0,,M,1\n0,,F,2\n0,,M,3\n,singleton,M,4\n"), "");
    CHECK_CONTAINS(warned("1,MZ,M,1\n1,MZ,M,2\n1,MZ,M,3\n"),
                   "one twin pair’s id in rows 1, 2 and 3");
    CHECK_CONTAINS(warned("1,MZ,M,1\n1,MZ,F,2\n"),
                   "Identical twins are of two sexes in rows 1 and 2");
    CHECK_CONTAINS(warned("1,DZ,M,1\n1,DY,M,2\n"), "identical nor fraternal in row 2");
    CHECK_CONTAINS(warned("1,DZ,M,1\n1,MZ,M,2\n"), "the other as fraternal in rows 1 and 2");
    CHECK_CONTAINS(warned(",DZ,M,1\n"), "no twin pair’s id in row 1");
    CHECK_NEAR(cell(ofTwins("1,MZ,M,1\n1,MZ,M,2\n1,MZ,M,3\n" + sound), "man.identical-twin"), 20,
               0);

    const std::string coded = pairs(1, 4, "1", "MM") + pairs(5, 3, "2", "MM");
    CHECK_ERROR(ofTwins(coded), "see rows 1, 2, 3");
    CHECK_NEAR(
        cell(ofTwins(coded, R"(, "identical": "2", "fraternal": "1")"), "man.identical-twin"), 3,
        0);

    const std::string parents = "F,,,,,M,1\nM,,,,,F,2\nN,,,,,F,3\n";
    CHECK_CONTAINS(warningsOf(ofFamilies(parents + "a,F,M,1,,M,1\nb,F,N,1,,M,2\n", R"("sibling")")),
                   "different parents in rows 4 and 5");
    const std::string triplets = "a,F,M,1,,M,1\nb,F,M,1,,M,2\nc,F,M,1,,M,2\nd,F,M,,,M,4\n";
    CHECK_NEAR(cell(ofFamilies(parents + triplets, R"("man.brother")"), "man.brother"), 3, 0);
    CHECK_ERROR(ofFamilies(parents + "a,F,M,,2,M,1\n", R"("sibling")"), "true nor false in row 4");
    CHECK_ERROR(ofFamilies("a,,,1,,M,1\nb,a,,1,,M,2\n", R"("sibling")"), "own ancestor");
  }

  void declaresPeopleAndNotPairs() {
    std::string rows = "F,,,,,M,1\nM,,,,,F,2\n";
    for (int son = 0; son < 6; ++son) rows += fmt::format("s{0},F,M,,,M,{0}\n", son);
    const Report report = ofFamilies(rows, R"("man.brother")");
    CHECK_NEAR(cell(report, "man.brother"), 15, 0);
    CHECK_NEAR(report.table("correlations").rows[0][1].basis().people, 6, 0);
  }

  void fitsTheClassicalModelToTheDanishTwins() {
    const Report counted = runAnalysis(
        "kinship-correlations",
        R"({"data": "d", "sex": "sex", "outcome": "bmi", "twin_pair": "pair", "zygosity": "zygosity"})",
        {{"d", exampleData("danish_twins.csv")}});
    // From NumPy, with each pair in both orders.
    CHECK_NEAR(cell(counted, "woman.identical-twin", "correlation"), 0.6742360971, 1e-9);
    CHECK_NEAR(cell(counted, "man.twin-brother", "correlation"), 0.3204218642, 1e-9);
    Fields options = counted.followUps.at(0).options;
    options.set("data", "d");
    const Report fit = runAnalysis("kinship-fit", jsonText(options),
                                   {{"d", counted.table("correlations").toData()}});
    QCOMPARE(warningsOf(fit), "");
    // Falconer's formula, on the two sexes' mean correlations.
    CHECK_NEAR(cellOf(fit.table("parameters"), {{"name", "var_z"}}, "estimate"),
               2 * (0.668 - 0.335), 0.02);
  }

  void bindsOnlyTheYoungerGenerationToTheWindow() {
    const Table people = simulated("population", R"({"people": 8000})");
    const std::string options = R"("id": "id", "father": "father_id", "mother": "mother_id",
        "birth_year": "birth_year", "born_from": 1956, "born_to": 1966, "estimator": "families",
        "paths": ["man.brother", "man.father", "man.father.brother.son", "man.son"])";
    const Report both = count(people, options),
                 younger = count(people, options + R"(, "window": "younger")");
    double sons = 0;
    for (std::size_t row = 0; row < people.rows(); ++row) {
      const double born = people.column("birth_year").numbers()[row];
      sons += born >= 1956 && born <= 1966 && people.column("sex").textAt(row) == "M";
    }
    CHECK_NEAR(cell(younger, "man.father"), sons, 0);
    CHECK_NEAR(cell(younger, "man.son"), sons, 0);
    for (const char* path : {"man.brother", "man.father.brother.son"}) {
      CHECK_NEAR(cell(younger, path, "correlation"), cell(both, path, "correlation"), 1e-10);
    }
  }

  void subsamplesTheYoungerPeople() {
    // Each father has one son, so 75% of the sons are 75% of independent pairs. Of the pairs of
    // twins, 75% of 75% remain.
    Random random(1);
    std::string rows = "id,father,pair,sex,outcome\n";
    for (int i = 1; i <= 600; ++i) {
      const double shared = random.normal();
      rows += fmt::format("f{0},,,M,{1}\ns{0},f{0},,M,{2}\na{0},,{0},M,{3}\nb{0},,{0},F,{4}\n", i,
                          shared, shared + random.normal(), shared + random.normal(),
                          shared + random.normal());
    }
    const Report report =
        count(tableIn(rows), R"("id": "id", "father": "father", "twin_pair": "pair",
                                                  "paths": ["man.father", "man.twin-sister"])");
    const Table table = report.table("correlations").toData();
    std::vector<double> fathers, twins;
    for (int draw = 0; draw < 600; ++draw) {
      const auto drawn = table.origin<CorrelationOrigin>()->subsampleOfPeople(0.75, random);
      fathers.push_back(drawn[0]);
      twins.push_back(drawn[1]);
    }
    CHECK_NEAR(summarize(fathers).mean, cell(report, "man.father", "correlation"), 0.002);
    CHECK_NEAR(summarize(fathers).sd / cell(report, "man.father", "se"), std::sqrt(1 / 0.75 - 1),
               0.08);
    CHECK_NEAR(summarize(twins).sd / cell(report, "man.twin-sister", "se"),
               std::sqrt(1 / 0.5625 - 1), 0.12);
  }
};

KINSCOPE_SUITE(RecordedKinTest)

}  // namespace kinscope::pedigree

#include "recorded_kin_test.moc"
