#include <cmath>

#include "core/mobility/income_simulation.h"
#include "core/project/json_text.h"
#include "core/stats/summary.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

// mobility-curve and simulate-curve, through their options and reports.
class MobilityCurveTest : public QObject {
  Q_OBJECT

  using Data = std::map<std::string, Table>;
  static Data population(const IncomeWorld& world, std::size_t rows, std::uint64_t seed = 1) {
    return {{"sons", simulateIncomes(world, IncomeTable::Sons, rows, seed)},
            {"fathers", simulateIncomes(world, IncomeTable::PseudoFathers, rows, seed)},
            {"linked", simulateIncomes(world, IncomeTable::Linked, rows, seed)}};
  }
  static Report twoSamples(const Data& data, const Fields& changes = {}) {
    Fields options = {{"data", "sons"},
                      {"regressor_data", "fathers"},
                      {"outcome", "son_log_income"},
                      {"regressors", "father_log_income"},
                      {"by", "father_schooling"},
                      {"instruments", "father_occupation"},
                      {"bandwidth", 1.0}};
    for (const Fields::Entry& change : changes.entries()) options.set(change.name, change.value);
    return runAnalysis("mobility-curve", jsonText(options), data);
  }
  static double at(const Report& report, double point, const char* column) {
    return cellOf(report.table("curve"), {{"term", "father_log_income"}, {"at", point}}, column);
  }
  template <typename Change>
  static Column changed(const Column& column, const Change& change) {
    std::vector<double> values(column.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = change(column.numbers()[i], i);
    return Column::numeric(column.name(), std::move(values));
  }

 private slots:
  // The reference is a NumPy computation of the formulas with dense matrices.
  void matchesNumPyOnThePsid() {
    const auto check = [](const char* estimator, double estimate, double se) {
      const Report report = runAnalysis(
          "mobility-curve",
          fmt::format(R"({{"data": "d", "outcome": "heducation", "regressors": ["education"],
              "by": ["age"], "instruments": ["feducation", "meducation"], "bandwidth": 4,
              "at": [35, 55], "estimator": "{}"}})",
                      estimator),
          {{"d", exampleData("psid1976.csv")}});
      const Fields where = {{"term", "education"}, {"at", 35.0}};
      CHECK_NEAR(cellOf(report.table("curve"), where, "estimate"), estimate, 1e-8);
      CHECK_NEAR(cellOf(report.table("curve"), where, "se"), se, 1e-8);
    };
    check("gmm", 1.691215761, 0.4757309036);
    check("two-stage", 1.052106778, 0.1207611401);
  }

  void recoversAPlantedHumpThatLeastSquaresMisses() {
    const IncomeWorld world{.schoolingEffect = 0.03};
    const Data data = population(world, 150000);
    const Report report = twoSamples(data, {{"bandwidth", 0.6}, {"bootstrap", 199.0}});
    for (const double point : {8.0, 11.5, 15.0}) {
      CHECK_NEAR(at(report, point, "estimate"), world.elasticityAt(point), 0.025);
    }
    QVERIFY(report.value("flat_p") <= 0.005);
    const Report plain = twoSamples(
        data,
        {{"data", "linked"}, {"regressor_data", "linked"}, {"instruments", TreeValue::List()}});
    QVERIFY(at(plain, 11.5, "high") < world.elasticityAt(11.5) - 0.15);
    CHECK_CONTAINS(notesOf(plain), "measurement error is not corrected");
  }

  void intervalsAndBandsCoverAFlatCurve() {
    constexpr int kSamples = 200;
    double pointwise = 0, uniform = 0, rejected = 0;
    for (int seed = 0; seed < kSamples; ++seed) {
      const Report report = twoSamples(population({.shape = CurveShape::Flat}, 2000, seed),
                                       {{"bootstrap", 199.0}, {"seed", seed + 1.0}});
      bool inside = true;
      for (double point = 6; point <= 18; point += 0.5) {
        inside &= at(report, point, "uniform_low") < 0.4 && at(report, point, "uniform_high") > 0.4;
      }
      uniform += inside ? 1 : 0;
      pointwise += at(report, 12, "low") < 0.4 && at(report, 12, "high") > 0.4 ? 1 : 0;
      rejected += report.value("flat_p") <= 0.05 ? 1 : 0;
    }
    CHECK_NEAR(pointwise / kSamples, 0.95, 0.045);  // three binomial standard errors
    CHECK_NEAR(uniform / kSamples, 0.95, 0.045);
    CHECK_NEAR(rejected / kSamples, 0.05, 0.045);
  }

  void theRuleGivesEachSampleItsBandwidth() {
    Data data = population({}, 900);
    data["fathers"] = simulateIncomes({}, IncomeTable::PseudoFathers, 4000, 1);
    const Report report = twoSamples(data, {{"bandwidth", "rule"}});
    const auto rule = [&](const char* name) {
      return summarize(data[name].column("father_schooling").numbers()).sd *
             std::pow(data[name].rows(), -0.2);
    };
    CHECK_NEAR(report.value("outcome_bandwidth"), rule("sons"), 1e-12);
    CHECK_NEAR(report.value("bandwidth"), rule("fathers"), 1e-12);
  }

  void crossValidationFollowsTheCurvature() {
    // One sample's choice is noisy where the criterion is flat, hence the median.
    const auto chosen = [](const IncomeWorld& world) {
      std::vector<double> bandwidths;
      for (int seed = 1; seed <= 7; ++seed) {
        const Fields exact = {{"bandwidth", "cv"},
                              {"data", "linked"},
                              {"regressor_data", "linked"},
                              {"regressors", "father_permanent_log_income"}};
        bandwidths.push_back(twoSamples(population(world, 10000, seed), exact).value("bandwidth"));
      }
      return quantileOfSorted(sortedValues(bandwidths), 0.5);
    };
    QVERIFY(chosen({.spread = 1}) < 1.2);
    QVERIFY(chosen({.shape = CurveShape::Flat}) > 2.4);
  }

  void imputedRegressorsKeepAPeakThatNoiseFlattens() {
    const IncomeWorld world{.spread = 1};
    const auto missedBy = [&](const char* rule) {
      const Report report = twoSamples(population(world, 20000), {{"bandwidth", rule}});
      return std::abs(at(report, 11.5, "estimate") - world.elasticityAt(11.5));
    };
    QVERIFY(missedBy("cv-imputed") < 0.08);
    QVERIFY(missedBy("cv") > 0.08);
    CHECK_CONTAINS(
        warningsOf(twoSamples(population({}, 900), {{"bandwidth", "cv"}, {"match", "by"}})),
        "says nothing of the slope");
  }

  void categoriesAndColumnsAreMatchedByName() {
    Data data = population({}, 1500);
    const double expected = at(twoSamples(data), 12, "estimate");
    const Table& fathers = data["fathers"];
    std::vector<Row> reversed;
    std::vector<std::string> jobs;
    for (Row row = fathers.rows(); row-- > 0;) {
      reversed.push_back(row);
      jobs.push_back(fathers.column("father_occupation").textAt(row));
    }
    data["fathers"] = Table({fathers.column("father_log_income").select(reversed),
                             fathers.column("father_schooling").select(reversed).renamed("educ"),
                             Column::text("job", jobs)});
    CHECK_ERROR(twoSamples(data), "regressor_by");
    const Fields names = {{"regressor_by", "educ"}, {"regressor_instruments", "job"}};
    CHECK_NEAR(at(twoSamples(data, names), 12, "estimate"), expected, 1e-10);
    std::fill_n(jobs.begin(), 40, "farmer");
    data["fathers"].set(Column::text("job", jobs));
    CHECK_CONTAINS(warningsOf(twoSamples(data, names)), "farmer” (40 rows)");
  }

  void aCovariateTakesItsEffectOutOfTheOutcome() {
    Data data = population({}, 1500);
    const auto age = [](double, std::size_t i) { return 30.0 + i % 20; };
    for (auto& entry : data) {
      entry.second.set(changed(entry.second.columns()[0], age).renamed("age"));
    }
    const double expected = at(twoSamples(data, {{"covariates", "age"}}), 12, "estimate");
    data["sons"].set(changed(data["sons"].column("son_log_income"),
                             [&](double value, std::size_t i) { return value + age(0, i); }));
    CHECK_NEAR(at(twoSamples(data, {{"covariates", "age"}}), 12, "estimate"), expected, 1e-9);
  }

  // A covariate that rises with the background moves both the regressor and the outcome.
  void covariatesRelatedToTheBackgroundLeaveAFlatCurveFlat() {
    Data data = population({.shape = CurveShape::Flat}, 30000);
    for (auto& [name, table] : data) {
      const Column urban = changed(table.column("father_schooling"), [](double z, std::size_t i) {
                             return z > 6.0 + i % 13 ? 1.0 : 0.0;
                           }).renamed("urban");
      table.set(urban);
      table.set(changed(table.columns()[0],
                        [&](double value, std::size_t i) { return value + urban.numbers()[i]; }));
    }
    for (const char* rule : {"auto", "cv-imputed"}) {
      const Report report = twoSamples(data, {{"covariates", "i.urban"}, {"bandwidth", rule}});
      for (const double point : {9.0, 12.0, 15.0}) {
        CHECK_NEAR(at(report, point, "estimate"), 0.4, 0.07);
      }
    }
    CHECK_CONTAINS(warningsOf(twoSamples(
                       data, {{"covariates", "urban"}, {"intercept", false}, {"center", true}})),
                   "partialled out beforehand");
  }

  void theConstantControlsForTheBackground() {
    const Data data = population({.schoolingEffect = 0.1}, 1500);
    const Report linear = runAnalysis("two-sample-iv", R"({"data": "sons",
        "regressor_data": "fathers", "outcome": "son_log_income", "controls": "father_schooling",
        "endogenous": "father_log_income", "instruments": "father_occupation"})",
                                      data);
    const Report curve = twoSamples(data);
    const Fields term = {{"term", "father_log_income"}};
    CHECK_NEAR(cellOf(curve.table("overview"), term, "constant"),
               cellOf(linear.table("coefficients"), term, "estimate"), 1e-9);
    CHECK_NEAR(cellOf(curve.table("overview"), term, "constant_se"),
               cellOf(linear.table("coefficients"), term, "se"), 1e-9);
  }

  void theAutomaticBandwidthWidensInTheTailsAndScales() {
    const Data data = population({.wholeYears = false}, 700);
    const Report report = twoSamples(data, {{"bandwidth", "auto"}});
    QCOMPARE(warningsOf(report), std::string());
    const auto local = [](const Report& from, double point, const char* column) {
      return cellOf(from.table("strength"), {{"at", point}}, column);
    };
    QVERIFY(local(report, 7, "bandwidth") > 1.3 * local(report, 12, "bandwidth"));
    QVERIFY(local(report, 7, "effective_n") > 100);
    QCOMPARE(report.figure("curve").panels.at(1).y.title, std::string("Bandwidth"));
    const Report doubled = twoSamples(data, {{"bandwidth", "auto"}, {"bandwidth_scale", 2.0}});
    CHECK_NEAR(local(doubled, 7, "bandwidth"), 2 * local(report, 7, "bandwidth"), 1e-12);
    const Report few =
        twoSamples(data, {{"bandwidth", "auto"}, {"at", TreeValue::List{7.0, 60.0}}});
    QCOMPARE(at(few, 7, "estimate"), at(report, 7, "estimate"));
    QVERIFY(isMissing(at(few, 60, "estimate")));
  }

  void aRemedyRemovesItsWarning() {
    const auto check = [](const Data& data, Fields options, const char* warning) {
      const Report report = twoSamples(data, options);
      QCOMPARE(report.remedies.size(), 1U);
      CHECK_CONTAINS(report.remedies[0].warning, warning);
      for (const auto& entry : report.remedies[0].options.entries()) {
        options.set(entry.name, entry.value);
      }
      QCOMPARE(warningsOf(twoSamples(data, options)), std::string());
    };
    const Data data = population({.shape = CurveShape::Flat}, 2000);
    check(data, {{"bandwidth", "rule"}}, "cannot be trusted");
    check(data, {{"bandwidth", "auto"}, {"bandwidth_scale", 0.25}}, "below the automatic");
    check(data, {{"bandwidth", "auto"}, {"intercept", false}}, "no intercept");
    check(population({.spread = 1}, 20000), {{"bandwidth", 1.0}}, "smooths too much");
  }

  void comparedCurvesEqualThoseFittedAlone() {
    Data data = population({}, 1500);
    const Fields other = {{"label", "Linked"}, {"data", "linked"}};
    const Report both = twoSamples(data, {{"compare", TreeValue::List{other}}});
    const Report alone = twoSamples(data, {{"data", "linked"}, {"regressor_data", "linked"}});
    QCOMPARE(at(both, 12, "se"), at(twoSamples(data), 12, "se"));
    QCOMPARE(cellOf(both.table("curve"), {{"curve", "Linked"}, {"at", 12.0}}, "se"),
             at(alone, 12, "se"));
  }

  void twoBackgroundVariablesGiveAHeatMap() {
    Data data = population({.shape = CurveShape::Rising}, 40000);
    for (auto& entry : data) {
      entry.second.set(changed(entry.second.columns()[0], [](double, std::size_t i) {
                         return 1950.0 + i % 21;
                       }).renamed("cohort"));
    }
    const Report report = twoSamples(
        data, {{"by", TreeValue::List{"father_schooling", "cohort"}}, {"bandwidth", 1.5}});
    QVERIFY(std::holds_alternative<HeatMap>(report.figure("curve").panels[0].layers[0]));
    const Fields middle = {{"at", 12.0}, {"second_at", 1960.0}};
    CHECK_NEAR(cellOf(report.table("curve"), middle, "estimate"), 0.4, 0.04);
    CHECK_NEAR(cellOf(report.table("curve"), middle, "slope"), 0.025, 0.015);
  }

  void badInputNamesItsCause() {
    Data data = population({}, 400);
    CHECK_ERROR(twoSamples(data, {{"by", "father_scholing"}}), "father_schooling");
    CHECK_ERROR(twoSamples(data, {{"by", "father_occupation"}}), "text where a number is needed");
    CHECK_ERROR(twoSamples(data, {{"instruments", TreeValue::List()}}), "Instruments");
    CHECK_ERROR(twoSamples(data, {{"by", "son_log_income"}}), "is the outcome");
    CHECK_ERROR(twoSamples(data, {{"bandwidth", 0.0}}), "bandwidth");
    CHECK_ERROR(twoSamples(data, {{"bootstrap", 5.0}}), "too few for a band");
    const TreeValue::List twoMeasures = {"father_log_income", "father_log_income_2"};
    CHECK_ERROR(twoSamples(data, {{"regressor_data", "linked"},
                                  {"regressors", twoMeasures},
                                  {"instruments", "father_schooling"}}),
                "too few instruments");
    // The varying intercept already holds a line in schooling.
    CHECK_CONTAINS(warningsOf(twoSamples(data, {{"instruments", "father_schooling"}})),
                   "is also under “Varies with”");

    const Report outside = twoSamples(data, {{"at", TreeValue::List{12.0, 40.0}}});
    QVERIFY(isMissing(at(outside, 40, "estimate")) && !isMissing(at(outside, 12, "estimate")));
    CHECK_CONTAINS(warningsOf(outside), "too few usable rows");
    CHECK_CONTAINS(warningsOf(twoSamples(data, {{"bandwidth", 0.3}})), "a single value");

    const Column income = data["linked"].column("father_log_income");
    data["linked"].set(income.renamed("father_log_income_2"));
    CHECK_CONTAINS(
        warningsOf(twoSamples(data, {{"regressor_data", "linked"}, {"regressors", twoMeasures}})),
        "collinear");
    const auto instrumentedBy = [&](const char* name) {
      return warningsOf(twoSamples(
          data, {{"data", "linked"}, {"regressor_data", "linked"}, {"instruments", name}}));
    };
    CHECK_CONTAINS(instrumentedBy("father_log_income_2"), "predict a regressor exactly");
    data["linked"].set(Column::numeric("one", std::vector(income.size(), 1.0)));
    CHECK_CONTAINS(instrumentedBy("one"), "“one” does not vary");
    const Column schooling = data["fathers"].column("father_schooling");
    const auto withSchooling = [&](double factor, double offset) {
      data["fathers"].set(
          changed(schooling, [&](double value, std::size_t) { return value * factor + offset; }));
      return twoSamples(data);
    };
    CHECK_ERROR(withSchooling(1, 100), "do not overlap");
    CHECK_ERROR(withSchooling(0, 12), "needs it to vary");
    CHECK_ERROR(withSchooling(1, kMissing), "The sample is empty");
  }

  void theSimulationReproducesTable1() {
    const Report report = runAnalysis("simulate-curve", R"({"n": 1000, "matched_errors": true})");
    const auto found = [&](const char* estimator, const char* term, const char* column) {
      return cellOf(report.table("accuracy"), {{"estimator", estimator}, {"term", term}}, column);
    };
    CHECK_NEAR(found("one-sample", "g1", "mad") / 0.159, 1, 0.07);
    CHECK_NEAR(found("one-sample", "g2", "mad") / 0.164, 1, 0.07);
    CHECK_NEAR(found("gmm", "g1", "mad") / 0.320, 1, 0.07);
    CHECK_NEAR(found("gmm", "g2", "mad") / 0.441, 1, 0.07);
    QVERIFY(found("two-stage", "g2", "mse") < found("gmm", "g2", "mse") / 4);
    for (const char* estimator : {"one-sample", "gmm", "two-stage"}) {
      CHECK_NEAR(found(estimator, "g2", "coverage"), 0.945, 0.025);
    }
    QVERIFY(found("gmm", "g2", "matched_coverage") < 0.85);
    CHECK_NEAR(report.value("noise_sd"), 2.333, 0.002);  // the SD of 8 million NumPy draws
  }
};

KINSCOPE_SUITE(MobilityCurveTest)

}  // namespace kinscope

#include "mobility_curve_test.moc"
