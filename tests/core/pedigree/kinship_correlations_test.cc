#include <cmath>

#include "core/pedigree/correlation_origin.h"
#include "core/pedigree/sexes.h"
#include "core/stats/summary.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope::pedigree {

using namespace testing;

class KinshipCorrelationsTest : public QObject {
  Q_OBJECT

  static Report run(const Table& table, const std::string& options) {
    return runAnalysis("kinship-correlations",
                       R"({"data": "d", "id": "id", "father": "father_id", "sex": "sex",
                           "outcome": "outcome", )" +
                           options + "}",
                       {{"d", table}});
  }
  // `rows` are id, father, mother, sex and outcome.
  static Report onRows(const std::string& rows, const std::string& path = "sibling") {
    return run(tableIn("id,father_id,mother_id,sex,outcome\n" + rows),
               fmt::format(R"("mother": "mother_id", "paths": "{}")", path));
  }
  static double first(const Report& report, const char* column) {
    const ReportTable& table = report.table("correlations");
    return table.rows.front().at(table.columnIndex(column)).number();
  }
  static std::string sexesIn(const std::string& file, const BySex<std::string>& stated = {}) {
    std::string letters;
    for (const Sex sex : readSexes(tableIn(file).columns().front(), stated).ofRow)
      letters += "MF?"[sex];
    return "<" + letters + ">";
  }

 private slots:
  void saysWhenAnIntervalIsInDoubt() {
    // Pairs of brothers, whose father has no row. One outcome is `last`.
    const auto brothers = [](int families, int last) {
      std::string rows = "id,father_id,mother_id,sex,outcome\n";
      for (int i = 1; i <= 2 * families; ++i) {
        rows += fmt::format("{},f{},,M,{}\n", i, (i + 1) / 2, i == 1 ? last : i * 7 % 11);
      }
      return warningsOf(run(tableIn(rows), R"("paths": ["man.brother"])"));
    };
    QVERIFY(brothers(100, 5).find("too narrow") == std::string::npos);
    CHECK_CONTAINS(brothers(100, 500), "A few extreme values of “outcome”");
    CHECK_CONTAINS(brothers(5, 5), "a handful of extended families");
  }

  void matchesAHandCalculation() {
    // Sons (1, 2, 6) of a father with 3, and a son with 7 of a father with 8.
    const Table table = tableIn(
        "id,father_id,mother_id,sex,outcome\n"
        "a,,,M,3\nb,,,F,\nc,,,M,8\nd,,,F,\ne,a,b,M,1\nf,a,b,M,2\ng,a,b,M,6\nh,c,d,M,7\n");
    const std::string options = R"("mother": "mother_id", "paths": ["man.father"])";
    const Report byPair = run(table, options);
    CHECK_NEAR(first(byPair, "pairs"), 4, 0);
    CHECK_NEAR(first(byPair, "families"), 2, 0);
    CHECK_NEAR(first(byPair, "correlation"), 15 / std::sqrt(26 * 18.75), 1e-12);
    CHECK_CONTAINS(warningsOf(byPair), "no standard error");
    // By family: the covariance is 5, the fathers' variance 6.25, and the sons' 4 + 7/3.
    const Report byFamily = run(table, options + R"(, "estimator": "families")");
    CHECK_NEAR(first(byFamily, "correlation"), 5 / std::sqrt(6.25 * 19 / 3), 1e-12);
  }

  void readsListsNamesAndPaths() {
    const Table people = simulated("population", R"({"people": 3000})");
    const Report report = run(people, R"("mother": "mother_id",
        "paths": ["first cousins", "distant-in-laws", "nuclear family", "person.mother.mother.mother"])");
    QVERIFY(report.value("kinships") > 100);
    const ReportTable& table = report.table("correlations");
    CHECK_CONTAINS(table.rows.front().front().key(), "person.parent.sibling.child");
    CHECK_CONTAINS(table.rows.back().front().key(), "person.mother.mother.mother");
    QVERIFY(report.figure("correlations").panels.front().y.categories.size() < 20);
    CHECK_ERROR(run(people, R"("paths": "man.father.son")"), "after “father”");
  }

  void leavesOutTheListedKinshipsThatHaveNoPair() {
    const Table parentsAndChildren =
        simulated("population", R"({"people": 500, "generations": 2})");
    const Report report = run(parentsAndChildren, R"("mother": "mother_id")");
    CHECK_NEAR(report.value("kinships"), 8, 0);
    QVERIFY(report.warnings.empty());
    CHECK_CONTAINS(warningsOf(onRows("1,,,M,1\n2,,,F,2\n", "in-laws")), "No two people");
  }

  void holdsAKinshipWithoutAnErrorOutOfTheFit() {
    std::string rows = "a,,,M,1\nb,,,F,2\nc,a,b,F,3\nd,a,b,F,5\ne,a,b,F,9\n";
    for (int i = 1; i <= 6; ++i) rows += fmt::format("f{0},,,M,{0}\ns{0},f{0},,M,{1}\n", i, i * i);
    const ReportTable table = onRows(rows, "nuclear-family").table("correlations");
    CHECK_NEAR(cellOf(table, {{"path", "man.father"}}, "weight"), 6, 0);
    CHECK_NEAR(cellOf(table, {{"path", "woman.sister"}}, "correlation"), -0.5, 1e-12);
    CHECK_NEAR(cellOf(table, {{"path", "woman.sister"}}, "weight"), 0, 0);
  }

  void standardisesAwayGapsAndTrends() {
    const Table people = simulated("population", R"({"people": 20000})");
    Table distorted = people;
    std::vector<double> values;
    for (std::size_t row = 0; row < people.rows(); ++row) {
      const double cohort = std::floor(people.column("birth_year").numbers()[row] / 5) - 370;
      const double male = people.column("sex").textAt(row) == "M" ? 1 : 0;
      values.push_back(1e6 + cohort + 40 * male +
                       (1 + male) * people.column("outcome").numbers()[row]);
    }
    distorted.set(Column::numeric("outcome", values));
    const std::string raw =
        R"("mother": "mother_id", "paths": "sibling", "birth_year": "birth_year")";
    const std::string within = raw + R"(, "standardize": "sex-cohort")";
    CHECK_NEAR(first(run(distorted, within), "correlation"),
               first(run(people, within), "correlation"), 1e-8);
    CHECK_NEAR(first(run(people, within), "correlation"), first(run(people, raw), "correlation"),
               0.02);
    CHECK_CONTAINS(warningsOf(run(distorted, raw)), "Standardise within sex");
    CHECK_ERROR(run(people, R"("standardize": "cohort")"), "birth year");
  }

  void keepsThoseOutsideTheWindowAsLinks() {
    const Table people = simulated("population", R"({"people": 5000, "generations": 3})");
    const std::string options = R"("mother": "mother_id", "birth_year": "birth_year",
                                   "paths": ["man.father.brother.son", "man.father"])";
    const Report window = run(people, options + R"(, "born_from": 1956, "born_to": 1976)");
    CHECK_NEAR(first(window, "pairs"), first(run(people, options), "pairs"), 0);
    CHECK_NEAR(cellOf(window.table("correlations"), {{"path", "man.father"}}, "pairs"), 0, 0);
    CHECK_CONTAINS(notesOf(window), "born outside the window");
  }

  void findsSpousesAndSiblingsFromTheColumnsGiven() {
    const Table table = tableIn(
        "id,father_id,mother_id,spouse,sex,outcome\n"
        "1,,,2,M,1\n2,,,1,F,2\n3,,,,F,3\n4,1,2,6,M,4\n5,1,3,4,M,5\n6,,,,F,6\n");
    CHECK_NEAR(first(run(table, R"("paths": "sibling")"), "pairs"), 1, 0);
    CHECK_NEAR(first(run(table, R"("mother": "mother_id", "paths": "sibling")"), "pairs"), 0, 0);
    CHECK_NEAR(first(run(table, R"("mother": "mother_id", "paths": "spouse")"), "pairs"), 2, 0);
    const Report listed =
        run(table, R"("mother": "mother_id", "spouse": "spouse", "paths": "spouse")");
    CHECK_NEAR(first(listed, "pairs"), 3, 0);
    CHECK_CONTAINS(warningsOf(listed), "opposite sex in row 5");
  }

  void rejectsRepeatedIdsAndCycles() {
    CHECK_ERROR(onRows("1,,,M,1\n2,,,F,2\n1,,,M,3\n2,,,F,1\n"), "Rows 1 and 3 both have “id” = 1");
    CHECK_ERROR(onRows("1,,,M,1\n2,,,F,2\n1,,,M,3\n2,,,F,1\n"), "repeated in row 4");
    CHECK_ERROR(onRows("9,1,,M,0\n1,3,,M,1\n2,1,,F,2\n3,,2,M,3\n"),
                "cycle through rows 2, 4 and 3");
    CHECK_ERROR(onRows("1,1,,M,1\n2,,,F,2\n"), "cycle through row 1");
    CHECK_ERROR(onRows("1,,,M,4\n2,,,F,4\n"), "does not vary");
  }

  void neverMakesOneFamilyOfUnknownParents() {
    for (const char* unknown : {",", "0,0", "-9,-9", "-1,0", "-1,-2", "000,000"}) {
      const std::string rows =
          fmt::format("1,{0},M,1\n2,{0},F,2\n3,{0},F,3\n4,1,2,M,4\n5,1,2,F,5\n", unknown);
      CHECK_NEAR(first(onRows(rows), "pairs"), 1, 0);
    }
    CHECK_NEAR(first(onRows("a,0,0,M,1\nb,0,0,F,2\n0,0,0,F,3\n"), "pairs"), 0, 0);
    const Report fromZero = onRows("0,,,M,1\n1,,,F,2\n2,0,1,F,3\n3,0,1,F,4\n");
    CHECK_NEAR(first(fromZero, "pairs"), 1, 0);
    CHECK_CONTAINS(warningsOf(fromZero), "has the id 0");
  }

  void keepsLongAndPaddedIdsApart() {
    const Report padded = onRows("7,,,M,1\n007,,,M,2\n8,,,F,3\nx,7,8,M,4\ny,007,8,M,5\n");
    CHECK_NEAR(first(padded, "pairs"), 0, 0);
    const Report stripped = onRows("007,,,M,1\n008,,,F,2\n009,7,8,M,4\n010,7,8,M,5\n", "parent");
    CHECK_NEAR(first(stripped, "pairs"), 4, 0);
    CHECK_CONTAINS(warningsOf(stripped), "differ only by leading zeros");
    const Report sparse = onRows(
        "190001011234,,,M,1\n190512315678,,,F,2\n3.5,190001011234,190512315678,M,4\n"
        "4,190001011234,190512315678,M,5\n",
        "parent");
    CHECK_NEAR(first(sparse, "pairs"), 4, 0);
  }

  void reportsFlawsWithTheirRows() {
    const Report rowless = onRows("1,8,9,M,1\n2,8,9,F,2\n,8,9,F,3\n");
    CHECK_NEAR(first(rowless, "pairs"), 3, 0);
    CHECK_CONTAINS(warningsOf(rowless), "A parent has no row in rows 1, 2 and 3");
    CHECK_CONTAINS(warningsOf(rowless), "The id is empty in row 3");

    const Report wrongSex = onRows("1,,,M,1\n2,,,M,2\n3,1,2,F,3\n4,1,2,F,4\n", "parent");
    CHECK_NEAR(first(wrongSex, "pairs"), 2, 0);
    CHECK_CONTAINS(warningsOf(wrongSex),
                   "The mother is recorded as male, or is also a father in rows 3 and 4");
    CHECK_NEAR(cellOf(wrongSex.table("problems"), {{"problem", "mother-not-female"}}, "count"), 2,
               0);

    const std::string unknown = "1,,,,1\n2,,,F,2\n3,1,2,,3\n4,1,2,M,4\n";
    CHECK_NEAR(first(onRows(unknown, "man.father"), "pairs"), 1, 0);
    CHECK_NEAR(first(onRows(unknown, "person.father"), "pairs"), 2, 0);
    CHECK_CONTAINS(warningsOf(onRows(unknown)), "The sex is unknown in row 3");

    CHECK_ERROR(
        runAnalysis("kinship-correlations",
                    R"({"data": "d", "id": "id", "father": "mother_id", "mother": "father_id",
                                "sex": "sex", "outcome": "outcome"})",
                    {{"d", simulated("population", R"({"people": 500})")}}),
        "swapped");
  }

  void readsTheCodingOfSex() {
    CHECK_CONTAINS(sexesIn("sex,x\nm,1\nFemale,1\nMALE,1\nU,1\nf,1\n"), "<MFM?F>");
    CHECK_CONTAINS(sexesIn("sexo,x\nH,1\nM,1\n"), "<MF>");
    CHECK_CONTAINS(sexesIn("sex,x\n2,1\n1,1\n9,1\n0,1\n"),
                   "<FM?"
                   "?>");
    CHECK_CONTAINS(sexesIn("sex,x\n2,1\n1,1\n", {"2", ""}), "<MF>");
    CHECK_CONTAINS(sexesIn("female,x\n0,1\n1,1\n"), "<MF>");
    CHECK_ERROR(sexesIn("sex,x\n0,1\n1,1\n"), "Which value");
    CHECK_ERROR(sexesIn("sex,x\nV,1\nM,1\n"), "Which value");
    CHECK_ERROR(sexesIn("sex,x\n0,1\n1,1\n", {"3", ""}), "no value “3”");
    CHECK_CONTAINS(notesOf(onRows("1,,,0,1\n2,,,1,2\n3,1,2,1,3\n")),
                   "“0” is read as male and “1” as female");
  }

  void resamplesBlocksAsTheJackknifePredicts() {
    const Report report =
        run(simulated("population", R"({"people": 20000})"),
            R"("mother": "mother_id", "paths": ["man.father.brother", "man.wife"])");
    const Table table = report.table("correlations").toData();
    const auto* origin = table.origin<CorrelationOrigin>();
    QVERIFY(origin != nullptr && origin->truth);
    QCOMPARE(origin->find(kinship::parsePath("woman.husband")), 1);
    Random random(1);
    std::vector<double> bootstraps, subsamples;
    for (int draw = 0; draw < 2000; ++draw) {
      bootstraps.push_back(origin->bootstrap(random).front());
      subsamples.push_back(origin->subsample(0.75, random).front());
    }
    const double se = first(report, "se");
    CHECK_NEAR(summarize(bootstraps).mean, first(report, "correlation"), 0.2 * se);
    CHECK_NEAR(summarize(bootstraps).sd / se, 1, 0.1);
    CHECK_NEAR(summarize(subsamples).sd / se, std::sqrt(1 / 0.75 - 1), 0.1);
  }
};

KINSCOPE_SUITE(KinshipCorrelationsTest)

}  // namespace kinscope::pedigree

#include "kinship_correlations_test.moc"
