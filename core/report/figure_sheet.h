#pragma once

#include "core/report/figure_contents.h"
#include "core/report/figure_style.h"

namespace kinscope {

inline constexpr std::size_t kMostSheetFigures = 26;  // a to z

struct SheetFigure {
  Figure figure;
  FigureStyle style;
  std::string title;  // after its letter; may be empty
};

// One figure that shows these as (a), (b), (c), each as its style has it, in rows of `columns`.
// None is a sheet itself.
Figure sheetOf(const std::vector<SheetFigure>& figures, int columns);

// "a" for the first.
std::string partLetter(std::size_t position);

// The heights that suit the rows of a sheet with these parts, as shares of its width.
std::vector<double> sheetRowHeights(std::span<const PanelGroup> groups, int columns);

}  // namespace kinscope
