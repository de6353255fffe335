#include "core/project/project_file.h"

#include "core/base/atomic_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class ProjectFileTest : public QObject {
  Q_OBJECT

  static Project parsed(const std::string& text) { return parseProject(text, {"/study"}); }

 private slots:
  void savesAndReopensWhole() {
    const ScratchFolder folder;
    Project project{.title = "Muñoz \"and\" Öckert"};
    project.add(DataSet{.name = "sons",
                        .source = FileSource{folder.path("raw/sons.csv")},
                        .computed = {{"log_income", "ln(income)"}},
                        .filter = "age >= 30"});
    project.add(DataSet{.name = "typed", .source = TypedSource{{"a", "b"}, {{"1", ""}}}});
    project.add(DataSet{.name = "pairs", .source = ResultSource{"ige", "coefficients"}});
    project.add(AnalysisEntry{
        .id = "ige",
        .kind = "from-a-later-release",
        .options = {{"h", 0.1 + 0.2}, {"list", TreeValue::List{1, "two", Fields{{"x", true}}}}},
        .figures = {{"curve", {.y = {.title = "", .min = -1}, .heightCm = 7, .greyscale = true}}}});
    saveProject(project, folder.path("study.kinscope"));
    QVERIFY(loadProject(folder.path("study.kinscope")) == project);
    CHECK_CONTAINS(contentsOf(folder.path("study.kinscope")), R"("path": "raw/sons.csv")");
  }

  void refersToBundledDataOnAnyMachine() {
    const Project project{.data = {{"d", FileSource{"/opt/kinscope/examples/d.csv"}}}};
    const std::string text = projectText(project, {"/study", "/opt/kinscope"});
    QCOMPARE(
        pathText(
            std::get<FileSource>(parseProject(text, {"/x", "/elsewhere"}).data[0].source).path),
        "/elsewhere/examples/d.csv");
  }

  void namesWhatIsWrong() {
    CHECK_ERROR(parsed(R"({"format": 2, "novelty": 1})"), "format 2");
    CHECK_ERROR(parsed("{\"format\": 1,\n  oops}"), "line 2, column 3");
    CHECK_ERROR(parsed(R"({"format": 1, "format": 1})"), "appears twice");
    CHECK_ERROR(parsed(std::string(10000, '[')), "nested");
    CHECK_ERROR(parsed(R"({"format": 1, "data": {"d": {"path": "d.csv", "filtr": "x"}}})"),
                "Did you mean “filter”?");
    CHECK_ERROR(parsed(R"({"format": 1, "analyses": [{"id": "a", "kind": "k"},
                                                     {"id": "a", "kind": "k"}]})"),
                "Two analyses have the id “a”");
    CHECK_ERROR(loadProject("/no/such.kinscope"), "such.kinscope");
  }
};

KINSCOPE_SUITE(ProjectFileTest)

}  // namespace kinscope

#include "project_file_test.moc"
