#pragma once

#include <span>

#include "core/report/figure.h"

// What a figure is made of, under the names by which a style refers to it.
namespace kinscope {

// The panels of one figure: all that there are, or those of one part of a sheet.
struct PanelGroup {
  std::size_t first = 0;  // the position of its first panel in the figure
  std::span<const Panel> panels;
  SheetPart part;

  int rows() const;
  bool stacked() const { return part.columns == 1; }
  // The x axis under the panel at that position in the group: in a stack, that of the last.
  const Axis& xAxis(std::size_t index) const {
    return panels[stacked() ? panels.size() - 1 : index].x;
  }
};
// They refer to the figure. None is empty, and none has more columns than panels.
std::vector<PanelGroup> panelGroups(const Figure& figure);

// One for each panel, and all different: its title, or else that of its y axis.
std::vector<std::string> panelNames(const Figure& figure);

// The layers that share a label, and what they look like.
struct Series {
  enum class Kind { Marks, ColorScale, MissingRegions };

  std::string name;
  Kind kind = Kind::Marks;
  Color color = Color::Blue;
  std::optional<Marker> marker;  // if it has points
  std::optional<Stroke> stroke;  // if it has lines or rules
};
std::vector<Series> seriesOf(const Figure& figure);

bool hasMissingRegions(const Regions& map);

}  // namespace kinscope
