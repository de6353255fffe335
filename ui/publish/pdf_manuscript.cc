#include "ui/publish/pdf_manuscript.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QTextLayout>
#include <algorithm>
#include <numeric>

#include "core/base/text.h"
#include "core/report/column_widths.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/figures/figure_export.h"

namespace kinscope::ui {
namespace {

// A fine grid, so that whole-pixel fonts have their true size.
constexpr double kPoint = 10;
constexpr double kCm = 72 / 2.54 * kPoint;
constexpr double kCellPadding = 5 * kPoint;
constexpr int kWrapped = Qt::TextWordWrap;

QFont printFont(double points, bool bold = false) {
  QFont font = productFont(std::max(1.0, points * kPoint));
  font.setHintingPreference(QFont::PreferNoHinting);
  if (bold) font.setWeight(QFont::Medium);
  return font;
}

double widthOf(const QFont& font, std::string_view text) {
  return QFontMetricsF(font).horizontalAdvance(qs(text));
}

double heightOf(const QFont& font, const std::string& text, double width) {
  return QFontMetricsF(font).boundingRect({0, 0, width, 0}, kWrapped, qs(text)).height();
}

// The widest part of a column's numbers from their decimal point on.
double tailWidth(const QFont& font, const DisplayColumn& column) {
  double widest = 0;
  for (const std::string& cell : column.cells) {
    if (column.numeric) widest = std::max(widest, widthOf(font, cell.substr(alignmentPoint(cell))));
  }
  return widest;
}

WidthRange printedWidths(const QFont& font, const DisplayColumn& column) {
  const double tail = tailWidth(font, column);
  double widest = 0;
  for (const std::string& cell : column.cells) {
    const std::size_t head = column.numeric ? alignmentPoint(cell) : cell.size();
    widest = std::max(widest, widthOf(font, cell.substr(0, head)) + tail);
  }
  double least = column.numeric ? widest : std::min(widest, 3.6 * kCm);
  for (const std::string& word : split(column.title, ' '))
    least = std::max(least, widthOf(font, word));
  const double margin = 2 * kCellPadding + kPoint;
  return {least + margin, std::max(widest, widthOf(font, column.title)) + margin};
}

class Typesetter {
 public:
  explicit Typesetter(QPdfWriter& writer)
      : writer_(writer), painter_(&writer), width_(writer.width()), height_(writer.height() - kCm) {
    numberPage();
  }

  void operator()(const Paragraph& paragraph) {
    switch (paragraph.role) {
      case Paragraph::Role::Title:
        return write(paragraph.text, printFont(20, true));
      case Paragraph::Role::Heading:
        y_ += 18 * kPoint;
        reserve(height_ / 2);
        return write(paragraph.text, printFont(14, true));
      case Paragraph::Role::Note:
        return write(paragraph.text, printFont(8));
      case Paragraph::Role::Body:
      case Paragraph::Role::Warning:
        return write(paragraph.text, printFont(10));
    }
  }

  void operator()(const Illustration& picture) {
    QSizeF size = QSizeF(picture.style.widthCm, picture.style.heightCmOf(picture.figure)) * kCm;
    size *= std::min({1.0, width_ / size.width(), (height_ - 3 * kCm) / size.height()});
    writeCaption(picture.figure.title, size.height() + kCm);
    drawFigure(painter_, {{0, y_}, size}, picture.figure, picture.style);
    y_ += size.height() + 2 * kPoint;
    write(picture.figure.caption, printFont(8));
  }

  void operator()(const ReportTable& table) {
    Grid grid{displayColumns(table)};
    std::vector<WidthRange> ranges;
    for (const DisplayColumn& column : grid.columns)
      ranges.push_back(printedWidths(printFont(9), column));
    grid.fit = fitColumns(ranges, width_);
    grid.font = printFont(9 * grid.fit.scale - (grid.fit.scale < 1 ? 0.1 : 0));
    for (const DisplayColumn& column : grid.columns)
      grid.tails.push_back(tailWidth(grid.font, column));

    writeCaption(table.title, 14 * kPoint * (std::min<std::size_t>(table.rows.size(), 8) + 2));
    drawHeader(grid);
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      if (reserve(rowHeight(grid, i))) drawHeader(grid);
      drawRow(grid, i);
    }
    drawRule(grid, 0.7);
    y_ += 3 * kPoint;
    write(join(table.notes, " "), printFont(8));
  }

 private:
  struct Grid {
    std::vector<DisplayColumn> columns;
    FittedColumns fit;
    QFont font;
    std::vector<double> tails;

    double padding() const { return kCellPadding * fit.scale; }
    // With no row, the heading.
    const std::string& text(std::optional<std::size_t> row, std::size_t j) const {
      return row ? columns[j].cells[*row] : columns[j].title;
    }
  };

  // Turns the page unless there is that much room. True if it did.
  bool reserve(double room) {
    if (y_ + room <= height_ || y_ == 0) return false;
    writer_.newPage();
    y_ = 0;
    numberPage();
    return true;
  }

  void numberPage() {
    painter_.setFont(printFont(8));
    painter_.drawText(QRectF(0, height_, width_, kCm), Qt::AlignHCenter | Qt::AlignBottom,
                      QString::number(++page_));
  }

  void write(const std::string& text, const QFont& font) {
    if (text.empty()) return;
    QTextLayout layout(qs(text).replace('\n', QChar::LineSeparator), font);
    QTextOption wrapping;
    wrapping.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    layout.setTextOption(wrapping);
    layout.beginLayout();
    for (QTextLine line; (line = layout.createLine()).isValid();) line.setLineWidth(width_);
    layout.endLayout();
    for (int i = 0; i < layout.lineCount(); ++i) {
      reserve(layout.lineAt(i).height());
      layout.lineAt(i).draw(&painter_, {0, y_});
      y_ += 1.12 * layout.lineAt(i).height();
    }
    y_ += 4 * kPoint;
  }

  // On the same page as the `following` height.
  void writeCaption(const std::string& title, double following) {
    y_ += 10 * kPoint;
    reserve(20 * kPoint + following);
    write(title, printFont(10, true));
  }

  static double rowHeight(const Grid& grid, std::optional<std::size_t> row) {
    double tallest = QFontMetricsF(grid.font).height();
    for (std::size_t j = 0; j < grid.columns.size(); ++j) {
      if (row && grid.columns[j].numeric) continue;
      tallest = std::max(
          tallest, heightOf(grid.font, grid.text(row, j), grid.fit.widths[j] - 2 * grid.padding()));
    }
    return tallest + 3 * kPoint;
  }

  void drawRow(const Grid& grid, std::optional<std::size_t> row) {
    const double height = rowHeight(grid, row);
    painter_.setFont(grid.font);
    double x = 0;
    for (std::size_t j = 0; j < grid.columns.size(); x += grid.fit.widths[j++]) {
      const std::string& text = grid.text(row, j);
      QRectF box(x + grid.padding(), y_ + 1.5 * kPoint, grid.fit.widths[j] - 2 * grid.padding(),
                 height - 3 * kPoint);
      const bool numeric = grid.columns[j].numeric;
      if (row && numeric) {
        box.translate(widthOf(grid.font, text.substr(alignmentPoint(text))) - grid.tails[j], 0);
      }
      const Qt::Alignment alignment =
          (numeric ? Qt::AlignRight : Qt::AlignLeft) | (row ? Qt::AlignTop : Qt::AlignBottom);
      painter_.drawText(box,
                        (row && numeric ? 0 : kWrapped) | int{Qt::TextDontClip} | alignment.toInt(),
                        qs(text));
    }
    y_ += height;
  }

  void drawRule(const Grid& grid, double points) {
    const double width = std::accumulate(grid.fit.widths.begin(), grid.fit.widths.end(), 0.0);
    painter_.fillRect(QRectF(0, y_ + kPoint, width, points * kPoint), Qt::black);
    y_ += (2 + points) * kPoint;
  }

  void drawHeader(const Grid& grid) {
    drawRule(grid, 0.7);
    drawRow(grid, std::nullopt);
    drawRule(grid, 0.4);
  }

  QPdfWriter& writer_;
  QPainter painter_;
  double width_, height_;
  double y_ = 0;
  int page_ = 0;
};

}  // namespace

std::string pdfManuscript(const Manuscript& manuscript) {
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setResolution(qRound(72 * kPoint));
  writer.setTitle(qs(manuscript.title));
  writer.setCreator("Kinscope");
  writer.setPageLayout(
      {QPageSize(QPageSize::A4), QPageLayout::Portrait, {20, 20, 20, 12}, QPageLayout::Millimeter});
  {
    Typesetter typesetter(writer);
    for (const auto& block : manuscript.blocks) std::visit(typesetter, block);
  }
  return buffer.data().toStdString();
}

}  // namespace kinscope::ui
