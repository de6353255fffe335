#include <fmt/core.h>

#include <cmath>

#include "core/measures/bottom_half.h"
#include "core/stats/random.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

// What mobility-summary finds beyond its lines.
class FurtherMeasuresTest : public QObject {
  Q_OBJECT

  static Report summary(const Table& data, const std::string& more = {}, const Study& study = {}) {
    return runStudy("mobility-summary",
                    optionsIn(R"({"data": "d", "child": "y", "parent": "x")" + more + "}"), study,
                    {{"d", data}});
  }
  static double measure(const Report& report, const char* name, const char* column = "estimate") {
    return cellOf(report.table("measures"), {{"measure", name}, {"group", "_all"}}, column);
  }
  // Weighted, in two cohorts and towns of ten rows. Above 0, `steps` rounds the statuses.
  static Table pairs(int rows, int groups, double steps = 0) {
    Random random(7);
    const auto seen = [&](double status) {
      return steps > 0 ? std::round(steps * status) + 20 : std::exp(status);
    };
    std::string text = "x,y,g,born,w,town\n";
    for (int row = 0; row < rows; ++row) {
      const double x = random.normal();
      const auto group = random.below(groups);
      const double y = 0.6 * x + 0.8 * random.normal() + 0.3 * static_cast<double>(group % 2);
      text += fmt::format("{},{},{},{},{},{}\n", seen(x), seen(y), group, random.below(2),
                          random.uniform(0.5, 2), row / (rows / 15));
    }
    return tableIn(text);
  }

 private slots:
  // From R's glm with sandwich's HC1, and from survey.
  void matchR() {
    const Table women = exampleData("psid1976.csv");
    const Report wages =
        summary(withColumn(withColumn(women, "y", "wage"), "x", "hwage"), R"(, "log": true)");
    CHECK_NEAR(measure(wages, "expected-elasticity"), 0.21926367722, 1e-9);
    CHECK_NEAR(measure(wages, "expected-elasticity", "se"), 0.094449353844, 1e-9);
    QCOMPARE(measure(wages, "expected-elasticity", "n"), 753.0);
    const Report schooling =
        summary(withDesign(withColumn(withColumn(women, "y", "education"), "x", "feducation"),
                           {.weights = "hhours", .clusters = "hage"}));
    CHECK_NEAR(measure(schooling, "above-parents"), 0.77309365, 1e-8);
    CHECK_NEAR(measure(schooling, "above-parents", "se"), 0.01603, 1e-5);
  }

  void indicesHaveTheirLimits() {
    const Table data = pairs(300, 1);
    const Report still = summary(withColumn(data, "y", "2 * x"));
    CHECK_NEAR(measure(still, "prais"), 0, 1e-12);
    QCOMPARE(measure(still, "above-parents"), 1.0);
    QVERIFY(measure(still, "above-parents", "low") < 0.99);
    QCOMPARE(measure(still, "bottom-to-top"), 0.0);
    QVERIFY(measure(still, "bottom-to-top", "high") > 0.05);
    const Report reversed = summary(withColumn(data, "y", "-x"));
    CHECK_NEAR(measure(reversed, "bottom-to-top"), 1, 1e-12);
    CHECK_NEAR(measure(reversed, "prais"), 1, 1e-12);
    CHECK_NEAR(measure(reversed, "bartholomew"), 12.0 / 20, 1e-12);
  }

  // Under independence, fixed margins leave a cell of the halves half the binomial's variance.
  void errorsAllowForEstimatedQuantiles() {
    const Report report = summary(withColumn(pairs(6000, 1), "y", "w"), R"(, "quantiles": 2)");
    CHECK_NEAR(measure(report, "bottom-to-top", "se") / std::sqrt(0.25 / 6000), 1, 0.02);
  }

  // With every cut well inside a tied value, each quantity is smooth in the weights.
  void errorsMatchNumericalDerivatives() {
    constexpr int kTowns = 15;
    constexpr double kStep = 1e-6;
    const Table data = pairs(3000, 2, 0.7);
    for (const std::string more : {"", R"(, "cohort": "born")"}) {
      const auto run = [&](int town, double factor) {
        const Table moved =
            withColumn(data, "w", fmt::format("w * cond(town == {}, {}, 1)", town, factor));
        return *summary(withDesign(moved, {.weights = "w", .clusters = "town"}),
                        R"(, "group": "g", "quantiles": 3, "log": true)" + more)
                    .estimates[0];
      };
      const Estimates whole = run(0, 1);
      QVERIFY(whole.find("bottom-half-lower@1") && whole.find("transition-1-3"));
      Vector variances = Vector::Zero(whole.size());
      for (int town = 0; town < kTowns; ++town) {
        variances += ((run(town, 1 + kStep).values() - whole.values()) / kStep).cwiseAbs2();
      }
      for (Index j = 0; j < whole.size(); ++j) {
        const double ratio = whole.covariance(j, j) / variances[j] * (kTowns - 1) / kTowns;
        QVERIFY2(std::abs(ratio - 1) < 1e-3,
                 fmt::format("{}: {}", whole.quantities[j].name.key, ratio).c_str());
      }
    }
  }

  void cellsAgreeWithABootstrap() {
    const Table data = pairs(1500, 2);
    const std::string more = R"(, "group": "g", "cohort": "born", "weights": "w", "quantiles": 3)";
    const ReportTable formula = summary(data, more).table("transition_cells");
    const ReportTable drawn =
        summary(data, more, {.resample = Bootstrap{400}}).table("transition_cells");
    const std::size_t se = formula.columnIndex("se");
    for (std::size_t i = 0; i < formula.rows.size(); ++i) {
      CHECK_NEAR(formula.rows[i][se].number() / drawn.rows[i][se].number(), 1, 0.15);
    }
  }

  void boundsFollowTheFormula() {
    const auto check = [](const std::vector<ParentLevel>& levels, double lower, double upper) {
      CHECK_NEAR(bottomHalfBounds(levels).low, lower, 1e-9);
      CHECK_NEAR(bottomHalfBounds(levels).high, upper, 1e-9);
    };
    check({{0.5, 1, 40}, {0.5, 1, 60}}, 40, 40);
    check({{0.6, 1, 40}, {0.4, 1, 65}}, (60 * 40 - 10 * 65) / 50.0, 40);
    check({{0.3, 1, 30}, {0.5, 1, 50}, {0.2, 1, 80}}, 30, (30 * 30 + 20 * 50) / 50.0);
    // The first two are pooled at 35.
    check({{0.2, 1, 40}, {0.2, 1, 30}, {0.6, 3, 60}}, 35, (40 * 35 + 10 * 60) / 50.0);
    // A level with no children lies between its neighbours.
    check({{0.2, 1, 30}, {0.3, 0, 0}, {0.5, 1, 60}}, 30, (20 * 30 + 30 * 60) / 50.0);
  }

  // Whatever rising curve the children's ranks follow, its mean over the bottom half is within
  // them.
  void boundsHoldForAnyRisingCurve() {
    Random random(8);
    for (int trial = 0; trial < 200; ++trial) {
      std::vector<double> curve(100);
      for (double& rank : curve) rank = 100 * std::pow(random.uniform(), 1 + trial % 4);
      std::ranges::sort(curve);
      std::vector<ParentLevel> levels(1);
      double truth = 0;
      for (int at = 0; at < 100; ++at) {
        if (at > 0 && random.chance(0.04)) levels.emplace_back();
        ParentLevel& level = levels.back();
        level.width = ++level.weight;
        level.mean += (curve[at] - level.mean) / level.weight;
        truth += at < 50 ? curve[at] / 50 : 0;
      }
      const auto [low, high] = bottomHalfBounds(levels);
      QVERIFY(low <= truth + 1e-9 && truth <= high + 1e-9);
    }
  }

  void onlyCoarseParentsHaveBounds() {
    CHECK_ERROR(summary(pairs(300, 1)).table("bounds"), "bounds");
    const ReportTable bounds = summary(pairs(300, 1, 1)).table("bounds");
    QVERIFY(cellOf(bounds, {}, "low") < cellOf(bounds, {}, "lower"));
    QVERIFY(cellOf(bounds, {}, "upper") < cellOf(bounds, {}, "high"));
  }

  void manyGroupsAreEachAsInAFew() {
    const Table data = pairs(7500, 250);
    const Report many = summary(data, R"(, "group": "g")");
    const Report two = summary(withColumn(data, "g", "cond(g == 17, 17, 0)"), R"(, "group": "g")");
    for (const char* name : {"elasticity", "rank-slope", "above-parents", "bottom-to-top"}) {
      const Fields where = {{"measure", name}, {"group", "17"}};
      CHECK_NEAR(cellOf(many.table("measures"), where, "se"),
                 cellOf(two.table("measures"), where, "se"), 1e-12);
    }
    QCOMPARE(many.figures.front().name, "groups");
    QCOMPARE(many.figure("transitions").panels.size(), 1U);
    QCOMPARE(cellOf(many.table("tests"), {{"test", "equal-rank-slopes"}}, "df1"), 249.0);
    const Report differing =
        summary(withColumn(data, "y", "cond(g < 125, y, 3 * w)"), R"(, "group": "g")");
    QVERIFY(cellOf(differing.table("tests"), {{"test", "equal-rank-slopes"}}, "p") < 1e-6);
  }

  void heatMapsShareTheirScale() {
    const Figure figure = summary(pairs(600, 3), R"(, "group": "g")").figure("transitions");
    const auto rangeOf = [&](int panel) {
      return std::get<HeatMap>(figure.panels[panel].layers[0]).range;
    };
    QVERIFY(rangeOf(0) && rangeOf(0) == rangeOf(2));
  }

  void rowsAreBinnedWhenMany() {
    const auto layer = [](int rows) {
      return summary(pairs(rows, 1), R"(, "show_rows": true, "log": true)")
          .figures.front()
          .panels[0]
          .layers[0];
    };
    QCOMPARE(std::get<Points>(layer(300)).x.size(), 300U);
    double counted = 0;
    const HeatMap map = std::get<HeatMap>(layer(6000));
    for (const double count : map.values) counted += isMissing(count) ? 0 : count;
    QVERIFY(counted >= 0.996 * 6000 && counted <= 6000);
  }

  void aFileOfCellsIsNamed() {
    std::string cells = "x,y,n\n";
    for (int c = 0; c < 16; ++c) cells += fmt::format("{},{},{}\n", c / 4, c % 4, 50 + c % 5 * 9);
    CHECK_CONTAINS(warningsOf(summary(tableIn(cells), R"(, "weights": "n")")), "cells of a table");
    CHECK_CONTAINS(warningsOf(summary(tableIn(cells), R"(, "counts": "n", "weights": "70 * n")")),
                   "grows with the counts");
    QCOMPARE(warningsOf(summary(tableIn(cells), R"(, "counts": "n")")), "");
  }
};

KINSCOPE_SUITE(FurtherMeasuresTest)

}  // namespace kinscope

#include "further_measures_test.moc"
