#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QTabBar>
#include <QTreeWidget>

#include "core/report/figure_contents.h"
#include "tests/support/suite.h"
#include "tests/ui/support/driver.h"
#include "ui/figures/figure_view.h"

namespace kinscope {

using namespace testing;

class FigureWindowTest : public QObject {
  Q_OBJECT

  static ui::FigureView& viewOf(Driver& user, const QString& figure) {
    user.settle();
    return *child<ui::FigureView>(*child<QWidget>(user.window(), "figure " + figure));
  }

  // The widget that takes the pointer, and where it has that point of the first panel.
  static std::pair<QWidget*, QPoint> pointAt(ui::FigureView& view, double x, double y) {
    view.grab();
    const QPoint place = view.placeOf(0, x, y).toPoint();
    QWidget* plot = view.childAt(place);
    return {plot, plot->mapFrom(&view, place)};
  }

 private slots:
  void thetaIsDraggedOnItsPlotAsOneStep() {
    Driver user;
    click(child<QWidget>(user.window(), "twin-births"));
    ui::FigureView& view = viewOf(user, "theta");
    const auto theta = [&] { return user.report()->sliders.at(0).value; };
    const Axis y = view.figure().panels[0].y;
    const double middle = (y.min.value() + y.max.value()) / 2;
    const auto drag = [&](std::initializer_list<double> stops) {
      auto [plot, place] = pointAt(view, theta(), middle);
      QTest::mousePress(plot, Qt::LeftButton, {}, place);
      for (const double stop : stops) {
        place.setX(qRound(view.placeOf(0, stop, middle).x()) - plot->x());
        QTest::mouseMove(plot, place);
        CHECK_NEAR(theta(), std::max(stop, -1.0), 1e-12);
      }
      QTest::mouseRelease(plot, Qt::LeftButton, {}, place);
    };
    const double start = theta();
    drag({0.3, -1.05, -0.4});
    drag({-0.1, 0.07});
    QVERIFY(!view.isZoomed());
    QCOMPARE(user.project().analyses[0].options["theta"].display(), "0.07");
    user.trigger("Undo");
    QCOMPARE(theta(), -0.4);
    user.trigger("Undo");
    QCOMPARE(theta(), start);
    QVERIFY(!user.window().isWindowModified());
  }

  void aClickPicksARegionOrAPoint() {
    const Outline::Ring outer{{0, 9, 9, 0}, {0, 0, 9, 9}}, hole{{3, 6, 6, 3}, {3, 3, 6, 6}};
    const Regions regions{
        .outlines = std::make_shared<std::vector<Outline>>(1, Outline{{outer, hole}}),
        .names = {"Italy"},
        .values = {0.4},
        .pick = {.option = "place", .keys = {"ITA"}}};
    const Points points{.x = {8}, .y = {8}, .names = {"Venice"}, .pick = {"town"}};
    ui::FigureView view;
    view.display({.panels = {{.layers = {regions, points}, .equalScales = true}}}, {});
    view.resize(600, 400);
    view.show();
    std::string picks;
    connect(&view, &ui::FigureView::optionChosen,
            [&](const std::string& option, const TreeValue& key) {
              picks += option + "=" + key.display() + " ";
            });
    for (const double at : {1.0, 4.5, 8.0}) {
      const auto [plot, place] = pointAt(view, at, at);
      QTest::mouseClick(plot, Qt::LeftButton, {}, place, 500);
    }
    QCOMPARE(picks, "place=ITA town=Venice ");
  }

  void seriesAndPanelsAreChosenInTheDialogAndUndone() {
    Driver user;
    click(child<QWidget>(user.window(), "twin-births"));
    const Figure before = viewOf(user, "theta").figure();
    user.expectDialog([](QDialog& dialog) {
      child<QTabBar>(dialog)->setCurrentIndex(1);
      child<QLineEdit>(dialog, "Text of Estimate")->setText("Corrected");
      QTest::keyClick(child<QComboBox>(dialog, "Colour of Estimate"), Qt::Key_Down);
      child<QCheckBox>(dialog, "Show All twins")->click();
      child<QCheckBox>(dialog, "Show First-stage F")->click();
      dialog.accept();
    });
    user.trigger("Export the main figure");
    const FigureStyle expected{
        .series = {{"All twins", {.hidden = true}},
                   {"Estimate", {.label = "Corrected", .color = Color::Orange}}},
        .panels = {{"First-stage F", {.hidden = true}}}};
    QVERIFY(user.project().analyses[0].styleOf("theta") == expected);
    QCOMPARE(viewOf(user, "theta").figure().panels.size(), before.panels.size() - 1);
    QCOMPARE(seriesOf(viewOf(user, "theta").figure())[0].name, "Corrected");
    user.trigger("Undo");
    QCOMPARE(panelNames(viewOf(user, "theta").figure()), panelNames(before));
    QCOMPARE(seriesOf(viewOf(user, "theta").figure())[0].name, "Estimate");
  }

  void aSheetIsMadeOrderedAndUndone() {
    Driver user;
    click(child<QWidget>(user.window(), "twin-births"));
    const std::size_t analyses = user.project().analyses.size();
    const std::string title = viewOf(user, "theta").figure().title;
    click(child<QWidget>(*child<QWidget>(user.window(), "figure theta"), "addToSheet"));
    const auto parts = [&] { return viewOf(user, "sheet").figure().parts; };
    QCOMPARE(parts().size(), 1U);
    user.expectDialog([](QDialog& dialog) {
      auto* list = child<QTreeWidget>(dialog);
      list->setCurrentItem(list->topLevelItem(1));
      dialog.accept();
    });
    click(child<QWidget>(user.window(), "addFigure"));
    QCOMPARE(parts().size(), 2U);
    typeInto(child<QLineEdit>(user.window(), "Title of (b)"), "Instruments");
    click(child<QWidget>(user.window(), "Move (b) earlier"));
    QCOMPARE(parts()[0].title, "(a) Instruments");
    QCOMPARE(parts()[1].title, "(b) " + title);
    click(child<QWidget>(user.window(), "Remove (a)"));
    QCOMPARE(parts()[0].title, "(a) " + title);
    for (int step = 0; step < 5; ++step) user.trigger("Undo");
    QCOMPARE(user.project().analyses.size(), analyses);
  }
};

KINSCOPE_SUITE(FigureWindowTest)

}  // namespace kinscope

#include "figure_window_test.moc"
