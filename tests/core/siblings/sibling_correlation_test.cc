#include <Eigen/Cholesky>
#include <cmath>

#include "core/stats/estimates.h"
#include "tests/support/nested_rows.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

class SiblingCorrelationTest : public QObject {
  Q_OBJECT

  static Report run(const Table& table, const std::string& options) {
    return runAnalysis("sibling-correlation", R"({"data": "d", )" + options + "}", {{"d", table}});
  }
  static std::string optionsFor(std::size_t depth) {
    std::string levels = R"("level1")";
    for (std::size_t l = 2; l <= depth; ++l) levels += fmt::format(R"(, "level{}")", l);
    return R"("outcome": "y", "controls": ["x"], "levels": [)" + levels + "]";
  }
  static Vector columnOf(const ReportTable& table, std::string_view column) {
    Vector values(std::ssize(table.rows));
    for (Index i = 0; i < values.size(); ++i) {
      values[i] = table.rows[i][table.columnIndex(column)].number();
    }
    return values;
  }

  // -2 ln L from the whole N x N variance matrix.
  static double denseDeviance(const Table& table, const Vector& variances) {
    const auto n = static_cast<Index>(table.rows());
    Matrix v = variances[variances.size() - 1] * Matrix::Identity(n, n), x(n, 2);
    for (Index l = 0; l + 1 < variances.size(); ++l) {
      const Numbers ids = table.column(fmt::format("level{}", l + 1)).numbers();
      for (Index i = 0; i < n; ++i) {
        for (Index j = 0; j < n; ++j) v(i, j) += ids[i] == ids[j] ? variances[l] : 0;
      }
    }
    x << Vector::Ones(n), Vector::Map(table.column("x").numbers().data(), n);
    const Eigen::LLT<Matrix> root(v);
    const Matrix white = root.matrixL().solve(x);
    const Matrix y = root.matrixL().solve(Matrix::Map(table.column("y").numbers().data(), n, 1));
    const Matrix factor = triangularFactor(white);
    return 2 * root.matrixLLT().diagonal().array().log().sum() +
           2 * factor.diagonal().array().abs().log().sum() +
           (y - white * leastSquares(white, y)).squaredNorm();
  }

 private slots:
  // lme4: lmer(height ~ sex + (1 | father_id)), and the same without sex.
  void agreesWithLme4OnGaltonsFamilies() {
    const Report report = run(exampleData("galton_pedigree.csv"),
                              R"("outcome": "height", "levels": "father_id", "controls": "sex")");
    const Vector variances = columnOf(report.table("variances"), "variance");
    CHECK_NEAR(variances[0], 2.428859004, 1e-6);
    CHECK_NEAR(variances[1], 3.812433513, 1e-6);
    CHECK_NEAR(report.value("correlation"), 2.428859004 / (2.428859004 + 3.812433513), 1e-7);
    const ReportTable& coefficients = report.table("coefficients");
    CHECK_NEAR(cellOf(coefficients, {{"term", "sex=M"}}, "estimate"), 5.170960969, 1e-6);
    CHECK_NEAR(cellOf(coefficients, {{"term", "sex=M"}}, "se"), 0.1384466264, 1e-7);
    CHECK_NEAR(cellOf(coefficients, {{"term", "_cons"}}, "estimate"), 64.147962088, 1e-6);
    CHECK_NEAR(cellOf(coefficients, {{"term", "_cons"}}, "se"), 0.1503968702, 1e-7);
    CHECK_NEAR(cellOf(report.table("correlations"), {{"measure", "explained"}}, "estimate"),
               1 - 2.428859004 / 2.234580788, 1e-6);
    QVERIFY(report.warnings.empty());
  }

  void maximisesTheDenseLikelihood() {
    int zeros = 0;
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
      Random random(seed);
      const std::size_t depth = 1 + seed % 3;
      NestedPlan plan{.levels = {{10, seed % 2 == 0 ? 0 : 30 * random.uniform()}}};
      while (plan.levels.size() < depth) plan.levels.push_back({3, random.uniform() / 2});
      const Table table = nestedRows(plan, random);
      const Vector found = columnOf(run(table, optionsFor(depth)).table("variances"), "variance");
      const double best = denseDeviance(table, found);
      for (Index l = 0; l < found.size(); ++l) {
        const Vector step = 1e-4 * (found[l] + 0.1) * Vector::Unit(found.size(), l);
        QVERIFY(denseDeviance(table, found + step) > best);
        QVERIFY(found[l] == 0 || denseDeviance(table, found - step) > best);
        zeros += found[l] == 0 ? 1 : 0;
      }
    }
    QVERIFY(zeros > 3);
  }

  void normalErrorsAreThoseOfTheDenseHessian() {
    Random random(3);
    const Table table = nestedRows({.levels = {{20, 0.6}, {4, 0.5}}}, random);
    const Report report = run(table, optionsFor(2));
    const Vector found = columnOf(report.table("variances"), "variance");
    Matrix information(3, 3);
    const Matrix steps = 1e-3 * Matrix::Identity(3, 3);
    for (Index i = 0; i < 3; ++i) {
      for (Index j = 0; j < 3; ++j) {
        const Vector sum = steps.col(i) + steps.col(j), gap = steps.col(i) - steps.col(j);
        information(i, j) =
            (denseDeviance(table, found + sum) + denseDeviance(table, found - sum) -
             denseDeviance(table, found + gap) - denseDeviance(table, found - gap)) /
            8e-6;
      }
    }
    const Matrix covariance = solvePositiveDefinite(information, Matrix::Identity(3, 3)).value();
    const Vector errors = columnOf(report.table("variances"), "se");
    for (Index l = 0; l < 3; ++l) CHECK_NEAR(errors[l] / std::sqrt(covariance(l, l)), 1, 1e-3);
  }

  // The change on raising one group's weight is its influence.
  void influenceIsTheSlopeByAGroupsWeight() {
    Random random(5);
    const Table table = nestedRows({.levels = {{1500, 0.3}, {3, 0.3}, {3, 0.3}}}, random);
    const auto weighted = [&](const char* formula) {
      return run(withColumn(table, "w", formula), optionsFor(3) + R"(, "weights": "w")");
    };
    const Report base = weighted("1"), moved = weighted("1 + 0.01 * (level1 < 10)");
    const Estimates& estimates = *base.estimates[0];
    const Numbers groups = table.column("level1").numbers();
    const Index rows = std::ranges::count_if(groups, [](double group) { return group < 10; });
    for (Index j = 0; j < estimates.size(); ++j) {
      const double slope = 100 * (moved.estimates[0]->values()[j] - estimates.values()[j]);
      CHECK_NEAR(slope, estimates.influence[0].of(j).head(rows).sum(),
                 0.01 * estimates.quantities[j].estimate.se);
    }
  }

  void aPanelLeavesOutWhatIsTransitory() {
    Random random(7);
    const Table table = nestedRows({.levels = {{6000, 0.3}, {3, 0.45}}, .own = 2}, random);
    const Report all = run(table, optionsFor(2));
    const Report lasting = run(table, optionsFor(2) + R"(, "panel": true)");
    CHECK_NEAR(all.value("correlation"), 0.75 / 2.75, 3 * all.value("se"));
    CHECK_NEAR(lasting.value("correlation"), 0.4, 3 * lasting.value("se"));
    QCOMPARE(lasting.value("families"), 6000);
    // Half of x is common to the innermost groups.
    CHECK_NEAR(cellOf(all.table("correlations"), {{"measure", "explained"}}, "estimate"),
               0.125 / 0.875, 0.03);
  }

  void unitsAndCollinearControlsChangeNothing() {
    Random random(9);
    const Table table = nestedRows({.levels = {{200, 0.4}}}, random);
    Table moved = withColumn(withColumn(table, "y", "1e12 + 1e7 * y"), "x", "1990 + x / 1000");
    moved = withColumn(moved, "twice", "2 * x");
    const Report plain = run(table, optionsFor(1));
    const Report other =
        run(moved, R"("outcome": "y", "controls": ["x", "twice"], "levels": "level1")");
    CHECK_NEAR(other.value("correlation"), plain.value("correlation"), 1e-7);
    CHECK_NEAR(other.value("se"), plain.value("se"), 1e-7);
    CHECK_CONTAINS(warningsOf(other), "collinear with the variables before them: “twice”");
  }

  void aSkewedOutcomeAsksForRobustErrors() {
    Random random(11);
    const Table table = nestedRows({.levels = {{2000, 0.4}}, .skew = 0.7}, random);
    CHECK_CONTAINS(warningsOf(run(table, optionsFor(1))), "robust ones are up to");
    QVERIFY(run(table, optionsFor(1) + R"(, "se": "robust")").warnings.empty());
  }

  void badLevelsAreExplained() {
    const Table table = tableIn(
        "town,family,person,one,y,same\n"
        "a,1,1,1,3,5\na,1,2,1,4,5\nb,2,3,1,1,6\nb,2,4,1,7,6\nc,3,5,1,2,7\nb,3,6,1,9,7\nc,4,7,1,5,"
        "8\n");
    const auto with = [&](const std::string& more) { return run(table, R"("outcome": )" + more); };
    CHECK_ERROR(with(R"("y", "levels": ["town", "family"])"),
                "rows 5 and 6 have the same “family” but differ in “town”");
    CHECK_ERROR(with(R"("y", "levels": ["family", "one"])"), "from the outermost");
    CHECK_ERROR(with(R"("y", "levels": ["family", "same"])"), "form the same groups");
    CHECK_ERROR(with(R"("y", "levels": "person")"), "nobody has a sibling");
    CHECK_ERROR(with(R"("y", "levels": "one")"), "needs at least three");
    CHECK_ERROR(with(R"("one", "levels": "family")"), "it is constant");
    CHECK_ERROR(with(R"("same", "levels": "family")"), "same in all rows of each “family”");
    CHECK_ERROR(with(R"("y", "levels": "family", "controls": "i.family")"),
                "all groups of “family”");
    CHECK_ERROR(with(R"("y", "levels": "family", "panel": true)"), "the person’s id");
  }
};

KINSCOPE_SUITE(SiblingCorrelationTest)

}  // namespace kinscope

#include "sibling_correlation_test.moc"
