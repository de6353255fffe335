#include <fmt/core.h>

#include "core/base/text.h"
#include "core/project/checker_file.h"
#include "core/project/project_file.h"
#include "core/project/result_json.h"
#include "core/report/text_writer.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

// On the 753 women of the PSID, of whom 606 have no young child, 118 one, 26 two and 3 three.
class DisclosureRulesTest : public QObject {
  Q_OBJECT

  static Project projectWith(std::string_view rules, std::string_view analyses,
                             std::string_view data = "") {
    return parseProject(
        fmt::format(
            R"j({{"format": 1, "disclosure": {}, "analyses": [{}], "data": {{{})j"
            R"j("d": {{"path": "psid1976.csv", "computed": [{{"name": "three", "formula": "youngkids == 3"}},)j"
            R"j({{"name": "wealth", "formula": "1 + 1e6 * (_n == 5)"}}, {{"name": "pid", "formula": "mod(_n, 8)"}}]}}}}}})j",
            rules, analyses, data),
        {sourceFile("resources/examples")});
  }
  static Outcome outcomeOf(const Project& project) {
    Progress progress;
    return Runner().run(project, project.analyses.back().id, progress);
  }
  static std::string entry(std::string_view kind, std::string_view options,
                           std::string_view keys = "") {
    return fmt::format(R"({{"id": "a", "kind": "{}", {} "options": {{"data": "d", {}}}}})", kind,
                       keys, options);
  }
  static Report run(std::string_view analyses, std::string_view rules = R"({"min_count": 10})") {
    const Outcome outcome = outcomeOf(projectWith(rules, analyses));
    if (!outcome.report) throw Error(outcome.message);
    return *outcome.report;
  }
  static std::string column(const ReportTable& table, std::string_view name) {
    std::vector<std::string> cells;
    for (const auto& row : table.rows) {
      cells.push_back(formatCell(row.at(table.columnIndex(name)), Format::exact()));
    }
    return join(cells, " ");
  }
  static std::string termsOf(std::string_view controls) {
    const Report report =
        run(entry("regression", fmt::format(R"("outcome": "hours", "controls": [{}])", controls)));
    std::vector<std::string> terms;
    for (const auto& row : report.table("coefficients").rows) terms.push_back(row[0].key());
    return join(terms, " ");
  }

 private slots:
  void theRulesAreSavedAndChecked() {
    const Project project =
        projectWith(R"({"min_count": 5, "min_df": 10, "dominance": 0.9,)"
                    R"("significant_digits": 4, "round_counts": 5, "person": "pid"})",
                    "");
    QVERIFY(project.disclosure == (DisclosureRules{5, 10, 0.9, 4, 5, {"pid"}}));
    QVERIFY(parseProject(projectText(project, {}), {}) == project);
    CHECK_ERROR(projectWith("{}", ""), "“min_count” is missing");
    CHECK_ERROR(projectWith("10", ""), "disclosure");
    CHECK_ERROR(projectWith(R"({"min_count": 2.5})", ""), "a whole number");
    CHECK_ERROR(projectWith(R"({"min_count": 5, "dominance": 90})", ""), "such as 0.9");
    CHECK_ERROR(projectWith(R"({"min_count": 5, "min_dof": 9})", ""), "min_df");
  }

  void aSoundRegressionComesOutWhole() {
    const std::string analysis = entry(
        "regression", R"("outcome": "hours", "controls": ["age", "city"],)"
                      R"("endogenous": "education", "instruments": ["feducation", "meducation"])");
    const Outcome outcome =
        outcomeOf(projectWith(R"({"min_count": 10, "min_df": 10, "dominance": 0.9})", analysis));
    QVERIFY(!outcome.screening->review.withholdsAnything());
    Report released = *outcome.report;
    released.notes.pop_back();
    QCOMPARE(plainText(released), plainText(run(analysis, "null")));
  }

  void describeLosesExtremesAndSmallCells() {
    const Report report = run(entry("describe", R"("variables": ["age", "three", "wealth"],)"
                                                R"("frequencies": "youngkids", "by": "youngkids")"),
                              R"({"min_count": 10, "dominance": 0.9})");
    QCOMPARE(column(report.table("variables"), "max").c_str(), "× × ×");
    QCOMPARE(column(report.table("variables"), "mean").c_str(), "42.5378 × ×");
    QCOMPARE(column(report.table("frequencies"), "value").c_str(), "0 1 2");
    QCOMPARE(column(report.table("frequencies"), "count").c_str(), "606 118 ×");
    QVERIFY(column(report.table("groups"), "n").starts_with("606 118 × 606"));
  }

  void aDummyForFewPeopleIsWithheld() {
    QCOMPARE(termsOf(R"("age", "i.youngkids")").c_str(), "age youngkids=1 youngkids=2 _cons");
    QCOMPARE(termsOf(R"("age", "three")").c_str(), "age _cons");
    QCOMPARE(termsOf(R"("age", "1 - three")").c_str(), "age");
    QCOMPARE(termsOf("\"age\", \"age#three\"").c_str(), "age _cons");
    QCOMPARE(termsOf(R"("age", "ib3.youngkids")").c_str(), "age");
    const Report absorbed = run(entry(
        "regression", R"("outcome": "hours", "controls": ["age", "three"], "absorb": "city")"));
    QCOMPARE(absorbed.table("coefficients").rows.size(), 2u);
  }

  void aSmallGroupGoesAndAnotherLosesItsCount() {
    const Report report = run(entry("regression", R"("outcome": "hwage", "controls": "age")",
                                    R"("split": ["youngkids"],)"));
    QCOMPARE(column(report.table("runs"), "split").c_str(), "0 1 2");
    QCOMPARE(column(report.table("runs"), "n").c_str(), "606 118 ×");
    QCOMPARE(column(report.table("runs"), "df").c_str(), "604 116 ×");
    QCOMPARE(report.table("coefficients").rows.size(), 6u);
    QCOMPARE(column(report.table("equality"), "groups").c_str(), "3");
    QVERIFY(plainText(report).find("26 rows") == std::string::npos);
  }

  void rowsOfOnePersonCountOnce() {
    const std::string analysis = entry("regression", R"("outcome": "hours", "controls": "age")");
    QVERIFY(run(analysis, R"({"min_count": 9, "person": "pid"})").tables.empty());
    QVERIFY(!run(analysis, R"({"min_count": 8, "person": "pid"})").tables.empty());
    CHECK_CONTAINS(run(analysis, R"({"min_count": 9, "person": "pnr"})").warnings.at(0),
                   "each row counts as one");
  }

  void whatBuildsOnAnAnalysisGetsOnlyWhatWasReleased() {
    const std::string model =
        entry("regression", R"("outcome": "hours", "controls": ["age", "three"])");
    const auto combined = [&](const char* term) {
      return run(model +
                 fmt::format(R"j(, {{"id": "c", "kind": "combination",)j"
                             R"j("options": {{"formulas": [{{"formula": "b('a', '{}')"}}]}}}})j",
                             term));
    };
    QCOMPARE(combined("age").tables[0].rows[0][1].number(),
             run(model, "null").tables[0].rows[0][1].number());
    CHECK_ERROR(combined("three"), "disclosure control");

    const Project project =
        projectWith(R"({"min_count": 10})", entry("describe", R"("frequencies": "youngkids")"),
                    R"("cells": {"analysis": "a", "table": "frequencies"},)");
    Progress progress;
    const TablePtr cells = Runner().load(project, "cells", progress).table;
    QCOMPARE(cells->rows(), 3u);
    QVERIFY(cells->column("count").missingAt(2));
  }

  void aChangeOfRulesIsNeverServedFromMemory() {
    Project project = projectWith("null", entry("describe", R"("variables": "age")"));
    Runner runner;
    Progress progress;
    const auto maximum = [&] {
      return column(runner.run(project, "a", progress).report->table("variables"), "max");
    };
    QCOMPARE(maximum().c_str(), "60");
    project.disclosure.emplace();
    QCOMPARE(maximum().c_str(), "×");
    project.disclosure.reset();
    QCOMPARE(maximum().c_str(), "60");
  }

  void errorsCiteNoRowButTheScreenDoes() {
    const Outcome outcome =
        outcomeOf(projectWith(R"({"min_count": 10})",
                              entry("regression", R"("outcome": "hours", "weights": "age - 31")")));
    CHECK_CONTAINS(outcome.message, "is negative in row […] (-[…])");
    CHECK_CONTAINS(outcome.messageToShow(), "is negative in row 2 (-1)");
  }

  void theCheckerSeesTheSmallestCounts() {
    const Project project =
        projectWith(R"({"min_count": 10, "round_counts": 5})",
                    entry("describe", R"("variables": "age", "frequencies": "youngkids")"));
    Runner runner;
    Progress progress;
    const ProjectResults results = runProject(project, runner, progress);
    const Finding* finding =
        results.analyses[0].outcome.screening->review.find(Finding::Output::Table, "frequencies");
    QCOMPARE(finding->fewest, 3);
    QCOMPARE(finding->fewestReleased, 118);
    QVERIFY(checkerText(results).starts_with("NOT FOR RELEASE"));
    CHECK_CONTAINS(checkerText(results), "a total that would give a withheld cell away");
    QCOMPARE(results.data[0].rows.number(), 755);
    QVERIFY(resultJson(results.analyses).find("753") == std::string::npos);
  }
};

KINSCOPE_SUITE(DisclosureRulesTest)

}  // namespace kinscope

#include "disclosure_rules_test.moc"
