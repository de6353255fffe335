#include "ui/figures/figure_export.h"

#include <QBuffer>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <QSvgRenderer>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/report/markup_writers.h"
#include "ui/common/qt_text.h"
#include "ui/figures/figure_plot.h"

namespace kinscope::ui {
namespace {

constexpr int kLayoutDpi = 288;

QSize layoutSize(const Figure& figure, const FigureStyle& style) {
  return (inchesOf(figure, style) * kLayoutDpi).toSize();
}

void paintFigure(QPaintDevice& device, const Figure& figure, const FigureStyle& style,
                 double scale = 1) {
  const QSize size = layoutSize(figure, style);
  FigurePlot plot;
  plot.setAntialiasedElements(QCP::aeAll);
  const auto scheme = style.greyscale ? FigureLook::Scheme::Grey : FigureLook::Scheme::Light;
  plot.build(styled(figure, style),
             FigureLook::of(style, scheme, style.fontPoints * kLayoutDpi / 72), size);
  QCPPainter painter;
  if (!painter.begin(&device)) throw Error("The figure could not be drawn at this size.");
  painter.setMode(QCPPainter::pmVectorized);
  painter.setMode(QCPPainter::pmNonCosmetic);
  painter.setFont(plot.look().font());  // or an SVG would name the desktop's
  painter.scale(scale, scale);
  plot.toPainter(&painter, size.width(), size.height());
}

// `fallbacks` follow the name of the font.
QByteArray generatedSvg(const Figure& figure, const FigureStyle& style, const char* fallbacks) {
  QBuffer buffer;
  QSvgGenerator generator;
  generator.setOutputDevice(&buffer);
  generator.setResolution(kLayoutDpi);
  generator.setSize(layoutSize(figure, style));
  generator.setViewBox(QRect({}, layoutSize(figure, style)));
  // The generator escapes neither these two nor the name of the font.
  generator.setTitle(qs(style.title.empty() ? figure.title : style.title).toHtmlEscaped());
  generator.setDescription(qs(figure.caption).toHtmlEscaped());
  paintFigure(generator, figure, style);
  const QString family = FigureLook::of(style, {}, 12).font().family();
  const auto attribute = [](const QString& value) {
    return ("font-family=\"" + value + '"').toUtf8();
  };
  const QByteArray svg =
      QByteArray(buffer.data())
          .replace(attribute(family), attribute(family.toHtmlEscaped() + fallbacks));
  return QByteArray::fromStdString(xmlCharacters(svg.toStdString()));
}

}  // namespace

QSizeF inchesOf(const Figure& figure, const FigureStyle& style) {
  return QSizeF(style.widthCm, style.heightCmOf(figure)) / kCmPerInch;
}

QByteArray figurePdf(const Figure& figure, const FigureStyle& style) {
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setResolution(kLayoutDpi);
  writer.setTitle(qs(style.title.empty() ? figure.title : style.title));
  writer.setCreator("Kinscope");
  writer.setPageLayout(
      {QPageSize(inchesOf(figure, style), QPageSize::Inch, {}, QPageSize::ExactMatch),
       QPageLayout::Portrait,
       {}});
  paintFigure(writer, figure, style);
  return buffer.data();
}

QByteArray figureSvg(const Figure& figure, const FigureStyle& style) {
  return generatedSvg(figure, style, style.font.empty() ? ", Helvetica, Arial, sans-serif" : "");
}

void drawFigure(QPainter& painter, const QRectF& place, const Figure& figure,
                const FigureStyle& style) {
  // QCustomPlot needs a painter of its own, and Qt's renderer takes only one font family.
  QSvgRenderer(generatedSvg(figure, style, "")).render(&painter, place);
}

QImage figureImage(const Figure& figure, const FigureStyle& style) {
  constexpr double kMostPixels = 2e8;
  const QSize size = (inchesOf(figure, style) * style.dpi).toSize();
  QImage image;
  if (1.0 * size.width() * size.height() <= kMostPixels) image = QImage(size, QImage::Format_RGB32);
  if (image.isNull()) {
    throw Error("An image of {} by {} pixels is too large. Lower the size or the resolution.",
                withCommas(size.width()), withCommas(size.height()));
  }
  image.fill(Qt::white);
  paintFigure(image, figure, style, style.dpi / kLayoutDpi);
  image.setDotsPerMeterX(qRound(style.dpi / kCmPerInch * 100));
  image.setDotsPerMeterY(image.dotsPerMeterX());
  return image;
}

QByteArray figurePng(const Figure& figure, const FigureStyle& style) {
  QBuffer buffer;
  if (!figureImage(figure, style).save(&buffer, "PNG"))
    throw Error("The image could not be encoded.");
  return buffer.data();
}

void exportFigure(const Figure& figure, const FigureStyle& style,
                  const std::filesystem::path& file) {
  const std::string ending = asciiLower(pathText(file.extension()));
  const auto render = ending == ".pdf"   ? figurePdf
                      : ending == ".svg" ? figureSvg
                      : ending == ".png" ? figurePng
                                         : nullptr;
  if (render == nullptr)
    throw Error("A figure is saved as .pdf, .svg or .png, not {}.", inQuotes(ending));
  writeAtomically(file, render(figure, style).toStdString());
}

}  // namespace kinscope::ui
