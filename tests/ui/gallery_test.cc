#include <QDir>
#include <QMenuBar>
#include <QSlider>
#include <QTabBar>
#include <QTextBrowser>

#include "core/analyses/catalog.h"
#include "core/project/result_json.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/lessons/stage.h"

namespace kinscope {

using namespace testing;

class GalleryTest : public QObject {
  Q_OBJECT

  static void listProjects(const char* folder) {
    QTest::addColumn<QString>("name");
    for (const QFileInfo& file :
         QDir(ui::qsPath(ui::resourceFolder() / folder)).entryInfoList({"*.kinscope"})) {
      QTest::newRow(qPrintable(file.baseName())) << file.baseName();
    }
  }

  // The stage's results as text, after checking that it shows them with no error.
  static std::string staged(Driver& user) {
    user.settle();
    const auto* stage = child<ui::Stage>(user.window());
    const QString notice =
        static_cast<ui::Notice*>(child<QFrame>(*stage, "stageNotice"))->message();
    if (!notice.isEmpty() || stage->report() == nullptr)
      throw std::runtime_error(notice.toStdString());
    const auto report = std::make_shared<const Report>(*stage->report());
    return resultJson({{{"stage"}, {.report = report}}});
  }

  static void playStep(Driver& user) {
    const auto* stage = child<ui::Stage>(user.window());
    const std::string start = staged(user);
    for (QSlider* slider : stage->findChildren<QSlider*>()) {
      QTest::keyClick(slider,
                      2 * slider->value() > slider->maximum() ? Qt::Key_Left : Qt::Key_Right);
      QTest::keyClick(slider,
                      2 * slider->value() > slider->maximum() ? Qt::Key_Left : Qt::Key_Right);
      staged(user);
    }
    const std::string moved = staged(user);
    click(child<QWidget>(*stage, "newSample"));
    QVERIFY(staged(user) != moved);
    click(child<QWidget>(*stage, "resetStage"));
    QCOMPARE(staged(user), start);
  }

 private slots:
  void everyExampleRuns_data() { listProjects("examples"); }
  void everyExampleRuns() {
    QFETCH(QString, name);
    Driver user;
    click(child<QWidget>(user.window(), name));
    QVERIFY(!user.project().description.empty());
    for (const std::string& id : user.project().analysisIds()) {
      user.window().document().select(ui::Selection::analysis(id));
      QCOMPARE(user.notice(), std::string());
      QVERIFY(user.report() != nullptr);
      // What lists of analyses offer.
      const AnalysisEntry& entry = *user.project().findAnalysis(id);
      QCOMPARE(!user.report()->estimates.empty(),
               catalog().analysis(entry.kind).hasEstimates(entry.options));
      QVERIFY(!user.window().grab().isNull());
    }
  }

  void everyLessonPlays_data() { listProjects("lessons"); }
  void everyLessonPlays() {
    QFETCH(QString, name);
    Driver user;
    child<QTabBar>(user.window(), "galleries")->setCurrentIndex(1);
    click(child<QWidget>(user.window(), name));
    const std::vector<LessonStep> steps = user.project().lesson;
    QVERIFY(steps.size() >= 3);
    QVERIFY(
        std::any_of(steps.begin(), steps.end(), [](auto& step) { return !step.question.empty(); }));
    auto* next = child<QWidget>(user.window(), "nextStep");
    for (std::size_t step = 1; step <= steps.size(); ++step) {
      playStep(user);
      QCOMPARE(next->isEnabled(), step < steps.size());
      click(next);
    }
    QVERIFY(!user.window().isWindowModified());
  }

  void aPresentationLeavesTheProjectAsItWas() {
    Driver user;
    click(child<QWidget>(user.window(), "two-countries"));
    const double estimate = user.report()->table("curve").toData().column("estimate").numbers()[0];
    user.trigger("Presentation");
    const std::string start = staged(user);
    QVERIFY(user.window().isFullScreen() && !user.window().menuBar()->isVisible());
    QTest::keyClick(child<QSlider>(*child<ui::Stage>(user.window())), Qt::Key_End);
    QVERIFY(staged(user) != start);
    QTest::keyClick(&user.window(), Qt::Key_Escape);
    QVERIFY(!user.window().isFullScreen() && !user.window().isWindowModified());
    QCOMPARE(user.report()->table("curve").toData().column("estimate").numbers()[0], estimate);
  }

  void everyAnalysisHasItsHelp() {
    Driver user;
    for (const auto& analysis : catalog().analyses) {
      const std::string& kind = analysis->description().kind;
      user.window().document().replace({.analyses = {{kind, kind}}});
      user.trigger("Help on this page");
      const std::string page =
          kind + child<QTextBrowser>(user.window())->toPlainText().toStdString();
      for (const char* heading :
           {"When to use it", "Assumptions", "Formulas", "Source", "Options"}) {
        CHECK_CONTAINS(page, "\n" + std::string(heading) + "\n");
      }
    }
  }
};

KINSCOPE_SUITE(GalleryTest)

}  // namespace kinscope

#include "gallery_test.moc"
