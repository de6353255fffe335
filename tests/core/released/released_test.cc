// Holds the build to what each release in tests/released gave. Its README says how to add one.

#include <QRegularExpression>
#include <cmath>

#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/io/archives/unpack.h"
#include "core/project/json_text.h"
#include "core/project/project_file.h"
#include "core/project/reference_checks.h"
#include "tests/core/released/release_record.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

class ReleasedTest : public QObject {
  Q_OBJECT

  using Promises = std::map<std::string, TreeValue>;

  std::map<std::string, Fields> records_;  // by release

  static std::filesystem::path folderOf(const std::string& release) {
    return sourceFile("tests/released") / release;
  }

  void listProjects() {
    QTest::addColumn<QString>("release");
    QTest::addColumn<QString>("project");
    for (const auto& [release, record] : records_) {
      for (const auto& project : record["results"].fields()->entries()) {
        QTest::addRow("%s/%s", release.c_str(), project.name.c_str())
            << QString::fromStdString(release) << QString::fromStdString(project.name);
      }
    }
  }

  static QRegularExpression corrected(const std::string& release) {
    std::vector<std::string> patterns = {"(?!)"};
    for (const std::string& line : split(contentsOf(folderOf(release) / "corrected.txt"), '\n')) {
      if (!line.empty() && line.front() != '#') patterns.push_back(line);
    }
    return QRegularExpression(QString::fromStdString(join(patterns, "|")));
  }

  static bool agrees(const TreeValue& was, const TreeValue& is) {
    if (was.number() == nullptr || is.number() == nullptr) return was == false || was == is;
    return std::abs(*was.number() - *is.number()) <= 1e-5 * std::max(1.0, std::abs(*was.number()));
  }

  // Those that `excused` matches must keep only their names.
  static std::string breaches(const Promises& promised, const Promises& now,
                              const QRegularExpression& excused = QRegularExpression("(?!)"),
                              const std::string& prefix = {}) {
    std::vector<std::string> found;
    for (const auto& [key, was] : promised) {
      const auto is = now.find(key);
      if (is == now.end()) {
        found.push_back(key + " is gone");
      } else if (!agrees(was, is->second) &&
                 !excused.match(QString::fromStdString(prefix + key)).hasMatch()) {
        found.push_back(key + " was " + was.display() + ", is " + is->second.display());
      }
    }
    return listed(found, "and", 10);
  }

  // Where `saved` lacks or differs from something in `original`; empty if it does not. A list of
  // one may have become a lone value.
  static std::string lossIn(const TreeValue& saved, const TreeValue& original) {
    if (original.fields() != nullptr && saved.fields() != nullptr) {
      for (const auto& entry : original.fields()->entries()) {
        const std::string loss = lossIn((*saved.fields())[entry.name], entry.value);
        if (!loss.empty()) return entry.name + ": " + loss;
      }
      return {};
    }
    const TreeValue::List were = original.items();
    const TreeValue::List are = saved.items();
    if (original.list() == nullptr || were.size() != are.size()) {
      // A typed table's numbers are kept as they were typed.
      return saved.display() == original.display() ? "" : "was " + original.display();
    }
    std::string loss;
    for (std::size_t i = 0; i < were.size() && loss.empty(); ++i) loss = lossIn(are[i], were[i]);
    return loss;
  }

 private slots:
  void initTestCase() {
    if (const std::string release = qgetenv("KINSCOPE_FREEZE").toStdString(); !release.empty()) {
      Fields results;
      for (const std::string& project : frozenProjects(folderOf(release))) {
        results.set(project, resultsOfProject(folderOf(release) / project));
      }
      writeAtomically(folderOf(release) / "record.json",
                      jsonText(Fields{{"options", optionsOnOffer()}, {"results", results}}));
      QSKIP("A release was recorded.");
    }
    Progress progress;
    for (const auto& folder : std::filesystem::directory_iterator(folderOf(""))) {
      if (!folder.is_directory()) continue;
      const TreeValue record =
          parseJson(unpack(contentsOf(folder.path() / "record.json.gz"), progress));
      records_[pathText(folder.path().filename())] = *record.fields();
    }
    QVERIFY(!records_.empty());
  }

  void optionsKeepTheirNamesAndDefaults() {
    for (const auto& [release, record] : records_) {
      const Promises promised = promisedOptions(*record["options"].fields());
      QVERIFY(promised.size() > 500);
      const std::string broken = breaches(promised, promisedOptions(optionsOnOffer()));
      QVERIFY2(broken.empty(), broken.c_str());
    }
  }

  void projectsOpenWholeAndSaveWithoutLoss_data() { listProjects(); }
  void projectsOpenWholeAndSaveWithoutLoss() {
    QFETCH(QString, release);
    QFETCH(QString, project);
    const auto file = folderOf(release.toStdString()) / project.toStdString();
    const Project opened = loadProject(file);
    QVERIFY(brokenItems(opened).empty());
    const std::string saved = projectText(opened, {file.parent_path()});
    QCOMPARE(lossIn(parseJson(saved), parseJson(contentsOf(file))), "");
    QVERIFY(parseProject(saved, {file.parent_path()}) == opened);
  }

  void resultsKeepTheirNamesAndNumbers_data() { listProjects(); }
  void resultsKeepTheirNamesAndNumbers() {
    QFETCH(QString, release);
    QFETCH(QString, project);
    const auto file = folderOf(release.toStdString()) / project.toStdString();
    const Fields& results = *records_.at(release.toStdString())["results"].fields();
    const Promises promised = promisedResults(*results[project.toStdString()].fields());
    const QRegularExpression excused = corrected(release.toStdString());
    QVERIFY(!promised.empty() && excused.isValid());
    const std::string broken = breaches(promised, promisedResults(resultsOfProject(file)), excused,
                                        pathText(file.stem()) + " ");
    QVERIFY2(broken.empty(), broken.c_str());
  }

  void aBreachIsNoticed() {
    const Promises promised = {{"a", 1}, {"b", 2}, {"c", 3}, {"d", 4}};
    QCOMPARE(
        breaches(promised, {{"a", 1.000001}, {"b", 2.001}, {"c", 0}}, QRegularExpression("c|d")),
        "b was 2, is 2.001 and d is gone");
    QCOMPARE(lossIn(Fields{{"a", Fields()}}, Fields{{"a", Fields{{"b", 1}}}}), "a: b: was 1");
  }
};

KINSCOPE_SUITE(ReleasedTest)

}  // namespace kinscope

#include "released_test.moc"
