#include <fmt/core.h>

#include <QRegularExpression>
#include <QXmlStreamReader>

#include "core/base/missing.h"
#include "tests/support/suite.h"
#include "ui/figures/figure_export.h"

namespace kinscope {

class FigureFilesTest : public QObject {
  Q_OBJECT

  static Outline::Ring square(double x, double y, double side) {
    return {{x, x + side, x + side, x}, {y, y, y + side, y + side}};
  }

  static Regions regionsOf(std::vector<Outline> outlines, std::vector<double> values) {
    const std::vector<std::string> names(values.size(), "Place");
    return {.label = "Slope",
            .outlines = std::make_shared<std::vector<Outline>>(std::move(outlines)),
            .names = names,
            .values = std::move(values),
            .range = ColorRange{0, 1}};
  }

  static Figure mapOf(Regions regions) {
    return {.panels = {{.x = {.hidden = true},
                        .y = {.hidden = true},
                        .layers = {std::move(regions)},
                        .equalScales = true}}};
  }

  // Without the time at which it was made, and the id that follows from it.
  static QString timelessPdf(const Figure& figure, const FigureStyle& style) {
    const QRegularExpression stamps("Date [(][^)]*|/ID [^]]*|Date=[^ ]*");
    return QString::fromLatin1(ui::figurePdf(figure, style)).remove(stamps);
  }

  // Every kind of layer, with `secret` in each of its parts that lie beyond 10.
  static Figure hiding(double secret) {
    const std::string word = fmt::format("word {}", secret);
    const double shade = secret / 100;
    return {
        .panels = {
            {.layers = {
                 Line{"Line", {1, 5, 12, secret, 12, 6}, {1, 2, 2, secret, 8, 8}},
                 Band{"Band", {2, 12, secret}, {3, 3, -secret}, {4, 4, secret}},
                 Band{"Band", {2, 8}, {secret, secret}, {secret + 1, secret + 2}},
                 Points{.label = "Points",
                        .x = {3, secret, 4},
                        .y = {5, 5, secret},
                        .low = {4, 4, secret - 1},
                        .high = {secret, secret, secret + 1},
                        .names = {"Shown", word, word},
                        .writeNames = true},
                 Bars{"Bars", {7, secret}, {secret, 3}}, Rule{"Rule", secret},
                 Shade{"Shade", 9, secret}, Annotation{word, secret, 5},
                 HeatMap{"Slope", {5, 15}, {5}, {0.1, shade}, false, 2, ColorRange{0, 1}},
                 regionsOf({{{square(8, 8, secret)}}, {{square(secret, 0, 1)}}}, {0.5, shade})}}}};
  }

  // Where the colour is near that of the darkest value.
  static QRect darkArea(const QImage& image, int right) {
    QRect area;
    for (int y = 0; y < image.height(); ++y) {
      for (int x = 0; x < right; ++x) {
        if (qGray(image.pixel(x, y)) < 60) area |= QRect(x, y, 1, 1);
      }
    }
    return area;
  }

 private slots:
  // If the files are the same whatever lies outside, they cannot hold it.
  void whatIsClippedIsNotInTheFile() {
    const FigureStyle style{.x = {.min = 0, .max = 10}, .y = {.min = 0, .max = 10}};
    QCOMPARE(ui::figureSvg(hiding(23), style), ui::figureSvg(hiding(71), style));
    QVERIFY(timelessPdf(hiding(23), style) == timelessPdf(hiding(71), style));
    QVERIFY(ui::figureSvg(hiding(23), style).contains("Shown"));
    QVERIFY(!ui::figureSvg(hiding(23), style).contains("word"));

    const FigureStyle wide{.x = {.min = 0, .max = 100}, .y = {.min = 0, .max = 100}};
    QVERIFY(ui::figureSvg(hiding(23), wide).contains("word 23"));
    QVERIFY(timelessPdf(hiding(23), wide) != timelessPdf(hiding(71), wide));
  }

  void whatIsHiddenIsNotInTheFile() {
    Figure figure{.panels = {{.y = {"Kept"}, .layers = {Line{"Sons", {0, 1}, {0, 1}}}}}};
    const QByteArray plain = ui::figureSvg(figure, {.heightCm = 8});
    figure.panels[0].layers.emplace_back(Line{"Daughters", {0, 9}, {9, 0}});
    figure.panels.push_back({.y = {"Dropped"}, .layers = {Bars{"Rows", {4}, {4}}}});
    QCOMPARE(ui::figureSvg(figure, {.heightCm = 8,
                                    .series = {{"Daughters", {.hidden = true}}},
                                    .panels = {{"Dropped", {.hidden = true}}}}),
             plain);
  }

  void aMapKeepsItsShapeAndItsHoles() {
    const Figure map = mapOf(regionsOf({{{square(0, 0, 3), square(1, 1, 1)}}}, {1}));
    for (const double heightCm : {5.0, 20.0}) {
      const QImage image =
          ui::figureImage(map, {.heightCm = heightCm, .dpi = 100, .greyscale = true});
      const QRect area = darkArea(image, image.width() - 75);
      CHECK_NEAR(area.width(), area.height(), 2);
      QVERIFY(area.width() > 150);
      QCOMPARE(image.pixel(area.center()), qRgb(255, 255, 255));
    }
  }

  void regionsWithNoDataHaveALegendEntry() {
    const std::vector<Outline> two = {{{square(0, 0, 1)}}, {{square(1, 0, 1)}}};
    QVERIFY(ui::figureSvg(mapOf(regionsOf(two, {0.5, kMissing})), {}).contains("No data"));
    QVERIFY(!ui::figureSvg(mapOf(regionsOf(two, {0.5, 0.5})), {}).contains("No data"));
  }

  void panelsWithOneRangeShareAColourBar() {
    Figure figure{.panels = {{.layers = {HeatMap{"Share", {0, 1}, {0}, {1, 2}}}},
                             {.layers = {HeatMap{"Share", {0, 1}, {0}, {3, 4}}}}},
                  .columns = 2};
    QCOMPARE(ui::figureSvg(figure, {}).count(">Share<"), 2);
    shareColorRange(figure);
    QCOMPARE(ui::figureSvg(figure, {}).count(">Share<"), 1);
  }

  void aHugeHeatMapMakesASmallFileWithItsCellsInPlace() {
    constexpr std::size_t kSide = 400;
    HeatMap map{.label = "Share", .values = std::vector<double>(kSide * kSide)};
    for (std::size_t i = 0; i < kSide; ++i) {
      map.x.push_back(static_cast<double>(i));
      if (i < kSide / 2) std::fill_n(&map.values[i * kSide], kSide / 4, 1);
    }
    map.y = map.x;
    const Figure figure{
        .panels = {{.x = {.hidden = true}, .y = {.hidden = true}, .layers = {map}}}};
    QVERIFY(ui::figureSvg(figure, {}).size() < 200'000);
    const QImage image = ui::figureImage(figure, {.dpi = 100});
    const QRect area = darkArea(image, image.width() - 75);
    QVERIFY(area.left() < 20 && area.bottom() > image.height() - 20);
    CHECK_NEAR(1.0 * area.height() / image.height(), 0.5, 0.04);
    CHECK_NEAR(1.0 * area.width() / image.width(), 0.22, 0.03);
  }

  void theChosenFontIsUsedWhateverItsName() {
    const Figure figure{.panels = {{.layers = {Line{"Sons", {0, 1}, {0, 1}}}}}};
    QVERIFY(ui::figurePdf(figure, {.font = "DejaVu Serif"}).contains("DejaVuSerif"));
    QVERIFY(!ui::figureSvg(figure, {.font = "DejaVu Serif"}).contains("Roboto"));
    QXmlStreamReader reader(ui::figureSvg(figure, {.font = "Tom & \"Jerry\" <b>"}));
    while (!reader.atEnd()) reader.readNext();
    QVERIFY2(!reader.hasError(), qPrintable(reader.errorString()));
  }
};

KINSCOPE_SUITE(FigureFilesTest)

}  // namespace kinscope

#include "figure_files_test.moc"
