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
