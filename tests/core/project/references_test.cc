#include "core/base/text.h"
#include "core/project/lesson_controls.h"
#include "core/project/project_file.h"
#include "core/project/reference_checks.h"
#include "core/project/renaming.h"
#include "core/project/runner.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class ReferencesTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;
  Progress progress_;
  Runner runner_;
  SourceColumns sources_ = runner_.sourceColumns(progress_);

  Project study(const std::string& data, const std::string& analyses = {}) {
    folder_.write("people.csv", "id,dad,x,town\n1,0,1,1\n2,1,4,2\n3,1,9,1\n4,2,7,2\n5,3,3,3\n");
    folder_.write("towns.csv", "town,x,size\n1,5,10\n2,6,30\n3,8,20\n");
    return parseProject(
        "{\"format\": 1, \"data\": {" + data + "}, \"analyses\": [" + analyses + "]}",
        {folder_.path()});
  }

  void rename(Project& project, const char* data, std::size_t position, const char* name) {
    auto step = std::get<ComputedColumn>(project.findData(data)->allSteps().at(position));
    step.name = name;
    replaceStep(project, data, position, step, sources_);
  }

  static std::string recipe(const Project& project, const char* data) {
    std::vector<std::string> titles;
    for (const Step& step : project.findData(data)->allSteps()) titles.push_back(stepTitle(step));
    return join(titles, "; ");
  }

  static std::string option(const Project& project, const char* id, const char* name) {
    return project.findAnalysis(id)->options[name].display();
  }

  static std::string namesOf(const std::set<ProjectItem>& items) {
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const ProjectItem& item : items) names.push_back(item.name);
    return join(names, " ");
  }

  std::string faultOf(const Project& project, const char* id) {
    return runner_.run(project, id, progress_).message;
  }

  Project journal() {
    return study(
        R"J("p": {"path": "people.csv", "computed": [{"name": "lx", "formula": "ln(x)"}]})J",
        R"J({"id": "regression", "kind": "regression",
                      "options": {"data": "p", "outcome": "id", "controls": ["lx"]}},
                     {"id": "other", "kind": "regression", "options": {"data": "p", "outcome": "x"}},
                     {"id": "table", "kind": "model-table",
                      "options": {"analyses": ["regression"], "hide": ["lx"]}})J");
  }

 private slots:
  void aRenameReachesTermsSubgroupsDesignsAndCombinations() {
    Project project = study(
        R"J("p": {"path": "people.csv", "parameters": {"most": 8}, "design": {"weights": "w"},
                  "computed": [{"name": "w", "formula": "x + most"}, {"name": "g", "formula": "1"}]})J",
        R"J({"id": "m", "kind": "regression", "where": "w > most", "split": ["g"],
             "options": {"data": "p", "outcome": "id"},
             "vary": {"option": "controls", "values": [["ln(w)"], ["w"]]}},
            {"id": "c", "kind": "combination",
             "options": {"formulas": [{"formula": "2 * b('m', 'ln(w)', '1; ln(w)')"}]}})J");
    project.findAnalysis("m")->options.set("controls", TreeValue::List{"w##i.g", "w^2"});
    QVERIFY(brokenItems(project, sources_).empty());
    QCOMPARE(faultOf(project, "c"), "");
    rename(project, "p", 0, "my weight");
    rename(project, "p", 1, "group");
    const Study& keys = project.findAnalysis("m")->study;
    QCOMPARE(option(project, "m", "controls"), "my weight##i.group, `my weight`^2");
    QCOMPARE(keys.where, "`my weight` > most");
    QCOMPARE(keys.split.at(0), "group");
    QCOMPARE(project.findData("p")->design.weights, "my weight");
    QCOMPARE(faultOf(project, "c"), "");
    project.remove(ProjectItem::analysis("m"));
    QVERIFY(brokenItems(project, sources_).contains(ProjectItem::analysis("c")));
  }

  void anIdIsNeverGivenAgain() {
    Project project = journal();
    project.remove(ProjectItem::analysis("regression"));
    project.remove(ProjectItem::analysis("other"));
    project.remove(ProjectItem::data("p"));
    project = parseProject(projectText(project, {}), {});
    QCOMPARE(project.add(AnalysisEntry{.kind = "regression"}), "regression_2");
    QCOMPARE(project.add(AnalysisEntry{"other", "regression"}), "other_2");
    QCOMPARE(project.add(DataSet{"p"}), "p_2");
    CHECK_CONTAINS(faultOf(project, "table"), "It has been removed");
  }

  void norIsOneThatAnOlderFileStillRefersTo() {
    Project project =
        study("", R"J({"id": "t", "kind": "model-table", "options": {"analyses": "describe"}},
                                    {"id": "r", "kind": "regression", "options": {"data": "gone"}})J");
    QCOMPARE(project.add(AnalysisEntry{.kind = "describe"}), "describe_2");
    QCOMPARE(project.add(DataSet{"gone"}), "gone_2");
    CHECK_ERROR(renameData(project, "gone_2", "gone"), "still refers");
  }

  void aRenameReachesFormulasAndLeavesTheRest() {
    Project project = study(R"J("p": {"path": "people.csv", "computed": [
        {"name": "ln", "formula": "ln(x)"},
        {"name": "y", "formula": "ln( (LN) ) +`ln`* ('ln' == 'ln')"},
        {"name": "ln", "formula": "ln + 1"}], "filter": "ln > 0"})J",
                            R"J({"id": "r", "kind": "regression",
        "options": {"data": "p", "outcome": "ln", "controls": ["i.ln", "x"]}})J");
    rename(project, "p", 0, "log x");
    QCOMPARE(recipe(project, "p"),
             "log x = ln(x); y = ln( (`log x`) ) +`log x`* ('ln' == 'ln'); "
             "log x = `log x` + 1; Keep rows where `log x` > 0");
    QCOMPARE(option(project, "r", "outcome"), "log x");
    QCOMPARE(option(project, "r", "controls"), "i.log x, x");
  }

  void aRenameReachesHiddenTerms() {
    Project project = journal();
    rename(project, "p", 0, "z");
    QCOMPARE(option(project, "table", "hide"), "z");
    QCOMPARE(faultOf(project, "table"), "");
  }

  void aColumnOfTheFileIsRenamedWhereItEnters() {
    Project project = journal();
    project.findData("p")->design.weights = "x";
    const auto edit = [&](const char* column, const ColumnEdit& wanted) {
      replaceStep(project, "p", openColumnEdit(project, "p", column, sources_), wanted, sources_);
    };
    edit("x", {"x", "pay"});
    edit("lx", {"lx", "lpay"});
    edit("pay", {.column = "x", .name = "wage", .missingCodes = {"9"}});
    QCOMPARE(recipe(project, "p"), "x: named wage; 9 missing; lx = ln(wage); lx: named lpay");
    QCOMPARE(option(project, "other", "outcome") + option(project, "table", "hide"), "wagelpay");
    QCOMPARE(project.findData("p")->design.weights, "wage");
    QVERIFY(parseProject(projectText(project, {}), {}) == project);
    CHECK_ERROR(edit("town", {"town", "lpay"}), "There is a column “lpay” already");
    removeStep(project, "p", 1, sources_);
    swapSteps(project, "p", 0, sources_);
    QCOMPARE(recipe(project, "p"), "lx = ln(x); x: named wage; 9 missing; lx: named lpay");
    removeStep(project, "p", 1, sources_);
    removeStep(project, "p", 1, sources_);
    project.findData("p")->design = {};
    QVERIFY(project == journal());
  }

  void aRenameReachesThroughReshapes() {
    Project project = study(
        R"J("t": {"path": "towns.csv"}, "p": {"path": "people.csv", "steps": [
        {"step": "compute", "name": "y", "formula": "x"},
        {"step": "recode", "column": "y", "data": "t", "from": "town", "to": "size", "unlisted": "keep"},
        {"step": "sort", "by": ["y"], "descending": true},
        {"step": "wide", "id": ["dad"], "index": "id", "columns": ["y"]},
        {"step": "collapse", "by": ["dad"], "columns": [{"name": "a", "formula": "mean(y_2)"},
                                                        {"name": "b", "formula": "count(y_3)"}]},
        {"step": "drop", "columns": ["a"]}]})J",
        R"J({"id": "d", "kind": "describe", "options": {"data": "p", "variables": ["b", "dad"]}})J");
    QVERIFY(parseProject(projectText(project, {}), {}) == project);
    rename(project, "p", 0, "z");
    addStep(project, "t", ColumnEdit{"size", "people"}, sources_);
    QCOMPARE(recipe(project, "p"),
             "z = x; Recode z from town to people in t; Sort by z, descending; Spread z over id, "
             "in a row for "
             "each dad; One row for each dad, with a = mean(z_2) and b = count(z_3); Drop a");
    auto collapse = std::get<CollapseOptions>(project.findData("p")->steps[4]);
    collapse.columns[1].name = "n";
    replaceStep(project, "p", 4, collapse, sources_);
    replaceStep(project, "p", openColumnEdit(project, "p", "dad", sources_),
                ColumnEdit{"dad", "pa"}, sources_);
    QCOMPARE(option(project, "d", "variables"), "n, pa");
    QCOMPARE(faultOf(project, "d"), "");
    QVERIFY(brokenItems(project, sources_).empty());
    replaceStep(project, "p", 6, DropOptions{{"n"}}, sources_);
    QCOMPARE(brokenItems(project, sources_).at(ProjectItem::analysis("d")), "No column “n”");
  }

  void aStubKeepsItsColumns() {
    Project project = study(
        R"J("p": {"path": "people.csv", "steps": [
        {"step": "compute", "name": "y1", "formula": "x"}, {"step": "compute", "name": "y2", "formula": "dad"},
        {"step": "long", "id": ["id"], "stubs": ["y"], "index": "t"}]})J",
        R"J({"id": "d", "kind": "describe", "options": {"data": "p", "variables": ["y", "t"]}})J");
    CHECK_ERROR(rename(project, "p", 0, "z"), "The stub “y”");
    QCOMPARE(namesOf(dependentsOfColumns(project, {"p", 1}, sources_)), "d");
    replaceStep(project, "p", 2, LongOptions{{"id"}, {"y"}, "wave"}, sources_);
    QCOMPARE(option(project, "d", "variables"), "y, wave");
  }

  void namesThatDeriveFromItFollow() {
    Project project = study(R"J(
      "t": {"path": "towns.csv", "computed": [{"name": "k", "formula": "town"},
                                              {"name": "id", "formula": "size / 2"}]},
      "p": {"path": "people.csv", "steps": [
        {"step": "compute", "name": "k", "formula": "town"},
        {"step": "merge", "data": "t", "keys": ["k"]},
        {"step": "look-up", "id": "id", "relative": "dad", "columns": ["id_t"], "prefix": "f_"}]},
      "pairs": {"analysis": "d", "table": "correlations", "filter": "r_id_t > 0"})J",
                            R"J({"id": "d", "kind": "describe",
        "options": {"data": "p", "variables": ["x_t", "id_t", "f_id_t"], "correlations": true}})J");
    QCOMPARE(runner_.load(project, "pairs", progress_).message, "");
    rename(project, "t", 1, "half");
    QCOMPARE(option(project, "d", "variables"), "x_t, half, f_half");
    QCOMPARE(project.findData("pairs")->filter, "r_half > 0");

    rename(project, "t", 0, "key");
    const auto merge = std::get<MergeOptions>(project.findData("p")->steps[1]);
    QCOMPARE(join(merge.keys, "") + " " + join(merge.otherKeys, ""), "k key");

    renameData(project, "t", "towns", sources_);
    auto lookUp = std::get<LookUpOptions>(project.findData("p")->steps[2]);
    lookUp.prefix = "father_";
    replaceStep(project, "p", 2, lookUp, sources_);
    QCOMPARE(option(project, "d", "variables"), "x_towns, half, father_half");
    QCOMPARE(runner_.load(project, "pairs", progress_).message, "");
  }

  void aNewColumnDoesNotTakeThePlaceOfAMergedOne() {
    Project project = study(R"J("s": {"path": "people.csv"}, "t": {"path": "towns.csv"},
      "p": {"path": "people.csv", "filter": "size > 10", "steps": [
        {"step": "merge", "data": "s", "keys": ["id"]},
        {"step": "merge", "data": "t", "keys": ["town"]}]})J");
    addStep(project, "s", ComputedColumn{"size", "1"}, sources_);
    QCOMPARE(project.findData("p")->filter, "size_t > 10");
  }

  void anAppendKeepsItsColumnsMatched() {
    Project project = study(R"J(
      "t": {"path": "towns.csv", "computed": [{"name": "lx", "formula": "ln(x)"}]},
      "p": {"path": "people.csv", "steps": [{"step": "compute", "name": "lx", "formula": "ln(x)"},
                                            {"step": "compute", "name": "size", "formula": "1"},
                                            {"step": "append", "data": "t", "marker": "m"}],
            "filter": "m + lx > 0"})J");
    rename(project, "p", 0, "log_x");
    QCOMPARE(recipe(project, "t"), "log_x = ln(x)");
    replaceStep(project, "p", 2, AppendOptions{"t", "added"}, sources_);
    QCOMPARE(project.findData("p")->filter, "added + log_x > 0");
    const Project before = project;
    CHECK_ERROR(rename(project, "p", 1, "n"), "The name “size” must stay");
    QVERIFY(project == before);
  }

  void aSecondSampleKeepsItsNamesAndAComparedCurveFollows() {
    const std::string computed = R"J("computed": [{"name": "z", "formula": "x"}]})J";
    Project project = study(
        R"J("p": {"path": "people.csv", )J" + computed + R"J(, "t": {"path": "towns.csv", )J" +
            computed + R"J(, "q": {"path": "people.csv", )J" + computed,
        R"J({"id": "iv", "kind": "two-sample-iv", "options": {"data": "p", "regressor_data": "t",
                   "outcome": "id", "endogenous": ["size"], "instruments": ["z"], "weights": "z"}},
                  {"id": "c", "kind": "mobility-curve", "options": {"data": "p", "by": ["z"],
                   "compare": [{"data": "q"}]}})J");
    rename(project, "p", 0, "w");
    QCOMPARE(option(project, "iv", "instruments") + option(project, "iv", "weights"), "ww");
    QCOMPARE(option(project, "iv", "regressor_instruments"), "z");
    QCOMPARE(option(project, "iv", "regressor_weights"), "z");
    QCOMPARE(recipe(project, "t"), "z = x");
    QCOMPARE(recipe(project, "q"), "w = x");
    QCOMPARE(option(project, "c", "by"), "w");
  }

  void aRenameNeverTakesTheNameOfAColumnInUse() {
    Project project = journal();
    CHECK_ERROR(rename(project, "p", 0, "x"), "Two columns would be named “x”");
    rename(project, "p", 0, "town");
    QCOMPARE(option(project, "regression", "controls"), "town");
  }

  void aTypedColumnIsRenamedEverywhere() {
    Project project = study(R"J("m": {"columns": ["kin", "r"], "rows": [], "filter": "r > 0"})J",
                            R"J({"id": "fit", "kind": "kinship-fit",
                                 "options": {"data": "m", "path": "kin", "correlation": "r"}})J");
    renameColumnOfTyped(project, "m", 1, "rho");
    QCOMPARE(project.data[0].filter + option(project, "fit", "correlation"), "rho > 0rho");
  }

  void saysWhatDependsOnAThingAndWhatIsBroken() {
    Project project = journal();
    project.lesson.push_back({.analysis = "table"});
    QCOMPARE(namesOf(dependentsOf(project, ProjectItem::data("p"))), " other regression table");
    QCOMPARE(namesOf(dependentsOfColumns(project, {"p", 1}, sources_)), " regression table");
    QVERIFY(brokenItems(project, sources_).empty());

    project.data[0].computed.clear();
    QVERIFY(brokenItems(project).empty());  // the file might have such a column
    auto broken = brokenItems(project, sources_);
    QCOMPARE(broken.size(), 3U);
    QCOMPARE(broken[ProjectItem::analysis("regression")], "No column “lx”");
    QCOMPARE(broken[{}], "Needs a broken analysis");
  }

  void aCircleOfDataSetsEnds() {
    Project project = study(R"J(
      "a": {"path": "people.csv", "steps": [{"step": "compute", "name": "z", "formula": "x"},
                                            {"step": "append", "data": "b"}], "filter": "z > 1"},
      "b": {"path": "towns.csv", "steps": [{"step": "merge", "data": "a", "keys": ["town"]}]})J");
    QVERIFY(brokenItems(project, sources_).empty());
    rename(project, "a", 0, "w");
    QCOMPARE(project.data[0].filter, "w > 1");
  }

  void onlySimulatedDataHaveANewSample() {
    Project project = study(R"J("p": {"path": "people.csv"}, "s": {"simulation": "incomes"})J",
                            R"J({"id": "real", "kind": "mobility-curve", "options": {"data": "p"}},
                                {"id": "drawn", "kind": "mobility-curve", "options": {"data": "s"}},
                                {"id": "itself", "kind": "simulate-curve"})J");
    QVERIFY(!canDrawNewSample(project, "real"));
    QVERIFY(canDrawNewSample(project, "drawn") && canDrawNewSample(project, "itself"));
    drawNewSample(project);
    QCOMPARE(option(project, "real", "seed"), "");
    QCOMPARE(option(project, "drawn", "seed"), "1001");
  }
};

KINSCOPE_SUITE(ReferencesTest)

}  // namespace kinscope

#include "references_test.moc"
