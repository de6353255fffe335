#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/stats/summary.h"
#include "core/uncles/standardize.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

class UncleIvTest : public QObject {
  Q_OBJECT

  static constexpr const char* kProxies =
      R"(, "father_proxy": "father_grades", "mother_proxy": "mother_grades")";

  static Report uncleIv(const Table& data, const std::string& trait = "",
                        const std::string& more = "", const Table& other = {}) {
    return runAnalysis(
        "uncle-iv",
        R"({"data": "d", "outcome": "son", "traits": [{"father": "father", "paternal_uncle": "paternal_uncle",
                           "maternal_uncle": "maternal_uncle")" +
            trait + "}]" + more + "}",
        {{"d", data}, {"other", other}});
  }
  static double effect(const Report& report, const char* model, const char* parent,
                       const char* column = "estimate") {
    return cellOf(report.table("estimates"), {{"model", model}, {"parent", parent}}, column);
  }
  static Table families(const std::string& options) {
    return simulated("uncles", "{" + options + "}");
  }
  static double slope(const Table& data, const char* outcome, const char* regressors,
                      const char* term) {
    const Report report = runAnalysis(
        "regression",
        fmt::format(R"({{"data": "d", "outcome": "{}", "controls": [{}]}})", outcome, regressors),
        {{"d", data}});
    return cellOf(report.table("coefficients"), {{"term", term}}, "estimate");
  }
  static Table blanked(Table data, const char* name, std::size_t every) {
    const Numbers old = data.column(name).numbers();
    std::vector<double> values(old.begin(), old.end());
    for (std::size_t row = 0; row < values.size(); row += every) values[row] = kMissing;
    data.set(Column::numeric(name, values));
    return data;
  }

  // Of two independent traits A and B, the first is A and the second A / 2 + B. The son's is A + B.
  static Table twoTraits() {
    const Table a = families(R"("n": 150000, "seed": 1)");
    const Table b = families(
        R"("n": 150000, "seed": 2, "father_effect": 0.1, "mother_effect": 0.05, "brother_correlation": 0.5)");
    Table both;
    for (const Column& column : a.columns()) {
      std::vector<double> mixed(column.numbers().begin(), column.numbers().end());
      const Numbers& second = b.column(column.name()).numbers();
      for (std::size_t row = 0; row < mixed.size(); ++row) {
        mixed[row] = (column.name() == "son" ? 1 : 0.5) * mixed[row] + second[row];
      }
      both.set(column);
      both.set(Column::numeric(column.name() + "2", mixed));
    }
    return both;
  }

  static Report genes(const std::string& options) {
    return runAnalysis("simulate-genes", "{" + options + "}");
  }

 private slots:
  void standardisingHeavyTailsIsNamed() {
    Table data = families(R"("n": 3000)");
    QCOMPARE(warningsOf(uncleIv(data)), "");
    const Numbers father = data.column("father").numbers();
    std::vector<double> son(data.column("son").numbers().begin(),
                            data.column("son").numbers().end());
    std::reverse(son.begin(), son.end());
    std::vector<double> skewed(son.size());
    for (std::size_t row = 0; row < son.size(); ++row) {
      skewed[row] = std::exp(father[row]);
      son[row] += 0.2 * skewed[row];
    }
    data.set(Column::numeric("father", skewed));
    data.set(Column::numeric("son", son));
    CHECK_CONTAINS(warningsOf(uncleIv(data)), "Bootstrap the errors");
    QVERIFY(warningsOf(uncleIv(data, "", R"(, "standardize": false)")).find("heavy tails") ==
            std::string::npos);
  }

  void bothParentsMatchesTheStagesRunOneByOne() {
    Table data = families(R"("n": 2000)");
    const char* uncles = R"("paternal_uncle", "maternal_uncle")";
    const double own = slope(data, "father", uncles, "paternal_uncle");
    const double cross = slope(data, "father", uncles, "maternal_uncle");
    const double ownRatio = slope(data, "mother_grades", uncles, "maternal_uncle") /
                            slope(data, "father_grades", uncles, "paternal_uncle");
    const double crossRatio = slope(data, "mother_grades", uncles, "paternal_uncle") /
                              slope(data, "father_grades", uncles, "maternal_uncle");
    struct Case {
      std::string trait;
      double own, cross;
    };
    for (const Case& one : {Case{"", 1, 1}, Case{R"(, "sibling_ratio": 0.8)", 0.8, 1},
                            Case{kProxies, ownRatio, crossRatio}}) {
      std::vector<double> father, mother;
      for (std::size_t row = 0; row < data.rows(); ++row) {
        const double paternal = data.column("paternal_uncle").numbers()[row];
        const double maternal = data.column("maternal_uncle").numbers()[row];
        father.push_back(own * paternal + cross * maternal);
        mother.push_back(one.own * own * maternal + one.cross * cross * paternal);
      }
      data.set(Column::numeric("f", father));
      data.set(Column::numeric("m", mother));
      const Report report = uncleIv(data, one.trait, R"(, "standardize": false, "bootstrap": 10)");
      CHECK_NEAR(effect(report, "both-parents", "father"), slope(data, "son", R"("f", "m")", "f"),
                 1e-10);
      CHECK_NEAR(effect(report, "both-parents", "mother"), slope(data, "son", R"("f", "m")", "m"),
                 1e-10);
    }
  }

  void estimatesAreUnbiasedAndTheirIntervalsCover() {
    constexpr int kSamples = 300;
    struct Target {
      const char* table;
      Fields row;
      double truth;
      std::vector<double> estimates, errors;
      int covered = 0;
    };
    std::vector<Target> targets = {
        {"estimates", {{"model", "iv"}}, 0.3 + 0.4 * 0.35},
        {"estimates", {{"model", "both-parents"}, {"parent", "father"}}, 0.3},
        {"estimates", {{"model", "both-parents"}, {"parent", "mother"}}, 0.35},
        {"reliability", {}, 0.7}};
    for (int seed = 1; seed <= kSamples; ++seed) {
      const Report report =
          uncleIv(families(fmt::format(R"("n": 1500, "sons": 2, "seed": {})", seed)), "",
                  fmt::format(R"(, "cluster": "family", "bootstrap": 60, "seed": {})", seed));
      for (Target& target : targets) {
        const auto cell = [&](const char* column) {
          return cellOf(report.table(target.table), target.row, column);
        };
        target.estimates.push_back(cell("estimate"));
        target.errors.push_back(cell("se"));
        target.covered += cell("low") < target.truth && cell("high") > target.truth;
      }
    }
    for (const Target& target : targets) {
      const Summary spread = summarize(target.estimates);
      CHECK_NEAR(quantileOfSorted(sortedValues(target.estimates), 0.5), target.truth,
                 4 * spread.sd / std::sqrt(kSamples));
      CHECK_NEAR(summarize(target.errors).mean / spread.sd, 1, 0.13);
      CHECK_NEAR(1.0 * target.covered / kSamples, 0.95, 0.035);
    }
  }

  void unequalSiblingCorrelationsNeedTheProxies() {
    const Table data = families(R"("n": 200000, "sibling_ratio": 0.6)");
    const Table other = families(R"("n": 200000, "sibling_ratio": 0.6, "seed": 2)");
    for (const char* source : {"", R"(, "proxy_data": "other")"}) {
      const Report report =
          uncleIv(data, kProxies, std::string(R"(, "bootstrap": 20)") + source, other);
      CHECK_NEAR(effect(report, "both-parents", "father"), 0.3, 0.025);
      CHECK_NEAR(effect(report, "both-parents", "mother"), 0.35, 0.025);
      QVERIFY(effect(report, "both-parents-homogeneous", "mother") < 0.35 - 0.1);
      CHECK_NEAR(cellOf(report.table("sibling_correlations"), {}, "estimate"), 0.6, 0.02);
      QVERIFY(report.warnings.empty());
    }
  }

  void siblingPairsAloneScaleTheOwnCoefficient() {
    const Table data = families(R"("n": 1000)");
    const Table pairs = tableIn(
        "brother,boy,girl\n1,1,\n2,2.5,\n3,3,\n4,4,\n5,5,\n1,,0.9\n2,,1.3\n3,,2.7\n4,,3\n5,,4\n");
    const std::string raw = R"(, "standardize": false, "bootstrap": 10)";
    const Report report = uncleIv(data, R"(, "father_proxy": "boy", "mother_proxy": "girl",
        "proxy_paternal_uncle": "brother", "proxy_maternal_uncle": "brother")",
                                  raw + R"(, "proxy_data": "other")", pairs);
    const double ratio = 0.79 / 0.95;
    CHECK_NEAR(cellOf(report.table("sibling_correlations"), {}, "estimate"), ratio, 1e-12);
    CHECK_NEAR(effect(report, "both-parents", "mother"),
               effect(uncleIv(data, fmt::format(R"(, "sibling_ratio": {})", ratio), raw),
                      "both-parents", "mother"),
               1e-10);
  }

  // The second trait is half the first plus another, so the first one's effects are 0.3 - 0.1 / 2
  // and 0.35 - 0.05 / 2.
  void recoversSeveralCorrelatedTraits() {
    const auto run = [](const Table& data, const char* second) {
      return runAnalysis(
                 "uncle-iv",
                 fmt::format(
                     R"({{"data": "d", "outcome": "son2", "standardize": false, "bootstrap": 10, "traits": [
          {{"father": "father", "paternal_uncle": "paternal_uncle", "maternal_uncle": "maternal_uncle"}},
          {{"father": "father2", "paternal_uncle": "paternal_uncle2", "maternal_uncle": "maternal_uncle2", "parents": "{}"}}]}})",
                     second),
                 {{"d", data}})
          .table("estimates");
    };
    const Table data = twoTraits();
    const ReportTable table = run(data, "both");
    const auto of = [&](const char* parent, const char* trait) {
      return cellOf(table, {{"model", "both-parents"}, {"parent", parent}, {"trait", trait}},
                    "estimate");
    };
    CHECK_NEAR(of("father", "father"), 0.25, 0.04);
    CHECK_NEAR(of("mother", "father"), 0.325, 0.04);
    CHECK_NEAR(of("father", "father2"), 0.1, 0.04);
    CHECK_NEAR(of("mother", "father2"), 0.05, 0.04);
    QCOMPARE(run(data, "mother").rows.size(), table.rows.size() - 1);
  }

  void theFatherAloneIsPlainIv() {
    const Report report = uncleIv(families(R"("n": 1000)"), R"(, "parents": "father")",
                                  R"(, "controls": ["father_grades"])");
    CHECK_NEAR(effect(report, "both-parents", "father"), effect(report, "iv", "father"), 1e-10);
  }

  void thePapersErrorIgnoresTheCovariance() {
    const Report report = uncleIv(families(R"("n": 3000)"));
    const auto relative = [&](const char* model) {
      return effect(report, model, "father", "se") / effect(report, model, "father");
    };
    const double paper = cellOf(report.table("reliability"), {}, "se_independent");
    CHECK_NEAR(paper, report.value("reliability") * std::hypot(relative("ols"), relative("iv")),
               1e-12);
    QVERIFY(cellOf(report.table("reliability"), {}, "se") < paper);
  }

  void aKnownRatioCorrectsRowsWithoutUncles() {
    const Table data =
        blanked(blanked(families(R"("n": 1200)"), "paternal_uncle", 2), "maternal_uncle", 3);
    const Report report = uncleIv(data, R"(, "reliability": 0.7, "reliability_se": 0.05)",
                                  R"(, "standardize": false)");
    const double ols = slope(data, "son", R"("father")", "father");
    QCOMPARE(effect(report, "ols", "father", "n"), 600);
    QCOMPARE(effect(report, "both-parents", "father", "n"), 400);
    CHECK_NEAR(effect(report, "corrected", "father"), ols / 0.7, 1e-12);
    CHECK_NEAR(
        effect(report, "corrected", "father", "se"),
        ols / 0.7 * std::hypot(effect(report, "ols-all-rows", "father", "se") / ols, 0.05 / 0.7),
        1e-12);
    const Report alone =
        runAnalysis("uncle-iv", R"({"data": "d", "outcome": "son", "standardize": false,
        "traits": [{"father": "father", "reliability": 0.7}]})",
                    {{"d", data}});
    CHECK_NEAR(alone.value("corrected"), ols / 0.7, 1e-12);
  }

  void theBootstrapIsSeededAndDrawsTheRatio() {
    const Table data = families(R"("n": 2000)");
    const auto error = [&](int threads, const char* trait) {
      double se = 0;
      withThreads(threads, [&] {
        se = effect(uncleIv(data, trait, R"(, "bootstrap": 2000)"), "both-parents", "mother", "se");
      });
      return se;
    };
    QVERIFY(error(1, kProxies) == error(3, kProxies));
    QVERIFY(error(2, R"(, "sibling_ratio": 1, "sibling_ratio_se": 0.15)") > 1.2 * error(2, ""));
  }

  void standardizesWithinCohort() {
    const Table data = tableIn("x,c,w\n1,a,1\n3,a,1\n5,a,1\n10,b,1\n30,b,1\n20,b,1\n7,c,1\n4,,1\n");
    CHECK_CELLS(standardized(data.column("x"), data.column("c"), data.column("w").numbers()),
                "-1 0 1 -1 1 0 . .");
    CHECK_ERROR(standardized(data.column("x"), data.column("x"), {}), "does not vary within");
  }

  void badInputNamesItsCause() {
    const Table data = families(R"("n": 1000)");
    CHECK_CONTAINS(warningsOf(uncleIv(families(R"("n": 500, "brother_correlation": 0.02)"))),
                   "are weak");
    CHECK_CONTAINS(warningsOf(uncleIv(families(R"("spouse_correlation": 0)"), kProxies)),
                   "denominator near zero");
    CHECK_CONTAINS(warningsOf(uncleIv(families(R"("sibling_ratio": 0)"), kProxies)),
                   "barely related to their brothers");
    CHECK_CONTAINS(warningsOf(uncleIv(data, R"(, "sibling_ratio": 0.01)")), "near zero");
    CHECK_ERROR(uncleIv(data, R"(, "father_proxy": "father_grades")"), "both sexes");
    CHECK_ERROR(uncleIv(data, std::string(kProxies) + R"(, "sibling_ratio": 0.9)"), "Keep one");
    CHECK_ERROR(uncleIv(data, "", R"(, "controls": ["father"])"), "collinear");
    Table weighted = data;
    weighted.set(Column::numeric("w", std::vector(data.rows(), -1.0)));
    CHECK_ERROR(uncleIv(weighted, "", R"(, "weights": "w")"), "negative in row 1");
    weighted.set(Column::numeric("w", std::vector(data.rows(), 0.0)));
    CHECK_ERROR(uncleIv(weighted, "", R"(, "weights": "w")"), "with zero weight");
    Table copied = data;
    copied.set(data.column("paternal_uncle").renamed("maternal_uncle"));
    CHECK_CONTAINS(warningsOf(uncleIv(copied)), "both parents is left out");
  }

  // With random mating and additive genes, a parent and a brother each share half of the variance.
  void additiveGenesFollowMendel() {
    const Report report = genes(
        R"("dominance": "additive", "epistasis": "additive", "spouse_correlation": 0, "repetitions": 40, "genes": 37)");
    CHECK_NEAR(cellOf(report.table("ols"), {}, "mean"), 0.5, 0.006);
    CHECK_NEAR(cellOf(report.table("first_stage"), {}, "mean"), 0.5, 0.006);
    CHECK_NEAR(cellOf(report.table("reduced_form"), {}, "mean"), 0.25, 0.007);
  }

  void onlyNonAdditiveGenesBiasTheInstrument() {
    const auto biasInErrors = [](const char* action) {
      const ReportTable table =
          genes(
              fmt::format(R"("dominance": "{0}", "epistasis": "{0}", "repetitions": 200)", action))
              .table("bias");
      return cellOf(table, {}, "mean") / cellOf(table, {}, "sd") * std::sqrt(200);
    };
    CHECK_NEAR(biasInErrors("additive"), 0, 3);
    QVERIFY(biasInErrors("u-shaped") > 5);
  }

  void theFirstColumnIsNearTableB1() {
    const Report report =
        genes(R"("dominance": "normal", "epistasis": "normal", "repetitions": 100)");
    CHECK_NEAR(cellOf(report.table("ols"), {}, "mean"), 0.648, 0.01);
    CHECK_NEAR(cellOf(report.table("first_stage"), {}, "mean"), 0.488, 0.01);
    CHECK_NEAR(cellOf(report.table("iv"), {}, "mean"), 0.659, 0.01);
  }

  void aColumnDependsOnNeitherThreadsNorTheOtherColumns() {
    const std::string small = R"("repetitions": 4, "n": 300)";
    Report all;
    withThreads(1, [&] { all = genes(small); });
    const Report one = genes(small + R"(, "dominance": "uniform", "epistasis": "u-shaped")");
    QCOMPARE(all.figure("bias").panels.size(), 9);
    QVERIFY(cellOf(all.table("iv"), {{"column", 6}}, "mean") ==
            cellOf(one.table("iv"), {}, "mean"));
    CHECK_ERROR(genes(small + R"(, "main_weight": 0, "pair_weight": 0)"), "The trait varies");
  }
};

KINSCOPE_SUITE(UncleIvTest)

}  // namespace kinscope

#include "uncle_iv_test.moc"
