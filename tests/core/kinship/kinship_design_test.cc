#include "core/analyses/kinship/true_model_options.h"
#include "core/kinship/moment_errors.h"
#include "core/kinship/path_sets.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/pool_names.h"
#include "core/pedigree/correlation_origin.h"
#include "core/stats/distributions.h"
#include "core/stats/matrix.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope::kinship {

using namespace testing;

// Pooled rows, weights, tests, constraints and the relatives that would help.
class KinshipDesignTest : public QObject {
  Q_OBJECT

  const std::string cantabria_ =
      "man.brother,0.467,11109\nman.father,0.379,25860\nman.father.brother.son,0.196,1654\n"
      "man.father.brother,0.232,2843\n";
  const std::string twins_ =
      "identical twins,0.8,1000\nfraternal twins,0.5,2000\n"
      "2*identical twins + 3*fraternal twins,0.65,4000\nsiblings,0.47,9000\n"
      "adopted siblings,0.15,500\nspouses,0.3,5000\nparents,0.4,5000\nhalf-cousins,0.08,3000\n";

  static Report fit(const Table& table, const std::string& more) {
    return runAnalysis(
        "kinship-fit",
        R"({"data": "d", "path": "path", "correlation": "correlation", "profile": "none")" + more +
            "}",
        {{"d", table}});
  }
  static Report fitRows(const std::string& rows, const std::string& more = {}) {
    return fit(tableIn("path,correlation,pairs\n" + rows),
               R"(, "pairs": "pairs", "weighting": "optimal")" + more);
  }
  static double parameter(const Report& report, const char* name, const char* column = "estimate") {
    return cellOf(report.table("parameters"), {{"name", name}}, column);
  }
  static double width(const Report& report, const char* name) {
    return parameter(report, name, "high") - parameter(report, name, "low");
  }
  static Vector columnOf(const ReportTable& table, const char* name) {
    Vector values(table.rows.size());
    for (Index i = 0; i < values.size(); ++i)
      values(i) = table.rows[i][table.columnIndex(name)].number();
    return values;
  }
  // The rows that the typical values of a model give exactly.
  static std::string exactRows(Model model, const std::vector<Path>& paths) {
    const std::vector<double> exact =
        predict(typicalCalibration(model, KinQuantities::all()), paths);
    std::string rows;
    for (std::size_t i = 0; i < paths.size(); ++i)
      rows += fmt::format("{},{},20000\n", paths[i].text(), exact[i]);
    return rows;
  }

 private slots:
  void aPooledRowIsTheMeanOfItsParts() {
    const Report report = fitRows(twins_, R"(, "model": "genetic")");
    const Vector predicted = columnOf(report.table("fit"), "predicted");
    CHECK_NEAR(predicted(2), 0.4 * predicted(0) + 0.6 * predicted(1), 1e-12);
    QCOMPARE(report.table("fit").rows[2][0].key(), "2*identical twins + 3*fraternal twins");
    QCOMPARE(poolName(parsePool("man.identical-twin + man.twin-brother")),
             "Twins of unknown zygosity: men");
    QCOMPARE(poolName(parsePool("woman.mother.identical-twin.son + woman.mother.twin-sister.son")),
             "Cousins through twins: man and woman, mothers’ side");
    QCOMPARE(poolName(parsePool("siblings + half-siblings")), "Siblings or half-siblings, pooled");
    // Only the parameters that these rows need.
    QVERIFY(!isMissing(parameter(report, "twin_share", "solution")));
    QCOMPARE(report.table("parameters").rows.size(), 9U);
    CHECK_ERROR(fitRows(twins_, R"(, "model": "assortative")"),
                "Row 1 of “d”: The assortative model has no twins");
    CHECK_ERROR(fitRows(twins_, R"(, "fixed": {"step_share": 1})"), "step_share");
  }

  void aRowThatCannotBeReadIsLeftOut() {
    const Report report = fitRows("neighbour,0.1,100\n" + cantabria_ + ",0.2,100\n");
    CHECK_CONTAINS(warningsOf(report),
                   "Rows 1 and 6 of “d” are left out. Row 1: “neighbour” is no");
    QCOMPARE(parameter(report, "gamma"), parameter(fitRows(cantabria_), "gamma"));
    CHECK_ERROR(fitRows("neighbour,0.1,100\n"), "No row of “d” has a kinship that can be read");
  }

  // With Var(z) the only free parameter the model is a line through the origin, so all has a
  // formula.
  void weightsAndTestsMatchWeightedLeastSquares() {
    const std::string line = R"(, "fixed": {"beta": 0, "gamma": 0.8, "var_x": 0.15})";
    const Report report = fitRows(cantabria_, line + R"(, "compare": ["male-line"])");
    const Vector r = columnOf(report.table("fit"), "observed");
    const Vector y = r - Vector{{0.15, 0, 0, 0}}, x{{0.64, 0.8, 0.4096, 0.512}};
    const Vector w = Vector{{11108, 25859, 1653, 2842}}.array() / (1 - r.array().square()).square();
    const double information = x.dot(w.cwiseProduct(x)),
                 slope = y.dot(w.cwiseProduct(x)) / information;
    const double squares = w.dot((y - slope * x).cwiseAbs2());
    CHECK_NEAR(parameter(report, "var_z"), slope, 1e-8);
    CHECK_NEAR(parameter(report, "var_z", "se"), 1 / std::sqrt(information), 1e-9);
    CHECK_NEAR(report.value("chi_squared"), squares, 1e-6);
    CHECK_NEAR(report.value("p"), chiSquaredPValue(squares, 3), 1e-8);
    const ReportTable& models = report.table("models");
    CHECK_NEAR(columnOf(models, "aic")(0), squares + 2, 1e-6);
    // The free fit has β on its bound, which gives back a degree of freedom.
    QCOMPARE(columnOf(models, "degrees")(1), 1);
    const double fall = squares - columnOf(models, "chi_squared")(1);
    CHECK_NEAR(columnOf(report.table("model_tests"), "p")(0), chiSquaredPValue(fall, 3), 1e-8);

    // The test does not depend on the weights of the fit, and needs errors that are not its own.
    const Table table = tableIn("path,correlation,pairs\n" + cantabria_);
    CHECK_NEAR(fit(table, line + R"(, "pairs": "pairs")").value("chi_squared"), squares, 1e-6);
    QVERIFY(isMissing(fit(table, line).value("p")));
    CHECK_ERROR(fit(table, R"(, "weighting": "optimal")"), "needs a standard error");
  }

  void aPedigreesWeightsAreGeneralisedLeastSquares() {
    const Table table =
        runAnalysis(
            "kinship-correlations",
            R"({"data": "d", "id": "id", "father": "father_id", "mother": "mother_id", "sex": "sex",
                        "outcome": "outcome", "paths": ["man.father", "man.father.brother", "man.father.brother.son"]})",
            {{"d", simulated("population", R"({"people": 20000, "model": "male-line"})")}})
            .table("correlations")
            .toData();
    const Report report =
        fit(table, R"(, "weighting": "optimal", "fixed": {"beta": 0, "gamma": 0.7, "var_x": 0})");
    Matrix covariance = Matrix::Zero(3, 3);
    double squares = 0;
    const auto sources = table.origin<pedigree::CorrelationOrigin>()->errorSources();
    for (const auto& s : sources)
      covariance += Vector{{s[0], s[1], s[2]}} * Matrix{{s[0], s[1], s[2]}};
    for (const auto& s : sources) {
      squares += std::pow(
          (Vector{{s[0], s[1], s[2]}}.cwiseAbs2().array() / covariance.diagonal().array()).sum(),
          2);
    }
    const double shrinkage = 12 / (12 + 9 / squares);
    Matrix shrunk = (1 - shrinkage) * covariance;
    shrunk.diagonal() = covariance.diagonal();
    // Each variance is replaced by (1 - r²)² / families.
    const Vector r = columnOf(report.table("fit"), "observed");
    Vector scale(3);
    for (Index i = 0; i < 3; ++i) {
      const double target = std::pow(1 - r(i) * r(i), 2) / table.column("families").numbers()[i];
      scale(i) = std::sqrt(target / covariance(i, i));
    }
    shrunk = Matrix(scale.asDiagonal() * shrunk * scale.asDiagonal());
    const Vector x{{0.7, 0.343, 0.2401}};
    const Vector w = solvePositiveDefinite(shrunk, x).value_or(Matrix::Zero(3, 1));
    CHECK_NEAR(parameter(report, "var_z"), w.dot(r) / w.dot(x), 1e-8);
    const double plain = std::sqrt(w.dot(covariance * w)) / w.dot(x);
    QVERIFY(parameter(report, "var_z", "se") > plain &&
            parameter(report, "var_z", "se") < 1.2 * plain);
  }

  void anEquationDoesWhatATieDoes() {
    const Table table = simulated("kinship-moments", R"({"kinships": "in-laws"})");
    const std::string latent = R"(, "pairs": "pairs", "model": "latent", "starts": 6)";
    const Report tied = fit(table, latent + R"(, "equal": ["gamma", "var_z"])");
    const Report equated =
        fit(table, latent + R"(, "constraints": ["gamma_m = gamma_f", "var_z_m / var_z_f == 1"])");
    for (const char* value : {"rmse", "free_parameters", "rank", "degrees", "p"}) {
      CHECK_NEAR(equated.value(value), tied.value(value), 1e-6);
    }
    for (const char* name : {"gamma_f", "var_z_m", "rho_zm_zf"}) {
      for (const char* column : {"estimate", "se", "low", "high"}) {
        CHECK_NEAR(parameter(equated, name, column), parameter(tied, name, column),
                   0.01 * width(tied, name));
      }
    }
  }

  void constrainsDerivedVariancesInTheOutcomesUnits() {
    const std::string units = R"(, "sd_male": 3.705, "free_var_e": true)";
    CHECK_CONTAINS(warningsOf(fitRows(cantabria_, units)), "fewer moments");
    const Report report = fitRows(cantabria_, units + R"(, "constraints": ["var_v = 1.5"])");
    CHECK_NEAR(parameter(report, "var_z") * (1 - std::pow(parameter(report, "gamma"), 2)) -
                   parameter(report, "var_e"),
               1.5, 1e-7);
    QCOMPARE(report.value("free_parameters"), 4);
    const Report noNoise = fitRows(cantabria_, R"(, "constraints": ["var_v = 0"])");
    CHECK_NEAR(parameter(noNoise, "var_e"),
               parameter(noNoise, "var_z") * (1 - std::pow(parameter(noNoise, "gamma"), 2)), 1e-8);
    CHECK_NEAR(parameter(fitRows(cantabria_, R"(, "constraints": ["gamma^2 <= 0.49"])"), "gamma"),
               0.7, 1e-7);
    // A name without its sex stands for both.
    const Report both =
        fitRows(twins_, R"(, "model": "genetic", "constraints": ["var_x = var_z / 5"])");
    for (const char* name : {"var_x_m", "var_x_f"})
      CHECK_NEAR(parameter(both, name), parameter(both, "var_z") / 5, 1e-8);
  }

  void namesTheConstraintAtFault() {
    for (const auto& fault : {std::pair{"gama = 1", "Did you mean “gamma”?"},
                              {"gamma", "needs two sides"},
                              {"gamma = ", "cannot be read"},
                              {"gamma = log(beta)", "only numbers, parameters"},
                              {"1 = 2", "depends on no parameter"},
                              {"gamma = 1 / 0", "no finite value"},
                              {"gamma = beta = 1", "cannot be read"},
                              {"gamma = 2^beta", "plain number"},
                              {"gamma + beta = 3", "“gamma + beta = 3” cannot be met"}}) {
      CHECK_ERROR(fitRows(cantabria_, fmt::format(R"(, "constraints": ["{}"])", fault.first)),
                  fault.second);
    }
  }

  void theHelpOfAKinshipIsThatOfReallyAddingIt() {
    const std::string asked = R"(, "narrow": "gamma", "added_pairs": 5000)";
    const Report report = fitRows(cantabria_, asked);
    const ReportTable& help = report.table("helpful_kinships");
    const auto with = [&](const std::string& path, double correlation) {
      return fitRows(fmt::format("{}{},{},5000\n", cantabria_, path, correlation),
                     R"(, "narrow": "none")");
    };
    QCOMPARE(help.rows.size(), 8U);
    for (const std::vector<Cell>& row : help.rows) {
      const Report added = with(row[0].key(), row[1].number());
      for (const char* column : {"se", "low", "high"}) {
        CHECK_NEAR(row[help.columnIndex(column)].number(), parameter(added, "gamma", column),
                   0.001);
      }
      CHECK_NEAR(row[help.columnIndex("narrowing")].number(),
                 100 * (1 - width(added, "gamma") / width(report, "gamma")), 1);
    }
    // No kinship that it passed over does better than its first.
    const double best = columnOf(help, "high")(0) - columnOf(help, "low")(0);
    const Solution& solution =
        static_cast<const pedigree::FitOrigin&>(*report.table("parameters").origin).solution;
    for (const Path& path : pathsOf(PathSet::MaleLine)) {
      QVERIFY2(width(with(path.text(), solution.correlations({path})[0]), "gamma") > best - 0.001,
               path.text().c_str());
    }
  }

  void findsTheKinshipsThatIdentifyAParameter() {
    // Blood relatives leave γ and the spouses' correlation open; spouses or in-laws settle them.
    std::vector<Path> blood = pathsOf(PathSet::BloodRelatives);
    std::erase_if(blood, [](const Path& path) { return path.count(Relation::Spouse) > 0; });
    const std::string latent = R"(, "model": "latent", "starts": 4)";
    const Report open = fitRows(exactRows(Model::Latent, blood), latent);
    QVERIFY(isMissing(parameter(open, "gamma_m")));
    for (const std::vector<Cell>& row : open.table("helpful_kinships").rows) {
      std::vector<Path> more = blood;
      more.push_back(parsePath(row[0].key()));
      QVERIFY2(!isMissing(parameter(fitRows(exactRows(Model::Latent, more), latent), "gamma_m")),
               row[0].key().c_str());
    }

    std::vector<Path> few = {parsePath("man.brother")};
    const Report one = fitRows(exactRows(Model::MaleLine, few));
    QVERIFY(one.table("identifying_kinships").rows.size() > 1);
    for (const std::vector<Cell>& row : one.table("identifying_kinships").rows)
      few.push_back(parsePath(row[0].key()));
    CHECK_NEAR(parameter(fitRows(exactRows(Model::MaleLine, few)), "gamma"), 0.7, 1e-5);
  }

  // One of the equally good fits has a spouses' correlation of 1, where nothing seems to trade off.
  void roundingDoesNotDecideWhatTradesOff() {
    std::vector<Path> blood = pathsOf(PathSet::BloodRelatives);
    std::erase_if(blood, [](const Path& path) { return path.count(Relation::Spouse) > 0; });
    const std::vector<double> exact =
        predict(typicalCalibration(Model::Latent, KinQuantities::all()), blood);
    Random random(1);
    for (int round = 0; round < 10; ++round) {
      std::string rows;
      for (std::size_t i = 0; i < blood.size(); ++i) {
        rows +=
            fmt::format("{},{},20000\n", blood[i].text(), exact[i] * (1 + 3e-16 * random.normal()));
      }
      const Report report =
          fitRows(rows, R"(, "model": "latent", "starts": 4, "intervals": false)");
      CHECK_CONTAINS(warningsOf(report), "cannot be told apart");
    }
  }

  void drawsHalfAndStepKinThroughTheirParents() {
    const auto people = [&](const char* kinship) {
      const Report report = fitRows(cantabria_, fmt::format(R"(, "kinship": "{}")", kinship));
      std::string text;
      for (const Panel& panel : report.figure("kinship").panels) {
        for (const Layer& layer : panel.layers) {
          const auto* label = std::get_if<Annotation>(&layer);
          if (label != nullptr) text += fmt::format("{} {},{}; ", label->text, label->x, label->y);
        }
      }
      return text;
    };
    QCOMPARE(people("man.maternal-half-sister"),
             "man 0,0; mother 0.5,1; maternal half-sister 1,0; ");
    QCOMPARE(people("adopted-woman.stepfather"), "adopted woman 0,0; mother 0,1; stepfather 1,1; ");
    QCOMPARE(people("man.identical-twin + man.stepson"),
             "man 0,0; identical twin 1,0; man 0,0; wife 1,0; stepson 1,-1; ");
  }
};

KINSCOPE_SUITE(KinshipDesignTest)

}  // namespace kinscope::kinship

#include "kinship_design_test.moc"
