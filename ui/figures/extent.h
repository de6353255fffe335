#pragma once

#include <span>

#include "core/report/figure.h"
#include "core/stats/inference.h"

// The ranges that a figure's axes show.
namespace kinscope::ui {

// The range of the x (Horizontal) or y axis that `panels` share, with a margin around the data.
Interval axisRange(std::span<const Panel> panels, Direction direction);

// What the colours of a heat map or a map stand for.
struct ColorScale {
  std::string label;
  ColorRange range;
  Color hue = Color::Blue;
  bool diverging = false;
  bool below = false, above = false;  // whether any value lies beyond that end

  double shareOf(double value) const { return (value - range.low) / (range.high - range.low); }
};
ColorScale colorScaleOf(const HeatMap& map);
ColorScale colorScaleOf(const Regions& map);
// The one scale of all the panels that have any; empty if there is none, or they differ.
std::optional<ColorScale> sharedColorScale(std::span<const Panel> panels);

// The edges of the cell around centres[index].
Interval cellEdges(const std::vector<double>& centres, std::size_t index);

// From the base to the tip of a bar.
Interval barSpan(const Bars& bars, std::size_t index);

}  // namespace kinscope::ui
