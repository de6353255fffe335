#include "ui/figures/legend.h"

#include <algorithm>
#include <cmath>

#include "core/base/overloaded.h"
#include "core/report/figure_contents.h"
#include "ui/common/qt_text.h"
#include "ui/figures/layer_painter.h"

namespace kinscope::ui {
namespace {

constexpr double kKeyWidth = 22;
constexpr double kKeyGap = 6;

bool hasOpenEnd(const Layer& layer) {
  const auto open = [](const std::vector<double>& bounds) {
    return std::any_of(bounds.begin(), bounds.end(),
                       [](double bound) { return std::isinf(bound); });
  };
  return std::visit(
      Overloaded{[&](const Band& band) { return open(band.low) || open(band.high); },
                 [&](const Points& points) { return open(points.low) || open(points.high); },
                 [&](const Shade& shade) {
                   return open({shade.from, shade.to});
                 },
                 [](const auto&) { return false; }},
      layer);
}

// All that a layer's key shows but its colour.
std::pair<std::size_t, int> shapeOfKey(const Layer* layer) {
  return {
      layer->index(),
      std::visit(Overloaded{[](const Line& line) { return static_cast<int>(line.stroke); },
                            [](const Rule& rule) { return static_cast<int>(rule.stroke); },
                            [](const Points& points) { return static_cast<int>(points.marker); },
                            [](const auto&) { return 0; }},
                 *layer)};
}

}  // namespace

Legend::Legend(std::span<const Panel> panels, const FigureLook& look, double width) : look_(&look) {
  bool unbounded = false;
  for (const Panel& panel : panels) {
    for (const Layer& layer : panel.layers) {
      std::visit(Overloaded{[](const HeatMap&) {}, [](const Annotation&) {},
                            [&](const Regions& map) {
                              if (hasMissingRegions(map))
                                collect(layer, map.missingLabel, Color::Grey);
                            },
                            [&](const auto& marks) { collect(layer, marks.label, marks.color); }},
                 layer);
      unbounded = unbounded || hasOpenEnd(layer);
    }
  }
  if (unbounded) entries_.push_back({"Unbounded"});

  const QFontMetricsF metrics(look.font());
  const double lineHeight = metrics.height() + 3 * look.unit();
  const double lead = (kKeyWidth + kKeyGap) * look.unit();
  QPointF pen(0, 0);
  for (Entry& entry : entries_) {
    double length = lead + metrics.horizontalAdvance(entry.text);
    if (width > 0 && length > width) {
      entry.text = metrics.elidedText(entry.text, Qt::ElideMiddle, width - lead);
      length = lead + metrics.horizontalAdvance(entry.text);
    }
    if (pen.x() > 0 && pen.x() + length > width) pen = {0, pen.y() + lineHeight};
    entry.box = {pen, QSizeF(length, lineHeight)};
    pen.rx() += length + 16 * look.unit();
    size_ = size_.expandedTo({entry.box.right(), entry.box.bottom()});
  }
}

void Legend::collect(const Layer& layer, const std::string& label, Color color) {
  if (label.empty()) return;
  const QString text = qs(label);
  auto entry = std::ranges::find_if(
      entries_, [&](const Entry& other) { return other.text == text && other.color == color; });
  if (entry == entries_.end()) entry = entries_.insert(entry, {text, color});
  if (std::ranges::none_of(entry->layers,
                           [&](const Layer* known) { return known->index() == layer.index(); }))
    entry->layers.push_back(&layer);
}

bool Legend::looksLike(const Legend& other) const {
  return std::ranges::equal(entries_, other.entries_, [](const Entry& a, const Entry& b) {
    return a.text == b.text && a.color == b.color &&
           std::ranges::equal(a.layers, b.layers, {}, shapeOfKey, shapeOfKey);
  });
}

void Legend::paint(QPainter& painter, const QPointF& topLeft) const {
  const double unit = look_->unit();
  for (const Entry& entry : entries_) {
    const QRectF box = entry.box.translated(topLeft);
    const QRectF key(box.left(), box.center().y() - 5 * unit, kKeyWidth * unit, 10 * unit);
    for (const Layer* layer : entry.layers) LayerPainter::paintKey(painter, key, *look_, *layer);
    if (entry.layers.empty()) {
      LayerPainter::paintArrowhead(painter, key.center() - QPointF(0, 3 * unit), {0, -1}, 6 * unit,
                                   look_->ink());
    }
    painter.setFont(look_->font());
    painter.setPen(look_->ink());
    painter.drawText(box.adjusted((kKeyWidth + kKeyGap) * unit, 0, 0, 0),
                     Qt::AlignVCenter | Qt::TextDontClip, entry.text);
  }
}

}  // namespace kinscope::ui
