#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QMessageBox>
#include <QProcess>
#include <QSpinBox>

#include "core/io/zip_reader.h"
#include "core/project/checker_file.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"
#include "ui/data/data_grid.h"
#include "ui/results/table_view.h"

namespace kinscope {

using namespace testing;

class DisclosureWindowTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;

  static std::string copiedFrom(QWidget* view) {
    QApplication::clipboard()->setText("nothing");
    QTest::keyClick(view, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(view, Qt::Key_C, Qt::ControlModifier);
    return QApplication::clipboard()->text().toStdString();
  }

  static bool hasSecret(const std::string& text) {
    return std::ranges::any_of(
        std::array{"Xanadu", "98765.4", "98,765", "QZ7"},
        [&](const char* secret) { return text.find(secret) != std::string::npos; });
  }

  // The names of the folder's files that have one, and the number of those that were searched.
  std::pair<std::string, int> searchFolder(const char* name) const {
    std::pair<std::string, int> found;
    for (const auto& file : std::filesystem::directory_iterator(folder_.path(name))) {
      std::string text = contentsOf(file.path());
      if (text.starts_with("\x89PNG") || text.starts_with("%PDF")) continue;
      if (const std::string packed = text; packed.starts_with("PK")) {
        ZipReader archive(packed);
        text.clear();
        for (const std::string& part : archive.names()) {
          if (part.ends_with(".xml")) text += archive.contents(part);
        }
      }
      ++found.second;
      if (hasSecret(text)) found.first += file.path().filename().string() + " ";
    }
    return found;
  }

  std::string shell(const QString& arguments) const {
    QProcess program;
    program.setWorkingDirectory(ui::qsPath(folder_.path()));
    program.setProcessChannelMode(QProcess::MergedChannels);
    program.start(
        "sh", {"-c", "\"$0\" " + arguments, QCoreApplication::applicationDirPath() + "/kinscope"});
    program.waitForFinished(-1);
    return program.readAll().toStdString();
  }

 private slots:
  void initTestCase() {
    std::string rows = "id,place,income\n";
    for (int i = 0; i < 300; ++i) {
      rows += fmt::format("QZ7{},{},{}\n", i,
                          i < 3        ? "Xanadu"
                          : i % 3 == 0 ? "North"
                                       : "South",
                          i == 9 ? 98765.4 : 1000.0 + i);
    }
    folder_.write("d.csv", rows);
    constexpr const char* kProject =
        R"({{"format": 1, "disclosure": {}, "data": {{"d": {{"path": "d.csv"}}}}, "analyses": [)"
        R"({{"id": "all", "kind": "describe", "options": {{"data": "d", "frequencies": "place"}}}},)"
        R"({{"id": "fit", "kind": "regression", "options": {{"data": "d", "outcome": "income", "controls": "place"}}}},)"
        R"({{"id": "broken", "kind": "regression", "options": {{"data": "d", "outcome": "id"}}}}]}})";
    folder_.write("open.kinscope", fmt::format(kProject, "null"));
    folder_.write("secure.kinscope", fmt::format(kProject, R"({"min_count": 10})"));
  }

  void noFileHasASecret() {
    QVERIFY(hasSecret(shell("run open.kinscope --out open")));
    for (const char* ending : {".svg", ".xlsx", ".docx", ".tex", ".html", "-numbers.csv"}) {
      CHECK_CONTAINS(searchFolder("open").first, ending);
    }
    QVERIFY(!hasSecret(shell("run secure.kinscope --out secure")));
    QVERIFY(!hasSecret(shell("run secure.kinscope --json")));
    QCOMPARE(searchFolder("secure").first.c_str(), "");
    QVERIFY(searchFolder("secure").second > 20);
    CHECK_CONTAINS(contentsOf(folder_.path("secure") / kCheckerFileName), "NOT FOR RELEASE");
  }

  void olderFilesInTheFolderAreNamed() {
    folder_.write("secure/older.csv", "x\n");
    CHECK_CONTAINS(shell("run secure.kinscope --out secure"), "1 older file");
    CHECK_CONTAINS(contentsOf(folder_.path("secure") / kCheckerFileName), "older.csv");
  }

  void aReaderThatLeavesDoesNotStopTheFiles() {
    shell("run open.kinscope --out piped 2>&1 | true");
    QVERIFY(std::filesystem::exists(folder_.path("piped/report.html")));
  }

  void anExportToAFolderSaysWhereItIsAndWhatMustStay() {
    for (const bool secure : {false, true}) {
      const std::filesystem::path out = folder_.path(secure ? "window-secure" : "window-open");
      std::filesystem::create_directory(out);
      Driver user;
      user.window().open(ui::qsPath(folder_.path(secure ? "secure.kinscope" : "open.kinscope")));
      user.settle();
      std::string done;
      user.expectFileDialog(out);
      user.expectDialog([&done](QDialog& dialog) {
        auto& box = dynamic_cast<QMessageBox&>(dialog);
        done = box.text().toStdString();
        click(box.button(QMessageBox::Ok));
      });
      user.expectMessage(QMessageBox::Ok);
      user.trigger("Export everything");
      CHECK_CONTAINS(done, "every figure and table, are in " + out.string() + ".");
      QVERIFY(std::filesystem::exists(out / "report.html"));
      QCOMPARE(done.find("NOT-FOR-RELEASE") != std::string::npos, secure);
      QCOMPARE(std::filesystem::exists(out / kCheckerFileName), secure);
      CHECK_CONTAINS(user.lastMessage(), "these analyses did not run");
    }
  }

  void rulesAreSetInTheWindowAndUndone() {
    Driver user;
    user.window().open(ui::qsPath(folder_.path("open.kinscope")));
    user.window().document().select(ui::Selection::analysis("all"));
    user.settle();
    QVERIFY(hasSecret(copiedFrom(child<ui::TableView>(user.window()))));
    user.expectDialog([](QDialog& dialog) {
      child<QCheckBox>(dialog, "applyRules")->click();
      child<QSpinBox>(dialog, "min_count")->setValue(5);
      child<QCheckBox>(dialog, "round_counts_applies")->click();
      dialog.accept();
    });
    user.trigger("Disclosure control");
    QVERIFY(user.project().disclosure == (DisclosureRules{.minCount = 5, .roundCounts = 5}));
    // The results on screen are still those without rules.
    QVERIFY(!hasSecret(copiedFrom(child<ui::TableView>(user.window()))));
    user.settle();
    const auto* bar = static_cast<ui::Notice*>(child<QFrame>(user.window(), "disclosure"));
    CHECK_CONTAINS(bar->message().toStdString(), "parts of 2 tables");

    click(child<QWidget>(user.window(), "showEverything"));
    CHECK_CONTAINS(bar->message().toStdString(), "Not for release");
    const std::string copied = copiedFrom(child<ui::TableView>(user.window()));
    CHECK_CONTAINS(copied, "income");
    QVERIFY(!hasSecret(copied));

    user.window().document().undoStack().undo();
    user.settle();
    QVERIFY(!user.project().disclosure && !bar->isVisible());
  }

  void dataCanBeNeitherCopiedNorExported() {
    Driver user;
    user.window().open(ui::qsPath(folder_.path("secure.kinscope")));
    user.window().document().select(ui::Selection::data("d"));
    user.settle();
    QCOMPARE(copiedFrom(child<ui::DataGrid>(user.window())).c_str(), "nothing");
    user.expectMessage(QMessageBox::Ok);
    user.trigger("Export the prepared");
    CHECK_CONTAINS(user.lastMessage(), "no rows leave");
    user.window().document().change("No rules",
                                    [](Project& project) { project.disclosure.reset(); });
    user.settle();
    QVERIFY(hasSecret(copiedFrom(child<ui::DataGrid>(user.window()))));
  }
};

KINSCOPE_SUITE(DisclosureWindowTest)

}  // namespace kinscope

#include "disclosure_window_test.moc"
