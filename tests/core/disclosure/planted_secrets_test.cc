#include <fmt/core.h>

#include <QDir>

#include "core/analyses/catalog.h"
#include "core/base/text.h"
#include "core/io/write_table.h"
#include "core/project/project_file.h"
#include "core/project/sheets.h"
#include "core/report/text_writer.h"
#include "core/stats/summary.h"
#include "tests/core/disclosure/outputs.h"
#include "tests/core/study/specimens.h"
#include "tests/support/files.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

// Walks the catalog and the examples, so that a new analysis is held to the same rules.
class PlantedSecretsTest : public QObject {
  Q_OBJECT

  static constexpr Row kRareRows = 7, kOddRow = 137;
  // A rare label in either case, the ids, the amount of all who have that label, one huge amount, a
  // stray cell, and the digits that each column's extremes end in.
  const std::vector<std::string> secrets_ = {"anadu",    "QZ7",      "4242.42",
                                             "4,242.42", "98765432", "98,765,4",
                                             "Zebedee",  "31415926", "row 138"};
  const DisclosureRules rules_{.minCount = 10, .minDegrees = 10, .dominance = 0.9};
  const std::vector<Specimen> specimens_ = allSpecimens();

  static Table planted(Table table) {
    for (const Column& column : std::vector(table.columns())) {
      if (column.isText() || table.rows() < 200) continue;
      std::vector<double> values(column.numbers().begin(), column.numbers().end());
      const Summary all = summarize(values);
      if (exactText(all.max).size() < 8 || all.max == std::floor(all.max)) continue;
      *std::ranges::find(values, all.max) = std::ceil(all.max) + 0.31415926;
      *std::ranges::find(values, all.min) =
          std::floor(std::min(all.min, 0.0)) + (all.min > 0 ? 1 : -1) * 0.0031415926;
      table.set(Column::numeric(column.name(), std::move(values), column.labels()));
    }
    std::vector<std::string> places, ids, strays;
    std::vector<double> amounts;
    for (Row row = 0; row < table.rows(); ++row) {
      const bool rare = row % 3 == 1 && row < 3 * kRareRows;
      places.emplace_back(rare ? "Xanadu" : row % 5 < 2 ? "North" : "South");
      ids.push_back(fmt::format("QZ7{:06}", row == kOddRow ? 0 : row));
      strays.push_back(row == kOddRow ? "Zebedee" : std::to_string(row % 89));
      amounts.push_back(rare ? 4242.4242 : row == kOddRow ? 98765432.5 : row % 97);
    }
    table.set(Column::text("t_place", places));
    table.set(Column::text("t_id", ids));
    table.set(Column::text("t_stray", strays));
    table.set(Column::numeric("t_amount", std::move(amounts)));
    return table;
  }

  // The specimen as it is, by place, for the rare place alone, and with secrets in its roles.
  static void addRuns(Project& project, const Specimen& specimen) {
    const Analysis& analysis = catalog().analysis(specimen.kind);
    const AnalysisEntry plain{"plain", specimen.kind, {}, {}, optionsIn(specimen.options)};
    project.analyses = {plain};
    const auto add = [&](const std::string& id) -> AnalysisEntry& {
      project.analyses.push_back(plain);
      project.analyses.back().id = id;
      return project.analyses.back();
    };
    if (analysis.description().takes.subgroups) {
      add("split").study.split = {"t_place"};
      add("few").study.where = "t_amount > 4000";
    }
    const std::vector<std::pair<const char*, TreeValue>> roles = {{"group", "t_place"},
                                                                  {"by", "t_place"},
                                                                  {"place", "t_place"},
                                                                  {"frequencies", "t_place"},
                                                                  {"controls", "t_place"},
                                                                  {"instruments", "t_place"},
                                                                  {"cluster", "t_id"},
                                                                  {"id", "t_id"},
                                                                  {"outcome", "t_stray"},
                                                                  {"child", "t_stray"},
                                                                  {"child", "t_amount"},
                                                                  {"outcome", "t_amount"},
                                                                  {"variables", TreeValue::List()}};
    for (const auto& [option, column] : roles) {
      if (analysis.options().find(option) == nullptr) continue;
      add(fmt::format("{} {}", option, column.display())).options.set(option, column);
    }
  }

  // Each of these is a way round, unless it gets only what was released.
  static void addBuildersOn(Project& project, const std::string& id, const Report& whole) {
    if (!whole.models.empty()) {
      project.analyses.push_back(
          {"table of " + id, "model-table", {}, {}, {{"analyses", TreeValue::List{id}}}});
    }
    if (!whole.figures.empty()) {
      const Fields part = {{"analysis", id}, {"figure", whole.figures.front().name}};
      project.analyses.push_back(
          {"sheet of " + id, kSheetKind, {}, {}, {{"figures", TreeValue::List{part}}}});
    }
    for (const ReportTable& table : whole.tables) {
      if (table.microdata || table.rows.size() < 10 || table.folded) continue;
      const std::string name = id + " " + table.name;
      project.data.push_back({name, ResultSource{id, table.name}});
      project.analyses.push_back({"describe " + name, "describe", {}, {}, {{"data", name}}});
    }
  }

  static ProjectResults resultsOf(const Project& project, Runner& runner) {
    Progress progress;
    return runProject(project, runner, progress);
  }

 private slots:
  void nothingPlantedLeaves_data() {
    QTest::addColumn<int>("index");
    for (int i = 0; i < std::ssize(specimens_); ++i) {
      QTest::addRow("%s %d", specimens_[i].kind.c_str(), i) << i;
    }
  }
  void nothingPlantedLeaves() {
    QFETCH(int, index);
    const ScratchFolder folder;
    Project project{.disclosure = rules_};
    std::set<double> extremes;
    Progress progress;
    for (const auto& [name, table] : specimens_[index].data()) {
      const Table secret = planted(table);
      writeTable(secret, folder.path(name + ".dta"), progress);
      project.data.push_back({name, FileSource{folder.path(name + ".dta")}});
      if (table.rows() >= 200) extremes.merge(extremesOf(secret, 9));
    }
    addRuns(project, specimens_[index]);
    Runner runner;
    for (const auto& [entry, outcome] : resultsOf(project, runner).analyses) {
      if (entry.id == "plain") QCOMPARE(outcome.messageToShow().c_str(), "");
      if (outcome.report) addBuildersOn(project, entry.id, *outcome.screening->wholeReport);
    }
    const ProjectResults results = resultsOf(project, runner);
    QCOMPARE(firstLeak(everyOutput(results), secrets_).c_str(), "");
    std::map<std::string, std::string> onScreen;
    for (const auto& [entry, outcome] : results.analyses) {
      onScreen[entry.id] = outcome.messageToShow();
      if (entry.id.ends_with(" of plain")) QCOMPARE(outcome.messageToShow().c_str(), "");
      if (!outcome.report) continue;
      onScreen[entry.id] += plainText(*outcome.screening->wholeReport);
      QCOMPARE((entry.id + firstExtreme(*outcome.report, extremes)).c_str(), entry.id.c_str());
      QCOMPARE((entry.id + firstUndeclared(outcome.screening->review)).c_str(), entry.id.c_str());
    }
    if (project.findAnalysis("split") != nullptr) QVERIFY(!firstLeak(onScreen, secrets_).empty());
    const Report& plain = *results.analyses.front().outcome.report;
    const Report& whole = *results.analyses.front().outcome.screening->wholeReport;
    // To withhold everything would pass too.
    const ReportTable& first = whole.tables.front();
    QVERIFY(4 * plain.table(first.name).rows.size() >= 3 * first.rows.size());
  }

  void everyExamplePasses_data() {
    QTest::addColumn<QString>("file");
    const QDir folder(QString::fromStdString(sourceFile("resources/examples").string()));
    for (const QFileInfo& file : folder.entryInfoList({"*.kinscope"})) {
      QTest::newRow(qPrintable(file.baseName())) << file.filePath();
    }
  }
  void everyExamplePasses() {
    QFETCH(QString, file);
    Project project = loadProject(file.toStdString(), sourceFile("resources"));
    project.disclosure = rules_;
    Runner runner;
    const ProjectResults results = resultsOf(project, runner);
    std::set<double> extremes;
    for (const DataResult& data : results.data) {
      QCOMPARE(data.outcome.message.c_str(), "");
      const TablePtr& table = data.outcome.table;
      if (table->rows() >= 500) extremes.merge(extremesOf(*table, 9));
    }
    for (const auto& [entry, outcome] : results.analyses) {
      QCOMPARE((entry.id + outcome.messageToShow()).c_str(), entry.id.c_str());
      // With a size, each row is a whole place.
      if (entry.options["size"].isNull()) {
        QCOMPARE((entry.id + firstExtreme(*outcome.report, extremes)).c_str(), entry.id.c_str());
      }
      QCOMPARE((entry.id + firstUndeclared(outcome.screening->review)).c_str(), entry.id.c_str());
      // To withhold everything would pass too.
      const Report& whole = *outcome.screening->wholeReport;
      QVERIFY2(whole.tables.empty() || !outcome.report->tables.empty(), entry.id.c_str());
      QVERIFY2(whole.figures.empty() || !outcome.report->figures.empty(), entry.id.c_str());
    }
  }
};

KINSCOPE_SUITE(PlantedSecretsTest)

}  // namespace kinscope

#include "planted_secrets_test.moc"
