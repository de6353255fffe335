#include <QApplication>
#include <QClipboard>
#include <QCompleter>
#include <QLineEdit>
#include <QSlider>
#include <QTableWidget>

#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"

namespace kinscope {

using namespace testing;

class KinshipWindowTest : public QObject {
  Q_OBJECT

  static const TypedSource& typed(Driver& user) {
    return std::get<TypedSource>(user.project().data.at(0).source);
  }

  static QTableWidget* pasteCantabria(Driver& user) {
    user.trigger("Type or paste correlations");
    user.settle();
    auto* cells = child<QTableWidget>(user.window(), "typedCells");
    QApplication::clipboard()->setText(
        "brothers\t0.467\t6022\nfather and son\t0.379\t17663\nfirst cousins\t0.196\t746\n"
        "uncle\t0.232\t1921\n");
    cells->setFocus();
    QTest::keyClick(cells, Qt::Key_V, Qt::ControlModifier);
    return cells;
  }

 private slots:
  void cellsAreTypedPastedAndUndone() {
    Driver user;
    QTableWidget* cells = pasteCantabria(user);
    QCOMPARE(user.project().data.size(), 1U);
    QCOMPARE(typed(user).rows.size(), 4U);
    QCOMPARE(cells->item(2, 3)->text(), "person.parent.sibling.child");

    cells->setCurrentCell(4, 0);
    QTest::keyClick(cells, Qt::Key_X);
    typeInto(child<QLineEdit>(*cells), "neighbour");
    user.settle();
    QCOMPARE(typed(user).rows.at(4).at(0), "neighbour");
    QCOMPARE(cells->currentRow(), 5);
    CHECK_CONTAINS(cells->item(4, 3)->text().toStdString(), "is no kinship");

    cells->setCurrentCell(0, 1);
    click(child<QWidget>(user.window(), "Remove rows"));
    QCOMPARE(typed(user).rows.at(0).at(0), "father and son");
    user.trigger("Undo");
    user.trigger("Undo");
    QCOMPARE(cells->item(0, 0)->text(), "brothers");
    QCOMPARE(cells->item(4, 0)->text(), "");
  }

  void tabLeavesACellWhoseSuggestionsAreOpen() {
    Driver user;
    user.trigger("Type or paste correlations");
    auto* cells = child<QTableWidget>(user.window(), "typedCells");
    QTest::keyClick(cells, Qt::Key_C);
    auto* field = child<QLineEdit>(*cells);
    QTest::keyClicks(field, "ousins");
    QVERIFY(field->completer()->popup()->isVisible());
    QTest::keyClick(field->completer()->popup(), Qt::Key_Tab);
    QCOMPARE(typed(user).rows.at(0).at(0), "cousins");
    QCOMPARE(cells->currentColumn(), 1);
  }

  void pastedMomentsAreFittedPickedAndDragged() {
    Driver user;
    pasteCantabria(user);
    user.settle();
    user.addAnalysis("kinship-fit");
    QVERIFY2(user.report() != nullptr, user.notice().c_str());
    CHECK_NEAR(cellOf(user.report()->table("parameters"), {{"name", "gamma"}}, "estimate"), 0.79,
               0.001);

    auto* fit = child<QTableView>(*child<QWidget>(user.window(), "table fit"));
    fit->setCurrentIndex(fit->model()->index(2, 0));
    QCOMPARE(user.report()->figure("kinship").title, "Cousins");

    const double before = user.report()->value("rmse");
    typeInto(child<QLineEdit>(*child<QWidget>(*child<QWidget>(user.window(), "fixed"), "gamma")),
             "0.5");
    QCOMPARE(cellOf(user.report()->table("parameters"), {{"name", "gamma"}}, "estimate"), 0.5);
    QVERIFY(user.report()->value("rmse") > 2 * before);
  }

  void aDragShowsASketchAndThenTheWholeResult() {
    Driver user;
    pasteCantabria(user);
    user.settle();
    user.addAnalysis("kinship-fit");
    user.settle();
    const auto beta = [](const Report& report, const char* column) {
      return cellOf(report.table("parameters"), {{"name", "beta"}}, column);
    };
    std::shared_ptr<const Report> sketch;
    connect(&user.window().worker(), &ui::Worker::sketched, &user,
            [&](const std::string&, const Outcome& outcome) { sketch = outcome.report; });
    auto* slider =
        child<QSlider>(*child<QWidget>(*child<QWidget>(user.window(), "fixed"), "gamma"));
    slider->setSliderDown(true);
    slider->setValue(slider->maximum() * 3 / 4);
    const Report* whole = user.report();
    QVERIFY(sketch && whole != nullptr);
    CHECK_NEAR(beta(*sketch, "estimate"), beta(*whole, "estimate"), 1e-5);
    QVERIFY(isMissing(beta(*sketch, "high")));
    QVERIFY(beta(*whole, "high") > beta(*whole, "estimate"));
    QCOMPARE(user.project().analyses.size(), 1U);
  }
};

KINSCOPE_SUITE(KinshipWindowTest)

}  // namespace kinscope

#include "kinship_window_test.moc"
