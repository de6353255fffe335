#pragma once

#include <QPainter>
#include <span>
#include <vector>

#include "ui/figures/figure_look.h"

namespace kinscope::ui {

// The legend of some panels, set in lines no longer than `width`, or in one column if `width` is 0.
// It refers to the panels and the look.
class Legend {
 public:
  Legend(std::span<const Panel> panels, const FigureLook& look, double width);

  bool empty() const { return entries_.empty(); }
  QSizeF size() const { return size_; }
  bool looksLike(const Legend& other) const;
  void paint(QPainter& painter, const QPointF& topLeft) const;

 private:
  struct Entry {
    QString text;
    Color color = Color::Ink;
    std::vector<const Layer*> layers;  // none for the key to unbounded ends
    QRectF box;
  };

  void collect(const Layer& layer, const std::string& label, Color color);

  const FigureLook* look_;
  std::vector<Entry> entries_;
  QSizeF size_{0, 0};
};

}  // namespace kinscope::ui
