#include <fmt/core.h>

#include "core/analyses/catalog.h"
#include "core/formula/formula.h"
#include "core/stats/covariance.h"
#include "core/stats/estimates.h"
#include "core/stats/random.h"
#include "tests/core/study/specimens.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

// Walks the catalog, so that a new analysis is held to the same rules.
class EveryAnalysisTest : public QObject {
  Q_OBJECT

  using Tables = std::map<std::string, Table>;
  static constexpr int kBlocks = 40;

  const std::vector<Specimen> specimens_ = allSpecimens();
  const Specimen* specimen_ = nullptr;
  Takes takes_;
  Tables data_;

  Table withTestColumns(Table table, Random& random) const {
    table = withColumn(table, "t_row", specimen_->groups.empty() ? "_n - 1" : specimen_->groups);
    const Numbers units = table.column("t_row").numbers();
    const auto add = [&](const char* name, const std::function<double()>& draw) {
      std::vector<double> values(table.rows());
      std::generate(values.begin(), values.end(), draw);
      table.set(Column::numeric(name, std::move(values))
                    .select(std::vector<Row>(units.begin(), units.end())));
    };
    add("t_half", [&] { return random.below(2); });
    add("t_count", [&] { return random.below(4); });
    add("t_block", [&] { return random.below(kBlocks); });
    add("t_x", [&] { return random.normal(); });
    add("t_level", [&] { return random.below(3); });
    return withColumn(table, "t_weight", "1 + t_count / 3");
  }

  Tables each(const std::function<Table(const Table&)>& change) const {
    Tables changed;
    for (const auto& [name, table] : data_) changed[name] = change(table);
    return changed;
  }
  Tables under(const SurveyDesign& design) const {
    return each([&](const Table& table) { return withDesign(table, design); });
  }
  static Table repeated(const Table& table, const std::string& formula) {
    const Numbers counts = computeColumn(table, "", formula).numbers();
    std::vector<Row> rows;
    for (Row row = 0; row < table.rows(); ++row) {
      rows.insert(rows.end(), static_cast<std::size_t>(counts[row]), row);
    }
    return table.select(rows);
  }
  Report run(const Tables& data, const Study& study = {}) const {
    return runStudy(specimen_->kind, optionsIn(specimen_->options), study, data);
  }

  // Each of `expected`'s tables against those rows of `found`'s whose split is `group`, if any.
  static void compareTables(const Report& found, const Report& expected, const std::string& group,
                            const std::vector<std::string>& skipped = {}) {
    for (const ReportTable& table : expected.tables) {
      if (table.microdata || std::ranges::count(skipped, table.name) > 0) continue;
      ReportTable other = found.table(table.name);
      if (!group.empty())
        std::erase_if(other.rows, [&](auto& row) { return row[0].key() != group; });
      QVERIFY2(other.rows.size() == table.rows.size(), table.name.c_str());
      for (std::size_t i = 0; i < table.rows.size(); ++i) {
        for (std::size_t j = 0; j < table.columns.size(); ++j) {
          const double a = table.rows[i][j].number();
          const double b = other.rows[i].at(other.columnIndex(table.columns[j].name)).number();
          QVERIFY2(a == b || (isMissing(a) && isMissing(b)) ||
                       std::abs(a - b) <= 1e-7 * (1 + std::abs(a)),
                   fmt::format("{}, row {}, {}: {} and {}", table.name, i + 1,
                               table.columns[j].name, a, b)
                       .c_str());
        }
      }
    }
  }

  static void compareErrors(const Report& found, const Report& expected, double tolerance) {
    const Estimates &a = *found.estimates.at(0), &b = *expected.estimates.at(0);
    int compared = 0;
    for (const Quantity& quantity : b.quantities) {
      if (!quantity.focal || isMissing(quantity.estimate.se)) continue;
      const double se = a.quantities[a.find(quantity.name.key).value()].estimate.se;
      QVERIFY2(std::abs(se / quantity.estimate.se - 1) <= tolerance,
               fmt::format("{}: {} and {}", quantity.name.key, se, quantity.estimate.se).c_str());
      ++compared;
    }
    QVERIFY(compared > 0);
  }

 private slots:
  void initTestCase_data() {
    QTest::addColumn<std::size_t>("index");
    for (std::size_t i = 0; i < specimens_.size(); ++i) {
      const std::string& kind = specimens_[i].kind;
      const auto number =
          std::ranges::count(specimens_.begin(), specimens_.begin() + i + 1, kind, &Specimen::kind);
      QTest::newRow(fmt::format("{}-{}", kind, number).c_str()) << i;
    }
  }

  void initTestCase() {
    for (const auto& analysis : catalog().analyses) {
      const std::string& kind = analysis->description().kind;
      QVERIFY2(
          analysis->description().takes.subgroups == (analysis->options().find("data") != nullptr),
          kind.c_str());
      if (!analysis->description().takes.subgroups) continue;
      QVERIFY2(std::ranges::count(specimens_, kind, &Specimen::kind) > 0,
               ("No specimen of " + kind).c_str());
    }
  }

  void init() {
    QFETCH_GLOBAL(const std::size_t, index);
    specimen_ = &specimens_[index];
    takes_ = catalog().analysis(specimen_->kind).description().takes;
    Random random(index);
    data_ = specimen_->data();
    data_ = each([&](const Table& table) { return withTestColumns(table, random); });
  }

  void splitEqualsWhereAndFiltering() {
    const Report groups = run(data_, {.split = {"t_half"}});
    compareTables(groups, run(data_, {.where = "t_half == 1"}), "1");
    if (specimen_->linksRows) return;
    compareTables(groups, run(each([](const Table& table) { return repeated(table, "t_half"); })),
                  "1");
  }

  void frequencyWeightsEqualRepeatedRows() {
    const Tables counted = under({.weights = "t_count", .frequency = true});
    if (!takes_.counts) {
      CHECK_ERROR(run(counted), "not supported");
      return;
    }
    compareTables(run(counted),
                  run(each([](const Table& table) { return repeated(table, "t_count"); })), "",
                  specimen_->tablesOfRows);
  }

  void bootstrapAgreesWithAnalyticErrors() {
    const Study study{.resample = Bootstrap{400}};
    if (!takes_.resampling) {
      CHECK_ERROR(run(data_, study), "no meaning");
      return;
    }
    const Report drawn = run(data_, study);
    QCOMPARE(drawn.estimates.at(0)->draws, 400U);
    compareErrors(drawn, run(data_), 0.2);
  }

  // A second copy of each row in its cluster adds nothing. Ignoring the design would miss by 29%.
  void aDesignsClustersAreHeeded() {
    const SurveyDesign design{.weights = "t_weight", .strata = "t_level", .clusters = "t_row"};
    if (!takes_.designs) {
      CHECK_ERROR(run(under(design)), "not supported");
      return;
    }
    const Tables doubled = each([&](const Table& table) {
      const Table twice = repeated(table, "2");
      const std::string& groups = specimen_->groups;
      return withDesign(
          groups.empty() ? twice : withColumn(twice, groups, "2 * t_row + mod(_n, 2)"), design);
    });
    const Report linearised = run(doubled);
    compareErrors(linearised, run(under({.weights = "t_weight"})), 0.05);
    if (takes_.resampling)
      compareErrors(run(doubled, {.resample = Bootstrap{400}}), linearised, 0.2);
  }

  void aJackknifesReplicatesAgreeWithItsClusters() {
    const Tables replicated = each([](Table table) {
      for (int r = 0; r < kBlocks; ++r) {
        table = withColumn(
            table, fmt::format("t_rw{}", r),
            fmt::format("t_weight * (t_block != {}) * {} / {}", r, kBlocks, kBlocks - 1));
      }
      return withDesign(table,
                        {.weights = "t_weight", .replicates = {{"t_rw", 1 - 1.0 / kBlocks}}});
    });
    if (!takes_.designs) {
      CHECK_ERROR(run(replicated), "not supported");
      return;
    }
    compareErrors(run(replicated), run(under({.weights = "t_weight", .clusters = "t_block"})),
                  0.12);
  }

  void influenceValuesGiveTheErrors() {
    for (const auto& estimates : run(data_).estimates) {
      for (Index j = 0; j < estimates->size() && !estimates->influence.empty(); ++j) {
        double variance = 0;
        for (const Influence& part : estimates->influence) {
          Progress progress;
          variance +=
              covarianceOf(scoresOf(Matrix(part.of(j))), part.sample.sampling(), progress)(0, 0);
        }
        const Quantity& quantity = estimates->quantities[j];
        if (quantity.estimate.se > 0)
          CHECK_NEAR(std::sqrt(variance) / quantity.estimate.se, 1, 0.1);
      }
    }
  }

  void aProductEqualsItsColumns() {
    const Tables data = each([](const Table& table) {
      return withColumn(withColumn(table, "t_1", "t_x * (t_level == 1)"), "t_2",
                        "t_x * (t_level == 2)");
    });
    const Analysis& analysis = catalog().analysis(specimen_->kind);
    const Fields options = optionsIn(specimen_->options);
    for (const Option* option : analysis.options().all()) {
      if (dynamic_cast<const TermsOption*>(option) == nullptr || option->name() == "test") continue;
      if (options[option->name()].isNull() &&
          (option->name() == "endogenous" || option->name() == "instruments"))
        continue;
      const auto with = [&](const TreeValue::List& more) {
        TreeValue::List terms = options[option->name()].items();
        terms.insert(terms.end(), more.begin(), more.end());
        Fields changed = options;
        changed.set(option->name(), terms);
        if (option->name() == "endogenous") {
          terms = options["instruments"].items();
          terms.insert(terms.end(), more.begin(), more.end());
          changed.set("instruments", terms);
        }
        return runStudy(specimen_->kind, changed, {}, data);
      };
      compareTables(with({"t_x#i.t_level"}), with({"t_1", "t_2"}), "");
    }
  }
};

KINSCOPE_SUITE(EveryAnalysisTest)

}  // namespace kinscope

#include "every_analysis_test.moc"
