#include <QLineEdit>
#include <QListWidget>
#include <QTreeWidget>

#include "core/project/project_file.h"
#include "core/report/text_writer.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/results/built_table_view.h"

namespace kinscope {

using namespace testing;

class TableWindowTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;

  static void openStudy(Driver& user) {
    click(child<QWidget>(user.window(), "schooling-study"));
    user.window().document().select(ui::Selection::analysis("table"));
    user.settle();
  }
  static std::string printed(Driver& user) { return plainText(user.report()->table("models")); }

 private slots:
  void aRowIsRelabelledWhereItStands() {
    Driver user;
    openStudy(user);
    auto* table = child<ui::BuiltTableView>(user.window());
    QTest::mouseDClick(table, Qt::LeftButton, {}, table->placeOf("Constant").center());
    typeInto(child<QLineEdit>(*table), "Intercept");
    CHECK_CONTAINS(printed(user), "\nIntercept ");
    QVERIFY(!table->placeOf("Intercept").isEmpty());
    QTest::keyClick(table, Qt::Key_Down);
    QTest::keyClick(table, Qt::Key_F2);
    typeInto(child<QLineEdit>(*table), "Women");
    QVERIFY(printed(user).find("Observations") == std::string::npos);
    user.trigger("Undo");
    user.trigger("Undo");
    CHECK_CONTAINS(printed(user), "\nConstant ");
  }

  void rowsAreTickedInTheForm() {
    Driver user;
    openStudy(user);
    auto* rows = child<QListWidget>(*child<QWidget>(user.window(), "keep"));
    rows->findItems("Mean of the outcome", Qt::MatchExactly).at(0)->setCheckState(Qt::Checked);
    CHECK_CONTAINS(printed(user), "12.287");  // R: mean(PSID1976$education)
    rows->findItems("Constant", Qt::MatchExactly).at(0)->setCheckState(Qt::Unchecked);
    CHECK_CONTAINS(printed(user), "Not shown: Constant.");
  }

  void theReportStartsShortAndTheProjectKeepsTheChoice() {
    Driver user;
    openStudy(user);
    user.expectDialog([](QDialog& dialog) {
      child<QLineEdit>(dialog, "date")->setText("Spring draft");
      child<QTreeWidget>(dialog)->topLevelItem(0)->setCheckState(0, Qt::Unchecked);
      dialog.accept();
    });
    user.expectFileDialog(folder_.path("short.html"));
    user.trigger("Export a report");
    const std::string html = contentsOf(folder_.path("short.html"));
    CHECK_CONTAINS(html, "Spring draft. Made with");
    CHECK_CONTAINS(html, "<h2>1. The three as a journal table</h2>");
    CHECK_CONTAINS(html, "\">Table 1. Estimates</a>");
    for (const char* left : {"cities?</h2>", "Three models", "Confidence level"}) {
      QVERIFY2(html.find(left) == std::string::npos, left);
    }
    const Project saved = parseProject(projectText(user.project(), {"/"}), {"/"});
    QVERIFY(saved == user.project() && saved.report &&
            saved.analyses[0].reported == std::vector<std::string>());
    QVERIFY(!saved.analyses[1].reported);
  }
};

KINSCOPE_SUITE(TableWindowTest)

}  // namespace kinscope

#include "table_window_test.moc"
