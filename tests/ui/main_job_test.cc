#include <QApplication>
#include <QDoubleSpinBox>
#include <QImage>
#include <QLineEdit>
#include <QMessageBox>
#include <QSlider>
#include <QWindow>

#include "core/base/text.h"
#include "core/io/write_table.h"
#include "core/project/project_file.h"
#include "tests/support/files.h"
#include "tests/support/run_analysis.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/common/qt_text.h"
#include "ui/figures/figure_view.h"

namespace kinscope {

using namespace testing;

class MainJobTest : public QObject {
  Q_OBJECT

  ScratchFolder folder_;

  static std::vector<double> drawnCurve(Driver& user) {
    user.settle();
    const auto* card = child<QWidget>(user.window(), "figure curve");
    for (const Layer& layer : child<ui::FigureView>(*card)->figure().panels.at(0).layers) {
      if (const auto* line = std::get_if<Line>(&layer)) return line->y;
    }
    return {};
  }

  void setUpCurve(Driver& user) {
    for (const char* file : {"fathers.csv", "sons.csv"}) {
      user.expectFileDialog(folder_.path(file));
      user.trigger("Open data");
      user.settle();
    }
    user.addAnalysis("mobility-curve");
    CHECK_CONTAINS(user.notice(), "Regressors");
    user.choose("regressor_data", "fathers");
    user.assign("outcome", "son_log_income");
    user.assign("regressors", "father_log_income");
    user.assign("by", "father_schooling");
    user.assign("instruments", "father_occupation");
    QCOMPARE(user.notice(), std::string());
  }

  static void dragBandwidth(Driver& user) {
    auto* slider = child<QSlider>(*child<QWidget>(user.window(), "slider bandwidth_scale"));
    const QPoint handle(8 + (slider->width() - 16) * slider->value() / slider->maximum(),
                        slider->height() / 2);
    QTest::mousePress(slider, Qt::LeftButton, {}, handle);
    for (const int by : {40, 80, 120}) {
      const std::vector<double> before = drawnCurve(user);
      QTest::mouseMove(slider, handle + QPoint(by, 0));
      QVERIFY2(drawnCurve(user) != before, "The curve follows while the button is down.");
    }
    QTest::mouseRelease(slider, Qt::LeftButton, {}, handle + QPoint(120, 0));
  }

 private slots:
  void initTestCase() {
    Progress progress;
    writeTable(simulated("incomes", R"({"n": 3000})", 1), folder_.path("sons.csv"), progress);
    writeTable(simulated("incomes", R"({"n": 4000})", 2), folder_.path("fathers.csv"), progress);
  }

  void whatIsOutOfViewCatchesUpWithADrag() {
    Driver user;
    setUpCurve(user);
    dragBandwidth(user);
    const Report* report = user.report();
    const auto* notes = child<QLabel>(user.window(), "notes");
    QVERIFY(notes->visibleRegion().isEmpty());
    QTRY_COMPARE(notes->text().toStdString(), join(report->notes, "\n"));
    const auto* support = child<ui::FigureView>(*child<QWidget>(
        user.window(), "figure " + QString::fromStdString(report->figures.back().name)));
    const auto lineOf = [](const Figure& figure) {
      const std::vector<Layer>& layers = figure.panels.back().layers;
      const auto isLine = [](const Layer& layer) { return std::holds_alternative<Line>(layer); };
      return std::get<Line>(layers.at(std::ranges::find_if(layers, isLine) - layers.begin())).y;
    };
    QTRY_COMPARE(lineOf(support->figure()), lineOf(report->figures.back()));
  }

  void aWarningStandsAboveTheFigureWithItsRemedy() {
    Driver user;
    setUpCurve(user);
    const std::vector<double> first = drawnCurve(user);
    const auto* warnings = user.window().findChild<QWidget*>("warnings");
    QVERIFY(!warnings->isVisible());
    typeInto(child<QLineEdit>(*child<QWidget>(user.window(), "slider bandwidth_scale")), "0.25");
    QVERIFY(drawnCurve(user) != first);
    QVERIFY(warnings->isVisible());
    QVERIFY(warnings->y() < child<QWidget>(user.window(), "figure curve")->y());
    click(child<QWidget>(*warnings, "remedy"));
    QCOMPARE(drawnCurve(user), first);
    QVERIFY(!warnings->isVisible());
  }

  void opensTunesExportsSavesAndReopens() {
    std::vector<double> tuned;
    {
      Driver user;
      setUpCurve(user);
      const std::vector<double> first = drawnCurve(user);
      QVERIFY(first.size() > 10);
      dragBandwidth(user);
      tuned = drawnCurve(user);
      user.trigger("Undo");
      QCOMPARE(drawnCurve(user), first);
      user.trigger("Redo");
      QCOMPARE(drawnCurve(user), tuned);

      user.expectDialog([](QDialog& dialog) {
        child<QDoubleSpinBox>(dialog, "width")->setValue(12.7);
        child<QDoubleSpinBox>(dialog, "resolution")->setValue(200);
        click(child<QWidget>(dialog, "save"));
      });
      user.expectFileDialog(folder_.path("curve.png"));
      user.trigger("Export the main figure");
      QCOMPARE(QImage(ui::qsPath(folder_.path("curve.png"))).width(), 1000);

      user.expectFileDialog(folder_.path("job.kinscope"));
      user.trigger("Save");
      QVERIFY(!user.window().isWindowModified());
    }
    Driver user;
    user.expectFileDialog(folder_.path("job.kinscope"));
    user.trigger("Open a project");
    QCOMPARE(drawnCurve(user), tuned);
    QCOMPARE(user.project().analyses.at(0).styleOf("curve").widthCm, 12.7);
  }

  void theWheelOverAFigureScrollsThePage() {
    Driver user;
    setUpCurve(user);
    auto* figure = child<ui::FigureView>(user.window());
    const auto middle = [&] { return figure->mapTo(&user.window(), figure->rect().center()); };
    const QPoint before = middle();
    QWheelEvent wheel(before, user.window().mapToGlobal(before), {}, {0, -120}, {}, {},
                      Qt::NoScrollPhase, false);
    QSpontaneKeyEvent::setSpontaneous(&wheel);
    qApp->notify(user.window().windowHandle(), &wheel);
    QVERIFY(middle().y() < before.y());
    QVERIFY(!figure->isZoomed());
  }

  void aRoleLeavesTheMenusTheirKeys() {
    Driver user;
    setUpCurve(user);
    const Project before = user.project();
    user.assign("by", "son_log_income");
    QVERIFY(user.project() != before);
    user.window().activateWindow();
    QVERIFY(QTest::qWaitForWindowActive(&user.window()));
    auto* role = child<QLineEdit>(*child<QWidget>(user.window(), "by"));
    role->setFocus();
    QTest::keyClick(role, Qt::Key_Z, Qt::ControlModifier);
    QVERIFY(user.project() == before);
  }

  void badInputLeavesTheProjectAsItWas() {
    Driver user;
    setUpCurve(user);
    const Project before = user.project();
    user.expectMessage(QMessageBox::Ok);
    QVERIFY(!user.window().open(ui::qsPath(folder_.write("new.kinscope", R"({"format": 99})"))));
    CHECK_CONTAINS(user.lastMessage(), "format 99");
    QVERIFY(user.project() == before);

    typeInto(child<QLineEdit>(*child<QWidget>(user.window(), "slider bandwidth_scale")), "-1");
    CHECK_CONTAINS(user.notice(), "bandwidth");
    QVERIFY(user.report() == nullptr);
    user.trigger("Undo");
    QVERIFY(user.report() != nullptr);
    QVERIFY(user.project() == before);
  }

  void undoingOrClosingInTheMiddleOfARunIsSafe() {
    Driver user;
    setUpCurve(user);
    const std::vector<double> curve = drawnCurve(user);
    const auto startLongRun = [&] {
      user.window().document().change("Bootstrap", [](Project& project) {
        project.analyses[0].options.set("bootstrap", 100000);
      });
      QVERIFY(user.window().worker().busy());
    };
    startLongRun();
    user.trigger("Undo");
    QCOMPARE(drawnCurve(user), curve);
    QVERIFY(user.report() != nullptr);
    startLongRun();
    user.expectMessage(QMessageBox::Discard);
    QVERIFY(user.window().close());
  }
};

KINSCOPE_SUITE(MainJobTest)

}  // namespace kinscope

#include "main_job_test.moc"
