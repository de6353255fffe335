#pragma once

#include <span>

#include "core/report/figure.h"
#include "core/stats/inference.h"

// The ranges that a figure's axes show.
namespace kinscope::ui {

// The range of the x (Horizontal) or y axis that `panels` share, with a margin around the data.
Interval axisRange(std::span<const Panel> panels, Direction direction);

// The ends of a heat map's colour scale.
Interval colorRange(const HeatMap& map);
// The edges of the cell around centres[index].
Interval cellEdges(const std::vector<double>& centres, std::size_t index);

// From the base to the tip of a bar.
Interval barSpan(const Bars& bars, std::size_t index);

}  // namespace kinscope::ui
