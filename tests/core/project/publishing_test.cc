#include <QXmlStreamReader>

#include "core/io/read_table.h"
#include "core/io/zip_reader.h"
#include "core/project/lesson_controls.h"
#include "core/project/project_file.h"
#include "core/project/project_manuscript.h"
#include "core/project/renaming.h"
#include "core/report/figure_numbers.h"
#include "core/report/markup_writers.h"
#include "core/report/table_files.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class PublishingTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;
  Progress progress_;
  Runner runner_;

  static constexpr const char* kHostile = "=1+1 <b>&amp; \\input{x} 5% a_b | *";

  static Project wages() {
    return parseProject(R"({"format": 1, "data": {"psid": {"path": "psid1976.csv"}}, "analyses": [
      {"id": "short", "kind": "regression", "options":
        {"data": "psid", "outcome": "education", "controls": ["feducation"], "se": "classical"}},
      {"id": "long", "kind": "regression", "options":
        {"data": "psid", "outcome": "education", "controls": ["meducation", "feducation", "age"]}},
      {"id": "both", "kind": "model-table", "options":
        {"analyses": ["short", "long"], "stars": "from-10", "hide": ["age"]}}]})",
                        {sourceFile("resources/examples")});
  }

  static ReportTable hostileTable() {
    return {.title = kHostile,
            .columns = {{"term", kHostile}, {"estimate", "Estimate"}},
            .rows = {{kHostile, 1.0 / 3}, {"Año", Cell()}},
            .notes = {kHostile}};
  }

 private slots:
  void setsModelsSideBySide() {
    Project project = wages();
    const Outcome outcome = runner_.run(project, "both", progress_);
    QCOMPARE(outcome.message, std::string());
    const ReportTable& table = outcome.report->table("models");
    const auto text = [&](std::size_t row, std::size_t column) {
      return table.rows[row][column].label();
    };
    // R: summary(lm(education ~ feducation, PSID1976))
    QCOMPARE(text(2, 0), std::string("feducation"));
    QCOMPARE(text(2, 1), std::string("0.282***"));
    QCOMPARE(text(3, 1), std::string("(0.021)"));
    QCOMPARE(text(0, 1), std::string(" "));
    QCOMPARE(text(6, 2), std::string("753"));
    CHECK_CONTAINS(markdownTable(table), "classical in (1); robust in (2)");
    CHECK_CONTAINS(markdownTable(table), "Not shown: age");

    project.analyses[0].options.set("outcome", "age");
    CHECK_CONTAINS(runner_.run(project, "both", progress_).report->tables[0].notes[0],
                   "age in (1)");
    project.analyses[0].options.set("outcome", "aeg");
    CHECK_CONTAINS(runner_.run(project, "both", progress_).message, "Analysis “Aeg on feducation”");
    project.analyses[2].options.set("analyses", "both");
    CHECK_CONTAINS(runner_.run(project, "both", progress_).message, "depends on itself");
  }

  void textStaysTextInEveryFormat() {
    const ReportTable table = hostileTable();
    CHECK_CONTAINS(latexTable(table), "\\textbackslash{}input\\{x\\} 5\\% a\\_b");
    QVERIFY(latexTable(table).find("\\input") == std::string::npos);
    QVERIFY(htmlTable(table).find("<b>&amp; ") == std::string::npos);
    CHECK_CONTAINS(htmlTable(table), "&lt;b&gt;&amp;amp;");
    CHECK_CONTAINS(markdownTable(table), "a\\_b \\| \\*");
    CHECK_CONTAINS(tabSeparatedTable(table), "\n'=1+1");
    for (const char* name : {"table.csv", "table.xlsx"}) {
      writeReportTable(table, folder_.path(name));
      const Table back = readTable(folder_.path(name), {}, progress_);
      QCOMPARE(back.columns()[0].textAt(0),
               (name == std::string("table.csv") ? "'" : "") + std::string(kHostile));
      QCOMPARE(back.columns()[0].textAt(1), std::string("Año"));
      QVERIFY(back.columns()[1].numbers()[0] == 1.0 / 3 && back.columns()[1].missingAt(1));
    }
    CHECK_ERROR(writeReportTable(table, folder_.path("table.doc")), ".xlsx");
  }

  void aWordFileIsWellFormedAndHoldsTheText() {
    const Manuscript manuscript{
        kHostile,
        {Paragraph{.text = "a\xEF\xBF\xBF \xEF\xBF\xBE \x01 \xFF"}, Paragraph{.text = kHostile},
         hostileTable(), Illustration{{.title = kHostile}}}};
    const std::string bytes = docxManuscript(manuscript, [](const Illustration&) { return "png"; });
    std::string document;
    ZipReader(bytes).read("word/document.xml", [&](std::string_view block) {
      document += block;
      return true;
    });
    QXmlStreamReader xml(QByteArray::fromStdString(document));
    int found = 0;
    while (!xml.atEnd())
      found +=
          xml.readNext() == QXmlStreamReader::Characters && xml.text() == QLatin1String(kHostile);
    QVERIFY2(!xml.hasError(), qPrintable(xml.errorString()));
    QCOMPARE(found, 6);
    CHECK_CONTAINS(document, "a\uFFFD \uFFFD   ÿ");
  }

  void aReportHasTheSettingsAndNoMicrodata() {
    Project project = wages();
    project.data.push_back({"people", SimulationSource{"incomes", "", {{"n", 500}, {"seed", 77}}}});
    ProjectResults results = runProject(project, runner_, progress_);
    Report withPeople = *results.analyses[0].outcome.report;
    withPeople.tables.push_back(
        {.columns = {{"id", "Id"}}, .rows = {{"secret-person"}}, .microdata = true});
    results.analyses[0].outcome.report = std::make_shared<const Report>(withPeople);
    const std::string html =
        htmlManuscript(projectManuscript(results), [](const Illustration&) { return "<svg/>"; });
    for (const char* part : {"Made with Kinscope 0.", "psid1976.csv", "753", "seed 77",
                             "Confidence level", "0.282***", "data:image/svg+xml"}) {
      CHECK_CONTAINS(html, part);
    }
    for (const char* part : {"secret-person", "resources/examples", "http"}) {
      QVERIFY2(html.find(part) == std::string::npos, part);
    }
  }

  void aFiguresNumbersAreThoseDrawn() {
    const Panel panel{.y = {.categories = {"OLS", "IV"}},
                      .layers = {Points{"Slope", {0.4}, {1}, {0.1}, {kInfinity}},
                                 HeatMap{"Share", {5, 6}, {0}, {0.25, 0.75}}}};
    writeReportTable(figureNumbers({.panels = {panel}}), folder_.path("numbers.csv"));
    const std::string csv = contentsOf(folder_.path("numbers.csv"));
    CHECK_CONTAINS(csv, R"(1,"point","Slope",,0.4,"IV",0.1,Inf,)");
    CHECK_CONTAINS(csv, R"(1,"cell","Share",,6,"OLS",,,0.75)");
  }

  void aLessonSurvivesSavingAndNamesItsFaults() {
    Project project = parseProject(R"({"format": 1,
      "data": {"a": {"simulation": "incomes"}, "b": {"simulation": "incomes", "options": {"seed": 2}}},
      "lesson": [{"analysis": "x", "text": ["One.", "Two."], "values": [],
                  "sliders": [{"option": "n", "data": ["a", "b"], "min": 100, "max": 900}]}]})",
                                   {});
    renameData(project, "b", "c");
    QVERIFY(parseProject(projectText(project, {}), {}) == project);
    moveControl(project, stepControls(project, project.lesson[0], {}).at(0), 300);
    drawNewSample(project);
    const Fields options = std::get<SimulationSource>(project.data[1].source).options;
    QVERIFY(options == Fields({{"seed", 1002}, {"n", 300}}));
    project.lesson[0].sliders->front().option = "shape";
    CHECK_ERROR(stepControls(project, project.lesson[0], {}), "“shape”");
  }
};

KINSCOPE_SUITE(PublishingTest)

}  // namespace kinscope

#include "publishing_test.moc"
