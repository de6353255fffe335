#include <fmt/core.h>

#include "core/base/parallel.h"
#include "core/stats/resampling.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using namespace testing;

// The reference values are from R's survey (svyglm, with survey.lonely.psu = "adjust") and
// sandwich.
class SurveyTest : public QObject {
  Q_OBJECT

  const Table women_ =
      withColumn(exampleData("psid1976.csv"), "st", "cond(oldkids > 3, 3, oldkids)");
  const SurveyDesign full_{.weights = "hhours", .strata = "st", .clusters = "age"};

  static Report regress(const Table& data, const Study& study = {}, const Fields& more = {}) {
    Fields options = {{"data", "d"}, {"outcome", "education"}, {"controls", "feducation"}};
    for (const auto& [name, value] : more.entries()) options.set(name, value);
    return runStudy("regression", options, study, {{"d", data}});
  }
  static double slope(const Report& report, const char* column = "se") {
    return cellOf(report.table("coefficients"), {{"term", "feducation"}}, column);
  }
  Table withJackknife() const {
    Table table = women_;
    for (int r = 0; r < 10; ++r) {
      table = withColumn(table, fmt::format("rw{}", r),
                         fmt::format("hhours * (mod(_n, 10) != {}) * 10 / 9", r));
    }
    return withDesign(table, {.weights = "hhours", .replicates = {{"rw", 0.9}}});
  }

 private slots:
  void strataAndClustersMatchR() {
    const Report report = regress(withDesign(women_, full_));
    CHECK_NEAR(slope(report, "estimate"), 0.278011666497, 1e-10);
    CHECK_NEAR(slope(report), 0.0255345773792, 1e-11);
    CHECK_NEAR(report.value("df"), 102, 0);
    QVERIFY(report.warnings.empty());
    CHECK_NEAR(slope(regress(withDesign(women_, {.weights = "hhours", .strata = "st"}))),
               0.0230693108121, 1e-11);
  }

  void aSubgroupIsADomain() {
    const Report report = regress(withDesign(women_, full_), {.where = "city == 'no' & wage > 3"});
    CHECK_NEAR(slope(report), 0.0586492137816, 1e-11);
    CHECK_NEAR(report.value("df"), 46, 0);
  }

  void aLoneClusterIsCentredAtZeroAndNamed() {
    const Report report =
        regress(withDesign(withColumn(women_, "st", "cond(age == 30 & st == 0, 9, st)"), full_));
    CHECK_NEAR(slope(report), 0.0256179211009, 1e-11);
    CHECK_CONTAINS(warningsOf(report), "the stratum “9” has a single cluster");
    const Report rare = regress(withDesign(withColumn(women_, "st", "cond(_n == 1, 0, age)"),
                                           {.strata = "st", .clusters = "hours"}));
    CHECK_CONTAINS(notesOf(rare), "the stratum “0” has a single cluster");
    QVERIFY(rare.warnings.empty());
  }

  void replicatesMatchR() { CHECK_NEAR(slope(regress(withJackknife())), 0.0223906671931, 1e-11); }

  void twoWayClustersMatchR() {
    CHECK_NEAR(slope(regress(women_, {}, {{"cluster", "age"}, {"second_cluster", "experience"}})),
               0.0279160776292, 1e-11);
  }

  void ownWeightsOrClustersSetTheDesignAside() {
    const Report report = regress(withDesign(women_, full_), {}, {{"cluster", "age"}});
    CHECK_NEAR(slope(report), slope(regress(women_, {}, {{"cluster", "age"}})), 0);
    CHECK_CONTAINS(warningsOf(report), "not weighted by “hhours”");
  }

  void countsOfACensusNeedNoRows() {
    const auto times = [&](const char* count) {
      return regress(
          withDesign(withColumn(women_, "n", count), {.weights = "n", .frequency = true}));
    };
    const Report report = times("4e6");
    CHECK_NEAR(report.value("n"), 753 * 4e6, 0);
    CHECK_NEAR(slope(report) * 2000, slope(regress(women_)) * std::sqrt(751.0 / 753), 1e-9);
  }

  // The draws from sums of products against a fit to each draw's rows.
  void bootstrapEqualsRefitting() {
    for (const SurveyDesign& design : {SurveyDesign{.weights = "hhours"}, full_}) {
      Table table = withDesign(women_, design);
      const Fields model = {{"controls", TreeValue::List{"age", "i.youngkids"}},
                            {"endogenous", "feducation"},
                            {"instruments", "meducation"}};
      const Report report = regress(table, {.resample = Bootstrap{40, 7}}, model);
      table.bootstrap = Bootstrap{40, 7};
      const Resampler resampler(Sample(table, {}).sampling());
      Matrix drawn(40, 1);
      for (int d = 0; d < 40; ++d) {
        std::vector<double> weights = resampler.multipliers(d);
        for (std::size_t i = 0; i < weights.size(); ++i)
          weights[i] *= table.column("hhours").numbers()[i];
        Table draw = women_;
        draw.set(Column::numeric("w", weights));
        drawn(d, 0) = slope(regress(withDesign(draw, {.weights = "w"}), {}, model), "estimate");
      }
      CHECK_NEAR(slope(report), std::sqrt((drawn.array() - drawn.mean()).square().sum() / 39),
                 1e-9);
    }
  }

  void aSeedGivesOneResultAtAnyThreadCount() {
    double alone = 0;
    withThreads(1, [&] { alone = slope(regress(women_, {.resample = Bootstrap()})); });
    CHECK_NEAR(slope(regress(women_, {.resample = Bootstrap()})), alone, 0);
  }

  void aBootstrapKeepsSmallGroupsWhole() {
    const Table pairs = withColumn(women_, "pair", "floor(_n / 2)");
    const Report drawn = regress(pairs, {.resample = Bootstrap{400}}, {{"absorb", "pair"}});
    const Report clustered = regress(pairs, {}, {{"absorb", "pair"}, {"cluster", "pair"}});
    CHECK_NEAR(slope(drawn) / slope(clustered), 1, 0.1);
    CHECK_CONTAINS(notesOf(drawn), "bootstrapped by “pair”");
  }

  void drawsThatLoseACategoryAreCounted() {
    const Report report =
        regress(withColumn(women_, "first", "_n == 1"), {.resample = Bootstrap{200}},
                {{"controls", TreeValue::List{"feducation", "first"}}});
    CHECK_CONTAINS(warningsOf(report), "lack the rows that identify “first”, so");
    CHECK_NEAR(slope(report), 0.0225, 0.003);
  }

  // R: svymean(~education, design), and svytable(~city, design).
  void describeMatchesR() {
    const Report report =
        runStudy("describe", optionsIn(R"({"data": "d", "variables": ["education", "city"],
        "frequencies": "city", "samples": [{"data": "plain"}]})"),
                 {}, {{"d", withDesign(women_, full_)}, {"plain", women_}});
    const Fields education = {{"name", "education"}};
    CHECK_NEAR(cellOf(report.table("variables"), education, "mean"), 12.334058473983, 1e-9);
    CHECK_NEAR(cellOf(report.table("variables"), education, "se"), 0.095383599102, 1e-10);
    CHECK_NEAR(cellOf(report.table("frequencies"), {{"value", "yes"}}, "percent"),
               100 * 0.628599125497, 1e-8);
    CHECK_NEAR(cellOf(report.table("side_by_side"), {{"name", "city=yes"}}, "mean_1"),
               0.628599125497, 1e-10);
    CHECK_NEAR(cellOf(report.table("side_by_side"), {{"name", "city=yes"}}, "mean_2"), 484.0 / 753,
               1e-12);
  }

  void badDesignsAreNamed() {
    const auto counts = [&](const char* formula) {
      return withDesign(withColumn(women_, "n", formula), {.weights = "n", .frequency = true});
    };
    CHECK_ERROR(counts("cond(_n == 3, 1.5, 1)"), "“n” is fractional in row 3");
    CHECK_ERROR(counts("cond(_n == 4, -1, 1)"), "“n” is negative in row 4");
    CHECK_ERROR(withDesign(women_, {.strata = "stt"}), "Did you mean “st”?");
    CHECK_ERROR(withDesign(women_, {.weights = "hhours", .replicates = {{"rw"}}}), "named “rw”");
    CHECK_ERROR(regress(withDesign(women_, full_), {}, {{"se", "classical"}}), "survey design");
    CHECK_ERROR(regress(withJackknife(), {.resample = Bootstrap()}), "Remove “resample”");
    CHECK_ERROR(regress(women_, {}, {{"second_cluster", "age"}}), "Clusters (cluster)");
  }
};

KINSCOPE_SUITE(SurveyTest)

}  // namespace kinscope

#include "survey_test.moc"
