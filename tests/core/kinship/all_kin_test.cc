#include "core/kinship/path_sets.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/pool.h"
#include "tests/core/kinship/random_models.h"
#include "tests/support/suite.h"

namespace kinscope::kinship {

using namespace testing;

// Twins, half, step and adoptive kin in the parser and the engine.
class AllKinTest : public QObject {
  Q_OBJECT

  Progress progress_;
  static constexpr std::array kWithAllKin = {Model::General, Model::Latent, Model::Genetic,
                                             Model::TwoFactor};

  static double predicted(const Calibration& calibration, const char* path) {
    return predict(calibration, {parsePath(path)}).front();
  }
  static Calibration with(Calibration calibration, const std::map<std::string, double>& values) {
    for (const auto& [name, value] : values) {
      calibration.values.at(calibration.specification.find(name).value_or(99)) = value;
    }
    return calibration;
  }
  static Calibration drawn(Model model, Random& random) {
    return randomCalibration({model, {1.2, 1}, KinQuantities::all()}, random);
  }

 private slots:
  void readsTheirPathsAndNames() {
    const std::vector<std::pair<const char*, const char*>> readings = {
        {"identical twins", "person.identical-twin"},
        {"MZ twins", "person.identical-twin"},
        {"fraternal twins", "person.twin-sibling"},
        {"twin sisters", "woman.twin-sister"},
        {"person.identical-twin.wife", "man.identical-twin.wife"},
        {"identical twin sister", "woman.identical-twin"},
        {"half-siblings", "person.half-sibling"},
        {"Maternal half brothers", "man.maternal-half-brother"},
        {"half-cousins", "person.parent.half-sibling.child"},
        {"stepfather", "person.stepfather"},
        {"step-siblings", "person.stepsibling"},
        {"a woman's step-mother's brother", "woman.stepmother.brother"},
        {"adopted siblings", "adopted-person.sibling"},
        {"Adopted-Man.father", "adopted-man.father"},
        {"cousins-in-law", "person.spouse.parent.sibling.child"}};
    for (const auto& [text, path] : readings) QCOMPARE(parseKinship(text).text(), path);
    QCOMPARE(parsePath("woman.stepfather").reversed().text(), "man.stepdaughter");
    QCOMPARE(parsePath("adopted-man.mother.sister").reversed().text(), "woman.sister.adopted-son");
    QVERIFY(parsePath("half-sibling").includes(parsePath("man.paternal-half-sister")));
    QVERIFY(!parsePath("sibling").includes(parsePath("man.twin-brother")));
    QVERIFY(!parsePath("sibling").includes(parsePath("man.adopted-brother")));
    CHECK_ERROR(parseKinship("twins"), "does not say which twins");
    CHECK_ERROR(parseKinship("man.identical-twin-sister"), "identical twins of two sexes");
    CHECK_ERROR(parseKinship("man.adopted-son.son"), "marks the first or the last person");
    CHECK_ERROR(parseKinship("man.adopted-father"), "marks the first or the last person");
    CHECK_ERROR(parseKinship("adopted-man.identical-twin"), "is not a twin");
    CHECK_ERROR(parseKinship("man.half-brother.father"), "can come a child or a spouse");
  }

  void everyNameCanBeTypedBack() {
    Random random(1);
    for (int draw = 0; draw < 1500; ++draw) {
      const Path path = randomUnusualPath(random, draw % 2 == 0);
      QVERIFY2(parseKinship(path.text()) == path, path.text().c_str());
      QVERIFY2(parseKinship(plainName(path)).sameKinship(path), plainName(path).c_str());
      QCOMPARE(familyName(path), familyName(path.reversed()));
    }
  }

  void readsPooledRows() {
    const Pool pool = parsePool("2 * identical twins + 6*man.twin-brother + 0*man.brother");
    QCOMPARE(pool.text(), "0.25*person.identical-twin + 0.75*man.twin-brother");
    QVERIFY(parsePool(pool.text()) == pool);
    QCOMPARE(parsePool("brothers+sisters").parts[1].share, 0.5);
    CHECK_ERROR(parsePool("brothers +"), "lacks a kinship");
    CHECK_ERROR(parsePool("-1*brothers + sisters"), "is no weight");
    CHECK_ERROR(parsePool("0*brothers"), "are all 0");
  }

  // With h the heritability and m = h r the spouses' genetic correlation, as in Fisher's model.
  void theGeneticModelGivesTheClassicalFormulas() {
    const double h = 0.5, c = 0.1, r = 0.4, m = h * r, own = 1 - h - c;
    const Calibration genetic{{Model::Genetic, {1, 1}, KinQuantities::all()},
                              {h, c, c, c, r, 0.2, 0.25, 0.3, 0.8, 0.4}};
    const double siblings = h * (1 + m) / 2, half = h * (1 + 2 * m + m * r) / 4;
    CHECK_NEAR(predicted(genetic, "man.identical-twin"), h + c + (0.2 + 0.8 * 0.25) * own, 1e-14);
    CHECK_NEAR(predicted(genetic, "man.twin-sister"), siblings + c + 0.2 * own, 1e-14);
    CHECK_NEAR(predicted(genetic, "paternal-half-sibling"), half + 0.3 * c, 1e-14);
    CHECK_NEAR(predicted(genetic, "maternal-half-sibling"), half + 0.8 * c, 1e-14);
    CHECK_NEAR(predicted(genetic, "stepfather"), r * h * (1 + r) / 2, 1e-14);
    CHECK_NEAR(predicted(genetic, "stepsibling"), r * std::pow(h * (1 + r) / 2, 2) + 0.4 * c,
               1e-14);
    CHECK_NEAR(predicted(genetic, "adopted-man.father"), 0, 1e-14);
    CHECK_NEAR(predicted(genetic, "adopted-man.sister"), c, 1e-14);
  }

  void atTheirLimitsTheyAreOrdinaryKin() {
    Random random(2);
    for (const Model model : {Model::General, Model::Latent}) {
      const Calibration plain =
          with(drawn(model, random),
               {{"twin_share", 0}, {"identical_share", 0}, {"identical_z", 0}, {"adoptive_z", 1}});
      for (const auto& [unusual, ordinary] :
           {std::pair{"man.mother.identical-twin.son", "man.mother.sister.son"},
            {"man.twin-sister.husband", "man.sister.husband"},
            {"adopted-man.adopted-sister", "man.sister"},
            {"adopted-woman.parent.sibling.adopted-son", "woman.parent.sibling.son"}}) {
        CHECK_NEAR(predicted(plain, unusual), predicted(plain, ordinary), 1e-14);
      }
    }
    // Twins who share everything are one person.
    const Calibration clones =
        with(drawn(Model::TwoFactor, random), {{"identical_share", 1}, {"identical_z", 1}});
    CHECK_NEAR(predicted(clones, "identical-twin"), 1, 1e-9);
    CHECK_NEAR(predicted(clones, "woman.identical-twin.son"), predicted(clones, "woman.son"), 1e-9);
  }

  void aPathAndItsReverseAgree() {
    Random random(3);
    for (const Model model : kWithAllKin) {
      for (int draw = 0; draw < 200; ++draw) {
        const Path path = randomUnusualPath(random, true);
        const std::vector<double> both = predict(drawn(model, random), {path, path.reversed()});
        CHECK_NEAR(both[0], both[1], 1e-12);
      }
    }
  }

  void aPathHasTheParametersThatMoveIt() {
    Random random(4);
    for (const Model model : kWithAllKin) {
      for (int draw = 0; draw < 100; ++draw) {
        const Calibration all = drawn(model, random);
        const Path path = randomUnusualPath(random, true);
        Calibration few{{model, all.specification.sd}};
        few.specification.provideFor(path);
        for (const Parameter& each : few.specification.parameters())
          few.values.push_back(all[each.name()]);
        CHECK_NEAR(predict(few, {path})[0], predict(all, {path})[0], 1e-13);
      }
    }
    CHECK_ERROR(predicted(randomCalibration({Model::Latent}, random), "stepsibling"), "step_share");
    CHECK_ERROR(requireCovered(Model::MaleLine, parsePath("man.twin-brother")), "has no twins");
  }

  void derivativesMatchDifferences() {
    Random random(5);
    for (const Model model : kWithAllKin) {
      std::vector<Path> paths = unusualKinships();
      while (paths.size() < 150) paths.push_back(randomUnusualPath(random, true));
      const Calibration at = drawn(model, random);
      CHECK_NEAR(largestSlopeError(exactProblem(at, paths), at), 0, 1e-7);
    }
  }

  void recoversPlantedParameters() {
    Random random(6);
    std::vector<Path> paths = pathsOf(PathSet::DistantInLaws);
    for (const Path& path : unusualKinships()) paths.push_back(path);
    for (const Model model : kWithAllKin) {
      const Calibration truth = drawn(model, random);
      const ModelFit fit = fitModel(exactProblem(truth, paths), progress_);
      for (std::size_t i = 0; i < truth.values.size(); ++i) {
        CHECK_NEAR(fit.calibration.values[i], truth.values[i], 1e-5);
      }
    }
  }
};

KINSCOPE_SUITE(AllKinTest)

}  // namespace kinscope::kinship

#include "all_kin_test.moc"
