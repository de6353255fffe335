#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

// A figure as plain data. A missing coordinate leaves a gap, and an infinite bound is drawn to the
// edge of the axis and marked as unbounded. A layer with a label appears in the legend; layers that
// share a label and a colour, such as a line and its band, share one entry.
namespace kinscope {

// A place in the palette, which is safe for colour-blind readers and has a dark and a grey form.
enum class Color { Blue, Orange, Green, Purple, Sky, Amber, Grey, Ink };
Color seriesColor(std::size_t index);

enum class Stroke { Solid, Dashed, Dotted };
enum class Marker { Dot, Ring, Square, OpenSquare, Diamond, Triangle, Cross };
enum class Direction { Vertical, Horizontal };

struct Line {
  std::string label;
  std::vector<double> x, y;
  Color color = Color::Blue;
  Stroke stroke = Stroke::Solid;
  bool thin = false;
};

// The area between `low` and `high`. x ascends.
struct Band {
  std::string label;
  std::vector<double> x, low, high;
  Color color = Color::Blue;
  bool faint = false;  // for the outer of two bands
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
  double size = 1;  // relative to the usual marker
};

// Bars from `base` (0 if empty) to base + length. Stack bars by giving each layer a base.
struct Bars {
  std::string label;
  std::vector<double> position, length, base;
  double width = 0.8;
  Direction direction = Direction::Vertical;
  Color color = Color::Blue;
};

// A reference line across the whole panel. The axis stretches to show it.
struct Rule {
  std::string label;
  double value = 0;
  Direction direction = Direction::Horizontal;
  Color color = Color::Grey;
  Stroke stroke = Stroke::Dashed;
};

// A shaded range of x over the panel's whole height.
struct Shade {
  std::string label;
  double from = 0, to = 0;
  Color color = Color::Grey;
};

// Cells centred on ascending x and y. The cell (i, j) is values[j * x.size() + i].
struct HeatMap {
  std::string label;  // the title of the colour scale
  std::vector<double> x, y, values;
  bool diverging = false;            // two hues that meet at zero
  std::optional<int> printDecimals;  // writes each value in its cell
};

struct Annotation {
  enum class Side { Center, Above, Below, Left, Right };
  std::string text;
  double x = 0, y = 0;
  Side side = Side::Above;
  Color color = Color::Ink;
};

using Layer = std::variant<Line, Band, Points, Bars, Rule, Shade, HeatMap, Annotation>;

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
  double weight = 1;  // its row's share of the height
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
};

}  // namespace kinscope
