#include "ui/publish/pdf_manuscript.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QTextLayout>
#include <algorithm>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/figures/figure_export.h"
#include "ui/publish/grid_painter.h"

namespace kinscope::ui {
namespace {

// A fine grid, so that whole-pixel fonts have their true size.
constexpr double kPoint = 10;
constexpr double kCm = 72 / 2.54 * kPoint;
constexpr double kColumnGap = 10 * kPoint;

QFont printFont(double points, bool bold = false) {
  QFont font = productFont(std::max(1.0, points * kPoint));
  font.setHintingPreference(QFont::PreferNoHinting);
  if (bold) font.setWeight(QFont::Medium);
  return font;
}

// The page on which each block starts.
using Pages = std::vector<int>;

class Typesetter {
 public:
  // With no `pages` it is a rehearsal that finds them, and draws no figure.
  Typesetter(QPdfWriter& writer, Pages pages)
      : writer_(writer),
        painter_(&writer),
        width_(writer.width()),
        height_(writer.height() - kCm),
        known_(std::move(pages)) {
    numberPage();
  }

  Pages set(const Manuscript& manuscript) {
    for (std::size_t i = 0; i < manuscript.blocks.size(); ++i) {
      following_ = roomAfter(manuscript, i);
      std::visit(*this, manuscript.blocks[i]);
      found_.resize(i + 1, page_);
    }
    return found_;
  }

  void operator()(const Paragraph& paragraph) {
    switch (paragraph.role) {
      case Paragraph::Role::Title:
        return write(paragraph.text, printFont(20, true));
      case Paragraph::Role::Heading:
        y_ += 18 * kPoint;
        reserve(kCm + following_);
        return write(paragraph.text, printFont(14, true));
      case Paragraph::Role::Note:
        return write(paragraph.text, printFont(8));
      case Paragraph::Role::Body:
      case Paragraph::Role::Warning:
        return write(paragraph.text, printFont(10));
    }
  }

  void operator()(const Illustration& picture) {
    const QSizeF size = sizeOf(picture);
    writeCaption(picture.figure.title, size.height() + kCm);
    if (!known_.empty()) drawFigure(painter_, {{0, y_}, size}, picture.figure, picture.style);
    y_ += size.height() + 2 * kPoint;
    write(picture.figure.caption, printFont(8));
  }

  void operator()(const ReportTable& table) {
    GridPainter cells(tableGrid(table), printFont(9), kColumnGap);
    if (const double scale = fitColumns(cells.columns(), width_).scale; scale < 1) {
      cells = {cells.grid(), printFont(9 * scale - 0.1), kColumnGap * scale};
    }
    const FittedColumns fit = fitColumns(cells.columns(), width_);
    const TableGrid& grid = cells.grid();
    // What each line needs, with those that it keeps with.
    std::vector<double> needs(grid.lines.size() + 1);
    double whole = kCm;
    for (std::size_t i = grid.lines.size(); i-- > 0;) {
      const double own = cells.heightOf(i, fit) + 4 * kPoint;
      needs[i] = own + (grid.keepsWithNext(i) ? needs[i + 1] : 0);
      whole += own;
    }
    const bool unbroken = whole < (table.layout ? height_ - 2 * kCm : 7 * kCm);
    writeCaption(table.title, unbroken ? whole : 5 * kCm);
    const auto drawHead = [&] {
      drawRule(0, fit.widthOf(0, grid.columns()), 0.7);
      for (std::size_t i = 0; i < grid.headLines; ++i) drawLine(cells, fit, i);
      drawRule(0, fit.widthOf(0, grid.columns()), 0.4);
    };
    drawHead();
    for (std::size_t i = grid.headLines; i < grid.lines.size(); ++i) {
      if (reserve(needs[i])) drawHead();
      drawLine(cells, fit, i);
    }
    drawRule(0, fit.widthOf(0, grid.columns()), 0.7);
    y_ += 3 * kPoint;
    write(join(table.notes, " "), printFont(8));
  }

  void operator()(const Contents& contents) {
    writeCaption("Contents", kCm);
    for (const Contents::Entry& entry : contents.entries) {
      const QFont font = printFont(entry.exhibit ? 8.5 : 9.5);
      const QFontMetricsF metrics(font);
      const double indent = entry.exhibit ? 0.5 * kCm : 0;
      if (!entry.exhibit) y_ += 3 * kPoint;
      reserve(metrics.height());
      const QRectF line(indent, y_, width_ - indent, metrics.height());
      painter_.setFont(font);
      painter_.drawText(line, Qt::TextSingleLine,
                        metrics.elidedText(qs(entry.text), Qt::ElideRight, line.width() - kCm));
      if (!known_.empty()) {
        painter_.drawText(line, Qt::AlignRight, QString::number(known_[entry.block]));
      }
      y_ += 1.12 * metrics.height();
    }
  }

 private:
  // A heading keeps with its first exhibit, or with the start of a long one.
  double roomAfter(const Manuscript& manuscript, std::size_t block) const {
    double room = 0;
    while (++block < manuscript.blocks.size()) {
      const auto& next = manuscript.blocks[block];
      if (const auto* picture = std::get_if<Illustration>(&next))
        return room + sizeOf(*picture).height() + 2 * kCm;
      if (const auto* table = std::get_if<ReportTable>(&next)) {
        const std::size_t lines = table->layout ? table->layout->lines.size()
                                                : std::min<std::size_t>(table->rows.size(), 10);
        return room + (2.5 + 0.55 * static_cast<double>(lines)) * kCm;
      }
      const auto* paragraph = std::get_if<Paragraph>(&next);
      if (paragraph == nullptr || paragraph->role == Paragraph::Role::Heading) break;
      room += 0.7 * kCm;
    }
    return room;
  }

  QSizeF sizeOf(const Illustration& picture) const {
    const QSizeF size =
        QSizeF(picture.style.widthCm, picture.style.heightCmOf(picture.figure)) * kCm;
    return size * std::min({1.0, width_ / size.width(), (height_ - 3 * kCm) / size.height()});
  }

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
    found_.push_back(page_);
    write(title, printFont(10, true));
  }

  void drawLine(const GridPainter& cells, const FittedColumns& fit, std::size_t i) {
    const GridLine& line = cells.grid().lines[i];
    if (line.above != GridLine::Rule::None) {
      const std::size_t first = line.above == GridLine::Rule::Full ? 0 : 1;
      drawRule(fit.widthOf(0, first), fit.widthOf(first, fit.widths.size() - first),
               first == 0 ? 0.4 : 0.2);
    }
    y_ += (line.continues ? -1 : line.kind == GridLine::Kind::Panel ? 3 : 1.5) * kPoint;
    const double height = cells.heightOf(i, fit);
    forEachCell(line, [&](const GridCell& cell, std::size_t j) {
      const QRectF box(fit.widthOf(0, j), y_, fit.widthOf(j, cell.span), height);
      cells.drawText(painter_, line, cell, j, box);
      if (!cell.underlined) return;
      painter_.fillRect(QRectF(box.left() + kColumnGap / 2, box.bottom() + kPoint,
                               box.width() - kColumnGap, 0.3 * kPoint),
                        Qt::black);
    });
    y_ += height + 1.5 * kPoint;
  }

  void drawRule(double left, double width, double points) {
    painter_.fillRect(QRectF(left, y_ + kPoint, width, points * kPoint), Qt::black);
    y_ += (2 + points) * kPoint;
  }

  QPdfWriter& writer_;
  QPainter painter_;
  double width_, height_;
  Pages known_, found_;
  double y_ = 0;
  double following_ = 0;  // the room that a heading needs beneath it
  int page_ = 0;
};

Pages typeset(const Manuscript& manuscript, Pages pages, QBuffer& buffer) {
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setResolution(qRound(72 * kPoint));
  writer.setTitle(qs(manuscript.title));
  writer.setCreator("Kinscope");
  writer.setPageLayout(
      {QPageSize(QPageSize::A4), QPageLayout::Portrait, {20, 20, 20, 12}, QPageLayout::Millimeter});
  return Typesetter(writer, std::move(pages)).set(manuscript);
}

}  // namespace

std::string pdfManuscript(const Manuscript& manuscript) {
  QBuffer rehearsal, buffer;
  typeset(manuscript, typeset(manuscript, {}, rehearsal), buffer);
  return buffer.data().toStdString();
}

}  // namespace kinscope::ui
