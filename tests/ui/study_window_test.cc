#include <QApplication>
#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QTreeWidget>

#include "tests/support/files.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/forms/varied_values.h"

namespace kinscope {

using namespace testing;

class StudyWindowTest : public QObject {
  Q_OBJECT

  static void openWomen(Driver& user) {
    user.expectFileDialog(sourceFile("resources/examples/psid1976.csv"));
    user.trigger("Open data");
    user.settle();
  }
  static void regress(Driver& user) {
    user.addAnalysis("regression");
    user.assign("outcome", "education");
    user.assign("controls", "feducation");
  }
  static double slope(Driver& user, Fields where, const char* column = "estimate") {
    where.set("term", "feducation");
    return cellOf(user.report()->table("coefficients"), where, column);
  }
  static void pick(Driver& user, const QString& box, const QString& label) {
    auto* combo = child<QComboBox>(user.window(), box);
    emit combo->activated(combo->findText(label));
    user.settle();
  }

 private slots:
  void selectedVariablesMakeTermsForATable() {
    Driver user;
    openWomen(user);
    regress(user);
    user.trigger("Duplicate");
    user.settle();
    auto* list = child<QListWidget>(user.window(), "variables");
    for (const char* name : {"feducation", "city"}) {
      list->findItems(name, Qt::MatchExactly).at(0)->setSelected(true);
    }
    click(child<QPushButton>(user.window(), "Interact"));
    CHECK_NEAR(
        cellOf(user.report()->table("coefficients"), {{"term", "feducation#city=yes"}}, "estimate"),
        0.2602000247 - 0.3000507884, 1e-9);
    user.addAnalysis("model-table");
    QCOMPARE(user.report()->table("models").columns.size(), 3U);
  }

  void theThreeControlsGiveSubgroupsAndRepeats() {
    Driver user;
    openWomen(user);
    regress(user);
    user.assign("split", "city");
    CHECK_NEAR(slope(user, {{"split", "no"}}), 0.3000507884, 1e-9);
    typeInto(child<QLineEdit>(user.window(), "where"), "age < 50");
    CHECK_NEAR(slope(user, {{"split", "yes"}}), 0.2427366274, 1e-9);
    pick(user, "vary", "Outcome");
    user.assign("variedValues", "heducation");
    CHECK_NEAR(slope(user, {{"split", "yes"}, {"variant", "education"}}), 0.2427366274, 1e-9);
    QCOMPARE(user.report()->table("runs").rows.size(), 4U);
    for (int i = 0; i < 4; ++i) user.trigger("Undo");
    QVERIFY(user.project().analyses[0].study == Study());
  }

  void aDesignIsDeclaredOnTheDataSet() {
    Driver user;
    openWomen(user);
    click(child<QToolButton>(user.window(), "design"));
    user.assign("design_weights", "hhours");
    user.assign("design_clusters", "age");
    regress(user);
    CHECK_NEAR(slope(user, {}), 0.278011666497, 1e-10);
    CHECK_NEAR(user.report()->value("clusters"), 31, 0);
  }

  void anEstimateIsPickedFromAList() {
    Driver user;
    openWomen(user);
    regress(user);
    const double error = slope(user, {}, "se");
    user.addAnalysis("combination");
    user.expectDialog([](QDialog& dialog) { dialog.accept(); });
    click(child<QPushButton>(user.window(), "insertEstimate"));
    CHECK_NEAR(cellOf(user.report()->table("estimates"), {}, "se"), error, 1e-9);
  }

  void typedValuesAreRead() {
    QVERIFY(ui::valuesIn("0.1 to 0.3 by 0.1", nullptr) == (TreeValue::List{0.1, 0.2, 0.3}));
    QVERIFY(ui::valuesIn("1, 2 5", nullptr) == (TreeValue::List{1, 2, 5}));
    QVERIFY(ui::valuesIn("5 to 1", nullptr) == (TreeValue::List{"5 to 1"}));
  }
};

KINSCOPE_SUITE(StudyWindowTest)

}  // namespace kinscope

#include "study_window_test.moc"
