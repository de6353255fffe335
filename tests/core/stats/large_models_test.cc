#include <cmath>

#include "core/stats/effects/fixed_effects.h"
#include "core/stats/estimates.h"
#include "core/stats/linear_model.h"
#include "core/stats/random.h"
#include "core/stats/scores.h"
#include "core/stats/summary.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

// The paths that registers take: loosely connected fixed effects, and sparse dummies.
class LargeModelsTest : public QObject {
  Q_OBJECT

  static Numbers drawn(std::size_t rows, const std::function<double(std::size_t)>& draw) {
    std::vector<double> values(rows);
    for (std::size_t row = 0; row < rows; ++row) values[row] = draw(row);
    return values;
  }

  // Rows come in pairs that share all their levels, so opposite values in a pair are a residual.
  static void recoversAPlantedResidual(
      std::size_t pairs, Random& random,
      const std::vector<std::function<double(std::size_t)>>& levels) {
    const auto inPairs = [&](const Numbers& ofPairs, double second) {
      return drawn(2 * pairs,
                   [&](std::size_t row) { return ofPairs[row / 2] * (row % 2 == 0 ? 1 : second); });
    };
    const Numbers planted = inPairs(drawn(pairs, [&](auto) { return random.normal(); }), -1);
    const Numbers weights =
        inPairs(drawn(pairs, [&](auto) { return std::exp(random.normal()); }), 1);
    std::vector<Groups> effects;
    std::vector<double> explained(2 * pairs);
    for (const auto& level : levels) {
      const Numbers codes = inPairs(drawn(pairs, level), 1);
      effects.push_back(groupsOf(Column::numeric("", codes)));
      for (std::size_t row = 0; row < explained.size(); ++row) {
        explained[row] +=
            std::sin(codes[row] * static_cast<double>(effects.size())) + std::sqrt(codes[row]) / 10;
      }
    }
    Design design(2 * pairs);
    design.add({"explained"}, explained);
    design.add({"y"},
               drawn(2 * pairs, [&](std::size_t row) { return explained[row] + planted[row]; }));
    Progress progress;
    const Design swept = absorbEffects(design, effects, weights, progress);
    const std::vector<double> flat = swept.values(0), left = swept.values(1);
    for (std::size_t row = 0; row < left.size(); ++row) {
      QCOMPARE(flat[row], flat[0]);
      CHECK_NEAR(left[row] - flat[0], planted[row], 1e-6);
    }
  }

  // Four people in eleven are treated from some year on. What the effects leave of that dummy is
  // the product of the two deviations. Firms form a chain, and take people eleven at a time. With
  // them come regions by year, which make the years redundant, and weights.
  static void sweepsABalancedPanel(std::size_t people, std::size_t years, std::size_t firstTreated,
                                   bool withFirms) {
    const std::size_t rows = people * years;
    const Numbers person = drawn(rows, [&](std::size_t row) { return row / years; });
    const Numbers year = drawn(rows, [&](std::size_t row) { return row % years; });
    const Numbers firm = drawn(rows, [&](std::size_t row) {
      return withFirms ? row / years / 110 + (row / years / 11 + row % years) % 2 : 0;
    });
    const Numbers treated = drawn(rows, [&](std::size_t row) { return row / years % 11 < 4; });
    const Numbers late = drawn(rows, [&](std::size_t row) { return row % years >= firstTreated; });
    const Numbers x = drawn(rows, [&](std::size_t row) {
      return treated[row] * late[row] + std::sqrt(firm[row]) / 10;
    });
    std::vector<Groups> effects = {groupsOf(Column::numeric("", person)),
                                   groupsOf(Column::numeric("", year))};
    Numbers weights;
    if (withFirms) {
      const Numbers regionAndYear = drawn(rows, [&](std::size_t row) {
        return row / years / 11 * 7 / (people / 11) * years + row % years;
      });
      for (const Numbers& codes : {firm, regionAndYear})
        effects.push_back(groupsOf(Column::numeric("", codes)));
      weights = drawn(rows, [&](std::size_t row) {
        return 1 + 0.3 * static_cast<double>(row / years / 11 % 7);
      });
    }
    Design design(rows);
    design.add({"x"}, x);
    Progress progress;
    const std::vector<double> swept = absorbEffects(design, effects, weights, progress).values(0);
    const double mean = summarize(x, weights).mean;
    const double treatedShare = summarize(treated).mean, lateShare = summarize(late).mean;
    for (std::size_t row = 0; row < rows; ++row) {
      CHECK_NEAR(swept[row] - mean, (treated[row] - treatedShare) * (late[row] - lateShare), 1e-8);
    }
  }

  static Table townsTable(std::uint64_t seed) {
    constexpr std::size_t kRows = 9000;
    Random random(seed);
    Table table;
    const auto add = [&](const char* name, const std::function<double(std::size_t)>& draw) {
      table.set(Column::numeric(name, drawn(kRows, draw)));
    };
    add("town", [&](auto) { return std::floor(50 * std::pow(random.uniform(), 0.4)); });
    add("cohort", [&](auto) { return random.below(20); });
    add("family", [&](auto) { return random.below(1500); });
    add("school", [&](auto) { return random.below(400); });
    add("count", [&](auto) { return 1 + random.below(3); });
    add("year", [&](auto) { return 1990 + 5 * random.normal(); });
    add("z", [&](auto) { return random.normal(); });
    add("noise", [&](auto) { return random.normal(); });
    add("one", [](auto) { return 1; });
    table = withColumn(withColumn(table, "region", "floor(town / 10)"), "x",
                       "z + noise + mod(_n, 7) / 3");
    for (int r = 0; r < 4; ++r) {
      table = withColumn(table, fmt::format("rw{}", r),
                         fmt::format("count * (1 + (mod(school, 4) == {}))", r));
    }
    return withColumn(withColumn(table, "stratum", "mod(school, 7)"), "y",
                      "x + town / 9 + noise * (1 + cohort / 10) + mod(family, 5)");
  }

 private slots:
  void effectsAreSweptOutHoweverTheyAreConnected() {
    Random random(1);
    const auto family = [](std::size_t pair) { return std::floor(static_cast<double>(pair) / 3); };
    const auto anyOf = [&](std::size_t levels) {
      return [&random, levels](std::size_t) { return static_cast<double>(random.below(levels)); };
    };
    const auto chain = [&](std::size_t pair) { return std::floor(family(pair) / 5) + anyOf(2)(0); };
    // Half of the families link schools at random, and a chain hangs from those.
    const auto tailed = [&](std::size_t pair) {
      return pair < 30000 ? anyOf(2500)(0) : chain(pair);
    };
    recoversAPlantedResidual(3000, random, {family});
    recoversAPlantedResidual(30000, random, {anyOf(20), family, anyOf(300)});
    recoversAPlantedResidual(60000, random, {family, chain});
    recoversAPlantedResidual(30000, random, {family, chain, anyOf(12)});
    recoversAPlantedResidual(60000, random, {family, tailed});
  }

  // A year's sum has many equal terms, whose rounding does not average out.
  void effectsAreSweptOutOfBalancedPanels() {
    sweepsABalancedPanel(50000, 2, 1, false);
    sweepsABalancedPanel(25000, 4, 1, false);
    sweepsABalancedPanel(50000, 5, 2, false);
    sweepsABalancedPanel(24200, 4, 1, true);
    sweepsABalancedPanel(55000, 2, 1, true);
  }

  // The largest effect's own sums are long here.
  void fewLargeGroupsAreSweptOut() {
    constexpr std::size_t kRows = 240000;
    const auto effect = [&](const auto& code) {
      return groupsOf(Column::numeric("", drawn(kRows, code)));
    };
    const Numbers x =
        drawn(kRows, [](std::size_t row) { return 0.1 * (row % 3 == 0) * (row % 4 == 0); });
    Design design(kRows);
    design.add({"x"}, x);
    const std::vector effects = {effect([](std::size_t row) { return row % 4; }),
                                 effect([](std::size_t row) { return row % 3; }),
                                 effect([](std::size_t row) { return row % 2; })};
    Progress progress;
    const std::vector<double> swept =
        absorbEffects(design, effects, std::vector(kRows, 0.7), progress).values(0);
    for (std::size_t row = 0; row < 12; ++row) {
      CHECK_NEAR(swept[row] - 0.1 / 12, 0.1 * ((row % 3 == 0) - 1.0 / 3) * ((row % 4 == 0) - 0.25),
                 1e-12);
    }
  }

  void manyScatteredClustersHaveTheirOwnTotals() {
    constexpr Index kRows = 60000;
    Random random(4);
    const Groups clusters = groupsOf(
        Column::numeric("", drawn(kRows, [&](std::size_t) { return random.below(20011); })));
    Matrix scores(kRows, 3), totals = Matrix::Zero(static_cast<Index>(clusters.count), 3);
    random.fillNormal({scores.data(), 3 * kRows});
    for (Index row = 0; row < kRows; ++row) totals.row(clusters.codes[row]) += scores.row(row);
    Matrix found = Matrix::Constant(totals.rows(), 3, kMissing);
    const auto keep = [&](std::size_t, std::size_t first, const Eigen::Ref<const Matrix>& block) {
      found.middleRows(static_cast<Index>(first), block.rows()) = block;
    };
    Progress progress;
    UnitTotals(kRows, clusters, 64).visit(scoresOf(scores), keep, progress);
    CHECK_NEAR((found - totals).norm(), 0, 1e-12);
  }

  // A dummy times a column of ones is the same regressor, but is not kept sparse.
  void sparseDummiesGiveTheResultsOfDenseOnes() {
    const std::string ols = R"("controls": ["x", "year", "year^2", )";
    const std::string iv = R"("endogenous": "x", "instruments": ["z", "z^3"], "controls": [)";
    const std::vector<std::pair<std::string, SurveyDesign>> cases = {
        {ols, {}},
        {R"("cluster": "family", "weights": "count", )" + iv, {}},
        {R"("cluster": "family", "second_cluster": "school", )" + ols, {}},
        {ols, {.weights = "count", .frequency = true}},
        {ols, {.weights = "count", .strata = "stratum", .clusters = "school"}},
        {iv, {.weights = "count", .replicates = {{"rw", 0.5}}}}};
    std::uint64_t seed = 0;
    for (const auto& [options, design] : cases) {
      const Table plain = townsTable(++seed);
      const Table table = design.weights.empty() ? plain : withDesign(plain, design);
      const auto run = [&, start = options](const std::string& dummies) {
        return runStudy(
            "regression",
            optionsIn(fmt::format(R"({{"data": "d", "outcome": "y", {}{}]}})", start, dummies)), {},
            {{"d", table}});
      };
      const Report sparse = run(R"("i.town", "i.region", "i.cohort")");
      const Report dense = run(fmt::format(R"("{0}i.town", "{0}i.region", "{0}i.cohort")", "one#"));
      const Estimates &found = *sparse.estimates[0], &expected = *dense.estimates[0];
      QCOMPARE(found.size(), expected.size());
      QCOMPARE(sparse.warnings.size(), dense.warnings.size());
      for (Index j = 0; j < found.size(); ++j) {
        const Estimate &a = found.quantities[j].estimate, &b = expected.quantities[j].estimate;
        CHECK_NEAR(a.value, b.value, 1e-7 * b.se);
        CHECK_NEAR(a.se, b.se, 1e-7 * b.se);
      }
    }
  }

  void sparseDummiesRestOnAsManyUnits() {
    const Table table = townsTable(9);
    const Groups families = groupsOf(table.column("family"));
    const Numbers counts = table.column("count").numbers();
    for (const Sampling& sampling : {Sampling{.weights = counts, .clusters = families},
                                     Sampling{.weights = counts, .counts = true}}) {
      const auto unitsOf = [&](const Numbers& times) {
        Design design(table.rows());
        Positions right = {design.addConstant(), design.add(table.column("x"))};
        for (const char* name : {"town", "cohort"}) {
          std::vector<Regressor> dummies = regressorsOf({table.column(name), true});
          for (Regressor& dummy : dummies) dummy.numbers = times;
          right = right + design.add(dummies);
        }
        const Index outcome = design.add(table.column("y"));
        Progress progress;
        const LinearModel model(design, sampling, progress);
        return model.unitsBehind({model.ols(model.variable(outcome), model.variables(right))},
                                 progress);
      };
      const Vector sparse = unitsOf({}), dense = unitsOf(table.column("one").numbers());
      CHECK_NEAR((sparse.array() / dense.array() - 1).abs().maxCoeff(), 0, 1e-9);
    }
  }
};

KINSCOPE_SUITE(LargeModelsTest)

}  // namespace kinscope

#include "large_models_test.moc"
