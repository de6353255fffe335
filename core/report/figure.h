#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/data/basis.h"

// A figure as plain data. A missing coordinate leaves a gap, and an infinite bound is drawn to the
// edge of the axis and marked as unbounded. Every layer but an Annotation needs a label. Layers
// that share one, such as a line and its band, are one series: they have one entry in the legend,
// and the user restyles or hides them together.
namespace kinscope {

// A place in the palette, which is safe for colour-blind readers and has a dark and a grey form.
enum class Color : std::uint32_t { Blue, Orange, Green, Purple, Sky, Amber, Grey, Ink };
Color seriesColor(std::size_t index);
// A colour of the user's own, from 0xRRGGBB, and back. A colour of the palette has no one value.
Color customColor(std::uint32_t rgb);
std::optional<std::uint32_t> customRgb(Color color);

enum class Stroke { Solid, Dashed, Dotted, LongDashed, DashDotted };
enum class Marker { Dot, Ring, Square, OpenSquare, Diamond, Triangle, Cross };
enum class Direction { Vertical, Horizontal };

// In the window, a click on one of a layer's named marks sets `option` to that mark's key.
struct Pick {
  std::string option;             // empty if nothing can be picked
  std::string current;            // the key that this run used, whose mark is ringed on screen
  std::vector<std::string> keys;  // one for each mark; if empty, the names serve
};

// In the window, dragging a rule sets a number option to a multiple of `step` from `min` to `max`.
struct Drag {
  std::string option;
  double min = 0, max = 1, step = 0.01;
};

// The ends of a colour scale. Values beyond them take the end's colour. The panels of a figure
// share one colour bar if all their scales have the same label and the same fixed range.
struct ColorRange {
  double low = 0, high = 1;
  bool operator==(const ColorRange&) const = default;
};

// What stands behind a layer's marks: one for each, one for them all, or none if its figure says.
using Bases = std::vector<Basis>;

struct Line {
  std::string label;
  std::vector<double> x, y;
  Color color = Color::Blue;
  Stroke stroke = Stroke::Solid;
  bool thin = false;
  Bases bases;
};

// The area between `low` and `high`. x ascends.
struct Band {
  std::string label;
  std::vector<double> x, low, high;
  Color color = Color::Blue;
  bool faint = false;  // for the outer of two bands
  Bases bases;
};

// Markers, with intervals if `low` and `high` are given. Bin anything above a few thousand points.
struct Points {
  std::string label;
  std::vector<double> x, y;
  std::vector<double> low, high;
  Direction intervals = Direction::Vertical;
  std::vector<std::string> names;  // for the hover read-out
  Color color = Color::Blue;
  Marker marker = Marker::Dot;
  double size = 1;          // relative to the usual marker
  bool writeNames = false;  // beside their markers, where there is room
  Pick pick;
  Bases bases;
};

// Bars from `base` (0 if empty) to base + length. Stack bars by giving each layer a base.
struct Bars {
  std::string label;
  std::vector<double> position, length, base;
  double width = 0.8;
  Direction direction = Direction::Vertical;
  Color color = Color::Blue;
  Bases bases;
};

// A reference line across the whole panel. The axis stretches to show it.
struct Rule {
  std::string label;
  double value = 0;
  Direction direction = Direction::Horizontal;
  Color color = Color::Grey;
  Stroke stroke = Stroke::Dashed;
  std::optional<Drag> drag;
  Bases bases;
};

// A shaded range of x over the panel's whole height.
struct Shade {
  std::string label;
  double from = 0, to = 0;
  Color color = Color::Grey;
  Bases bases;
};

// Cells centred on ascending x and y. The cell (i, j) is values[j * x.size() + i].
struct HeatMap {
  std::string label;  // the title of the colour scale
  std::vector<double> x, y, values;
  bool diverging = false;            // two hues that meet at zero
  std::optional<int> printDecimals;  // writes each value in its cell
  std::optional<ColorRange> range;   // by default that of the values
  Color color = Color::Blue;         // the hue of high values
  Bases bases;
};

// The border of one region: closed rings in plane coordinates, with y upwards. A ring inside
// another is a hole, whichever way it runs.
struct Outline {
  struct Ring {
    std::vector<double> x, y;
  };
  std::vector<Ring> rings;
};

// A map, with each region coloured by its value. Give its panel equal scales and hidden axes.
struct Regions {
  std::string label;                                     // the title of the colour scale
  std::shared_ptr<const std::vector<Outline>> outlines;  // shared, because figures are copied
  std::vector<std::string> names;                        // one for each outline
  std::vector<double> values;            // likewise; missing where there are no data
  std::string missingLabel = "No data";  // in the legend, if any value is missing
  bool diverging = false;
  std::optional<ColorRange> range;
  Color color = Color::Blue;
  Pick pick;
  Bases bases;
};

struct Annotation {
  enum class Side { Center, Above, Below, Left, Right };
  std::string text;
  double x = 0, y = 0;
  Side side = Side::Above;
  Color color = Color::Ink;
  Bases bases;
};

using Layer = std::variant<Line, Band, Points, Bars, Rule, Shade, HeatMap, Annotation, Regions>;

struct Axis {
  std::string title;
  // An end that is not given follows the data.
  std::optional<double> min, max;
  // Labels for the positions 0, 1, 2, ... A vertical axis lists them from the top.
  std::vector<std::string> categories;
  bool logarithmic = false;
  bool wholeNumbers = false;  // no ticks between integers
  bool hidden = false;        // for diagrams
};

struct Panel {
  std::string title;
  Axis x, y;
  std::vector<Layer> layers;
  double weight = 1;         // its row's share of the height
  bool equalScales = false;  // a unit of x is as long as a unit of y, as on a map
  std::size_t part = 0;      // on a sheet, its position in Figure::parts
};

enum class LegendPlace { Below, Above, TopLeft, TopRight, BottomLeft, BottomRight, Hidden };

// One of the figures on a sheet.
struct SheetPart {
  std::string title;  // "(a) Sons"
  int columns = 1;
  LegendPlace legend = LegendPlace::Below;
  double aspect = 0.62;
  bool simulated = false;
};

struct Figure {
  std::string name;  // in file names and project files; never changes
  std::string title;
  std::string caption;
  std::vector<Panel> panels;
  // Panels fill rows of this many. With one column, they share the x axis of the last.
  int columns = 1;
  double aspect = 0.62;  // height over width
  bool simulated = false;
  // A sheet holds the panels of several figures. `columns` then counts these, not the panels.
  std::vector<SheetPart> parts;
  Basis basis;  // of each mark, beside its own
};

// Gives all of the figure's heat maps and maps the range that covers their values together.
void shareColorRange(Figure& figure);

}  // namespace kinscope
