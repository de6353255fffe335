#include <algorithm>
#include <cmath>

#include "core/analyses/catalog.h"
#include "core/base/parallel.h"
#include "core/project/json_text.h"
#include "core/stats/random.h"
#include "core/stats/summary.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

class TwinIvTest : public QObject {
  Q_OBJECT

  static std::string withRoles(const std::string& more) {
    return R"({"data": "d", "outcome": "log_earnings", "treatment": "children", "twins": "twins",
               "controls": ["age", "schooling"], )" +
           more + "}";
  }
  static Report twinIv(const Table& data, const std::string& more = R"("seed": 1)") {
    return runAnalysis("twin-iv", withRoles(R"("same_sex": "same_sex", )" + more), {{"d", data}});
  }
  static Report regression(const Table& data, const std::string& options) {
    return runAnalysis("regression", R"({"data": "d", )" + options + "}", {{"d", data}});
  }
  static double estimate(const Report& report, const char* instrument,
                         const char* column = "estimate") {
    return cellOf(report.table("estimates"), {{"instrument", instrument}}, column);
  }
  // Twins are common, so that small samples have many.
  static Table mothers(int rows, const std::string& more = R"("seed": 1)") {
    return simulated(
        "mothers",
        fmt::format(R"({{"n": {}, "monozygotic_rate": 0.06, "dizygotic_rate": 0.1, {}}})", rows,
                    more));
  }
  template <typename ValueAt>
  static void setColumn(Table& table, const char* name, ValueAt valueAt) {
    std::vector<double> values(table.rows());
    for (std::size_t row = 0; row < values.size(); ++row) values[row] = valueAt(row);
    table.set(Column::numeric(name, values));
  }
  static double at(const Table& table, const char* name, std::size_t row) {
    return table.column(name).numbers()[row];
  }
  static Table withDesign(Table table) {
    Random random(5);
    setColumn(table, "w", [&](std::size_t) { return random.uniform(0.2, 3); });
    setColumn(table, "town", [&](std::size_t) { return static_cast<double>(random.below(60)); });
    return table;
  }
  // Adds z(theta) as the column "z", straight from its definition.
  static Table withInstrument(Table table, double theta, double boys, bool weighted) {
    double same = 0;
    double opposite = 0;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      if (at(table, "twins", row) == 0) continue;
      (at(table, "same_sex", row) == 1 ? same : opposite) += weighted ? at(table, "w", row) : 1;
    }
    const double f = 1 / (2 * boys * (1 - boys)) - 1;
    setColumn(table, "z", [&](std::size_t row) {
      if (at(table, "twins", row) == 0) return 0.0;
      return at(table, "same_sex", row) == 1 ? 1 : -(f + theta * (same / opposite - f));
    });
    return table;
  }
  static Report onText(const char* rows, const std::string& more = "") {
    return runAnalysis(
        "twin-iv",
        R"({"data": "d", "outcome": "y", "treatment": "x", "twins": "t", "same_sex": "s")" + more +
            "}",
        {{"d", tableIn(std::string("y,x,t,s\n1,1,0,\n3,2,0,\n2,1,0,\n4,1,0,\n") + rows)}});
  }

 private slots:
  void matchesRegressionsOnTheExplicitInstrument() {
    Table base = withDesign(mothers(3000));
    setColumn(base, "age", [&](std::size_t row) { return 1e9 + 1e4 * at(base, "age", row); });
    for (const std::string errors :
         {R"("se": "classical")", R"("se": "robust")", R"("cluster": "town")", R"("weights": "w")",
          R"("weights": "w", "cluster": "town")"}) {
      for (const double theta : {-1.0, 0.0, 0.35, 0.97}) {
        const Table data =
            withInstrument(base, theta, 0.53, errors.find("weights") != std::string::npos);
        const Report fast = twinIv(
            data, fmt::format(
                      R"({}, "theta": {}, "share_of_boys": 0.53, "placebos": ["earlier_earnings"])",
                      errors, theta));
        const Report direct =
            regression(data, errors + R"(, "outcome": "log_earnings", "endogenous": ["children"],
            "instruments": ["z"], "controls": ["age", "schooling"])");
        const Report balance =
            regression(data, errors + R"(, "outcome": "z", "controls": ["age", "schooling"])");
        const Report placebo = regression(
            data,
            errors + R"(, "outcome": "earlier_earnings", "controls": ["z", "age", "schooling"])");
        for (const char* column : {"estimate", "se", "p"}) {
          CHECK_NEAR(estimate(fast, "corrected", column) /
                         cellOf(direct.table("coefficients"), {{"term", "children"}}, column),
                     1, 1e-6);
          CHECK_NEAR(estimate(fast, "ols", column), cellOf(direct.table("ols"), {}, column), 1e-9);
          CHECK_NEAR(cellOf(fast.table("placebo"), {{"instrument", "corrected"}}, column),
                     cellOf(placebo.table("coefficients"), {{"term", "z"}}, column), 1e-8);
        }
        CHECK_NEAR(fast.value("first_stage_f") / direct.value("first_stage_f"), 1, 1e-7);
        CHECK_NEAR(fast.value("balance_f"), cellOf(balance.table("tests"), {}, "statistic"), 1e-7);
        const ReportTable& table = fast.table("estimates");
        CHECK_CONTAINS(direct.figure("anderson_rubin").caption,
                       table.rows[3][table.columnIndex("anderson_rubin")].key());
      }
    }
  }

  // The classical instrument is off by about 0.1; the error of a mean is below 0.004.
  void onlyTheTrueThetaRemovesTheBiasAndItsIntervalsCover() {
    constexpr int kSamples = 400;
    std::vector<double> classical, corrected, tooLow, best;
    int covered = 0;
    int coveredByAndersonRubin = 0;
    for (int seed = 1; seed <= kSamples; ++seed) {
      const Report report = twinIv(mothers(6000, fmt::format(R"("theta": 0.3, "seed": {})", seed)),
                                   R"("theta": 0.3, "theta_low": 0.3, "theta_high": 0.3)");
      classical.push_back(estimate(report, "all-twins"));
      corrected.push_back(estimate(report, "corrected"));
      tooLow.push_back(estimate(report, "corrected-zero"));
      best.push_back(report.value("theta_min"));
      covered += estimate(report, "corrected", "low") < -0.2 &&
                 estimate(report, "corrected", "high") > -0.2;
      const auto bound = [&](const char* end) {
        return cellOf(report.table("bounds"), {{"bound", "anderson-rubin"}}, end);
      };
      coveredByAndersonRubin += bound("low") < -0.2 && bound("high") > -0.2;
    }
    QVERIFY(summarize(classical).mean > -0.2 + 0.1);
    QVERIFY(summarize(tooLow).mean > -0.2 + 0.03);
    CHECK_NEAR(summarize(corrected).mean, -0.2, 3 * summarize(corrected).sd / std::sqrt(kSamples));
    CHECK_NEAR(quantileOfSorted(sortedValues(best), 0.5), 0.3, 0.05);
    CHECK_NEAR(1.0 * covered / kSamples, 0.95, 0.03);
    CHECK_NEAR(1.0 * coveredByAndersonRubin / kSamples, 0.95, 0.03);
  }

  void thetaMinHasTheLowestBalanceF() {
    const Table data = mothers(5000);
    const Report report = twinIv(data);
    const double lowest = estimate(report, "corrected-min", "balance_f");
    const double best = report.value("theta_min");
    for (const double theta : {-1.0, -0.5, best - 1e-3, best + 1e-3, 0.5, 1.0}) {
      QVERIFY(twinIv(data, fmt::format(R"("theta": {})", theta)).value("balance_f") > lowest);
    }
  }

  // Uncontrolled covariates make the errors of theta and of the effect correlate.
  void theErrorAtBestBalanceAgreesWithABootstrap() {
    const Table data = withDesign(mothers(15000, R"("selection": 1)"));
    for (const std::string design :
         {R"("controls": ["age", "schooling"])",
          R"("balance": ["age", "earlier_earnings"], "weights": "w", "cluster": "town")"}) {
      const Report report = runAnalysis(
          "twin-iv",
          R"({"data": "d", "outcome": "log_earnings", "treatment": "children", "twins": "twins",
              "same_sex": "same_sex", "bootstrap": 300, )" +
              design + "}",
          {{"d", data}});
      const auto drawn = [&](const char* quantity, const char* column) {
        return cellOf(report.table("bootstrap"), {{"quantity", quantity}}, column);
      };
      const double se = estimate(report, "corrected-min", "se");
      CHECK_NEAR(se / drawn("corrected-min", "se"), 1, 0.15);
      for (const std::string end : {"low", "high"}) {
        CHECK_NEAR(estimate(report, "corrected-min", end.c_str()),
                   drawn("corrected-min", end.c_str()), 0.7 * se);
        CHECK_NEAR(report.value("theta_min_" + end), drawn("theta-min", end.c_str()), 0.08);
      }
    }
  }

  void covariatesThatSayNothingLeaveTheBestBalanceOpen() {
    const Report report =
        runAnalysis("twin-iv", withRoles(R"("same_sex": "same_sex", "balance": ["w", "town"])"),
                    {{"d", withDesign(mothers(5000))}});
    QCOMPARE(report.value("theta_min_high"), 1);
    QCOMPARE(estimate(report, "corrected-min", "high"), kInfinity);
    QCOMPARE(estimate(report, "corrected-min", "se"), kInfinity);
  }

  void fewTwinsAreNamed() {
    QCOMPARE(warningsOf(twinIv(mothers(20000))), "");
    CHECK_CONTAINS(warningsOf(twinIv(mothers(200))), "The rarer kind of twins has only");
    Table data = mothers(3000);
    setColumn(data, "rare", [](std::size_t row) { return row % 100 == 0; });
    CHECK_CONTAINS(warningsOf(twinIv(data, R"("balance": ["age", "rare"])")), "a tail of “rare”");
  }

  void boundsHoldEveryEstimateAndOpenAtThePole() {
    const Table data = mothers(5000);
    const ReportTable narrow =
        twinIv(data, R"("theta_low": -0.4, "theta_high": 0.3)").table("bounds");
    const double one = twinIv(data, R"("theta": -0.4)").value("estimate");
    const double other = twinIv(data, R"("theta": 0.3)").value("estimate");
    QCOMPARE(cellOf(narrow, {{"bound", "estimate"}}, "low"), std::min(one, other));
    QCOMPARE(cellOf(narrow, {{"bound", "estimate"}}, "high"), std::max(one, other));
    QVERIFY(cellOf(narrow, {{"bound", "anderson-rubin"}}, "low") < std::min(one, other));

    // Opposite-sex twins now add two children, so the first stage is zero well below theta = 1.
    Table crossing = mothers(5000, R"("seed": 2)");
    setColumn(crossing, "children", [&](std::size_t row) {
      return at(crossing, "children", row) + (at(crossing, "same_sex", row) == 0 ? 0.5 : 0);
    });
    const Report wide = twinIv(crossing, R"("theta_low": -1, "theta_high": 1)");
    QCOMPARE(wide.table("bounds").rows[0][1].number(), -kInfinity);
    QCOMPARE(wide.table("bounds").rows[1][2].number(), kInfinity);
    CHECK_CONTAINS(wide.table("bounds").notes.at(0), "unbounded");
    const auto& layers = wide.figure("theta").panels[0].layers;
    QVERIFY(std::any_of(layers.begin(), layers.end(),
                        [](const Layer& layer) { return std::holds_alternative<Shade>(layer); }));
    CHECK_ERROR(twinIv(data, R"("theta_low": 0.5)"), "above the highest");
  }

  void bootstrapAgreesWithTheFormulaAtAnyThreadCount() {
    const Table data = withDesign(mothers(4000));
    for (const std::string errors : {R"("se": "robust")", R"("cluster": "town")"}) {
      std::vector<Report> reports;
      for (const int threads : {1, 3}) {
        withThreads(threads, [&] {
          reports.push_back(twinIv(data, errors + R"(, "bootstrap": 300, "exclusion_draws": 20)"));
        });
      }
      const auto se = [](const Report& report, const char* quantity) {
        return cellOf(report.table("bootstrap"), {{"quantity", quantity}}, "se");
      };
      QVERIFY(se(reports[0], "corrected-min") == se(reports[1], "corrected-min"));
      QVERIFY(reports[0].table("random_exclusion").rows[1][1].number() ==
              reports[1].table("random_exclusion").rows[1][1].number());
      CHECK_NEAR(se(reports[0], "all-twins") / estimate(reports[0], "all-twins", "se"), 1, 0.15);
      QVERIFY(se(reports[0], "theta-min") > 0.05);
    }
  }

  void randomExclusionHelpsLessThanDroppingOppositeSexTwins() {
    const ReportTable table =
        twinIv(mothers(40000), R"("exclusion_draws": 40)").table("random_exclusion");
    const auto balance = [&](const char* excluded, const char* column) {
      return cellOf(table, {{"excluded", excluded}}, column);
    };
    QVERIFY(balance("random", "high") < balance("none", "balance_f"));
    QVERIFY(balance("random", "low") > balance("opposite-sex", "balance_f"));
  }

  void extrasUseTheirOwnRows() {
    Table data = mothers(3000);
    for (const char* name : {"same_sex_siblings", "earlier_earnings"}) {
      setColumn(data, name,
                [&](std::size_t row) { return row % 3 == 0 ? kMissing : at(data, name, row); });
    }
    const Report report = twinIv(
        data,
        R"("same_sex_siblings": "same_sex_siblings", "placebos": ["earlier_earnings", "age"])");
    const Report direct = regression(data, R"("outcome": "log_earnings", "endogenous": ["children"],
        "instruments": ["same_sex_siblings"], "controls": ["age", "schooling"])");
    QCOMPARE(report.value("n"), 3000);
    QCOMPARE(cellOf(report.table("placebo"), {}, "n"), 2000);
    CHECK_NEAR(estimate(report, "same-sex-siblings", "se"),
               cellOf(direct.table("coefficients"), {}, "se"), 1e-9);
    CHECK_CONTAINS(warningsOf(report), "The placebo “age” is left out");
  }

  void theSexesStandInForSameSex() {
    const Table data = mothers(2000);
    const auto fromSexes = [&](const char* second) {
      return runAnalysis(
          "twin-iv",
          withRoles(fmt::format(R"("first_sex": "first_sex", "second_sex": "{}")", second)),
          {{"d", data}});
    };
    QCOMPARE(fromSexes("second_sex").value("estimate"), twinIv(data).value("estimate"));
    CHECK_ERROR(fromSexes("zygosity"), "the same two codes");
    CHECK_ERROR(twinIv(data, R"("first_sex": "first_sex", "second_sex": "first_sex")"),
                "contradicts");
  }

  void aMoveOfThetaMakesNoPassOverTheRows() {
    const auto data = std::make_shared<const Table>(mothers(2000));
    const Analysis& analysis = catalog().analysis("twin-iv");
    KeptWork kept;
    for (const double theta : {0.0, 0.4}) {
      const std::string options = withRoles(fmt::format(
          R"("same_sex": "same_sex", "theta": {0}, "theta_high": {0}, "bootstrap": 5, "exclusion_draws": 5,
             "placebos": ["earlier_earnings"], "same_sex_siblings": "same_sex_siblings")",
          theta));
      const Inputs inputs(analysis.options(), *parseJson(options).fields(),
                          [&](const std::string&) { return TablePtr(data); });
      Progress progress;
      if (theta != 0) progress.cancel();  // any pass would now throw
      Workspace workspace(inputs, kept, progress);
      QCOMPARE(analysis.run(inputs, workspace).value("estimate"),
               runAnalysis("twin-iv", options, {{"d", *data}}).value("estimate"));
    }
  }

  void badInputNamesItsCause() {
    CHECK_ERROR(onText("5,2,2,1\n"), "“t” must be a binary indicator (0 or 1), but row 5 has “2”");
    CHECK_ERROR(onText("5,2,1,3\n"), "“s” must be a binary indicator");
    CHECK_ERROR(onText(""), "no twins");
    CHECK_ERROR(onText("5,2,1,1\n6,3,1,1\n"), "no opposite-sex twins");
    CHECK_ERROR(onText("5,2,1,0\n6,3,1,0\n"), "no same-sex twins");
    CHECK_ERROR(onText("5,2,1,1\n6,3,1,0\n7,2,1,1\n", R"(, "controls": ["t"])"),
                "no control repeats it");
    CHECK_CONTAINS(warningsOf(onText("5,2,1,1\n6,3,1,0\n7,2,1,0\n")), "leaves no monozygotic");
    CHECK_CONTAINS(warningsOf(onText("5,2,1,1\n6,3,1,0\n7,2,1,1\n8,3,1,\n")),
                   "1 pair of twins whose sexes are unknown");
    CHECK_CONTAINS(warningsOf(twinIv(mothers(3000), R"("theta": 0.95)")), "first stage is weak");
    QCOMPARE(onText("5,2,1,yes\n6,3,1,No\n7,2,1,TRUE\n").value("same_sex_twins"), 2);
  }

  void anExactFirstStageHasAnInfiniteF() {
    Table data = mothers(2000);
    data.set(data.column("twins").renamed("children"));
    const Report report = twinIv(data);
    QCOMPARE(estimate(report, "all-twins", "first_stage_f"), kInfinity);
    CHECK_NEAR(estimate(report, "all-twins", "se"), estimate(report, "ols", "se"), 1e-12);
  }

  // From R: AER::ivreg with sandwich's HC1.
  void theCensusExampleMatchesR() {
    Table data = exampleData("census1980_mothers.csv.gz");
    setColumn(data, "same_sex", [&](std::size_t row) {
      return at(data, "first_boy", row) == at(data, "second_boy", row) ? 1.0 : 0.0;
    });
    const Report report = regression(
        data,
        R"("outcome": "weeks_worked", "endogenous": ["more_kids"], "instruments": ["same_sex"],
        "controls": ["first_boy", "second_boy", "age", "black", "hispanic", "other_race"])");
    CHECK_NEAR(cellOf(report.table("coefficients"), {}, "estimate"), -5.698222922813, 1e-8);
    CHECK_NEAR(cellOf(report.table("coefficients"), {}, "se"), 3.623373470266, 1e-8);
  }

  void withoutCovariatesThetaMinIsEmptyAndExplained() {
    const Report report = runAnalysis("twin-iv",
                                      R"({"data": "d", "outcome": "log_earnings", "twins": "twins",
                                          "treatment": "children", "same_sex": "same_sex"})",
                                      {{"d", mothers(500)}});
    QVERIFY(isMissing(report.value("theta_min")));
    CHECK_CONTAINS(warningsOf(report), "no balance test");
  }

  void ratesFollowWeinbergsRule() {
    const Report report =
        runAnalysis("twin-rates",
                    R"({"data": "d", "twins": "t", "same_sex": "s", "group": "g", "weights": "w"})",
                    {{"d", tableIn("t,s,g,w\n1,1,a,3\n1,0,a,1\n0,,a,6\n1,0,b,1\n0,,b,1\n")}});
    const auto rate = [&](const char* group, const char* column) {
      return cellOf(report.table("rates"), {{"group", group}}, column);
    };
    CHECK_NEAR(rate("a", "all"), 400, 1e-9);
    CHECK_NEAR(rate("a", "monozygotic"), 200, 1e-9);
    CHECK_NEAR(rate("a", "dizygotic"), 200, 1e-9);
    CHECK_NEAR(rate("b", "all_se"), 500, 1e-9);
    CHECK_CONTAINS(notesOf(report), "outnumber same-sex twins in “b”");
  }

  // From R: binom.test(3, 20) and binom.test(0, 5).
  void ratesHaveExactIntervals() {
    std::string rows = "t,s,g\n1,1,a\n1,1,a\n1,0,a\n";
    for (int row = 0; row < 22; ++row) rows += row < 17 ? "0,,a\n" : "0,,b\n";
    const ReportTable rates =
        runAnalysis("twin-rates", R"({"data": "d", "twins": "t", "same_sex": "s", "group": "g"})",
                    {{"d", tableIn(rows)}})
            .table("rates");
    // The error of a mean counts the 20 rows as 19.
    CHECK_NEAR(cellOf(rates, {{"group", "a"}}, "all_low"), 32.07, 2);
    CHECK_NEAR(cellOf(rates, {{"group", "a"}}, "all_high"), 378.93, 8);
    CHECK_NEAR(cellOf(rates, {{"group", "b"}}, "all_high"), 521.8238, 1e-3);
  }

  void aMonozygoticShareOfRoundingErrorIsZero() {
    const Table data = tableIn(
        "y,x,t,s,w,c\n1,1,0,,1,1\n3,2,0,,1,4\n2,1,0,,1,2\n5,2,1,1,0.1,3\n6,3,1,1,0.2,1\n7,2,1,0,0."
        "3,2\n");
    const std::string roles = R"({"data": "d", "twins": "t", "same_sex": "s", "weights": "w")";
    const Report report =
        runAnalysis("twin-iv", roles + R"(, "outcome": "y", "treatment": "x", "controls": ["c"]})",
                    {{"d", data}});
    QVERIFY(report.value("monozygotic_share") == 0);
    CHECK_CONTAINS(warningsOf(report), "leaves no monozygotic");
    QVERIFY(runAnalysis("twin-rates", roles + "}", {{"d", data}}).value("monozygotic") == 0);
  }

  void ratesRecoverTheTruthWhenBoysAreCommoner() {
    const Report report = runAnalysis(
        "twin-rates",
        R"({"data": "d", "twins": "twins", "first_sex": "first_sex", "second_sex": "second_sex",
            "zygosity": "zygosity", "share_of_boys": 0.65})",
        {{"d", mothers(200000, R"("share_of_boys": 0.65)")}});
    CHECK_NEAR(report.value("monozygotic"), 60,
               3 * cellOf(report.table("rates"), {}, "monozygotic_se"));
    CHECK_NEAR(report.value("dizygotic"), 100,
               3 * cellOf(report.table("rates"), {}, "dizygotic_se"));
    QVERIFY(report.value("p") > 0.01);
    QVERIFY(cellOf(report.table("tests"), {{"test", "weinberg"}}, "p") > 0.01);
  }

  void independentSexesMatchTableA1() {
    const Report report = runAnalysis(
        "twin-rates",
        R"({"girl_girl": 1078, "girl_boy": 1112, "boy_girl": 1112, "boy_boy": 1208, "level": 0.99})");
    CHECK_NEAR(report.value("chi_squared"), 0.754, 5e-4);
    CHECK_NEAR(report.value("p"), 0.385, 5e-4);
    CHECK_NEAR(cellOf(report.table("pairs"), {}, "expected"), 1063.44, 5e-3);
    CHECK_CONTAINS(report.table("pairs").notes[0], "0.5009 to 0.528");
    CHECK_ERROR(runAnalysis("twin-rates", R"({"girl_girl": 5})"), "boy_boy");
    CHECK_ERROR(runAnalysis("twin-rates",
                            R"({"girl_girl": 5, "girl_boy": 0, "boy_girl": 0, "boy_boy": 0})"),
                "both sexes");
  }
};

KINSCOPE_SUITE(TwinIvTest)

}  // namespace kinscope

#include "twin_iv_test.moc"
