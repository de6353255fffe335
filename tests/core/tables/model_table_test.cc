#include <QRegularExpression>
#include <random>

#include "core/analyses/tables/printed_numbers.h"
#include "core/base/text.h"
#include "core/project/disclosure_json.h"
#include "core/project/project_file.h"
#include "core/project/renaming.h"
#include "core/project/runner.h"
#include "core/report/markup_writers.h"
#include "core/report/table_grid.h"
#include "core/report/text_writer.h"
#include "tests/support/files.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class ModelTableTest : public QObject {
  Q_OBJECT

  Progress progress_;
  Runner runner_;

  static Project women(std::string_view options) {
    Project project = parseProject(R"J({"format": 1,
      "data": {"psid": {"path": "psid1976.csv", "computed": [{"name": "years", "formula": "age"}]}},
      "analyses": [
      {"id": "t", "kind": "model-table"},
      {"id": "father", "kind": "regression", "options":
        {"data": "psid", "outcome": "education", "controls": ["feducation"], "se": "classical"}},
      {"id": "mother", "kind": "regression", "where": "years < 50 & (hours > 0 | city == 'yes')", "options":
        {"data": "psid", "outcome": "education", "controls": ["meducation", "years", "city"], "absorb": "youngkids"}},
      {"id": "both", "kind": "regression", "options":
        {"data": "psid", "outcome": "education", "controls": ["meducation", "feducation"]}},
      {"id": "wage", "kind": "regression", "where": "wage > 0", "options":
        {"data": "psid", "outcome": "ln(wage)", "endogenous": "education", "instruments": "feducation", "se": "classical"}},
      {"id": "places", "kind": "regression", "split": "city", "vary": {"option": "outcome", "values": ["education", "heducation"]},
       "options": {"data": "psid", "outcome": "education", "controls": ["feducation"]}},
      {"id": "means", "kind": "describe", "options":
        {"data": "psid", "variables": ["feducation", "city"], "frequencies": "city"}},
      {"id": "ranks", "kind": "mobility-summary", "options":
        {"data": "psid", "child": "education", "parent": "feducation"}}]})J",
                                   {sourceFile("resources/examples")});
    project.analyses[0].options = optionsIn(options);
    return project;
  }

  Report reportOf(const Project& project, const std::string& id = "t") {
    const Outcome outcome = runner_.run(project, id, progress_);
    if (!outcome.report) throw Error(outcome.message);
    return *outcome.report;
  }
  ReportTable tableOf(std::string_view options) { return reportOf(women(options)).table("models"); }

  // A line for each of the grid's, as "label|cell|cell". A rule is a line of one dash.
  static std::string linesOf(const ReportTable& table) {
    std::string text = "\n";
    for (const GridLine& line : tableGrid(table).lines) {
      std::vector<std::string> cells;
      for (const GridCell& cell : line.cells)
        cells.push_back(cell.text + std::string(cell.span - 1, '>'));
      text += (line.above == GridLine::Rule::None ? "" : "-\n") + join(cells, "|") + "\n";
    }
    return text;
  }

  // As the window would, on the first cell with that text.
  void act(Project& project, const std::string& on, const std::string& label,
           const std::string& text = "") {
    for (const GridLine& line : tableGrid(reportOf(project).table("models")).lines) {
      for (const GridCell& cell : line.cells) {
        if (cell.text != on || !cell.actions) continue;
        for (const TableAction& action : cell.actions()) {
          if (action.label != label) continue;
          project.analyses[0].options = action.options(text);
          return;
        }
      }
    }
    throw Error("There is no action {} on {}.", label, on);
  }

 private slots:
  void aSmallEstimateKeepsItsDigits() {
    const auto printed = [](double estimate, double error) {
      const PrintedEstimate both = printEstimate(estimate, error, 3);
      return both.estimate + " " + both.error;
    };
    QCOMPARE(printed(-0.00030, 0.00012), "−0.00030 (0.00012)");
    QCOMPARE(printed(-0.00030, 0.0006), "−0.00030 (0.00060)");
    QCOMPARE(printed(0.0001, 0.05), "0.00010 (0.050)");
    QCOMPARE(printed(0.05213, 0.0002), "0.05213 (0.00020)");
    QCOMPARE(printed(0.2824, 0.0206), "0.282 (0.021)");
    QCOMPARE(printed(1e-17, 1), "0.000 (1.000)");
    QCOMPARE(printed(-0.25, kInfinity), "−0.250 (∞)");
    std::mt19937 random(1);
    std::uniform_real_distribution<double> exponent(-14, 3);
    for (int i = 0; i < 2000; ++i) {
      const double number = std::pow(10, exponent(random));
      std::string text = printEstimate(number, number / 3, i % 5).estimate;
      std::erase(text, ',');
      QVERIFY2(std::abs(parseNumber(text).value() / number - 1) <= 1 && parseNumber(text) > 0,
               text.c_str());
    }
  }

  void theTreatmentIsOneRowUnlessThatWouldSplitAVariable() {
    const ReportTable table = tableOf(R"({"analyses": ["father", "mother"], "match": "role"})");
    // R: summary(lm(education ~ feducation, PSID1976))
    CHECK_CONTAINS(linesOf(table), "\nTreatment|0.282|0.");
    CHECK_CONTAINS(join(table.notes, " "), "Treatment is feducation in (1); meducation in (2).");
    CHECK_CONTAINS(linesOf(tableOf(R"({"analyses": ["father", "mother"]})")),
                   "\nfeducation|0.282|\n");
    CHECK_CONTAINS(linesOf(tableOf(R"({"analyses": ["father", "both"], "match": "role"})")),
                   "\nfeducation|0.282|0.");
  }

  void rowsStateTheSampleControlsAndEffects() {
    const ReportTable each =
        tableOf(R"({"analyses": ["father", "mother"], "hide": ["years", "city"],
        "sample": "conditions", "control_rows": "each", "effect_rows": "each"})");
    CHECK_CONTAINS(linesOf(each),
                   "\n-\nyears < 50|No|Yes\n(hours > 0 | city == 'yes')|No|Yes\nyears|No|Yes\n"
                   "city|No|Yes\nyoungkids fixed effects|No|Yes\nObservations|753|");
    QVERIFY(join(each.notes, " ").find("Not shown") == std::string::npos);
    const ReportTable one = tableOf(
        R"({"analyses": ["father", "mother"], "hide": "city", "control_rows": "one", "marks": "x"})");
    CHECK_CONTAINS(linesOf(one), "\nControls||X\n");
    CHECK_CONTAINS(join(one.notes, " "), "The controls are city.");
  }

  void panelsShareTheirColumnsAndWhatIsTheSameInAll() {
    const std::string lines =
        linesOf(tableOf(R"({"analyses": "places", "panels_by": "outcome", "spans_by": "none",
        "keep": ["feducation", "stat:n"], "spans": [{"title": "Home", "from": 1, "to": 2}]})"));
    CHECK_CONTAINS(
        lines, "\n|Home>\n|OLS|OLS\nTerm|(1)|(2)\nPanel A. education>>\nfeducation|0.300|0.260\n");
    CHECK_CONTAINS(lines, "\n-\nPanel B. heducation>>\n");
    QVERIFY2(lines.ends_with(")\n-\nObservations|269|484\n"), lines.c_str());
  }

  void twoStageLeastSquaresGivesItsStages() {
    // Wooldridge, Introductory Econometrics, example 15.1.
    const std::string lines =
        linesOf(tableOf(R"({"analyses": "wage", "panels_by": "model", "hide": "_cons",
        "models": ["ols-comparison", "first-stage", "2sls"], "sample": "none"})"));
    CHECK_CONTAINS(lines, "Panel A. OLS, for comparison>\neducation|0.109\n|(0.014)\n");
    CHECK_CONTAINS(lines, "Panel B. First stage>\nfeducation|0.269\n|(0.029)\n");
    CHECK_CONTAINS(lines, "Panel C. 2SLS>\neducation|0.059\n|(0.035)\n");
  }

  void descriptivesAndAnyEstimatesStandBesideModels() {
    // R: mean(PSID1976$feducation), sd(PSID1976$feducation), mean(PSID1976$city == "yes")
    const ReportTable beside = tableOf(R"({"analyses": ["means", "father"], "stars": "from-10"})");
    CHECK_CONTAINS(linesOf(beside), "\nfeducation|8.809|0.282***\n|(3.572)|(0.021)\n");
    CHECK_CONTAINS(linesOf(beside), "\ncity = yes|0.643|\n|(0.480)|\n");
    CHECK_CONTAINS(join(beside.notes, " "), "standard deviations in parentheses in (1).");
    CHECK_CONTAINS(
        linesOf(tableOf(
            R"({"analyses": "means", "models": ["mean", "sd", "min", "max"], "decimals": 1})")),
        "\nfeducation|8.8|3.6|0.0|17.0\ncity = no|0.4|0.5||\n");
    CHECK_CONTAINS(linesOf(tableOf(R"({"analyses": "ranks"})")), "\nObservations|753\n");
  }

  void editsInPlaceWriteOptions() {
    Project project = women(R"({"analyses": ["father", "mother", "both"]})");
    act(project, "years", "Hide the row");
    act(project, "Constant", "Move up");
    act(project, "feducation", "Rename", "Father");
    act(project, "Father", "Heading above", "Schooling");
    act(project, "(1)", "Spanning heading from here", "One parent");
    act(project, "(3)", "Rename", "Both");
    act(project, "Observations", "Row of text below", "Weighted");
    act(project, "", "Type", "No");
    act(project, "(2)", "Hide the column");
    act(project, "One parent", "Take in the next column");
    const std::string lines = linesOf(reportOf(project).table("models"));
    CHECK_CONTAINS(lines, "\n|One parent>\n|OLS|Both\n");
    CHECK_CONTAINS(lines, "\nSchooling>>\nFather|0.282|0.");
    CHECK_CONTAINS(lines, "\nObservations|753|753\nWeighted|No|\n");
    QVERIFY(parseProject(projectText(project, {"/"}), {"/"}) == project);
  }

  void anyRunOfEditsLeavesATableThatRuns() {
    std::mt19937 random(2);
    for (const char* start :
         {R"({"analyses": ["father", "mother", "means"], "match": "role", "control_rows": "each"})",
          R"({"analyses": "places", "panels_by": "outcome", "spans_by": "sample"})",
          R"({"panels": [{"title": "A", "analyses": ["father", "both"]},
                                  {"section": "B", "analyses": "places", "headings": ["x"]}]})"}) {
      Project project = women(start);
      for (int step = 0; step < 60; ++step) {
        const ReportTable table = reportOf(project).table("models");
        QVERIFY(!plainText(table).empty() && !latexTable(table).empty() &&
                !htmlTable(table).empty());
        std::vector<TableAction> actions;
        for (const GridLine& line : table.layout->lines) {
          for (const GridCell& cell : line.cells) {
            for (TableAction& one : cell.actions ? cell.actions() : std::vector<TableAction>())
              actions.push_back(std::move(one));
          }
        }
        project.analyses[0].options =
            actions[random() % actions.size()].options(std::to_string(random() % 4));
      }
    }
  }

  void whatIsWithheldStaysOutAndKeepsItsPlace() {
    // Three women have three young children, and 26 have two.
    Project project =
        women(R"({"analyses": "places", "runs": ["3", "2"], "headings": ["Three", "Two"]})");
    project.findAnalysis("places")->study = {.split = {"youngkids"}};
    CHECK_CONTAINS(linesOf(reportOf(project).table("models")), "\nObservations|3|26\n");
    project.disclosure = readDisclosure(Fields{{"min_count", 10}});
    const std::string lines = linesOf(reportOf(project).table("models"));
    CHECK_CONTAINS(lines, "\nfeducation||0.");
    CHECK_CONTAINS(lines, "\nObservations||–\n");  // with the total, 26 would give the three away
    project.analyses[0].options =
        optionsIn(R"({"analyses": "means", "models": ["mean", "max"], "keep": "feducation"})");
    CHECK_CONTAINS(linesOf(reportOf(project).table("models")), "\nfeducation|8.809|\n");
    project.analyses[0].options = optionsIn(R"({"analyses": "ranks"})");
    project.findAnalysis("ranks")->options.set("group", "youngkids");
    CHECK_CONTAINS(linesOf(reportOf(project).table("models")), "|youngkids = 0|");
    QVERIFY(plainText(reportOf(project)).find("youngkids = 3") == std::string::npos);
  }

  void slipsAreNamed() {
    CHECK_CONTAINS(reportOf(women(R"({"analyses": "father", "keep": ["feducatoin"]})")).notes.at(0),
                   "Did you mean “feducation”?");
    CHECK_ERROR(tableOf(R"({"analyses": "father", "columns": [0]})"), "There is no column 0");
    CHECK_ERROR(tableOf(R"({"analyses": "father", "spans": [{"title": "A"}]})"),
                "the table has 1 column");
    CHECK_ERROR(tableOf(R"({"panels": [{"title": "A"}]})"), "Still needed: Analyses");
  }

  void aRenameReachesEveryKey() {
    Project project = women(R"({"sample": "conditions", "labels": [{"key": "years", "label": "Age"},
        {"key": "where:years < 50", "label": "Young"}],
        "panels": [{"analyses": "mother", "keep": ["years", "where:years < 50"]}]})");
    const std::string before = linesOf(reportOf(project).table("models"));
    CHECK_CONTAINS(before, "\nYoung|Yes\n");
    replaceStep(project, "psid", 0, ComputedColumn{"aged", "age"},
                runner_.sourceColumns(progress_));
    QCOMPARE(linesOf(reportOf(project).table("models")), before);
    QVERIFY(reportOf(project).notes.empty());
  }

  void latexHasPlainCellsAndRules() {
    const std::string latex =
        latexTable(tableOf(R"({"analyses": "places", "panels_by": "outcome", "stars": "from-10",
        "spans": [{"title": "Home"}]})"));
    for (const char* part :
         {"{booktabs,dcolumn}", " & \\multicolumn{2}{c}{Home} \\\\\n\\cmidrule(lr){2-3}\n",
          "\nfeducation & 0.300^{***} & 0.260^{***} \\\\\n", "\\midrule\nSample & "}) {
      CHECK_CONTAINS(latex, part);
    }
    QVERIFY(latex.find("rlap") == latex.npos && latex.find("phantom") == latex.npos);
  }

  void thePapersTablesRunCleanly_data() {
    QTest::addColumn<QString>("example");
    QTest::addColumn<QString>("id");
    QTest::addColumn<QString>("shape");  // its lines, with every number as 9
    QTest::newRow("twins")
        << "twin-paper-tables"
        << "table-3"
        << "\n||9SLS>>\n|OLS|Twins|Same-sex twins|z(9)\n|Labour force participation>>>\n";
    QTest::newRow("abilities") << "uncle-paper-abilities"
                               << "table-d3"
                               << "\nRelative correlation|9|9|9|9|9|9\n||(9)||(9)||(9)\n-\nn|9|";
    QTest::newRow("samples") << "uncle-paper-samples"
                             << "table-d8"
                             << "\nMaternal uncles with draft records|||X|||X\nN|9|";
    QTest::newRow("two samples") << "two-sample-paper-table"
                                 << "table-2"
                                 << "|9|9|9|9\n-\nPanel B: Country B²>>>>\n";
  }
  void thePapersTablesRunCleanly() {
    QFETCH(QString, example);
    QFETCH(QString, id);
    QFETCH(QString, shape);
    const Project project =
        loadProject(sourceFile("resources/examples/" + example.toStdString() + ".kinscope"));
    for (const AnalysisEntry& entry : project.analyses) {
      if (entry.kind != "model-table") continue;
      const Report report = reportOf(project, entry.id);
      QCOMPARE(join(report.warnings, " ") + join(report.notes, " "), "");
      QVERIFY(report.simulated);
    }
    QString lines =
        QString::fromStdString(linesOf(reportOf(project, id.toStdString()).table("models")));
    CHECK_CONTAINS(lines.replace(QRegularExpression("[0-9.,]+"), "9").toStdString(),
                   shape.toStdString());
  }

  void theConscriptsGiveTheirPlantedTruth() {
    const Report report = runInProject(
        R"("m": {"simulation": "conscripts", "table": "measures", "options": {"n": 30000}})",
        R"({"id": "u", "kind": "uncle-iv", "where": "measure == 6", "options": {"data": "m", "outcome": "son", "cluster": "family",
            "traits": [{"father": "father", "paternal_uncle": "paternal_uncle"}]}})",
        "u");
    CHECK_NEAR(report.value("iv"), 0.32 + 0.4 * 0.36, 0.08);  // three standard errors
    CHECK_NEAR(report.value("reliability"), 0.5, 0.09);
  }
};

KINSCOPE_SUITE(ModelTableTest)

}  // namespace kinscope

#include "model_table_test.moc"
