#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/report/figure.h"

namespace kinscope {

// The user's changes to one figure, which the project keeps. Whatever is not set stays as the
// analysis drew it. Axis settings apply to the first panel and the panels that share its axis.
struct FigureStyle {
  struct AxisStyle {
    std::optional<std::string> title;
    std::optional<double> min, max;
    bool operator==(const AxisStyle&) const = default;
  };

  struct SeriesStyle {
    bool hidden = false;
    std::optional<std::string> label;  // empty for no entry in the legend
    std::optional<Color> color;
    std::optional<Marker> marker;
    std::optional<Stroke> stroke;
    bool operator==(const SeriesStyle&) const = default;
  };

  struct PanelStyle {
    bool hidden = false;
    std::optional<std::string> title;
    AxisStyle y;
    bool operator==(const PanelStyle&) const = default;
  };

  std::string title;  // drawn in the figure; journals want none, so the default is none
  AxisStyle x, y;
  LegendPlace legend = LegendPlace::Below;

  // These apply to exports alone.
  double widthCm = 16;
  std::optional<double> heightCm;  // by default from the figure's aspect
  double dpi = 300;
  double fontPoints = 9;
  bool greyscale = false;

  // By the names that the analysis gives them. One that the figure lacks waits for its return.
  std::map<std::string, SeriesStyle> series;
  std::map<std::string, PanelStyle> panels;
  std::string font;  // a family; empty for the program's own

  double heightCmOf(const Figure& figure) const;
  bool operator==(const FigureStyle&) const = default;
};

// By the names of an analysis's figures.
using FigureStyles = std::map<std::string, FigureStyle>;

// The figure as the style has it drawn.
Figure styled(Figure figure, const FigureStyle& style);

}  // namespace kinscope
