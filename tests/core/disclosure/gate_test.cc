#include "core/disclosure/gate.h"

#include <Eigen/LU>

#include "core/data/people.h"
#include "core/disclosure/suppression.h"
#include "core/report/declarations.h"
#include "core/stats/matrix.h"
#include "core/stats/random.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class GateTest : public QObject {
  Q_OBJECT

  static Report censored(const Report& report, const DisclosureRules& rules = {}) {
    Review review;
    return Gate(rules, {}).censored(report, review);
  }

  static std::string screened(const std::string& text, const DisclosureRules& rules = {}) {
    Vocabulary vocabulary;
    vocabulary.addSettings(TreeValue::List{"wage", "age < 50", "income_1990", 0.25, 1976, 3});
    vocabulary.addSecrets(
        std::make_shared<const RareLabels>(RareLabels{"Van Dyke", "Ames", "some"}));
    return Gate(rules, vocabulary).screened(text);
  }

  // Whether the margins fix a hidden cell: then its unit vector lies in the span of theirs.
  static bool anyFollowsFromMargins(const std::vector<bool>& hidden, Index rows, Index columns) {
    Matrix sums = Matrix::Zero(rows + columns + 1, rows * columns);
    for (Index k = 0; k < sums.cols(); ++k) {
      if (hidden[k]) sums(k / columns, k) = sums(rows + k % columns, k) = 1;
    }
    const Index rank = sums.fullPivLu().rank();
    for (Index k = 0; k < sums.cols(); ++k) {
      sums.row(rows + columns) = Vector::Unit(sums.cols(), k);
      if (hidden[k] && sums.fullPivLu().rank() == rank) return true;
    }
    return false;
  }

 private slots:
  void whatDeclaresNothingIsWithheld() {
    const Report left =
        censored({.values = {{"mean", "Mean", 1.5}},
                  .figures = {{.name = "f", .panels = {{.layers = {Points{.x = {1}, .y = {2}}}}}}},
                  .tables = {{.name = "t", .columns = {{"x", "X"}}, .rows = {{1.5}}}},
                  .models = {{.coefficients = {{"x", 1.5}}}},
                  .basis = Basis::of(1000)});
    QVERIFY(isMissing(left.value("mean")));
    QVERIFY(left.figures.empty() && left.tables.empty() && left.models[0].coefficients.empty());
    QVERIFY(left.censored);
    CHECK_CONTAINS(left.notes.back(), "Table t, for no declared count of people");
  }

  void theWholeSampleMustBeDeclaredToo() {
    Report report{.values = {{"mean", "Mean", 1.5}}};
    declareValues(report);
    QVERIFY(isMissing(censored(report).value("mean")));
    report.basis = Basis::of(10);
    QCOMPARE(censored(report).value("mean"), 1.5);
    report.basis = Basis::of(30).fitting(21, 30);
    QCOMPARE(censored(report, {.minDegrees = 9}).value("mean"), 1.5);
    CHECK_CONTAINS(censored(report, {.minDegrees = 10}).warnings[0], "10 degrees of freedom");
  }

  void aRareRowGoesAndTakesASecondCell() {
    ReportTable table{.name = "t", .columns = {{"label", "Label"}, {"n", "N", Format::count()}}};
    const std::vector<Basis> parts =
        partsOfTotal({Basis::of(500), Basis::of(3), Basis::of(40), Basis::of(90)});
    Bars bars{.position = {0, 1, 2, 3}, .bases = parts};
    Axis axis;
    for (const Basis& part : parts) {
      table.add({axis.categories.emplace_back(1, 'a' + part.part), part.people}, part);
      bars.length.push_back(part.people);
    }
    const Report left =
        censored({.figures = {{.panels = {{.x = axis, .layers = {bars}}}}}, .tables = {table}});
    const auto& rows = left.tables[0].rows;
    QCOMPARE(rows.size(), 3u);
    QCOMPARE(rows[1][0].key(), std::string("c"));
    QVERIFY(rows[1][1].isWithheld());
    QCOMPARE(rows[2][1].number(), 90);
    const Panel& panel = left.figures[0].panels[0];
    QCOMPARE(std::get<Bars>(panel.layers[0]).length, (std::vector<double>{500, 90}));
    QCOMPARE(panel.x.categories, (std::vector<std::string>{"a", "×", "c", "d"}));
  }

  void noHiddenCellFollowsFromTheMargins() {
    Random random(7, 0);
    std::size_t seconds = 0;
    for (int trial = 0; trial < 300; ++trial) {
      const auto rows = static_cast<Index>(2 + random.below(5)),
                 columns = static_cast<Index>(2 + random.below(5));
      Partition grid{.columns = static_cast<std::size_t>(columns)};
      std::vector<bool> first;
      for (Index k = 0; k < rows * columns; ++k) {
        grid.parts.push_back(
            Basis::of(1 + static_cast<double>(random.below(trial % 2 == 0 ? 25 : 80))));
        first.push_back(grid.parts.back().people < 10);
      }
      const std::vector<bool> hidden = withSecondParts(grid, first, 10);
      QVERIFY(!anyFollowsFromMargins(hidden, rows, columns));
      seconds += anyFollowsFromMargins(first, rows, columns) ? 1 : 0;
    }
    QVERIFY(seconds > 100);
  }

  void twoBlocksJoinedByOneCellAreMended() {
    // Each row and column hides two cells or more, and still the one at (1, 2) can be worked out.
    const std::vector<bool> first = {true,  true,  false, false, true,  true,  true, false,
                                     false, false, true,  true,  false, false, true, true};
    Partition grid{.columns = 4};
    for (const bool small : first) grid.parts.push_back(Basis::of(small ? 6 : 50));
    QVERIFY(anyFollowsFromMargins(first, 4, 4));
    const std::vector<bool> hidden = withSecondParts(grid, first, 10);
    QVERIFY(!anyFollowsFromMargins(hidden, 4, 4));
    QCOMPARE(std::ranges::count(hidden, true), 10);
  }

  void axesAndLinesTellNoExtreme() {
    const Line line{
        .x = {1.25, 2, 3, 4, 977.5},
        .y = {1, 2, 3, 4, 5},
        .bases = {Basis::of(50), Basis::of(50), Basis::of(2), Basis::of(50), Basis::of(1)}};
    const Report left = censored(
        {.figures = {{.panels = {{.x = {.min = 1.2345, .max = 977.5}, .layers = {line}}}}}});
    const Panel& panel = left.figures[0].panels[0];
    const Line& kept = std::get<Line>(panel.layers[0]);
    QCOMPARE(kept.x, (std::vector{1.25, 2.0, 2.0, 4.0}));
    QVERIFY(isMissing(kept.y[2]));
    QCOMPARE(panel.x.min.value(), 1);
    QVERIFY(!panel.x.max);
  }

  void numbersAndCountsAreRounded() {
    ReportTable table{.columns = {{"b", "b"},
                                  {"n", "N", Format::count()},
                                  {"year", "Year", Format::exact()},
                                  {"set", "Set"}}};
    table.add({-0.00123456, 753, 1976, "[0.123456, 12.3456]"});
    const Report left = rounded({.values = {{"n", "", 123456, Format::count()}}, .tables = {table}},
                                {.significantDigits = 3, .roundCounts = 5});
    const std::vector<Cell>& row = left.tables[0].rows[0];
    QVERIFY(row[0].number() == -0.00123);
    QCOMPARE(row[1].number(), 755);
    QCOMPARE(row[2].number(), 1976);
    QCOMPARE(row[3].label(), std::string("[0.123, 12.3]"));
    QCOMPARE(left.value("n"), 123000);
  }

  void proseKeepsOnlyWhatIsKnown_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("left");
    const auto row = [](const char* text, const char* left = nullptr) {
      QTest::newRow(text) << text << (left != nullptr ? left : text);
    };
    row("“wage” holds text: row 1,976 is “n/a”.", "“wage” holds text: row […] is […].");
    row("Rows 3 and 13 both have id = P0012.", "Rows […] and […] both have id = […].");
    row("Born from 1811 to 1976, on 1931-04-02.", "Born from […] to 1976, on […].");
    row("The cell “a” b” is odd, as is “wage”.", "The cell […] is odd, as is “wage”.");
    row("It runs from −3.5 to 1e+09 (3).", "It runs from −[…] to […] ([…]).");
    row("753 of 800 rows used; dropped 30 missing “wage” and 17 with zero weight.");
    row("753 of 800 rows used; dropped 44 missing “wage” and 3 with zero weight.",
        "753 of […] rows used; dropped […] missing “wage” and <10 with zero weight.");
    row("3 rows are lost. The rest are 900 people, ranked from 0 to 100.",
        "<10 rows are lost. The rest are 900 people, ranked from 0 to 100.");
    row("It keeps 797 of 800 rows.", "It keeps 797 of […] rows.");
    row("1 row has no group, and 1 person is lost.",
        "<10 rows have no group, and <10 people are lost.");
    row("Only rows where age < 50: income_1990 has 95% intervals over 999 draws, at 0.25.");
    row("Its values are Ames, North and Van Dyke; some are odd.",
        "Its values are […], North and […]; some are odd.");
  }
  void proseKeepsOnlyWhatIsKnown() {
    QFETCH(QString, text);
    QFETCH(QString, left);
    QCOMPARE(screened(text.toStdString()).c_str(), left.toStdString().c_str());
    QCOMPARE(screened(left.toStdString()).c_str(), left.toStdString().c_str());
  }

  void proseIsRoundedAndMayRepeatWhatIsReleased() {
    QCOMPARE(screened("It uses 1,753 rows.", {.roundCounts = 5}).c_str(), "It uses 1,755 rows.");
    Report report{
        .values = {{"f", "F", 3.217, {}, Basis::of(90)}, {"max", "", 8.62, {}, Basis::single()}},
        .basis = Basis::of(90)};
    report.warnings = {"F is 3.2, " + report.mention("below 10") +
                       ", up to 8.6, for 2.2% and 31%."};
    QCOMPARE(censored(report).warnings[0].c_str(),
             "F is 3.2, below 10, up to […], for […]% and 31%.");
  }

  void peopleAreCountedAsADirectSearchCountsThem() {
    Random random(11, 0);
    for (int trial = 0; trial < 200; ++trial) {
      const std::size_t rows = 3 + random.below(40);
      std::vector<double> ids, values;
      for (std::size_t i = 0; i < rows; ++i) {
        ids.push_back(static_cast<double>(random.below(12)));
        values.push_back(random.below(8) == 0 ? kMissing : random.normal());
      }
      const Sampling sampling{.rows = rows, .persons = {groupsOf(Column::numeric("", ids))}};
      std::set<double> people;
      std::vector<double> sizes;
      for (std::size_t i = 0; i < rows; ++i) {
        if (isMissing(values[i])) continue;
        people.insert(ids[i]);
        sizes.push_back(std::abs(values[i]));
      }
      if (sizes.size() < 3) continue;
      std::ranges::sort(sizes, std::greater());
      const Basis basis = basisOfMean(sampling, values);
      QCOMPARE(basis.people, people.size());
      CHECK_NEAR(basis.dominance, (sizes[0] + sizes[1]) / std::reduce(sizes.begin(), sizes.end()),
                 1e-12);
    }
  }

  void aMeanOfADummyRestsOnItsRarerSide() {
    const Sampling counted{.rows = 3, .weights = std::vector<double>{4, 900, 2}, .counts = true};
    QCOMPARE(basisOfMean(counted, std::vector<double>{1, 0, 1}).people, 6);
    QCOMPARE(basisOfMean(counted, std::vector<double>{0, 1, 0}).people, 6);
    QCOMPARE(basisOfMean(counted, std::vector<double>{5, 5, 5}).people, 906);
  }
};

KINSCOPE_SUITE(GateTest)

}  // namespace kinscope

#include "gate_test.moc"
