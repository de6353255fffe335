#include "core/project/project_file.h"
#include "core/project/renaming.h"
#include "core/project/runner.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/support/tables.h"

namespace kinscope {

class DataStepsTest : public QObject {
  Q_OBJECT

  testing::ScratchFolder folder_;
  Progress progress_;

  Project parsed(std::string_view text) const { return parseProject(text, {folder_.path()}); }

  Project everyStep() const {
    folder_.write("people.csv", "x;y\nid;dad;town;pay;junk\n1;0;a;1,5;x\n2;1;b;-9;x\n");
    folder_.write("more.csv", "id,dad,town,pay\n3,1,a,4\n");
    folder_.write("towns.csv", "name,size\na,10\nb,20\n");
    return parsed(R"json({"format": 1, "data": {
      "people": {"path": "people.csv",
        "import": {"separator": ";", "decimal_mark": ",", "encoding": "UTF-8", "header_row": 2,
                   "date_order": "month-first", "types": {"town": "text"},
                   "missing_codes": [{"codes": [-9], "columns": ["pay"]}],
                   "columns": ["id", "dad", "town", "pay"]},
        "steps": [
          {"step": "append", "data": "more", "marker": "late"},
          {"step": "compute", "name": "pay", "formula": "2 * pay", "label": "Pay"},
          {"step": "look-up", "id": "id", "relative": "dad", "columns": ["pay"], "prefix": "dad_"},
          {"step": "filter", "formula": "id > 1"},
          {"step": "merge", "data": "towns", "keys": ["town"], "other_keys": ["name"]}],
        "computed": [{"name": "share", "formula": "size / total(size)"}],
        "filter": "late"},
      "more": {"path": "more.csv"}, "towns": {"path": "towns.csv"}}})json");
  }

 private slots:
  void tellsHowFarARecipeGot() {
    Project project = everyStep();
    project.data[0].computed[0].formula = "size / totl(size)";
    const Preparation got = Runner().load(project, "people", progress_).preparation;
    QCOMPARE(got.stages.size(), 6U);
    CHECK_CONTAINS(got.stages[2].report, "Replaces the column. Missing in 1 of 3 rows.");
    CHECK_CONTAINS(got.stages[4].report, "Keeps 2 of 3 rows.");
    CHECK_CONTAINS(got.stages[5].report, "2 of 2 rows matched");
    CHECK_CONTAINS(got.problem, "Did you mean “total”?");
    QCOMPARE(got.place.value_or(FormulaSpan()).begin, 7U);
    QVERIFY(!got.incomplete);
  }

  void replaysEveryStepInOrder() {
    const DataOutcome outcome = Runner().load(everyStep(), "people", progress_);
    QVERIFY2(outcome.table, outcome.message.c_str());
    CHECK_CELLS(*outcome.table,
                "id: 3 | dad: 1 | town: 'a' | pay: 8 | late: 1 | dad_pay: 3 | size: 10 | share: "
                "0.3333333333333333");
    QCOMPARE(outcome.table->column("dad_pay").title(), "Pay (dad)");
  }

  void savesWhatItRead() {
    const Project project = everyStep();
    QVERIFY(parsed(projectText(project, {folder_.path()})) == project);
    DataSet rebuilt{"people", project.data[0].source};
    rebuilt.setAllSteps(project.data[0].allSteps());
    QVERIFY(rebuilt == project.data[0]);
  }

  void followsARenamedOrChangedSource() {
    Project project = everyStep();
    renameData(project, "towns", "places");
    Runner runner;
    const TablePtr first = runner.load(project, "people", progress_).table;
    QVERIFY(first && first == runner.load(project, "people", progress_).table);
    folder_.write("towns.csv", "name,size\na,111\nb,20\n");
    CHECK_CELLS(runner.load(project, "people", progress_).table->column("size"), "111");
  }

  void namesTheStepThatFails() {
    Project project = everyStep();
    project.data[0].steps[3] = RowFilter{"idd > 1"};
    CHECK_CONTAINS(Runner().load(project, "people", progress_).message,
                   "Step 4, “Keep rows where idd > 1”: There is no column “idd”");
    project.data[0].steps[0] = AppendOptions{"people"};
    CHECK_CONTAINS(Runner().load(project, "people", progress_).message, "depends on itself");
  }

  void refusesUnknownChoices() {
    const auto with = [&](const std::string& keys) {
      return parsed(R"({"format": 1, "data": {"d": {"path": "d.csv", )" + keys + "}}}");
    };
    CHECK_ERROR(with(R"("import": {"seperator": ";"})"), "Did you mean “separator”?");
    CHECK_ERROR(with(R"("import": {"separator": "1"})"), "one of the characters");
    CHECK_ERROR(with(R"("import": {"types": {"a": "float"}})"), "numeric, text or date");
    CHECK_ERROR(with(R"("steps": [{"step": "shuffle"}])"), "drop or edit");
  }
};

KINSCOPE_SUITE(DataStepsTest)

}  // namespace kinscope

#include "data_steps_test.moc"
