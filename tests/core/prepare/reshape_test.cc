#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/data/joint_groups.h"
#include "core/formula/formula.h"
#include "core/prepare/step.h"
#include "core/stats/random.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

using testing::tableIn;

class ReshapeTest : public QObject {
  Q_OBJECT

  static constexpr int kYears = 5;

  static Table after(const Table& table, const Step& step) {
    return applyStep(table, step, nullptr);
  }

  // Persons have a sparse number and a letter as their id. Years have gaps, and rows no order.
  static Table randomPanel(std::uint64_t seed) {
    Random random(seed);
    std::vector<std::pair<int, int>> cells;
    for (int person = 0; person < 150; ++person) {
      for (int year = 0; year < kYears; ++year) {
        if (random.chance(0.7)) cells.emplace_back(person, year);
      }
    }
    random.shuffle(std::span(cells));
    std::vector<double> id, year, born, pay;
    std::vector<std::string> letter, job;
    for (const auto& [person, wave] : cells) {
      id.push_back(random.chance(0.02) ? kMissing : 1e11 + 7919.0 * (person - person % 2));
      letter.emplace_back(person % 2 == 0 ? "a" : "b");
      year.push_back(98 + wave);
      born.push_back(person % 11 == 0 ? kMissing : 50 + person % 7);
      pay.push_back(random.chance(0.2) ? kMissing : 1e6 + random.normal());
      job.push_back(random.chance(0.2) ? "" : fmt::format("job {}", random.below(4)));
    }
    return Table({Column::numeric("id", id), Column::text("letter", letter),
                  Column::numeric("year", year), Column::numeric("born", born),
                  Column::numeric("pay", pay), Column::text("job", job)});
  }

  static std::string personAt(const Table& table, std::size_t row) {
    return table.column("id").textAt(row) + table.column("letter").textAt(row);
  }

  static std::vector<Row> rowsOf(const Table& table, const std::string& person) {
    std::vector<Row> rows;
    for (Row row = 0; row < table.rows(); ++row) {
      if (personAt(table, row) == person) rows.push_back(row);
    }
    return rows;
  }

  static std::vector<double> directSummaries(std::vector<double> values) {
    std::erase_if(values, isMissing);
    const std::size_t n = values.size();
    if (n == 0)
      return {kMissing, kMissing, kMissing, kMissing, kMissing, kMissing, 0, kMissing, kMissing};
    const double first = values.front(), last = values.back();
    const long double sum = std::accumulate(values.begin(), values.end(), 0.0L);
    long double squares = 0;
    for (const double value : values) squares += (value - sum / n) * (value - sum / n);
    std::ranges::sort(values);
    return {static_cast<double>(sum / n),
            n > 1 ? std::sqrt(static_cast<double>(squares / (n - 1))) : kMissing,
            (values[n / 2] + values[(n - 1) / 2]) / 2,
            static_cast<double>(sum),
            values.front(),
            values.back(),
            static_cast<double>(n),
            first,
            last};
  }

 private slots:
  void collapseAgreesWithALoopOverTheGroups() {
    const std::vector<std::string> functions = {"mean",    "sd",    "median", "total", "lowest",
                                                "highest", "count", "first",  "last"};
    CollapseOptions options{{"id", "letter"}};
    for (const std::string& name : functions) {
      options.columns.push_back({name, name + "(pay)"});
      // The same by way of the rows.
      options.columns.push_back({name + "_rows", name + "(pay) + 0 * _n"});
    }
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      const Table panel = randomPanel(seed), got = after(panel, options);
      std::size_t covered = std::ranges::count_if(panel.column("id").numbers(), isMissing);
      for (std::size_t group = 0; group < got.rows(); ++group) {
        const Numbers pay =
            panel.column("pay").select(rowsOf(panel, personAt(got, group))).numbers();
        covered += pay.size();
        const std::vector<double> wanted = directSummaries({pay.begin(), pay.end()});
        for (std::size_t j = 0; j < 2 * wanted.size(); ++j) {
          const double value = got.columns()[2 + j].numbers()[group];
          QCOMPARE(isMissing(value), isMissing(wanted[j / 2]));
          if (!isMissing(value)) CHECK_NEAR(value, wanted[j / 2], 1e-8);
        }
      }
      QCOMPARE(covered, panel.rows());
    }
  }

  void groupFunctionsWorkWithinTheGroups() {
    Table table = tableIn(
        "g,k,x,day,job\nb,1,1,2001-03-01,\na,1,2,2000-01-01,cook\nb,2,5,1999-05-06,smith\n"
        "b,2,9,2002-01-01,cook\n,1,100,2003-01-01,cook\n");
    table.setParameters({{"least", 2}});
    const auto of = [&](const char* formula) {
      return after(table, CollapseOptions{{"g"}, {{"y", formula}}});
    };
    CHECK_CELLS(of("mean(cond(x >= least, x, .))"), "g: 'b' 'a' | y: 7 2");
    CHECK_CELLS(of("total((x - mean(x))^2) / _N").column("y"), "10.666666666666666 0");
    CHECK_CELLS(of("highest(mean(x, k)) + least").column("y"), "9 4");
    CHECK_CELLS(of("first(cond(_n == 2, x, .))").column("y"), "5 .");
    CHECK_CELLS(of("first(cond(rank(x) == _N, job, .))").column("y"), "'cook' 'cook'");
    CHECK_CELLS(of("lowest(day)").column("y"), "1999-05-06 2000-01-01");
    CHECK_CELLS(of("count(job)").column("y"), "2 1");
    CHECK_CELLS(of("count(1)").column("y"), "3 1");
    CHECK_CELLS(of("upper(g)").column("y"), "'B' 'A'");
    CHECK_CONTAINS(
        of("sd(x)").notes.back(),
        "Collapsed 5 rows to 2, one for each g. Left out 1 row with no g. “y” is missing in 1.");
    CHECK_ERROR(of("x + mean(x)"), "varies within a group, as between rows 1 and 3");
    CHECK_ERROR(of("mean(job)"), "In the formula of “y”: “job” is text");
    CHECK_ERROR(after(table, CollapseOptions{{"g"}, {{"g", "1"}}}),
                "Two columns would be named “g”");
    CHECK_CELLS(after(table, CollapseOptions{{}, {{"x", "total(x)"}}}), "x: 117");
    CHECK_CELLS(computeColumn(table, "", "last(job, g)"), "'cook' 'cook' 'cook' 'cook' .");
    QCOMPARE(after(table.select({}), CollapseOptions{{"g"}, {{"x", "median(x)"}}}).rows(), 0U);
  }

  void wideAgreesWithASearchForEachCell() {
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      const Table panel = randomPanel(seed);
      const Table wide = after(panel, WideOptions{{"id", "letter"}, "year", {"pay", "job"}});
      QCOMPARE(wide.columns().size(), 3U + 2 * kYears);
      QCOMPARE(wide.columns()[5].name(), "pay_100");
      std::size_t covered = std::ranges::count_if(panel.column("id").numbers(), isMissing);
      for (std::size_t row = 0; row < wide.rows(); ++row) {
        std::map<std::string, std::string> wanted;
        for (const Row own : rowsOf(panel, personAt(wide, row))) {
          ++covered;
          wanted["born"] = panel.column("born").textAt(own);
          for (const std::string name : {"pay", "job"}) {
            wanted[name + "_" + panel.column("year").textAt(own)] = panel.column(name).textAt(own);
          }
        }
        for (const Column& column : std::span(wide.columns()).subspan(2)) {
          QCOMPARE(column.textAt(row), wanted[column.name()]);
        }
      }
      QCOMPARE(covered, panel.rows());
    }
  }

  void longAgreesWithALoopOverTheCells() {
    const Table wide = after(randomPanel(4), WideOptions{{"id", "letter"}, "year", {"pay", "job"}});
    const Table longer = after(wide, LongOptions{{"id", "letter"}, {"pay", "job"}, "t"});
    QCOMPARE(longer.rows(), kYears * wide.rows());
    QCOMPARE(longer.names(), (std::vector<std::string>{"id", "letter", "t", "pay", "job", "born"}));
    for (std::size_t row = 0; row < longer.rows(); ++row) {
      const std::string year = std::to_string(98 + row % kYears);
      QCOMPARE(longer.column("t").textAt(row), year);
      for (const std::string name : {"id", "letter", "born"}) {
        QCOMPARE(longer.column(name).textAt(row), wide.column(name).textAt(row / kYears));
      }
      for (const std::string name : {"pay", "job"}) {
        QCOMPARE(longer.column(name).textAt(row),
                 wide.column(fmt::format("{}_{}", name, year)).textAt(row / kYears));
      }
    }
    CHECK_CELLS(after(longer, WideOptions{{"id", "letter"}, "t", {"pay", "job"}}),
                testing::cellsOf(wide));
  }

  void aStubTakesOnlyItsOwnColumns() {
    const auto longer = [](const char* file, std::vector<std::string> stubs) {
      return after(tableIn(file), LongOptions{{"id"}, std::move(stubs), "t"});
    };
    CHECK_CELLS(longer("id,inc10,income,inc9,inc_h9\n1,5,6,7,8\n", {"inc", "inc_h"}),
                "id: 1 1 | t: 9 10 | inc: 7 5 | inc_h: 8 . | income: 6 6");
    CHECK_CELLS(longer("id,b1_01,b1_02,b10,b11_01\n1,5,6,7,8\n", {"b1"}),
                "id: 1 1 | t: 1 2 | b1: 5 6 | b10: 7 7 | b11_01: 8 8");
    CHECK_CELLS(longer("id,age_m,age_f,agent\n1,5,6,7\n", {"age"}),
                "id: 1 1 | t: 'm' 'f' | age: 5 6 | agent: 7 7");
    const Table mixed = longer("id,x1,x2,x3\n1,5,five,\n", {"x"});
    CHECK_CELLS(mixed.column("x"), "'5' 'five' .");
    CHECK_CONTAINS(mixed.warnings.back(), "“x1” and “x2” have other types");
    CHECK_ERROR(longer("id,inc1,inc2\n1,5,6\n", {"ink"}), "Did you mean “inc”?");
    CHECK_ERROR(longer("id,x1,x01\n1,5,6\n", {"x"}), "Both “x1” and “x01”");
    CHECK_ERROR(longer("id,x,x1\n1,5,6\n", {"x"}), "There is a column “x” already");
    CHECK_ERROR(longer("id,t,x1\n1,5,6\n", {"x"}), "another name for the index");
  }

  void labelsAndReasonsSurviveBothWays() {
    Table table = tableIn("id,x1,x2\n1,1,-9\n2,2,1\n");
    table = after(table,
                  ColumnEdit{.column = "x1", .label = "Job in 1", .valueLabels = {{{1, "cook"}}}});
    table = after(table, ColumnEdit{.column = "x2", .label = "Job in 2", .missingCodes = {"-9"}});
    const Table longer = after(table, LongOptions{{"id"}, {"x"}, "t"});
    QCOMPARE(longer.column("x").title(), "Job");
    const Column back = after(longer, WideOptions{{"id"}, "t", {"x"}}).column("x_2");
    QCOMPARE(back.title() + " " + back.labels().values.at(1), "Job (2) cook");
    QCOMPARE(back.reasons().labels[back.reasons().codes[0]], "-9");
  }

  void repeatsAreErrorsThatCiteTheRows() {
    const Table table = tableIn("id,t,x1,z\n7,1,1,1\n,1,2,1\n,1,3,1\n7,2,4,2\n7,1,5,1\n8,,6,1\n");
    CHECK_ERROR(after(table, WideOptions{{"id"}, "t", {"x1"}}),
                "rows 1 and 5 both have id = 7 and t = 1");
    CHECK_ERROR(after(table, LongOptions{{"id"}, {"x"}, "k"}), "rows 1 and 4 both have id = 7");
    CHECK_ERROR(after(table, WideOptions{{"id"}, "t", {"t"}}), "“t” is chosen twice");
    const Table wide = after(after(table, RowFilter{"x1 != 5"}), WideOptions{{"id"}, "t", {"x1"}});
    CHECK_CELLS(wide, "id: 7 8 | x1_1: 1 . | x1_2: 4 .");
    CHECK_CONTAINS(
        wide.notes.back(),
        "Left out 2 rows with no id. Left out 1 row with no t. Dropped “z”, which varies");
  }

  void sparseNumbersAreGroupedExactly() {
    Random random(5);
    std::vector<double> a, b;
    std::map<std::pair<double, double>, Code> wanted;
    for (int i = 0; i < 20'000; ++i) {
      a.push_back(static_cast<double>(random.below(3000)) * (random.chance(0.5) ? -0.37 : 1e9));
      b.push_back(static_cast<double>(random.below(5)));
    }
    const Groups groups =
        jointGroups(std::vector{Column::numeric("a", a), Column::numeric("b", b)});
    for (std::size_t row = 0; row < a.size(); ++row) {
      QCOMPARE(groups.codes[row],
               wanted.try_emplace({a[row], b[row]}, wanted.size()).first->second);
    }
  }

  void sortAgreesWithAComparisonOfRows() {
    const Table panel = randomPanel(6);
    const Column &job = panel.column("job"), &born = panel.column("born");
    for (const bool descending : {false, true}) {
      std::vector<Row> rows(panel.rows());
      std::iota(rows.begin(), rows.end(), 0);
      std::ranges::stable_sort(rows, [&](Row a, Row b) {
        for (const Column* key : {&job, &born}) {
          if (key->missingAt(a) != key->missingAt(b)) return key->missingAt(b);
          if (key->textAt(a) != key->textAt(b))
            return (key->textAt(a) < key->textAt(b)) != descending;
        }
        return false;
      });
      CHECK_CELLS(after(panel, SortOptions{{"job", "born"}, descending}),
                  testing::cellsOf(panel.select(rows)));
    }
  }

  void recodeAgreesWithTheFunction() {
    const Table panel = randomPanel(7), pairs = tableIn("old,new\n50,1\n52,1\n55,9\n52,1\n,4\n");
    RecodeOptions options{"born", "codes", "old", "new", "y"};
    CHECK_CELLS(applyStep(panel, options, &pairs).column("y"),
                testing::cellsOf(computeColumn(panel, "", "recode(born, 50, 1, 52, 1, 55, 9, .)")));
    options.unlisted = RecodeOptions::Unlisted::Keep;
    CHECK_CELLS(applyStep(panel, options, &pairs).column("y"),
                testing::cellsOf(computeColumn(panel, "", "recode(born, 50, 1, 52, 1, 55, 9)")));
  }

  void recodeReportsWhatItsTableLacks() {
    const Table people = tableIn("occ\n110\n7\n2310\n9\n9\n");
    Table pairs = tableIn("isco,class\n0110,army\n2310,service\n");
    RecodeOptions options{"occ", "classes", "isco", "class"};
    const Table got = applyStep(people, options, &pairs);
    CHECK_CELLS(got, "occ: 'army' . 'service' . .");
    CHECK_CONTAINS(got.notes.back(),
                   "in 2 of 5 rows. In 3 the value is not listed, and becomes missing: 9 and 7.");
    options.unlisted = RecodeOptions::Unlisted::Keep;
    CHECK_ERROR(applyStep(people, options, &pairs), "another type");
    pairs = tableIn("isco,class\n1,a\n2,b\n1,c\n");
    CHECK_ERROR(applyStep(people, options, &pairs), "rows 1 and 3 both have isco = 1");
  }

  void aColumnIsEditedInItsPlace() {
    const Table table = tableIn(
        "id,sex,school,day\n007,male,9,20010203\n7,female,refused,19991231\n8,male,no idea,\n");
    const Table edited = after(
        table,
        ColumnEdit{"school", "years", "Years", {"refused", "no idea", "-1"}, ColumnType::Numeric});
    CHECK_CELLS(edited.columns()[2], "9 . .");
    QCOMPARE(edited.column("years").title(), "Years");
    CHECK_CONTAINS(edited.warnings.back(), "has the missing code “-1”");
    const Table numbered = after(table, ColumnEdit{.column = "sex", .type = ColumnType::Numeric});
    CHECK_CELLS(computeColumn(numbered, "", "sex + (sex == \"male\") / 2"), "2.5 1 2.5");
    CHECK_CELLS(after(numbered, ColumnEdit{.column = "sex", .type = ColumnType::Text}),
                testing::cellsOf(table));
    CHECK_CELLS(after(table, ColumnEdit{.column = "day", .type = ColumnType::Date}).column("day"),
                "2001-02-03 1999-12-31 .");
    CHECK_CONTAINS(
        after(table, ColumnEdit{.column = "id", .type = ColumnType::Numeric}).warnings.back(),
        "“007” and “7” became the same value");
    CHECK_ERROR(after(table, ColumnEdit{"id", "SEX"}), "There is a column “sex” already");
    CHECK_ERROR(after(table, ColumnEdit{.column = "sex", .valueLabels = {{{1, "a"}}}}),
                "Only numbers");
    CHECK_CELLS(after(table, DropOptions{{"day", "ID", "school"}}), "sex: 'male' 'female' 'male'");
    CHECK_ERROR(after(table, DropOptions{table.names()}), "No column would be left");
  }
};

KINSCOPE_SUITE(ReshapeTest)

}  // namespace kinscope

#include "reshape_test.moc"
