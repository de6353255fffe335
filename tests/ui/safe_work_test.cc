#include <QDir>
#include <QMessageBox>
#include <QProcess>

#include "core/project/project_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"
#include "ui/document/autosave.h"

namespace kinscope {

using namespace testing;

class SafeWorkTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;

  static qsizetype copies() {
    return QDir(qEnvironmentVariable("XDG_DATA_HOME") + "/kinscope/autosave")
        .entryList({"*.kinscope"})
        .size();
  }

  // The program itself, with a data file open in a project that was never saved.
  void launch(QProcess& program, const char* file) {
    const qsizetype before = copies();
    program.start(QCoreApplication::applicationDirPath() + "/kinscope",
                  {ui::qsPath(folder_.write(file, "x,y\n1,2\n3,5\n"))});
    QTRY_COMPARE_WITH_TIMEOUT(copies(), before + 1, 120000);
  }

  static void kill(QProcess& program) {
    program.kill();
    QVERIFY(program.waitForFinished());
  }

  static void retitle(Driver& user, const char* title) {
    user.window().document().change("Retitle", [&](Project& project) { project.title = title; });
  }

 private slots:
  void recoversTheWorkOfEachKilledInstance() {
    QProcess first;
    QProcess second;
    launch(first, "first.csv");
    launch(second, "second.csv");
    QVERIFY(ui::Autosave::orphans().empty());
    kill(first);
    {
      Driver user;
      user.expectMessage(QMessageBox::Yes);
      user.window().start({});
      CHECK_CONTAINS(user.lastMessage(), "never saved");
      user.settle();
      QCOMPARE(user.window().worker().data("first")->table->rows(), 2U);
      QVERIFY(user.window().isWindowModified());
      QCOMPARE(copies(), 2);
    }
    kill(second);
    Driver user;
    user.expectMessage(QMessageBox::Cancel);
    user.window().start({});
    QCOMPARE(copies(), 1);
    user.expectMessage(QMessageBox::Discard);
    user.window().start({});
    QCOMPARE(copies(), 0);
    QVERIFY(user.project().data.empty());
  }

  void aCopyLastsUntilTheWorkIsSaved() {
    Driver user;
    retitle(user, "Draft");
    QTRY_COMPARE_WITH_TIMEOUT(copies(), 1, 60000);
    user.expectFileDialog(folder_.path("draft.kinscope"));
    user.trigger("Save");
    QCOMPARE(copies(), 0);
  }

  void aSaveNoticesTheSaveOfAnotherWindow() {
    const auto file = folder_.path("twice.kinscope");
    saveProject({}, file);
    ui::Document other;
    const auto saveElsewhere = [&](const char* title) {
      other.replace({.title = title});
      other.save(file);
    };
    Driver user;
    user.window().open(ui::qsPath(file));
    saveElsewhere("First");
    retitle(user, "Mine");
    user.expectMessage(QMessageBox::Cancel);
    user.trigger("Save");
    CHECK_CONTAINS(user.lastMessage(), "changed on disk");
    user.expectMessage(QMessageBox::Discard);
    user.trigger("Save");
    QCOMPARE(user.project().title, "First");

    saveElsewhere("Other");  // of the same size, and within the same second
    retitle(user, "Mine");
    user.expectMessage(QMessageBox::Save);
    user.expectFileDialog(folder_.path("copy.kinscope"));
    user.trigger("Save");
    QCOMPARE(loadProject(file).title, "Other");
    retitle(user, "Mine again");
    user.trigger("Save");
    QCOMPARE(loadProject(folder_.path("copy.kinscope")).title, "Mine again");
  }

  void comingBackToTheWindowOffersToReload() {
    const auto file = folder_.path("back.kinscope");
    saveProject({}, file);
    Driver user;
    user.window().open(ui::qsPath(file));
    const auto* notice = child<QWidget>(user.window(), "changedFile");
    QEvent back(QEvent::WindowActivate);
    QCoreApplication::sendEvent(&user.window(), &back);
    QVERIFY(!notice->isVisible());
    saveProject({.title = "Newer"}, file);
    QCoreApplication::sendEvent(&user.window(), &back);
    QVERIFY(notice->isVisible());
    click(child<QWidget>(*notice, "reload"));
    QCOMPARE(user.project().title, "Newer");
    QVERIFY(!notice->isVisible());
  }

  void recoveredWorkKnowsWhichVersionItChanged() {
    const auto file = folder_.path("crashed.kinscope");
    saveProject({}, file);
    const QString folder = qEnvironmentVariable("XDG_DATA_HOME") + "/kinscope/autosave/";
    {
      Driver user;
      user.window().open(ui::qsPath(file));
      retitle(user, "Unsaved");
      QTRY_COMPARE_WITH_TIMEOUT(copies(), 1, 60000);
      const QString copy = folder + QDir(folder).entryList({"*.kinscope"}).front();
      QVERIFY(QFile::copy(copy, folder + "left.kinscope") &&
              QFile::copy(copy + ".origin", folder + "left.kinscope.origin"));
    }
    Driver user;
    user.expectMessage(QMessageBox::Yes);
    user.window().start({});
    QCOMPARE(user.window().document().file(), file);
    QVERIFY(!user.window().document().savedFile().hasChanged());
    saveProject({.title = "Meanwhile"}, file);
    user.expectMessage(QMessageBox::Ignore);
    user.trigger("Save");
    CHECK_CONTAINS(user.lastMessage(), "changed on disk");
    QCOMPARE(loadProject(file).title, "Unsaved");
  }

  void closingAsksAboutUnsavedChanges() {
    Driver user;
    retitle(user, "Kept");
    user.expectMessage(QMessageBox::Cancel);
    QVERIFY(!user.window().close());
    user.expectMessage(QMessageBox::Save);
    user.expectFileDialog(folder_.path("kept.kinscope"));
    QVERIFY(user.window().close());
    QCOMPARE(loadProject(folder_.path("kept.kinscope")).title, std::string("Kept"));
    QCOMPARE(ui::ProjectFiles::recent().value(0), ui::qsPath(folder_.path("kept.kinscope")));
  }
};

KINSCOPE_SUITE(SafeWorkTest)

}  // namespace kinscope

#include "safe_work_test.moc"
