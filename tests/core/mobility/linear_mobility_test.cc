#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "core/mobility/income_simulation.h"
#include "core/stats/random.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

// two-sample-iv and mobility-summary. Reference values on the PSID sample are from R: lm, rank, and
// the covariances of sandwich put into the formulas of the manual.
class LinearMobilityTest : public QObject {
  Q_OBJECT

  static Report twoSample(const std::string& options, const Table& first, const Table& second) {
    return runAnalysis("two-sample-iv", R"({"data": "a", "regressor_data": "b", )" + options + "}",
                       {{"a", first}, {"b", second}});
  }
  // The odd rows have the outcome, and the even ones the regressor.
  static Report onHalves(const std::string& options, const Table& whole) {
    std::array<std::vector<Row>, 2> halves;
    for (Row row = 0; row < whole.rows(); ++row) halves[row % 2].push_back(row);
    return twoSample(R"("outcome": "heducation", "endogenous": ["education"],
        "instruments": ["feducation", "meducation"], "controls": ["city", "experience"], )" +
                         options,
                     whole.select(halves[0]), whole.select(halves[1]));
  }
  static double term(const Report& report, const char* name, const char* column) {
    return cellOf(report.table("coefficients"), {{"term", name}}, column);
  }
  static Report summary(const std::string& options, const Table& data) {
    return runAnalysis("mobility-summary", R"({"data": "d", )" + options + "}", {{"d", data}});
  }
  static double measure(const Report& report, const char* name, const char* column,
                        const char* group = "_all") {
    return cellOf(report.table("measures"), {{"measure", name}, {"group", group}}, column);
  }
  static double share(const Report& report, int parent, int child) {
    return cellOf(report.table("transitions"), {{"parent", parent}},
                  fmt::format("child_{}", child));
  }

  const Table psid_ = exampleData("psid1976.csv");
  const std::string schooling_ = R"("child": "education", "parent": "feducation")";
  const std::string xy_ = R"("child": "y", "parent": "x")";

 private slots:
  void twoSampleMatchesR() {
    const auto check = [&](const char* options, std::array<double, 4> expected) {
      const Report report = onHalves(options, psid_);
      CHECK_NEAR(term(report, "education", "estimate"), expected[0], 1e-9);
      CHECK_NEAR(term(report, "education", "se"), expected[1], 1e-9);
      CHECK_NEAR(term(report, "experience", "se"), expected[2], 1e-9);
      CHECK_NEAR(term(report, "education", "naive_se"), expected[3], 1e-9);
    };
    check(R"("se": "robust")", {0.91062685327, 0.14365118273, 0.022044563936, 0.11625173584});
    check(R"("se": "classical")", {0.91062685327, 0.13967804846, 0.021091677075, 0.11606439561});
    check(R"("weights": "age", "cluster": "hage")",
          {0.9473676341, 0.1727207646, 0.02249924699, 0.12182427917});
  }

  void twoSampleSurvivesBadScaling() {
    Table scaled = psid_;
    for (const char* name : {"feducation", "experience"}) {
      std::vector<double> values;
      for (const double value : psid_.column(name).numbers()) values.push_back(1e12 + 1e6 * value);
      scaled.set(Column::numeric(name, std::move(values)));
    }
    const Report report = onHalves(R"("se": "robust")", scaled);
    CHECK_NEAR(term(report, "education", "estimate"), 0.91062685327, 1e-8);
    CHECK_NEAR(term(report, "education", "se"), 0.14365118273, 1e-8);
  }

  void twoSampleIntervalsCoverWhereNaiveOnesDoNot() {
    constexpr int kSamples = 300;
    const IncomeWorld world{.shape = CurveShape::Flat, .elasticity = 0.6};
    double covered = 0, naive = 0;
    for (int seed = 0; seed < kSamples; ++seed) {
      const Report report = twoSample(
          R"("outcome": "son_log_income", "endogenous": ["father_log_income"],
             "instruments": ["father_occupation"])",
          simulateIncomes(world, IncomeTable::Sons, 3000, seed),
          simulateIncomes(world, IncomeTable::PseudoFathers, 500, seed));
      const double error = std::abs(term(report, "father_log_income", "estimate") - 0.6);
      covered += error < 1.96 * term(report, "father_log_income", "se") ? 1 : 0;
      naive += error < 1.96 * term(report, "father_log_income", "naive_se") ? 1 : 0;
    }
    CHECK_NEAR(covered / kSamples, 0.95, 0.038);  // three binomial standard errors
    QVERIFY(naive / kSamples < 0.8);
  }

  void twoSampleMatchesCategoriesByLabel() {
    const Table sons = tableIn("y,job\n1,a\n3,a\n7,b\n9,b\n50,c\n");
    const Table fathers = tableIn("x,work\n4,b\n6,b\n1,a\n3,a\n");
    const std::string roles = R"("outcome": "y", "endogenous": ["x"], "instruments": ["job"])";
    const Report report =
        twoSample(roles + R"(, "regressor_instruments": ["work"])", sons, fathers);
    CHECK_NEAR(term(report, "x", "estimate"), (8.0 - 2) / (5 - 2), 1e-12);
    QCOMPARE(report.value("n"), 4.0);
    const auto& means = std::get<Points>(report.figure("categories").panels[0].layers[1]);
    QVERIFY(means.x == std::vector({2.0, 5.0}) && means.y == std::vector({2.0, 8.0}));
    CHECK_NEAR(means.high[0], 2 + 1.959964, 1e-6);
    CHECK_CONTAINS(warningsOf(report), "Only “a” has “job = c” (1 row)");
    const ReportTable& balance = report.table("instrument_distributions");
    CHECK_NEAR(cellOf(balance, {{"term", "job=b"}}, "outcome_sample"), 0.4, 1e-12);
    CHECK_NEAR(cellOf(balance, {{"term", "job=b"}}, "regressor_sample"), 0.5, 1e-12);
    CHECK_ERROR(twoSample(roles, sons, fathers), "regressor_instruments");
    CHECK_ERROR(twoSample(roles, sons, tableIn("x,job\n1,A\n2,B\n3,B\n")), "share no category");
  }

  void twoSampleRefusesBadInput() {
    const auto run = [&](const std::string& roles) {
      return twoSample(R"("outcome": "heducation", )" + roles, psid_, psid_);
    };
    CHECK_ERROR(run(R"("endogenous": ["education", "hours"], "instruments": ["age"])"),
                "too few instruments");
    CHECK_ERROR(run(R"("endogenous": ["c.city"], "instruments": ["age"])"), "text where a number");
    CHECK_ERROR(run(R"("endogenous": ["hours"], "instruments": ["age"], "controls": ["age"])"),
                "collinear");
    CHECK_ERROR(twoSample(R"("outcome": "y", "endogenous": ["x"], "instruments": ["z"])",
                          tableIn("y,z\n1,\n,2\n"), tableIn("x,z\n1,2\n2,4\n3,5\n")),
                "The sample is empty");
    const auto withSons = [](const char* sons) {
      return twoSample(R"("outcome": "y", "endogenous": ["x"], "instruments": ["z"])",
                       tableIn(sons), tableIn("x,z\n1,a\n2,a\n3,b\n5,b\n"));
    };
    CHECK_ERROR(withSons("y,z\n1,a\n1,a\n1,b\n1,b\n"), "“y” does not vary");
    CHECK_ERROR(withSons("y,z\n1,\n2,\n"), "2 missing “z”");
    CHECK_ERROR(run(R"("endogenous": ["hours"], "instruments": ["age", "heducation"])"),
                "is the outcome");
  }

  // The parents' schooling predicts both spouses' schooling, but in nearly the same way.
  void twoSampleWarnsOfRegressorsThatTheInstrumentsCannotTellApart() {
    const std::string roles = R"("outcome": "hwage", "endogenous": ["education", "heducation"],
        "instruments": ["feducation", "meducation"])";
    const Report report = twoSample(roles, psid_, psid_);
    const Report linked =
        runAnalysis("regression", R"({"data": "d", )" + roles + "}", {{"d", psid_}});
    QVERIFY(cellOf(report.table("first_stage_strength"), {}, "f") > 50);
    CHECK_NEAR(
        cellOf(report.table("first_stage_strength"), {}, "conditional_f"),
        cellOf(linked.table("first_stage_tests"), {{"test", "sanderson-windmeijer"}}, "statistic"),
        1e-9);
    CHECK_CONTAINS(warningsOf(report), "barely tell “education”");
  }

  void summaryMatchesR() {
    const Report report = summary(schooling_, psid_);
    CHECK_NEAR(measure(report, "elasticity", "estimate"), 0.2824277041, 1e-9);
    CHECK_NEAR(measure(report, "elasticity", "se"), 0.022536740672, 1e-9);
    CHECK_NEAR(measure(report, "correlation", "estimate"), 0.44245823411, 1e-9);
    CHECK_NEAR(measure(report, "rank-slope", "estimate"), 0.41721352637, 1e-9);
    CHECK_NEAR(measure(report, "upward-rank", "estimate"), 39.569661841, 1e-8);

    const Report grouped =
        summary(schooling_ + R"(, "group": "city", "weights": "hage", "cluster": "age")", psid_);
    CHECK_NEAR(measure(grouped, "elasticity", "estimate", "no"), 0.30798984634, 1e-9);
    CHECK_NEAR(cellOf(grouped.table("tests"), {{"test", "equal-elasticities"}}, "statistic"),
               1.0656185479, 1e-8);
    CHECK_NEAR(
        summary(R"("child": "hwage", "parent": "fincome", "log": true, "child_age": "hage")", psid_)
            .value("elasticity"),
        0.81213581073, 1e-9);
  }

  void summaryRecoversABivariateNormal() {
    constexpr double kRho = 0.5, kRows = 40000;
    Random random(4);
    std::vector<double> x, y;
    while (x.size() < kRows) {
      x.push_back(random.normal());
      y.push_back(kRho * x.back() + std::sqrt(1 - kRho * kRho) * random.normal());
    }
    const Report report = summary(xy_ + R"(, "quantiles": 2)",
                                  Table({Column::numeric("x", x), Column::numeric("y", y)}));
    CHECK_NEAR(report.value("rank_slope"), 6 / std::numbers::pi * std::asin(kRho / 2), 0.012);
    CHECK_NEAR(share(report, 1, 1), 0.5 + std::asin(kRho) / std::numbers::pi, 0.01);
    CHECK_NEAR(measure(report, "correlation", "se") * std::sqrt(kRows), 1 - kRho * kRho, 0.02);
  }

  void summaryRanksWithinCohortsAndSharesOutTies() {
    // Growth between the cohorts hides that each reverses its parents' order.
    const Table cohorts = tableIn("x,y,born\n1,3,a\n2,2,a\n3,1,a\n11,13,b\n12,12,b\n13,11,b\n");
    QVERIFY(summary(xy_, cohorts).value("rank_slope") > 0.5);
    CHECK_NEAR(summary(xy_ + R"(, "cohort": "born")", cohorts).value("rank_slope"), -1, 1e-12);
    // The two middle children tie across the median, so half of each lies below it.
    const Report ties = summary(xy_ + R"(, "quantiles": 2)", tableIn("x,y\n1,1\n2,5\n3,5\n4,9\n"));
    CHECK_NEAR(share(ties, 1, 1), 0.75, 1e-12);
    CHECK_NEAR(share(ties, 2, 1), 0.25, 1e-12);
  }

  void summaryExplainsWhatItCannotDo() {
    CHECK_ERROR(summary(xy_, tableIn("x,y\n1,1\n1,2\n1,3\n")), "fewer than two distinct");
    CHECK_ERROR(summary(R"("child": "age", "parent": "age")", psid_), "Choose two variables");
    CHECK_ERROR(summary(xy_ + R"(, "cluster": "g")", tableIn("x,y,g\n1,2,a\n2,1,a\n3,4,a\n")),
                "at least two clusters");
    const std::string fewClusters =
        warningsOf(summary(schooling_ + R"(, "cluster": "city", "group": "college")", psid_));
    CHECK_CONTAINS(fewClusters, "only 2 clusters");
    const Report zero = summary(R"("child": "wage", "parent": "hwage", "log": true)", psid_);
    CHECK_CONTAINS(warningsOf(zero), "325 rows have a value of zero or less");
    QCOMPARE(measure(zero, "rank-slope", "n"), 753.0);
    CHECK_CONTAINS(warningsOf(summary(xy_ + R"(, "group": "g")",
                                      tableIn("x,y,g\n1,2,a\n2,1,a\n3,4,a\n4,3,b\n"))),
                   "empty for “b”");
  }
};

KINSCOPE_SUITE(LinearMobilityTest)

}  // namespace kinscope

#include "linear_mobility_test.moc"
