#include <cmath>

#include "core/base/parallel.h"
#include "core/project/new_analysis.h"
#include "core/project/project_file.h"
#include "core/project/runner.h"
#include "core/stats/summary.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

class PopulationTest : public QObject {
  Q_OBJECT

  static Report countIn(const std::string& population, const std::string& paths) {
    return runAnalysis("kinship-correlations",
                       R"({"data": "d", "id": "id", "father": "father_id", "mother": "mother_id",
                           "spouse": "spouse_id", "sex": "sex", "outcome": "outcome", "paths": )" +
                           fmt::format("\"{}\"}}", paths),
                       {{"d", simulated("population", population)}});
  }
  // `more` are further options of a population with remarriage, twins and adoption.
  static Report countAllKin(const std::string& more, const char* paths) {
    const Table people = simulated(
        "population",
        R"({"remarriage": 0.6, "twins": 0.2, "identical": 0.5, "unknown_zygosity": 0.2, "adoption": 0.15, )" +
            more + "}");
    return runAnalysis(
        "kinship-correlations",
        fmt::format(R"({{"data": "d", "id": "id", "father": "father_id", "mother": "mother_id",
                           "spouse": "spouse_id", "sex": "sex", "outcome": "outcome", "adopted": "adopted",
                           "twin_pair": "twin_pair", "zygosity": "zygosity", "paths": [{}]}})",
                    paths),
        {{"d", people}});
  }
  static std::vector<double> numbersOf(const ReportTable& table, const char* column) {
    std::vector<double> numbers;
    for (const auto& row : table.rows)
      numbers.push_back(row.at(table.columnIndex(column)).number());
    return numbers;
  }
  // Of each row, in standard errors.
  static std::vector<double> missesOf(const ReportTable& table, const char* estimate) {
    std::vector<double> misses = numbersOf(table, estimate);
    const std::vector<double> truth = numbersOf(table, "true"), se = numbersOf(table, "se");
    for (std::size_t i = 0; i < misses.size(); ++i) misses[i] = (misses[i] - truth[i]) / se[i];
    return misses;
  }
  // Adds the rows whose interval holds the truth, and all rows.
  static void tallyCoverage(const ReportTable& table, double& covered, double& all) {
    const std::vector<double> truth = numbersOf(table, "true");
    const std::vector<double> low = numbersOf(table, "low"), high = numbersOf(table, "high");
    for (std::size_t i = 0; i < truth.size(); ++i, ++all)
      covered += low[i] <= truth[i] && truth[i] <= high[i];
  }

 private slots:
  // The simulator draws people from the structural equations, and the engine multiplies matrices.
  void agreesWithTheEngineInEveryModel() {
    const std::string unequal = R"("parameters": {"beta_m": 0.25, "gamma_f": 0.5, "alpha_z_m": 0.9,
        "alpha_y_f": 0.1, "var_z_f": 0.25, "rho_zm_zf": 0.5, "rho_zm_yf": 0.5, "rho_ym_zf": 0.25})";
    for (const std::string& model : std::vector<std::string>{
             R"("latent")", R"("genetic")", R"("male-line")", R"("general", )" + unequal,
             R"("two-factor", )" + unequal,
             R"("general", "parameters": {"var_z": 0, "var_e": 0, "cov_e": 0, "beta": 0.5})"}) {
      const Report report = countIn(R"({"people": 200000, "model": )" + model + "}",
                                    model == R"("male-line")" ? "male-line" : "distant-in-laws");
      for (const double miss : missesOf(report.table("correlations"), "correlation")) {
        QVERIFY2(std::abs(miss) < 4.5, model.c_str());
      }
      QVERIFY(summarize(numbersOf(report.table("correlations"), "se")).mean < 0.01);
    }
  }

  void agreesWithTheEngineOnEveryKindOfKin() {
    const std::string unequal = R"("parameters": {"beta_m": 0.25, "gamma_f": 0.5, "alpha_z_m": 0.9,
        "alpha_y_f": 0.1, "var_z_f": 0.25, "rho_zm_zf": 0.5, "rho_zm_yf": 0.5, "rho_ym_zf": 0.25,
        "var_e": 0.08, "cov_e": 0.06, "twin_share": 0.4, "identical_z": 0.7, "adoptive_z": 0.4})";
    for (const std::string& model :
         std::vector<std::string>{R"("latent")", R"("genetic")", R"("general", )" + unequal,
                                  R"("two-factor", )" + unequal}) {
      const Report report = countAllKin(
          R"("people": 250000, "model": )" + model,
          R"("all-kin", "man.half-sister", "man.stepson.daughter", "woman.stepmother.twin-brother",
             "man.mother.stepbrother.wife", "adopted-man.paternal-half-sister", "adopted-woman.stepfather",
             "man.identical-twin.wife.half-sister", "man.wife.identical-twin.husband")");
      const ReportTable& table = report.table("correlations");
      const std::vector<double> misses = missesOf(table, "correlation");
      QVERIFY(misses.size() > 220);
      for (std::size_t i = 0; i < misses.size(); ++i) {
        QVERIFY2(std::abs(misses[i]) < 4.5, (table.rows[i].front().key() + " in " + model).c_str());
      }
      CHECK_NEAR(summarize(numbersOf(table, "se")).mean, 0, 0.02);
    }
  }

  void recoversWhatWasPlantedForEveryKindOfKin() {
    const Report counted =
        countAllKin(R"("people": 400000, "parameters": {"var_e": 0.08, "cov_e": 0.06,
        "twin_share": 0.25, "identical_share": 0.6, "identical_z": 0.7, "half_father": 0.5,
        "half_mother": 0.7, "step_share": 0.2, "adoptive_z": 0.35})",
                    R"("all-kin")");
    const Report fit = runAnalysis(
        "kinship-fit",
        R"({"data": "d", "path": "path", "correlation": "correlation", "weight": "weight",
            "model": "latent", "profile": "none", "starts": 3})",
        {{"d", counted.table("correlations").toData()}});
    for (const auto& [name, planted] : std::map<std::string, double>{{"twin_share", 0.25},
                                                                     {"identical_share", 0.6},
                                                                     {"identical_z", 0.7},
                                                                     {"half_father", 0.5},
                                                                     {"half_mother", 0.7},
                                                                     {"step_share", 0.2},
                                                                     {"adoptive_z", 0.35},
                                                                     {"rho_zm_zf", 0.85}}) {
      const double se = cellOf(fit.table("parameters"), {{"name", name}}, "se");
      QVERIFY2(se < 0.15, name.c_str());
      CHECK_NEAR(cellOf(fit.table("parameters"), {{"name", name}}, "estimate"), planted, 3.5 * se);
    }
  }

  void intervalsCoverTheTruthInOneConnectedPopulation() {
    double covered = 0, all = 0;
    for (int seed = 1; seed <= 40; ++seed) {
      const Report report =
          countIn(fmt::format(R"({{"people": 10000, "seed": {}}})", seed), "distant-in-laws");
      tallyCoverage(report.table("correlations"), covered, all);
    }
    CHECK_NEAR(covered / all, 0.95, 0.03);
  }

  void simulateCountAndFitRecoversThePlantedParameters() {
    double covered = 0, all = 0;
    for (int seed = 1; seed <= 8; ++seed) {
      const Report counted =
          countIn(fmt::format(R"({{"people": 100000, "seed": {}}})", seed), "distant-in-laws");
      Table table = counted.table("correlations").toData();
      table.simulated = true;
      const Report fit = runAnalysis("kinship-fit",
                                     R"({"data": "d", "path": "path", "correlation": "correlation",
                                         "weight": "families", "model": "latent", "profile": "none"})",
                                     {{"d", table}});
      for (const double miss : missesOf(fit.table("parameters"), "estimate"))
        CHECK_NEAR(miss, 0, 4);
      CHECK_NEAR(cellOf(fit.table("parameters"), {{"name", "gamma_m"}}, "se"), 0, 0.03);
      tallyCoverage(fit.table("parameters"), covered, all);
    }
    QVERIFY(covered / all > 0.85);
  }

  void theFitFollowsTheCountAtOneClick() {
    Project project = parseProject(R"({"format": 1,
        "data": {"people": {"simulation": "population", "options": {"people": 20000}}},
        "analyses": [{"id": "pairs", "kind": "kinship-correlations", "options": {"data": "people",
          "id": "id", "father": "father_id", "mother": "mother_id", "sex": "sex",
          "outcome": "outcome", "paths": "in-laws"}}]})",
                                   {});
    Runner runner;
    Progress progress;
    FollowUp followUp = runner.run(project, "pairs", progress).report->followUps.at(0);
    followUp.options.set("resampling", "bootstrap");
    followUp.options.set("replications", 20);
    const std::string fit = addFollowUp(project, "pairs", followUp);
    const Outcome before = runner.run(project, fit, progress);
    QVERIFY2(before.report, before.message.c_str());
    QVERIFY(before.report->table("fit").rows.size() > 50);
    project.analyses.front().options.set("paths", "blood-relatives");
    QCOMPARE(runner.run(project, fit, progress).report->table("fit").rows.size(), 34U);
  }

  void isARegisterThatCouldExist() {
    const char* options = R"({"people": 3000, "generations": 5})";
    const Table people = simulated("population", options);
    QCOMPARE(people.rows(), 3000U);
    const auto at = [&](const char* column, double id) {
      return people.column(column).numbers()[static_cast<std::size_t>(id) - 1];
    };
    const Column& surname = people.column("surname");
    for (int id = 1; id <= 3000; ++id) {
      const double father = at("father_id", id), spouse = at("spouse_id", id);
      QCOMPARE(isMissing(father), at("generation", id) == 1);
      if (isMissing(father)) continue;
      CHECK_NEAR(at("spouse_id", father), at("mother_id", id), 0);
      QVERIFY(at("birth_year", id) - at("birth_year", at("mother_id", id)) >= 18);
      QVERIFY(surname.textAt(id - 1) == surname.textAt(static_cast<std::size_t>(father) - 1));
      QVERIFY(isMissing(spouse) || at("father_id", spouse) != father);
    }
    withThreads(1, [&] { QVERIFY(cellsOf(simulated("population", options)) == cellsOf(people)); });
  }

  void refusesWhatCannotExist() {
    CHECK_ERROR(simulated("population", R"({"parameters": {"var_z": 0.95}})"), "exceed the whole");
    CHECK_ERROR(simulated("population", R"({"model": "assortative"})"), "assortative");
    CHECK_ERROR(simulated("population", R"({"people": 200, "generations": 20})"), "Add people");
    CHECK_ERROR(simulated("population", R"({"model": "male-line", "twins": 0.1})"),
                "no remarriage");
    CHECK_ERROR(
        simulated("population", R"({"remarriage": 0.1, "parameters": {"step_share": 0.9}})"),
        "step_share lies between 0.000 and 0.812");
    CHECK_ERROR(
        simulated("population", R"({"remarriage": 0.1, "parameters": {"half_father": 0.7}})"),
        "sum to at most 1");
  }
};

KINSCOPE_SUITE(PopulationTest)

}  // namespace kinscope

#include "population_test.moc"
