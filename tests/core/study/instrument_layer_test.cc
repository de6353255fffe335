#include <fmt/core.h>

#include "core/stats/covariance.h"
#include "core/stats/estimates.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

// Twins and uncles under designs, subgroups and resampling. The women's columns merely stand in for
// the roles, and their reference values are from R's survey.
class InstrumentLayerTest : public QObject {
  Q_OBJECT

  static constexpr const char* kTwins = R"("outcome": "hours", "treatment": "youngkids + oldkids",
      "twins": "t", "same_sex": "same", "controls": ["education", "hage"])";
  static constexpr const char* kBothParents = R"("outcome": "son", "traits": [{"father": "father",
      "paternal_uncle": "paternal_uncle", "maternal_uncle": "maternal_uncle",
      "father_proxy": "father_grades", "mother_proxy": "mother_grades"}])";

  static Table women() {
    Table table = withColumn(exampleData("psid1976.csv"), "st", "cond(oldkids > 3, 3, oldkids)");
    return withColumn(withColumn(table, "t", "youngkids > 0"), "same", "mod(_n, 4) > 0");
  }
  static Table stratified() {
    return withDesign(women(), {.weights = "hhours", .strata = "st", .clusters = "age"});
  }
  static Table jackknifed(Table table, const std::string& weights) {
    for (int r = 0; r < 10; ++r) {
      table = withColumn(table, fmt::format("rw{}", r),
                         fmt::format("{} * (mod(_n, 10) != {}) * 10 / 9", weights, r));
    }
    return withDesign(table, {.weights = weights, .replicates = {{"rw", 0.9}}});
  }
  static Table families(int seed = 1) {
    return simulated("uncles", fmt::format(R"({{"n": 2000, "brother_correlation": 0.8,
        "reliability": 0.9, "spouse_correlation": 0.5, "seed": {}}})",
                                           seed));
  }
  static Report run(const char* kind, const std::string& options, const Table& data,
                    const Study& study = {}, const Table& other = {}) {
    return runStudy(kind, optionsIn(R"({"data": "d", )" + options + "}"), study,
                    {{"d", data}, {"other", other}});
  }
  static Estimate of(const Report& report, const char* key, std::size_t run = 0) {
    const Estimates& estimates = *report.estimates.at(run);
    return estimates.quantities[estimates.find(key).value()].estimate;
  }
  static double correlationOf(const Report& report, const char* one, const char* other) {
    const Estimates& all = *report.estimates.at(0);
    return all.covariance(all.find(one).value(), all.find(other).value()) / of(report, one).se /
           of(report, other).se;
  }

 private slots:
  void twinsUnderASurveyMatchR() {
    const Report report =
        run("twin-iv", std::string(kTwins) + R"(, "balance_controls": "hage")", stratified());
    CHECK_NEAR(report.value("estimate"), -743.002854014, 1e-7);
    CHECK_NEAR(report.value("se"), 250.455640865, 1e-7);
    CHECK_NEAR(report.value("balance_f"), 0.250457929965, 1e-10);
    const Table replicated = jackknifed(women(), "hhours");
    const Report refitted = run("twin-iv", std::string(kTwins) + R"(, "theta": 0.3)", replicated);
    CHECK_NEAR(refitted.value("se"), 507.133482399, 1e-6);
    CHECK_ERROR(run("twin-iv", std::string(kTwins) + R"(, "bootstrap": 50)", replicated),
                "give the errors already");
  }

  void ratesUnderASurveyMatchR() {
    const Report report =
        run("twin-rates", R"("twins": "t", "same_sex": "same", "group": "city")", stratified());
    CHECK_NEAR(cellOf(report.table("rates"), {{"group", "no"}}, "monozygotic_se"), 31.042855766,
               1e-8);
    CHECK_NEAR(of(report, "monozygotic@yes").se, 20.9528590079, 1e-8);
    CHECK_NEAR(of(report, "monozygotic").se, 19.9896487317, 1e-8);
  }

  void typedCountsHaveNoRowsToPickOrDraw() {
    const Fields counts = {{"girl_girl", 9}, {"girl_boy", 9}, {"boy_girl", 9}, {"boy_boy", 9}};
    for (const Study& study :
         {Study{.where = "x > 1"}, Study{.split = {"x"}}, Study{.resample = Bootstrap()}}) {
      CHECK_ERROR(runStudy("twin-rates", counts, study, {}), "Still needed: a data set");
    }
  }

  void unclesUnderASurveyMatchR() {
    const std::string trait =
        R"("outcome": "education", "traits": [{"father": "feducation", "paternal_uncle": "meducation")";
    const Report report = run("uncle-iv", trait + R"(}], "standardize": false)", stratified());
    CHECK_NEAR(of(report, "iv").value, 0.486266343179, 1e-10);
    CHECK_NEAR(of(report, "iv").se, 0.038552941698, 1e-10);
    // R's withReplicates on weighted correlations, which standardise again by their nature.
    const Report refitted = run("uncle-iv", trait + R"(, "maternal_uncle": "heducation"}])",
                                jackknifed(women(), "hhours"));
    CHECK_NEAR(of(refitted, "ols").se, 0.0291310473718, 1e-10);
    CHECK_NEAR(of(refitted, "iv").se, 0.0412643463615, 1e-10);
    CHECK_NEAR(cellOf(refitted.table("estimates"), {{"parent", "mother"}}, "se"), 0.1084630887397,
               1e-10);
  }

  void theBalanceTestHoldsTermsFixedAndDiffersByInstrument() {
    const Table data = withColumn(women(), "sib", "mod(_n, 3) == 0");
    const Report report =
        run("twin-iv", std::string(kTwins) + R"(, "balance_controls": ["hage", "i.st"],
        "same_sex_siblings": "sib", "sibling_balance": ["feducation", "city"])",
            data);
    const auto direct = [&](const char* outcome, const char* tested) {
      const std::string options = fmt::format(
          R"("outcome": "{0}", "controls": [{1}, "hage", "i.st"], "test": [{1}])", outcome, tested);
      return cellOf(run("regression", options, data).table("tests"), {{"test", "joint"}}, "p");
    };
    const auto balance = [&](const char* instrument) {
      return cellOf(report.table("estimates"), {{"instrument", instrument}}, "balance_p");
    };
    CHECK_NEAR(balance("all-twins"), direct("t", R"("education")"), 1e-10);
    CHECK_NEAR(balance("same-sex-siblings"), direct("sib", R"("feducation", "city")"), 1e-10);
    CHECK_ERROR(run("twin-iv", std::string(kTwins) + R"(, "sibling_balance": "city")", data),
                "same_sex_siblings");
  }

  void theTwinEstimatesCovaryAsTheirDrawsDo() {
    const Table data = simulated("mothers", R"({"n": 6000, "monozygotic_rate": 0.1,
        "dizygotic_rate": 0.15, "selection": 1})");
    const std::string options =
        R"("outcome": "log_earnings", "treatment": "children", "twins": "twins",
        "same_sex": "same_sex", "controls": ["age", "schooling"], "same_sex_siblings": "same_sex_siblings")";
    const Report formula = run("twin-iv", options, data);
    const Report drawn = run("twin-iv", options, data, {.resample = Bootstrap{400}});
    for (const char* key : {"ols", "all-twins", "same-sex-twins", "corrected-min"}) {
      CHECK_NEAR(correlationOf(formula, "corrected", key), correlationOf(drawn, "corrected", key),
                 0.12);
    }
    QCOMPARE(cellOf(drawn.table("estimates"), {{"instrument", "ols"}}, "se"), of(drawn, "ols").se);
    CHECK_NEAR(drawn.value("se"),
               cellOf(run("twin-iv", options + R"(, "bootstrap": 400)", data).table("bootstrap"),
                      {{"quantity", "corrected"}}, "se"),
               1e-12);
  }

  void bothParentsObeySubgroupsAndCounts() {
    const Table data =
        withColumn(withColumn(families(), "k", "mod(_n, 3)"), "town", "mod(_n^2, 211)");
    const std::string options = std::string(kBothParents) + R"(, "cluster": "town")";
    std::vector<Row> once, repeated;
    for (Row row = 0; row < data.rows(); ++row) {
      if ((row + 1) % 3 == 1) once.push_back(row);
      repeated.insert(repeated.end(), (row + 1) % 3, row);
    }
    const auto error = [&](const Table& table, const Study& study = {}) {
      return of(run("uncle-iv", options, table, study), "mother").se;
    };
    CHECK_NEAR(error(data, {.where = "k == 1"}), error(data.select(once)), 1e-12);
    CHECK_NEAR(error(withDesign(data, {.weights = "k", .frequency = true})),
               error(data.select(repeated)), 1e-12);
  }

  // Unstandardised, since only "resample" would standardise again.
  void everyWayToTheErrorsOfBothParentsAgrees() {
    const Table data = families(), other = families(2);
    for (const char* source : {"", R"(, "proxy_data": "other")"}) {
      const std::string options = std::string(kBothParents) + R"(, "standardize": false)" + source;
      const Report own = run("uncle-iv", options + R"(, "bootstrap": 600)", data, {}, other);
      const Report drawn = run("uncle-iv", options, data, {.resample = Bootstrap{400}}, other);
      const Estimates& estimates = *own.estimates.at(0);
      for (const char* key : {"father", "mother", "sibling-ratio"}) {
        double variance = 0;
        for (const Influence& part : estimates.influence) {
          Progress progress;
          const Matrix scores = part.of(estimates.find(key).value());
          variance += covarianceOf(scoresOf(scores), part.sample.sampling(), progress)(0, 0);
        }
        CHECK_NEAR(std::sqrt(variance) / of(own, key).se, 1, 0.1);
        CHECK_NEAR(of(drawn, key).se / of(own, key).se, 1, 0.2);
      }
      CHECK_NEAR(correlationOf(own, "father", "iv"), correlationOf(drawn, "father", "iv"), 0.12);
    }
    std::vector<Row> twice;
    for (Row row = 0; row < data.rows(); ++row) twice.insert(twice.end(), 2, row);
    const Table doubled = withDesign(withColumn(data.select(twice), "st", "mod(family, 5)"),
                                     {.strata = "st", .clusters = "family"});
    const std::string options = std::string(kBothParents) + R"(, "bootstrap": 600)";
    CHECK_NEAR(of(run("uncle-iv", options, doubled), "mother").se /
                   of(run("uncle-iv", options, data), "mother").se,
               1, 0.12);
  }

  void aKnownRatioKeepsItsErrorInABootstrap() {
    const std::string options = R"("outcome": "son", "standardize": false,
        "traits": [{"father": "father", "reliability": 0.9, "reliability_se": 0.1}])";
    const Report drawn = run("uncle-iv", options, families(), {.resample = Bootstrap{50}});
    CHECK_NEAR(of(drawn, "corrected").se,
               std::hypot(of(drawn, "ols").se, 0.1 * of(drawn, "corrected").value) / 0.9, 1e-12);
  }

  void aTraitThatVariesInFewClustersIsNamed() {
    Table data = withColumn(families(), "town", "mod(_n, 100)");
    data = withColumn(data, "father", "cond(town < 3, father, 0)");
    const Report report = run("uncle-iv", R"("outcome": "son", "cluster": "town",
        "traits": [{"father": "father", "reliability": 0.9}])",
                              data);
    CHECK_CONTAINS(warningsOf(report), "Few clusters carry the variation in “father”");
  }

  void measuresInColumnsAreRunsOverAParameter() {
    const Report report = runInProject(
        R"("d": {"simulation": "uncles", "options": {"n": 500}, "parameters": {"measure": 1}})",
        R"json({"id": "a", "kind": "uncle-iv", "vary": {"parameter": "measure", "values": [1, 2]},
            "options": {"data": "d", "outcome": "son", "traits": [{"paternal_uncle": "paternal_uncle",
            "father": "cond(measure == 1, father, father_grades)"}]}})json",
        "a");
    const Report second =
        run("uncle-iv", R"("outcome": "son", "traits": [{"father": "father_grades",
        "paternal_uncle": "paternal_uncle"}])",
            simulated("uncles", R"({"n": 500})"));
    CHECK_NEAR(of(report, "reliability", 1).se, of(second, "reliability").se, 1e-12);
  }
};

KINSCOPE_SUITE(InstrumentLayerTest)

}  // namespace kinscope

#include "instrument_layer_test.moc"
