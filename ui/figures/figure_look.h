#pragma once

#include <QColor>
#include <QFont>
#include <QPen>
#include <QString>

#include "core/report/figure_style.h"

namespace kinscope::ui {

// How a figure is drawn on one medium. Every length follows the font's size.
struct FigureLook {
  enum class Scheme { Light, Dark, Grey };

  Scheme scheme = Scheme::Light;
  double fontPixels = 12;
  QString title;
  LegendPlace legend = LegendPlace::Below;
  QString family;            // empty for the program's own
  bool interactive = false;  // shows what is picked and what can be dragged

  static FigureLook of(const FigureStyle& style, Scheme scheme, double fontPixels);

  // One pixel beside a 12-pixel font.
  double unit() const { return fontPixels / 12; }
  int pixels(double units) const { return qRound(units * unit()); }
  QFont font(double relativeSize = 1, bool bold = false) const;

  QColor background() const;
  QColor ink() const { return color(Color::Ink); }
  QColor grid() const;
  // The Okabe-Ito palette, which readers with any common colour blindness can tell apart.
  QColor color(Color color) const;
  QColor faded(Color color, double opacity) const;
  QPen pen(Color color, double width, Stroke stroke = Stroke::Solid) const;
  // A heat map's colour, for a share from 0 to 1.
  QColor heat(double share, Color hue, bool diverging) const;
};

}  // namespace kinscope::ui
