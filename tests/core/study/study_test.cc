#include <fmt/core.h>

#include "core/analyses/workspace.h"
#include "core/options/scalar_options.h"
#include "core/project/project_file.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

// Two kept values, one built on the other.
struct KeptSums {
  int sum(const Inputs& inputs, Workspace&) const { return ++made, inputs[a] + inputs[b]; }
  int product(const Inputs& inputs, Workspace& workspace) const {
    return ++made, workspace.keep<&KeptSums::sum>(*this) * inputs[c];
  }

  OptionSet options;
  IntegerOption a{options, {"a"}, {1}}, b{options, {"b"}, {1}}, c{options, {"c"}, {1}},
      unread{options, {"unread"}, {1}};
  mutable int made = 0;
};

class StudyTest : public QObject {
  Q_OBJECT

  const std::string data_ = R"("d": {"path": "psid1976.csv"})";

  static std::string model(const std::string& id, const std::string& outcome,
                           const std::string& keys = {}, const std::string& options = {}) {
    return fmt::format(R"({{"id": "{}", "kind": "regression", {} "options": {{{} "data": "d",
                            "outcome": "{}", "controls": ["feducation"]}}}})",
                       id, keys, options, outcome);
  }
  Report run(const std::string& keys, const std::string& options = {}) const {
    return runInProject(data_, model("m", "education", keys + ",", options), "m");
  }
  // The formula is written with ' for ".
  Report combine(const std::string& models, const std::string& formula) const {
    return runInProject(data_,
                        models + fmt::format(R"(, {{"id": "c", "kind": "combination",
        "options": {{"formulas": [{{"name": "it", "formula": "{}"}}]}}}})",
                                             formula),
                        "c");
  }
  static double combined(const Report& report, const char* column) {
    return cellOf(report.table("estimates"), {{"name", "it"}}, column);
  }
  static double slope(const Report& report, Fields where, const char* column = "estimate") {
    where.set("term", "feducation");
    return cellOf(report.table("coefficients"), where, column);
  }

 private slots:
  void groupsAndVariantsCross() {
    const Report report = run(R"("split": ["city", "college"],
                                 "vary": {"option": "outcome", "values": ["education", "hours"]})");
    const Report one = runInProject(
        data_, model("m", "hours", R"("where": "city == 'no' & college == 'yes'",)"), "m");
    CHECK_NEAR(slope(report, {{"split", "no, yes"}, {"variant", "hours"}}, "se"),
               slope(one, {}, "se"), 0);
    CHECK_NEAR(cellOf(report.table("runs"), {{"split", "no, yes"}, {"variant", "hours"}}, "n"),
               one.value("n"), 0);
    QCOMPARE(report.table("runs").rows.size(), 8U);
    QCOMPARE(report.table("equality").rows.size(), 2U);
    QVERIFY(report.figures.front().name == "comparison");
    CHECK_CONTAINS(notesOf(one), "Only rows where city == 'no' & college == 'yes'");
  }

  // R: oneway.test(education ~ pmin(oldkids, 3)).
  void equalityOfMeansIsWelchsTest() {
    const Report report = runStudy(
        "regression", {{"data", "d"}, {"outcome", "education"}}, {.split = {"st"}},
        {{"d", withColumn(exampleData("psid1976.csv"), "st", "cond(oldkids > 3, 3, oldkids)")}});
    CHECK_NEAR(cellOf(report.table("equality"), {}, "statistic"), 5.562520107, 1e-7);
    CHECK_NEAR(cellOf(report.table("equality"), {}, "p"), 0.000954261721, 1e-10);
  }

  void equalityAllowsForClustersThatSpanGroups() {
    const Report apart = run(R"("split": "city")", R"("cluster": "experience",)");
    const Report pooled =
        runInProject(data_, R"({"id": "m", "kind": "regression", "options": {"data": "d",
        "outcome": "education", "controls": "feducation##city", "cluster": "experience"}})",
                     "m");
    const double t = cellOf(pooled.table("coefficients"), {{"term", "feducation#city=yes"}}, "t");
    CHECK_NEAR(cellOf(apart.table("equality"), {}, "statistic") / (t * t), 1, 0.01);
  }

  void aFormulaGivesGroups() {
    const Report report = run(R"("split": "age >= 40")");
    CHECK_NEAR(slope(report, {{"split", "1"}}), slope(run(R"("where": "age >= 40")"), {}), 0);
    CHECK_NEAR(slope(report, {{"split", "0"}}), slope(run(R"("where": "age < 40")"), {}), 0);
    CHECK_ERROR(run(R"("split": "agee >= 40")"), "Did you mean “age”?");
    CHECK_ERROR(run(R"("split": "city#college")"), "one by one");
  }

  void aConditionsGroupsReadAsNoAndYes() {
    const auto firstGroup = [](const Report& report) {
      const Cell& cell = report.table("runs").rows.at(0).at(0);
      return cell.key() + " | " + cell.label();
    };
    const Report report = run(R"("split": "age >= 40")");
    QVERIFY(firstGroup(report) == "0 | no");
    QVERIFY(report.figure("comparison").panels.at(0).y.categories ==
            (std::vector<std::string>{"no", "yes"}));
    CHECK_CONTAINS(notesOf(report), "For age >= 40: yes: ");
    QVERIFY(report.models.at(0).run == "0");
    QVERIFY(report.models.at(0).rows == "age >= 40: no");
    // A journal table would tick each side of a bare & as a condition that holds.
    QVERIFY(run(R"("split": "age >= 40 & oldkids > 0")").models.at(0).rows ==
            "(age >= 40 & oldkids > 0): no");

    QVERIFY(firstGroup(run(R"j("split": ["inrange(age, 40, 50)", "min(oldkids, 1)"])j")) ==
            "0, 0 | no, 0");
    QVERIFY(firstGroup(run(R"j("split": "min(oldkids, 1)")j")) == "0 | 0");
  }

  void aGroupThatFailsIsAFootnote() {
    const Report report = run(R"("split": "youngkids", "where": "youngkids < 3 | age == 31")");
    CHECK_CONTAINS(report.table("runs").notes.at(0), "For youngkids = 3: There is no result.");
    CHECK_NEAR(slope(report, {{"split", "0"}}), slope(run(R"("where": "youngkids == 0")"), {}), 0);
  }

  void aParameterIsSwept() {
    const auto data = [](int last) {
      return fmt::format(R"("d": {{"path": "psid1976.csv", "parameters": {{"last": {}}},
                                   "filter": "age <= last"}})",
                         last);
    };
    const Report swept = runInProject(
        data(60),
        model("m", "education", R"("vary": {"parameter": "last", "values": [35, 45, 55]},)"), "m");
    CHECK_NEAR(slope(swept, {{"variant", "45"}}),
               slope(runInProject(data(45), model("m", "education"), "m"), {}), 0);
    CHECK_NEAR(slope(swept, {{"variant", "35"}}), slope(run(R"("where": "age <= 35")"), {}), 1e-12);
    CHECK_ERROR(runInProject(R"("d": {"path": "psid1976.csv", "parameters": {"age": 1}})",
                             model("m", "education"), "m"),
                "“age” names both a parameter and a column");
  }

  void nothingIsIgnored() {
    CHECK_ERROR(run(R"("where": "age > 99")"), "“age > 99”: It is true in no row");
    CHECK_ERROR(run(R"("where": "agee > 9")"), "Did you mean “age”?");
    CHECK_ERROR(run(R"("split": "citty")"), "Did you mean “city”?");
    CHECK_ERROR(run(R"("vary": {"option": "outcom", "values": [1]})"), "Did you mean “outcome”?");
    CHECK_ERROR(run(R"("vary": {"parameter": "p", "values": [1]})"), "no parameter “p”");
    CHECK_ERROR(run(R"("vary": {"option": "level", "values": [0.9, 0.9]})"), "stands twice");
    CHECK_ERROR(
        run(R"("split": "fincome", "vary": {"option": "level", "values": [0.6, 0.7, 0.8, 0.9]})"),
        "the limit is 2,000");
    CHECK_ERROR(run(R"("resample": {"draws": 2.5})"), "draws");
  }

  // R: the difference of the two models' influence values, from sandwich's estfun and bread.
  void estimatesOfTheSameRowsCovary() {
    const Report report = combine(model("a", "education") + "," + model("b", "heducation"),
                                  "b('a', 'feducation') - b('b', 'feducation')");
    CHECK_NEAR(combined(report, "se"), 0.0229558855079, 1e-9);
    QVERIFY(report.warnings.empty());
  }

  void groupsAreCombinedByName() {
    const std::string groups = model("a", "education", R"("split": "city",)");
    const Report report =
        combine(groups, "b('a', 'feducation', 'yes') / b('a', 'feducation', 'no')");
    const Report apart = run(R"("split": "city")");
    const auto share = [&](const char* city) {
      return slope(apart, {{"split", city}}, "se") / slope(apart, {{"split", city}});
    };
    CHECK_NEAR(combined(report, "se") / combined(report, "estimate"),
               std::hypot(share("yes"), share("no")), 1e-8);
    CHECK_ERROR(combine(groups, "b('a', 'feducation')"), "has several runs");
  }

  void copiesOfOneFileAreNotSilentlyIndependent() {
    const std::string data =
        data_ +
        R"(, "young": {"path": "psid1976.csv", "parameters": {"last": 50}, "filter": "age < last"})";
    const auto warnings = [&](const std::string& keys, const std::string& formula) {
      return warningsOf(runInProject(data,
                                     model("a", "education") + fmt::format(R"(,
          {{"id": "y", "kind": "regression", {} "options": {{"data": "young", "outcome": "education"}}}},
          {{"id": "c", "kind": "combination", "options": {{"formulas": [{{"formula": "{}"}}]}}}})",
                                                                           keys, formula),
                                     "c"));
    };
    CHECK_CONTAINS(warnings("", "b('a', '_cons') - b('y', '_cons')"), "come from one file");
    CHECK_CONTAINS(warnings(R"("vary": {"parameter": "last", "values": [40, 50]},)",
                            "b('y', '_cons', '40') - b('y', '_cons', '50')"),
                   "runs of “Mean of education, varying last” have different data");
  }

  void badCombinationsAreNamed() {
    const std::string one = model("a", "education");
    CHECK_ERROR(combine(one, "b('a', 'feducaton')"), "Did you mean “feducation”?");
    CHECK_ERROR(combine(one, "b('z', 'feducation')"), "no analysis “z”");
    CHECK_ERROR(combine(one, "b('a', 'feducation') * age"), "“age” is no estimate");
    CHECK_ERROR(combine(one, "b('c', 'it')"), "depends on itself");
    CHECK_ERROR(combine(model("a", "education", "", R"("cluster": "age",)") + "," +
                            model("b", "hours", "", R"("cluster": "experience",)"),
                        "b('a', 'feducation') + b('b', 'feducation')"),
                "Cluster them alike");
    CHECK_CONTAINS(warningsOf(combine(model("a", "hours"), "1 / b('a', 'feducation')")),
                   "cannot be trusted");
  }

  void aJournalTableNamesEachColumnsRows() {
    const Report report =
        runInProject(data_,
                     model("a", "education", R"("split": "city", "where": "age < 50",)") +
                         R"(, {"id": "t", "kind": "model-table", "options": {"analyses": "a"}})",
                     "t");
    const auto& rows = report.table("models").rows;
    const auto sample =
        std::ranges::find_if(rows, [](const auto& row) { return row[0].key() == "Sample"; });
    QVERIFY(sample != rows.end() && (*sample)[2].key() == "city = yes; age < 50");
  }

  void theKeysSurviveASave() {
    const Project project = parseProject(
        R"({"format": 1, "data": {"d": {"path": "/d.csv", "parameters": {"p": 2},
        "design": {"weights": "w", "frequency": true, "strata": "s", "clusters": "c",
                   "replicates": {"prefix": "rw", "scale": 0.5}}}}, "analyses": [)" +
            model("m", "y", R"("where": "x > 1", "split": "g", "resample": {"draws": 50, "seed": 4},
                           "vary": {"parameter": "p", "values": [1, 2]},)") +
            "]}",
        {"/"});
    QVERIFY(project.analyses[0].study.resample == (Bootstrap{50, 4}));
    QVERIFY(parseProject(projectText(project, {"/"}), {"/"}) == project);
  }

  void keptWorkFollowsWhatItRead() {
    const KeptSums owner;
    KeptWork kept;
    Progress progress;
    const auto check = [&](const Fields& values, int product, int made) {
      const Inputs inputs(owner.options, values, Inputs::DataSets());
      owner.made = 0;
      return Workspace(inputs, kept, progress).keep<&KeptSums::product>(owner) == product &&
             owner.made == made;
    };
    QVERIFY(check({}, 2, 2));
    QVERIFY(check({{"unread", 5}}, 2, 0));
    QVERIFY(check({{"c", 3}}, 6, 1));
    QVERIFY(check({{"c", 3}, {"b", 2}}, 9, 2));
  }
};

KINSCOPE_SUITE(StudyTest)

}  // namespace kinscope

#include "study_test.moc"
