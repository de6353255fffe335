#include "core/report/figure_numbers.h"

#include <cmath>

#include "core/report/figure_layers.h"
#include "core/report/table_files.h"

namespace kinscope {
namespace {

Cell positionOn(const Axis& axis, double position) {
  const double nearest = std::round(position);
  if (!(nearest >= 0 && nearest < std::ssize(axis.categories))) return position;
  return axis.categories[static_cast<std::size_t>(nearest)];
}

struct LayerRows {
  struct Mark {
    double x = kMissing, y = kMissing, low = kMissing, high = kMissing, value = kMissing;
    std::string name;
  };

  ReportTable& table;
  const Panel& panel;
  std::size_t number;

  void add(const char* kind, const std::string& label, const Mark& mark) const {
    table.add({number, kind, label, mark.name, positionOn(panel.x, mark.x),
               positionOn(panel.y, mark.y), mark.low, mark.high, mark.value});
  }

  void operator()(const Line& line) const {
    for (std::size_t i = 0; i < line.x.size(); ++i) add("line", line.label, {line.x[i], line.y[i]});
  }
  void operator()(const Band& band) const {
    for (std::size_t i = 0; i < band.x.size(); ++i) {
      add(band.faint ? "outer band" : "band", band.label,
          {.x = band.x[i], .low = band.low[i], .high = band.high[i]});
    }
  }
  void operator()(const Points& points) const {
    for (std::size_t i = 0; i < points.x.size(); ++i) {
      add("point", points.label,
          {.x = points.x[i],
           .y = points.y[i],
           .low = itemOr(points.low, i),
           .high = itemOr(points.high, i),
           .name = i < points.names.size() ? points.names[i] : ""});
    }
  }
  void operator()(const Bars& bars) const {
    for (std::size_t i = 0; i < bars.position.size(); ++i) {
      const double base = itemOr(bars.base, i, 0);
      Mark mark{.low = base, .high = base + bars.length[i], .value = bars.length[i]};
      (bars.direction == Direction::Vertical ? mark.x : mark.y) = bars.position[i];
      add("bar", bars.label, mark);
    }
  }
  void operator()(const Rule& rule) const {
    add("rule", rule.label,
        rule.direction == Direction::Vertical ? Mark{.x = rule.value} : Mark{.y = rule.value});
  }
  void operator()(const Shade& shade) const {
    add("shade", shade.label, {.low = shade.from, .high = shade.to});
  }
  void operator()(const HeatMap& map) const {
    for (std::size_t k = 0; k < map.values.size(); ++k) {
      add("cell", map.label,
          {.x = map.x[k % map.x.size()], .y = map.y[k / map.x.size()], .value = map.values[k]});
    }
  }
  void operator()(const Regions& map) const {
    for (std::size_t i = 0; i < map.values.size(); ++i) {
      add("region", map.label, {.value = map.values[i], .name = map.names[i]});
    }
  }
  void operator()(const Annotation& text) const {
    add("text", {}, {.x = text.x, .y = text.y, .name = text.text});
  }
};

}  // namespace

ReportTable figureNumbers(const Figure& figure) {
  ReportTable table{.name = figure.name,
                    .title = figure.title,
                    .columns = {{"panel", "Panel", Format::fixed(0)},
                                {"mark", "Mark"},
                                {"series", "Series"},
                                {"name", "Name"},
                                {"x", "x"},
                                {"y", "y"},
                                {"low", "Low"},
                                {"high", "High"},
                                {"value", "Value"}}};
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    for (const Layer& layer : figure.panels[i].layers) {
      std::visit(LayerRows{table, figure.panels[i], i + 1}, layer);
    }
  }
  return markedSimulated(std::move(table), figure.simulated);
}

}  // namespace kinscope
