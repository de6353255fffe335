#include "core/base/error.h"
#include "core/kinship/intervals.h"
#include "core/kinship/path_sets.h"
#include "core/kinship/plain_names.h"
#include "core/stats/distributions.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope::kinship {

using namespace testing;

class KinshipInferenceTest : public QObject {
  Q_OBJECT

  static Report fit(const Table& table, const std::string& options) {
    return runAnalysis(
        "kinship-fit",
        R"({"data": "d", "path": "path", "correlation": "correlation", )" + options + "}",
        {{"d", table}});
  }
  static Report fitRows(const std::string& rows, const std::string& more = {}) {
    return fit(tableIn("path,correlation,w\n" + rows), R"("weight": "w", "pairs": "w")" + more);
  }
  static double parameter(const Report& report, const char* name, const char* column) {
    return cellOf(report.table("parameters"), {{"name", name}}, column);
  }
  static double predicted(const Report& report, const char* path) {
    return cellOf(report.table("fit"), {{"path", path}}, "predicted");
  }

  // Each correlation with normal noise, and weighted by its inverse variance.
  static FitProblem noisyProblem(const Calibration& truth, PathSet set, double se, Random& random) {
    FitProblem problem{truth.specification};
    for (const Path& path : pathsOf(set)) {
      const double own = se * random.uniform(0.5, 1.5);
      problem
          .addCorrelation(path, predict(truth, {path})[0] + own * random.normal(), 1 / (own * own))
          .se = own;
    }
    return problem;
  }

  // From many starts; infinite if nothing is feasible.
  double leastChiSquared(const FitProblem& problem) {
    double total = 0;
    for (const Moment& moment : problem.moments) total += moment.weight;
    try {
      return total * std::pow(fitModel(problem, progress_).rmse, 2);
    } catch (const Error&) {
      return kInfinity;
    }
  }

  // Just inside each end the slow profile is below the critical value, and just outside it is
  // above.
  void checkAgainstFixedFits(const FitProblem& problem) {
    const ModelFit best = fitModel(problem, progress_);
    const Identification found = identify(problem, best);
    const std::vector<Interval> intervals =
        profileIntervals(problem, best, found, independentErrors(problem), 0.95, progress_);
    const double limit = leastChiSquared(problem) + 3.841459;
    for (std::size_t i = 0; i < intervals.size(); ++i) {
      const auto [low, high] = intervals[i];
      if (isMissing(low)) continue;
      const std::string name = parametersOf(problem.specification.model)[i].name();
      const auto accepts = [&](double value) {
        const Range bounds = found.parameters[i].bounds;
        FitProblem held = problem;
        held.restrictions.fixed[name] = value;
        return value >= bounds.low && value <= bounds.high && leastChiSquared(held) <= limit;
      };
      const double margin = 0.02 * (high - low);
      QVERIFY2(accepts(low + margin) && accepts(high - margin), name.c_str());
      for (const double beyond : {low - margin, high + margin}) {
        QVERIFY2(!accepts(beyond),
                 fmt::format("{} of the {} model at {}, beside {} to {}", name,
                             modelName(problem.specification.model), beyond, low, high)
                     .c_str());
      }
    }
  }

  Progress progress_;
  const Calibration latent_{
      {Model::Latent}, {0.8, 0.75, 0.5, 0.45, 0.5, 0.45, 0.15, 0.12, 0.04, 0.05, 0.08, 0.02, 0.8}};
  const std::string women_ =
      "woman.sister,0.40,3000\nwoman.mother,0.30,2000\nwoman.mother.sister,0.14,2500\n"
      "woman.father.sister,0.15,2500\nwoman.mother.sister.daughter,0.09,3000\n"
      "woman.father.sister.daughter,0.08,3000\nwoman.father.brother.daughter,0.10,3000\n";

 private slots:
  void cantabriasPersistenceMayBeOne() {
    // The delta method gives 0.70 to 0.88.
    const Report report = fit(exampleData("cantabria_male_line.csv"),
                              R"("weight": "families", "pairs": "pairs", "sd_male": 3.705)");
    CHECK_NEAR(parameter(report, "gamma", "low"), 0.7454, 0.001);
    QCOMPARE(parameter(report, "gamma", "high"), 1);
    QCOMPARE(parameter(report, "beta", "low"), 0);
    QCOMPARE(report.warnings.size(), 1U);
    CHECK_CONTAINS(warningsOf(report), "every pair as independent");
  }

  void intervalsEndWhereFitsWithAFixedValueAreRejected() {
    for (int seed = 1; seed <= 6; ++seed) {
      Random random(seed);
      const Calibration truth{{Model::MaleLine}, {0.1 * (seed % 3), 0.7, 0.35, 0.1, 0}};
      FitProblem problem = noisyProblem(truth, PathSet::MaleLine, 0.005 * seed, random);
      problem.restrictions.fixed["var_e"] = 0;
      checkAgainstFixedFits(problem);
    }
    Random random(7);
    FitProblem problem = noisyProblem(latent_, PathSet::InLaws, 0.02, random);
    problem.starts = 4;
    checkAgainstFixedFits(problem);
  }

  void intervalsKeepToMomentsThatMustBeMet() {
    const Calibration truth{{Model::MaleLine}, {0.1, 0.75, 0.4, 0.1, 0}};
    for (int seed = 1; seed <= 4; ++seed) {
      Random random(seed);
      FitProblem problem = noisyProblem(truth, PathSet::MaleLine, 0.03, random);
      problem.restrictions.fixed["var_e"] = 0;
      for (const std::size_t known : {0, 1}) {
        problem.moments[known] = {.parts = {{known}},
                                  .observed = predict(truth, {problem.paths[known]})[0],
                                  .weight = 0,
                                  .exact = true};
      }
      checkAgainstFixedFits(problem);
    }
  }

  void warnsThatManyCorrelationsAreHardlyIndependent() {
    const Table drawn = simulated("kinship-moments");
    QCOMPARE(warningsOf(fit(drawn, R"("pairs": "pairs")")), "");
    const Table copied({drawn.column("path"), drawn.column("correlation")});
    CHECK_CONTAINS(warningsOf(fit(copied, R"("starts": 4)")), "113 correlations as independent");
  }

  void withPreciseCorrelatedMomentsTheIntervalIsTheSandwichOne() {
    Random random(1);
    const FitProblem problem = noisyProblem(latent_, PathSet::InLaws, 1e-4, random);
    MomentErrors errors{.jackknife = true};
    for (int block = 0; block < 2000; ++block) {
      const double common = 3 * random.normal();
      std::vector<double>& source = errors.sources.emplace_back(problem.moments.size());
      for (double& move : source) move = 2e-6 * (common + random.normal());
    }
    const ModelFit best = fitModel(problem, progress_);
    const Identification found = identify(problem, best);
    const std::vector<Interval> intervals =
        profileIntervals(problem, best, found, errors, 0.9, progress_);
    for (std::size_t i = 0; i < intervals.size(); ++i) {
      const double reach = normalQuantile(0.95) * standardError(found.parameters[i], errors);
      CHECK_NEAR((intervals[i].high - intervals[i].low) / (2 * reach), 1, 0.01);
    }
  }

  void nothingThatIsShownChangesWithTheSeed() {
    const std::string rows =
        "man.brother,0.45,9000\nwoman.sister,0.43,9000\nman.sister,0.4,9000\n"
        "man.father.brother.son,0.15,9000\nman.father,,\nman.wife,0.4,10\n";
    const auto fitWith = [&](int seed) {
      return fitRows(rows, fmt::format(R"(, "model": "latent", "compare": ["general"],
                                          "hold_out": ["spouses"], "seed": {})",
                                       seed));
    };
    const Report one = fitWith(1), other = fitWith(2);
    for (const char* name :
         {"father", "father_squared", "grandfather", "spouses", "held_out_rmse"}) {
      QVERIFY2(isMissing(one.value(name)), name);
    }
    CHECK_NEAR(predicted(one, "man.brother"), 0.45, 1e-6);
    for (const ReportTable& table : one.tables) {
      for (std::size_t row = 0; row < table.rows.size() && table.name != "profile"; ++row) {
        for (std::size_t column = 0; column < table.columns.size(); ++column) {
          if (table.columns[column].title.empty()) continue;
          const double a = table.rows[row][column].number();
          const double b = other.table(table.name).rows[row][column].number();
          QVERIFY2((isMissing(a) && isMissing(b)) || std::abs(a - b) < 1e-4, table.name.c_str());
        }
      }
    }
    for (const Layer& layer : one.figure("decay").panels.front().layers) {
      QVERIFY(!std::holds_alternative<Line>(layer));
    }
    const auto& open = std::get<Bars>(one.figure("decomposition").panels.front().layers.back());
    QCOMPARE(open.label, "Left open by the moments");
  }

  void whatTheMomentsSettleIsShownThoughParametersAreOpen() {
    // Blood relatives show only the product of persistence and sorting.
    Table table = simulated("kinship-moments", R"({"kinships": "blood-relatives"})");
    table.simulated = true;
    const Report report =
        fit(table, R"("pairs": "pairs", "model": "latent", "hold_out": ["spouses"])");
    QVERIFY(isMissing(parameter(report, "gamma_m", "estimate")) &&
            isMissing(report.value("spouses")));
    const auto ancestor = [&](const char* column) {
      return cellOf(report.table("ancestors"), {{"generation", 4}}, column);
    };
    CHECK_NEAR(ancestor("correlation"), ancestor("true"), 0.02);
  }

  void automaticTakesAModelThatTheKinshipsIdentify() {
    const auto freeParameters = [](const Report& report) {
      return report.value("free_parameters");
    };
    QCOMPARE(freeParameters(fit(simulated("kinship-moments"), R"("starts": 2)")), 13);
    const Table both = exampleData("cantabria_both_sexes.csv");
    QCOMPARE(fit(both, R"("starts": 2)").table("parameters").rows.size(), 12U);
    QCOMPARE(freeParameters(fit(both, R"("starts": 2, "fixed": {"rho_zm_zf": 0.8})")), 12);

    const Report women = fitRows(women_);
    QCOMPARE(freeParameters(women), 5);
    QCOMPARE(women.value("rank"), 5);
    QCOMPARE(freeParameters(fitRows(women_, R"(, "fixed": {"var_z": 0.5})")), 4);
  }

  void aRowOfWeightZeroIsNeitherHeldOutNorInTheWay() {
    const std::string rows = women_ + "woman.mother.mother,0.9,0\n";
    const Report report = fitRows(rows, R"(, "model": "assortative", "starts": 4)");
    CHECK_ERROR(report.value("held_out_rmse"), "held_out_rmse");
    QVERIFY(isMissing(predicted(report, "woman.mother.mother")));
    CHECK_CONTAINS(notesOf(report), "7 fitted and 1 with the weight 0");
    const Report men = fitRows("brothers,0.46,90\nman.father,0.38,90\nman.wife,0.5,0\n");
    QCOMPARE(men.value("free_parameters"), 4);
  }
};

KINSCOPE_SUITE(KinshipInferenceTest)

}  // namespace kinscope::kinship

#include "kinship_inference_test.moc"
