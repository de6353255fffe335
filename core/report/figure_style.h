#pragma once

#include <optional>
#include <string>

#include "core/report/figure.h"

namespace kinscope {

enum class LegendPlace { Below, Above, TopLeft, TopRight, BottomLeft, BottomRight, Hidden };

// The user's changes to one figure, which the project keeps. Whatever is not set stays as the
// analysis drew it. Axis settings apply to the first panel and the panels that share its axis.
struct FigureStyle {
  struct AxisStyle {
    std::optional<std::string> title;
    std::optional<double> min, max;
    bool operator==(const AxisStyle&) const = default;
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

  double heightCmOf(const Figure& figure) const;
  bool operator==(const FigureStyle&) const = default;
};

// The figure with the style's axis titles and ranges.
Figure styled(Figure figure, const FigureStyle& style);

}  // namespace kinscope
