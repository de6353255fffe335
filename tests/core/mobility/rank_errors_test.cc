#include <fmt/core.h>

#include <cmath>

#include "core/stats/random.h"
#include "core/stats/spread.h"
#include "core/stats/summary.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

// The errors of mobility-summary's rank measures, which allow for estimated ranks.
class RankErrorsTest : public QObject {
  Q_OBJECT

  static Report summary(const Table& data, const std::string& more) {
    return runAnalysis("mobility-summary",
                       R"({"data": "d", "child": "y", "parent": "x", )" + more + "}",
                       {{"d", data}});
  }
  static double measure(const Report& report, const char* name, const char* group,
                        const char* column = "estimate") {
    return cellOf(report.table("measures"), {{"measure", name}, {"group", group}}, column);
  }
  static double gap(const Report& report) {
    return measure(report, "rank-slope", "b") - measure(report, "rank-slope", "a");
  }
  // The error that the test of equal slopes implies.
  static double errorOfGap(const Report& report) {
    return std::abs(gap(report)) /
           std::sqrt(cellOf(report.table("tests"), {{"test", "equal-rank-slopes"}}, "statistic"));
  }
  // Tied and weighted, with three unequal cohorts, two groups, and towns of four rows.
  static Table families(int rows) {
    Random random(3);
    std::string text = "x,y,born,g,w,town\n";
    double shared = 0;
    for (int row = 0; row < rows; ++row) {
      if (row % 4 == 0) shared = random.normal();
      const int born = random.poisson(0.7) % 3;
      const bool second = random.chance(0.2 + 0.25 * born);
      const double x = shared + random.normal() + (second ? 1 : 0);
      const double y = (second ? 0.2 : 0.9) * x + 0.5 * shared + random.normal() + born;
      text += fmt::format("{},{},{},{},{},{}\n", std::round(x), std::round(2 * y), born,
                          second ? "b" : "a", random.uniform(0.5, 2), row / 4);
    }
    return tableIn(text);
  }
  template <typename Factor>
  static Table reweighted(Table table, Factor factorOf) {
    const Numbers old = table.column("w").numbers();
    std::vector<double> weights(old.begin(), old.end());
    for (std::size_t row = 0; row < weights.size(); ++row) weights[row] *= factorOf(row);
    table.set(Column::numeric("w", weights));
    return table;
  }
  // Each statistic, and then its error.
  static std::vector<std::array<double, 2>> statistics(const Report& report) {
    std::vector<std::array<double, 2>> all = {{gap(report), errorOfGap(report)}};
    for (const char* name : {"rank-slope", "upward-rank"}) {
      for (const char* group : {"_all", "a", "b"}) {
        all.push_back({measure(report, name, group), measure(report, name, group, "se")});
      }
    }
    return all;
  }

  const std::string design_ = R"("group": "g", "weights": "w", "cluster": "town")";

 private slots:
  void matchNumericalDerivativesInTheWeights() {
    constexpr std::size_t kTowns = 30;
    constexpr double kStep = 1e-6;
    const Table data = families(4 * kTowns);
    for (const std::string more :
         {"", R"(, "cohort": "born")", R"(, "ties": 0)", R"(, "cohort": "born", "ties": 0.8)"}) {
      const auto whole = statistics(summary(data, design_ + more));
      std::vector<double> variances(whole.size());
      for (std::size_t town = 0; town < kTowns; ++town) {
        const auto moved = statistics(summary(
            reweighted(data, [&](std::size_t row) { return row / 4 == town ? 1 + kStep : 1; }),
            design_ + more));
        for (std::size_t i = 0; i < whole.size(); ++i) {
          variances[i] += std::pow((moved[i][0] - whole[i][0]) / kStep, 2);
        }
      }
      for (std::size_t i = 0; i < whole.size(); ++i) {
        CHECK_NEAR(whole[i][1] / std::sqrt(variances[i]), 1, 1e-4);
      }
    }
  }

  void agreeWithABootstrapOfGroupsAndCohorts() {
    constexpr int kTowns = 300;
    const Table data = families(4 * kTowns);
    for (const std::string more : {"", R"(, "cohort": "born")"}) {
      const auto whole = statistics(summary(data, design_ + more));
      std::vector<std::vector<double>> draws(whole.size());
      for (int draw = 0; draw < 500; ++draw) {
        Random random(1, draw);
        std::vector<std::uint8_t> counts(kTowns);
        random.tally(counts);
        const auto drawn = statistics(summary(
            reweighted(data, [&](std::size_t row) { return counts[row / 4]; }), design_ + more));
        for (std::size_t i = 0; i < whole.size(); ++i) draws[i].push_back(drawn[i][0]);
      }
      for (std::size_t i = 0; i < whole.size(); ++i) {
        CHECK_NEAR(whole[i][1] / summarize(draws[i]).sd, 1, 0.1);
      }
    }
  }

  // From a direct NumPy computation of the formula.
  void matchTheFormulaOnSchooling() {
    const auto schooling = [](const std::string& more) {
      return runAnalysis(
          "mobility-summary",
          R"({"data": "d", "child": "education", "parent": "feducation")" + more + "}",
          {{"d", exampleData("psid1976.csv")}});
    };
    const Report report = schooling("");
    CHECK_NEAR(measure(report, "rank-slope", "_all", "se"), 0.03216216592, 1e-9);
    CHECK_NEAR(measure(report, "upward-rank", "_all", "se"), 0.8040541481, 1e-8);
    const Report highest = schooling(R"(, "ties": 1, "weights": "hhours")");
    CHECK_NEAR(highest.value("rank_slope"), 0.4109359805, 1e-9);
    CHECK_NEAR(measure(highest, "upward-rank", "_all"), 48.35279777, 1e-7);
  }

  void aSlopeThatDependsOnTiesIsNamed() {
    Random random(2);
    std::string coarse = "x,y\n";
    std::string fine = coarse;
    for (int row = 0; row < 3000; ++row) {
      const double x = random.normal();
      const double y = x + random.normal();
      coarse += fmt::format("{},{}\n", std::max(std::round(x), 0.0), std::round(y));
      fine += fmt::format("{},{}\n", x, y);
    }
    CHECK_CONTAINS(warningsOf(summary(tableIn(coarse), R"("ties": 0.5)")), "the rule for ties");
    QCOMPARE(warningsOf(summary(tableIn(fine), R"("ties": 0.5)")), "");
  }

  void tinyCohortsAndDominantRowsAreNamed() {
    Table data = families(2000);
    CHECK_CONTAINS(warningsOf(summary(data, R"("cohort": "town")")), "cohorts are so small");
    std::vector<double> skewed;
    for (const double x : data.column("x").numbers()) skewed.push_back(std::exp(2 * x));
    data.set(Column::numeric("x", skewed));
    CHECK_CONTAINS(warningsOf(summary(data, R"("log": false)")), "take logarithms");
  }
};

KINSCOPE_SUITE(RankErrorsTest)

}  // namespace kinscope

#include "rank_errors_test.moc"
