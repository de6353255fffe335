#include <fmt/core.h>

#include <cmath>

#include "core/stats/estimates.h"
#include "core/stats/random.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

// Reference values are from R's glm, gnm and survey, and from sums over all odds ratios in NumPy.
class MobilityTableTest : public QObject {
  Q_OBJECT

  static Report classes(const Table& data, const std::string& more = {}) {
    return runAnalysis(
        "mobility-table",
        R"({"data": "d", "origin": "origin", "destination": "destination")" + more + "}",
        {{"d", data}});
  }
  static Report countries(const Table& data, const std::string& more = {}) {
    return classes(data, R"(, "layer": "country", "counts": "Freq")" + more);
  }
  static double model(const Report& report, const char* name, const char* column) {
    return cellOf(report.table("models"), {{"model", name}}, column);
  }
  static double layer(const Report& report, const char* name, const char* column) {
    return cellOf(report.table("layers"), {{"layer", name}}, column);
  }
  static std::string footnotes(const Report& report, const char* table) {
    return notesOf(Report{.notes = report.table(table).notes});
  }
  // Counts of two layers, row after row, as a table of cells.
  static Table cellsOfTwo(int side, const std::vector<int>& counts) {
    std::string text = "country,origin,destination,Freq\n";
    for (int c = 0; c < std::ssize(counts); ++c) {
      text += fmt::format("{},{},{},{}\n", c < side * side ? "a" : "b", c / side % side, c % side,
                          counts[c]);
    }
    return tableIn(text);
  }

  const Table erikson_ = exampleData("erikson_classes.csv");

 private slots:
  void modelsMatchGnm() {
    const Report report = countries(erikson_);
    CHECK_NEAR(model(report, "independence", "g2"), 5276.9341359, 1e-6);
    CHECK_NEAR(model(report, "constant", "g2"), 212.71646732, 1e-6);
    CHECK_NEAR(model(report, "constant", "p_uncorrected"), 3.7604879913e-06, 1e-11);
    CHECK_NEAR(model(report, "unidiff", "g2"), 186.61852097, 1e-6);
    QCOMPARE(model(report, "unidiff", "df"), 126.0);
    CHECK_NEAR(model(report, "unidiff", "bic"), 186.61852097 - 126 * std::log(16297), 1e-6);
    CHECK_NEAR(layer(report, "F", "log_phi"), 0.099496192176, 1e-7);
    CHECK_NEAR(layer(report, "F", "log_phi_se"), 0.034968359496, 1e-7);
    CHECK_NEAR(layer(report, "S", "log_phi"), -0.181017842042, 1e-7);
    CHECK_NEAR(layer(report, "S", "log_phi_se"), 0.056547228764, 1e-7);
    CHECK_NEAR(layer(report, "S", "stay"), 515.0 / 2094, 1e-12);
    QCOMPARE(warningsOf(report), "");
    const Report fromSweden = countries(erikson_, R"(, "reference": "S")");
    CHECK_NEAR(layer(fromSweden, "EW", "log_phi"), 0.181017842042, 1e-7);
    CHECK_NEAR(layer(fromSweden, "EW", "log_phi_se"), 0.056547228764, 1e-7);
  }

  void distancesAreThoseOfAllOddsRatios() {
    const Report report = countries(erikson_);
    CHECK_NEAR(layer(report, "EW", "altham"), 127.939278, 1e-5);
    CHECK_NEAR(layer(report, "S", "altham"), 108.125797, 1e-5);
    const Fields pair = {{"layer", "EW"}, {"other", "S"}};
    CHECK_NEAR(cellOf(report.table("distances"), pair, "altham"), 86.234914, 1e-5);
    CHECK_NEAR(cellOf(report.table("distances"), pair, "g2"), 107.4935795, 1e-6);
    CHECK_CONTAINS(footnotes(report, "layers"), "cells of “F” and “S” are empty");
  }

  // With two classes, the distance is twice the log odds ratio, and φ the ratio of two of those.
  void twoClassesHaveClosedForms() {
    const Report report = countries(cellsOfTwo(2, {300, 100, 150, 450, 200, 120, 160, 320}));
    const double a = std::log(9), b = std::log(200.0 * 320 / 120 / 160);
    const double aVariance = 1 / 300.0 + 1 / 100.0 + 1 / 150.0 + 1 / 450.0;
    const double bVariance = 1 / 200.0 + 1 / 120.0 + 1 / 160.0 + 1 / 320.0;
    CHECK_NEAR(layer(report, "a", "altham"), 2 * a, 1e-10);
    CHECK_NEAR(layer(report, "a", "altham_se"), 2 * std::sqrt(aVariance), 1e-10);
    CHECK_NEAR(layer(report, "b", "log_phi"), std::log(b / a), 1e-7);
    CHECK_NEAR(layer(report, "b", "log_phi_se"), std::sqrt(aVariance / a / a + bVariance / b / b),
               1e-7);
    const Fields cell = {{"layer", "a"}, {"origin", "0"}, {"destination", "1"}};
    CHECK_NEAR(cellOf(report.table("cells"), cell, "outflow"), 0.25, 1e-12);
    CHECK_NEAR(cellOf(report.table("cells"), cell, "inflow"), 100.0 / 550, 1e-12);
  }

  void anEmptyRowIsAFootnote() {
    const Report report = countries(
        withColumn(erikson_, "Freq", R"(cond(country == "S" & origin == "IVb", 0, Freq))"));
    CHECK_CONTAINS(footnotes(report, "layers"), "Nobody has origin “IVb” in “S”");
    CHECK_NEAR(model(report, "unidiff", "g2"), 178.66631295, 1e-6);
    QCOMPARE(model(report, "unidiff", "df"), 118.0);
    CHECK_NEAR(layer(report, "S", "log_phi_se"), 0.057471354732, 1e-7);

    const Report lacking =
        countries(withColumn(erikson_, "Freq", R"(cond(destination == "IVc", 0, Freq))"));
    CHECK_CONTAINS(footnotes(lacking, "layers"), "Nobody has destination “IVc”.");
    QCOMPARE(model(lacking, "independence", "df"), 3.0 * 8 * 7);
  }

  void aStrengthThatDoesNotExistIsAFootnote() {
    const Report opposed = countries(cellsOfTwo(2, {300, 100, 100, 300, 100, 200, 200, 100}));
    QVERIFY(isMissing(layer(opposed, "b", "log_phi")));
    CHECK_CONTAINS(footnotes(opposed, "layers"), "no log φ for “b”");
    QVERIFY(model(opposed, "constant", "g2") > 100);

    const Report closed = countries(
        cellsOfTwo(3, {90, 30, 20, 30, 80, 30, 20, 30, 70, 50, 0, 0, 0, 50, 0, 0, 0, 50}));
    QVERIFY(isMissing(layer(closed, "b", "log_phi")));
    CHECK_CONTAINS(footnotes(closed, "layers"), "no log φ");
    QCOMPARE(layer(closed, "b", "stay"), 1.0);
  }

  void aSurveyMatchesR() {
    Table women = exampleData("psid1976.csv");
    women = withColumn(women, "origin", "(feducation > 7) + (feducation > 11)");
    women = withColumn(women, "destination", "(hours > 0) + (hours > 1500)");
    const Report report = classes(withDesign(women, {.weights = "hhours", .clusters = "hage"}));
    // R's F is X² over its mean. Its degrees of freedom are biased down, so its p is another.
    const double mean = model(report, "independence", "design_effect") * 4;
    CHECK_NEAR(model(report, "independence", "g2") / mean / 0.447873672, 1, 0.08);
  }

  void clusteredErrorsMatchNumericalDerivatives() {
    constexpr int kTowns = 12;
    constexpr double kStep = 1e-3;
    Random random(4);
    std::string text = "origin,destination,k,w,town\n";
    for (int row = 0; row < 3000; ++row) {
      const auto origin = random.below(2);
      text += fmt::format("{},{},{},{},{}\n", origin,
                          random.chance(row % 2 == 0 ? 0.6 : 0.4) ? origin : random.below(2),
                          row % 2, random.uniform(1, 3), random.below(kTowns));
    }
    const Table data = tableIn(text);
    const auto run = [&](int town, double factor) {
      return classes(
          withColumn(data, "w", fmt::format("w * cond(town == {}, {}, 1)", town, factor)),
          R"(, "layer": "k", "weights": "w", "cluster": "town")");
    };
    Vector variances = Vector::Zero(run(0, 1).estimates[0]->size());
    for (int town = 0; town < kTowns; ++town) {
      const Vector change =
          run(town, 1 + kStep).estimates[0]->values() - run(town, 1 - kStep).estimates[0]->values();
      variances += (change / (2 * kStep)).cwiseAbs2() * kTowns / (kTowns - 1);
    }
    const Vector found = run(0, 1).estimates[0]->covariance.diagonal();
    for (Index j = 0; j < found.size(); ++j) CHECK_NEAR(found[j] / variances[j], 1, 1e-3);
  }

  void aLargeTableRecoversItsStrength() {
    constexpr int kSide = 80;
    Random random(5);
    std::vector<int> counts;
    for (int c = 0; c < 2 * kSide * kSide; ++c) {
      const double psi = -4.0 * std::abs(c / kSide % kSide - c % kSide) / kSide;
      counts.push_back(random.poisson(400 * std::exp((c < kSide * kSide ? 1 : 0.8) * psi)));
    }
    const Report report = countries(cellsOfTwo(kSide, counts));
    CHECK_NEAR(layer(report, "b", "log_phi"), std::log(0.8), 3 * layer(report, "b", "log_phi_se"));
    QVERIFY(model(report, "unidiff", "p") > 0.01);
    QVERIFY(model(report, "constant", "p") < 1e-6);
  }

  void badInputIsExplained() {
    CHECK_CONTAINS(warningsOf(classes(erikson_, R"(, "layer": "country")")), "a table of counts");
    CHECK_CONTAINS(warningsOf(classes(erikson_, R"(, "layer": "country", "weights": "Freq")")),
                   "take a cell for one person");
    CHECK_ERROR(countries(erikson_, R"(, "reference": "UK")"), "reference layer “UK”");
    CHECK_ERROR(classes(erikson_, R"(, "layer": "origin")"), "two roles");
    CHECK_ERROR(countries(withDesign(erikson_, {.clusters = "origin"})), "a design of its own");
    CHECK_ERROR(classes(tableIn("origin,destination\na,a\na,b\n")), "a single value");
    const Report unlike = classes(tableIn("origin,destination\na,x\na,y\nb,x\nb,y\nb,y\n"));
    CHECK_CONTAINS(footnotes(unlike, "layers"), "not the same classes");
  }
};

KINSCOPE_SUITE(MobilityTableTest)

}  // namespace kinscope

#include "mobility_table_test.moc"
