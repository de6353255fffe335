#include "core/project/project_file.h"
#include "core/project/references.h"
#include "core/project/runner.h"
#include "core/project/sheets.h"
#include "core/report/figure_contents.h"
#include "core/report/figure_numbers.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class FigureSheetTest : public QObject {
  Q_OBJECT

  Project project_;
  std::string sheet_;
  Runner runner_;

  Report reportOf(const std::string& id) {
    Progress progress;
    const Outcome outcome = runner_.run(project_, id, progress);
    if (!outcome.report) throw Error("{}", outcome.message);
    return *outcome.report;
  }

 private slots:
  void init() {
    const ScratchFolder folder;
    project_ = loadProject(folder.write("p.kinscope", R"J({"format": 1,
      "data": {"made": {"simulation": "incomes", "options": {"n": 500}},
               "psid": {"path": ")J" + sourceFile("resources/examples/psid1976.csv").string() +
                                                          R"J(",
                        "computed": [{"name": "pay", "formula": "fincome", "label": "Family income"}]}},
      "analyses": [
        {"id": "curve", "kind": "mobility-curve", "options":
          {"data": "psid", "outcome": "education", "regressors": "feducation", "by": "ln(pay)"}},
        {"id": "made", "kind": "describe", "options": {"data": "made", "variables": "son_log_income"}}]})J"));
    sheet_ = addToSheet(project_, {}, "curve", "curve");
    QCOMPARE(addToSheet(project_, sheet_, "made", "histograms"), sheet_);
  }

  void aSheetHoldsTheMarksOfItsFigures() {
    const Figure sheet = reportOf(sheet_).figure("sheet"),
                 curve = reportOf("curve").figure("curve"),
                 bars = reportOf("made").figure("histograms");
    const std::vector<PanelGroup> groups = panelGroups(sheet);
    QCOMPARE(groups.size(), 2U);
    QCOMPARE(groups[0].part.title, "(a) " + curve.title);
    QCOMPARE(groups[1].part.title, "(b) " + bars.title);
    QVERIFY(!groups[0].part.simulated && groups[1].part.simulated);
    QCOMPARE(std::get<Line>(groups[0].panels[0].layers[1]).x,
             std::get<Line>(curve.panels[0].layers[1]).x);
    QCOMPARE(figureNumbers(sheet).rows.size(),
             figureNumbers(curve).rows.size() + figureNumbers(bars).rows.size());
    CHECK_CONTAINS(sheet.caption, "(a) " + curve.caption);
  }

  void aCurvesAxisHasTheLabelWithinItsFormula() {
    QCOMPARE(reportOf("curve").figure("curve").panels.back().x.title, "ln(Family income)");
  }

  void aSheetFollowsTheStylesOfItsFigures() {
    const std::size_t panels = reportOf(sheet_).figure("sheet").panels.size();
    project_.findAnalysis("curve")->figures["curve"] = {
        .title = "Daughters",
        .series = {{"Estimate", {.label = "Slope"}}},
        .panels = {{"Rows (%)", {.hidden = true}}}};
    const Figure sheet = reportOf(sheet_).figure("sheet");
    QCOMPARE(sheet.panels.size(), panels - 1);
    QCOMPARE(sheet.parts[0].title, "(a) Daughters");
    QCOMPARE(seriesOf(sheet)[0].name, "Slope");
  }

  void aSheetHoldsOnlyWhatMayBeReleased() {
    const auto marks = [&](const std::string& id) {
      return figureNumbers(reportOf(id).figures.at(0)).rows.size();
    };
    const std::size_t all = marks(sheet_);
    project_.disclosure = DisclosureRules{.minCount = 10};
    QVERIFY(marks(sheet_) < all);
    QCOMPARE(marks(sheet_), marks("curve") + marks("made"));
  }

  void aSheetDependsOnItsAnalyses() {
    QVERIFY(
        dependentsOf(project_, ProjectItem::data("psid")).contains(ProjectItem::analysis(sheet_)));
    project_.remove(ProjectItem::analysis("made"));
    CHECK_ERROR(reportOf(sheet_), "Analysis");
  }

  void aFigureThatCannotBeShownIsNamed() {
    CHECK_ERROR(reportOf(addToSheet(project_, {}, sheet_, "sheet")), "cannot hold another");
    CHECK_ERROR(reportOf(addToSheet(project_, sheet_, "curve", "strenght")), "Figure (c)");
    CHECK_ERROR(reportOf(sheet_), "“strength”");
    for (int i = 0; i < 24; ++i) addToSheet(project_, sheet_, "curve", "curve");
    CHECK_ERROR(reportOf(sheet_), "at most 26");
  }
};

KINSCOPE_SUITE(FigureSheetTest)

}  // namespace kinscope

#include "figure_sheet_test.moc"
