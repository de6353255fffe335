#include <fmt/core.h>

#include <cmath>

#include "core/stats/distributions.h"
#include "core/stats/joint_estimates.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

// The reference values are from R's survey. A point of the curve is svyglm with the kernel's
// weights.
class MobilityDesignsTest : public QObject {
  Q_OBJECT

  const Table women_ =
      withColumn(exampleData("psid1976.csv"), "st", "cond(oldkids > 3, 3, oldkids)");
  const Table survey_ =
      withDesign(women_, {.weights = "hhours", .strata = "st", .clusters = "age"});

  static Fields with(Fields options, const Fields& more) {
    for (const auto& [name, value] : more.entries()) options.set(name, value);
    return options;
  }
  static Report curve(const Table& data, const Fields& more = {}, const Study& study = {}) {
    const Fields options = optionsIn(R"({"data": "d", "outcome": "education",
        "regressors": "feducation", "by": "meducation", "bandwidth": 2, "at": [7, 10, 12]})");
    return runStudy("mobility-curve", with(options, more), study, {{"d", data}});
  }
  static double atTen(const Report& report, const char* column) {
    return cellOf(report.table("curve"), {{"term", "feducation"}, {"at", 10.0}}, column);
  }
  static Report twoSamples(const Table& first, const Table& second, const Fields& more = {}) {
    const Fields options =
        optionsIn(R"({"data": "a", "regressor_data": "b", "outcome": "heducation",
        "endogenous": "education", "instruments": "feducation"})");
    return runStudy("two-sample-iv", with(options, more), {}, {{"a", first}, {"b", second}});
  }
  Table everyOther(Row first) const {
    std::vector<Row> rows;
    for (Row row = first; row < women_.rows(); row += 2) rows.push_back(row);
    return women_.select(rows);
  }
  Table jackknifed() const {
    Table table = women_;
    for (int r = 0; r < 10; ++r) {
      table = withColumn(table, fmt::format("rw{}", r),
                         fmt::format("hhours * (mod(_n, 10) != {}) * 10 / 9", r));
    }
    return withDesign(table, {.weights = "hhours", .replicates = {{"rw", 0.9}}});
  }

 private slots:
  void theSummaryMatchesR() {
    const Report report = runAnalysis(
        "mobility-summary", R"({"data": "d", "child": "education", "parent": "feducation"})",
        {{"d", survey_}});
    const Quantity& slope = report.estimates.at(0)->quantities.at(0);
    QCOMPARE(slope.name.key, "elasticity");
    CHECK_NEAR(slope.estimate.value, 0.278011666497, 1e-10);
    CHECK_NEAR(slope.degrees, 102, 0);
    CHECK_NEAR(cellOf(report.table("measures"), {{"measure", "elasticity"}}, "se"), 0.0255345773792,
               1e-11);
  }

  void eachOfTwoSamplesHasItsOwnDesign() {
    const Report report = twoSamples(
        withDesign(everyOther(0), {.weights = "hhours", .strata = "st", .clusters = "age"}),
        withDesign(everyOther(1), {.weights = "hage", .strata = "st"}));
    CHECK_NEAR(report.value("estimate"), 0.929505607307, 1e-10);
    CHECK_NEAR(report.value("se"), 0.183995488272, 1e-10);
    CHECK_NEAR(report.estimates.at(0)->quantities.at(0).degrees, 188.0855151, 1e-6);
  }

  void twoSamplesShareTheFirstsBase() {
    const Table first = withColumn(everyOther(0), "top", "st == 3"),
                second = withColumn(everyOther(1), "top", "st == 3");
    const auto control = [&](const Fields& more, const char* term) {
      return cellOf(twoSamples(first, second, more).table("coefficients"), {{"term", term}},
                    "estimate");
    };
    CHECK_NEAR(control({{"controls", "ib1.top"}, {"regressor_controls", "top"}}, "top=0"),
               -control({{"controls", "top"}}, "top"), 1e-10);
    CHECK_ERROR(
        twoSamples(first, second, {{"controls", "age#i.top"}, {"regressor_controls", "age#top"}}),
        "same categorical variables");
  }

  void theCurveMatchesR() {
    const Report report = curve(survey_);
    CHECK_NEAR(atTen(report, "estimate"), 0.2004811824086, 1e-10);
    CHECK_NEAR(atTen(report, "se"), 0.0277625636988, 1e-10);
    CHECK_NEAR(atTen(report, "high"), 0.2004811824086 + tCritical(0.95, 102) * 0.0277625636988,
               1e-9);
    CHECK_NEAR(atTen(curve(jackknifed()), "se"), 0.0260061361201, 1e-10);
  }

  void twoPointsOfACurveCovary() {
    const Report report = curve(survey_);
    const Estimates* points = report.estimates.at(0).get();
    const Matrix v = jointCovariance({{points, points->find("feducation@12").value()},
                                      {points, points->find("feducation@7").value()}});
    CHECK_NEAR(std::sqrt(v(0, 0) + v(1, 1) - 2 * v(0, 1)), 0.0593877007019, 1e-10);
  }

  // With two points, the flatness statistic is the t of their difference.
  void theFlatnessTestHeedsTheDesign() {
    TreeValue::List places(25, 7.0);
    for (std::size_t j = 1; j < places.size(); ++j) places[j] = 12 + 1e-9 * static_cast<double>(j);
    for (const Table& data : {survey_, jackknifed()}) {
      const Report report = curve(data, {{"at", places}, {"bootstrap", 999.0}});
      const Estimates* points = report.estimates.at(0).get();
      const std::vector<Picked> ends = {{points, 1}, {points, 3}};
      const Matrix v = jointCovariance(ends);
      const double t = (ends[0]->estimate.value - ends[1]->estimate.value) /
                       std::sqrt(v(0, 0) + v(1, 1) - 2 * v(0, 1));
      CHECK_NEAR(cellOf(report.table("overview"), {}, "flat_statistic"),
                 -normalQuantile(tPValue(t, ends[0]->degrees) / 2), 1e-5);
    }
  }

  // Had a draw lost the correction or the bandwidths, it would not give the estimate back.
  void aReplicateOfTheSameWeightsMovesNothing() {
    const Table same = withColumn(withColumn(women_, "rw1", "hhours"), "rw2", "2 * hhours");
    const Report report = curve(withDesign(same, {.weights = "hhours", .replicates = {{"rw", 1}}}),
                                {{"bandwidth", "auto"}, {"instruments", "i.heducation"}});
    QVERIFY(atTen(report, "se") < 1e-9);
  }

  void twoKindsOfErrorAreRefused() {
    CHECK_ERROR(curve(women_, {{"bootstrap", 999.0}}, {.resample = Bootstrap{}}), "Remove one");
  }

  void aSmallSecondSampleHurtsOnlyThoseThatUseIt() {
    const auto error = [](const char* more, const char* estimator) {
      const Report report = runAnalysis(
          "simulate-curve", fmt::format(R"({{"n": 1000, "replications": 30{}}})", more));
      return cellOf(report.table("accuracy"), {{"estimator", estimator}, {"term", "g2"}}, "mad");
    };
    QCOMPARE(error(R"(, "n_regressors": 1000)", "gmm"), error("", "gmm"));
    CHECK_NEAR(error(R"(, "n_regressors": 200)", "one-sample"), error("", "one-sample"), 1e-9);
    QVERIFY(error(R"(, "n_regressors": 200)", "gmm") > 1.2 * error("", "gmm"));
  }
};

KINSCOPE_SUITE(MobilityDesignsTest)

}  // namespace kinscope

#include "mobility_designs_test.moc"
