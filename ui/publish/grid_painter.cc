#include "ui/publish/grid_painter.h"

#include <algorithm>

#include "ui/common/qt_text.h"

namespace kinscope::ui {

GridPainter::GridPainter(TableGrid grid, const QFont& font, double gap)
    : grid_(std::move(grid)), font_(font), gap_(gap) {
  const QFontMetricsF metrics(font_);
  // A little to spare keeps a text that just fits from wrapping.
  columns_ = measureColumns(
      grid_, [&](std::string_view text) { return metrics.horizontalAdvance(qs(text)); }, 1.1 * gap);
}

double GridPainter::heightOf(std::size_t line, const FittedColumns& fit) const {
  const QFontMetricsF metrics(fontOf(grid_.lines[line]));
  double tallest = metrics.height();
  const auto heightOfText = [&](const GridCell& cell, std::size_t j) {
    const QRectF room(0, 0, fit.widthOf(j, cell.span) - gap_, 0);
    return metrics.boundingRect(room, Qt::TextWordWrap, qs(cell.text)).height();
  };
  forEachCell(grid_.lines[line], [&](const GridCell& cell, std::size_t j) {
    if (cell.align == GridCell::Align::Point || (j == 0 && grid_.isContinued(line))) return;
    tallest = std::max(tallest, heightOfText(cell, j));
  });
  if (grid_.lines[line].continues) {
    tallest = std::max(tallest, heightOfText(grid_.lines[line - 1].cells[0], 0) - metrics.height());
  }
  return tallest;
}

void GridPainter::drawText(QPainter& painter, const GridLine& line, const GridCell& cell,
                           std::size_t column, const QRectF& box) const {
  painter.setFont(fontOf(line));
  const int place = Qt::TextDontClip |
                    (line.kind == GridLine::Kind::Row ? int{Qt::AlignTop} : int{Qt::AlignBottom});
  if (cell.align == GridCell::Align::Point) {
    const double head =
        QFontMetricsF(font_).horizontalAdvance(qs(cell.text.substr(0, alignmentPoint(cell.text))));
    const double point = columns_[column].pointIn(box.width(), gap_, grid_.centered);
    return painter.drawText(box.translated(point - head, 0), place, qs(cell.text));
  }
  const int across = cell.align == GridCell::Align::Left     ? Qt::AlignLeft
                     : cell.align == GridCell::Align::Center ? Qt::AlignHCenter
                                                             : Qt::AlignRight;
  // A statistic's digits are centred, and its stars hang.
  const std::string stars = cell.text.substr(cell.text.find_last_not_of('*') + 1);
  const bool hangs = line.kind == GridLine::Kind::Row && cell.align == GridCell::Align::Center;
  const double shift = hangs ? QFontMetricsF(font_).horizontalAdvance(qs(stars)) / 2 : 0;
  painter.drawText(box.adjusted(shift + gap_ / 2, 0, shift - gap_ / 2, 0),
                   place | across | Qt::TextWordWrap, qs(cell.text));
}

QFont GridPainter::fontOf(const GridLine& line) const {
  QFont font = font_;
  font.setItalic(line.kind == GridLine::Kind::Panel);
  if (line.kind == GridLine::Kind::Section || line.kind == GridLine::Kind::Headings) {
    font.setWeight(QFont::Medium);
  }
  return font;
}

}  // namespace kinscope::ui
