#include <cmath>

#include "core/base/parallel.h"
#include "core/stats/random.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

// Reference values on the PSID sample are from R: lm, AER::ivreg and sandwich with type HC1.
class RegressionTest : public QObject {
  Q_OBJECT

  static Report regress(const std::string& options, const Table& data) {
    return runAnalysis("regression", R"({"data": "d", )" + options + "}", {{"d", data}});
  }
  static Report onPsid(const std::string& options) {
    return regress(options, exampleData("psid1976.csv"));
  }
  static double term(const Report& report, const char* name, const char* column) {
    return cellOf(report.table("coefficients"), {{"term", name}}, column);
  }
  static double test(const Report& report, const char* table, const char* name) {
    return cellOf(report.table(table), {{"test", name}}, "statistic");
  }

  // y = x + u with x = strength * z + u + noise, in families of three.
  static Table endogenousData(std::size_t rows, double strength, std::uint64_t seed) {
    Random random(seed);
    std::vector<double> y, x, z, other, family;
    for (std::size_t i = 0; i < rows; ++i) {
      const double shock = random.normal();
      z.push_back(random.normal());
      other.push_back(random.normal());
      x.push_back(strength * z.back() + shock + 0.3 * random.normal());
      y.push_back(x.back() + shock);
      family.push_back(static_cast<double>(random.below(rows / 3)));
    }
    return Table({Column::numeric("y", y), Column::numeric("x", x), Column::numeric("z", z),
                  Column::numeric("other", other), Column::numeric("family", family)});
  }

  const std::string hoursOnEducation_ = R"("outcome": "hours", "endogenous": ["education"],
      "instruments": ["feducation", "meducation"], )";

 private slots:
  void matchesNistCertifiedLongley() {
    const auto column = [](const char* name, std::vector<double> values) {
      return Column::numeric(name, std::move(values));
    };
    const Table longley(
        {column("y", {60323, 61122, 60171, 61187, 63221, 63639, 64989, 63761, 66019, 67857, 68169,
                      66513, 68655, 69564, 69331, 70551}),
         column("deflator", {83, 88.5, 88.2, 89.5, 96.2, 98.1, 99, 100, 101.2, 104.6, 108.4, 110.8,
                             112.6, 114.2, 115.7, 116.9}),
         column("gnp", {234289, 259426, 258054, 284599, 328975, 346999, 365385, 363112, 397469,
                        419180, 442769, 444546, 482704, 502601, 518173, 554894}),
         column("idle", {2356, 2325, 3682, 3351, 2099, 1932, 1870, 3578, 2904, 2822, 2936, 4681,
                         3813, 3931, 4806, 4007}),
         column("army", {1590, 1456, 1616, 1650, 3099, 3594, 3547, 3350, 3048, 2857, 2798, 2637,
                         2552, 2514, 2572, 2827}),
         column("people", {107608, 108632, 109773, 110929, 112075, 113270, 115094, 116219, 117388,
                           118734, 120445, 121950, 123366, 125368, 127852, 130081}),
         column("year", {1947, 1948, 1949, 1950, 1951, 1952, 1953, 1954, 1955, 1956, 1957, 1958,
                         1959, 1960, 1961, 1962})});
    const Report report = regress(R"("outcome": "y", "se": "classical",
        "controls": ["deflator", "gnp", "idle", "army", "people", "year"])",
                                  longley);
    const struct {
      const char* name;
      double estimate, se;
    } certified[] = {{"_cons", -3482258.63459582, 890420.383607373},
                     {"deflator", 15.0618722713733, 84.9149257747669},
                     {"gnp", -0.0358191792925910, 0.0334910077722432},
                     {"idle", -2.02022980381683, 0.488399681651699},
                     {"army", -1.03322686717359, 0.214274163161675},
                     {"people", -0.0511041056535807, 0.226073200069370},
                     {"year", 1829.15146461355, 455.478499142212}};
    for (const auto& row : certified) {
      CHECK_NEAR(term(report, row.name, "estimate") / row.estimate, 1, 1e-10);
      CHECK_NEAR(term(report, row.name, "se") / row.se, 1, 1e-10);
    }
    CHECK_NEAR(report.value("r_squared"), 0.995479004577296, 1e-12);
  }

  void classicalTwoStageMatchesR() {
    const Report report =
        onPsid(hoursOnEducation_ + R"("controls": ["age", "city"], "se": "classical")");
    CHECK_NEAR(term(report, "education", "estimate"), 30.04798469104, 1e-8);
    CHECK_NEAR(term(report, "city=yes", "se"), 70.8012018198, 1e-8);
    CHECK_NEAR(report.value("r_squared"), 0.0117485316803, 1e-11);
    CHECK_NEAR(test(report, "first_stage_tests", "classical"), 106.073887814153, 1e-8);
    CHECK_NEAR(test(report, "first_stage_tests", "robust"), 90.674646010236, 1e-8);
    CHECK_NEAR(test(report, "tests", "wu-hausman"), 0.189760120929, 1e-9);
    CHECK_NEAR(test(report, "tests", "hansen-j"), 1.516790040635, 1e-9);
  }

  void robustTwoStageMatchesR() {
    const Report report = onPsid(hoursOnEducation_ + R"("controls": ["age", "city"])");
    CHECK_NEAR(term(report, "_cons", "se"), 444.04921372535, 1e-7);
    CHECK_NEAR(test(report, "tests", "wu-hausman"), 0.192047530396, 1e-9);
    CHECK_NEAR(test(report, "tests", "hansen-j"), 1.48970765566, 1e-9);
    CHECK_NEAR(cellOf(report.table("anderson_rubin"), {}, "low"), -35.3594079897, 1e-6);
    CHECK_NEAR(cellOf(report.table("anderson_rubin"), {}, "high"), 93.7975959429, 1e-6);
  }

  void weightedClusteredTwoStageMatchesR() {
    const Report report =
        onPsid(hoursOnEducation_ +
               R"("controls": ["i.youngkids"], "weights": "hhours", "cluster": "age")");
    CHECK_NEAR(term(report, "education", "estimate"), 66.1463047039, 1e-8);
    CHECK_NEAR(term(report, "education", "se"), 29.2983819347, 1e-8);
  }

  void absorbedEffectsMatchRWithDummies() {
    const Report report = onPsid(R"("outcome": "hours", "controls": ["education", "age"],
        "absorb": ["age", "unemp"], "weights": "hhours")");
    CHECK_NEAR(term(report, "education", "estimate"), 40.6673745746, 1e-8);
    CHECK_NEAR(term(report, "education", "se"), 14.7549235677, 1e-8);
    QCOMPARE(report.value("df"), 715);
    CHECK_CONTAINS(warningsOf(report), "fixed effects: “age”");
  }

  void effectsNestedInClustersCostNoDegrees() {
    const std::string model = R"("outcome": "hours", "cluster": "age", )";
    const Report absorbed = onPsid(model + R"("controls": ["education"], "absorb": ["age"])");
    const Report dummies = onPsid(model + R"("controls": ["education", "i.age"])");
    CHECK_NEAR(term(absorbed, "education", "se") / term(dummies, "education", "se"),
               std::sqrt((753.0 - 32) / (753 - 2)), 1e-10);
  }

  void conditionalFMatchesR() {
    const Report report = onPsid(R"("outcome": "hours", "endogenous": ["education", "heducation"],
        "instruments": ["feducation", "meducation", "age"], "se": "classical")");
    CHECK_NEAR(test(report, "first_stage_tests", "sanderson-windmeijer"), 4.11678941199, 1e-8);
  }

  void andersonRubinCoversWithUselessInstruments() {
    for (const char* instruments : {R"(["z"])", R"(["z", "other"])"}) {
      int covered = 0;
      int twoPieces = 0;
      for (int seed = 0; seed < 300; ++seed) {
        const Report report = regress(
            R"("outcome": "y", "endogenous": ["x"], "instruments": )" + std::string(instruments),
            endogenousData(200, 0.03, seed));
        const auto& pieces = report.table("anderson_rubin").rows;
        for (const auto& piece : pieces)
          covered += piece[1].number() <= 1 && 1 <= piece[2].number();
        if (pieces.size() != 2 || !std::isinf(pieces[0][1].number())) continue;
        ++twoPieces;
        CHECK_CONTAINS(warningsOf(report), "unbounded");
      }
      CHECK_NEAR(covered / 300.0, 0.95, 0.035);
      QVERIFY(twoPieces > 10);
    }
  }

  void clusteredErrorsEqualTheDirectSumAtAnyThreadCount() {
    const Table data = endogenousData(60000, 1, 1);
    const std::string model = R"("outcome": "y", "controls": ["z"], "cluster": "family")";
    const Report report = regress(model, data);
    withThreads(1,
                [&] { QVERIFY(term(regress(model, data), "z", "se") == term(report, "z", "se")); });

    const Numbers& z = data.column("z").numbers();
    const double mean = std::accumulate(z.begin(), z.end(), 0.0) / 60000;
    const double constant = term(report, "_cons", "estimate");
    const double slope = term(report, "z", "estimate");
    std::map<double, double> scores;
    double spread = 0;
    for (std::size_t i = 0; i < z.size(); ++i) {
      const double residual = data.column("y").numbers()[i] - constant - slope * z[i];
      scores[data.column("family").numbers()[i]] += (z[i] - mean) * residual;
      spread += (z[i] - mean) * (z[i] - mean);
    }
    double squares = 0;
    for (const auto& score : scores) squares += score.second * score.second;
    const auto families = static_cast<double>(scores.size());
    CHECK_NEAR(term(report, "z", "se"),
               std::sqrt(squares * families / (families - 1) * 59999 / 59998) / spread, 1e-13);
  }

  // Dropping one row leaves the next alone, all along a chain.
  void singletonsAreDroppedUntilNoneIsLeft() {
    const std::string core = "y,x,a,b\n1,2,1,1\n3,1,1,2\n2,5,2,1\n7,3,2,2\n4,4,1,1\n9,1,2,2\n";
    const std::string model = R"("outcome": "y", "controls": "x", "absorb": ["a", "b"])";
    const Report report = regress(model, tableIn(core + "5,9,2,3\n6,8,3,3\n1,7,3,4\n"));
    CHECK_NEAR(report.value("n"), 6, 0);
    CHECK_NEAR(term(report, "x", "se"), term(regress(model, tableIn(core)), "x", "se"), 1e-12);
    CHECK_CONTAINS(notesOf(report), "3 alone in a fixed effect");
  }

  void aCoefficientThatRestsOnFewUnitsIsNamed() {
    const Report town =
        onPsid(R"("outcome": "hours", "controls": ["education", "age == 40"], "cluster": "age")");
    CHECK_CONTAINS(warningsOf(town), "Few clusters carry the variation in “age == 40” (about 1).");
    QVERIFY(onPsid(R"("outcome": "hours", "controls": ["education", "city"], "cluster": "hage")")
                .warnings.empty());
  }

  void anEmptyJointTestNamesItsCause() {
    const Report lone =
        onPsid(R"("outcome": "hours", "controls": ["education", "_n == 5"], "absorb": "age")");
    QVERIFY(isMissing(test(lone, "tests", "slopes-zero")));
    CHECK_CONTAINS(warningsOf(lone), "“_n == 5” rests on a single row");
    CHECK_CONTAINS(
        warningsOf(onPsid(R"("outcome": "hours", "cluster": "unemp", "controls": ["education",
        "age", "hage", "experience", "meducation", "feducation", "heducation"])")),
        "it tests 7 coefficients, and the clusters leave 6 degrees of freedom");
  }

  void namesTheCauseOfBadInput() {
    CHECK_ERROR(onPsid(R"("outcome": "city")"), "“city” holds text where a number is needed");
    CHECK_ERROR(onPsid(R"("outcome": "huors")"), "Did you mean “hours”?");
    CHECK_ERROR(onPsid(R"("outcom": "hours")"), "Did you mean “outcome”?");
    CHECK_ERROR(onPsid(R"("controls": ["age"])"), "Still needed: Outcome");
    CHECK_ERROR(onPsid(R"("outcome": "hours", "se": "cluster")"), "Still needed: Clusters");
    CHECK_ERROR(onPsid(R"("outcome": "hours", "controls": ["i.fincome"])"), "limit for dummies");
    CHECK_ERROR(onPsid(R"("outcome": "hours", "endogenous": ["education"], "controls": ["age"],
                          "instruments": ["age"])"),
                "too few instruments: 0 for 1 endogenous regressor once the collinear “age”");
    CHECK_ERROR(onPsid(hoursOnEducation_ + R"("controls": ["education"])"),
                "“education” is collinear");
    CHECK_ERROR(regress(R"("outcome": "y", "controls": ["x", "z"])", endogenousData(3, 1, 1)),
                "only 3 rows");
  }
};

KINSCOPE_SUITE(RegressionTest)

}  // namespace kinscope

#include "regression_test.moc"
