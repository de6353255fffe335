#include <set>

#include "core/io/read_table.h"
#include "core/kinship/closed_form.h"
#include "core/kinship/male_line_form.h"
#include "core/kinship/moment_errors.h"
#include "core/kinship/path_sets.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/sensitivity.h"
#include "core/stats/summary.h"
#include "tests/core/kinship/random_models.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope::kinship {

using namespace testing;

class KinshipModelsTest : public QObject {
  Q_OBJECT

  Progress progress_;
  const std::vector<Path> all_ = pathsOf(PathSet::DistantInLaws);
  const Calibration general_{{Model::General},
                             {0.15, 0.1,  0.65, 0.55, 0.7,  0.25, 0.6,  0.8,  0.42, 0.33,
                              0.14, 0.11, 0.06, 0.08, 0.06, 0.06, 0.72, 0.56, 0.53, 0.49}};
  const Calibration latent_{
      {Model::Latent},
      {0.65, 0.55, 0.6, 0.8, 0.42, 0.33, 0.14, 0.11, 0.06, 0.08, 0.06, 0.06, 0.72}};

  // The parameters that `from` has by name or stem, then `rest`, and 0 for all others.
  static Calibration embedded(const Calibration& from, Model model,
                              const std::map<std::string, double>& rest) {
    Calibration wider{{model, from.specification.sd}};
    for (const Parameter& parameter : parametersOf(model)) {
      double& value = wider.values.emplace_back(0);
      for (const std::string& name : {parameter.stem(), parameter.name()}) {
        if (findParameter(from.specification.model, name)) value = from[name];
        if (rest.contains(name)) value = rest.at(name);
      }
    }
    return wider;
  }

  static double largestGap(const std::vector<double>& a, const std::vector<double>& b) {
    double gap = a.size() == b.size() ? 0 : kInfinity;
    for (std::size_t i = 0; i < a.size() && gap < kInfinity; ++i) {
      gap = isMissing(a[i] - b[i]) ? kInfinity : std::max(gap, std::abs(a[i] - b[i]));
    }
    return gap;
  }

 private slots:
  void readsPathsAndEverydayWords() {
    const auto read = [](const char* text) { return parseKinship(text).text(); };
    QCOMPARE(read(" Man.Father.Sister.Son"), "man.father.sister.son");
    QCOMPARE(read("a woman's husband's brother"), "woman.husband.brother");
    QCOMPARE(read("First cousins"), "person.parent.sibling.child");
    QCOMPARE(read("sister-in-law"), "person.spouse.sister");
    QCOMPARE(read("person.wife"), "man.wife");
    QCOMPARE(read("father-son"), "man.son");
    QCOMPARE(read("brother.son"), "person.brother.son");
    QCOMPARE(read("second cousins twice removed"),
             "person.parent.parent.parent.parent.sibling.child.child");
    CHECK_ERROR(parseKinship("cusins"), "Did you mean “Cousins”?");
    CHECK_ERROR(parseKinship("man.fahter"), "Did you mean “father”?");
    CHECK_ERROR(parseKinship("man.father.son"), "can come a parent or a sibling");
    CHECK_ERROR(parseKinship("father's son"), "can come a parent or a sibling");
    CHECK_ERROR(parseKinship("man.husband"), "two spouses of one sex");
    CHECK_ERROR(parseKinship("man"), "names no relative");
  }

  void everyPlainNameCanBeTypedBack() {
    Random random(1);
    std::vector<Path> paths = namedKinships();
    for (int draw = 0; draw < 1500; ++draw) paths.push_back(randomPath(random, draw % 2 == 0));
    for (const Path& path : paths) {
      QVERIFY2(parseKinship(path.text()) == path, path.text().c_str());
      QVERIFY2(parseKinship(plainName(path)).sameKinship(path), path.text().c_str());
      QCOMPARE(familyName(path), familyName(path.reversed()));
    }
    std::set<std::string> names;
    for (const Path& path : all_) names.insert(plainName(path));
    QCOMPARE(names.size(), all_.size());
    QVERIFY(all_.size() > 100);
  }

  void agreesWithAnIndependentComputation() {
    const Table table =
        readTable(sourceFile("tests/data/kinship/exact_moments.csv"), {}, progress_);
    std::vector<Path> paths;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      paths.push_back(parsePath(table.column("path").textAt(row)));
    }
    const std::map<std::string, Calibration> models = {
        {"general", general_},
        {"latent", latent_},
        {"genetic", {{Model::Genetic}, {0.42, 0.14, 0.11, 0.06, 0.49}}},
        {"two_factor",
         {{Model::TwoFactor}, {0.15, 0.1,  0.65, 0.55, 0.7,  0.25, 0.6,  0.8,  0.3,  0.25, 0.14,
                               0.11, 0.04, 0.05, 0.06, 0.04, 0.8,  0.55, 0.52, 0.49, 0.09}}}};
    for (const auto& [column, calibration] : models) {
      const Numbers& expected = table.column(column).numbers();
      CHECK_NEAR(largestGap(predict(calibration, paths), {expected.begin(), expected.end()}), 0,
                 1e-10);
    }
  }

  void aPathAndItsReverseAgree() {
    Random random(2);
    for (const Model model : kModels) {
      for (int draw = 0; draw < 200; ++draw) {
        const Calibration calibration = randomCalibration({model, {2, 2.4}}, random);
        const Path path = randomPath(random, true);
        if (!covers(model, path)) continue;
        const std::vector<double> both = predict(calibration, {path, path.reversed()});
        CHECK_NEAR(both[0], both[1], 1e-12);
      }
    }
  }

  void anOpenSexAveragesOverBoth() {
    const auto of = [&](const char* path) { return predict(general_, {parsePath(path)})[0]; };
    CHECK_NEAR(of("man.parent.sister"), (of("man.father.sister") + of("man.mother.sister")) / 2,
               1e-14);
    CHECK_NEAR(of("person.spouse.brother"),
               (of("man.wife.brother") + of("woman.husband.brother")) / 2, 1e-14);
  }

  void nestedModelsAgreeWithTheGeneralOne() {
    Random random(3);
    const BySex<double> sd = {1.5, 1.2};
    const auto gap = [&](const Calibration& a, const Calibration& b,
                         const std::vector<Path>& paths) {
      return largestGap(predict(a, paths), predict(b, paths));
    };
    for (int draw = 0; draw < 30; ++draw) {
      const Calibration latent = randomCalibration({Model::Latent, sd}, random);
      const double rho = latent["rho_zm_zf"];
      double his = std::sqrt(latent["var_z_m"]) / sd[kMale];
      double hers = std::sqrt(latent["var_z_f"]) / sd[kFemale];
      const Calibration sortedOnZ = embedded(
          latent, Model::General,
          {{"rho_zm_yf", rho * hers}, {"rho_ym_zf", rho * his}, {"rho_ym_yf", rho * his * hers}});
      CHECK_NEAR(gap(latent, sortedOnZ, all_), 0, 1e-12);

      const Calibration genetic = randomCalibration({Model::Genetic, sd}, random);
      const double spouses = genetic["rho_ym_yf"];
      his = std::sqrt(genetic["var_z"]) / sd[kMale];
      hers = std::sqrt(genetic["var_z"]) / sd[kFemale];
      const Calibration sortedOnY = embedded(genetic, Model::General,
                                             {{"gamma", 1},
                                              {"alpha_z", 0.5},
                                              {"rho_zm_yf", spouses * his},
                                              {"rho_ym_zf", spouses * hers},
                                              {"rho_zm_zf", spouses * his * hers}});
      CHECK_NEAR(gap(genetic, sortedOnY, all_), 0, 1e-12);

      const Calibration general = randomCalibration({Model::General, sd}, random);
      CHECK_NEAR(gap(general, embedded(general, Model::TwoFactor, {}), all_), 0, 1e-12);

      const Calibration men = randomCalibration({Model::MaleLine, sd}, random);
      const Calibration fathersOnly =
          embedded(men, Model::General, {{"alpha_y", 1}, {"alpha_z", 1}});
      CHECK_NEAR(gap(men, fathersOnly, pathsOf(PathSet::MaleLine)), 0, 1e-12);
    }
  }

  void worksWithoutALatentFactor() {
    const std::vector<double> found =
        ancestorCorrelations({{Model::MaleLine}, {0.4, 0, 0, 0.2, 0}}, 3);
    CHECK_NEAR(largestGap(found, {0.4, 0.16, 0.064}), 0, 1e-15);
  }

  void derivativesMatchDifferences() {
    Random random(4);
    for (const Model model : kModels) {
      const Calibration at = randomCalibration({model, {1.1, 1}}, random);
      CHECK_NEAR(largestSlopeError(exactProblem(at, all_), at), 0, 1e-7);
    }
  }

  void recoversPlantedParameters() {
    Random random(5);
    for (const Model model : kModels) {
      for (int draw = 0; draw < 6; ++draw) {
        const Calibration truth = randomCalibration({model, {3, 2.7}}, random);
        const FitProblem problem =
            exactProblem(truth, model == Model::MaleLine ? pathsOf(PathSet::MaleLine) : all_);
        const ModelFit fit = fitModel(problem, progress_);
        CHECK_NEAR(fit.rmse, 0, 1e-7);
        const ParameterSpace space(truth.specification, {});
        const auto distance = [&](const Calibration& found) {
          return largestGap(space.variablesOf(found), space.variablesOf(truth));
        };
        // The assortative model can have a second exact solution. The truth is then one of them.
        double gap = distance(fit.calibration);
        for (const Calibration& other : fit.equallyGood) {
          if (model == Model::Assortative) gap = std::min(gap, distance(other));
        }
        CHECK_NEAR(gap, 0, 1e-5);
        QCOMPARE(identify(problem, fit.calibration).rank, truth.values.size());
      }
    }
  }

  void staysFeasibleOnMomentsThatNoModelFits() {
    Random random(6);
    for (const Model model : kModels) {
      for (int draw = 0; draw < 3; ++draw) {
        FitProblem problem =
            exactProblem(randomCalibration({model}, random), pathsOf(PathSet::BloodRelatives));
        problem.starts = 3;
        for (Moment& moment : problem.moments) moment.observed = random.uniform(draw - 1.0, 1);
        const ModelFit fit = fitModel(problem, progress_);
        QCOMPARE(whyInfeasible(fit.calibration).value_or(""), "");
        QVERIFY(std::isfinite(fit.rmse));
      }
    }
  }

  void keepsToTiesBoundsAndFixedValues() {
    FitProblem problem = exactProblem(latent_, all_);
    problem.restrictions = {.fixed = {{"cov_x", 0.01}},
                            .lower = {{"var_x_f", 0.2}},
                            .upper = {{"rho_zm_zf", 0.5}},
                            .tied = {"gamma"}};
    const Calibration found = fitModel(problem, progress_).calibration;
    QCOMPARE(found["gamma_m"], found["gamma_f"]);
    QCOMPARE(found["cov_x"], 0.01);
    QCOMPARE(found["var_x_f"], 0.2);
    QCOMPARE(found["rho_zm_zf"], 0.5);
  }

  void theClosedFormInvertsTheLatentModel() {
    Random random(7);
    for (int draw = 0; draw < 20; ++draw) {
      const Calibration truth = randomCalibration({Model::Latent, {2, 1.7}}, random);
      CHECK_NEAR(largestGap(closedFormSolution(exactProblem(truth, all_)).values, truth.values), 0,
                 1e-10);
    }
    QVERIFY(!closedFormSolution(exactProblem(latent_, pathsOf(PathSet::BloodRelatives)))
                 .lacking.empty());
  }

  void findsTheMaleLineFormWhereThereIsOne() {
    const std::vector<Path> men = pathsOf(PathSet::MaleLine);
    const MaleLineForm form = maleLineForm(latent_).value_or(MaleLineForm{1, 1});
    QVERIFY(form.holds());
    CHECK_NEAR(largestGap(predict(form.implied, men), predict(latent_, men)), 0, 1e-12);
    QVERIFY(!maleLineForm(general_).value_or(MaleLineForm{}).holds());
  }

  void menAloneLeaveTheLatentModelOpen() {
    // Section K: they identify var_z_m, but not gamma_m or the spouses' correlation.
    const FitProblem problem = exactProblem(latent_, pathsOf(PathSet::MaleLine));
    const Identification found = identify(problem, latent_);
    const auto identified = [&](const char* name) {
      return found.parameters[findParameter(Model::Latent, name).value_or(99)].identified;
    };
    QVERIFY(identified("var_z_m") && !identified("gamma_m") && !identified("rho_zm_zf"));
    QCOMPARE(found.rank, 4U);
  }

  void aVarianceAtZeroLeavesOtherParametersIdentified() {
    const Calibration truth = embedded(
        general_, Model::General, {{"var_z_m", 0}, {"var_e_m", 0}, {"cov_e", 0}, {"gamma_m", 0}});
    const Identification found = identify(exactProblem(truth, all_), truth);
    for (const char* name : {"beta_m", "beta_f", "alpha_y_m", "var_x_f", "rho_ym_yf"}) {
      QVERIFY2(found.parameters[findParameter(Model::General, name).value_or(99)].identified, name);
    }
  }

  void standardErrorsMatchTheSpreadOfRefits() {
    FitProblem problem = exactProblem(latent_, all_);
    for (Moment& moment : problem.moments) moment.se = 0.001;
    const ModelFit fit = fitModel(problem, progress_);
    const Identification found = identify(problem, fit.calibration);
    const std::vector<Replicate> refits =
        replicate(problem, fit, redrawnMoments(problem), 400, progress_);
    for (std::size_t i = 0; i < latent_.values.size(); ++i) {
      std::vector<double> estimates;
      estimates.reserve(refits.size());
      for (const Replicate& each : refits) estimates.push_back(each.fit.calibration.values[i]);
      const double se = standardError(found.parameters[i], independentErrors(problem));
      CHECK_NEAR(summarize(estimates).sd / se, 1, 0.13);
    }
  }
};

KINSCOPE_SUITE(KinshipModelsTest)

}  // namespace kinscope::kinship

#include "kinship_models_test.moc"
