#include "core/project/analysis_names.h"

#include <random>
#include <set>

#include "core/analyses/catalog.h"
#include "core/base/text.h"
#include "core/project/project_file.h"
#include "core/project/project_results.h"
#include "core/report/text_writer.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class AnalysisNamesTest : public QObject {
  Q_OBJECT

  static Project survey() {
    const auto labelled = [](const char* name, const char* from, const char* label) {
      return ComputedColumn{name, from, label};
    };
    Project project;
    for (const char* name : {"psid", "second"}) {
      project.add(DataSet{.name = name,
                          .source = FileSource{sourceFile("resources/examples/psid1976.csv")},
                          .computed = {labelled("own", "education", "Education"),
                                       labelled("dad", "feducation", "Father’s education")}});
    }
    return project;
  }

  static AnalysisEntry regression(const Fields& more = {}, Study study = {}) {
    AnalysisEntry entry{.kind = "regression",
                        .options = {{"data", "psid"}, {"outcome", "own"}, {"controls", "dad"}},
                        .study = std::move(study)};
    for (const auto& option : more.entries()) entry.options.set(option.name, option.value);
    return entry;
  }

  // Joined by " | ".
  static std::string namesOf(const std::vector<AnalysisEntry>& entries) {
    Project project = survey();
    for (const AnalysisEntry& entry : entries) project.add(entry);
    const AnalysisNames names(project);
    std::vector<std::string> all;
    for (const std::string& id : project.analysisIds()) all.push_back(names.of(id));
    return join(all, " | ");
  }

  static TreeValue terms(const std::vector<std::string>& names) { return TreeValue::listOf(names); }

 private slots:
  void aNameSaysWhatIsEstimatedOnWhom() {
    QCOMPARE(namesOf({regression({}, {.where = "city == \"yes\""})}),
             "Education on father’s education, city only");
    QCOMPARE(
        namesOf({regression({{"outcome", "ln(wage)"}, {"controls", terms({"age^2", "i.kids"})}},
                            {.where = "age<50 & city!=\"yes\"", .split = {"college"}})}),
        "Log wage on age² and kids dummies, age < 50, not city, by college");
    QCOMPARE(namesOf({regression({{"endogenous", "dad"}, {"instruments", "dad##age"}})}),
             "Education on father’s education, instrumented by father’s education × age");
    QCOMPARE(namesOf({regression({}, {.where = "age > 3 | ("})}),
             "Education on father’s education, where age > 3 | (");
    QCOMPARE(namesOf({regression({}, {.where = "!missing(dad) & area == \"Latin America\""})}),
             "Education on father’s education, father’s education known, Latin America only");
    const Variation vary{.name = "controls", .values = {terms({"dad"}), terms({"dad", "age"})}};
    QCOMPARE(namesOf({regression({}, {.vary = vary})}),
             "Education on father’s education and age, varying the regressors");
    QCOMPARE(namesOf({{.kind = "regression"}}), "How does one variable depend on others?");
  }

  void aFilesLabelsAreUsedOnceItIsRead() {
    Project project = survey();
    project.add(regression({{"outcome", "y"}, {"controls", "x"}}, {.where = "sex == 2"}));
    const std::vector<double> none;
    auto table = std::make_shared<const Table>(
        std::vector{Column::numeric("y", none, {"AFQT score"}),
                    Column::numeric("x", none, {std::string(41, 'q')}),
                    Column::numeric("sex", none, {"Sex", {{2, "Women"}}})});
    QCOMPARE(AnalysisNames(project).of("regression"), "Y on x, sex = 2");
    QCOMPARE(AnalysisNames(project, [&](auto&) { return table; }).of("regression"),
             "AFQT score on x, women only");
  }

  void namesakesSayHowTheyDiffer() {
    const std::string base = "Education on father’s education";
    QCOMPARE(namesOf({regression(), regression({{"cluster", "age"}}),
                      regression({{"cluster", "age"}, {"constant", false}}), regression()}),
             fmt::format("{0} | {0}, clusters: age | {0}, constant: off | {0} (2)", base));
    QCOMPARE(namesOf({regression(), regression({{"data", "second"}})}),
             fmt::format("{0}, in psid | {0}, in second", base));
    QCOMPARE(namesOf({regression(), regression({}, {.resample = Bootstrap()})}),
             fmt::format("{0} | {0}, 999 bootstrap draws", base));
    QCOMPARE(namesOf({regression({{"controls", terms({"a", "b", "c", "d"})}}),
                      regression({{"controls", terms({"a", "b", "c", "d", "e"})}})}),
             "Education on a, b and others | Education on a, b and others, with e");
  }

  void theUsersTitleWins() {
    AnalysisEntry mine = regression(), old = regression({}, {.where = "city"});
    mine.title = "Baseline (copy)";
    old.title = "How does one variable depend on others? (copy) (copy)";
    QCOMPARE(namesOf({mine, old, mine}),
             "Baseline (copy) | Education on father’s education, city only | Baseline (copy) (2)");
  }

  void everyPatternNamesOptionsOfItsKind() {
    for (const auto& kind : catalog().analyses) {
      for (const std::string& pattern : kind->description().names) {
        for (const std::string& piece : split(pattern, '{')) {
          if (piece.find('}') == std::string::npos) continue;
          const OptionSet* options = &kind->options();
          for (const std::string& name : split(split(piece, '}').front(), '.')) {
            const Option* option = options != nullptr ? options->find(name) : nullptr;
            QVERIFY2(option != nullptr, pattern.c_str());
            const auto* records = dynamic_cast<const RecordsOptionBase*>(option);
            options = records != nullptr ? &records->fields() : nullptr;
          }
        }
      }
    }
  }

  void everyExampleCanNameItsAnalyses() {
    const std::filesystem::path resources = sourceFile("resources");
    for (const auto& file : std::filesystem::directory_iterator(resources / "examples")) {
      if (file.path().extension() != ".kinscope") continue;
      Project project = loadProject(file.path(), resources);
      for (AnalysisEntry& entry : project.analyses) entry.title.clear();
      const AnalysisNames names(project);
      for (const AnalysisEntry& entry : project.analyses) {
        const std::string name = names.of(entry.id);
        QVERIFY2(!name.starts_with(catalog().analysis(entry.kind).description().question) &&
                     name.find('{') == std::string::npos && !name.ends_with(" (2)"),
                 name.c_str());
      }
    }
  }

  void anyOptionsGiveDistinctNames() {
    std::mt19937 random(17);
    const TreeValue::List values = {
        {}, true, 3, "psid", "age", "a#(", "b(\"x\", \"y\")", terms({"own", ""}), Fields{{"a", 1}}};
    Project project = survey();
    for (int i = 0; i < 200; ++i) {
      const Analysis& kind = *catalog().analyses[random() % catalog().analyses.size()];
      AnalysisEntry entry{.id = "x", .kind = kind.description().kind};
      for (const Option* option : kind.options().all()) {
        entry.options.set(option->name(), values[random() % values.size()]);
      }
      project.add(entry);
    }
    const AnalysisNames names(project);
    std::set<std::string> distinct;
    for (const std::string& id : project.analysisIds()) distinct.insert(names.of(id));
    QCOMPARE(distinct.size(), project.analyses.size());
    QVERIFY(!distinct.contains(""));
  }

  void noResultShowsAnId() {
    Project project = survey();
    AnalysisEntry model = regression({}, {.where = "city == \"yes\""});
    model.id = "secret_2";
    project.add(model);
    const std::string formula = R"(2 * b("secret_2", "dad"))";
    const auto combination = [](const std::string& text) {
      return AnalysisEntry{.kind = "combination",
                           .options = {{"formulas", TreeValue::List{Fields{{"formula", text}}}}}};
    };
    project.add(combination(formula));
    project.add(combination(R"(b("secret_2", "nothing"))"));
    project.add(AnalysisEntry{.kind = "model-table", .options = {{"analyses", "secret_2"}}});
    Runner runner;
    Progress progress;
    const auto allText = [&] {
      std::string text;
      for (const auto& [entry, outcome] : runProject(project, runner, progress).analyses) {
        text += entry.title + outcome.message + (outcome.report ? plainText(*outcome.report) : "");
      }
      return text;
    };
    const std::string shown = R"(2 * b("Education on father’s education, city only", "dad"))";
    CHECK_CONTAINS(allText(), shown);
    QVERIFY(allText().find("secret_2") == std::string::npos);
    QCOMPARE(runner.names(project).withNames(formula), shown);
    QCOMPARE(runner.names(project).withIds(shown), formula);

    project.analyses.front().title = "Towns";
    CHECK_CONTAINS(allText(), R"(2 * b("Towns", "dad"))");
    project.remove(ProjectItem::analysis("secret_2"));
    CHECK_CONTAINS(allText(), "removed");
    QVERIFY(allText().find("secret_2") == std::string::npos);
    QCOMPARE(runner.names(project).withIds(runner.names(project).withNames(formula)), formula);
  }

  void aReadingWarningReachesOnlyThoseThatUseItsColumn() {
    const ScratchFolder folder;
    std::string text = "y,x,answer,income\n";
    for (int i = 0; i < 60; ++i) {
      text += fmt::format("{},{},{},{}\n", i % 7, i % 5, i % 2 ? "yes" : "Yes",
                          i % 10 == 0 ? 99999 : 100 + i);
    }
    Project project;
    project.add(DataSet{.name = "psid", .source = FileSource{folder.write("a.csv", text)}});
    const auto warnings = [&](const AnalysisEntry& entry) {
      Progress progress;
      const std::string id = project.add(entry);
      const std::string all = join(Runner().run(project, id, progress).report->warnings, " ");
      return std::string(all.find("“answer”") != std::string::npos ? "answer " : "") +
             (all.find("“income”") != std::string::npos ? "income" : "");
    };
    const Fields plain{{"outcome", "y"}, {"controls", "x"}};
    QCOMPARE(warnings(regression(plain)), "");
    QCOMPARE(warnings(regression({{"outcome", "ln(income)"}, {"controls", "x"}})), "income");
    QCOMPARE(warnings(regression(plain, {.where = "answer == \"yes\""})), "answer ");
    QCOMPARE(warnings({.kind = "describe", .options = {{"data", "psid"}}}), "answer income");
    project.data.front().filter = "income > 0";
    QCOMPARE(warnings(regression(plain)), "income");
  }
};

KINSCOPE_SUITE(AnalysisNamesTest)

}  // namespace kinscope

#include "analysis_names_test.moc"
