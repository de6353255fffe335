#include "core/project/runner.h"

#include "core/project/project_file.h"
#include "core/project/result_json.h"
#include "tests/support/files.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class RunnerTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;
  Progress progress_;
  Project project_;

 private slots:
  void init() {
    folder_.write("d.csv", "x,g\n1,a\n2,a\n6,b\n,b\n");
    project_ = parseProject(R"({"format": 1,
      "data": {"d": {"path": "d.csv", "computed": [{"name": "twice", "formula": "2 * x"}]},
               "lost": {"path": "lost.csv"},
               "summary": {"analysis": "first", "table": "variables"}},
      "analyses": [
        {"id": "first", "kind": "describe",
         "options": {"data": "d", "by": "g", "frequencies": ["g"], "correlations": true}},
        {"id": "second", "kind": "describe", "options": {"data": "summary"}},
        {"id": "broken", "kind": "describe", "options": {"data": "lost"}}]})",
                            {folder_.path()});
  }

  void describesTheData() {
    const Report report = *Runner().run(project_, "first", progress_).report;
    QCOMPARE(report.value("n"), 4);
    QCOMPARE(cellOf(report.table("variables"), {{"name", "x"}}, "missing"), 1);
    QCOMPARE(cellOf(report.table("variables"), {{"name", "twice"}}, "sd"), std::sqrt(28.0));
    QCOMPARE(cellOf(report.table("groups"), {{"name", "x"}, {"group", "a"}}, "mean"), 1.5);
    QCOMPARE(cellOf(report.table("frequencies"), {{"value", "b"}}, "percent"), 50);
    QCOMPARE(cellOf(report.table("correlations"), {{"name", "x"}}, "r_twice"), 1);
  }

  void aChangedCodebookHasItsFileReadAgain() {
    const auto writeCodebook = [&](const std::string& place) {
      folder_.write("fixed.xml", "<codeBook><dataDscr><var name=\"x\"><location " + place +
                                     "/></var></dataDscr></codeBook>");
    };
    const Project project{
        .data = {{"fixed", FileSource{folder_.write("fixed.dat", "123\n456\n")}}}};
    Runner runner;
    writeCodebook("StartPos=\"1\" EndPos=\"3\"");
    const TablePtr first = runner.load(project, "fixed", progress_).table;
    QVERIFY(first != nullptr);
    QCOMPARE(first->column("x").numbers()[0], 123.0);
    QVERIFY(runner.load(project, "fixed", progress_).table == first);
    writeCodebook("StartPos=\"2\"  EndPos=\"3\"");  // longer, in case the clock is coarse
    const TablePtr second = runner.load(project, "fixed", progress_).table;
    QVERIFY(second != nullptr);
    QCOMPARE(second->column("x").numbers()[0], 23.0);
  }

  void repeatsOnlyWhatAChangeTouches() {
    Runner runner;
    const auto before = runner.run(project_, "second", progress_).report;
    QCOMPARE(before->value("n"), 3);
    QVERIFY(runner.run(project_, "second", progress_).report == before);
    folder_.write("d.csv", "x,g,extra\n1,a,5\n2,b,7\n");
    QCOMPARE(runner.run(project_, "second", progress_).report->value("n"), 4);
  }

  void oneFailureLeavesTheRest() {
    Runner runner;
    const Outcome broken = runner.run(project_, "broken", progress_);
    CHECK_CONTAINS(broken.message, "lost.csv");
    const std::string json =
        resultJson({{project_.analyses[2], broken},
                    {project_.analyses[0], runner.run(project_, "first", progress_)}});
    CHECK_CONTAINS(json, R"("status": "error")");
    CHECK_CONTAINS(json, R"("mean": null)");
  }

  void catchesACircle() {
    project_.analyses[0].options = {{"data", "summary"}};
    CHECK_CONTAINS(Runner().run(project_, "first", progress_).message, "depends on itself");
  }

  void recoversFromCancellation() {
    Runner runner;
    Progress cancelled;
    cancelled.cancel();
    QVERIFY_THROWS_EXCEPTION(Cancelled, runner.run(project_, "first", cancelled));
    QVERIFY(runner.run(project_, "first", progress_).report);
  }
};

KINSCOPE_SUITE(RunnerTest)

}  // namespace kinscope

#include "runner_test.moc"
